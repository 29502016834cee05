"""What Lim and Kim claim, and how each claim is tested."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import fdtri

from ...findings.rules import Evidence
from ...lesson.report import Report
from ...lifedata.sample import Array
from ...presentation.text import listing
from ..common import Claim, judge
from .anova_tables import distance_from_printed, printed_anovas
from .choices import choices
from .design import FACTORS, PAPERS_LEVELS, PAPERS_METHODS, PLAIN, Score, Scores

__all__ = ["Scores", "choices", "claims"]
MAIN = list(FACTORS.values())
WRONG = [3, 4, 6, 7]  # among the methods, the four priors whose shape is off
BAND = 0.2  # the dashed lines of the paper's figures, as a share of the study's mean


@dataclass(frozen=True)
class Results:
    """What the claims are tested on, under one reading."""

    scores: dict[str, Score]
    best_by: str
    too_low_against: str
    papers_design: bool

    @cached_property
    def loss(self) -> Array:
        """What the methods are ranked by, for each sample size and method. D joins MSE after scaling to its mean."""
        mse, d = (score.mean_by("n", "method") for score in self.scores.values())
        return mse if self.best_by == "mse" else (mse + d * mse.mean((0, 1)) / d.mean((0, 1))) / 2

    @property
    def loss_name(self) -> str:
        """Its name in a sentence."""
        return "MSE" if self.best_by == "mse" else "joint score"


Test = Callable[[Results], Evidence]


def _named(names: Iterable[str], values: Iterable[float]) -> str:
    return listing(
        f"{name} {value:,.0f}" if value >= 100 else f"{name} {value:.3g}"
        for name, value in zip(names, values, strict=True)
    )


def _significant(results: Results) -> Evidence:
    f = np.array([score.f_ratios()[factor] for score in results.scores.values() for factor in MAIN])
    df = results.scores["D"].sums_of_squares[0]
    needed = np.tile([fdtri(df[factor], df["Error"], 0.95) for factor in MAIN], 2)
    text = f"The least F is {f[:, 0].min():.0f}, and {needed.max():.1f} would be significant at 5%."
    return Evidence(f - needed[:, None], text, "tests")


def _strongest(response: str, leaders: list[str]) -> Test:
    def test(results: Results) -> Evidence:
        f = {
            term: ratio
            for term, ratio in results.scores[response].f_ratios().items()
            if (term in MAIN) == (leaders[0] in MAIN)
        }
        margin = np.min([f[term] for term in leaders], 0) - np.max([f[term] for term in f if term not in leaders], 0)
        top = sorted(f, key=lambda term: -f[term][0])[:3]
        return Evidence(margin[None], f"The largest F are {_named(top, (f[term][0] for term in top))}.")

    return test


def _trends(results: Results) -> Evidence:
    signs = {"n": -1, "share": -1, "shape": 1}
    steps = [sign * np.diff(results.scores["MSE"].mean_by(factor), axis=0) for factor, sign in signs.items()]
    each = np.concatenate(steps)[:, 0]
    text = f"""We compare each factor's two ends. From one level to the next, the mean MSE moves the way that the paper
        says in {(each > 0).sum()} of {len(each)} cases."""
    return Evidence(np.array([step.sum(0) for step in steps]), " ".join(text.split()), "factors")


def _twice_the_others(results: Results) -> Evidence:
    d = results.scores["D"].mean_by("shape", "method")[-1]
    times = d / ((d.sum(0) - d) / (len(d) - 1))
    text = (
        f"At shape 3, its D is {times[3, 0]:.1f} times the mean of the others, and we ask for 1.5. That of IB(+80%) is "
        f"{times[-1, 0]:.1f} times."
    )
    return Evidence(times[3:4] - 1.5, text)


def _least(values: Array, name: str, what: str) -> Evidence:
    margin = np.delete(values[:3], PLAIN.index(name), 0).min(0) - values[PLAIN.index(name)]
    return Evidence(margin[None], f"The mean {what} is {_named(PLAIN, values[:3, 0])}.")


def _loss_at(results: Results, n: int) -> Array:
    return results.loss[PAPERS_LEVELS["n"].index(n)]


def _plain_is_best(name: str, n: int) -> Test:
    return lambda results: _least(_loss_at(results, n), name, results.loss_name)


def _alike(sizes: list[int], methods: slice) -> Test:
    def test(results: Results) -> Evidence:
        mse = np.array([_loss_at(results, n)[methods] for n in sizes])
        gaps, band = np.ptp(mse, axis=1), 2 * BAND * results.scores["MSE"].mean_by()
        text = (
            f"The best and the worst {results.loss_name} are at most {gaps[:, 0].max():.3f} apart. We allow "
            f"{band[0]:.3f}, which is the width of a band like the paper's: 20% either side of the study's mean."
        )
        return Evidence(band - gaps, text, "sample sizes")

    return test


def _informed_is_best(n: int) -> Test:
    def test(results: Results) -> Evidence:
        mse = _loss_at(results, n)
        informed, plain = mse[WRONG].mean(0), mse[:3].min(0)
        text = (
            f"We leave out the prior that knows the truth. The four wrong ones have a mean {results.loss_name} of "
            f"{informed[0]:.3g}, "
            f"and {(mse[WRONG, 0] < plain[0]).sum()} of them beat the best with no prior, which has {plain[0]:.3g}."
        )
        return Evidence((plain - informed)[None], text)

    return test


def _by_prior(loss: Array, name: str) -> tuple[Array, str]:
    return loss[3:], f"The mean {name} is {_named(PAPERS_METHODS[3:], loss[3:, 0])}."


def _accuracy_helps(results: Results) -> Evidence:
    loss, text = _by_prior(results.loss.mean(0), results.loss_name)
    return Evidence(loss[[0, 1, 3, 4]] - loss[[1, 2, 2, 3]], text, "steps towards the true shape")


def _err_low(results: Results) -> Evidence:
    mse, text = _by_prior(results.scores["MSE"].mean_by("method"), "MSE")
    low, high = mse[[0, 1]], mse[[4, 3]]
    margins = {"high": (high - low).mean(0, keepdims=True), "each_high": high - low, "truth": mse[2] - low}
    return Evidence(margins[results.too_low_against], text, "sizes of error")


CLAIMS = [
    Claim("with 10 units and no prior, LSE is best", _plain_is_best("LSE", 10)),
    Claim("with 20 units and no prior, LSE, MLE and NB serve alike", _alike([20], slice(3))),
    Claim("with 30 units and no prior, MLE is best", _plain_is_best("MLE", 30)),
    Claim("above 30 units, the methods perform alike", _alike([40, 50], slice(None))),
    *(Claim(f"with {n} units, informative Bayes is best", _informed_is_best(n)) for n in (10, 20, 30)),
    Claim("informative Bayes improves as its prior gets more accurate", _accuracy_helps),
    Claim("if the prior shape is uncertain, one that is too low gives the lower MSE", _err_low),
    Claim(
        "with no prior, NB has the least D once more than 40% fail",
        lambda results: _least(results.scores["D"].mean_by("share", "method")[2:].mean(0), "NB", "D"),
    ),
    Claim(
        "at large shapes, IB(-80%) has about twice the D of the others",
        _twice_the_others,
        "In our runs it is IB(+80%) that stands out, and the paper's own Table 3 also rates that prior the worst.",
    ),
    Claim("all four factors affect both MSE and D", _significant),
    Claim("MSE falls with more units, more failures and a smaller shape", _trends),
    *(
        Claim(f"sample size and shape are the strongest effects on {score}", _strongest(score, MAIN[:2]))
        for score in ("MSE", "D")
    ),
    *(
        Claim(f"the largest interaction for {score} is {pair}", _strongest(score, [pair]))
        for score, pair in [("MSE", "Sample size × Shape parameter"), ("D", "Shape parameter × Method")]
    ),
]


def claims(report: Report, scores: Scores) -> None:
    """Judge the claims under every reading, show the scorecard, and finish the report."""
    readings = [reading for reading in scores.readings if scores.papers_design or len(reading.changed) <= 1]
    results = {r: Results(scores[r], r.best_by, r.too_low_against, scores.papers_design) for r in readings}
    judge(report, CLAIMS, results)
    report.scorecard()

    n = scores.advised[0]
    best = [PLAIN[scores.plain_mse(reading, n).argmin()] for reading in readings]
    finding = f"With {n} units and no prior knowledge, {best[0]} has the least MSE as we read the paper."
    if rivals := [name for name in PLAIN if name in best and name != best[0]]:
        finding += f" Under other readings, {' or '.join(rivals)} has."
    if scores.papers_design:
        factor = distance_from_printed(printed_anovas(report), scores.own)
        finding += f" Our sums of squares typically differ from those of its ANOVAs by a factor of {factor:.2f}."
    report.finish(finding, picture="readings" if scores.papers_design else "fig_2")
