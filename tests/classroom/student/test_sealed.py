"""One file holds the class's data, and an id opens one student's part."""

import json
import shutil
import zipfile

import nbformat
import pytest
from classes import CANVAS, STORED, Class
from support import snapshot

from weibnb.classroom.course import Course
from weibnb.classroom.student.sealed import unseal
from weibnb.kit import Homework


@pytest.fixture(scope="module")
def handed_out(tmp_path_factory):
    course = Class(tmp_path_factory.mktemp("handout"), "qin_wu_xie", CANVAS)
    zipfile.ZipFile(course.folder / "handout.zip").extractall(course.folder.parent)
    return course


def test_the_class_handout_shows_nobody(handed_out):
    files = snapshot(handed_out.folder.parent / "qin_wu_xie")
    assert sorted(files) == ["README.txt", "class_data.json", "qin_wu_xie.ipynb", "weibnb_helper.zip"]
    del files["weibnb_helper.zip"]
    record = json.loads(files["class_data.json"])
    assert sorted(record) == ["assignment", "boxes", "format_version", "kinds", "salt"]
    text = b"".join(files.values()).decode()
    assert [word for word in ("Example", '"1001"', "00731", "ex_3", "seed", "work.marks") if word in text] == []
    assert str(Course.open(handed_out.folder).students["1001"]["lives"][0]) not in text
    assert "On Colab" in text
    assert "Hand in qin_wu_xie.ipynb" in text
    nbformat.validate(nbformat.reads(files["qin_wu_xie.ipynb"].decode(), 4))


def test_any_of_a_students_ids_opens_their_data(handed_out, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(handed_out.folder.parent / "qin_wu_xie", tmp_path / "unzipped"))
    with pytest.raises(ValueError, match="Type your id in the cell above"):
        Homework({})
    for typed, message in [
        ("", "Type your SIS Login ID or SIS User ID"),
        ("731", "not in this class"),
        ("1099", "not"),
    ]:
        with pytest.raises(ValueError, match=message):
            Homework.sign_in(typed)
    for typed, student in [("1001", "1001"), (1002, "1002"), (" EX_3 ", "1003"), ("00734", "1004")]:
        Homework.sign_in(typed)
        assert Homework({})["lives"].tolist() == Course.open(handed_out.folder).students[student]["lives"]


def test_an_id_never_opens_another_students_data(tmp_path):
    """Here one student's SIS id is another's Canvas number."""
    course = Class(tmp_path, "qin_wu_xie", CANVAS.replace("00731", "1002"))
    assert "Students type their SIS Login ID." in course.said
    assert Course.open(course.folder).aliases()["1002"] == "1002"


def test_a_class_file_stored_in_format_1_still_opens():
    students = json.loads((STORED / "course_2" / "course.json").read_text())["students"]
    assert unseal(STORED / "class_data_1.json", "EX2")["data"] == students["1002"]
