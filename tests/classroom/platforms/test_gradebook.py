"""The platform's export, with one column filled in, and no other marks touched."""

import json
import shutil

import pytest
from classes import MOODLE, STORED, Class, refused, run, saved, table_in

from weibnb.classroom.course import Course
from weibnb.classroom.platforms import gradebook
from weibnb.classroom.platforms.roster import enrol, read_roster


def gradebook_of(tmp_path, export, named=None, absent=(), assignment="jubran", lines=None):
    roster = read_roster(saved(tmp_path / "class.csv", export))
    enrol(roster, {})
    kept = gradebook.keep(roster, assignment, 20, named, None)
    comments = dict.fromkeys(roster.people, lines) if lines else {}
    return gradebook.filled(kept, dict.fromkeys(roster.people, 18.5), set(absent), 20, comments)


def canvas(titles, marks):
    header = ",".join(f"{title} ({at})" for at, title in enumerate(titles, 1))
    return f"Student,ID,Section,{header}\n    Points Possible,,{',20' * len(titles)}\nA,1,S,{','.join(marks)}"


def blackboard(titles, marks):
    header = ",".join(f"{title} [Total Pts: 20 Score] |{at}" for at, title in enumerate(titles, 1))
    return f"Last Name,First Name,Username,{header}\nA,B,ab,{','.join(marks)}"


@pytest.mark.parametrize("platform", [canvas, blackboard])
@pytest.mark.parametrize(
    ("titles", "there", "options", "expected"),
    [
        ("Quiz,HW", "7,", {}, "7,,18.5"),
        ("HW", "", {}, ",18.5"),
        ("Quiz,Weibull HW", ",", {}, ",18.5"),
        ("Weibull HW", "7", {}, "7,18.5"),
        ("Weibull exam", "", {}, ",18.5"),
        ("Weibull HW,Weibull HW 2", ",", {}, ",,18.5"),
        ("Weibull 1,HW 3: Jubran,Weibull 3", ",7,", {}, ",18.5,"),
        ("Jubran quiz", "", {}, ",18.5"),
        ("Jubran 1,Jubran 2", "7,", {}, "7,,18.5"),
        ("Lim and Kim", "7", {"assignment": "lim_kim"}, "18.5"),
        ("Lim and Kim", "", {}, ",18.5"),
        ("Lab 1,Lab 2,HW 2", "7,7,7", {"assignment": "lab_2"}, "7,18.5,7"),
        ("Final,Final project review", ",", {"assignment": "final_project"}, ",,18.5"),
        ("A,B", "7,", {"named": "a"}, "18.5,"),
        ("Jubran", "EX", {}, "EX"),
    ],
)
def test_which_column_takes_the_grades(tmp_path, platform, titles, there, options, expected):
    book = gradebook_of(tmp_path, platform(titles.split(","), there.split(",")), **options)
    assert table_in(book.text)[-1][3:] == expected.split(",")


def test_a_name_that_fits_two_columns_is_not_guessed_at(tmp_path):
    export = canvas(["jubran", "jubran"], ["7", ""])
    assert table_in(gradebook_of(tmp_path, export).text)[0][-1] == "jubran weibnb"
    with pytest.raises(ValueError, match="Give the whole header"):
        gradebook_of(tmp_path, export, "jubran")
    assert table_in(gradebook_of(tmp_path, export, "jubran (2)").text)[-1][3:] == ["7", "18.5"]


def test_a_gradebook_keeps_its_decimal_comma_and_an_absent_students_grade(tmp_path):
    export = "Student;ID;Section;Jubran (1)\n    Points Possible;;;20,00\nA;1;S;\nB;2;S;12,00\nC;3;S;18,50\nD;4;S;3"
    book = gradebook_of(tmp_path, export, absent=["2"])
    assert book.text.splitlines()[2:] == ["A;1;S;18,5", "B;2;S;12,00", "C;3;S;18,5", "D;4;S;18,5"]
    assert book.changes == 1


def test_a_half_marked_midterm_is_left_alone(tmp_path, data):
    export = (data / "classes" / "canvas_other_column.csv").read_text()
    course = Class(tmp_path, "qin_wu_xie", export)
    course.grade()
    assert "a new column" in course.said
    assert [row[:-1] for row in table_in((course.folder / "gradebook.csv").read_text())] == table_in(export)


