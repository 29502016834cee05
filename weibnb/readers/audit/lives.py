"""Could the lives be somewhere else than in the column that was taken?"""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ...lifedata.sample import Array
from .. import contents, roles
from .. import vocabulary as known
from ..layouts import not_inspections
from ..selection import Lives, Selection
from ..status import where
from ..table import Column
from ..units import life_unit


def other_lives(selection: Selection, lives: Lives, free: list[Column]) -> Iterator[str]:
    """The questions, where the user did not name the lives."""
    if "start" in selection.used and "start" not in selection.given and _are_spans(selection, lives):
        yield (
            f"The intervals overlap and none is open, so they may not be inspections. {not_inspections(selection)} "
            "If they are inspections, name them with --start and --end."
        )
    if "time" in selection.settled or "time" not in selection.used:
        return
    time = selection.used["time"]
    if rivals := [column for column in free if _is_rival(column, time, lives)]:
        between = ", or give --start and --end, if two are inspections" if len(rivals) > 1 else ""
        listed = roles.names([*rivals, time])
        yield f"More than one column could hold the lives: {listed}. Choose one with --time NAME{between}."
    for column in free:
        if contents.is_units(column) and len({life_unit(cell) for cell in column.sample}) > 1:
            yield (
                f"Column {column.name!r} might give the unit of each life. If so, put it just after the lives, and "
                f"head it 'unit'. If not, give --time {time.flag}."
            )
    dates = [column for column in free if contents.is_dates(column)][:6]
    spans = {pair: span for pair in permutations(dates, 2) if (span := _span(*pair, lives)) is not None}
    if spans and not any(_lives_suit(time, *span) for span in spans.values()):
        first, last = next(iter(spans))
        yield (
            f"The lives could be the time from {first.name!r} to {last.name!r}, which column {time.name!r} does not "
            f"follow. If so, put that difference in a column. Then choose the lives with --time NAME."
        )


def _are_spans(selection: Selection, lives: Lives) -> bool:
    """Whether a start and an end look like spells of service: inspections share dates, or leave survivors."""
    start, end = selection.used["start"], selection.used["end"]
    metered = (start.words | end.words) & {"stop", "km", "miles", "mileage", "odometer", "meter", "reading"}
    if not lives.failed.all() or not start.words & {"start", "begin"} or not (metered or "status" in selection.used):
        return False
    moments = np.unique([lives.starts, lives.times])
    steps = np.searchsorted(moments, lives.times) - np.searchsorted(moments, lives.starts)
    said_so = "status" in selection.used and where(selection.used["status"], known.INTERVAL).any()
    return bool(np.mean(steps > 1) > 0.3) and not said_so


def _is_named_life(column: Column) -> bool:
    """Whether its header speaks of a life, or of a time and nothing else. An age may be anyone's."""
    only_a_time = column.words <= known.TIME | known.OF_LIFE and column.words != {"age"}
    return column.role == "time" and bool(column.words & known.LIFE or only_a_time)


def _is_rival(column: Column, time: Column, lives: Lives) -> bool:
    """Whether a column could be the lives as well as the one that was taken, whose claim is weak."""
    if column.role == "time" and contents.is_formulas(column):
        return True
    if contents.is_durations_in_words(column):
        return not _is_named_life(time)
    if time.role != "time":
        return False
    if not column.numeric or contents.is_label(column) or contents.is_numbering(column) or column.role == "count":
        return False
    if ((column.values[lives.rows] == 0) & lives.failed).any() and contents.is_tally(column):
        return False  # no failure has a life of zero
    if time.words == {"age"} and any(word.endswith(("time", "week")) for word in column.words):
        return True  # in a medical study, the age is the patient's
    if column.words & (known.AMBIENT | {"cost", "price"}) or contents.has_few_values(column) or len(column.tally) < 3:
        return False
    if column.words & known.STRENGTH or {"failure", "load"} <= column.words or {"failure", "stress"} <= column.words:
        return True
    if not _is_named_life(time) and contents.is_plain(column) and not (column.values < 0).any():
        # Lives vary more than most measurements do. A time that is plainly something else yields to any that could be.
        least = 0.1 if roles.is_some_other_time(time) else max(0.3, 2 * contents.spread(lives.times))
        if contents.spread(column.values) > least and not roles.is_some_other_time(column):
            return True
    by_a_letter = time.words <= known.SHORT_TIME
    a_setting = (
        "count" not in time.words and len(time.tally) <= 6 and (len(time.tally) == 1 or contents.is_design(time))
    )
    least = min(0.1, contents.spread(lives.times)) if by_a_letter else 0
    return (by_a_letter or (a_setting and lives.counts is None)) and contents.spread(column.values) > least


def _span(first: Column, last: Column, lives: Lives) -> tuple[Array, Array] | None:
    """The days between two dates and the life, for some rows; None unless the one date follows the other."""
    some = np.arange(0, len(lives.rows), max(len(lives.rows) // 200, 1))
    days = contents.days_between(first, last, lives.rows[some])
    both = np.isfinite(days) & (lives.times[some] > 0)
    if not both.any() or np.mean(days[both] >= 0) < 0.9 or not (days[both] > 0).any():
        return None
    return np.maximum(days[both], 0.5), lives.times[some][both]


def _lives_suit(time: Column, days: Array, times: Array) -> bool:
    """Whether the lives grow with the days between two dates, or else are plainly called lives."""
    hours_a_day = np.median(times / days) if time.words & {"hours", "hrs", "h"} else 24
    usage = times / days
    follow = usage.max() <= 1.5 * usage.min() or (len(days) > 4 and contents.agreement(days, times) > 0.7)
    return bool(follow or (time.role == "time" and time.words <= known.TIME | known.OF_LIFE and hours_a_day > 0.25))
