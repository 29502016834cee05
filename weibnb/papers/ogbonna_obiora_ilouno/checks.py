"""What Ogbonna and Obiora-Ilouno leave open, what they claim, and how each claim is tested."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...findings.readings import Choice, Reading
from ...findings.rules import Evidence
from ...lesson.report import Report
from ...lifedata.sample import Array
from ...presentation.text import listing
from ...simulation.study import Study
from ..common import Claim, as_cases, judge
from .design import RIVAL, SHAPES, SIZES, WRITTEN, lead, norms, papers_model, under, version

CHOICES = [
    Choice(
        "step_5_cv",
        "Which CV goes into step 5?",
        {"shifted": "CV of the shifted lives", "original": "CV of the original lives"},
        'Eq. 16 says only "CV". Step 4 would do nothing unless that is the CV of the shifted lives.',
    ),
    Choice(
        "low_guess",
        "What is the lower guess of the shape?",
        {0.9: "lower guess 0.9", 0.8: "lower guess 0.8"},
        "Eq. 10 takes the middle of 0.2 and 1.4, which is 0.8, and gives it as 0.9.",
    ),
    Choice(
        "cv_split",
        "Where do the two classes of CV meet?",
        {0.515: "split at 0.515", 0.51: "split at 0.51", 0.52: "split at 0.52"},
        "One class ends at 0.51, and the other begins at 0.52.",
        crossed=False,
    ),
    Choice(
        "holds_in",
        "Must a claim hold at every design point?",
        {"most": "most points are enough", "all": "every point must hold"},
        "Its own Table 3.5 is an exception to its conclusion, so it seems to mean what holds on the whole.",
    ),
    Choice(
        "shape_on_edge",
        "Do the claims of steps 1 and 2 cover shape 1.5?",
        {"counted": "shape 1.5 is counted", "left_out": "shape 1.5 is left out"},
        "Its upper class is of shapes above 1.5, but 1.5 is one of its four test shapes and lies in no other class.",
    ),
    Choice(
        "very_near",
        'How near is "very close" in step 2?',
        {0.1: "close is within 10%", 0.25: "close is within 25%"},
        "It gives no figure.",
    ),
]
POINTS = "design points"


@dataclass(frozen=True)
class Results:
    """What the claims are tested on, under one reading. Arrays go by the paper's shapes and then its sample sizes."""

    ours: Array  # the CV algorithm's norm, with a last axis of bootstrap copies
    rivals: Array  # Teimouri and Gupta's
    right_class: Array  # the share of samples
    near: Array  # the share whose mean is very near the scale
    lead_by_location: pd.DataFrame
    replications: int
    most: bool
    shapes: list[float]  # those that the claims of steps 1 and 2 cover
    papers_design: bool
    moves_location: bool


def _better(sign: int, shapes: slice) -> Callable[[Results], Evidence]:
    def test(results: Results) -> Evidence:
        leads = sign * (results.rivals - results.ours)[shapes]
        points = [f"shape {shape:g} with {n} lives" for shape in SHAPES[shapes] for n in SIZES]
        behind = [point for point, margin in zip(points, as_cases(leads)[:, 0], strict=True) if margin < 0]
        text = f"The other method has the lower norm at {listing(behind, 'no design point')}."
        return Evidence(as_cases(leads), text, POINTS, results.most)

    return test


def _improves(results: Results) -> Evidence:
    falls = -np.diff([results.ours, results.rivals], axis=2)
    return Evidence(as_cases(falls), "We compare each norm with that at the next sample size.", "comparisons")


def _one_way(leads: Array) -> Array:
    """Positive if all the leads along the last axis but one have the same sign."""
    return np.maximum(leads.min(axis=-2), -leads.max(axis=-2))


def _same_choice(results: Results) -> Evidence:
    margins = _one_way(results.rivals - results.ours)
    changes = [shape for shape, margin in zip(SHAPES, margins[:, 0], strict=True) if margin < 0]
    text = f"The better method changes with the sample size at these shapes: {listing(changes)}."
    return Evidence(margins, text, "shapes", results.most)


def _often_enough(shares: Array, least_shape: float, needed: float, results: Results) -> Evidence:
    shapes = [shape for shape in results.shapes if shape >= least_shape]
    shares = shares[np.isin(SHAPES, shapes)]
    shape, n = np.unravel_index(shares.argmin(), shares.shape)
    worst = f"{shares.min():.0%}, at shape {shapes[shape]:g} with {SIZES[n]} lives"
    text = f"The share runs from {worst}, to {shares.max():.0%}."
    error = np.sqrt(needed * (1 - needed) / results.replications)  # that of a share that is just enough
    return Evidence(shares.ravel() - needed, text, POINTS, results.most, error)


