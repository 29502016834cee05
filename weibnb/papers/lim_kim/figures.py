"""The figures of the notebook lim_kim."""

from typing import Any

import numpy as np
import pandas as pd

import weibnb
from weibnb.kit import (
    legend,
    look,
    metropolis,
    panels,
    say,
    stream,
)


def fig_1(report: Any, DEVIATIONS: Any, METHODS: Any, replications: Any, shapes: Any, shares: Any, sizes: Any) -> Any:
    point_count = len(sizes) * len(shapes) * len(shares) * len(METHODS)
    steps = [
        f"1. Set the factors\nlevels of size, shape\nand POFD: {len(sizes)}, {len(shapes)} and {len(shares)}",
        f"2. Set the priors\nprior means for\neach shape: {len(DEVIATIONS)}",
        f"3. Simulate\n{replications:,} samples a point,\nB10 by {len(METHODS)} methods",
        f"4. Score\nD and MSE\nat {point_count} points",
        "5. Analyse\nANOVA on the\nfour factors",
        "6. Advise\nmethods for each\nsample size",
    ]
    figure, axes = panels(height=2.6)
    centres = [(0, 1), (1, 1), (2, 1), (2, 0), (1, 0), (0, 0)]
    for step, (x, y) in zip(steps, centres, strict=True):
        axes.bar(x, 0.7, 0.76, y - 0.35, color="#EEF3F7", edgecolor="#1B2A41")
        axes.text(x, y, step, ha="center", va="center", linespacing=1.4)
    for start, end in zip(np.array(centres[:-1]), np.array(centres[1:]), strict=True):
        edge = (end - start) * (0.38, 0.35)
        axes.annotate("", end - edge, start + edge, arrowprops={"arrowstyle": "->", "linewidth": 1.5})
    axes.set(xlim=(-0.45, 2.45), ylim=(-0.4, 1.4))
    axes.axis("off")
    report.figure(
        "fig_1",
        figure,
        "The study's six steps, with this run's numbers.",
        "A flow chart: " + " ".join(steps),
    )
    return axes, figure, y


