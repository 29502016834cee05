"""Posterior means for a whole study, by sums over one grid of shapes that a batch shares.

A study needs a million posteriors to about three digits, where `fit` needs one to eight. So these sums are in single
precision and use few nodes. They are several times as fast as `bayes`, and the tests hold them to it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import digamma

from ..errors import DataError
from ..lifedata.sample import Array, LifeData, by_blocks, checked, failure_weights, require_exact, rows_of, weights
from .common import height, positive, relative_logs
from .gamma_posterior import Gamma, GammaPosterior
from .likelihood import mle
from .reference_posterior import ReferencePosterior

B10 = height(np.array(0.1))
ROWS = 500  # at a time, so that the working arrays stay in the processor's cache
HERMITE = np.polynomial.hermite_e.hermegauss(3)
LEGENDRE = np.polynomial.legendre.leggauss(9)
# From a grid of ln shape: each posterior's log density on it, and the mean scale given the shape. The axes are
# posterior, shape and row.
Given = Callable[[Array], tuple[Array, Array]]


class Means(NamedTuple):
    """The posterior means of shape, scale and B10."""

    shape: Array
    scale: Array
    b10: Array


def informed_means(
    times: ArrayLike | LifeData,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    shape_priors: Sequence[tuple[float, float]],
    scale_prior: tuple[float, float],
) -> list[Means]:
    """Each sample's posterior means under gamma priors, to about three digits.

    Parameters
    ----------
    times, failed, counts
        One sample, or a sample in each row, as `weibnb.fit` takes them.
    shape_priors
        The gamma priors to try on the shape, each as (mean, standard deviation).
    scale_prior
        The gamma prior on the scale, as (mean, standard deviation).

    Returns
    -------
    list of Means
        For each prior on the shape, arrays of the mean `shape`, `scale` and `b10`, with an entry for each sample.

    Examples
    --------
    >>> from weibnb.kit import informed_means
    >>> (means,) = informed_means([0.4, 0.7, 0.9, 1.3, 1.6], shape_priors=[(2, 1)], scale_prior=(1, 0.1))
    >>> means.shape.round(1)
    array([2.1])
    """
    priors, on_scale = [Gamma.of(prior, "shape_priors") for prior in shape_priors], Gamma.of(scale_prior, "scale_prior")

    def means(data: LifeData) -> Array:
        if 25 <= on_scale.power <= 1e4:  # then ln scale is close to normal, and single precision resolves it
            return _informed(data, priors, on_scale)
        posterior = GammaPosterior(data, priors, on_scale)
        return np.array([*posterior.means(), posterior.mean_life(B10)])

    return [Means(*one) for one in _in_blocks(means, checked(times, failed, counts)).swapaxes(0, 1)]


def cut_off_means(
    times: ArrayLike | LifeData,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    largest_scales: Sequence[float],
) -> list[Means]:
    """Each sample's posterior means under the prior 1 / (scale * shape), with a limit put on the scale.

    Parameters
    ----------
    times, failed, counts
        One sample, or a sample in each row, as `weibnb.fit` takes them.
    largest_scales
        The limits to try. With no limit, the scale's posterior mean is infinite.

    Returns
    -------
    list of Means
        For each limit, arrays of the mean `shape`, `scale` and `b10`, with an entry for each sample.

    Examples
    --------
    >>> from weibnb.kit import cut_off_means
    >>> near, far = cut_off_means([0.4, 0.9, 0.9], [1, 1, 0], largest_scales=[10, 1000])
    >>> near.scale.round(), far.scale.round()
    (array([2.]), array([12.]))
    """
    limits = [positive(limit, "Each of largest_scales") for limit in largest_scales]
    means = _in_blocks(lambda data: _cut_off(data, limits), checked(times, failed, counts))
    return [Means(*one) for one in means.swapaxes(0, 1)]


def log_mean_b10(
    times: ArrayLike | LifeData, failed: ArrayLike | None = None, counts: ArrayLike | None = None
) -> Array:
    """Each sample's B10 as `weibnb.fit(method="bayes")` gives it with no prior, to about three digits.

    Parameters
    ----------
    times, failed, counts
        One sample, or a sample in each row, as `weibnb.fit` takes them.

    Returns
    -------
    ndarray
        exp E[ln B10] for each sample, or the posterior median where there are only two failures.

    Examples
    --------
    >>> from weibnb.kit import log_mean_b10
    >>> log_mean_b10([0.4, 0.7, 0.9, 1.3, 1.6]).round(2)
    array([0.31])
    """
    return _in_blocks(_log_mean, checked(times, failed, counts))


@np.errstate(all="ignore")
def _in_blocks(means: Callable[[LifeData], Array], data: LifeData) -> Array:
    data = rows_of(data, slice(None))
    require_exact(data, "A posterior")
    if data.failures.min() < 2 or (data.failed & (data.times == 0)).any():
        raise DataError("These sums need two failures in every sample, and none at time zero.")
    return by_blocks(means, _survivors_merged(data), ROWS)


def _survivors_merged(data: LifeData) -> LifeData:
    """One entry for the last few, where in every row they are suspensions at the same time."""
    unlike_the_last = (data.failed | (data.times != data.times[:, -1:])).any(0)
    first = np.flatnonzero(unlike_the_last)[-1] + 1
    if first >= len(unlike_the_last) - 1:
        return data
    counts = np.column_stack([weights(data)[:, :first], weights(data)[:, first:].sum(-1)])
    return LifeData(data.times[:, : first + 1], data.failed[:, : first + 1], counts)


class _Likelihood:
    """A batch's lives as logarithms, in units of a given scale."""

    def __init__(self, data: LifeData, unit: float) -> None:
        logs, self.top = relative_logs(data.times / unit)
        self.x = np.ascontiguousarray(logs.T, np.float32)
        self.counts = np.ascontiguousarray(weights(data).T, np.float32)
        self.r = data.failures.astype(np.float32)
        self.failed_sum = (failure_weights(data).T * self.x).sum(0)

    def on(self, log_shapes: Array) -> tuple[Array, Array, Array]:
        """The shapes; ln S, for S = sum(t ** shape); and ln(shape ** r * prod(failure times) ** shape / S ** r)."""
        shapes = np.exp(log_shapes)[:, None]
        sums, powers = np.empty((len(shapes), len(self.r))), np.empty_like(self.x)
        for row, shape in zip(sums, shapes.astype(np.float32), strict=True):
            np.maximum(np.multiply(shape, self.x, out=powers), -60, out=powers)  # exp is slow where it underflows
            row[:] = np.einsum("ur,ur->r", np.exp(powers, out=powers), self.counts)
        log_sums = np.log(sums)
        profile = self.r * (log_shapes[:, None] - log_sums) + shapes * self.failed_sum
        parts = shapes, log_sums + shapes * self.top, profile - profile.max(0)
        return tuple(part.astype(np.float32) for part in parts)  # type: ignore[return-value]


