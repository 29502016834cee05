"""The comparison's figures."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ...fit_result import Fit
from ...lesson.report import Report
from ...lifedata.sample import Array
from ...presentation.pictures import Picture
from ...presentation.style import each_panel, legend, log_axis, panels
from ...simulation.study import Study
from ...wording import percent
from .scores import coverages, situation, typical_misses

KIND_LOOKS = [("x", "#666666"), ("s", "#E69F00"), ("^", "#CC79A7"), ("o", "#0072B2")]
BEST = {"facecolor": "none", "edgecolor": "#0072B2", "linewidth": 1.5, "pad": 2}


def likelihood(report: Report, b10s: Array, falls: Array, parabola: Array, cut: float) -> None:
    """How far the log-likelihood falls from its peak at each B10, and Fisher's parabola for it."""
    figure, axes = panels(height=3.4)
    curves = [(falls, "the likelihood", "-", KIND_LOOKS[1]), (parabola, "Fisher's parabola", "--", KIND_LOOKS[0])]
    for fall, name, dashes, (marker, colour) in curves:
        axes.plot(b10s, -fall, linestyle=dashes, color=colour, label=name)
        axes.plot(b10s[fall <= cut][[0, -1]], [-cut, -cut], marker, color=colour, markersize=9, markeredgewidth=2)
    axes.axhline(-cut, color="black", linestyle=":", linewidth=1, label="the cut")
    log_axis(axes)
    axes.set(xlabel="B10 (hours)", ylabel="Log-likelihood, below its peak", xlim=b10s[[0, -1]], ylim=(-3, 0.2))
    legend(figure)
    caption = "Each curve's bounds are where it crosses the cut."
    report.figure("likelihood", figure, caption, "A lopsided hill of likelihood, and a narrower parabola at its peak.")


def forty_bounds(fits: Fit, true_b10: float, confidence: float) -> Picture:
    """Fisher's lower bound on B10 beside the truth, in forty tests that are evenly spread through a batch."""
    every = np.sort(fits.b_life_bounds(10, confidence, "fisher")[0] / true_b10)
    lows = every[((np.arange(40) + 0.5) * len(every) / 40).astype(int)]
    tests, too_high = np.arange(1, len(lows) + 1), lows > 1
    figure, axes = panels(height=2.8)
    axes.plot(tests[~too_high], lows[~too_high], "o", color="#0072B2", label="the bound held")
    axes.plot(tests[too_high], lows[too_high], "X", color="#D55E00", markersize=8, label="it promised too much")
    axes.axhline(1, color="black", linestyle="-", linewidth=1, label="true B10")
    log_axis(axes, "y")
    axes.set(xlabel="Test, in order of its bound", ylabel="Lower bound ÷ true B10")
    axes.set_ylim(min(1e-3, lows.min() / 2), max(30, 2 * lows.max()))
    legend(figure)
    caption = f"""Fisher's lower bound in forty tests of {fits.data.units[0]} units, picked evenly from {len(every):,}.
        It is too high in {percent(float(np.mean(every > 1)))} of them all, and promises to be so in
        {50 * (1 - confidence):.3g}%."""
    return Picture(figure, caption, "The lower bound from each test, above or below the true B10.")


def pumps(report: Report, fit: Fit) -> None:
    """The pumps on probability paper."""
    figure, axes = panels(height=4)
    fit.plot(axes)
    axes.legend().remove()
    legend(figure)
    caption = (
        f"The {fit.data.failures} failures among {fit.data.units} pumps, with the fit and its two-sided 90% bounds."
    )
    report.figure("pumps", figure, caption, "The pumps' failures on probability paper, near the fitted line.")


def coverage(report: Report, study: Study, tests: Sequence[str], confidence: float) -> None:
    """How often each kind's lower bound on B10 held, in each test."""
    lower = coverages(study, tests).xs(("B10", "lower"), level=["quantity", "side"])
    figure, axes = panels(height=1 + 0.42 * len(tests))
    kinds = lower.groupby("kind", sort=False)
    for place, (kind, rows) in enumerate(kinds):
        marker, colour = KIND_LOOKS[place % len(KIND_LOOKS)]
        heights = np.arange(len(tests)) + 0.8 * ((place + 0.5) / len(kinds) - 0.5)
        style = {"fmt": marker, "color": colour, "markersize": 4.5, "label": kind}
        axes.errorbar(100 * rows["coverage"], heights, xerr=200 * rows["coverage_se"], **style)
    for row in range(0, len(tests), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="black", alpha=0.04, linewidth=0)
    axes.axvline(50 * (1 + confidence), color="black", linestyle="-", linewidth=1, label="promised")
    axes.set_yticks(range(len(tests)), tests, fontsize=9)
    axes.set(xlabel="Lower bounds that were below the true B10 (%)", ylim=(len(tests) - 0.5, -0.5))
    axes.grid(False, axis="y")
    legend(figure, 5)
    report.figure(
        "coverage",
        figure,
        "The lower bound, with bars of two standard errors. Left of the line, a bound promises too much life.",
        "The coverage of each kind of lower bound in each kind of test, beside the coverage that was promised.",
    )


def which_method(report: Report, study: Study, data_only: Sequence[str]) -> None:
    """Every method's typical miss, by situation and size. The methods that see only the data come first."""
    misses = 100 * typical_misses(study)[0]
    names = [*data_only, *misses.index.unique("method").drop(data_only)]
    situations = list(misses.groupby(["share", "location"], sort=False))
    figure, places = each_panel(situations, columns=2, height=4.1, sharey=True)
    for axes, (key, values) in places:
        grid = values.droplevel(["share", "location"]).unstack("n").loc[names]
        _grid(axes, grid.to_numpy(), len(data_only))
        axes.set_xticks(range(grid.shape[1]), grid.columns)
        axes.set_yticks(range(len(names)), names, fontsize=9)
        axes.set(title=situation(*key), xlabel="Units on test")
    report.figure(
        "which_method",
        figure,
        "The typical miss in B10, in percent. The methods under the line were given knowledge. A box marks a column's "
        "least among the others, and darker cells are further behind that.",
        "A grid of the typical miss for each method and sample size, in each situation of censoring and location.",
    )


def _grid(axes: Axes, misses: Array, fair: int) -> None:
    """Numbers shaded by how far they are behind the best of the first `fair` rows."""
    behind = misses / np.nanmin(misses[:fair], axis=0)
    axes.imshow(np.log2(behind), cmap="Greys", vmin=0, vmax=2.5, aspect="auto")
    for (row, column), miss in np.ndenumerate(misses):
        best = row == np.nanargmin(misses[:fair, column])
        axes.text(
            column,
            row,
            "–" if np.isnan(miss) else f"{miss:.0f}" if miss >= 3 else f"{miss:.1f}",
            ha="center",
            va="center",
            fontsize=8.5 if misses.shape[1] < 8 else 6,
            color="white" if behind[row, column] > 2.6 else "black",
            fontweight="bold" if best else "normal",
            bbox=BEST if best else None,
        )
    axes.axhline(fair - 0.5, color="black", linestyle="-", linewidth=1.5)
    axes.grid(False)
