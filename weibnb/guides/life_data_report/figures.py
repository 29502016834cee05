"""The report's figures."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ...answers import Answer
from ...estimators.common import height
from ...lesson.report import Report
from ...lifedata.condensing import condensed
from ...lifedata.sample import Array, LifeData
from ...presentation.probability_paper import plot_failures, probability_paper
from ...presentation.style import legend, log_axis, look, panels
from .analysis import Case

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#332288", "#56B4E9", "#882255", "#999933"]
MARKERS, DASHES = "os^Dv<>P", ["-", "--", "-.", ":"]
MOST_BANDS, MOST_LABELS = 4, 16  # groups; more would hide one another
BAND_POINTS = 30


class _Series(NamedTuple):
    """A group, or the whole sample, and how it is drawn."""

    data: LifeData
    answer: Answer | None
    line: dict[str, Any]
    points: dict[str, Any]


def _series(case: Case) -> Iterator[_Series]:
    groups = case._data.groups
    if not groups:
        line = {"color": look(case.answers.question.method)["color"], "linestyle": "-"}
        yield _Series(
            case._data, case.answers.fitted[""], line | {"label": "fit" if case._data.failures else "63% bound"}, {}
        )
    for place, (name, data) in enumerate(groups.items()):
        colour, answer = COLOURS[place % len(COLOURS)], case.answers.fitted.get(name)
        label = _plain(name or "(empty)", 24) if len(groups) <= MOST_LABELS else None
        marker = {"color": colour, "marker": MARKERS[place % len(MARKERS)]}
        line = marker | {"linestyle": DASHES[place % len(DASHES)], "markevery": [], "label": label}
        yield _Series(data, answer, line, marker | {"label": None if answer or not label else f"{label} (no fit)"})


def _plain(text: str, longest: int) -> str:
    """Users' text, as matplotlib will draw it."""
    return (text if len(text) <= longest else text[: longest - 1] + "…").replace("$", r"\$").lstrip("_")


def _time_label(case: Case) -> str:
    return f"Time ({_plain(case.unit, 50)})" if case.unit else "Time (in the file's unit)"


def _band(case: Case, axes: Axes, series: _Series, times: Array, failed: bool) -> None:
    """Shade the bounds on the percentage failed, or on that surviving."""
    answer, question = series.answer, case.answers.question
    if answer is None or answer.kind is None or len(case._data.groups) > MOST_BANDS:
        return
    fit = replace(answer.fit, data=condensed(series.data, 0.01 / answer.fit.shape, 500))  # close enough to draw
    ends = np.array(
        fit.reliability_bounds(times, question.confidence, "auto" if answer.kind == "weibayes" else answer.kind)
    )
    label = None if case._data.groups else f"{100 * question.confidence:g}% bounds"
    axes.fill_between(
        times, *100 * (1 - ends if failed else ends), color=series.line["color"], alpha=0.16, linewidth=0, label=label
    )