def _most_likely(data: LifeData) -> Array:
    """The ln shape about which to lay a grid: that of maximum likelihood, or 0 where there is none."""
    return np.log(np.nan_to_num(mle(data).shape, nan=1.0))


def _means(given: Given, low: float, high: float, step: float) -> Array:
    """Sum over ln shape from `low` to `high`, on a wider or finer grid if any posterior needs one."""
    for _ in range(12):
        log_shapes = np.arange(low, high + step, step)
        log_density, scales = given(log_shapes)
        mass = np.exp(np.maximum(log_density - log_density.max(1, keepdims=True), -60))
        mass /= mass.sum(1, keepdims=True)
        short_below, short_above = mass[:, 0].max() > 1e-3, mass[:, -1].max() > 1e-4
        too_coarse = mass.max() > 0.7
        if not (short_below or short_above or too_coarse):
            break
        further = (high - low) / 4
        low, high = low - further * short_below, high + further * short_above
        step = step / 2 if too_coarse else step
    shapes, scaled = np.exp(log_shapes), mass * scales
    factors = [(mass, shapes), (scaled, np.ones_like(shapes)), (scaled, np.exp(B10 / shapes))]
    return np.array([np.einsum("psr,s->pr", part, factor) for part, factor in factors])


def _informed(data: LifeData, priors: list[Gamma], on_scale: Gamma) -> Array:
    mean_scale, power = on_scale.power / on_scale.rate, np.float32(on_scale.power)
    likelihood = _Likelihood(data, mean_scale)
    r = likelihood.r

    def given(log_shapes: Array) -> tuple[Array, Array]:
        # With v = ln(scale / its prior mean) and w = ln S - shape * v, the integrand over v has the logarithm below.
        shapes, log_sums, profile = likelihood.on(log_shapes)

        def log_integrand(v: Array) -> Array:
            w = np.minimum(log_sums - shapes * v, 30)
            return power * (v + 1 - np.exp(v)) + r * w - np.exp(w)

        information = r * shapes**2
        v = np.clip(information * (log_sums - np.log(r)) / shapes / (information + power), -20, 20)
        for _ in range(3):  # Newton's method, on the logarithm of the rising terms over the falling ones
            hazard, pull = shapes * np.exp(np.clip(log_sums - shapes * v, -30, 30)), power * np.exp(v)
            rising, falling = hazard + power, pull + r * shapes
            v = np.clip(v + np.log(rising / falling) / (shapes * hazard / rising + pull / falling), -20, 20)
        sd, peak = 1 / np.sqrt(shapes * hazard + pull), log_integrand(v)
        mass, moment = np.zeros((2, *v.shape), np.float32)
        for node, weight in zip(*(part.tolist() for part in HERMITE), strict=True):
            there = v + node * sd
            term = weight * np.exp(np.clip(log_integrand(there) - peak + node**2 / 2, -60, 10))
            mass += term
            moment += term * np.exp(there)
        shared = profile + peak + np.log(mass * sd)
        on_shape = np.array([prior.log_density(log_shapes) for prior in priors], np.float32)
        return shared + on_shape[:, :, None], (moment / mass)[None]

    # Start from where the likelihood and the priors, each taken as normal in ln shape, put the posteriors.
    most_likely = _most_likely(data).clip(-7, 7)
    strength = np.array([[prior.power] for prior in priors])
    rate = np.array([[prior.rate] for prior in priors])
    centre = np.log((strength + 1.5 * r) / (rate + 1.5 * r * np.exp(-most_likely)))
    spread = 1 / np.sqrt(strength + r)
    low, high = (centre - 4 * spread - 4 * spread**2).min(), (centre + 4.5 * spread).max()
    means = _means(given, low, high, min(1.3 / np.sqrt(strength.max() + 3 * r.max()), 0.25))
    return means * np.array([1, mean_scale, mean_scale])[:, None, None]


