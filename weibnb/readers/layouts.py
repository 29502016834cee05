"""The ways in which lives are laid out in a table, each read into the same arrays."""

from dataclasses import replace

import numpy as np

from ..errors import DataError
from ..lifedata.sample import Array
from . import contents, roles
from . import vocabulary as known
from .numerals import CLOCK
from .one_shot import inspected_once
from .selection import Doubt, Lives, Selection
from .status import header_meaning, holds_statuses, left_censored, may_be_read, read_status, sayings, where
from .table import Column, names

LEFT_CENSORED = "A left-censored unit was read as having failed at some time before the one given."
METER = "Two readings of a meter are neither ages nor inspections: put their difference in a column of its own."


def read_lives(selection: Selection) -> Lives:
    """Find the layout, and read it."""
    used = selection.used
    if "entry" not in selection.settled:
        selection.use("entry", roles.entry_column(selection.free()))
    if not selection.given & {"time", "start", "status"} and (lists := roles.side_by_side(selection.free())):
        used |= lists
        lives = _side_by_side(selection)
    else:
        if not {"time", "start"} & set(used):
            found = roles.life_columns(selection.free())
            used |= dict(zip(["time"] if len(found) == 1 else ["start", "end"], found, strict=True))
        lives = _intervals(selection) if "start" in used else _times(selection)
    if "count" not in selection.settled:
        rest = [column for column in selection.free() if not holds_statuses(column)]
        selection.use("count", roles.count_column(rest, selection.lives()))
    if "count" in used:
        if "failures" in used and lives.counts is not None:
            single = np.bincount(lives.rows, lives.counts) == 1
            used["count"].require(single, "stands beside other counts. Give --count none.")
        counts = selection.counts(used["count"])[lives.rows]
        lives.counts = counts if lives.counts is None else counts * lives.counts

    if "entry" in used:
        lives.entries = _entries(selection, lives)
    return lives


def refuse_failures_at_zero(selection: Selection, lives: Lives) -> None:
    """Name the failures at time zero, unless lives were rounded down to it."""
    at_zero = (lives.times == 0) & lives.failed & (True if lives.counts is None else lives.counts > 0)
    if at_zero.any() and selection.flags.get("rounded") not in ("down", "nearest"):
        column = selection.used.get("failure times") or selection.lives()[-1]
        advice = "Give its life, or leave out a unit dead on arrival. If lives were rounded down, give --rounded down."
        raise column.bad(lives.rows[at_zero], f"is a failure at time zero, which no Weibull allows. {advice}")


def _entries(selection: Selection, lives: Lives) -> Array:
    column = selection.used["entry"]
    entries = selection.ages(column, 0.0)[lives.rows]
    for kind in selection.free():
        if contents.is_kind_of_truncation(kind):
            selection.use("kind of truncation", kind)
            on_right = where(kind, {"right", "r", "interval", "right truncated"})
            kind.require(~on_right, "is a kind of truncation that cannot be fitted. Only left truncation can.")
            untrue = where(kind, {"none", "no", "false"}) & (column.values > 0)
            kind.require(~untrue, f"contradicts the age in column {column}. Correct one of them.")
    last_working = np.where(lives.starts > 0, lives.starts, lives.times)
    late = (entries > last_working) | (lives.failed & (entries >= lives.times) & (entries > 0))
    if late.any():
        advice = "Both must be ages from new. Correct it, or give --entry none if it is no age at entry."
        raise column.bad(lives.rows[late], f"is not before the end of the unit's life. {advice}")
    if entries.any():
        blank = ", and an empty one was read as 0" if column.saying(known.MISSING).any() else ""
        selection.notes.append(f"Late entry: each unit counts only from the age in column {column}{blank}.")
    return entries


