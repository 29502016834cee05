"""The platform's export, with one column filled in."""

import pytest
from classes import saved

from weibnb.classroom.platforms import gradebook
from weibnb.classroom.platforms.roster import enrol, read_roster


def gradebook_of(tmp_path, export, named=None, absent=()):
    roster = read_roster(saved(tmp_path / "class.csv", export))
    enrol(roster, {})
    kept = gradebook.keep(roster, "jubran", 20, named, None)
    return gradebook.filled(kept, dict.fromkeys(roster.people, 18.5), set(absent), 20).splitlines()


@pytest.mark.parametrize(
    ("titles", "points", "there", "named", "expected"),
    [
        ("Quiz (1),HW (2)", "20,20", "7,", None, "7,18.5"),
        ("Quiz (1),Weibull (2)", "20,10", ",", None, ",9.25"),
        ("Weibull 1 (1),Jubran (2),Weibull 3 (3)", "20,20,20", ",,", None, ",18.5,"),
        ("Exam (1),HW (2)", "100,20", ",", None, ",18.5"),
        ("A (1),B (2)", "20,20", ",", None, ",,18.5"),
        ("Weibull 1 (1),Current Score (2026)", "20,(read only)", "7,", None, "7,,18.5"),
        ("A (1),B (2)", "20,20", "7,", "a", "18.5,"),
        ("HW (1)", "20", "EX", None, "EX"),
    ],
)
def test_which_column_takes_the_grades(tmp_path, titles, points, there, named, expected):
    export = f"Student,ID,Section,{titles}\n    Points Possible,,,{points}\n=A1,1,S,{there}"
    assert gradebook_of(tmp_path, export, named)[2] == f"'=A1,1,S,{expected}"


def test_a_gradebook_keeps_its_decimal_comma_and_an_absent_students_grade(tmp_path):
    export = "Student;ID;Section;HW (1)\n    Points Possible;;;20,00\nA;1;S;\nB;2;S;12,00"
    assert gradebook_of(tmp_path, export, absent=["2"])[2:] == ["A;1;S;18,5", "B;2;S;12,00"]
