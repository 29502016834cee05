"""Could an unused column say how many units each row stands for?"""

import re

import numpy as np

from .. import contents
from .. import vocabulary as known
from ..layouts import Lives, Selection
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
            f"Column {column.name!r} might count units that did not fail. If so, head the two columns of counts "
            "'failures' and 'suspensions'. If every unit failed, give --status none."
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


def _look_like_counts(column: Column, lives: Lives) -> bool:
    """Whether whole numbers stand beside rows that are all different, and are distributed as tallies are."""
    if not contents.is_plain(column) or column.role == "time" or len(column.tally) == 1 or contents.is_binary(column):
        return False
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