def _side_by_side(selection: Selection) -> Lives:
    """A list of failure times beside a list of suspension times."""
    parts = []
    for side in ("failure", "suspension"):
        if column := selection.used.get(f"{side} times"):
            times, has_time = selection.ages(column, 0.0), ~column.saying(known.MISSING)
            rows, counts = np.flatnonzero(has_time), np.ones(len(times))
            if tally := selection.used.get(f"{side} counts"):
                counts = selection.counts(tally, 0.0)
                tally.require(~(has_time & tally.saying(known.MISSING)), "needs the number of units at that time.")
                column.require(has_time | (counts == 0), "needs a time for the units that are counted beside it.")
            parts.append((rows, times[rows], np.full(len(rows), side == "failure"), counts[rows]))
    rows, times, failed, counts = map(np.concatenate, zip(*parts, strict=True))
    selection.settled |= {"time", "status"}
    if len(set(rows)) < len(rows):  # then a row is not a unit, and its other cells belong to nothing
        for column in (selection.used["failure times"], selection.used["suspension times"]):
            blank = column.saying(known.MISSING)
            after_the_last = np.logical_and.accumulate(blank[::-1])[::-1]
            column.require(~blank | after_the_last, "is a gap in the list. Give its time, or close the gap.")
        if shared := [selection.used[role] for role in ("entry", "count", "group") if role in selection.used]:
            raise DataError(f"Column {shared[0]} is on rows with two lives. Give each life its own row and status.")
        if strays := [c for c in selection.free() if c.role == "count" and "count" not in selection.settled]:
            raise DataError(f"It is not clear what {names(strays)} counts. Give each list its own counts.")
    has_counts = {"failure counts", "suspension counts"} & set(selection.used)
    return Lives(rows, times, failed, times, counts if has_counts else None)


def _marked_times(selection: Selection) -> tuple[Array, Array, Array]:
    """The times, and which are marked as outlived (950+ or >950) and as not reached (<0.8)."""
    column = selection.used["time"]
    if "time" not in selection.given and not column.numeric and any(map(CLOCK.fullmatch, column.sample)):
        raise Doubt([column], ["time"], f"Row {column.rows[0]} may give a time of day.")
    if beside := roles.unit_column(selection.free(), column):
        selection.use("unit", beside)
        column = replace(column, units_beside=beside.cells)
    cells = column.bare
    text = "\n".join(cells) + "\n"
    if not any(mark in text for mark in ("+\n", *"<>≤≥")):
        unmarked = np.zeros(len(cells), bool)
        return selection.ages(column), unmarked, unmarked
    above = np.array([cell.endswith("+") or cell.startswith((">", "≥")) for cell in cells])
    below = np.array([cell.startswith(("<", "≤")) for cell in cells])
    column.require(~(above & below), "is marked both ways. Correct it.")
    numbers = [cell.removesuffix("+").lstrip("<>≤≥").strip() or cell for cell in cells]
    return selection.ages(column, cells=numbers), above, below


def _flagged_left(selection: Selection) -> Array:
    """Which rows a column such as left_censored marks."""
    flag = roles.left_flag(selection.free())
    if flag is None:
        return np.zeros(len(selection.table.columns[0].cells), bool)
    selection.use("left censored", flag)
    flag.require(where(flag, known.YES | known.NO), "is neither 0 nor 1. Correct it.")
    return where(flag, known.YES)


