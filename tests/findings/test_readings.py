"""The readings that a paper's open choices make."""

import pickle

from weibnb.findings.checks import Checks
from weibnb.findings.readings import readings_of
from weibnb.kit import Choice, Evidence

CHOICES = [
    Choice("a", "A?", {1: "one", 2: "two"}, "From the text."),
    Choice("b", "B?", {"x": "ex", "y": "why"}, "Silent.", guided=True),
    Choice("c", "C?", {0: "nil", 5: "five"}, "From the text.", crossed=False),
]


def test_crossed_choices_are_tried_in_every_combination_and_others_alone():
    names = [reading.name for reading in readings_of(CHOICES, {"a": 1, "b": "x", "c": 0})]
    assert names == ["as run", "a = 2", "b = y", "c = 5", "a = 2 and b = y"]


def test_the_default_reading_is_tried_however_far_the_run_is_from_it():
    readings = readings_of(CHOICES, {"a": 7, "b": "y", "c": 5})
    assert (readings[0].a, readings[0].name) == (7, "as run")
    assert (1, "x", 0) in [(reading.a, reading.b, reading.c) for reading in pickle.loads(pickle.dumps(readings))]


def test_a_what_if_is_kept_in_every_reading_and_judges_nothing():
    settled = Choice("d", "D?", {0.51: "low", 0.52: "high"}, "Its table says so.", closed=True)
    given = {"a": 1, "b": "x", "c": 0}
    assert readings_of([*CHOICES, settled], given | {"d": 0.515})[0].what_ifs == []
    readings = readings_of([*CHOICES, settled], given | {"d": 2.0})
    assert {reading.d for reading in readings} == {2}
    assert Checks().margin("x", dict.fromkeys(readings, Evidence(1, ""))).finding == "not_comparable"


def test_a_choice_is_not_varied_where_it_is_moot():
    cutoff = Choice("cutoff", "Where?", {3: "three", 5: "five"}, "Silent.", moot_with={"a": 2})
    for own in (1, 2):
        readings = readings_of([CHOICES[0], cutoff], {"a": own, "cutoff": 3})
        assert sorted((reading.a, reading.cutoff) for reading in readings) == [(1, 3), (1, 5), (2, 3)]
