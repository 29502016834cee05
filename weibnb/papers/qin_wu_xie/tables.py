"""The tables of the notebook qin_wu_xie."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

import weibnb
from weibnb.kit import legend, look, number, panels, say


def equations_2_5(report: Any, benard: Any, exact_rank: Any, n: Any, typical_gap: Any) -> Any:
    ranks = pd.DataFrame({"Eq. 2": exact_rank, "Eq. 4": benard, "gap, Eq. 5": typical_gap}, pd.Index(n, name="n"))
    report.table(
        "equations_2_5",
        ranks,
        """The share failed at the smallest life, and its typical gap from the location. The paper singles out n = 70, where
        the share is about one in a hundred, and n = 518, where it matches a normal tail beyond three sigma.""",
    )


def example(report: Any, benard: Any, papers_example: Any, shape: Any, t: Any, temporary_scale: Any, three: Any) -> Any:
    two = weibnb.fit(t, method="weibayes", shape=shape)
    printed = report.printed("qin_wu_xie_text", ["quantity"])
    constants = pd.Series([benard[-1], stats.norm.sf(3), benard[-2]], printed.index[:3]).to_frame("value")
    example = pd.Series([temporary_scale, three.location, three.scale, two.scale], printed.index[3:]).to_frame("value")
    report.check.table("Eq. 4", printed[:3], constants)
    checked = report.check.table(
        "Example",
        printed[3:],
        example,
        allow=pd.DataFrame({"value": {"location": 0.5}}),
        reason="The paper cuts this number where it rounds the others.",
        comparable=papers_example,
    )
    report.table(
        "example",
        example,
        "The worked example.",
        show=checked.assign(unrounded=example["value"]),
        digits=7,
    )
    outside = t.min() - 2 * temporary_scale * np.log10(70 / len(t)) ** (1 / shape)
    say(f"""
        A small grey number is the printed one. With the exponent outside the logarithm, the location would be
        {number(outside)} in place of {number(three.location)}.
        """)
    if papers_example:
        say("The paper cuts the decimals off its location where we round, so the two agree.")
    if three.location < 0:
        say("The location is negative, so this fit gives some chance of failing before time zero.")
    return two


def coverage(
    report: Any,
    axes: Any,
    covered: Any,
    figure: Any,
    name: Any,
    replications: Any,
    study: Any,
    tested: Any,
    variant: Any,
) -> Any:
    summary = study.summary.droplevel(["shape", "scale", "location", "method"])
    shares = summary["mean"].unstack().assign(**{"covered, exact": covered(np.array(tested))})
    shares = shares[["covered, exact", *summary.index.unique("quantity")]]
    errors = summary["mean_se"].unstack().add_suffix(", SE")
    rows = [n for n in tested if len(tested) <= 12 or n in (3, 5, tested[0], tested[-1]) or n % 10 == 0]
    report.table(
        "coverage",
        shares.join(errors),
        f"""Percent of samples, from {replications:,} of each size; no standard error is above
        {100 * errors.max().max():.2f}. The first two columns use the true scale, and the others the paper's whole procedure.""",
        show=(100 * shares.loc[rows]).map("{:.1f}".format),
    )

    figure, axes = panels()
    axes.plot(tested, 100 * shares["covered, exact"], color="black", label="minima under Eq. 6, exact")
    axes.plot(tested, 100 * shares["covered, simulated"], ".", color="#777777", label="the same, simulated")
    for variant, name in enumerate(["location below the truth", "location negative"], 1):
        every = max(len(tested) // 14, 1)
        axes.plot(
            tested,
            100 * shares[name],
            label=f"estimated {name}",
            markevery=every,
            **look("minimum_envelope", variant),
        )
    axes.set(xlabel="Sample size", ylabel="Samples (%)", ylim=(-3, 103))
    legend(figure, 2)
    report.figure(
        "coverage",
        figure,
        "What the envelope covers, and how the whole procedure behaves, by sample size.",
        "The share of minima under the envelope against sample size. It reaches zero at a sample size of 70.",
    )


def exact_envelope_table(report: Any, coverage: Any, envelope: Any, exact_envelope: Any, n: Any) -> Any:
    n = np.array([3, 5, 10, 20, 30, 50, 70])
    gaps = pd.DataFrame({"Eq. 6": envelope(n), "exact": exact_envelope(n)}, pd.Index(n, name="n"))
    report.table(
        "exact_envelope",
        gaps,
        f"The gap to subtract: the paper's, and the one that covers {100 * coverage:g}%.",
    )
