"""Evidence that the lives do not come from one Weibull: the test of fit, and columns that divide them."""

import shlex
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ..advice import Advised
from ..errors import DataError
from ..estimators.adequacy import Adequacy, adequacy
from ..estimators.group_comparison import any_difference, scale_difference
from ..estimators.likelihood import mle
from ..lifedata.condensing import condensed
from ..lifedata.sample import LifeData, Split, checked, part_of, splits_of
from ..wording import number, p_value

# The bend is the test of fit proper. The two rival models need stronger evidence, so that together the three reject
# about one true Weibull sample in twenty.
BEND_LEVEL, LOCATION_LEVEL, LOGNORMAL_LEAD = 0.05, 0.01, 3.0
# Every unused column is tested unasked, so the level for the whole file is strict.
GROUPS_LEVEL = 0.002
# A large sample shows up departures that change nothing. Slopes or hazards must differ by this factor.
LEAST_FACTOR = 1.1


@np.errstate(all="ignore")
def examine(data: LifeData, location: float = 0.0) -> Adequacy:
    """`adequacy` of the ages past a location; all NaN where there is no two-parameter fit to test."""
    if location:
        data = LifeData(np.maximum(data.times - location, 0), data.failed, data.counts)
    try:
        found = adequacy(data)
    except DataError:
        return Adequacy()
    return (
        Adequacy(found.bend_p, found.bend_time + location, found.early_shape, found.late_shape) if location else found
    )


def is_bent(evidence: Adequacy) -> bool:
    """Whether the plot has a kink that is both real and visible."""
    slopes = sorted([evidence.early_shape, evidence.late_shape])
    return bool(evidence.bend_p < BEND_LEVEL and slopes[1] > LEAST_FACTOR * slopes[0])


def rejection(evidence: Adequacy, unit: str = "") -> str | None:
    """Why the test of fit rejects the Weibull, if it does."""
    start = "The test of fit rejects this Weibull"

    def age(time: float) -> str:
        return f"{number(time, 3)} {unit}".rstrip()

    if is_bent(evidence):
        where = f"near {age(evidence.bend_time)} ({p_value(evidence.bend_p)})"
        if evidence.late_shape > evidence.early_shape:
            return Advised(
                f"{start}: the plot bends upwards {where}. That suggests two failure modes: early failures, and then "
                "wear.",
                "Examine the failed parts, and fit each mode by itself.",
            )
        return (
            f"{start}: the plot flattens {where}. That suggests a failure-free period, some weak units among sound "
            "ones (two failure modes), or another distribution."
        )
    if evidence.location > 0 and evidence.location_p < LOCATION_LEVEL:
        return Advised(
            f"{start}: a failure-free period of about {age(evidence.location)} fits better "
            f"({p_value(evidence.location_p)}).",
            "If there is a physical reason for one, give --method mle_3p.",
        )
    if evidence.lognormal_lead > LOGNORMAL_LEAD:
        return f"{start}: a lognormal fits better, by {evidence.lognormal_lead:,.1f} in log-likelihood."
    return None


def pooled_groups(data: LifeData) -> Iterator[str]:
    """A caution for each column, among those that the fit takes no account of, that divides the lives."""
    for split in splits_of(data):
        p, count = _difference(data, split)
        if p < GROUPS_LEVEL / len(splits_of(data)):
            if split.halved:
                yield (
                    f"The lives differ between the low and the high values of column {split.column!r} ({p_value(p)}), "
                    "and this fit pools them, so it holds for no one value."
                )
            else:
                yield Advised(
                    f"The lives differ between the {count} groups of column {split.column!r} ({p_value(p)}), and this "
                    "fit pools them, so it describes none.",
                    f"Fit each by itself with --by {shlex.quote(split.column)}.",
                )


@np.errstate(all="ignore")
def _difference(data: LifeData, split: Split) -> tuple[float, int]:
    """The p-value for a difference between the groups, or 1 where there is none worth telling; and their number."""
    try:
        shape = mle(data).shape
    except DataError:
        return 1.0, 0
    order = np.argsort(split.codes, kind="stable")
    members = np.split(order, np.flatnonzero(np.diff(split.codes[order])) + 1)
    groups = [checked(condensed(part_of(data, entries), 0.02 / shape, 1000)) for entries in members]
    groups = [group for group in groups if group.times.any()]
    if len(groups) < 2:
        return 1.0, len(groups)
    tests = [scale_difference(groups)]
    if min(group.failures for group in groups) >= 5:  # enough to show a difference in shape alone
        with suppress(DataError):
            tests.append(any_difference(groups))
    # Two equal groups whose hazards differ by a factor f have a statistic of about failures * (ln f / 2) ** 2.
    visible = [test.p_value for test in tests if test.statistic > data.failures * (np.log(LEAST_FACTOR) / 2) ** 2]
    return len(tests) * min(visible, default=1.0), len(groups)
