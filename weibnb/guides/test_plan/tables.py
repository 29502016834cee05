"""The plan, in words and in tables."""

import numpy as np
import pandas as pd

from ...fitting import fit
from ...lesson.report import Report
from ...presentation.text import say
from ...simulation.blocks import stream
from ...simulation.life_tests import stopped_tests
from ...wording import listing
from .planning import Plan

SHIFTS = {"units": 0, "at least": 2, "at most": -2}  # in standard errors


def _most_units(plan: Plan) -> int:
    return plan.study.summary.index.get_level_values("units").max()


def _in_words(plan: Plan, units: pd.DataFrame) -> pd.DataFrame:
    return units.map(lambda count: f"{count:,.0f}" if np.isfinite(count) else f"over {_most_units(plan):,}")


def units_needed(report: Report, plan: Plan, seed: int) -> str:
    """Show the plan and each method's number of units, and return the plan as a sentence."""
    rows = {name: {head: plan.units(name, plan.precision, k) for head, k in SHIFTS.items()} for name in plan.methods}
    needed = pd.DataFrame(rows).T.rename_axis("method")
    finding, advice = _advice(plan, needed.loc[[name for name in rows if "shape" not in plan.methods[name]]], seed)
    say(f"> **{finding}**\n\n{' '.join(advice)}")
    tests = plan.study.summary["usable"].max()
    caption = (
        f"Units needed by each method, with the range that two standard errors allow ({tests:,} tests of each size)."
    )
    report.table("units_needed", needed, caption, show=_in_words(plan, needed))
    return finding


def _advice(plan: Plan, needed: pd.DataFrame, seed: int) -> tuple[str, list[str]]:
    best, true_b10 = needed["units"].idxmin(), (-np.log(0.9)) ** (1 / plan.shape)
    aim = (
        f"To estimate B10 within {100 * plan.precision:g}% with {100 * plan.confidence:g}% confidence, at shape "
        f"{plan.shape:g} with {100 * plan.failure_share:g}% of units failing"
    )
    advice = []
    if np.isfinite(needed.loc[best, "units"]):
        units = int(needed.loc[best, "units"])
        failures = max(round(plan.failure_share * units), 2)
        finding = f"{aim}, test {units:,} units, stop at failure {failures:,}, and use {best}."
        if close := list(needed.index[needed["at least"] <= needed.loc[best, "at most"]].drop(best)):
            advice.append(f"Within Monte Carlo error, the same number of units serves for {listing(close)}.")
        tests = stopped_tests(stream(seed), 200, units, failures, plan.shape)
        low, high = np.median(fit(*tests).b_life_bounds(10, plan.confidence), axis=1) / true_b10
        advice.append(
            f"Expect {100 * plan.confidence:g}% conditional bounds on B10 from about {low:.2f} to {high:.2f} times its "
            "true value."
        )
    else:
        finding = f"{aim}, {_most_units(plan):,} units are not enough."
        advice.append("Ask for less precision, let more units fail, or raise `most_units`.")
    if plan.failure_share < 1:
        length = (-np.log1p(-plan.failure_share)) ** (1 / plan.shape) / true_b10
        advice.append(f"The test will run for about {length:.2g} times the true B10.")
    return finding, advice


def precisions(report: Report, plan: Plan) -> None:
    """The units that each method needs for each precision that the study scored."""
    scored = map(float, plan.study.summary.index.unique("quantity"))
    rows = {f"±{100 * each:.3g}%": {name: plan.units(name, each) for name in plan.methods} for each in scored}
    prices = pd.DataFrame(rows).T.rename_axis("precision")
    report.table("precisions", prices, "Units needed for other precisions.", show=_in_words(plan, prices))
