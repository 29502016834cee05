"""Finding a notebook, and its outline."""

import pytest

from weibnb.catalog.notebooks import FOLDER, Notebook, running
from weibnb.errors import UsageError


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


@pytest.mark.parametrize(
    "text",
    [
        b"print('my own script')",
        b"\xff\xfe not text",
        b'# %% tags=["parameters"]\nseed = 2  # not a lesson\n',
        b'# %% tags=["parameters"]\nother = 2\n# %%\nReport("lim_kim", globals())\n',
    ],
)
def test_an_unrelated_file_of_a_lessons_name_is_passed_over(tmp_path, monkeypatch, text):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lim_kim.py").write_bytes(text)
    assert running("lim_kim", {"seed"}).path == FOLDER / "lim_kim.py"


def test_a_readers_own_copy_is_taken_even_with_a_utf8_mark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = '# %% tags=["parameters"]\nmine = 2  # β [1 to 3]\n# %%\nReport("lim_kim", globals())\n'
    (tmp_path / "lim_kim.py").write_text(text, encoding="utf-8-sig")
    assert running("lim_kim", {"mine"}).parameters["mine"].meaning == "β"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"{", b"<<<<<<< HEAD\n{", "is damaged"),
        (b'"cell_type": "code",', b"", "is damaged"),
        (b'"nbformat": 4', b'"nbformat": 4.0', "is damaged"),
        (b"pumps", b"pomp\xe9s", "not in UTF-8"),
    ],
)
def test_a_damaged_file_is_not_blamed_on_its_parameters(tmp_path, old, new, cause):
    (tmp_path / "mine.ipynb").write_bytes((FOLDER / "start_here.ipynb").read_bytes().replace(old, new, 1))
    with pytest.raises(UsageError, match=cause):
        _ = Notebook(tmp_path / "mine.ipynb").parameters
