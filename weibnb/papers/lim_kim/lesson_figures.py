"""Our figures for the ideas behind Lim and Kim's study. Notebooks reach these through `figures`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...lesson.report import Report
from ...lifedata.sample import Array
from ...presentation.pictures import Picture
from ...presentation.style import legend, log_axis, look, panels
from ...presentation.text import listing
from .design import WrongPriors

NB, IB = look("bayes"), look("informative_bayes")


def censoring(report: Report, lives: Array, times: Array, failed: Array) -> None:
    """One test: how long each unit was seen to run, and what the test never saw."""
    units = np.arange(1, len(lives) + 1)
    figure, axes = panels(height=3)
    axes.hlines(units, 0, times, color="#1B2A41", linewidth=2)
    axes.hlines(units, times, lives, color="#AAAAAA", linestyle=":")
    axes.plot(times[failed], units[failed], "X", color="#D55E00", markersize=9, label="failed")
    axes.plot(times[~failed], units[~failed], ">", color="#1B2A41", markersize=8, label="still running at the end")
    axes.plot(lives[~failed], units[~failed], "x", color="#999999", label="would have failed, unseen")
    axes.axvline(times.max(), color="black", linestyle="--", linewidth=1, label="the test stops")
    axes.set(xlabel="Age (units of time)", ylabel="Unit", yticks=units, xlim=(0, None))
    axes.grid(False)
    legend(figure)
    caption = f"A test of {len(lives)} units that stops at failure {failed.sum()}."
    report.figure(
        "censoring", figure, caption, "A line for each unit, ending in a failure or cut short by the test's end."
    )


def _contours(shapes: Array, scales: Array, surfaces: Mapping[str, Array], caption: str) -> Picture:
    figure, places = panels(len(surfaces), height=3, sharey=True)
    for axes, (name, surface) in zip(places, surfaces.items(), strict=True):
        axes.contourf(scales, shapes, surface / surface.max(), [0.01, 0.1, 0.3, 0.6, 0.9, 1], cmap="Blues", vmin=-0.2)
        axes.set(title=name, xlabel="Scale", ylim=(0, 7))
    places[0].set_ylabel("Shape")
    return Picture(figure, caption, "Contours over scale and shape, of the likelihood and of two posteriors.")


def posteriors(report: Report, shapes: Array, scales: Array, surfaces: Mapping[str, Array]) -> None:
    """The likelihood and the posteriors of one test, side by side."""
    caption = "Darker is higher. The bands begin at 1%, 10%, 30%, 60% and 90% of each panel's peak."
    report.figure("posteriors", *_contours(shapes, scales, surfaces, caption))


def longer_test(shapes: Array, scales: Array, surfaces: Mapping[str, Array], failures: int) -> Picture:
    """The same, for a test that stops at another failure."""
    return _contours(shapes, scales, surfaces, f"The same ten units, stopped at failure {failures}.")


def traces(report: Report, paths: Mapping[str, Array]) -> None:
    """The scale along a few chains, whose axes are draw, parameter and chain."""
    figure, places = panels(len(paths), height=3, sharey=True)
    for axes, (name, path) in zip(places, paths.items(), strict=True):
        axes.plot(path[:, 1], linestyle="-", linewidth=0.6)
        axes.set(title=name, xlabel="Draw")
    places[0].set(ylabel="Scale", ylim=(0, 1.05 * max(path[:, 1].max() for path in paths.values())))
    ranges = listing(f"{np.ptp(path[:, 1].mean(axis=0)):.2g} under {name}" for name, path in paths.items())
    caption = f"Three chains under each prior, all for the same test. Their averages differ by up to {ranges}."
    report.figure("traces", figure, caption, "Trace plots of the scale against the draw, under each prior.")


def wandering(report: Report, failures: Array, chains: Mapping[float, Array], cut_off: Mapping[float, Array]) -> None:
    """NB's errors on the same tests, by chains of several steps and by quadrature with several cut-offs."""
    counts = np.unique(failures)

    def mse(errors: Array) -> Array:
        return np.array([np.mean(errors[failures == count] ** 2) for count in counts])

    figure, axes = panels(height=3.6)
    for cutoff, errors in cut_off.items():
        axes.plot(counts, mse(errors), color="#999999", linestyle="-", linewidth=1, label="quadrature")
        axes.annotate(
            f"cut off at {cutoff:g}",
            (counts[0], mse(errors)[0]),
            (-8, -3),
            textcoords="offset points",
            ha="right",
            fontsize=9,
        )
    gaps = []
    for (step, errors), marker, colour in zip(chains.items(), "osD", ["#2E8B57", "#2E86C1", "#C0562F"], strict=False):
        axes.plot(counts, mse(errors), marker, color=colour, markersize=8, label=f"chains, step {step:g}")
        misses = {cutoff: np.abs(mse(errors) / mse(other) - 1).max() for cutoff, other in cut_off.items()}
        nearest = min(misses, key=lambda cutoff: misses[cutoff])
        gaps.append(f"step {step:g} is within {misses[nearest]:.0%} of the cut-off at {nearest:g}")
    axes.set(
        xlabel="Failures, out of ten units",
        ylabel="NB's MSE",
        xticks=counts,
        xlim=(counts[0] - 0.9, None),
        ylim=(0, None),
    )
    legend(figure)
    caption = (
        f"The same {len(failures)} tests throughout, with cut-offs in true scales. At every point, {listing(gaps)}."
    )
    report.figure(
        "wandering", figure, caption, "NB's MSE against the number of failures: lines for cut-offs, marks for chains."
    )


