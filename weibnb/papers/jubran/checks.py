"""What Jubran leaves open, what the paper claims, and how each claim is tested."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...findings.readings import Choice, Reading
from ...findings.rules import Evidence
from ...lesson.report import Report
from ...presentation.text import listing
from ...simulation.study import Study
from ..common import Claim, judge
from .design import METHODS, papers_lives, printed_4, under

CHOICES = [
    Choice(
        "pairs",
        "Which pairs of points give the lines?",
        {"adjacent": "each point with the next", "first": "each point with the first"},
        "Eq. 9 speaks of any two points, but counts n − 1 lines. Neighbours are the plainest way to get that many, and "
        "Table 3 bears them out. All pairs would be far more than n − 1, so we try those on the disks alone.",
    ),
    Choice(
        "best_by",
        "What makes a method best over many samples?",
        {"mean": "least mean deviation", "wins": "wins most samples"},
        "It compares total deviations row by row, and has no repeated samples to sum up.",
    ),
]


@dataclass(frozen=True)
class Results:
    """What the claims are tested on, under one reading."""

    fits: pd.DataFrame  # each method's mse and mae on the hard disks
    loss: pd.DataFrame  # by row of Table 4 and method, with bootstrap copies; lower is better
    papers_design: bool
    papers_lives: bool


def _on_the_disks(results: Results) -> Evidence:
    scores = results.fits[["mse", "mae"]]
    text = listing(f"{name} has MSE {row.mse:.4f} and MAE {row.mae:.4f}" for name, row in scores.iterrows())
    return Evidence((scores.drop("TOM").min() - scores.loc["TOM"]).to_numpy(), f"{text}.", "scores")


def _in_simulation(results: Results) -> Evidence:
    mle, lsm, tom = (results.loss.xs(name, level="method") for name in METHODS)
    leaders = results.loss[0].unstack("method").idxmin(axis=1).value_counts()
    winners = listing(f"{name} in {count}" for name, count in leaders.items())
    text = f"We repeat each case of Table 4 many times, and count where each method is best: {winners}."
    return Evidence(np.minimum(mle, lsm) - tom, text, "cases", most=True)


CLAIMS = [
    Claim(
        "term omission fits the hard disks best, by MSE and by MAE",
        _on_the_disks,
        applies=lambda results: results.papers_lives,
    ),
    Claim(
        "term omission is the most accurate method on simulated samples",
        _in_simulation,
        "Term omission does win if Eq. 10 is taken to mean the true distribution, but no user has that.",
    ),
]


def claims(
    report: Report,
    readings: Sequence[Reading],
    scores: Mapping[Reading, Mapping[str, Mapping[str, float]]],
    study: Study,
) -> None:
    """Judge the claims under every reading, show the scorecard, and finish the report."""
    rows = printed_4(report).index
    deviation = study.resample("total_deviation").mean
    # The first claim is about the fits that Table 3 prints, and those come from neighbouring points.
    fits = pd.DataFrame(next(each for reading, each in scores.items() if reading.pairs == "adjacent")).T
    results = {}
    for reading in readings:
        loss = deviation if reading.best_by == "mean" else -study.resample(f"wins, {reading.pairs}").mean
        loss = under(loss, reading.pairs)
        in_paper = loss[loss.index.isin(rows)]
        results[reading] = Results(fits, in_paper, len(in_paper) == len(rows), papers_lives(report))
    judge(report, CLAIMS, results)
    report.scorecard()

    pairs = report.parameters["pairs"]
    best = under(deviation, pairs)[0].unstack("method").idxmin(axis=1)
    wins = under(study.of(f"wins, {pairs}"), pairs)["mean"].xs("TOM", level="method").mean()
    finding = f"""With {report.parameters["replications"]:,} samples in each of {len(best)} simulated cases, maximum
        likelihood has the least mean total deviation in {(best == "MLE").sum()}, and term omission in
        {(best == "TOM").sum()}. Term omission wins {wins:.0%} of single samples."""
    report.finish(finding, picture="total_deviation")
