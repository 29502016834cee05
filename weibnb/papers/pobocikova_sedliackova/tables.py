"""The tables of the notebook pobocikova_sedliackova."""

from typing import Any

import pandas as pd

from weibnb.kit import listing, refuted, say


def tables_1_3(report: Any, longer: Any, papers_method: Any, scale: Any, shapes: Any, sizes: Any, study: Any) -> Any:
    COLUMNS = {
        "mean_shape": ("shape", "mean"),
        "mean_scale": ("scale", "mean"),
        "var_shape": ("shape", "variance"),
        "var_scale": ("scale", "variance"),
        "rmse": ("both", "rms"),
    }
    HEADS = dict(zip(COLUMNS, ["mean c", "mean δ", "variance of c", "variance of δ", "RMSE"], strict=True))

    def columns(frame, suffix=""):
        """A study's summary, or its errors, in the columns of the paper's tables."""
        picked = {name: frame[measure + suffix].xs(q, level="quantity") for name, (q, measure) in COLUMNS.items()}
        return pd.DataFrame(picked)

    ours, error = columns(study.summary), columns(study.error_against(5000, longer))
    ours["mean_shape"] += ours.index.get_level_values("shape")
    ours["mean_scale"] += scale
    ours = ours.join(columns(study.summary, "_se").add_suffix("_se")).assign(missing=study.of("both")["missing"])
    tabled = ours[ours.index.isin(sizes, level="n")]

    printed = report.printed("pobocikova_tables_1_3", ["shape", "n", "method"])
    checked = []
    for number, part in printed.groupby("table"):
        rows = tabled[tabled.index.isin(part.index.unique("shape"), level="shape")]
        checked.append(
            report.check.table(
                f"Table {number}",
                part[list(COLUMNS)],
                rows[list(COLUMNS)],
                error=error,
                comparable=papers_method,
                note="One run or the other may have met a rare, very large estimate.",
            )
        )
    checked = pd.concat(checked).combine_first(tabled[list(COLUMNS)].astype(object)).reindex(tabled.index)

    for number, shape in enumerate(shapes, 1):
        table = tabled.xs(shape, level="shape", drop_level=False)
        theirs = printed["table"].groupby("shape").first().get(shape, str(number))
        report.table(
            f"table_{number}",
            table,
            f"Shape {shape:g} and scale {scale:g}. Fits with no estimate: {table['missing'].sum()}."
            + (f" The paper has this shape in its Table {theirs}." if theirs != str(number) else ""),
            show=checked.xs(shape, level="shape")[list(COLUMNS)].rename(columns=HEADS),
        )
    return COLUMNS, number, ours, part, printed, shape, tabled


def rmse_formulas(report: Any, bias_squared: Any, cells: Any, formulas: Any) -> Any:
    # Each variance is rounded to four decimals, and its divisor is one less than the RMSE's.
    slack = 0.00005 + 0.0001 / (2 * cells["rmse"]) + 0.0001 * bias_squared**0.5 / cells["rmse"] + cells["rmse"] / 10000
    matches = formulas.sub(cells["rmse"], axis=0).abs().le(slack, axis=0).sum()
    first = formulas.assign(printed=cells["rmse"]).iloc[:6]
    report.table(
        "rmse_formulas",
        first,
        "Both formulas, worked from the printed means and variances of the first six rows.",
        digits=5,
    )
    say(f"""
        Of the {len(cells)} complete printed rows, the formula about the truth gives the printed RMSE in
        {matches["about the truth"]}, to within rounding. The formula as printed gives it in {matches["about the means"]}.
        """)
    return matches


def best_methods(report: Any, METHODS: Any, longer: Any, sizes: Any, study: Any) -> Any:
    copies = study.resample("both").rms
    if longer:
        copies.update(longer.resample("both").rms)
    copies = copies[copies.index.isin(sizes, level="n")]
    rmse = {name: copies.xs(name, level="method") for name in METHODS}

    def leaders(name):
        """For each design point, how many methods lead this one beyond Monte Carlo error."""
        return sum(refuted(rmse[other] - rmse[name]).astype(int) for other in METHODS)

    led_by = pd.DataFrame({name: leaders(name) for name in METHODS})
    level = pd.DataFrame({name: rmse[name][0] for name in METHODS})
    ranking = pd.DataFrame(
        {
            "lowest RMSE": level.idxmin(axis=1),
            "not told apart from it": [
                listing(
                    (name for name in METHODS if led_by.loc[point, name] == 0 and name != best),
                    empty="",
                )
                for point, best in level.idxmin(axis=1).items()
            ],
        }
    )
    report.table("best_methods", ranking, "The best method at each design point.")
    return led_by, level, rmse
