"""Which column holds what, where its header or its cells say so plainly. Where two could, the user is asked."""

from dataclasses import replace

import numpy as np

from ..errors import DataError
from . import contents
from . import vocabulary as known
from .numerals import is_number
from .selection import Doubt
from .status import header_meaning, holds_statuses
from .table import LAYOUTS, Column, names
from .units import factor, life_unit, unit_in_header
from .vocabulary import words


def is_last_seen(column: Column) -> bool:
    """Whether its header says that it is when a unit was last seen working."""
    return bool(known.LAST_SEEN.search(" ".join(words(column.header))))


def _interval(free: list[Column]) -> list[Column]:
    """The start and the end of inspection intervals, if there is one column of each."""
    free = [c for c in free if c.role not in ("status", "entry") and not c.words & known.AMBIENT]
    starts = [c for c in free if c.words & known.START or is_last_seen(c)]
    starts = [c for c in starts if c.numeric or (any(c.cells) and not c.sample)]  # every start may be open
    ends = [c for c in free if c.words & known.END and c not in starts and "to" not in words(c.header)[1:-1]]
    ends = [c for c in ends if c.numeric or any(map(is_number, c.sample)) or not c.sample]  # most ends may be open
    return [*starts, *ends] if len(starts) == len(ends) == 1 else []


def _doubtful_interval(start: Column, end: Column) -> bool:
    """Whether two columns may be two things with a life each, such as a left and a right hinge."""
    start, end = (replace(column, cells=column.cells[:5000]) for column in (start, end))  # enough to judge by
    crossed = int(np.sum(start.values * (factor(start.unit, end.unit) or 1) > end.values))
    if crossed > max(1, len(start.cells) / 10) or (crossed and "left" in start.words):
        return True
    of_something_else = start.words - known.BESIDE_A_UNIT and not life_unit(unit_in_header(start.header))
    censored = ~(start.values > 0) | ~np.isfinite(end.values) | (start.values == end.values)
    return bool(start.words & known.SIDES and of_something_else and not censored.any())


def is_some_other_time(column: Column) -> bool:
    """Whether it is a time that is plainly no life: an operator's age, a repair's hours, or a setting such as 24 h."""
    if known.role(column.header) is None and column.carried_unit and contents.has_few_values(column):
        return True
    if column.words & (known.LIFE | {"at", "to", "before", "between", "since", "until"}):  # such as "km at repair"
        return False
    return bool(column.words & known.NOT_LIFE)


def is_named_life(column: Column) -> bool:
    """Whether its header speaks of a life, or of a time and nothing else. An age may be anyone's."""
    only_a_time = column.words <= known.TIME | known.OF_LIFE and column.words != {"age"}
    return column.role == "time" and bool(column.words & known.LIFE or only_a_time)


def _named_lives(free: list[Column]) -> list[Column]:
    named = [c for c in free if c.role == "time" and c.numeric]
    named = [c for c in named if not contents.is_years(c)]
    named = [c for c in named if not is_some_other_time(c)] or named
    if any(" ".join(words(c.header)) in known.SURELY_LIFE for c in named):
        return [c for c in named if c.words & known.TIME != {"age"}]
    return named


def _unnamed_lives(free: list[Column]) -> list[Column]:
    """The columns of numbers that are left, once those that can hardly be lives are set aside."""
    found = [c for c in free if c.numeric and not contents.is_label(c)]
    found = [c for c in found if c.role is None or ("censored" in c.words and len(c.tally) > 3)]
    for unlikely in (contents.is_binary, lambda c: len(c.tally) == 1, lambda c: c.words & known.AMBIENT):
        found = [c for c in found if not unlikely(c)] or found
    # 1, 2, 3 numbers the rows, unless the column beside it could be how many failed in month 1, 2, 3.
    rest = [c for c in found if not contents.is_numbering(c)]
    return found if not rest or any(contents.is_whole(c) and c.values.min() < 100 for c in rest) else rest


def life_columns(free: list[Column]) -> list[Column]:
    """The column of times, or the starts and ends of inspection intervals."""
    interval = _interval(free)
    free = [column for column in free if column not in interval]
    candidates = _named_lives(free)
    if interval and (candidates or _doubtful_interval(*interval)):
        raise Doubt([*interval, *candidates], ["time"])
    if interval:
        return interval
    if _is_warranty_chart(free, candidates):
        raise DataError(
            f"No column holds lives: these seem to be shipments and returns. {LAYOUTS} To make a life table of them, "
            "give each age its returns as 'failures', and as 'suspensions' the units that have lasted just so long."
        )

    # A named column with bad cells is still the column, so that its cells get named. One of words alone is not.
    unread = [c for c in free if c.role == "time" and not c.numeric and not contents.is_dates(c)]
    spoilt = [c for c in unread if any(map(str.isdigit, "".join(c.sample))) and not c.words <= known.CALENDAR]
    unnamed = _unnamed_lives(free)
    found = candidates or spoilt or unnamed or (free if len(free) == 1 else [])
    if len(found) == 1 and not (found is unnamed and (unread or found[0].words & {"returns", "claims"})):
        return found
    dates = [column for column in free if contents.is_dates(column)]
    why = f"No column is known to hold lives. {between_dates(dates) if dates else ''}".rstrip()
    found = found or [column for column in free if column.numeric and not contents.is_binary(column)]
    raise Doubt(found, ["time"], "" if candidates else why)


