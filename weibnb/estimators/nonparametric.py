"""The share failed by each age as the data alone shows it, for a probability plot of one sample."""

import numpy as np

from ..errors import DataError
from ..lifedata.condensing import condensed
from ..lifedata.sample import Array, LifeData, failure_weights, weights
from .likelihood import mle
from .ranks import ranked


@np.errstate(all="ignore")
def observed_shares(data: LifeData) -> tuple[Array, Array]:
    """Ages in order, and the estimated share failed at each."""
    if data.starts is None and data.entries is None:
        lives, shares, real = ranked(data)
        return lives[real], shares[real]
    ages, hazards = _nelson_aalen(data) if data.starts is None else _turnbull(condensed(data, 0.002, 5000))
    shares = -np.expm1(-hazards - _unwatched(data, ages))
    inside = (shares > 0.01 / data.units) & (shares < 1 - 0.01 / data.units)
    return ages[inside], shares[inside]


def _units_below(ages: Array, units: Array, at: Array) -> Array:
    order = np.argsort(ages)
    return np.append(0, units[order].cumsum())[np.searchsorted(ages[order], at)]


def _at_risk(data: LifeData, ages: Array) -> Array:
    """The units that had entered before each age, and had not left before it."""
    assert data.entries is not None
    return _units_below(data.entries, weights(data), ages) - _units_below(data.times, weights(data), ages)


def _nelson_aalen(data: LifeData) -> tuple[Array, Array]:
    """The cumulative hazard at the middle of each of its steps, from the units then under observation."""
    ages, entry = np.unique(data.times[data.failed], return_inverse=True)
    steps = np.bincount(entry, failure_weights(data)[data.failed]) / _at_risk(data, ages)
    return ages, steps.cumsum() - steps / 2


def _turnbull(data: LifeData) -> tuple[Array, Array]:
    """The cumulative hazard at each inspection that found a failure, by Turnbull's (1976) iteration."""
    assert data.starts is not None
    ages = np.append(np.unique(data.times[data.failed]), np.inf)
    exact = data.failed & (data.starts == data.times)
    # Each unit's life lies among ages[first:last], and it was seen only because it lies among ages[entered:].
    first = np.searchsorted(ages, data.starts, "right") - exact
    last = np.where(data.failed, np.searchsorted(ages, data.times, "right"), len(ages))
    entered = np.searchsorted(ages, np.zeros_like(data.times) if data.entries is None else data.entries, "right")
    units, size, mass = weights(data), len(ages) + 1, np.full(len(ages), 1 / len(ages))
    for _ in range(500):
        below = np.append(0, mass.cumsum())
        seen = units / np.maximum(below[last] - below[first], 1e-12)
        unseen = units / np.maximum(1 - below[entered], 1e-12)  # stands for those like it that failed before entry
        change = np.bincount(first, seen, size) - np.bincount(last, seen, size) - np.bincount(entered, unseen, size)
        mass = mass * np.maximum(unseen.sum() + change.cumsum()[:-1], 0)
        mass /= mass.sum()
    return ages[:-1], -np.log1p(-np.minimum(mass.cumsum()[:-1], 1))


def _unwatched(data: LifeData, ages: Array) -> Array:
    """The fitted hazard, up to each age, over the spells in which no unit was watched."""
    if data.entries is None:
        return np.zeros(len(ages))
    try:
        shape, scale, *_ = mle(data)
    except DataError:
        return np.zeros(len(ages))
    moments = np.unique([[0] * len(data.times), data.entries, data.times])
    gathered = np.where(_at_risk(data, moments[1:]) == 0, np.diff((moments / scale) ** shape), 0)
    return np.interp(ages, moments[1:], gathered.cumsum())
