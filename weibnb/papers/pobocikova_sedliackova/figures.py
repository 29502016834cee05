"""The figures of the notebook pobocikova_sedliackova."""

from typing import Any

import numpy as np
from scipy import stats

from weibnb.kit import each_panel, legend, log_axis, look, panels, say


def figs_1_2(report: Any, density_scales: Any, density_shapes: Any) -> Any:
    x = np.linspace(0.002, 3, 500)
    figure, axes = panels(height=3)
    for c in density_shapes:
        axes.plot(x, stats.weibull_min.pdf(x, c), label=f"c = {c:g}")
    axes.set(xlabel="Life x (units of time)", ylabel="Density (per unit of time)")
    axes.set_ylim(0, max(2, 0.42 * max(density_shapes)))
    legend(figure, 5)
    report.figure(
        "fig_1",
        figure,
        "Densities for several shapes, at scale 1.",
        "Weibull densities of several shapes.",
    )

    x = x * max(density_scales) * 0.8
    figure, axes = panels(height=3)
    for delta in density_scales:
        axes.plot(x, stats.weibull_min.pdf(x, 2, scale=delta), label=f"δ = {delta:g}")
    axes.set(xlabel="Life x (units of time)", ylabel="Density (per unit of time)")
    legend(figure, 5)
    report.figure(
        "fig_2",
        figure,
        "Densities for several scales, at shape 2. The values drawn in Figs. 1 and 2 are our choice.",
        "Weibull densities that grow lower and wider with the scale.",
    )
    return axes, c, delta, figure, x


def figs_3_5(
    report: Any,
    METHODS: Any,
    axes: Any,
    design: Any,
    figure: Any,
    number: Any,
    ours: Any,
    part: Any,
    scale: Any,
    shape: Any,
    shapes: Any,
) -> Any:
    STYLES = {name: look(options["method"], int(name[-1]) - 1) for name, options in METHODS.items()}
    ranges = [[n for n in design["n"] if n <= 50], [n for n in design["n"] if n >= 50]]
    ranges = [part for part in ranges if len(part) > 1] if min(map(len, ranges)) > 1 else [design["n"]]
    for number, shape in enumerate(shapes, 3):
        figure, places = each_panel(ranges, height=3.6)
        for axes, part in places:
            for name in METHODS:
                axes.plot(part, [ours.loc[(shape, n, name), "rmse"] for n in part], label=name, **STYLES[name])
            title = f"Shape {shape:g}, n = {part[0]}" + f" to {part[-1]}" * (len(part) > 1)
            axes.set(title=title, xlabel="Sample size", ylabel="RMSE")
        legend(figure, 6)
        report.figure(
            f"fig_{number}",
            figure,
            f"RMSE at shape {shape:g} and scale {scale:g}. Lower is better; each panel has its own vertical scale.",
            f"RMSE against sample size for the six methods at shape {shape:g}.",
        )
    return STYLES, axes, figure, name, places, shape


def rivals(
    report: Any,
    RIVALS: Any,
    axes: Any,
    figure: Any,
    name: Any,
    places: Any,
    rivals: Any,
    shape: Any,
    shapes: Any,
    tabled: Any,
) -> Any:
    best_of_six = tabled["rmse"].groupby(["shape", "n"]).min()
    ratio = rivals.of("both")["rms"].unstack("method")[list(RIVALS)].div(best_of_six, axis=0)
    report.table(
        "rivals",
        rivals.of("both")[["rms", "rms_se", "missing"]],
        "RMSE as a multiple of the best of the paper's six. Below 1, the rival does better than all six.",
        show=ratio.map("{:.2f}".format),
    )
    figure, places = each_panel(shapes, sharey=True)
    for axes, shape in places:
        for (name, options), variant in zip(RIVALS.items(), [0, 1, 1, 0], strict=True):
            axes.plot(ratio.loc[shape, name], label=name, **look(options["method"], variant))
        axes.axhline(1, color="black", linewidth=0.8)
        log_axis(axes)
        axes.set(title=f"Shape {shape:g}", xlabel="Sample size")
    places[0][0].set_ylabel("RMSE ÷ best of the six")
    legend(figure)
    report.figure(
        "rivals",
        figure,
        "The same ratios. Where the curve of maximum likelihood is under the line, it beats every method in the paper.",
        "RMSE of maximum likelihood and of other regressions, relative to the paper's best, against sample size.",
    )
    ahead = ratio["MLE"] < 1
    say(f"Maximum likelihood has a lower RMSE than all six at {ahead.sum()} of {len(ahead)} design points.")
