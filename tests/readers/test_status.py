"""A flag is obeyed, and a word that is not known becomes a failure only aloud."""

import pandas as pd
import pytest

import weibnb
from weibnb.lifedata.sample import doubts_about


def read(statuses, **options):
    return weibnb.read(pd.DataFrame({"hours": range(100, 100 * len(statuses) + 1, 100), "status": statuses}), **options)


@pytest.mark.parametrize(
    ("statuses", "failed", "expected"),
    [
        ([0, 1, 2, 3, 0], 0, "F---F"),
        ([0, 1, 2, 9, -1], "2,-1", "--F-F"),
        ([0, 1, 2, 3, 1], "1,0", "FF--F"),
        ([0.5, 1.0, 2.0, 0.5], 0.5, "F--F"),
        (["A", "?", "unknown", "removed", "a"], "A", "F---F"),
        (["crack, weld", "crack", "leak", "ok"], ["crack, weld", "leak"], "F-F-"),
    ],
)
def test_every_other_value_is_a_suspension(statuses, failed, expected):
    data = read(statuses, failed=failed)
    assert "".join("-F"[int(each)] for each in data.failed) == expected
    assert "Counted as suspensions" in data.notes[0]
    assert doubts_about(data) == ()


def test_failed_finds_the_only_column_that_has_its_value():
    table = pd.DataFrame({"hours": [120, 250, 310, 480], "cause": [0, 2, 0, 7], "rig": [3, 4, 3, 2]})
    assert weibnb.read(table, failed=0).failed.tolist() == [True, False, True, False]
    with pytest.raises(weibnb.DataError, match=r'status="cause".*status="rig"'):
        weibnb.read(table, failed=2)
    with pytest.raises(weibnb.DataError, match="not both"):
        weibnb.read(table, failed=0, status="none")


@pytest.mark.parametrize(("slip", "named"), [("faild", "'faild'"), ("broken", "'broken'"), (None, "the empty cell")])
def test_a_suspension_that_looks_like_a_slip_is_obeyed_aloud(slip, named):
    data = read(["failed", slip, "running", "failed"], failed="failed")
    assert data.failures == 2
    assert doubts_about(data) == (f"Counted as suspensions, though they may be failures: {named}.",)


@pytest.mark.parametrize(
    "word",
    [
        "did not fail",
        "didn't break",
        "No Fault Found",
        "NFF",
        "unbroken",
        "non-failure",
        "ohne Befund",
        "fault-free",
        "zero defects",
    ],
)
def test_a_negation_is_refused(word):
    with pytest.raises(weibnb.DataError, match='failed="leak,crack"') as raised:
        read(["leak", "crack", word, "suspended"])
    assert word in str(raised.value)


@pytest.mark.parametrize("word", ["sold", "unbalanced", "bearing no 2", "T joint"])
def test_any_other_word_is_a_failure_with_a_warning(word):
    statuses = ["leak", "crack", word, "suspended"]
    (warning,) = doubts_about(read(statuses))
    assert f"counted as a failure: '{word}', 'leak' and 'crack'" in warning
    with pytest.warns(weibnb.FitWarning) as caught:
        assert weibnb.fit(read(statuses)).data.failures == 3
    assert word in str(caught[0].message)
    assert doubts_about(read(statuses, failed="leak,crack")) == ()


def test_modes_beside_a_true_status_raise_nothing():
    modes = ["leak", "no output", "sold", "suspended"]
    data = weibnb.read(pd.DataFrame({"km": [4, 6, 7, 9], "failure type": modes, "failed": [1, 1, 0, 0]}))
    assert (data.failures, doubts_about(data)) == (2, ())
