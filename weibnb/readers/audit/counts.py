"""Could an unused column say how many units each row stands for?"""

import re
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from ...advice import Advised
from .. import contents
from .. import vocabulary as known
from ..one_shot import HEADINGS
from ..selection import Lives, Selection
from ..table import Column
from ..vocabulary import words


def count_question(selection: Selection, lives: Lives, column: Column) -> str | None:
    """The question, where nothing else has settled how many units there are."""
    if not contents.is_whole(column):
        return None
    if lives.counts is not None and "status" not in selection.settled and lives.failed.all():
        if column.role == "count" or column.values.min() < 0 or not _look_like_counts(column, lives):
            return None
        return (
            f"Column {column.name!r} might count units that did not fail. {HEADINGS} If every unit failed, give "
            "--status none."
        )
    if "count" in selection.settled or lives.counts is not None:
        return None
    repeats = len(column.tally) < len(column.cells)
    hinted = not column.header or " ".join(words(column.header)) in known.MAYBE_COUNT
    if column.values.min() < 0 or not ((hinted and repeats) or _look_like_counts(column, lives)):
        return None
    return (
        f"Column {column.name!r} might count the units that each row stands for. If so, give --count {column.flag}. "
        "If each row is one unit, give --count none."
    )


def two_tallies(selection: Selection, lives: Lives, free: list[Column]) -> str | None:
    """The question for two columns of counts, one within the other. To take either as the count would be wrong."""
    count = selection.used.get("count")
    if "status" in selection.settled or "time" not in selection.used or not lives.failed.all():
        return None
    tallies = [c for c in free if contents.is_tally(c) and contents.is_plain(c) and c.role != "time"]
    tallies = [c for c in tallies if not contents.is_numbering(c) and not contents.is_binary(c)][:6]
    if count:
        pairs = [(count, part) for part in tallies if len(part.tally) > 1 and part.role != "count"]
    elif "count" not in selection.settled:
        pairs = [
            (whole, part)
            for whole, part in permutations(tallies, 2)
            if whole.words & known.INSPECTED or _look_like_counts(part, lives) or _is_rising(part, whole, lives)
        ]
    else:
        pairs = []
    for whole, part in pairs:
        if (part.values <= whole.values).all():
            return (
                f"Columns {whole.name!r} and {part.name!r} might both count units. {HEADINGS} If every unit failed, "
                "give --status none."
            )
    return None


def _is_rising(part: Column, whole: Column, lives: Lives) -> bool:
    """Whether the share that one column is of another climbs from age to age, as a share failed does."""
    if len(lives.times) < 4 or (np.diff(lives.times) <= 0).any() or not whole.values.all():
        return False
    shares = (part.values / whole.values)[lives.rows]
    return contents.agreement(shares, lives.times) > 0.85 and shares[-1] > 3 * shares[0]


def opening_count(selection: Selection, lives: Lives) -> Iterator[str]:
    """A caution for a bare list that starts with the number of lives that follow, as many programs write one."""
    columns, times = selection.table.columns, lives.times
    if len(columns) == 1 and not columns[0].header and len(times) > 4 and times[0] == len(times) - 1:
        rest = times[1:]
        if not rest.min() / 2 < times[0] < 2 * rest.max() or (np.mean(rest % 1 > 0) > 0.7):
            yield Advised(
                f"Row {columns[0].rows[0]} was fitted as a life, but it is also the number of lives that follow.",
                "If it only counts them, remove it. If it is a life, put a header above it.",
            )


def _look_like_counts(column: Column, lives: Lives) -> bool:
    """Whether whole numbers stand beside rows that are all different, and are distributed as tallies are."""
    if not contents.is_plain(column) or column.role == "time" or len(column.tally) == 1 or contents.is_binary(column):
        return False
    if column.words & (known.START | known.END):
        return False
    at_zero = (lives.times == 0) & lives.failed
    if at_zero.any() and not column.values[lives.rows[at_zero]].any():  # a tally that opens with "none yet"
        return True
    values, rows = column.values[lives.rows], lives.times + 1j * np.where(lives.failed, lives.starts, -1)
    if len(np.unique(rows[:5000])) < 0.8 * len(rows[:5000]):
        return False
    if contents.is_cyclic(column) or (contents.is_design(column) and len(column.tally) > 2):
        return False
    failures, survivors = values[lives.failed], values[~lives.failed]
    in_bulk = survivors.size and failures.size and np.median(failures) == 1 and survivors.mean() > 2 * failures.mean()
    if in_bulk or np.mean(values == 1) >= 0.6:
        return True
    if contents.is_design(column) or contents.is_numbering(column):
        return False
    ages, levels = np.unique(lives.times), np.unique(values)
    evenly_spaced = len(ages) > 2 and np.ptp(np.diff(ages)) < 1e-9 * ages[-1]
    if evenly_spaced or (lives.starts < lives.times).any():  # a table of classes
        return bool(levels[-1] >= 1.5 * levels[0] and (levels[0] <= 10 or len(levels) > len(values) / 2))
    plural = bool(re.fullmatch(r"\w+[^su]s|n(um)?_?(fail|dead|of)\w*", column.header.lower()))
    if levels[-1] - levels[0] == len(levels) - 1 and not plural:  # rig 1, rig 2, rig 3
        return False
    listed_in_order = lives.failed.all() and (np.diff(lives.times) > 0).all() and not contents.has_few_values(column)
    if (plural or listed_in_order) and 1 <= levels[0] <= 20 and levels[-1] >= 2 * levels[0]:
        return True
    small_and_skewed = 1 <= levels[0] <= 5 and levels[-1] >= 3 * np.median(values)
    return bool(small_and_skewed or np.mean(values == 1) >= 0.3)
