"""Our figures for the paper of Ogbonna and Obiora-Ilouno, which has none."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ...findings.readings import Reading
from ...lesson.report import Report
from ...lifedata.sample import Array
from ...presentation.pictures import Picture
from ...presentation.style import each_panel, legend, log_axis, look, panels
from ...simulation.blocks import stream
from ...simulation.study import Study
from ..common import density
from . import design
from .design import RIVAL, WRITTEN, papers_model, printed, under

STYLES = {WRITTEN: look("cv_algorithm"), RIVAL: look("teimouri_gupta")}
OURS, THEIRS = STYLES[WRITTEN]["color"], STYLES[RIVAL]["color"]


def cv_and_shape(report: Report, cv_of: Callable[[Array], Array]) -> None:
    """Where a sample's CV falls, by true shape, against the two classes of step 1."""
    given, shapes = report.parameters, np.linspace(0.3, 2.8, 14)
    figure, places = each_panel(sorted(given["sample_sizes"]), sharey=True)
    for axes, n in places:
        draws = stream(given["seed"], n=n).standard_exponential((min(1000, 200_000 // n), n))
        cvs = [cv_of(given["location"] + given["scale"] * draws ** (1 / shape)) for shape in shapes]
        low, middle, high = np.quantile(cvs, [0.025, 0.5, 0.975], axis=1)
        axes.fill_between(shapes, low, high, color=OURS, alpha=0.25, linewidth=0, label="95% of samples")
        axes.plot(shapes, middle, color=OURS, label="median")
        axes.axhline(given["cv_split"], color="black", linestyle="--", linewidth=1, label="the two classes of CV")
        axes.axvline(1.45, color="black", linestyle=":", linewidth=1, label="the two classes of shape")
        axes.set(title=f"{n} lives", xlabel="True shape")
        log_axis(axes, "y")
    places[0][0].set_ylabel("Sample CV")
    legend(figure)
    caption = f"The sample CV at scale {given['scale']:g} and location {given['location']:g}."
    report.figure("cv_and_shape", figure, caption, "A band of sample CVs against the true shape, for each sample size.")


def norms(report: Report, readings: Sequence[Reading], longer: Study) -> None:
    """Which method has the lower norm at each design point, and by what factor."""
    norm = under(design.norms(longer), readings[0])[0].unstack("method").sort_index()
    ratio = norm[WRITTEN] / norm[RIVAL]
    theirs = printed(report)["euclidean_norm"].xs("shape", level="quantity").astype(float).unstack("method")
    theirs = (theirs[WRITTEN] / theirs[RIVAL]).reindex(ratio.index)
    rows = np.arange(len(ratio)) + 0.6 * np.unique(ratio.index.get_level_values("shape"), return_inverse=True)[1]

    figure, axes = panels(height=1.5 + 0.23 * rows[-1])
    axes.barh(rows, ratio - 1, left=1, height=0.7, color=np.where(ratio < 1, OURS, THEIRS))
    shows_printed = papers_model(report) and theirs.notna().any()
    if shows_printed:
        axes.plot(theirs, rows, "D", color="black", markerfacecolor="white", label="as printed")
    axes.axvline(1, color="black", linewidth=1)
    log_axis(axes)
    reach = 1.3 * np.exp(np.nanmax(np.abs(np.log([*ratio, *theirs, 2]))))
    axes.set(
        xlim=(1 / reach, reach), xlabel="The CV algorithm's norm ÷ Teimouri and Gupta's", ylim=(rows[-1] + 0.7, -0.7)
    )
    axes.set_yticks(rows, [f"shape {shape:g}, {n} lives" for shape, n in ratio.index])
    axes.grid(False, axis="y")
    axes.set_title("← the CV algorithm is better", loc="left", color=OURS, fontweight="bold")
    axes.set_title("Teimouri and Gupta's is better →", loc="right", color="#6B6B1F", fontweight="bold")
    if shows_printed:
        axes.legend(loc="lower right")
    caption = "The ratio of the two norms, with the CV algorithm as written. A short bar may be only Monte Carlo error."
    report.figure("norms", figure, caption, "A bar for the ratio of the two norms at each shape and sample size.")


def locations(report: Report, readings: Sequence[Reading], moved: Study) -> None:
    """Both methods' norms as the true location moves."""
    norm = under(design.norms(moved), readings[0])[0]
    shape, n = norm.index[0][:2]
    norm = norm.droplevel(["shape", "n"]).unstack("method")
    figure, axes = panels(height=3.3)
    places = np.arange(len(norm))
    for name, offset, hatch in [(WRITTEN, -0.2, ""), (RIVAL, 0.2, "//")]:
        bars = axes.bar(
            places + offset, norm[name], 0.38, color=STYLES[name]["color"], edgecolor="white", hatch=hatch, label=name
        )
        axes.bar_label(bars, fmt="%.3g", fontsize=8)
    axes.set_xticks(places, [f"{value:g}" for value in norm.index])
    axes.set(xlabel=f"True location (the scale is {report.parameters['scale']:g})", ylabel="Norm of the RMSEs")
    axes.margins(y=0.1)
    axes.grid(False, axis="x")
    legend(figure)
    caption = f"The norm at shape {shape:g} with {n} lives, as the true location moves. Lower is better."
    report.figure("locations", figure, caption, "Pairs of bars: each method's norm at each true location.")


def explore(true_locations: Array, estimates: Mapping[str, Sequence[Array]], shape: float, n: int) -> Picture:
    """Each method's estimates of the location against the true one, both in scales."""
    figure, axes = panels(height=3.6)
    axes.plot(true_locations, true_locations, color="black", linestyle=":", label="a perfect estimate")
    for method, name in [("cv_algorithm", "the CV algorithm"), ("teimouri_gupta", "Teimouri and Gupta")]:
        low, middle, high = np.nanpercentile(estimates[method], [5, 50, 95], axis=1)
        axes.fill_between(true_locations, low, high, color=look(method)["color"], alpha=0.2, linewidth=0)
        axes.plot(true_locations, middle, label=name, **look(method))
    axes.set(xlabel="True location ÷ scale", ylabel="Estimated location ÷ scale", ylim=(-0.4, 2.8))
    legend(figure)
    caption = f"The median estimate and the middle 90% of estimates, from samples of {n} lives at shape {shape:g}."
    return Picture(figure, caption, "Both methods' estimated location against the true one, beside the diagonal.")


def one_cv(shape: float, location: float) -> Picture:
    """A density of scale 1, with the mean and the standard deviation that make its CV."""
    past_location = math.gamma(1 + 1 / shape)
    mean, sd = location + past_location, math.sqrt(math.gamma(1 + 2 / shape) - past_location**2)
    figure, axes = panels(height=2.6)
    ages = np.linspace(0, 5, 501)
    axes.plot(ages, density(ages, shape, 1, location), color="black", linestyle="-", label="density")
    axes.axvline(mean, color=OURS, linestyle="--", label="mean")
    axes.axvspan(mean - sd, mean + sd, color=OURS, alpha=0.12, label="one standard deviation each way")
    axes.set(xlabel="Life (in scales)", ylabel="Density", xlim=(0, 5), ylim=(0, 2.2))
    legend(figure)
    caption = f"The standard deviation is {sd:.2f} and the mean {mean:.2f}, so the CV is {sd / mean:.2f}."
    return Picture(figure, caption, "A Weibull density, with its mean and its standard deviation marked.")
