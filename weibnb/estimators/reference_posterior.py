"""The posterior under the non-informative prior 1 / (scale * shape). Its quantiles are Lawless's conditional bounds.

With r failures and S = sum(t ** shape) over all units, S / scale ** shape is Gamma(r) given the shape. The scale
therefore integrates out, and leaves one integral over the shape, whose density is

    shape ** (r - 2) * prod(failure times) ** shape / S ** r.
"""

from typing import Any

import numpy as np
from scipy import special

from ..lifedata.sample import Array, LifeData, failure_weights
from .common import log_power_sums, relative_logs
from .likelihood import mle
from .roots import find_root

TAIL = 25.0  # the grid ends where the density is provably below exp(-TAIL) of its peak


class ReferencePosterior:
    """A batch's posteriors, on a grid of shapes for each row. Rows with under two failures are NaN.

    `reach` is the largest height on probability paper, up or down, that will be asked about. The further that is from
    the data, the more sharply the answer depends on the shape, and the more nodes it takes.
    """

    def __init__(self, data: LifeData, reach: float | None = None) -> None:
        self.failures = r = np.where(data.failures >= 2, data.failures, np.nan)[:, None]
        self.mode, self.mode_scale, *_ = mle(data)
        nodes = 48
        if reach is not None:
            nodes = int(min(24 * (3 + reach + np.log(data.units / np.maximum(data.failures, 1)).max()), 1500))

        # Equal steps in z, with ln(shape / mode) = width * sinh(z): dense at the peak, sparse in the long left tail.
        self.width = 2 / np.sqrt(r)
        left = np.arcsinh(-(TAIL / np.maximum(r - 2, 1) + np.sqrt(2 * TAIL / r)) / self.width)
        right = np.arcsinh(np.log1p(TAIL / r + np.sqrt(2 * TAIL / r)) / self.width)
        self.z = left + (right - left) * np.linspace(0, 1, nodes)
        self.shapes = self.mode[:, None] * np.exp(self.width * np.sinh(self.z))

        x, self.top = relative_logs(data.times)
        self.log_sums = log_power_sums(x, data.counts, self.shapes)
        failed_sum = (failure_weights(data) * x).sum(-1, keepdims=True)
        log_density = (r - 1) * np.log(self.shapes) + self.shapes * failed_sum - r * self.log_sums
        self.weights = special.softmax(log_density + np.log(np.cosh(self.z)), axis=-1)

    def log_means(self) -> Array:
        """1 / E[1 / shape] and exp(E[ln scale]), the pair whose every B-life is exp(E[ln B-life])."""
        inverse = self.weights / self.shapes
        log_scale = self.top + (inverse * (self.log_sums - special.digamma(self.failures))).sum(-1)
        return np.array([1 / inverse.sum(-1), np.exp(log_scale)])

    def shape_quantile(self, level: float) -> Array:
        """The shape that has posterior probability `level` below it."""
        spacing = self.z[:, 1] - self.z[:, 0]

        def excess(z: Array) -> tuple[Array, Array]:  # the integral of the sinc series through the nodes
            distance = (z[:, None] - self.z) / spacing[:, None]
            below = (self.weights * (0.5 + special.sici(np.pi * distance)[0] / np.pi)).sum(-1)
            return below - level, (self.weights * np.sinc(distance)).sum(-1) / spacing

        nearest = (self.weights.cumsum(-1) < level).sum(-1, keepdims=True).clip(max=self.z.shape[1] - 1)
        z = find_root(excess, np.take_along_axis(self.z, nearest, -1)[:, 0], spacing)
        return self.mode * np.exp(self.width[:, 0] * np.sinh(z))

    def _below(self, log_time: Array, height: Array) -> tuple[Array, Array]:
        """P(the line is below `height` at `log_time`), and each node's share of its derivative in the height."""
        log_g = height[..., None] + self.log_sums - self.shapes * (log_time - self.top)[..., None]
        g, r = np.exp(np.minimum(log_g, 700)), self.failures
        density = self.weights * np.exp(r * log_g - g - special.gammaln(r))
        # The incomplete gamma function is most of the work, and at most nodes it is 0 or 1 for all that it matters.
        below, between = np.where(np.isnan(density), np.nan, g > r), density > 1e-15
        below[between] = special.gammainc(np.broadcast_to(r, g.shape)[between], g[between])
        return (self.weights * below).sum(-1), density

    def log_life_quantile(self, height: Array, level: float) -> Array:
        """A quantile of the log time at which the line reaches `height`."""

        def excess(log_time: Array) -> tuple[Array, Array]:
            below, density = self._below(log_time, height)
            return 1 - below - level, (density * self.shapes).sum(-1)

        start = np.log(self.mode_scale) + height / self.mode
        return find_root(excess, start, self._spread(height) / self.mode, reach=1e5)

    def height_quantile(self, log_time: Array, level: float) -> Array:
        """A quantile of the line's height at `log_time`."""

        def excess(height: Array) -> tuple[Array, Array]:
            below, density = self._below(log_time, height)
            return below - level, density.sum(-1)

        start = self.mode * (log_time - np.log(self.mode_scale))
        return find_root(excess, start, self._spread(start), reach=1e3 + np.abs(start))

    def _spread(self, height: Any) -> Array:
        return (1 + np.abs(height)) * self.width[:, 0]
