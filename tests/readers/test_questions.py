"""A question lists all the answers: each is accepted, and one gives the right fit. In a table, / ends a row."""

import json
import re
import shlex

import numpy as np
import openpyxl
import pytest
from fit_cli import run
from scipy import stats

import weibnb


def offered(question):
    """The flags of each answer. VALUE is filled with each value that the question lists, and with all the others."""
    for meaning, flags in re.findall(r"If ((?:(?!\. If |mend this).)*?), give (--.*?)\.(?= If | For |$)", question):
        flags = shlex.split(flags)
        if "VALUE" not in flags:
            yield flags
            continue
        values = re.findall("'(.*?)'", re.search("those of (.*?) that mean", meaning)[1])
        for choice in [*values, *(",".join(v for v in values if v != value) for value in values)]:
            yield [choice if word == "VALUE" else word for word in flags]


def every_answer(path, *given):
    """The fit under each answer that is offered. The reader accepts them all, though a few have no estimate."""
    question = run(path, *given)
    assert re.search(r"Column '.*' starts .*\. What do(es it| they) hold\?", question), question
    assert "\n" not in question
    results = [run(path, *given, *flags) for flags in offered(question)]
    assert [found for found in results if isinstance(found, str) and found.startswith(":")] == []
    return [found for found in results if isinstance(found, dict)]


def summed_up(found):
    return found["units"], found["failures"], found["shape"], found["scale"]


def test_the_files_that_misled(data):
    cases = [(folder, case) for folder in ("misleading", "misadvised") for case in expected_in(data / folder)]
    assert len(cases) > 25
    for folder, case in cases:
        path, right = data / folder / case["file"], case.get("fit", {})
        found = [run(path, *case["flags"])]
        if isinstance(found[0], str):
            assert any(word in found[0] for word in case["ask"]), found
            if "hold?" not in found[0]:
                continue
            found = every_answer(path, *case["flags"])
        else:
            assert {"fit", "warn", "p_below"} & set(case), case
            warnings = " ".join(found[0]["warnings"])
            assert all(word in warnings for word in case.get("warn", [])), case
            assert not any(word in warnings for word in case.get("quiet", [])), case
            assert not (case.get("unwarned") and "column" in warnings), case
            assert "p_below" not in case or found[0]["comparison"]["p_value"] < case["p_below"]
        assert any({key: each[key] for key in right} == pytest.approx(right, rel=1e-6) for each in found), case


def expected_in(folder):
    return json.loads((folder / "expected.json").read_text())


AGES = [20, 45, 70, 110]
ALL = {"uncensored": AGES}
TALLY = {"uncensored": np.repeat(AGES, [2, 5, 4, 1])}
SOME = {"uncensored": [20, 45, 110], "right": [70, 130]}
PARTS = "left_blade,right_blade / 20,{} / 45,{} / 70,{} / 110,{}"
FIVE = "hours,{} / 20,{} / 45,{} / 70,{} / 110,{} / 130,{}"


