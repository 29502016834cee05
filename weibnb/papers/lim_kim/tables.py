"""The tables of Lim and Kim, and ours."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...estimators.metropolis import Chains
from ...findings.readings import Reading
from ...findings.rules import STANDARD_ERRORS
from ...lesson.report import Report
from ...lifedata.sample import Array
from ...presentation.tables import least_in_row
from ...presentation.text import say
from ..common import error_of, label
from .anova_tables import anova_within_sizes, closeness, tables_1_2
from .design import Scores, both_runs

__all__ = [
    "anova_within_sizes",
    "closeness",
    "design_points",
    "erring_low",
    "methods",
    "samplers",
    "table_3",
    "tables_1_2",
    "two_failures",
    "wider_grids",
]
SYMBOLS = ["⊙", "○", "Δ", "–"]  # the last stands for an empty cell


def samplers(report: Report, runs: Mapping[tuple[int, int, float, str], tuple[Chains, Array]]) -> None:
    """Well-tuned chains against quadrature: by units, failures, shape and method, the chains and the exact B10s."""
    rows = []
    for (_, failures, _, method), (chains, exact) in runs.items():
        if method != "NB":
            sampled = np.exp(chains.log_b10).mean(axis=0)
        else:
            sampled = np.exp(np.median(chains.log_b10, axis=0) if failures == 2 else chains.log_b10.mean(axis=0))
        ratio = sampled / exact[:, None]
        error = np.sqrt(ratio.var(axis=1, ddof=1).mean() / ratio.size)
        rows.append([chains.acceptance.mean(), chains.r_hat.max(), ratio.mean(), error])
    index = pd.MultiIndex.from_tuples(runs, names=["n", "failures", "shape", "method"])
    table = pd.DataFrame(rows, index, ["acceptance", "worst R-hat", "B10, sampled ÷ quadrature", "SE of that"])
    apart = ((table.iloc[:, 2] - 1).abs() / table.iloc[:, 3]).max()
    caption = f"""Twenty tests at each point, with eight chains each. Acceptance is the share of steps taken, and
        an R-hat near 1 means that the chains agree with each other.
        They are at most {apart:.1f} standard errors (SE) from quadrature."""
    report.table("samplers", table, caption, show=table.map("{:.4f}".format))


def design_points(report: Report, scores: Scores) -> None:
    """Save both scores at every design point."""
    found = scores.summary()
    columns = {
        "MSE": found["rms"] ** 2,
        "MSE_se": 2 * found["rms"] * found["rms_se"],
        "D": found["mean"].abs(),
        "bias": found["mean"],
        "bias_se": found["mean_se"],
        "missing": found["missing"],
    }
    report.save("design_points", pd.DataFrame(columns), "MSE and D at every design point.")
    say(f"""
        Under this run's reading, that made {len(found) * report.parameters["replications"]:,} estimates at
        {len(found)} design points. Samples with no estimate: {found["missing"].sum()}. A report saves every point's
        scores in `design_points.csv`.
        """)


def methods(report: Report, scores: Scores) -> None:
    """Each method's mean scores."""
    columns: dict[str, Array] = {}
    for response, score in scores.own.items():
        means = score.mean_by("method")
        columns |= {response: means[:, 0], f"{response}, SE": error_of(means)}
    table = pd.DataFrame(columns, pd.Index(scores.levels["method"], name="method"))
    caption = "Each method's mean MSE and D, with their Monte Carlo standard errors (SE). ★ marks the least."
    best = least_in_row(table[list(scores.own)].T).T
    report.table("methods", table, caption, digits=3, best=best, folded="The values in the figure")


def _grades(report: Report, scores: Scores, reading: Reading) -> Array:
    """By sample size and method, as places in SYMBOLS: the grade, and the best and worst within Monte Carlo error."""
    mse, d = (score.mean_by("n", "method") / score.mean_by() for score in scores[reading].values())
    rule = reading.best_by if report.parameters["symbol_rule"] == "as_ranked" else report.parameters["symbol_rule"]
    ratio = {"worse": np.maximum(mse, d), "average": (mse + d) / 2, "both": (mse + d) / 2, "mse": mse}[rule]
    reach, band = STANDARD_ERRORS * both_runs(report) * error_of(ratio), report.parameters["band"]
    return np.searchsorted([1 - band, 1, 1 + band], ratio[..., :1] + reach[..., None] * [0, -1, 1])


def table_3(report: Report, scores: Scores) -> None:
    """The advice, checked against the printed symbols and empty cells."""
    sizes, names = scores.levels["n"], scores.levels["method"]
    comparable = scores.papers_design and report.parameters["band"] == 0.2
    grades = {reading: _grades(report, scores, reading) for reading in scores.readings[: None if comparable else 1]}
    own = grades.pop(scores.readings[0])
    table = pd.DataFrame(np.array(SYMBOLS)[own[..., 0]], pd.Index(sizes, name="n"), names).loc[scores.advised]
    printed, shown = report.printed("lim_kim_table_3", ["n"]), table.astype(object)
    for (n, method), symbol in printed.replace("", SYMBOLS[-1]).stack().items():
        item = f"Table 3: {method}, n = {n}"
        if not comparable:
            report.check.symbol(item, symbol, "", comparable=False)
            continue
        at = sizes.index(n), names.index(method)
        check = report.check.symbol(
            item,
            symbol,
            SYMBOLS[own[at][0]],
            also=SYMBOLS[own[at][1] : own[at][2] + 1],
            note="The paper does not define its symbols, so the rule is ours.",
            others={reading: SYMBOLS[each[at][1] : each[at][2] + 1] for reading, each in grades.items()},
        )
        if n in scores.advised:
            shown.loc[n, method] = check
    band = report.parameters["band"]
    caption = f"""Grades with n units, against the whole study's mean score: ⊙ is over {band:.0%} better, ○ is better, Δ
        is up to {band:.0%} worse, and – is worse still."""
    report.table("table_3", table, caption, show=shown, label=label(comparable and scores.advised == [10, 20, 30]))
    report.save("table_3_printed", printed, "The advice as printed.")


def erring_low(report: Report, mse: Mapping[str, Mapping[str, float]]) -> None:
    """IB's MSE for each error in the prior shape, under two ways of setting the prior's width."""
    table = pd.DataFrame(mse).T.rename_axis("the prior's standard deviation")
    report.table(
        "erring_low",
        table,
        "The MSE of B10, for ten units of shape 2 that are stopped at the fourth failure. ★ marks a row's least.",
        digits=3,
        best=least_in_row(table),
    )


def wider_grids(report: Report, found: Mapping[int, tuple[float, float]]) -> None:
    """NB's mean scale, and the B10 that follows, for each end of the grid."""
    table = pd.DataFrame(found.values(), pd.Index(found, name="grid ends at scale"), ["mean scale", "B10"])
    shown = table.rename(index="{:,}".format).T.rename_axis(index="grid ends at scale", columns=None)
    report.table("wider_grids", table, "NB's estimates from our first test, on wider and wider grids.", shown, digits=3)


def two_failures(report: Report, estimates: Mapping[str, Array], true_b10: float) -> None:
    """NB's estimates of B10 from the same tests of two failures, as the grid reaches smaller shapes."""
    rows = {name: {"mean B10": b10.mean(), "MSE": np.mean((b10 - true_b10) ** 2)} for name, b10 in estimates.items()}
    caption = f"Estimates from the same tests, whose true B10 is {true_b10:.3g}."
    report.table("two_failures", pd.DataFrame(rows).T.rename_axis("NB with two failures"), caption, digits=3)
