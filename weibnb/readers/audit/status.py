"""Could an unused column say which units failed?"""

import re
from collections.abc import Iterator

import numpy as np

from ...advice import Advised
from .. import contents
from .. import vocabulary as known
from ..layouts import not_inspections
from ..selection import Lives, Selection
from ..status import MOST_STATUSES, keys, left_censored
from ..table import Column
from ..vocabulary import words


def status_question(selection: Selection, lives: Lives, column: Column) -> str | None:
    """The question, where nothing else has settled which units failed."""
    if "status" in selection.settled:
        return None if "status" in selection.given else _second_status(selection, lives, column)
    if contents.is_numbering(column):
        return None
    inspected = "start" in selection.used
    if inspected and (question := _equal_ends(column, lives)):
        return question
    if inspected and column.role == "status" and len(column.tally) > 1 and not contents.is_dates(column):
        if tells_outcome(column, lives) or _follows_kind_of_row(column, lives):
            return None
        return (
            f"Column {column.name!r} does not match the intervals. {not_inspections(selection)} "
            "If they are inspections, give --status none."
        )
    if not lives.failed.all():
        return None
    if not inspected and _ends_intervals(column, lives):
        return (
            f"Column {column.name!r} might end inspection intervals, or give the age at which each test was stopped. "
            "Give --start and --end, or add a status column. If every unit failed, give --status none."
        )
    blanks = column.saying(known.MISSING).any() and column.sample
    telling = _is_codes(column) if column.numeric else _is_words_for_outcomes(column, lives)
    if telling or (blanks and _gaps_matter(column, lives)):
        values = "--failed filled, --failed empty or --failed VALUE" if blanks else "--failed VALUE"
        status = f"give --status {column.flag} and {values}. If every unit failed, give --status none."
        if contents.is_tally(column) and column.values.max() > 1 and lives.counts is None:
            return (
                f"Column {column.name!r} might count units, or say which failed. If it counts them, give --count "
                f"{column.flag}. If it holds codes, {status}"
            )
        return f"Column {column.name!r} might say which units failed. If so, {status}"
    return None


def _equal_ends(column: Column, lives: Lives) -> str | None:
    """The question where rows with equal ends have a mark of their own, which may not mean an exact failure."""
    equal = lives.failed & (lives.starts == lives.times)
    if not equal.any() or len(column.tally) > 8 or contents.is_kind_of_truncation(column):
        return None
    codes = contents.codes(column)[1][lives.rows]
    apart = not equal.all() and not np.isin(codes[~equal], codes[equal]).any()
    if apart and left_censored(column)[lives.rows[equal]].any():
        return (
            f"Column {column.name!r} might mark units that failed before their time. If so, give --status "
            f"{column.flag}. If rows with equal ends are exact failures, give --status none."
        )
    says = keys(column)
    marks = {column.cells[row] for row in lives.rows[equal]}
    exact = known.FAILED | known.YES | {"e", ""}
    unclear = sorted(cell for cell in marks if says[cell] not in exact and not known.DAMAGE.search(says[cell]))
    named_so = column.words & (known.STATUS - {"mode"}) or column.words & {"type", "code", "kind"}
    few_words = contents.is_plain(column) and not column.numeric and len(column.tally) < min(6, len(column.cells))
    if not (apart and unclear and (named_so or few_words)):
        return None
    return (
        f"Column {column.name!r} has {unclear[0]!r} on rows whose two ends are equal, which may or may not be exact "
        "failures. Write 'failed', 'left', 'interval' or 'right' in it. If they are all exact, give --status none."
    )


def _second_status(selection: Selection, lives: Lives, column: Column) -> str | None:
    """The question for a flag that may mark another kind of censoring, on rows that the status calls exact failures."""
    if "status" not in selection.used or "time" not in selection.used or not contents.is_binary(column):
        return None
    flagged = column.values[lives.rows] == 1
    if not (flagged & lives.failed).any() or flagged[lives.failed].all():
        return None
    at_a_limit = flagged.sum() > 1 and (flagged == (lives.times == lives.times.min())).all()
    if "cens" not in column.header.lower() and not (at_a_limit and contents.is_plain(column)):
        return None
    status = selection.used["status"].flag
    return (
        f"Column {column.name!r} might mark failures whose times are not exact. If they failed before their time, head "
        f"it 'left_censored'; for intervals, give --start and --end. If not, give --status {status}."
    )


def _is_codes(column: Column) -> bool:
    """Whether it is a few small numbers such as 0 and 1, -1, 0 and 1, or 1 and 2."""
    if not contents.is_plain(column) or column.role == "count" or len(column.tally) > 8:
        return False
    if contents.is_binary(column):
        return True
    values = set(column.values.tolist())
    if not contents.is_whole(column) or not 1 < len(values) < len(column.cells):
        return False
    small = sum(abs(value) > 9 for value in values) <= (max(values) == 99)
    coded = min(values) <= 0 or values == {1, 2} or column.words & known.OUTCOME
    return bool(small and coded and not contents.is_cyclic(column))


