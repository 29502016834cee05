"""What Qin, Wu and Xie leave open, what they claim, and how each claim is tested."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...findings.readings import Choice, Reading
from ...findings.rules import Evidence
from ...lesson.report import Report
from ...simulation.study import Study
from ..common import Claim, judge
from .design import Model, papers_example, papers_model, truth

CHOICES = [
    Choice(
        "exponent",
        "Where is the exponent in Eq. 6?",
        {"inside": "exponent inside the log", "outside": "exponent outside the log"},
        "As printed it could be in either place, but outside it would take the root of a negative number unless the "
        "sign moves too. The worked example rules that out, so we try it by itself and in no combination.",
        crossed=False,
    ),
    Choice(
        "coverage",
        'How many is "almost all"?',
        {0.99: "99% must be covered", 0.9: "90% is enough"},
        "Section 2.2 gives 99% as an example of what a cautious correction should cover.",
    ),
    Choice(
        "claimed_up_to",
        "How small is a small sample?",
        {70: "up to 70 lives", 10: "up to 10 lives only"},
        "Its figures and Eq. 6 run to 70 lives, while its conclusion speaks of very small samples.",
    ),
    Choice(
        "better_at",
        'Where must a fit be nearer the truth to be "better"?',
        {10: "judged at B10", 50: "judged at the median life"},
        "It names no measure. B10 is the usual rating of a bearing.",
    ),
    Choice(
        "claimed_for",
        "Is the procedure meant for any product?",
        {"any": "any location", "bearings": "the paper's bearings only"},
        "It states the procedure in general terms, and tries it on one distribution.",
    ),
]


@dataclass(frozen=True)
class Results:
    """What the claims are tested on, under one reading."""

    wanted: float  # the share that counts as almost all
    covered: pd.Series  # exactly, by sample size from 3 to 70
    shares: pd.DataFrame  # of each outcome of the whole procedure, by sample size and location
    better_at: int
    replications: int
    true: Model
    three: Model  # the example's two fits
    two: Model
    papers_design: bool
    papers_shape: bool
    papers_example: bool


def _reach(results: Results) -> str:
    enough = results.covered.index[results.covered >= results.wanted]
    sizes = f"in samples of {enough[0]} to {enough[-1]}" if len(enough) else "at no sample size"
    return (
        f"The envelope lies above {100 * results.wanted:g}% of smallest lives or more {sizes}. The share averages "
        f"{results.covered.mean():.1%} over the sizes from 3 to 70, and is {results.covered[70]:.0%} at 70."
    )


def _almost_all(results: Results) -> Evidence:
    text = f"{_reach(results)} This claim is about Fig. 3, so we take it to 70 lives under every reading."
    return Evidence(results.covered.mean() - results.wanted, text)


def _very_small(results: Results) -> Evidence:
    covered = results.covered.loc[3:10]
    text = f"With the true scale, it covers at least {covered.min():.2%} of minima from 3 to 10 lives."
    return Evidence(covered.to_numpy() - results.wanted, text, "sample sizes")


def _in_most_samples(outcome: str, wanted: float | None = None) -> Callable[[Results], Evidence]:
    def test(results: Results) -> Evidence:
        shares, needed = results.shares[outcome.format(results.better_at)], wanted or results.wanted
        n, location = shares.idxmin()
        text = (
            f"We ask that this be so in {100 * needed:g}% of samples. At worst it is so in {shares.min():.1%}, with "
            f"{n} lives and a true location of {location:g}."
        )
        error = np.sqrt(needed * (1 - needed) / results.replications)  # that of a share that is just enough
        return Evidence(shares.to_numpy() - needed, text, "pairs of sample size and location", errors=error)

    return test


def _nearer_in_the_example(results: Results) -> Evidence:
    ages = np.linspace(0, results.true.location + 5 * results.true.scale, 3000)
    true, three, two = (
        np.exp(-((np.maximum(ages - model.location, 0) / model.scale) ** model.shape))
        for model in (results.true, results.three, results.two)
    )
    misses = np.abs(three - true).max(), np.abs(two - true).max()
    points = f"{100 * misses[0]:.1f} percentage points, and the second by {100 * misses[1]:.1f}"
    text = f"At its worst, the first misses the true share failed by {points}."
    return Evidence(misses[1] - misses[0], text)


CLAIMS = [
    Claim(
        "almost all minima lie under the envelope, for three lives or more",
        _almost_all,
        "Eq. 6 falls to zero at 70 lives, where the smallest life is still above the location in every sample.",
        lambda results: results.papers_shape,
    ),
    Claim("the envelope serves very small samples, down to three lives", _very_small, "", lambda r: r.papers_shape),
    Claim(
        "half the smallest life, as a temporary location, gives a scale above the true one",
        _in_most_samples("temporary scale above the truth"),
        "That is certain where the location is twice the scale, as in the paper, and grows less likely as it falls.",
    ),
    Claim(
        "the estimated location is cautious, lying below the true one",
        _in_most_samples("location below the truth"),
        "Ever less is subtracted as the sample nears 70 lives, and nothing at 70.",
    ),
    Claim(
        "the three-parameter fit is better than the usual two-parameter fit",
        _in_most_samples("B{} nearer than with no location", 0.5),
        "Where the true location is zero, the two-parameter fit has the right model.",
    ),
    Claim(
        "in the example, the three-parameter fit is nearer the truth than the two-parameter fit",
        _nearer_in_the_example,
        applies=lambda results: results.papers_design and results.papers_example,
    ),
]


def claims(
    report: Report,
    readings: Sequence[Reading],
    study: Study,
    covered: Callable[..., Any],
    worked: Mapping[Reading, Mapping[str, float]],
) -> None:
    """Judge the claims under every reading, show the scorecard, and finish the report."""
    true, sizes = truth(report), np.arange(3, 71)
    every_share = study.summary["mean"].droplevel(["shape", "scale"]).unstack("quantity")
    # The paper prints the fit that it compares, and only the exponent inside the logarithm gives that one.
    example = next(values for reading, values in worked.items() if reading.exponent == "inside")
    results = {}
    for reading in readings:
        shares = every_share.xs(reading.exponent, level="method").query(f"n <= {reading.claimed_up_to}")
        results[reading] = Results(
            wanted=reading.coverage,
            covered=pd.Series(covered(sizes, reading.exponent), sizes),
            shares=shares if reading.claimed_for == "any" else shares[shares.index.isin([true.location], "location")],
            better_at=reading.better_at,
            replications=report.parameters["replications"],
            true=true,
            three=Model(true.shape, example["final scale"], example["location"]),
            two=Model(true.shape, example["two-parameter scale"], 0),
            papers_design=papers_model(report),
            papers_shape=true.shape == 2,
            papers_example=papers_example(report),
        )
    judge(report, CLAIMS, results)
    report.scorecard()
    report.finish(f"At shape {true.shape:g}, t{_reach(results[readings[0]])[1:]}", picture="coverage")
