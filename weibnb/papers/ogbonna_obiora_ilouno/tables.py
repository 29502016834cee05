"""The tables of the notebook ogbonna_obiora_ilouno."""

from typing import Any

import pandas as pd

from weibnb.kit import listing


def table_3_1(report: Any, location: Any, longer: Any, scale: Any, shapes: Any, sizes: Any) -> Any:
    PARAMETERS = ["shape", "scale", "location"]
    points = [(shape, n) for shape in shapes for n in sizes]
    table_3_1 = pd.DataFrame(
        [(f"3.{k}", shape, scale, location, n) for k, (shape, n) in enumerate(points, 2)],
        columns=["table", "shape", "scale", "location", "n"],
    ).set_index("table")
    right = longer.of("right class")["mean"].droplevel("method")
    table_3_1["step 1 right, %"] = 100 * right.to_numpy()
    shown = table_3_1.map("{:g}".format).assign(**{"step 1 right, %": (100 * right).map("{:.0f}".format).to_numpy()})
    report.table(
        "table_3_1",
        table_3_1,
        "The design. The last column is ours: how often the CV picks the true class.",
        show=shown,
    )
    return PARAMETERS, points, shown, table_3_1


def tables_3_2_3_13(
    report: Any,
    PARAMETERS: Any,
    cells: Any,
    n: Any,
    norm: Any,
    norm_cells: Any,
    norm_se: Any,
    number: Any,
    ours: Any,
    points: Any,
    printed: Any,
    replications: Any,
    shown: Any,
    table_3_1: Any,
) -> Any:
    for number, (shape, n) in zip(table_3_1.index, points, strict=True):
        at = {"key": (shape, n), "level": ["shape", "n"]}
        table = ours.xs(**at, drop_level=False).rename_axis(index={"quantity": "parameter"})
        table = table.join(pd.DataFrame({"euclidean_norm": norm[0], "euclidean_norm_se": norm_se}))
        shown = pd.concat({p: cells.xs(**at).xs(p, level="quantity") for p in PARAMETERS}, axis=1)
        shown.columns = [f"{parameter} {measure.replace('rmse', 'RMSE')}" for parameter, measure in shown.columns]
        missing = table["missing"].xs("shape", level="parameter").groupby("method").sum()
        counted = listing(f"{count} by {name}" for name, count in missing.items() if count)
        theirs = printed["table"].groupby(["shape", "n"]).first().to_dict().get((shape, n), number)
        report.table(
            f"table_{number.replace('.', '_')}",
            table,
            f"Shape {shape:g}, n = {n}. "
            + f"This is the paper's Table {theirs}. " * (theirs != number)
            + f"Of {replications:,} samples, some gave no estimate: {counted}." * bool(missing.any()),
            show=shown.join(norm_cells.xs(**at)),
        )
    return shape, table
