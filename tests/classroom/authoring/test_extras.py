"""The files beside a teacher's own assignment reach those who need them, and nobody else."""

import zipfile

import pytest
from classes import Class, outcomes, refused, saved
from support import snapshot

OWN = """\
# %% [markdown]
# # Sums
#
# ![The rig](pictures/the%20rig.png) Use more.csv too, and hand in `own.ipynb`.

# %% tags=["teacher"]
def draw_data(rng):
    return {"x": 1, "from": "private.csv"}

# %% nbgrader={"grade_id": "setup", "locked": true}
import numpy as np
from own_tools import factor

lives = np.loadtxt("./lives.csv")

# %% nbgrader={"grade_id": "answer_1", "solution": true}
total = factor * (lives.sum() + np.loadtxt("more.csv"))

# %% nbgrader={"grade": true, "grade_id": "task_1", "locked": true, "points": 2}
### BEGIN HIDDEN TESTS
assert total == np.loadtxt("e.csv")
### END HIDDEN TESTS
"""
GIVEN = {"lives.csv": "1\n2", "more.csv": "4", "own_tools.py": "factor = 2", "pictures/the rig.png": "PNG"}


@pytest.fixture
def own(tmp_path):
    (tmp_path / "mine" / "pictures").mkdir(parents=True)
    for name, text in (GIVEN | {"e.csv": "14", "private.csv": "", "own.ipynb": "SECRET", "other.csv": ""}).items():
        saved(tmp_path / "mine" / name, text)
    return saved(tmp_path / "mine" / "own.py", OWN)


def test_files_go_to_the_students_and_the_grader(tmp_path, own):
    course = Class(tmp_path, own, ["ann"])
    assert "For the grader alone: e.csv." in course.said
    assert "earns only" not in course.said
    handout = zipfile.ZipFile(course.folder / "handout.zip")
    ours = {"own.ipynb", "weibnb_helper.zip"}
    assert {name[4:] for name in handout.namelist()} == {*GIVEN, *ours, "README.txt", "class_data.json"}
    assert snapshot(course.folder / "handouts" / "ann").keys() == {*GIVEN, *ours, "student.json"}
    assert b"SECRET" not in handout.read("own/own.ipynb")
    assert b"`lives.csv`" in handout.read("own/own.ipynb")  # which must be uploaded to Colab

    saved(course.submit("ann").with_name("own_tools.py"), "factor = 0")
    saved(own.with_name("e.csv"), "15")
    assert "add --update" in course.assign()
    assert outcomes(course.grade()) == {"ann": ("graded", 2)}
    assert "the earlier key now loses marks in task_1" in course.assign("--update")
    assert outcomes(course.grade()) == {"ann": ("graded", 0)}
    course.assigning[1] = course.folder / "earlier" / "1" / "own.py"
    course.assign("--update")
    assert outcomes(course.grade()) == {"ann": ("graded", 2)}


@pytest.mark.parametrize(
    ("reading", "said"),
    [
        ('"li" + "ves.csv"', "lives.csv not found"),
        ('"../mine/lives.csv"', "Students would not have ../mine/lives.csv"),
        ("r'{}'", "Students would not have"),
    ],
)
def test_a_file_that_cannot_be_carried_is_named(tmp_path, own, monkeypatch, reading, said):
    monkeypatch.chdir(own.parent)  # where the teacher's own run finds it
    saved(own, OWN.replace('"./lives.csv"', reading.format(own.with_name("lives.csv"))))
    assert said in refused("assign", own, "--roster", saved(tmp_path / "class.csv", "ann"), "--out", tmp_path / "c")
    assert not (tmp_path / "c").exists()
