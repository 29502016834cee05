"""What Pobocikova and Sedliackova leave open, what they claim, and how each claim is tested."""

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
from .design import METHODS, SHAPES, SIZES, papers_method, sharpest_rmse
from .tables import by_both_formulas

CHOICES = [
    Choice(
        "rmse_about",
        "What is the RMSE measured from?",
        {"truth": "RMSE about the truth", "means": "RMSE about the means"},
        "Its formula has the means of the estimates, but the arithmetic of its own tables has the true values.",
        guided=True,
    ),
    Choice(
        "good_within",
        'How near is "a good choice", or "comparable"?',
        {0.05: "near is within 5%", 0.02: "near is within 2%"},
        "It gives no figure.",
    ),
]
POINTS = "design points"


@dataclass(frozen=True)
class Results:
    """What the claims are tested on, under one reading."""

    rmse: Array  # by shape, sample size and method, in the paper's order, and then by bootstrap copy
    good_within: float
    formulas: pd.DataFrame  # the printed RMSEs, beside what each formula makes of the printed means and variances
    slack: pd.Series
    papers_design: bool


def _lead(rmse: Array, name: str, place: int = 1) -> Array:
    """How far a method is ahead of the one that would push it out of the first few places."""
    k = METHODS.index(name)
    return as_cases(np.sort(np.delete(rmse, k, axis=-2), axis=-2)[..., place - 1, :] - rmse[..., k, :])


def _count(margins: Array) -> str:
    return f"{(margins[:, 0] > 0).sum()} of {len(margins)}"


def _weights_help(results: Results) -> Evidence:
    gains = as_cases(results.rmse[:, :, :3] - results.rmse[:, :, 3:])
    text = f"Weights lower the RMSE in {_count(gains)} pairs with the same plotting position, some only within chance."
    return Evidence(gains, text, "pairs", most=True)


def _falls(results: Results) -> Evidence:
    falls = as_cases(-np.diff(results.rmse, axis=1))
    return Evidence(falls, "We compare each method's RMSE at one sample size with that at the next.", "comparisons")


def _first(results: Results) -> Evidence:
    leads = _lead(results.rmse[1:], "WLSM_1")
    text = f"It has the least RMSE at {_count(leads)} design points, though at the larger sizes by very little."
    return Evidence(leads, text, POINTS, most=True)


def _second(results: Results) -> Evidence:
    leads = _lead(results.rmse[1:], "WLSM_3", place=2)
    return Evidence(leads, f"It is first or second at {_count(leads)} design points.", POINTS, most=True)


def _worst(results: Results) -> Evidence:
    lags = _lead(-results.rmse[:, 1:], "LSM_1")
    return Evidence(
        lags, f"It has the largest RMSE at {_count(lags)} design points. We ask for over half.", POINTS, most=True
    )


def _best_at_every_size(results: Results) -> Evidence:
    smallest = results.rmse[0, 0, :, 0]
    rival = min(set(METHODS) - {"WLSM_2"}, key=lambda name: smallest[METHODS.index(name)])
    text = (
        f"With 5 lives, our longest run gives it {smallest[4]:.3f}, and {rival} {smallest[METHODS.index(rival)]:.3f}."
    )
    return Evidence(_lead(results.rmse[0], "WLSM_2"), text, "sample sizes")


def _good_when_larger(results: Results) -> Evidence:
    larger = results.rmse[0, 2:]
    excess = larger[:, METHODS.index("WLSM_3")] / larger.min(axis=1) - 1
    text = f"From 30 lives on, its RMSE is at most {excess[:, 0].max():.1%} above the best."
    return Evidence(results.good_within - excess, text, "sample sizes")


def _close_to_the_first(name: str, sizes: slice) -> Callable[[Results], Evidence]:
    def test(results: Results) -> Evidence:
        rmse = results.rmse[1:, sizes]
        gaps = as_cases(np.abs(rmse[:, :, METHODS.index(name)] / rmse[:, :, METHODS.index("WLSM_1")] - 1))
        return Evidence(results.good_within - gaps, f"Their RMSEs differ by at most {gaps[:, 0].max():.1%}.", POINTS)

    return test


def _printed_formula(results: Results) -> Evidence:
    margins = results.slack - (results.formulas["about the means"] - results.formulas["printed"]).abs()
    text = "We work the formula on each row's own printed variances."
    return Evidence(margins.to_numpy(), text, "complete printed rows")


CLAIMS = [
    Claim("Bergman's weights improve accuracy in most cases", _weights_help),
    Claim("every method's RMSE falls as the sample grows", _falls),
    Claim("at shapes 1.5 and 2.5, WLSM_1 is best in most cases", _first),
    Claim("at shapes 1.5 and 2.5, WLSM_3 is among the best two in most cases", _second),
    Claim(
        "at shapes 1.5 and 2.5, WLSM_3 is as good as WLSM_1 in large samples",
        _close_to_the_first("WLSM_3", slice(3, 5)),
    ),
    Claim(
        "at shapes 1.5 and 2.5, LSM_1 is only just behind WLSM_1 with 5 lives", _close_to_the_first("LSM_1", slice(1))
    ),
    Claim("from 10 lives on, LSM_1 is the least accurate in many cases", _worst),
    Claim(
        "at shape 0.5, WLSM_2 is best at every sample size",
        _best_at_every_size,
        "The gap is too small to matter in practice. The paper's own Table 1 also has LSM_2 just ahead with 5 lives.",
    ),
    Claim("at shape 0.5, WLSM_3 is a good choice for middling and large samples", _good_when_larger),
    Claim(
        "the RMSE is computed by the printed formula, about the means of the estimates",
        _printed_formula,
        "The tables hold the RMSE about the true parameters, which is the better measure.",
        lambda _: True,
    ),
]


def claims(report: Report, readings: Sequence[Reading], studies: Sequence[Study]) -> None:
    """Judge the claims under every reading, show the scorecard, and finish the report."""
    grid = pd.MultiIndex.from_product([SHAPES, SIZES, METHODS])
    copies = {about: sharpest_rmse(report, studies, about) for about in ("truth", "means")}
    formulas, slack = by_both_formulas(report)
    results = {}
    for reading in readings:
        rmse = copies[reading.rmse_about]
        has_them = papers_method(report) and grid.isin(rmse.index).all()
        cube = rmse.reindex(grid).to_numpy().reshape(len(SHAPES), len(SIZES), len(METHODS), -1)
        results[reading] = Results(cube, reading.good_within, formulas, slack, has_them)
    judge(report, CLAIMS, results)
    report.scorecard()

    best = copies[readings[0].rmse_about][0].unstack("method").idxmin(axis=1)
    usual = best.groupby("shape").agg(lambda names: names.mode()[0])
    finding = f"The method that is most often best is {listing(f'{name} at shape {c:g}' for c, name in usual.items())}."
    tally = report.check.tally("Table")
    if tally["agrees"] + tally["differs"]:
        finding += f""" With the RMSE taken about the {readings[0].rmse_about}, our tables differ from the printed ones
            by more than chance in {tally["differs"] or "none"} of their cells."""
    report.finish(finding, picture="fig_3")