def traces(
    report: Any,
    METHODS: Any,
    axes: Any,
    b10_of: Any,
    draws: Any,
    figure: Any,
    priors: Any,
    run_test: Any,
    seed: Any,
    shapes: Any,
    shares: Any,
    sizes: Any,
) -> Any:
    def middle(values):
        return values[len(values) // 2]

    cases = [
        (sizes[0], shapes[0], shares[0], METHODS[3]),
        (sizes[0], shapes[-1], shares[0], "NB"),
        (middle(sizes), middle(shapes), middle(shares), "NB"),
        (sizes[-1], shapes[-1], shares[-1], METHODS[-1]),
    ]
    rows = []
    figure, axes = panels(4, columns=2, height=2.3)
    for trace, (n, shape, share, method) in zip(axes, cases, strict=True):
        rng = stream(seed, n=n, shape=shape, share=share, method=method)
        tests = run_test(rng, 20, n, shape, share)
        r = int(tests[1].sum())
        chains = metropolis(*tests, rng=rng, draws=draws, chains=8, **priors(shape, method))
        exact = weibnb.fit(*tests, method="bayes", **priors(shape, method)).b_life(10)
        ratio = b10_of(chains, method, r) / exact[:, None]
        se = np.sqrt(ratio.var(axis=1, ddof=1).mean() / ratio.size)
        rows.append([n, r, shape, method, chains.acceptance.mean(), chains.r_hat.max(), ratio.mean(), se])
        trace.plot(np.log(chains.shape[:500, 0, :3]), linestyle="-", linewidth=0.6)
        trace.set(title=f"{method}: n = {n}, {r} failures, shape {shape:g}", xlabel="Draw", ylabel="ln shape")
    report.figure(
        "traces",
        figure,
        "Three chains for one test at each point. Chains that have settled overlap, and show no drift.",
        "Four trace plots of the logarithm of the shape.",
    )
    heads = [
        "n",
        "failures",
        "shape",
        "method",
        "acceptance",
        "worst R-hat",
        "B10, sampled ÷ quadrature",
        "SE of that",
    ]
    agreement = pd.DataFrame(rows, columns=heads).set_index(heads[:4])
    report.table(
        "samplers",
        agreement,
        "Twenty tests at each point, with eight chains each. R-hat near 1 means that the chains agree with each other.",
        show=agreement.map("{:.4f}".format),
    )
    apart = ((agreement.iloc[:, 2] - 1).abs() / agreement.iloc[:, 3]).max()
    say(f"The two ways of computing B10 are at most {apart:.1f} standard errors apart.")
    return axes, figure, method, middle, n, ratio


def effects(
    report: Any,
    DEVIATIONS: Any,
    LABELS: Any,
    METHODS: Any,
    axes: Any,
    design: Any,
    figure: Any,
    response: Any,
    score: Any,
    shapes: Any,
) -> Any:
    STYLES = {"LSE": look("least_squares"), "MLE": look("mle"), "NB": look("bayes")}
    STYLES |= {name: look("informative_bayes", k) for k, name in enumerate(DEVIATIONS)}

    def mean_by(response, *factors):
        """A score averaged over the other factors, in the study and its copies."""
        return score[response].groupby(list(factors), sort=False).mean()

    def plot_methods(axes, values):
        for name in METHODS:
            axes.plot([name], [values[name]], markersize=8, **STYLES[name])
        axes.tick_params(axis="x", labelrotation=90, labelsize=8)

    figure, axes = panels(8, columns=4, height=2.6, sharey="row", sharex="col", width_ratios=[1, 1, 1, 1.4])
    for row, response in zip(axes.reshape(2, 4), score, strict=True):
        for panel, factor in zip(row, design, strict=False):
            panel.plot(mean_by(response, factor)[0], marker=".")
        plot_methods(row[3], mean_by(response, "method")[0])
        row[0].set(ylabel=f"Mean {response}", ylim=(0, None))
    for panel, name in zip(axes[4:], LABELS.values(), strict=True):
        panel.set_xlabel(name)
    report.figure(
        "main_effects",
        figure,
        """Main effects. Both scores are in units of time (squared, for MSE), and B10 itself grows with the shape. So a low
        score at a small shape does not mean a small relative error.""",
        "Mean MSE and mean D against sample size, shape, share of failures and method.",
    )

    figure, (first, second, third) = panels(3, height=4.2)
    by_size = mean_by("MSE", "shape", "n")[0]
    curves = [first.plot(by_size[shape], marker=".")[0] for shape in shapes]
    first.legend(curves, [f"shape {shape:g}" for shape in shapes], fontsize=8)
    first.margins(y=0.15)
    first.set(xlabel="Sample size", ylabel="Mean MSE")
    for panel, factor in [(second, "shape"), (third, "share")]:
        lines = mean_by("D", "method", factor)[0]
        for name in METHODS:
            panel.plot(lines[name], label=name, **STYLES[name])
        panel.set(xlabel=LABELS[factor], ylabel="Mean D")
    legend(figure)
    report.figure(
        "interactions",
        figure,
        "The three interactions that the paper discusses. Lines that are not parallel show an interaction.",
        "MSE by size and shape, and D by method against shape and against the share of failures.",
    )
    return axes, figure, mean_by, panel, plot_methods, response, row


def figs_2_3(
    report: Any,
    axes: Any,
    band: Any,
    figure: Any,
    guideline_sizes: Any,
    mean_by: Any,
    n: Any,
    panel: Any,
    plot_methods: Any,
    response: Any,
    row: Any,
    score: Any,
    sizes: Any,
) -> Any:
    def compare(axes, response, values):
        plot_methods(axes, values)
        overall = score[response][0].mean()
        axes.axhline(overall, color="black", linestyle="-", linewidth=1, label="mean of the whole study")
        for side in (-1, 1):
            axes.axhline(
                overall * (1 + side * band),
                color="black",
                linestyle="--",
                linewidth=1,
                label=f"± {band:.0%}",
            )
        axes.update_datalim([(0, 0)])
        axes.autoscale_view()

    figure, axes = panels(2, height=3.8)
    for panel, response in zip(axes, score, strict=True):
        compare(panel, response, mean_by(response, "method")[0])
        panel.set(xlabel="Method", ylabel=f"Mean {response}")
    legend(figure)
    report.figure(
        "fig_2",
        figure,
        "MSE and D of each method, over the whole study. Lower is better.",
        "Mean MSE and D of each method.",
    )
    by_method = pd.DataFrame(
        {
            head: values
            for response in score
            for means in [mean_by(response, "method")]
            for head, values in [
                (response, means[0]),
                (f"{response}, SE", means.iloc[:, 1:].std(axis=1)),
            ]
        }
    )
    report.table("methods", by_method, "The values in Fig. 2, with their Monte Carlo standard errors.", digits=3)

    advised = [n for n in sizes if n in guideline_sizes] or sizes[:3]
    figure, axes = panels(2 * len(advised), columns=len(advised), height=2.7, sharey="row", sharex=True)
    for row, response in zip(axes.reshape(2, -1), score, strict=True):
        for panel, n in zip(row, advised, strict=True):
            compare(panel, response, mean_by(response, "n", "method")[0][n])
            panel.set(title=f"n = {n}" * (response == "MSE"), xlabel="Method" * (response == "D"))
        row[0].set_ylabel(f"Mean {response}")
    legend(figure)
    report.figure(
        "fig_3",
        figure,
        "The same, within each sample size.",
        "Mean MSE and D of each method by sample size.",
    )
    return advised, by_method, n, response
