"""Weibull probability paper."""

from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..estimators.common import height, share_failed
from ..estimators.nonparametric import observed_shares
from ..estimators.ranks import ranked
from ..lifedata.sample import Array, LifeData, checked
from .style import log_axis

PERCENTS = [1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 0.3, 1, 2, 5, 10, 20, 40, 63.2, 90, 99, 99.99]
MOST_POINTS = 1500


def plotting_points(
    times: ArrayLike | LifeData,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    positions: str = "benard",
) -> tuple[Array, Array]:
    """One sample's failure times in order, and the estimated share failed at each."""
    lives, shares, real = ranked(checked(times, failed, counts), positions)
    return lives[real], shares[real]


def probability_paper(
    axes: Axes,
    times: ArrayLike | LifeData | None = None,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
) -> None:
    """Rule a panel so that a Weibull is a straight line. Plot on it in time and in percent failed.

    Parameters
    ----------
    axes
        The panel.
    times, failed, counts
        A sample whose failures to plot, as `weibnb.fit` takes it.

    Examples
    --------
    >>> from weibnb.kit import panels, probability_paper
    >>> figure, axes = panels()
    >>> probability_paper(axes, [0.4, 0.7, 0.9, 1.3, 1.6])
    >>> axes.lines[0].get_ydata().round()
    array([13., 31., 50., 69., 87.])
    """

    def forward(percent: ArrayLike) -> Array:
        return height(np.clip(np.asarray(percent) / 100, 1e-300, 1 - 1e-12))

    axes.set_yscale("function", functions=(forward, lambda y: 100 * share_failed(np.minimum(y, 5))))
    log_axis(axes)
    axes.yaxis.set_major_locator(ticker.FixedLocator(PERCENTS))
    axes.yaxis.set_major_formatter(ticker.FuncFormatter(lambda percent, _: f"{percent:g}%"))
    axes.set(ylabel="Share failed", ylim=(1, 99.5))
    if times is not None:
        plot_failures(axes, checked(times, failed, counts))


def plot_failures(axes: Axes, data: LifeData, **style: Any) -> None:
    """Add a sample's points to probability paper, and widen it to show them."""
    lives, shares = observed_shares(data)
    if len(lives) > MOST_POINTS:  # evenly spaced up the paper, so that both tails stay whole
        y = height(shares)
        shown = np.unique(np.searchsorted(y, np.linspace(y[0], y[-1], MOST_POINTS)).clip(max=len(y) - 1))
        lives, shares = lives[shown], shares[shown]
    if len(lives):
        label = "failures" if data.starts is None else "share failed by each inspection"
        style = {"marker": "o", "linestyle": "", "color": "black", "markersize": 4, "label": label, **style}
        low, high = axes.get_ylim()
        axes.plot(lives, 100 * shares, zorder=3, **style)
        axes.set_ylim(min(low, 50 * shares[0]), max(high, 50 + 50 * shares[-1]))