def _cut_off(data: LifeData, limits: list[float]) -> Array:
    likelihood = _Likelihood(data, limits[0])
    r = likelihood.r

    def below(limit: float, shapes: Array, log_sums: Array) -> tuple[Array, Array]:
        """The log of the mass under a limit, and the mean scale there, by Gauss-Legendre in ln(S / scale ** shape)."""
        edge = log_sums - shapes * np.float32(np.log(limit / limits[0]))  # that logarithm where the scale is the limit
        first = np.maximum(edge, np.log(r) - 3 / np.sqrt(r) - 5 / np.maximum(r - 1 / shapes, 0.1))
        highest = np.maximum(first, np.log(r))  # where the integrand is greatest
        top = np.exp(np.minimum(highest, 20))
        half = (highest + np.log1p(8 / (top - r + 1.8 * np.sqrt(r)) + 2 / top) - first) / 2
        mass, moment = np.zeros((2, *edge.shape), np.float32)
        for node, weight in zip(*(part.tolist() for part in LEGENDRE), strict=True):
            w = first + half * (1 + node)
            term = weight * np.exp(np.maximum(r * (w - highest) - top * (np.exp(w - highest) - 1), -30))
            mass += term
            moment += term * np.exp(np.maximum((edge - w) / shapes, -30))
        return r * (highest - np.log(r)) - (top - r) + np.log(mass * half + 1e-30), limit * moment / mass

    def given(log_shapes: Array) -> tuple[Array, Array]:
        shapes, log_sums, profile = likelihood.on(log_shapes)
        log_mass, scales = np.array([below(limit, shapes, log_sums) for limit in limits]).swapaxes(0, 1)
        return profile - np.log(shapes) + log_mass, scales

    most_likely, spread = _most_likely(data), 1 / np.sqrt(r)
    low, high = (most_likely - 3 * spread - 5 * spread**2).min(), (most_likely + 3.6 * spread).max()
    return _means(given, low, high, min(0.8 * spread.min(), 0.4))


def _log_mean(data: LifeData) -> Array:
    likelihood = _Likelihood(data, 1.0)
    r = np.maximum(likelihood.r, 3)
    most_likely, spread = _most_likely(data), 1 / np.sqrt(r)
    low, high = (most_likely - 4 * spread - 9 / (r - 2)).min(), (most_likely + 3.6 * spread).max()
    step = min(0.8 * spread.min(), 0.4)
    shapes, log_sums, profile = likelihood.on(np.arange(low, high + step, step))
    mass = np.exp(np.maximum(profile - np.log(shapes), -60))
    log_b10 = (mass * (log_sums - digamma(r) + B10) / shapes).sum(0) / mass.sum(0)
    if (two := np.flatnonzero(likelihood.r == 2)).size:
        log_b10[two] = ReferencePosterior(rows_of(data, two), reach=0).log_life_quantile(B10, 0.5)
    return np.exp(log_b10)
