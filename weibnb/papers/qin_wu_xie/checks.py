"""What Qin, Wu and Xie leave open, what they claim, and how each claim is tested."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...findings.readings import Choice, Reading
from ...findings.rules import Evidence, cases_of
from ...lesson.report import Report
from ...presentation.text import listing
from ...simulation.study import Study
from ..common import Claim, as_run, judge
from .design import BySize, Model, papers_envelope, papers_example, papers_model, truth

CHOICES = [
    Choice(
        "exponent",
        "Where is the exponent in Eq. 6?",
        {"inside": "the exponent is inside the log"},
        "As printed it could be inside the logarithm or outside, but only inside gives the worked example.",
        closed=True,
    ),
    Choice(
        "coverage",
        'How many is "almost all"?',
        {0.99: "99% must be covered"},
        "Section 2.2 gives 99% as its example of what a cautious correction should cover.",
    ),
    Choice(
        "better_at",
        'Where must a fit be nearer the truth to be "better"?',
        {10: "fits are judged at B10", 50: "fits are judged at the median life"},
        "It names no measure. B10 is the usual rating of a bearing.",
    ),
]
VERY_SMALL = 10  # lives; the paper's own examples of very small samples have 3 and 5


@dataclass(frozen=True)
class Results:
    """What the claims are tested on, under one reading."""

    wanted: float  # the share that counts as almost all
    covered: pd.Series  # exactly, by sample size from 3 to 70
    shares: pd.DataFrame  # of each outcome of the whole procedure, by true location and sample size
    better_at: int
    replications: int
    true: Model
    three: Model  # the example's two fits
    two: Model
    papers_design: bool
    papers_envelope: bool
    papers_example: bool


def _sizes(holds: pd.Series, about: str = "") -> str:
    """The first unbroken run of sample sizes at which something holds, in words."""
    if not holds.any():
        return "at no sample size"
    onwards = holds.loc[holds.idxmax() :]
    sizes = onwards.index[onwards.cummin()]
    if len(sizes) == 1:
        return f"at {sizes[0]} lives"
    if onwards.all():
        return f"from {sizes[0]} to {sizes[-1]} lives"
    following = onwards.index[len(sizes)]
    if following > sizes[-1] + 1:
        return f"from {sizes[0]} to {sizes[-1]} lives (the next size tried is {following})"
    return f"from {sizes[0]} to {about}{sizes[-1]} lives"


def _where(holds: pd.Series, about: str = "") -> str:
    return f"holds {_sizes(holds, about)}" if holds.any() else "fails at every sample size"


def _almost_all(results: Results) -> Evidence:
    covered = results.covered
    text = f"""{_where(covered > results.wanted)}: we ask that it cover {100 * results.wanted:g}% of minima, and it
        covers {covered[40]:.0%} at 40 lives and {covered[60]:.0%} at 60"""
    return Evidence(covered.to_numpy() - results.wanted, text, cases="")


def _very_small(results: Results) -> Evidence:
    covered = results.covered.loc[:VERY_SMALL]
    negative = results.shares.loc[(results.true.location, 3), "location negative"]
    text = f"""with the true scale it covers at least {covered.min():.1%} of minima, though with three lives the
        estimated location is below zero in {negative:.0%} of samples"""
    return Evidence(covered.to_numpy() - results.wanted, text, f"sizes from 3 to {VERY_SMALL}")


def _often_enough(outcome: str, wanted: float | None = None) -> Callable[[Results], Evidence]:
    def test(results: Results) -> Evidence:
        shares, needed = results.shares[outcome.format(results.better_at)], wanted or results.wanted
        error = np.sqrt(needed * (1 - needed) / results.replications)  # that of a share that is just enough
        holds = pd.Series(cases_of(shares.to_numpy() - needed, error).holding, shares.index)
        text = f"""{_where(shares[results.true.location] > needed, "about ")} for the paper's bearings, in
            more than {100 * needed:g}% of samples"""
        if len(others := holds.drop(results.true.location, level="location")):
            locations = listing(f"{location:g}" for location in others.index.unique("location"))
            text += f"""; at true locations of {locations}, which the paper does not try, it holds for
                {others.sum()} of {len(others)} pairs of location and size"""
        return Evidence(shares.to_numpy() - needed, text, cases="", errors=error)

    return test


def _nearer_in_the_example(results: Results) -> Evidence:
    ages = np.linspace(0, results.true.location + 5 * results.true.scale, 3000)
    true, three, two = (
        np.exp(-((np.maximum(ages - model.location, 0) / model.scale) ** model.shape))
        for model in (results.true, results.three, results.two)
    )
    misses = np.abs(three - true).max(), np.abs(two - true).max()
    text = f"""at its worst, the first misses the true share failed by {100 * misses[0]:.1f} percentage points, and the
        second by {100 * misses[1]:.1f}"""
    return Evidence(misses[1] - misses[0], text)


CLAIMS = [
    Claim(
        "the envelope serves very small samples, down to three lives",
        "Abstract and Section 3",
        _very_small,
        main=True,
        applies=lambda results: results.papers_envelope,
    ),
    Claim(
        "the estimated location is cautious, lying below the true one",
        "Section 2.2",
        _often_enough("location below the truth"),
        main=True,
        note="Ever less is subtracted as the sample nears 70 lives, and nothing at 70.",
    ),
    Claim(
        "the three-parameter fit is better than the usual two-parameter fit, with the shape fixed in both",
        "Section 2.2",
        _often_enough("B{} nearer than with no location", 0.5),
        main=True,
        note="The paper is about products that have a failure-free period. Without one, two parameters are right.",
    ),
    Claim(
        "almost all minima lie under the envelope, for three lives or more",
        "Section 2.2, Fig. 3",
        _almost_all,
        note="Eq. 6 falls to zero at 70 lives, where the smallest life is still above the location in every sample. "
        "The paper's aim is small samples, and there it holds.",
        applies=lambda results: results.papers_envelope,
    ),
    Claim(
        "half the smallest life, as a temporary location, gives a scale above the true one",
        "Section 2.2, Eq. 8",
        _often_enough("temporary scale above the truth"),
        note="That is certain where the location is twice the scale, as in the paper, and less likely as it falls.",
    ),
    Claim(
        "in the example, the three-parameter fit is nearer the truth than the two-parameter fit of the same shape",
        "Section 2.2, Fig. 4",
        _nearer_in_the_example,
        applies=lambda results: results.papers_design and results.papers_example,
    ),
]


def claims(
    report: Report,
    readings: Sequence[Reading],
    study: Study,
    covered: BySize,
    worked: Mapping[str, float],
    by_size: Study | None = None,
) -> None:
    """Judge the claims under every reading, show the scorecard, and finish the report.

    `study` has the whole procedure at several true locations, and `by_size` has it at more sample sizes.
    """
    true, example, sizes = truth(report), as_run(worked), np.arange(3, 71)
    exact = pd.Series(covered(sizes), sizes)
    means = pd.concat([each.summary["mean"] for each in (study, by_size) if each])
    means = means.xs(report.parameters["exponent"], level="method")
    shares = means.groupby(["location", "n", "quantity"]).first().unstack("quantity")
    results = {
        reading: Results(
            wanted=reading.coverage,
            covered=exact,
            shares=shares,
            better_at=reading.better_at,
            replications=report.parameters["replications"],
            true=true,
            three=Model(true.shape, example["final scale"], example["location"]),
            two=Model(true.shape, example["two-parameter scale"], 0),
            papers_design=papers_model(report),
            papers_envelope=papers_envelope(report),
            papers_example=papers_example(report),
        )
        for reading in readings
    }
    judge(report, CLAIMS, results)
    report.scorecard()

    wanted = report.parameters["coverage"]
    safe = shares.loc[true.location, "location below the truth"] >= wanted
    finding = f"""The paper finds an age before which nothing fails by taking a margin off the shortest life in a test.
        For the product simulated, that errs on the safe side in {100 * wanted:g}% of tests or more,
        {_sizes(safe, "about ")}."""
    report.finish(finding, picture="coverage")