def _times(selection: Selection) -> Lives:
    """One column of times. The status may be in marks on them, in a column, or in two columns of counts."""
    used = selection.used
    times, above, below = _marked_times(selection)
    rows, below = np.arange(len(times)), below | _flagged_left(selection)
    plain = selection.failed is None and not ("left censored" in used or above.any() or below.any())
    if plain and not selection.given & {"status", "count"} and (found := inspected_once(selection, times)):
        return found
    candidates = [used["status"]] if "status" in used else []
    if "status" not in selection.settled:
        candidates = roles.status_columns(selection.free())
    tallies = {header_meaning(column.header): column for column in candidates if column.numeric}
    if plain and len(candidates) == 2 and set(tallies) == {True, False}:
        # A life table: how many failed and how many were suspended at each time.
        used |= {"failures": tallies[True], "suspensions": tallies[False]}
        selection.settled.add("status")
        counts = np.concatenate([selection.counts(tallies[True], 0), selection.counts(tallies[False], 0)])
        times = np.tile(times, 2)
        return Lives(np.tile(rows, 2), times, np.repeat([True, False], len(rows)), times, counts)

    if "status" not in selection.given and selection.failed is None:  # the audit asks about those that cannot be read
        candidates = [column for column in candidates if may_be_read(column)]
    failed = ~above
    if candidates or selection.failed is not None:
        column, failed = read_status(selection, candidates)
        column.require(~where(column, known.INTERVAL), "needs two times. Give --start and --end.")
        column.require(~(failed & above), "is a failure, and its time is marked as outlived. Correct one of the two.")
        column.require(failed | ~below, "is a suspension, and its time is marked as left censored. Correct one.")
        below = below | (left_censored(column) & failed)
    elif above.any():
        selection.settled.add("status")
        selection.notes.append("A time with a plus sign, or after >, was read as a suspension.")
    else:
        selection.notes.append("There is no status column, so every row counts as a failure.")
    if below.any():
        selection.notes.append(LEFT_CENSORED)
    return Lives(rows, times, failed, np.where(below, 0.0, times))


def _intervals(selection: Selection) -> Lives:
    """When each unit was last seen working, and when it was found failed."""
    start, end = selection.used["start"], selection.used["end"]
    starts, ends = selection.ages(start, 0.0), selection.ages(end, np.inf)
    no_start, failed = start.saying(known.MISSING), np.isfinite(ends)
    start.require(failed | ~no_start, "needs a time.")
    end.require(ends >= starts, "is before the start of its interval. Correct one of the two.")

    left = _flagged_left(selection)
    if (candidates := _statuses_of_intervals(selection)) or selection.failed is not None:
        column, said = read_status(selection, candidates)
        left |= left_censored(column) & said
        column.require(said | ~left, "is a suspension, and its row is marked as left censored. Correct one.")
        ends = np.where(left & ~failed & (starts > 0), starts, ends)  # the row's one time is in its first column
        end.require(np.isfinite(ends) | ~said, "leaves a failure without an end. Give the time it was found.")
        # The end of a suspended unit's row is when it was suspended, if the start is empty or an earlier inspection.
        starts = np.where(failed & ~said & (no_start | roles.is_last_seen(start)), ends, starts)
        if (closed := ~said & failed & (ends != starts)).any():
            why = end.bad(closed, f"ends an interval, but column {column} says that the unit did not fail.")
            if "start" in selection.given:
                raise DataError(f"{why} If units were watched between these ages, give --entry and --time instead.")
            raise Doubt([start, end], ["time"], f"{why} {METER}")
        column.require(
            ~where(column, known.INTERVAL) | (starts < ends), "needs two different times, or to be 'failed'."
        )
        failed = said

    end.require(failed | ~left, "leaves a left-censored unit without an end. Give the time it was found failed.")
    entered = selection.used["entry"].values == starts if "entry" in selection.used else False
    never_seen = (starts == 0) | (starts == ends) | entered
    start.require(~left | never_seen, "is on a row marked as left censored. Make it 0, or mark the row 'interval'.")
    if (no_start & failed).any():
        selection.notes.append("An empty start was read as 0: a failure before the first inspection.")
    if (left & (starts == ends)).any():
        selection.notes.append(LEFT_CENSORED)
    return Lives(np.arange(len(ends)), np.where(failed, ends, starts), failed, np.where(left, 0.0, starts))


def _statuses_of_intervals(selection: Selection) -> list[Column]:
    """The status columns to obey. Codes are left to the audit where the open ends already tell the same story."""
    if "status" in selection.settled:
        return [selection.used["status"]] if "status" in selection.used else []
    candidates = roles.status_columns(selection.free())
    if selection.failed is not None or any(map(holds_statuses, candidates)):
        return candidates
    coded = known.YES | known.NO
    return [c for c in candidates if left_censored(c).any() or (header_meaning(c.header) and set(sayings(c)) <= coded)]
