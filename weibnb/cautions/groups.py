"""Columns that a fit takes no account of: which of them name groups, and whether the groups' lives differ."""

import shlex
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..advice import Advised, quoted, some
from ..errors import DataError
from ..estimators.group_comparison import any_difference, scale_difference
from ..estimators.likelihood import mle
from ..lifedata.condensing import condensed
from ..lifedata.measures import Measure
from ..lifedata.sample import Array, LifeData, Split, checked, failure_weights, part_of, splits_of, weights
from ..wording import p_value
from .lack_of_fit import LEAST_FACTOR

GROUPS_LEVEL = 0.002  # every unused column is tested unasked, so the level for the whole file is strict
MOST_NAMED = 12  # columns


class Pooled(NamedTuple):
    """A column that divides the lives: by its values, or, if `halved`, at its median."""

    p: float
    column: str
    halved: bool


def names_units(codes: Array, data: LifeData) -> bool:
    """Whether a column's many values each have too few units or failures to be a group, as a serial number has."""
    count = codes.max() + 1
    return bool(count > 5 and (data.units < 3 * count or np.bincount(codes, failure_weights(data)).max() < 2))


def follows_outcome(codes: Array, data: LifeData) -> bool:
    """Whether some of a column's values are given to a unit because it failed, as a claim or a spare part is.

    Nearly every unit with such a value has failed. So has every unit of a weak group, but those fail well before the
    ages at which the other units are still running.
    """
    units, failures = np.bincount(codes, weights(data)), np.bincount(codes, failure_weights(data))
    doomed = (failures >= 0.9 * units)[codes] & data.failed
    running = ~data.failed & (data.times > 0)
    doomed_units, other_failures = weights(data)[doomed].sum(), weights(data)[data.failed & ~doomed].sum()
    if doomed_units < 0.1 * data.failures or not doomed_units or other_failures >= weights(data)[running].sum():
        return False

    def age(among: Array, share: float) -> float:
        return float(np.quantile(data.times[among], share, weights=weights(data)[among], method="inverted_cdf"))

    late = age(doomed, np.clip(1 - 2 / doomed_units, 0.5, 0.9))  # never one of the last two, which may be luck
    return age(running, 0.25) - late <= (late - age(doomed, 0.5)) / 2


def by_outcome(column: str) -> str:
    """The caution where the groups that were asked for are outcomes."""
    return Advised(
        f"Column {quoted(column)} says what became of each unit, so the fits of its groups describe no population.",
        "Leave out --by. To fit one mode of failure, name its column with --status and the mode with --failed.",
    )


@np.errstate(all="ignore")
def pooled_columns(data: LifeData) -> list[Pooled]:
    """The columns that divide the lives."""
    splits = splits_of(data)
    try:
        shape = mle(data).shape if splits else 1.0
    except DataError:
        return []
    found = [Pooled(_difference(data, split, shape), split.column, split.halved) for split in splits]
    return [each for each in found if each.p < GROUPS_LEVEL / len(splits)]


def pooled_caution(found: Sequence[Pooled], measure: Measure) -> str:
    """One caution for all such columns, the clearest first. A column may be there once for each of several fits."""
    found = sorted(found, key=lambda each: each.p)
    grouping = list(dict.fromkeys(each.column for each in found if not each.halved))
    halved = list(dict.fromkeys(each.column for each in found if each.halved))
    between = [
        f"between the {parts} of column{'s' if len(names) > 1 else ''} {some(list(map(quoted, names)), MOST_NAMED)}"
        for parts, names in [("groups", grouping), ("low and the high values", halved)]
        if names
    ]
    evidence = p_value(found[-1].p) if len(found) == 1 else f"each p < {GROUPS_LEVEL}"
    return Advised(
        f"The {measure.many} differ {', and '.join(between)} ({evidence}). A fit that pools them describes none.",
        f"Fit each by itself with --by {shlex.quote(grouping[0])}." if grouping else "",
    )


def _difference(data: LifeData, split: Split, shape: float) -> float:
    """The p-value for a difference between the groups, or 1 where there is none worth telling."""
    order = np.argsort(split.codes, kind="stable")
    members = np.split(order, np.flatnonzero(np.diff(split.codes[order])) + 1)
    groups = [checked(condensed(part_of(data, entries), 0.02 / shape, 1000)) for entries in members]
    groups = [group for group in groups if group.times.any()]
    if len(groups) < 2:
        return 1.0
    tests = [scale_difference(groups)]
    if min(group.failures for group in groups) >= 5:  # enough to show a difference in shape alone
        with suppress(DataError):
            tests.append(any_difference(groups))
    # Two equal groups whose hazards differ by a factor f have a statistic of about failures * (ln f / 2) ** 2.
    visible = [test.p_value for test in tests if test.statistic > data.failures * (np.log(LEAST_FACTOR) / 2) ** 2]
    return len(tests) * min(visible, default=1.0)