def between_dates(dates: list[Column]) -> str:
    """The way out, where the lives may be the time from one date to another."""
    return f"There are dates in {names(dates)}, but a life is a length of time, which needs a column of its own."


def _is_warranty_chart(free: list[Column], named: list[Column]) -> bool:
    """Whether a table has nothing but calendar periods, the numbers shipped in them, and other whole numbers."""
    if not all(column.words & known.CALENDAR and not column.words & known.OF_LIFE for column in named):
        return False
    shipped = any(c.words & known.SHIPPED and contents.is_tally(c) and not contents.is_binary(c) for c in free)
    return shipped and not any(contents.has_fractions(c) for c in free if c.numeric and c not in named)


def unit_column(free: list[Column], lives: Column) -> Column | None:
    """The column after the lives, if it gives the unit of each."""
    for column in free:
        headed_so = column.words & known.UNIT_HEADERS or not column.header
        if headed_so and column.place == lives.place + 1 and contents.is_units(column):
            return column
    return None


def _listed(column: Column) -> bool | None:
    """Whether a header is like "failures" or "failure times" (True), or like "suspensions" (False)."""
    rest = [word for word in words(column.header) if word not in known.TIME | {"at", "to"}]
    return rest == ["f"] if rest in (["f"], ["s"]) else header_meaning(" ".join(rest))


def _tallies(column: Column) -> bool:
    return bool(column.words & (known.COUNT | {"n", "no", "num", "number"})) and column.role != "time"


def side_by_side(free: list[Column]) -> dict[str, Column]:
    """The columns that list the times of failure and of suspension apart, each perhaps with its counts; or nothing."""
    numeric = [c for c in free if c.numeric or not c.sample]
    lists = [c for c in numeric if _listed(c) is not None and not _tallies(c) and not contents.is_binary(c)]
    found = {"failure times" if _listed(column) else "suspension times": column for column in lists}
    if len(found) < len(lists) or "failure times" not in found:
        return {}
    for side, column in list(found.items()):
        named = [c for c in numeric if _tallies(c) and _listed(c) == _listed(column)]
        beside = [c for c in numeric if c.role == "count" and c.place == column.place + 1]
        if len(tallies := named or beside) == 1:
            found[side.replace("times", "counts")] = tallies[0]
    others = [c for c in free if c not in found.values()]
    if len(lists) == 1 and (len(found) == 1 or lists[0].role == "time" or any(map(holds_statuses, others))):
        return {}

    # Beside a column of times, the same headers count the failures and suspensions at each time.
    first = lists[0]
    countable = first.role != "time" and not contents.has_fractions(first) and (first.values < 20).any()
    return {} if _named_lives(others) or _interval(others) or (countable and _unnamed_lives(others)) else found


def left_flag(free: list[Column]) -> Column | None:
    """The column that marks units which had already failed when they were first looked at."""
    flags = (c for c in free if "left" in c.words and c.words & {"censored", "censoring", "censor", "cens"})
    return next(flags, None)


def is_headed_status(column: Column) -> bool:
    """Whether its header speaks of failure or of a status, and not of its date or of truncation."""
    is_other = "date" in column.words or contents.is_dates(column) or contents.is_kind_of_truncation(column)
    return column.role == "status" and not is_other


def status_columns(free: list[Column]) -> list[Column]:
    """The columns that plainly say which units failed."""
    found = list(filter(is_headed_status, free))
    free = [c for c in free if not contents.is_kind_of_truncation(c)]
    found += [c for c in free if c not in found and holds_statuses(c) and not (found and contents.is_label(c))]
    return found or [c for c in free if not c.header and contents.is_binary(c)][:1]


def count_column(free: list[Column], lives: list[Column]) -> Column | None:
    """The column that says how many units each row stands for."""
    found = [c for c in free if c.role == "count" and (c.numeric or c.words != {"units"})]
    if len(found) > 1 or (found and _doubtful_count(found[0], lives)):
        raise Doubt(found, ["count"])
    return found[0] if found else None


def _doubtful_count(column: Column, lives: list[Column]) -> bool:
    """Whether a header that can mean a count stands over something else: N is also cycles, and a frequency Hz."""
    if not column.numeric:
        return not column.sample
    least = np.nanmin(column.values, initial=np.inf)
    if column.words & {"freq", "frequency"}:
        cycles = "cycles" in lives[0].words and least >= 5 and len(column.tally) < len(column.cells) * 0.8
        return cycles or (len(column.tally) == 1 < least and len(column.cells) > 2)
    if column.words != {"n"}:
        return False
    if contents.is_numbering(column) and len(column.cells) > 3:
        return True
    if len(lives) > 1 or lives[0].role == "time":
        return len(lives) == 1 and least >= 1000
    stress_levels = column.header == "N" and (contents.is_condition(lives[0]) or lives[0].words == {"s"})
    return stress_levels or least >= 20


def entry_column(free: list[Column]) -> Column | None:
    """The column of ages at which units came under observation."""
    found = [c for c in free if c.role == "entry" and (c.numeric or contents.is_formulas(c))]
    found = [c for c in found if not contents.is_numbering(c) and (c.words & known.TIME or not contents.is_binary(c))]
    if len(found) > 1:
        raise Doubt(found, ["entry"])
    return found[0] if found else None
