"""The readings that a paper's open choices make."""

import pickle

from weibnb.findings.readings import readings_of
from weibnb.kit import Choice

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
