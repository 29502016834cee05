"""Finding a notebook, and its outline."""

import pytest

from weibnb.catalog.notebooks import Notebook


@pytest.mark.parametrize(
    "marker",
    [
        '# %% tags=["parameters"]',
        "# %% tags=['parameters']",
        '#%% tags=["parameters"]',
        '# %% Settings tags=["folded", "parameters"]',
        '# %% {"tags": ["parameters"]}',
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_the_parameters_cell_is_whichever_jupytext_finds(tmp_path, marker, ending):
    lines = ['# %% [markdown] title="parameters"', "# x = 1", marker, "n = 3  # a count", "#%%", "m = n + 1"]
    (tmp_path / "mine.py").write_bytes(ending.join(lines).encode())
    assert {name: each.default for name, each in Notebook(tmp_path / "mine.py").parameters.items()} == {"n": 3}


@pytest.mark.parametrize(
    ("header", "code", "is_paper"),
    [
        ("true", "", True),
        (None, "report.printed('t', [])", True),
        (None, "", False),
        ("false", "report.printed()", False),
    ],
)
def test_a_notebook_says_whether_it_is_a_paper(tmp_path, header, code, is_paper):
    front = f"# ---\n# jupyter:\n#   weibnb:\n#     paper: {header}\n# ---\n\n" if header else ""
    (tmp_path / "mine.py").write_text(f"{front}# %% [markdown]\n# Call report.printed(name).\n\n# %%\n{code}\n")
    assert Notebook(tmp_path / "mine.py").is_paper == is_paper
