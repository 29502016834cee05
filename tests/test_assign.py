"""`weibnb assign`: class lists, the handout, and courses that an earlier release made."""

import json
import os
import shutil
import zipfile
from pathlib import Path

import nbformat
import openpyxl
import pytest
from classes import BLACKBOARD, CANVAS, MOODLE, STORED, Class, refused, run, saved, source_of
from support import snapshot

import weibnb
from weibnb.classroom.authoring import student_copies
from weibnb.classroom.course import Course
from weibnb.classroom.platforms.roster import enrol, read_roster
from weibnb.classroom.student.sealed import unseal
from weibnb.kit import Homework


def ids_in(tmp_path, content, **options):
    roster = read_roster(content if isinstance(content, Path) else saved(tmp_path / "class.csv", content), **options)
    enrol(roster, {})
    return list(roster.people)


@pytest.mark.parametrize(
    "content",
    [
        "007\nZoë\n12\n",
        "student\r\n007\r\n\r\n Zoë \r\n12",
        "Class list, autumn\nName;STUDENT\nBond, J.;007\nb;Zoë\nc;12\n".encode("cp1252"),
        "Student ID\tgroup\n007\t1\nZoë\t\n12\t2\n".encode("utf-16"),
        '\ufeffemail,student\n"a,b",007\nc,Zoë\nd,12\n',
        "Student,ID,Section\n007,1,a\nZoë,2,a\n12,3,b",
        "First name,Last name,Email address,Student ID,Username\na,b,a@b,007,x\nc,d,c@d,Zoë,y\ne,f,e@f,12,z",
    ],
)
def test_rosters(tmp_path, content):
    assert ids_in(tmp_path, content) == ["007", "Zoë", "12"]


def test_a_roster_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["name", "student"], ["a", "007"], ["b", 12.0]]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert ids_in(tmp_path, tmp_path / "a.xlsx") == ["007", "12"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman"])
@pytest.mark.parametrize(
    ("export", "ids"),
    [
        (CANVAS, ["1001", "1002", "1003", "1004", "1005"]),
        (MOODLE, ["5501", "5502", "5503", "5504", "5505"]),
        (BLACKBOARD, ["ex1", "ex2", "ex_3", "ex4", "ex5"]),
        (BLACKBOARD.replace('","', '"\t"'), ["ex1", "ex2", "ex_3", "ex4", "ex5"]),
    ],
    ids=["canvas", "moodle", "blackboard", "tabs"],
)
def test_exports_in_any_encoding(tmp_path, export, ids, encoding):
    assert ids_in(tmp_path, export.lstrip("\ufeff").replace("\n", "\r\n").encode(encoding)) == ids


@pytest.mark.parametrize(
    ("content", "ids"),
    [
        (  # names in two columns, the row on posting, a test account in Spanish, and a real student called Test
            "LastName;FirstName;ID;SIS User ID;SIS Login ID;Section;HW (1)\n;;;;;;Manual Posting\n"
            f"    Points Possible;;;;;;20,00\nStudent;Test;7;s7;ts;A;\nprueba;Estudiante de;8;;{'0f' * 20};A;",
            ["7"],
        ),
        (
            'ID,"Vollständiger Name",E-Mail-Adresse,Status,Bewertung,Bestwertung,Änderbar,Abgabe,Geändert\n'
            'Teilnehmer/in41,A,a@x.de,Abgegeben,,"20,00",Ja,-,-\nTeilnehmer/in42,B,b@x.de,Keine,,"20,00",Ja,-,-',
            ["41", "42"],
        ),
        ("Student,ID,SIS Login ID\nA,7.0,a", ["7"]),
        ("Nom,Prénom,Nom d'utilisateur,Code,Devoir [Total des points: 20 Note] |77\nA,B,ab1,,", ["ab1"]),
        ("First name,Last name,ID number,Email address\nA,B,007,a@x.edu\nC,D,8,c@x.edu", ["007", "8"]),
        ("First name,Surname,ID number,Email address\nA,B,,a@x.edu\nC,D,8,c@x.edu", ["a@x.edu", "c@x.edu"]),
    ],
)
def test_other_forms_of_the_exports(tmp_path, content, ids):
    assert ids_in(tmp_path, content) == ids


def test_the_id_column_can_be_named(tmp_path):
    assert ids_in(tmp_path, CANVAS, id_column="sis login id") == ["ex1", "ex2", "ex_3", "ex4", "ex5"]
    assert ids_in(tmp_path, "name;code\nA, B;007", id_column="code") == ["007"]
    with pytest.raises(ValueError, match=r"Unknown column: 'login'.*SIS Login ID"):
        ids_in(tmp_path, CANVAS, id_column="login")
    with pytest.raises(weibnb.DataError, match="Row 7 has no student id"):
        ids_in(tmp_path, CANVAS, id_column="SIS User ID")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("student\nann\nbo\nAnn", "Row 4: 'Ann' repeats row 2"),
        ("ann\n../bo", "Row 2.*folder name"),
        ("ann\n..", "Row 2 has no student id"),
        ("ann\n-----\nbo", "Row 2 has no student id"),
        ("ann\nnul.txt", "Row 2.*folder name"),
        ("name,student\na,1\nb,", "Row 3 has no student id"),
        ("name,email\na,b", "no `student` column"),
        ("student", "no students"),
        ("student\n1.23457E+11", "Row 2: a spreadsheet has rounded"),
        (MOODLE + "Total,,,,7", "Row 7 has no number under 'Identifier'"),
        ("ann\nZo\ufffd", "Row 2.*garbled"),
        ("ann\nZoÃ«", "Row 2.*garbled"),
        ("ann\nZo√´", "Row 2.*garbled"),
        ("Zoë\n".encode() + "José".encode("cp1252"), "Row 1.*garbled"),
    ],
)
def test_bad_rosters(tmp_path, content, message):
    with pytest.raises(weibnb.DataError, match=message):
        ids_in(tmp_path, content)


