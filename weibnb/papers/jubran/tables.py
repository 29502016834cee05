"""The tables of the notebook jubran."""

from typing import Any

import numpy as np
import pandas as pd

from weibnb.kit import (
    each_panel,
    legend,
    listing,
    look,
    say,
)


def tables_1_2(report: Any, F: Any, i: Any, n: Any, positions: Any, t: Any) -> Any:
    table_1 = pd.DataFrame(
        {
            "formula": ["i / (n + 1)", "(i − 0.3) / (n + 0.4)", "(i − 0.5) / n"],
            "name in weibnb": ["mean", "benard", "hazen"],
            "first failure": [shares[0] for shares in positions.values()],
            "last failure": [shares[-1] for shares in positions.values()],
        },
        index=pd.Index(positions, name="method"),
    )
    report.table(
        "table_1",
        table_1,
        f"Three estimates of F, with their values at the two ends of a sample of {n}.",
    )

    printed_2 = report.printed("jubran_table_2", ["i"])
    papers_data = t.tolist() == printed_2["time"].astype(float).tolist()
    table_2 = pd.DataFrame({"time": t, "F": F}, index=pd.Index(i, name="i"))
    checked = report.check.table("Table 2", printed_2[["F"]], table_2, comparable=n == len(printed_2))
    cells = checked.assign(time=[f"{life:g}" for life in t]).reset_index()
    halves = [half.reset_index(drop=True).astype(object) for half in (cells[: -(n // 2)], cells[-(n // 2) :])]
    report.table(
        "table_2",
        table_2,
        "The lives in hours, and their median ranks. In every table, a small grey number is the printed one, under ours.",
        show=pd.concat(halves, axis=1),
    )
    return checked, papers_data


def table_3(
    report: Any,
    F: Any,
    best_line: Any,
    checked: Any,
    chosen: Any,
    i: Any,
    neighbours: Any,
    papers_data: Any,
    score: Any,
    table_3: Any,
    tom: Any,
) -> Any:
    # The paper works from ranks with six decimals. At worst, that rounding moves the two chosen points in opposite ways.
    nudged = F + 5e-7 * np.where(i == chosen[1], 1, -1)
    precision = abs(best_line(neighbours, nudged)[1] / tom.shape - 1)
    rounded = score(*best_line(neighbours, F.round(6))[1:3], F.round(6))

    printed_3 = report.printed("jubran_table_3", ["method"])
    checked = report.check.table(
        "Table 3",
        printed_3,
        table_3,
        allow=precision * table_3,
        reason=f"The paper works from ranks with six decimals, which can move a result by {precision:.1e} of its value.",
        comparable=papers_data,
    )
    report.table(
        "table_3",
        table_3,
        "The three fits. Lower MSE and MAE mean nearer to the ranks.",
        show=checked,
        digits=7,
    )
    say(f"Term omission chose points {listing(chosen)}. The least MSE is {table_3['mse'].idxmin()}'s.")
    if papers_data:
        gaps = (printed_3.astype(float) / table_3 - 1).abs().max(axis=1)
        say(f"""
            The printed last digits differ from ours. Rounding explains the first row: with ranks rounded to Table 2's six decimals,
            term omission gives shape {rounded["shape"]:.8f} and scale {rounded["scale"]:.7f}. Such rounding can move a result
            by {precision:.1e} of its value, so we read the whole table to that precision. The LSM row is up to
            {gaps["LSM"]:.1e} from ours, and we have not found why.
            """)


def table_4(report: Any, METHODS: Any, once: Any) -> Any:
    ROW, QUANTITIES = ["true_shape", "true_scale", "n"], ["shape", "scale", "total_deviation"]
    table_4 = pd.DataFrame(
        [[*row, name, *(found[name, q][0] for q in QUANTITIES)] for row, found in once.items() for name in METHODS],
        columns=[*ROW, "method", *QUANTITIES],
    ).set_index([*ROW, "method"])

    def wide(long):
        """The paper's layout: a row for each design point, and a group of columns for each method."""
        table = long.rename(columns={"total_deviation": "TD"}).unstack("method").swaplevel(axis=1)
        return table.loc[list(once), list(METHODS)].rename_axis(index=["β", "η", "n"], columns=[None, None])

    report.table(
        "table_4",
        table_4,
        "One sample in each row, as in the paper, from this run's seed.",
        show=wide(table_4),
    )
    winners = table_4["total_deviation"].unstack().idxmin(axis=1)
    say(f"Term omission has the least total deviation in {(winners == 'TOM').sum()} of these {len(winners)} rows.")
    return QUANTITIES, wide


def table_4_repeated(
    report: Any,
    METHODS: Any,
    axes: Any,
    figure: Any,
    line: Any,
    name: Any,
    printed_deviation: Any,
    replications: Any,
    shapes: Any,
    study: Any,
    wide: Any,
) -> Any:
    means, deviation = study.summary["mean"].unstack("quantity"), study.of("total_deviation")
    repeated = deviation[["mean", "mean_se", "missing"]].join(means[["wins", "as good as printed"]])
    shown = pd.DataFrame({"mean TD": repeated["mean"], "± SE": repeated["mean_se"], "wins, %": 100 * repeated["wins"]})
    report.table(
        "table_4_repeated",
        repeated,
        f"""Table 4 with {replications:,} samples in each row. SE is the Monte Carlo standard error of the mean.
        Fits with no estimate: {repeated["missing"].sum()}.""",
        show=wide(shown),
        digits=3,
    )

    figure, places = each_panel(shapes, columns=4, height=3.4, sharey=True)
    for axes, shape in places:
        for name, options in METHODS.items():
            line = deviation.xs((shape, name), level=["true_shape", "method"]).droplevel("true_scale").sort_index()
            axes.errorbar(line.index, line["mean"], 2 * line["mean_se"], label=name, **look(options["method"]))
        printed = [(key[2], value) for key, value in printed_deviation.items() if key[::3] == (shape, "TOM")]
        if printed:
            style = look("term_omission", 1) | {"linestyle": "none"}
            axes.plot(*np.transpose(printed), label="TOM as printed (one sample)", **style)
        axes.set(title=f"Shape {shape:g}", xlabel="Sample size")
    places[0][0].set(ylabel="Total deviation", ylim=(0, None))
    legend(figure)
    report.figure(
        "total_deviation",
        figure,
        "Mean total deviation, with bars of two standard errors. Lower is better.",
        "Mean total deviation against sample size for the three methods, with the printed values for term omission.",
    )
    return deviation, means, repeated


def wider_searches(report: Any, wider: Any) -> Any:
    wider = pd.DataFrame(wider).T.rename_axis("lines tried")
    report.table("wider_searches", wider, "The least MSE among more and more lines.", digits=7)
    say(f"""
        The MSE goes from {wider["mse"].iloc[0]:.5f} to {wider["mse"].iloc[-1]:.5f}. Nearness to one sample's ranks is not
        nearness to the truth, which only a simulation can measure.
        """)