def _show(report: Report, case: Case, name: str, figure: Figure, caption: str, alt: str) -> None:
    longest = max(map(len, figure.axes[0].get_legend_handles_labels()[1]), default=0)
    legend(figure, max(100 // (longest + 10), 4 if not case._data.groups else 2))
    if 0 < len(case._data.groups) <= MOST_LABELS:
        figure.legends[0].set_title(_plain(case._data.columns["group"], 60))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a header in a script that the plots' font lacks
        report.figure(name, figure, caption, alt)


def _span(case: Case, series: _Series) -> tuple[float, float]:
    """The times to show: the data's, with B10 and the mission time if those are within a factor of 100 of them."""
    seen = series.data.times[series.data.times > 0]
    wanted = [series.answer.rows["b10"].estimate, case._mission(series.data)] if series.answer else []
    times = np.clip([seen.min(), seen.max(), *wanted], seen.min() / 100, seen.max() * 100)
    return times.min(), times.max()


def probability_plot(report: Report, case: Case) -> None:
    """The failures on probability paper, with the fit, its band and the suspensions."""
    figure, axes = panels(height=4.6)
    probability_paper(axes)
    for series in _series(case):
        plot_failures(axes, series.data, **series.points)
    spans = np.array([_span(case, series) for series in _series(case) if series.data.times.any()])
    first, last = spans.min() / 1.5, spans.max() * 1.5
    lowest, highest = height(np.array(axes.get_ylim()) / 100)
    for series in _series(case):
        data = series.data
        if series.answer:
            fit, fine = series.answer.fit, np.geomspace(first, last, 300 * len(spans))
            axes.plot(fine, 100 * (1 - fit.reliability(fine)), **series.line)
            # A steep line crosses little of the paper, so its band is worked out near it.
            near = np.log(fit.scale) + np.array([3 * lowest - 6, highest + 6]) / fit.shape
            start, stop = np.exp(near.clip(np.log(first), np.log(last)))
            _band(case, axes, series, np.geomspace(start, stop, BAND_POINTS), failed=True)
        suspended = np.unique(data.times[~data.failed & (data.times > 0)])
        suspended = suspended[:: max(len(suspended) // 400, 1)]
        if len(suspended):
            axes.plot(
                suspended,
                np.full(len(suspended), 0.02),
                "|",
                color=series.points.get("color", "#555555"),
                markersize=9,
                transform=axes.get_xaxis_transform(),
                label=None if case._data.groups else "suspensions",
            )
    axes.axhline(10, color="black", linestyle=":", linewidth=0.8)
    axes.set(xlabel=_time_label(case), xlim=(first, last))
    caption = """The probability plot. A two-parameter Weibull is a straight line here, and B10 is where the fit crosses
    the dotted line."""
    if case._data.failures < case._data.units:
        caption += " Suspensions are marked along the bottom, since they have a time but no share."
    if len(case._data.groups) > MOST_LABELS:
        caption += " There is a line for each group. They are too many to label, so see the table for their numbers."
    if case._data.entries is not None:
        caption += """ With late entry, each point counts only the units under observation at that age. For ages at
        which there were none, the points take the share failed from the fit."""
    alt = "The failures on Weibull probability paper, with each fit, its band and the suspensions."
    _show(report, case, "probability_plot", figure, caption, alt)


def reliability_and_hazard(report: Report, case: Case) -> None:
    """The share still working and the hazard, against time."""
    figure, (left, right) = panels(2, height=3.3)
    fitted = [(series, series.answer.fit) for series in _series(case) if series.answer]
    horizons = [
        max(
            min(1.5 * fit.data.times.max(), fit.location + fit.scale * 6.9 ** (1 / fit.shape)),
            1.1 * case._mission(fit.data),
        )
        for _, fit in fitted
    ]
    far_apart = max(horizons) > 10 * min(horizons)
    for (series, fit), horizon in zip(fitted, horizons, strict=True):
        # Steps are short at first, where a shape under 1 makes the curves steep.
        times = max(horizons) * np.linspace(0.03, 1, 300) ** 1.5
        if far_apart:
            times = np.geomspace(min(horizons) / 20, horizon, 300)
        left.plot(times, 100 * fit.reliability(times), **series.line)
        near = np.geomspace(horizon / 20, horizon, 300) if far_apart else times
        _band(case, left, series, near[np.linspace(0, 299, BAND_POINTS).astype(int)], failed=False)
        age = (times - fit.location) / fit.scale
        with np.errstate(all="ignore"):
            hazard = np.where(age > 0, fit.shape / fit.scale * age ** (fit.shape - 1), 0)
        right.plot(times, np.where(hazard < 1e300, hazard, np.nan), **series.line)

    longest, mission_time = case._data.times.max(), case.answers.question.mission_time
    for axes in (left, right):
        if mission_time or not case._data.groups:
            label = "mission time" if mission_time else "median time"
            axes.axvline(case._mission(case._data), color="black", linestyle=":", label=label)
        if longest < max(horizons):
            axes.axvspan(longest, max(horizons), color="#000000", alpha=0.06, linewidth=0, label="past the data")
        axes.set_xlabel(_time_label(case))
        if far_apart:
            log_axis(axes)
            axes.xaxis.set_major_locator(LogLocator(numticks=4))
        else:
            axes.set_xlim(0, max(horizons))
            axes.locator_params(axis="x", nbins=5)
    left.set_ylabel("Reliability (%)")
    right.set_ylabel("Hazard (per unit of time)")
    if far_apart:
        log_axis(right, "y")
        right.set_ylim(bottom=max(right.get_ylim()[0], 0.01 / max(horizons)), top=100 / min(horizons))
    else:
        right.set_ylim(bottom=0)
    caption = "The share still working (left), and the rate of failure among those still working (right)."
    _show(
        report,
        case,
        "reliability_and_hazard",
        figure,
        caption,
        "Reliability with its band, and the hazard, against time.",
    )
