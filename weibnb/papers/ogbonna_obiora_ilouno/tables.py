"""The tables of Ogbonna and Obiora-Ilouno, and ours."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...findings.checks import Check
from ...findings.readings import Reading
from ...lesson.report import Report
from ...presentation.text import listing, say
from ...simulation.study import Study
from ..common import MARKS, PRINTED_UNDER_OURS, label, spread
from .design import IMPLIED, PARAMETERS, RIVAL, SHAPES, SIZES, WRITTEN, norms, papers_model, printed, under, version

NAMES = {"mean": "bias", "rms": "rmse", "mean_se": "bias_se", "rms_se": "rmse_se", "missing": "missing"}
THEIR_REPLICATIONS = 1000


def _points(report: Report) -> list[tuple[float, int]]:
    return [(shape, n) for shape in report.parameters["shapes"] for n in sorted(report.parameters["sample_sizes"])]


def table_3_1(report: Report, readings: Sequence[Reading], longer: Study) -> None:
    """The design, and how often the first two steps do what they are meant to."""
    scale, location, near = report.parameters["scale"], report.parameters["location"], readings[0].very_near
    rows = [(f"3.{k}", shape, scale, location, n) for k, (shape, n) in enumerate(_points(report), 2)]
    table = pd.DataFrame(rows, columns=["table", "shape", "scale", "location", "n"]).set_index("table")
    shown = table.map("{:g}".format)
    right = longer.of("right class")["mean"].xs(version(readings[0]), level="method")
    for name, shares in [("step 1 right, %", right), ("step 2 near, %", longer.of(f"within {near}")["mean"])]:
        table[name] = 100 * shares.to_numpy()
        shown[name] = table[name].map("{:.0f}".format)
    is_papers = papers_model(report) and _points(report) == [(shape, n) for shape in SHAPES for n in SIZES]
    caption = f"""The design. The last two columns are ours: how often the CV picks the true class of shape, and how
        often the mean is within {100 * near:g}% of the scale."""
    shown = shown if is_papers else shown.reset_index(drop=True)
    report.table("table_3_1", table, caption, show=shown, label=label(is_papers))
    middles = pd.DataFrame({"value": [(1.5 + 2.8) / 2, (0.2 + 1.4) / 2]}, pd.Index([9, 10], name="equation"))
    note = "The equation takes the middle of 0.2 and 1.4."
    report.check.table("Step 1", report.printed("ogbonna_text", ["equation"]), middles, note=note)


def _what_is_known(theirs: pd.DataFrame, key: tuple[Any, ...], column: str) -> str:
    """Facts about a printed cell that differs from ours. We do not guess how it came about."""
    shape, n, method, *parameter = key
    if not parameter:
        return ""
    bias, rmse = theirs.loc[(shape, n, WRITTEN if method == IMPLIED else method, *parameter)]
    if method != RIVAL and (*parameter, column) == ("scale", "bias"):
        return "All twelve tables print this same bias, though the mean life changes with the shape."
    if rmse < abs(bias):
        return "The printed RMSE is below the size of the printed bias, so the two cannot both be right."
    if (method, *parameter, column) == (RIVAL, "location", "bias") and bias < -1 / n:
        return "This method's location is never more than 1/n under the true one."
    if key == (2.5, 50, RIVAL, "location") and column == "bias":
        return "Its first six digits are those of the same cell in Table 3.7."
    if (key, column) == ((1, 50, RIVAL, "shape"), "rmse"):
        return "It is above the RMSEs printed for 10 and 20 lives."
    if method == WRITTEN and parameter != ["scale"]:
        return "Compare the row with one fixed first guess for the whole table."
    return ""


def _implied(key: tuple[Any, ...], column: str) -> str:
    if key[2] == IMPLIED:
        return "The same printed cell is counted under the algorithm as written."
    return "It follows from the three RMSEs." if column == "norm" else ""


def _checked(
    report: Report, readings: Sequence[Reading], study: Study, longer: Study
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The biases and RMSEs, and the norms, with their checks in place."""
    theirs = printed(report)
    numbers = theirs[["bias", "rmse"]].astype(float).sort_index()
    theirs = pd.concat([theirs, theirs.drop(RIVAL, level="method").rename({WRITTEN: IMPLIED}, level="method")])
    summary = study.summary[study.summary.index.isin(PARAMETERS, level="quantity")].rename(columns=NAMES)
    errors = study.error_against(THEIR_REPLICATIONS, longer).rename(columns=NAMES)[["bias", "rmse"]]
    versions = {version(reading): reading for reading in reversed(readings)}.values()
    others = {r: (under(summary[["bias", "rmse"]], r), under(errors, r)) for r in readings if r in versions}
    ours, error = others.pop(readings[0])
    long_run = longer.summary, longer.error_against(THEIR_REPLICATIONS)
    long_values, long_error = (under(part.rename(columns=NAMES)[["bias", "rmse"]], readings[0]) for part in long_run)

    norm, long_norm = (under(norms(each), readings[0]) for each in (study, longer))
    ran, ran_longer = (each.summary[["usable", "missing"]].iloc[0].sum() for each in (study, longer))
    scatter = spread(long_norm) * np.sqrt(ran_longer)
    norm_error = np.sqrt(np.maximum(spread(norm) ** 2, scatter**2 / ran) + scatter**2 / THEIR_REPLICATIONS)
    norm = norm[0].to_frame("norm")

    options: dict[str, Any] = {"comparable": papers_model(report), "implied": _implied}
    options["note"] = lambda key, column: _what_is_known(numbers, key, column)
    cells, norm_cells = ours.astype(object), norm.astype(object)
    for number, part in theirs.groupby("table", sort=False):
        name, point = f"Table {number}", [part.index[0][:2]]
        here = ours.index.droplevel(["method", "quantity"]).isin(point)
        size = ours[here].assign(bias=ours["rmse"][here])
        checked = report.check.table(
            name,
            part[["bias", "rmse"]],
            ours[here],
            error=error,
            size=size,
            others=others,
            longer=(long_values, long_error),
            **options,
        )
        cells.loc[here] = checked.to_numpy()
        part = part.xs("shape", level="quantity")["euclidean_norm"].to_frame("norm")
        here = norm.index.droplevel("method").isin(point)
        checked = report.check.table(name, part, norm[here], error=norm_error.to_frame("norm"), **options)
        norm_cells.loc[here] = checked.to_numpy()
    return cells, norm_cells


