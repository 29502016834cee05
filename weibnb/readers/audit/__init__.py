"""Account for every column that no role took.

Each is asked about if it may change what a row means; otherwise it is named for what it holds. Those that divide the
rows are passed on, so that a fit can test whether the lives differ between the parts.
"""

from typing import NamedTuple

import numpy as np

from ...errors import DataError
from ...lifedata.sample import Split
from .. import contents, roles
from .. import vocabulary as known
from ..selection import Lives, Selection
from ..table import Column
from .counts import count_question, opening_count, two_tallies
from .entry import entry_question
from .lives import other_lives
from .status import describes_outcome, runouts, status_question


class Audit(NamedTuple):
    """What became of each unused column, the cautions, and the ways in which those columns divide the entries."""

    accounts: list[tuple[str, str]]
    doubts: list[str]
    splits: list[Split]


def audit(selection: Selection, lives: Lives) -> Audit:
    """Raise a `DataError` with the questions that the file leaves open, or account for its columns."""
    free = [column for column in selection.free() if any(column.cells)]
    questions = [*other_lives(selection, lives, free)]
    if question := two_tallies(selection, lives, free):
        raise DataError(" ".join([*questions, question]))
    doubtful = {}
    for column in free:
        for ask in (entry_question, status_question, count_question):
            if question := ask(selection, lives, column):
                doubtful[column] = question
                break
    questions += list(doubtful.values())[:2]
    if len(doubtful) > 2:
        questions.append(f"There are like doubts about {roles.names(list(doubtful)[2:])}.")
    if questions:
        raise DataError(" ".join(questions))

    result = Audit([], [*selection.doubts, *runouts(selection, lives), *opening_count(selection, lives)], [])
    for column in selection.table.columns:
        if column not in selection.used.values():
            account, split = _account(selection, lives, column)
            result.accounts.append((column.name, account))
            result.splits.extend([split] if split else [])
    return result


def _account(selection: Selection, lives: Lives, column: Column) -> tuple[str, Split | None]:
    if not any(column.cells):
        return "empty", None
    if contents.is_row_names(column, selection.table.columns):
        return "row names", None
    if contents.is_numbering(column):
        return "numbers the rows", None
    if contents.is_formulas(column):
        return "formulas that were never calculated", None
    if len(column.tally) == 1:
        return "the same on every row", None
    if contents.is_dates(column):
        return "dates", None
    if column.words & known.REMARK:
        return "remarks", None
    if column.role == "time" and column.numeric and not contents.is_years(column):
        return "another measure of time", None
    if contents.has_few_values(column):
        if describes_outcome(column, lives):
            return "describes the outcome", None
        names, codes = contents.codes(column)
        return f"{len(names)} values, fitted together", Split(column.name, codes[lives.rows])
    if not column.numeric or (contents.is_label(column) and contents.is_whole(column)):
        return "names" if len(column.tally) == len(column.cells) else "names or remarks", None

    values = column.values[lives.rows]
    agreement = contents.agreement(values, lives.times)
    if len(values) > 5 and abs(agreement) > 0.9999 and not contents.is_condition(column):
        return "follows from the lives", None
    # What rises with life may be its result, as wear and cost are. What falls with it is more likely a cause.
    a_setting = contents.is_condition(column) and not column.words & {"cost", "price", "length", "mm"}
    if agreement < -0.5 or (agreement > 0.5 and a_setting):
        return "a measurement", Split(column.name, (values > np.nanmedian(values)).astype(np.int32), halved=True)
    return "a measurement", None
