"""Whether groups of units have the same lives, by likelihood ratios.

With few failures a likelihood ratio runs larger than its chi-squared distribution, so each test is scaled by its
expected size first (Bartlett's correction). The sizes are those of the normal and exponential cases, which the
Weibull follows closely. The excess comes from fitting a steep line to few failures, so it fades as units outlive them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from ..lifedata.sample import Array, LifeData, rows_of, stacked, weights
from .likelihood import mle
from .likelihood_surface import Surface
from .roots import find_root


class Difference(NamedTuple):
    """A test. `statistic` is twice the gain in log-likelihood from fitting the groups apart."""

    statistic: float
    degrees_of_freedom: int
    p_value: float
    large_sample_p_value: float  # without the correction


def _peak(data: LifeData) -> float:
    shape, scale, *_ = mle(data)
    surface, shapes = Surface(rows_of(data, slice(None))), np.atleast_1d(shape)
    return float(surface.at(shapes, np.log(np.atleast_1d(scale)), 0.0).value[0])


def _gone(data: LifeData) -> float:
    """The share of units that do not outlive the last failure."""
    return float(weights(data)[data.times <= data.times[data.failed].max()].sum() / data.units)


def _tested(gain: float, degrees: int, expected: float) -> Difference:
    statistic = max(2 * gain, 0)
    corrected = statistic * degrees / expected
    return Difference(statistic, degrees, float(chdtrc(degrees, corrected)), float(chdtrc(degrees, statistic)))


@np.errstate(all="ignore")
def any_difference(groups: Sequence[LifeData]) -> Difference:
    """A shape and a scale for each group, against one pair for all. Each group must have an estimate."""

    def expected(data: LifeData) -> float:
        return 2 + 2 * _gone(data) / max(data.failures - 1, 1)

    pooled = stacked(groups, end_to_end=True)
    size = sum(map(expected, groups)) - expected(pooled)
    return _tested(sum(map(_peak, groups)) - _peak(pooled), 2 * len(groups) - 2, size)


@np.errstate(all="ignore")
def scale_difference(groups: Sequence[LifeData]) -> Difference:
    """A scale for each group and one shape, against one pair for all. Groups need few failures, or none."""
    pooled = stacked(groups, end_to_end=True)
    failing = stacked([group for group in groups if group.failures])  # the others fit perfectly, with no hazard
    surface, count = Surface(failing), len(failing.times)
    tops = surface.end.max(-1)

    def profile(log_shape: Array) -> tuple[Array, Array, Array]:
        shapes = np.full(count, np.exp(log_shape))
        point = surface.at(shapes, tops, surface.best_height(shapes, tops))
        return np.nansum(point.value), -np.nansum(point.s), -shapes[0] * np.nansum(point.ss - point.sh**2 / point.hh)

    gain = profile(find_root(lambda x: profile(x)[1:], np.log(mle(pooled).shape), reach=10))[0] - _peak(pooled)
    degrees, used = len(groups) - 1, (count + 3) / 2
    gone = np.mean([_gone(group) for group in groups if group.failures])
    factor = (1 + gone * used / max(pooled.failures - used, 1)) * (1 + np.mean(1 / failing.failures) / 6)
    return _tested(float(gain), degrees, degrees * factor)
