"""The figures of the notebook qin_wu_xie."""

from typing import Any

import numpy as np
from scipy import stats

from weibnb.kit import legend, look, number, panels


def fig_1(report: Any, location: Any, scale: Any, shape: Any, shapes: Any) -> Any:
    truth = stats.weibull_min(shape, loc=location, scale=scale)
    ages = np.linspace(0.002, 3, 600) * scale
    figure, axes = panels()
    for each in shapes:
        with np.errstate(over="ignore", invalid="ignore"):
            axes.plot(location + ages, stats.weibull_min.pdf(ages, each, scale=scale), label=f"shape {each:g}")
    for line, marker in zip(axes.lines[5:], "osD^v<>", strict=False):
        line.set(marker=marker, markevery=0.1, markersize=4)
    axes.set(xlabel="Life (units of time)", ylabel="Density (per unit of time)")
    axes.set_ylim(0, max(1.6, 0.42 * max(shapes)) / scale)
    legend(figure, 6)
    report.figure(
        "fig_1",
        figure,
        f"Densities with scale {scale:g} and location {location:g}. The shapes drawn are our choice.",
        "Weibull densities for several shapes. Larger shapes rise more slowly from the location.",
    )
    return axes, each, figure, truth


def fig_2(report: Any, clouds: Any, figure: Any, location: Any, scale: Any, shape: Any, sizes: Any, trials: Any) -> Any:
    def cloud_figure(cloud, height=2.8):
        figure, axes = panels(height=height)
        axes.plot(
            np.repeat(sizes, trials),
            cloud.ravel(),
            ".",
            color="#555555",
            markersize=3,
            label="simulated minima",
        )
        axes.axhline(location, color="black", linestyle=":", linewidth=1, label="true location")
        axes.set(xlabel="Sample size", ylabel="Smallest life (units of time)")
        axes.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
        return figure, axes

    for letter, cloud in clouds.items():
        figure, _ = cloud_figure(cloud)
        legend(figure)
        report.figure(
            f"fig_2{letter}",
            figure,
            f"Group {letter}: {trials} minima at each sample size, from W({shape:g}, {scale:g}, {location:g}).",
            "Simulated smallest lives against sample size. They crowd towards the location as samples grow.",
        )
    return cloud, cloud_figure, figure, letter


def fig_3(
    report: Any,
    axes: Any,
    cloud: Any,
    cloud_figure: Any,
    clouds: Any,
    envelope: Any,
    figure: Any,
    letter: Any,
    location: Any,
    sizes: Any,
) -> Any:
    smooth = np.linspace(min(sizes[0], 69), 70, 300)
    ENVELOPE = look("minimum_envelope") | {"marker": ""}
    for letter, cloud in clouds.items():
        figure, axes = cloud_figure(cloud)
        above = cloud > location + envelope(sizes)[:, None]
        where = np.broadcast_to(sizes[:, None], cloud.shape)
        axes.plot(where[above], cloud[above], "x", color="#D55E00", markersize=4, label="above the envelope")
        axes.plot(smooth, location + envelope(smooth), label="Eq. 6", **ENVELOPE)
        legend(figure)
        report.figure(
            f"fig_3{letter}",
            figure,
            f"The points of Fig. 2{letter} with the envelope. {above.sum()} of {above.size} lie above it.",
            "The same minima with the envelope, which falls to the location at a sample size of 70.",
        )
    return ENVELOPE, axes, figure, smooth


def figs_4_5(
    report: Any,
    axes: Any,
    cloud_figure: Any,
    clouds: Any,
    each: Any,
    envelope: Any,
    envelope_scales: Any,
    figure: Any,
    location: Any,
    smooth: Any,
    t: Any,
    three: Any,
    truth: Any,
    two: Any,
) -> Any:
    curves = {"true": truth, "three-parameter": three.distribution, "two-parameter": two.distribution}
    grid = np.linspace(min(0, three.location), max(curve.ppf(0.995) for curve in curves.values()), 1500)
    styles = [{"color": "black", "linestyle": "-"}, look("minimum_envelope", 1), look("weibayes", 3)]
    figure, axes = panels()
    for (name, curve), style in zip(curves.items(), styles, strict=True):
        with np.errstate(all="ignore"):  # below shape 1, a density is infinite at its location
            axes.plot(grid, curve.pdf(grid), label=name, markevery=0.12, **style)
    axes.plot(t, 0 * t, "|", color="black", markersize=14, label="the lives")
    axes.set(xlabel="Life (units of time)", ylabel="Density (per unit of time)")
    legend(figure)
    b10 = {name: number(curve.ppf(0.1)) for name, curve in curves.items()}
    report.figure(
        "fig_4",
        figure,
        f"""The true density and the two fits. B10 is {b10["true"]} in truth, {b10["three-parameter"]} by the
        three-parameter fit, and {b10["two-parameter"]} with the location held at zero.""",
        "The true density beside the densities fitted with and without a location.",
    )

    figure, axes = cloud_figure(clouds["a"], height=3.5)
    for variant, each in enumerate(envelope_scales):
        style = look("minimum_envelope", variant) | {"marker": ""}
        axes.plot(smooth, location + envelope(smooth, each), label=f"scale {each:g}", **style)
    legend(figure, 5)
    report.figure(
        "fig_5",
        figure,
        "Eq. 6 for several scales, over the points of Fig. 2a. A larger scale takes more off the smallest life.",
        "Envelopes for several scales. They all meet the location at a sample size of 70.",
    )
    return axes, curves, figure, grid, name, variant