def _is_words_for_outcomes(column: Column, lives: Lives) -> bool:
    """Whether its text speaks of survival, is one of two things, or sets the longest lives apart."""
    if contents.is_dates(column):
        return not contents.dated(column).all() and not column.words & known.BEGINNING
    commonest = column.tally.most_common(10 * MOST_STATUSES)
    if any(known.SURVIVAL.search(" ".join(words(cell))) for cell, _ in commonest):
        return True
    if column.words & known.FATE and contents.has_few_values(column):
        return True
    if not 1 < len(column.tally) <= MOST_STATUSES or contents.is_series_of_names(column):
        return False
    if (column.words & known.REMARK or not contents.is_label(column)) and _marks_the_longest(column, lives):
        return True
    one_of_two = len(column.tally) == 2 < len(column.cells)
    return one_of_two and not contents.is_label(column) and not contents.is_cyclic(column)


def _marks_the_longest(column: Column, lives: Lives) -> bool:
    """Whether one value stands on the longest lives and on no others, as when a test is stopped."""
    _, codes = contents.codes(column)
    codes, last = codes[lives.rows], lives.times.argmax()
    marked = codes == codes[last]
    if marked.all() or not lives.times[marked].min() >= lives.times[~marked].max():
        return False
    tied = np.ptp(lives.times[marked]) == 0
    units = marked.sum() if lives.counts is None else lives.counts[marked].sum()
    only_mark = column.cells[lives.rows[last]] != "" and "" in column.tally and len(column.tally) == 2
    return bool(units > 1 and (tied or only_mark))


def _gaps_matter(column: Column, lives: Lives) -> bool:
    """Whether the empty cells of a column might be the units that did not fail."""
    if contents.is_dates(column) or column.words & known.REMARK:
        return False
    if column.role == "status" or column.words & (known.OUTCOME | known.MEANS_FAILED):
        return True
    if not contents.is_plain(column):
        return False
    if all(re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", cell) for cell in column.sample):  # dates without separators
        return True
    if not column.numeric:
        return len(set(column.sample)) < len(column.sample) and not contents.is_series_of_names(column)
    values = column.values[lives.rows]
    return _marks_the_longest(column, lives) or bool((np.isnan(values) | (values == lives.times)).all())


def _ends_intervals(column: Column, lives: Lives) -> bool:
    """Whether it is never below the life, and is either infinite or equal to it on some rows."""
    if not column.numeric or not contents.is_plain(column):
        return False
    ends = column.values[lives.rows]
    if (ends < lives.times).any() or not (ends > lives.times).any():
        return False
    named_so = column.words & (known.END | {"u", "r"})
    open_ends = column.saying(known.UNBOUNDED).any() or (named_so and np.isnan(ends).any())
    return bool(open_ends or np.sum(ends == lives.times) > max(len(ends) // 20, 1))


def _follows_kind_of_row(column: Column, lives: Lives) -> bool:
    """Whether it only tells exact, left-censored, interval and open rows apart, as R's codes 0 to 3 do."""
    kinds = lives.failed * (1 + (lives.starts < lives.times) * (1 + (lives.starts > 0)))
    return len(np.unique(4 * contents.codes(column)[1][lives.rows] + kinds)) == len(np.unique(kinds))


def tells_outcome(column: Column, lives: Lives) -> bool:
    """Whether failed and suspended units have no value in common."""
    codes = contents.codes(column)[1][lives.rows]
    failed, suspended = np.unique(codes[lives.failed]), np.unique(codes[~lives.failed])
    return len(suspended) > 0 and len(failed) > 0 and not np.intersect1d(failed, suspended).size


def describes_outcome(column: Column, lives: Lives) -> bool:
    """Whether it says what became of each unit. That it sorts failures from survivors is not enough: a group can."""
    if column.role == "status" or column.words & (known.OUTCOME | known.MEANS_FAILED):
        return True
    if column.numeric or not contents.is_plain(column) or not tells_outcome(column, lives):
        return False
    says = keys(column)
    of_survivors = {says[column.cells[row]] for row in lives.rows[~lives.failed]}
    nothing = known.MISSING | known.NOTHING | known.SUSPENDED | known.UNCLEAR | known.NO | known.YES
    if column.words & known.AFTERMATH or any(key in nothing or known.SURVIVAL.search(key) for key in of_survivors):
        return True
    if any(known.DAMAGE.search(key) for key in says.values()):
        return True
    # Where every other unit ran until it failed, a group with no failures will have outlasted most of them.
    return bool(np.median(lives.times[~lives.failed]) < np.quantile(lives.times[lives.failed], 0.75))


def runouts(selection: Selection, lives: Lives) -> Iterator[str]:
    """A caution where nothing says which units failed, and lives pile up at the largest, as if a test stopped there."""
    if "status" in selection.settled or "time" not in selection.used or not lives.failed.all():
        return
    values, entry = np.unique(lives.times, return_inverse=True)
    units = np.bincount(entry, lives.counts)
    values, units = values[units > 0], units[units > 0]
    if len(values) < 2:
        return
    usual = units[-4:-1].max()
    digits = [len(f"{value:e}".split("e")[0].replace(".", "").rstrip("0")) for value in values[-9:]]
    is_round = digits[-1] < np.median(digits[:-1])
    if units[-1] >= (2 * usual if is_round else 3 * usual) and (usual == 1 or units[-1] >= usual + 3 * usual**0.5):
        yield Advised(
            f"{units[-1]:,.0f} of the {units.sum():,.0f} lives tie at the largest value. They were counted "
            "as failures, but may be runouts, stopped before they failed.",
            "If so, add a status column, or put a plus sign after each. If they did fail, give --status none.",
        )