def wrong_priors(report: Report, wrong: WrongPriors) -> None:
    """IB's MSE as its prior goes wrong, against the methods that have none."""
    figure, (left, right) = panels(2, height=3.3, sharey=True)
    curves = [
        (left, wrong.loose_shape, "the paper's prior", IB),
        (
            left,
            wrong.firm_shape,
            "spread a third of the guess",
            look("informative_bayes", 1) | {"color": "#D55E00", "marker": "^"},
        ),
        (right, wrong.scale, "the paper's prior", IB),
    ]
    for axes, squares, name, style in curves:
        axes.plot([100 * error for error in squares], [each.mean() for each in squares.values()], label=name, **style)
    for axes, parameter in [(left, "shape"), (right, "scale")]:
        for (name, squares_without), method in zip(wrong.no_prior.items(), ["least_squares", "mle"], strict=False):
            axes.axhline(squares_without.mean(), color=look(method)["color"], linestyle=":", label=name)
        axes.set_xlabel(f"Error in the guess of the {parameter} (%)")
    log_axis(left, "y")
    left.set_ylabel("MSE of B10")
    legend(figure)
    caption = "One guess is wrong, and the other right. Under the dotted lines, the prior beats having none."
    alt = "The MSE against the error of the prior's shape and of its scale, with level lines for LSE and MLE."
    report.figure("wrong_priors", figure, caption, alt)
    spoilt = {"loose shape": wrong.loose_shape, "firm shape": wrong.firm_shape, "scale": wrong.scale}
    values = pd.DataFrame({name: {e: each.mean() for e, each in curve.items()} for name, curve in spoilt.items()})
    values = values.assign(**{name: each.mean() for name, each in wrong.no_prior.items()}).rename_axis("error")
    report.save("wrong_priors", values, "The MSE of B10, by the error in one guess of the prior.")


def explore(estimates: Mapping[str, Array], true_b10: float, shape_error: float, scale_error: float) -> Picture:
    """The spread of each method's estimates of B10."""
    figure, axes = panels(height=2.6)
    for (name, b10), style in zip(estimates.items(), [look("mle"), NB, IB], strict=True):
        axes.plot(
            np.quantile(b10, [0.05, 0.5, 0.95]) / true_b10,
            [name] * 3,
            markevery=[1],
            markersize=10,
            linewidth=3,
            **style,
        )
    axes.axvline(1, color="black", linestyle=":")
    axes.set(xlabel="Estimated B10 ÷ true B10", ylabel="Method", ylim=(2.5, -0.5))
    axes.set_xlim(0, max(2.6, axes.get_xlim()[1]))
    scores = listing(f"{np.mean((b10 - true_b10) ** 2):.3g} for {name}" for name, b10 in estimates.items())
    caption = f"""The median and the middle 90% of the estimates, with the prior means off by {shape_error:+.0%} for the
        shape and {scale_error:+.0%} for the scale. The MSE is {scores}."""
    return Picture(figure, caption, "Three horizontal ranges of estimated B10, with the true value marked.")
