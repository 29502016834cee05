"""The checks of the notebook lim_kim."""

from itertools import combinations
from typing import Any

import pandas as pd
from scipy import stats

from weibnb.kit import (
    listing,
    refuted,
)


def claims(
    report: Any,
    LABELS: Any,
    METHODS: Any,
    UNSTATED: Any,
    anovas: Any,
    f_copies: Any,
    label: Any,
    mean_by: Any,
    n: Any,
    papers_design: Any,
    response: Any,
    score: Any,
) -> Any:
    def claim(text, test, *arguments, note=UNSTATED):
        """Test a claim about the paper's design. The test gives margins that must be positive, and its evidence."""
        margins, evidence = test(*arguments) if papers_design else (pd.DataFrame([[0, 0]]), "")
        report.check.claim(text, not refuted(margins).any(), evidence, comparable=papers_design, note=note)

    MAIN, PLAIN, INFORMED = list(LABELS.values()), METHODS[:3], METHODS[3:]
    by_n = mean_by("MSE", "n", "method")

    def named(values, count=3):
        return listing(
            f"{name} ({value:,.0f})" if value >= 100 else f"{name} ({value:.3g})"
            for name, value in values.head(count).items()
        )

    def significant():
        f = pd.concat(f_copies[response].loc[MAIN] for response in score)
        needed = stats.f.isf(0.05, anovas["D"].loc[f.index, "df"], anovas["D"].loc["Error", "df"])
        return f.sub(needed, axis=0), f"The least F is {f[0].min():.0f}; {needed.max():.1f} is significant at 5%."

    def strongest(response, leaders, among):
        f = f_copies[response].loc[among]
        return f.loc[leaders].min() - f.drop(leaders), f"The largest F are {named(f[0].nlargest(3))}."

    def trends():
        signs = {"n": -1, "share": -1, "shape": 1}
        steps = pd.concat(sign * mean_by("MSE", factor).diff().dropna() for factor, sign in signs.items())
        return steps, f"So it does at {(steps[0] > 0).sum()} of {len(steps)} steps."

    def twice_the_others():
        d = mean_by("D", "shape", "method").loc[3]
        times = d / ((d.sum() - d) / (len(d) - 1))
        return times.loc[["IB(-80%)"]] - 1.5, (
            f"At shape 3 its D is {times.loc['IB(-80%)', 0]:.1f} times the mean of the others (we ask for 1.5). That of "
            f"IB(+80%) is {times.loc['IB(+80%)', 0]:.1f} times."
        )

    def least(frame, best, among, what="MSE"):
        frame = frame().loc[among]
        return frame - frame.loc[best].min(), f"The least {what}: {named(frame[0].sort_values())}."

    def alike(at_sizes, among):
        mse = by_n.loc[at_sizes].query("method in @among")
        ratio = mse / mse.groupby("n").transform("mean")
        evidence = f"The MSEs run from {ratio[0].min():.2f} to {ratio[0].max():.2f} times their mean. We ask for ±20%."
        return 0.2 - (ratio - 1).abs(), evidence

    def ordered(response, *pairs):
        means = mean_by(response, "method")
        margins = pd.DataFrame([means.loc[f"IB({high}%)"] - means.loc[f"IB({low}%)"] for low, high in pairs])
        return margins, f"Their {response}: {named(means.loc[INFORMED, 0], 5)}."

    PAIRS = [label(pair) for pair in combinations(LABELS, 2)]
    SUMMARY = "The paper does not say how NB summarises its posterior, and this ranking depends on it."
    claim("all four factors affect both MSE and D", significant)
    for response, pair in [("MSE", label(("n", "shape"))), ("D", label(("shape", "method")))]:
        claim(
            f"sample size and shape are the strongest effects on {response}",
            strongest,
            response,
            MAIN[:2],
            MAIN,
        )
        claim(f"the largest interaction for {response} is {pair}", strongest, response, [pair], PAIRS)
    claim("MSE falls with more units, more failures and a smaller shape", trends)
    claim(
        "at large shapes, IB(-80%) has about twice the D of the others",
        twice_the_others,
        note="The text seems to have the sign wrong: it is IB(+80%) that stands out.",
    )
    claim(
        "with no prior, NB has the least D once more than 40% fail",
        least,
        lambda: score["D"].query("share > 0.4").groupby("method").mean(),
        ["NB"],
        PLAIN,
        "D",
    )
    claim(
        "above 30 units, the methods perform alike",
        alike,
        [40, 50],
        METHODS,
        note="All the errors shrink, but the ratios between the methods remain.",
    )
    for n in (10, 20, 30):
        claim(
            f"with {n} units, informative Bayes is best",
            least,
            lambda n=n: by_n.loc[n],
            INFORMED,
            METHODS,
        )
    claim(
        "with 10 units and no prior, LSE is best",
        least,
        lambda: by_n.loc[10],
        ["LSE"],
        PLAIN,
        note=SUMMARY,
    )
    claim("with 20 units and no prior, LSE, MLE and NB serve alike", alike, [20], PLAIN)
    claim(
        "with 30 units and no prior, MLE is best",
        least,
        lambda: by_n.loc[30],
        ["MLE"],
        PLAIN,
        note=SUMMARY,
    )
    ladder = [("0", "-40"), ("-40", "-80"), ("0", "+40"), ("+40", "+80")]
    claim("informative Bayes improves as its prior gets more accurate", ordered, "MSE", *ladder)
    claim(
        "a prior shape that is too low biases B10 less than one too high",
        ordered,
        "D",
        ("-40", "+40"),
        ("-80", "+80"),
    )
    claim(
        "understating the shape is better than using its true value",
        ordered,
        "MSE",
        ("-40", "0"),
        note="The true value has the least MSE. The paper may mean only that too low is safer than too high.",
    )
    report.scorecard()