WESTERN = "Zoë Müller José Muñoz Søren Hélène Geneviève João Simões Niccolò François Anaïs Åsa Bjørn Strauß O’Brien"


@pytest.mark.parametrize("name", WESTERN.split())
def test_western_names_need_no_encoding(tmp_path, name):
    assert ids_in(tmp_path, f"ann\n{name}".encode("cp1252")) == ["ann", name]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        *((name, "cp1250") for name in ["Dvořák", "Łukasz", "Čapek", "Kamiński", "Petrović", "Němec", "Győző"]),
        *((name, "mac_roman") for name in ["Zoë", "Müller", "José", "García", "Muñoz"]),
        *(("Zoë Müller", "cp850"), ("Yılmaz Şahin Doğan", "cp1254"), ("Иванов Петрова", "cp1251")),
        *(
            ("Иванов Петрова", "koi8_r"),
            ("Νίκος Ελένη", "cp1253"),
            ("田中太郎 佐藤花子", "cp932"),
            ("王伟 李娜", "gbk"),
        ),
    ],
)
def test_a_name_is_read_rightly_or_refused(tmp_path, names, encoding):
    content = "\n".join(names.split()).encode(encoding)
    assert ids_in(tmp_path, content, encoding=encoding) == names.split()
    try:
        assert ids_in(tmp_path, content) == names.split()
    except weibnb.DataError as error:
        assert "--encoding" in str(error)


def test_a_latecomer_changes_nothing_for_the_others(tmp_path):
    course, roster = tmp_path / "course", tmp_path / "class.csv"
    run("assign", "jubran", "--roster", saved(roster, "007\nann"), "--out", course, "--seed", 5)
    assert not list((course / "submitted").iterdir())
    (course / "submitted" / "ann").mkdir()
    (course / "submitted" / "ann" / "jubran.ipynb").write_text("work")
    (course / "overrides.csv").write_text("mine")
    before = snapshot(course)
    assert "handout.zip" not in run("assign", "jubran", "--roster", roster, "--out", course)
    assert snapshot(course) == before
    assert "handout.zip" in run("assign", "jubran", "--roster", saved(roster, "late\nann"), "--out", course)
    after = snapshot(course)
    assert {name for name in before if before[name] != after[name]} == {"course.json", "handout.zip"}
    lives = {s: json.loads(after[f"handouts/{s}/student.json"])["data"]["lives"] for s in ("007", "ann", "late")}
    assert lives["late"] == student_copies.draw(source_of("jubran"), 5, "late")["lives"] != lives["ann"] != lives["007"]
    assert student_copies.draw(source_of("jubran"), 5, "7")["lives"] != lives["007"]

    again = ["--roster", roster, "--out", course]
    assert "holds the assignment jubran" in refused("assign", "lim_kim", *again)
    assert "Leave out --seed" in refused("assign", "jubran", *again, "--seed", 6)
    saved(roster, "new\nANN")
    assert "already in the course" in refused("assign", "jubran", *again)
    assert snapshot(course) == after