def tables_3_2_to_3_13(report: Report, readings: Sequence[Reading], study: Study, longer: Study) -> None:
    """A table for each design point, checked against the printed one, and then a count of the cells that agree."""
    cells, norm_cells = _checked(report, readings, study, longer)
    norm = under(norms(study), readings[0])
    ours = under(study.summary[study.summary.index.isin(PARAMETERS, level="quantity")], readings[0])
    ours = ours[list(NAMES)].rename(columns=NAMES).rename_axis(index={"quantity": "parameter"})
    ours = ours.join(pd.DataFrame({"euclidean_norm": norm[0], "euclidean_norm_se": spread(norm)}))
    wide = pd.concat(
        [cells.xs(p, level="quantity").set_axis([f"{p} bias", f"{p} RMSE"], axis=1) for p in PARAMETERS], axis=1
    )
    wide = wide.join(norm_cells)
    numbers = printed(report)["table"].groupby(["shape", "n"]).first().to_dict() if papers_model(report) else {}
    for k, point in enumerate(_points(report), 2):
        table = ours.xs(point, level=["shape", "n"], drop_level=False)
        missing = table["missing"].xs("shape", level="parameter").droplevel(["shape", "n"])
        caption = f"Shape {point[0]:g} with {point[1]} lives."
        if k == 2 and numbers.keys() & set(_points(report)):
            caption += f" {PRINTED_UNDER_OURS} {MARKS}"
        if missing.any():
            counted = listing(f"{count} by {name}" for name, count in missing.items() if count)
            caption += f" Samples with no estimate, out of {report.parameters['replications']:,}: {counted}."
        shown = wide.xs(point, level=["shape", "n"])
        report.table(
            f"table_3_{k}", table, caption, show=shown, label=f"Table {numbers[point]}" if point in numbers else ""
        )
    _agreement(report, cells)


def _agreement(report: Report, cells: pd.DataFrame) -> None:
    verdicts = cells.map(lambda cell: cell.verdict if isinstance(cell, Check) else "")
    counts = {
        verdict: (verdicts == verdict).sum(axis=1).groupby("method", sort=False).sum()
        for verdict in ("agrees", "differs")
    }
    table, caption = pd.DataFrame(counts), "Printed biases and RMSEs that agree with ours, and that differ."
    if not table.to_numpy().any():
        report.save("agreement", table, caption)
        say("None of this run's design points is in the paper, so there is no printed number to compare.")
        return
    report.table("agreement", table, caption)
    theirs = printed(report)
    impossible = theirs[theirs["rmse"].astype(float) < theirs["bias"].astype(float).abs()]
    say(f"""
        Two things in the printed tables can be seen with no simulation. The bias of the CV algorithm's scale is the
        same number in all twelve, though the mean life changes with the shape. And an RMSE can never be less than
        the size of its bias, yet {len(impossible)} are, in Tables {listing(dict.fromkeys(impossible["table"]))}.
        """)


def locations(report: Report, readings: Sequence[Reading], moved: Study) -> None:
    """Both methods' norms as the true location moves."""
    norm = under(norms(moved), readings[0]).droplevel(["shape", "n"])
    values, errors = (part.unstack("method")[[WRITTEN, RIVAL]] for part in (norm[0], spread(norm)))
    caption = "The same norms, with their Monte Carlo standard errors."
    report.table("locations", values.join(errors.add_suffix(", SE")), caption, digits=3)
