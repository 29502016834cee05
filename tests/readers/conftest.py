import pytest


@pytest.fixture
def saved(tmp_path):
    """Save a table, in which / ends a row, and give its path."""

    def saved(text):
        (path := tmp_path / "lives.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return path

    return saved