def test_no_folder_is_made_for_its_owner_alone(tmp_path, monkeypatch):
    """On Windows, whatever is made inside such a folder keeps those rights when it is moved out."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.append((Path(path), mode)), mkdir(path, mode)))
    Class(tmp_path, "qin_wu_xie", ["ann"])
    assert {mode for path, mode in modes if tmp_path in path.parents} == {0o777}


@pytest.mark.parametrize(
    ("first", "flags", "second", "students"),
    [
        ("ex1\nex2", [], CANVAS, ["ex1", "ex2", "ex_3", "ex4", "ex5"]),
        (CANVAS, [], "ex1\n00732\nnew", ["1001", "1002", "1003", "1004", "1005", "new"]),
        (CANVAS, ["--id", "SIS Login ID"], CANVAS + "A,1006,,ex6", ["ex1", "ex2", "ex_3", "ex4", "ex5", "ex6"]),
        (MOODLE, [], MOODLE.replace(" 55", " 66"), ["5501", "5502", "5503", "5504", "5505"]),
    ],
    ids=["list then export", "export then list", "--id is remembered", "another worksheet"],
)
def test_nobody_is_enrolled_twice_by_another_file(tmp_path, first, flags, second, students):
    course = Class(tmp_path, "qin_wu_xie", first, *flags)
    saved(course.roster, second)
    course.assign()
    assert list(Course.open(course.folder).students) == students


@pytest.mark.parametrize(
    ("export", "taken", "archive"),
    [
        (CANVAS, ["Points Possible", "Example, Zoë", "Example, Two", "Student, Test"], ["1001", "1002"]),
        (BLACKBOARD, ["731", "732"], ["ex1", "ex2"]),
    ],
    ids=["canvas", "blackboard"],
)
def test_a_format_1_course_keeps_the_ids_that_were_taken_from_an_export(tmp_path, export, taken, archive):
    """That release took Canvas's names, and Blackboard's Student ID."""
    record = json.loads((STORED / "course_1" / "course.json").read_text())
    record["students"] = dict.fromkeys(taken, record["students"]["007"])
    (tmp_path / "course").mkdir()
    (tmp_path / "course" / "course.json").write_text(json.dumps(record))
    lines = [line for line in export.splitlines() if not any(later in line for later in ("ex_3", "ex4", "ex5"))]
    roster = saved(tmp_path / "class.csv", "\n".join(lines))
    for _ in range(2):
        said = run("assign", "qin_wu_xie", "--roster", roster, "--out", tmp_path / "course")
        assert f"0 new, {len(taken)} in all" in said
        assert "add --update" in said
    course = Course.open(tmp_path / "course")
    assert (course.students, course.source) == (record["students"], record["source"])
    assert [person["archive"] for person in course.people.values()] == archive


@pytest.fixture(scope="module")
def handed_out(tmp_path_factory):
    course = Class(tmp_path_factory.mktemp("handout"), "qin_wu_xie", CANVAS)
    zipfile.ZipFile(course.folder / "handout.zip").extractall(course.folder.parent)
    return course


def test_assign_says_what_it_took(handed_out):
    for said in ("Canvas", "column 'ID'", "Points Possible; Student, Test", "'Weibull HW (90201)'", "SIS Login ID"):
        assert said in handed_out.said


def test_the_class_handout_shows_nobody(handed_out):
    files = snapshot(handed_out.folder.parent / "qin_wu_xie")
    assert sorted(files) == ["README.txt", "class_data.json", "qin_wu_xie.ipynb"]
    record = json.loads(files["class_data.json"])
    assert sorted(record) == ["assignment", "boxes", "format_version", "kinds", "salt"]
    text = b"".join(files.values()).decode()
    assert [word for word in ("Example", '"1001"', "00731", "ex_3", "seed", "work.marks") if word in text] == []
    assert str(Course.open(handed_out.folder).students["1001"]["lives"][0]) not in text
    assert "pip install" in text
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