@pytest.mark.parametrize(
    ("text", "lives"),
    [
        ("weeks,broken / 20,2 / 45,5 / 70,4 / 110,1", TALLY),
        ("weeks,No. failed / 20,2 / 45,5 / 70,4 / 110,1", TALLY),
        ("km,failures / 0,0 / 20,2 / 45,5 / 70,4 / 110,1", TALLY),
        ("cycles,hoses burst / 0,0 / 20,2 / 45,5 / 70,4 / 110,1", TALLY),
        ("days,kpl / 9,0 / 20,2 / 45,5 / 70,4 / 110,1", TALLY),
        ("days,count,qty / 20,2,9 / 45,5,9 / 70,4,9 / 110,1,9", TALLY),
        ("ikä,kpl / 20,2 / 45,5 / 70,4 / 110,1", TALLY),
        ("x,x / 3.5,20 / 8.1,45 / 2.2,70 / 4.0,110", ALL),
        ("upper seal,lower seal / 31,20 / 50,45 / 95,70 / 170,110", ALL),
        (PARTS.format(50, 30, 90, 60), ALL),
        (PARTS.format(50, 60, 90, 160), ALL),
        ("kV,Probability of failure / 20,0.159 / 45,0.386 / 70,0.614 / 110,0.841", ALL),
        ("days,type of failure / 20,wear / 45,rust / 70,wear / 110,dent", ALL),
        ("stress,N / 340,20 / 320,45 / 320,70 / 300,110", ALL),
        (FIVE.format("status", 0, 0, 1, 0, 1), SOME),
        (FIVE.format("exit", 0, 0, 2, 0, 3), SOME),
        (FIVE.format("cause", 1, 2, 0, 1, 0), SOME),
        (FIVE.format("c", -1, -1, 1, -1, 1), SOME),
        (FIVE.format("tila", "rikki", "rikki", "ehjä", "rikki", "ehjä"), SOME),
        (FIVE.format("gone", "2021-03-04", "2021-05-01", "", "2021-06-07", ""), SOME),
        (FIVE.format("status", "leak", "crack", "never broke", "leak", "running"), SOME),
        (FIVE.format("status", "leak", "no output", "running", "leak", "running"), SOME),
        (FIVE.format("status", "failed", "scrapped", "running", "failed", "running"), SOME),
        (FIVE.format("result", "leak", "crack", "ok", "rust", "ok"), SOME),
        (FIVE.format("Percent failed,mark", "9.5,x", "30.1,x", "50,", "70.3,x", "90,"), SOME),
        (FIVE.format("a,b", "0,1", "1,1", "1,0", "0,1", "0,0"), SOME),
        (FIVE.format("status,event", "F,1", "F,1", "S,1", "F,1", "S,0"), SOME),
        ("u,u_censored,event / 20,20,1 / 45,45,1 / 99,70,0 / 110,110,1 / 150,130,0", SOME),
        ("kesto,pilot age / 20,51 / 45,34 / 70+,45 / 110,62 / 130+,40", SOME),
        (
            "hours,delta,k / 20,1,1 / 45,1,1 / 70,0,14 / 110,1,2 / 130,0,30",
            {"uncensored": [20, 45, 110, 110], "right": [70] * 14 + [130] * 30},
        ),
        (
            "from,to,how / 19,19,left / 90,90,left / 7,,right / 35,,right / 50,50,left",
            {"left": [19, 90, 50], "right": [7, 35]},
        ),
        ("a,b / 10,20 / 20,45 / 45,70 / 70,inf", {"interval": [[10, 20], [20, 45], [45, 70]], "right": [70]}),
    ],
)
def test_every_answer_is_accepted_and_one_is_right(saved, text, lives):
    censored = stats.CensoredData(**lives)
    shape, _, scale = stats.weibull_min.fit(censored, 1.5, floc=0, scale=60)
    right = pytest.approx((len(censored), len(censored) - len(lives.get("right", [])), shape, scale), rel=1e-3)
    assert any(summed_up(found) == right for found in every_answer(saved(text)))
    with pytest.raises(weibnb.DataError, match=r"give \w+=") as raised:
        weibnb.read(saved(text))
    assert "--" not in str(raised.value)


@pytest.mark.parametrize("header", ["hours,joined,failed", "stop,start,event"])
def test_one_answer_is_late_entry(saved, header):
    right = weibnb.fit([30, 45, 70, 110, 130], [1, 1, 0, 1, 1], entry=[0, 25, 60, 0, 90])
    found = every_answer(saved(header + " / 30,0,1 / 45,25,1 / 70,60,0 / 110,0,1 / 130,90,1"))
    assert pytest.approx(right.shape) in [each["shape"] for each in found]


def test_every_role_that_the_cells_allow_and_no_other(saved):
    answers = [" ".join(flags) for flags in offered(run(saved("days,fail / 100,3 / 250,7 / 400,12 / 600,9")))]
    assert answers == [
        *("--count fail", "--entry fail", "--time fail", "--start fail --end days"),
        "--status none --count none",
    ]
    shares = run(saved("kV,share failed / 20,0.2 / 45,0.5 / 70,0.8"))
    assert "--count" not in shares
    assert "--failed" not in shares


def test_first_values_are_shown_as_a_spreadsheet_shows_them(tmp_path):
    book = openpyxl.Workbook()
    for row in [("kV", "failed"), (20, 2.457391286123034), (45, 0.000125), (70, 50)]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert "'failed' starts 2.45739, 0.000125, 50." in run(tmp_path / "a.xlsx")


def test_a_likely_answer_that_a_bad_cell_stops_is_not_passed_over(saved):
    question = run(saved("a,b / 3.4,120 / ,80 / 5.5,300 / ,12 / 2.2,170"))
    assert re.search(r"If 'a' holds the lives, mend this first: Row 3, .* 2 such cells", question)


@pytest.mark.parametrize(
    "text",
    [
        "Month,Shipped,Returned / 1,220,2 / 2,260,5 / 3,190,9",
        "Lot,Units sold,M1,M2,M3 / A,220,2,5,7 / B,260,1,3, / C,190,4,,",
        "Quarter,Built,Claims / Q1,2200,12 / Q2,2600,25 / Q3,1900,31",
        "name,city / a,Oslo / b,Graz",
        "fan,down,up / a,2021-01-04,2021-01-06 / b,2021-02-11,2021-02-12",
    ],
)
def test_a_table_without_lives_is_told_which_layouts_are_read(saved, text):
    refusal = run(saved(text))
    assert re.match(": No column (holds|is known to hold) lives.*a life table", refusal)
    assert "--" not in refusal


def test_a_column_that_is_given_as_the_status_is_taken_for_one(saved):
    found = every_answer(saved("days,code / 20,310 / 45,47 / 70,1200 / 110,58"), "--status", "code")
    assert {each["failures"] for each in found} == {1, 3}


def test_a_tally_by_the_calendar_is_not_fitted_as_lives(saved):
    assert "a life table" in run(saved("Month,Pumps back / Jan,3 / Feb,7 / Mar,12 / Apr,9"))