def test_a_named_column_stays_ours_and_its_changes_are_counted(tmp_path):
    export = canvas(["HW 4"], ["7"]) + "\nB,2,S,3\nC,3,S,"
    course = Class(tmp_path, "qin_wu_xie", export, "--column", "HW 4")
    assert "already has marks for 2 of the students" in course.assign()
    saved(course.folder / "overrides.csv", "student,task,score\n1,total,7\n2,total,4\n3,total,5")
    course.grade()
    assert "marks for 2 of the students, and 1 of those will change" in course.said


@pytest.mark.parametrize("then", ["grade", "assign"])
def test_a_column_that_an_earlier_release_guessed_is_left_alone(tmp_path, then):
    course = shutil.copytree(STORED / "course_2", tmp_path / "course", ignore=shutil.ignore_patterns("submitted"))
    record = json.loads((course / "course.json").read_text())
    header, rows = record["export"]["header"], record["export"]["rows"]
    header[5], rows[1][5] = "Midterm (901)", "61"
    saved(course / "course.json", json.dumps(record))
    roster = saved(tmp_path / "class.csv", "\n".join(",".join(f'"{cell}"' for cell in row) for row in [header, *rows]))
    assign = ["assign", "qin_wu_xie", "--roster", roster, "--out", course]
    if then == "assign":
        assert "'Midterm (901)', which an earlier weibnb chose, is left alone" in run(*assign)
    assert "is left alone" in run("grade", course)
    assert [row[5:] for row in table_in((course / "gradebook.csv").read_text("utf-8"))[2:]] == [
        ["61", "", "0"],
        ["", "", "0"],
    ]
    run(*assign, "--column", "Midterm")
    assert Course.open(course).export["column"] == 5


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", '=HYPERLINK(""x"")'])
def test_text_stays_text_in_every_column(tmp_path, text):
    export = f'Student,ID,SIS Login ID,Section,"{text}",Quiz (1),Lab (2)\n    Points Possible,,,,,5,5\n'
    book = gradebook_of(tmp_path, export + f'"{text}",1,"{text}","{text}","{text}","-2,5",-')
    safe = "'" + text.replace('""', '"')
    assert table_in(book.text)[0][4] == safe
    assert table_in(book.text)[2] == [safe, "1", safe, safe, safe, "-2,5", "-", "18.5"]
    assert book.escaped == 5


def test_what_a_platform_reads_back_is_not_spoilt_by_a_quotation_mark(tmp_path):
    assert table_in(gradebook_of(tmp_path, blackboard(["HW"], [""]).replace("ab", "-ab")).text)[1][2] == "-ab"
    row = table_in(gradebook_of(tmp_path, MOODLE.replace("-,-,\n", "-,-,- good\n")).text)[1]
    assert row[-3:] == ["-", "-", "&#45; good"]


def test_moodles_comments_keep_the_teachers_own_and_replace_ours(tmp_path):
    def lines(reason):
        return [gradebook.FIRST_LINE, f"Task 1: 0 of 3, {reason}", "Task 2, 1", gradebook.LAST_LINE.format(18.5, 20)]

    once = gradebook_of(tmp_path, MOODLE.replace("-,-,\n", "-,-,Mine.\n"), lines=lines("first")).text
    twice = gradebook_of(tmp_path, once.replace("</p>", "</p> And mine."), lines=lines("<b>")).text
    assert table_in(twice)[1][-1] == (
        "Mine.\n And mine.\n<p>Marks for each task:<br>\nTask 1: 0 of 3, &lt;b&gt;<br>\nTask 2, 1<br>\n"
        "In all: 18.5 of 20 marks.</p>"
    )


def test_brightspace_is_refused_by_name(tmp_path, data):
    export = data / "classes" / "brightspace.csv"
    assert "from Brightspace" in refused("assign", "qin_wu_xie", "--roster", export, "--out", tmp_path / "course")
    assert not (tmp_path / "course").exists()
    assert "read as a plain list" in Class(tmp_path, "qin_wu_xie", export.read_text(), "--id", "Email").said
