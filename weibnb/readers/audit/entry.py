"""Could an unused column be the age at which each unit came under observation?"""

import numpy as np

from ...lifedata.sample import Array
from .. import contents, roles
from .. import vocabulary as known
from ..selection import Lives, Selection
from ..status import where
from ..table import Column
from ..units import life_unit


def entry_question(selection: Selection, lives: Lives, column: Column) -> str | None:
    """The question, for a column that is never past the life, and is named or distributed as such ages are."""
    if "entry" in selection.settled:
        return None
    if contents.is_kind_of_truncation(column) and where(column, {"left", "right"}).any():
        return (
            f"Column {column.name!r} says that units are truncated, but not at what age. Name the column of their ages "
            "at entry with --entry NAME. If all were watched from new, give --entry none."
        )
    if not column.numeric or contents.is_numbering(column):
        return None
    if column.carried_unit and not life_unit(column.carried_unit):
        return None
    ages, ends = np.nan_to_num(column.values[lives.rows]), np.where(lives.starts > 0, lives.starts, lives.times)
    if not ages.any():
        return None
    named = column.words & (known.ENTRY | known.START | known.BEGINNING | {"initial"}) or roles.is_last_seen(column)
    if "trunc" not in column.header.lower():
        if (
            not (contents.is_plain(column) or named)
            or contents.is_condition(column)
            or ages.min() < 0
            or (ages > ends).any()
        ):
            return None
        if contents.is_binary(column) or not (named or _look_like_entries(ages, ends)):
            return None
    if "right" in column.words and "trunc" in column.header.lower():
        return (
            f"Column {column.name!r} seems to give right truncation, which cannot be fitted. If no unit is missing for "
            "having failed too late, give --entry none."
        )
    start = (
        " If it is the last inspection before a failure, give --start and --end." if "time" in selection.used else ""
    )
    return (
        f"Column {column.name!r} might be the age at which each unit came under observation. If so, give --entry "
        f"{column.flag}.{start} If not, give --entry none."
    )


def _look_like_entries(ages: Array, ends: Array) -> bool:
    """Whether numbers that never pass their row's life are of the lives' own size, and no mere function of them."""
    ratios = ages[ends > 0] / ends[ends > 0]
    if len(set(ages[:1000])) < 3 or contents.spread(ratios) < 0.02 or contents.spread(ages) < 0.15:
        return False
    if len(ages) > 5 and contents.agreement(ages, ends) > 0.9999 and ratios.max() < 0.5:
        return False
    # The chance that every age would still be below its life if the ages were dealt out again.
    places = len(ends) - np.searchsorted(np.sort(ends), np.sort(ages)[::-1]) - np.arange(len(ends))
    chance = np.exp(np.log(places / np.arange(len(ends), 0, -1)).sum())
    sizeable = np.median(ratios[ratios > 0]) > 0.15
    return bool(chance < 0.01 or (sizeable and (chance < 0.5 or (ages == 0).any())))
