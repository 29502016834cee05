"""Account for every column that no role took.

One that may change what a row means is asked about, in `doubts`. Any other is named for what it holds. Those that
divide the rows are passed on, so that a fit can test whether the lives differ between the parts.
"""

import numpy as np

from ...cautions.false_groups import follows_outcome, names_units
from ...lifedata.sample import Array, LifeData, Split
from .. import contents
from .. import vocabulary as known
from ..status import sayings
from ..table import Column


def account(column: Column, data: LifeData, rows: Array) -> tuple[str, Split | None]:
    """What an unused column holds, and how it divides the entries, if it does. `rows` has each entry's row."""
    if len(column.tally) == 1:
        return "the same on every row" if column.cells[0] else "empty", None
    if contents.is_dates(column):
        return "dates", None
    if column.role == "time" and column.numeric and not contents.is_years(column):
        return "another measure of time", None
    if contents.has_few_values(column) and not column.words & known.REMARK:
        names, codes = contents.codes(column)
        if describes_outcome(column, data, codes[rows]):
            return "describes the outcome", None
        if names_units(codes[rows], data):
            return "names", None
        return f"{len(names)} values, fitted together", Split(column.name, codes[rows])
    if not column.numeric or contents.is_numbering(column) or (contents.is_label(column) and contents.is_whole(column)):
        return "names or remarks", None

    values = column.values[rows]
    agreement, is_condition = contents.agreement(values, data.times), contents.is_condition(column)
    # What rises with life may be its result, as wear and cost are. What falls with it is more likely a cause.
    is_setting = is_condition and not column.words & {"cost", "price", "length", "mm"}
    follows_from_lives = len(values) > 5 and abs(agreement) > 0.9999 and not is_condition
    if not follows_from_lives and (agreement < -0.5 or (agreement > 0.5 and is_setting)):
        return "a measurement", Split(column.name, (values > np.nanmedian(values)).astype(np.int32), halved=True)
    return "a measurement", None


def describes_outcome(column: Column, data: LifeData, codes: Array) -> bool:
    """Whether it says what became of each unit: by its header, its words, or the way that it sorts the failures."""
    if column.role == "status" or column.words & (known.OUTCOME | known.MEANS_FAILED):
        return True
    sorts_them = not data.failed.all() and not np.isin(codes[data.failed], codes[~data.failed]).any()
    said = sayings(column) if sorts_them and contents.is_plain(column) else {}
    no_group = known.MISSING | known.NOTHING | known.SUSPENDED | known.UNCLEAR
    in_words = any(key in no_group or known.DAMAGE.search(key) or known.SURVIVAL.search(key) for key in said)
    return in_words or bool(said and column.words & known.AFTERMATH) or follows_outcome(codes, data)