def _dependence(leads: pd.DataFrame) -> str:
    ahead, behind = leads.index[leads[0] > 0], leads.index[leads[0] <= 0]
    return f"CV algorithm leads at these true locations: {listing(ahead)}. It trails at these: {listing(behind)}."


def _any_location(results: Results) -> Evidence:
    margin = _one_way(results.lead_by_location.to_numpy())
    return Evidence(margin[None], f"At shape 2.5, the {_dependence(results.lead_by_location)}")


CLAIMS = [
    Claim(
        "the CV algorithm is the better method above shape 1",
        _better(1, slice(2, 4)),
        "As written, step 1 mostly picks the wrong class at shape 1.5, which spoils the location.",
    ),
    Claim(
        "Teimouri and Gupta's is the better method up to shape 1",
        _better(-1, slice(0, 2)),
        "The paper's own Table 3.5 has the CV algorithm ahead at shape 1 with 10 lives.",
    ),
    Claim("both methods improve as the sample grows", _improves),
    Claim("the same method wins at every sample size", _same_choice),
    Claim(
        "the CV falls in the interval of the right class in 95% of samples",
        lambda results: _often_enough(results.right_class, 0, 0.95, results),
        "At shape 1.5 the CV is typically above the split, so more lives make the wrong class more certain.",
    ),
    Claim(
        "for shapes between 1.5 and 2.8, the sample mean is very near the scale in 99% of samples",
        lambda results: _often_enough(results.near, 1.5, 0.99, results),
        "The mean is right on average at these settings, but that of a small sample scatters widely.",
    ),
    Claim(
        "the comparison does not depend on the location chosen",
        _any_location,
        "Steps 2 and 3 fix the location as a share of the mean, whatever the data says.",
        lambda results: results.moves_location,
    ),
]


def claims(report: Report, readings: Sequence[Reading], longer: Study, moved: Study) -> None:
    """Judge the claims under every reading, show the scorecard, and finish the report."""
    grid = pd.MultiIndex.from_product([SHAPES, SIZES], names=["shape", "n"])
    long_norms, moved_norms = norms(longer), norms(moved)
    shape, n = moved_norms.index[0][:2]
    shares = longer.summary["mean"].unstack(["method", "quantity"]).reindex(grid)
    versions = {version(reading): reading for reading in readings}
    cubes = {
        (name, method): under(long_norms, reading).xs(method, level="method").reindex(grid).to_numpy().reshape(4, 3, -1)
        for name, reading in versions.items()
        for method in (WRITTEN, RIVAL)
    }
    leads = {name: lead(under(moved_norms, reading)).droplevel(["shape", "n"]) for name, reading in versions.items()}
    results = {}
    for reading in readings:
        name = version(reading)
        results[reading] = Results(
            ours=cubes[name, WRITTEN],
            rivals=cubes[name, RIVAL],
            right_class=shares["the CV", "in its interval"].to_numpy().reshape(4, 3),
            near=shares["the mean", f"within {reading.very_near}"].to_numpy().reshape(4, 3),
            lead_by_location=leads[name],
            replications=max(report.parameters["long_replications"], report.parameters["replications"]),
            most=reading.holds_in == "most",
            shapes=[shape for shape in SHAPES if shape != 1.5 or reading.shape_on_edge == "counted"],
            papers_design=papers_model(report) and not np.isnan(cubes[name, RIVAL]).all(axis=-1).any(),
            moves_location=report.parameters["scale"] == 100 and shape == 2.5 and len(leads[name]) > 1,
        )
    judge(report, CLAIMS, results)
    report.scorecard()

    ahead = lead(under(long_norms, readings[0]))[0] > 0
    wearing = ahead.index.get_level_values("shape") > 1
    parts = [(ahead[wearing], "above shape 1"), (ahead[~wearing], "up to shape 1")]
    counts = listing(f"{part.sum()} of {len(part)} cases {where}" for part, where in parts if len(part))
    finding = f"""The CV algorithm has the lower error in {counts}. At shape {shape:g} with {n} lives and a scale of
        {report.parameters["scale"]:g}, the {_dependence(leads[version(readings[0])])}"""
    report.finish(finding, picture="norms")
