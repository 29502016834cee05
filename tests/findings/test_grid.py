from weibnb.findings.checks import Checks
from weibnb.findings.grid import grid_cells, readings_table
from weibnb.findings.readings import readings_of
from weibnb.kit import Choice, Evidence

CHOICES = [Choice(name, "?", {0: "nil", 1: "one"}, "Silent.") for name in "abc"]


def test_a_cell_is_its_own_readings_result_or_does_not_apply():
    readings, checks = readings_of(CHOICES, {"a": 0, "b": 0, "c": 0}), Checks()
    checks.margin("first", {r: Evidence([1, 1 - 2 * r.a], "") for r in readings})
    checks.margin("second", {r: Evidence([1, 2 + r.b], "") for r in readings}, main=True)
    cells = grid_cells(checks, readings)
    assert [reading.name for reading in cells.columns] == ["as run", "a = 1", "b = 1"]
    assert list(cells.index) == ["second", "first"]
    assert cells.to_numpy().tolist() == [
        ["holds", "does not apply", "holds"],
        ["holds", "holds in part", "does not apply"],
    ]
    assert len(readings_table(checks)) == 2 * 8
