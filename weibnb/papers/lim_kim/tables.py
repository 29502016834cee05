"""The tables of the notebook lim_kim."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from weibnb.kit import (
    listing,
    say,
)


def design_points(report: Any, replications: Any, study: Any) -> Any:
    found = study.of("b10")
    results = pd.DataFrame(
        {
            "MSE": found["rms"] ** 2,
            "MSE_se": 2 * found["rms"] * found["rms_se"],
            "D": found["mean"].abs(),
            "bias": found["mean"],
            "bias_se": found["mean_se"],
            "missing": found["missing"],
        }
    )
    report.save("design_points", results, "MSE and D at every design point.")
    say(f"""
        That made {len(results) * replications:,} estimates at {len(results)} points. Samples with no estimate:
        {results["missing"].sum()}. A report has every point in `design_points.csv`.
        """)


def tables_1_2(
    report: Any, anova: Any, design: Any, papers_design: Any, replications: Any, score: Any, sums_of_squares: Any
) -> Any:
    LABELS = {"n": "Sample size", "shape": "Shape parameter", "share": "POFD", "method": "Method"}

    def label(term):
        return term if isinstance(term, str) else " × ".join(LABELS[name] for name in term)

    def anova_with_errors(frame):
        """The ANOVA of column 0; each entry's standard error; and F in every copy."""
        table = anova(frame[0])
        if table is None:
            return None, None, None
        ss = sums_of_squares(frame)
        assert np.allclose(ss[0].iloc[:-1], table["ss"], atol=1e-9 * ss[0].iloc[-1]), "statsmodels disagrees"
        table, ss = (part.set_axis(pd.Index(map(label, part.index), name="factor")) for part in (table, ss))
        table.loc["Total", ["df", "ss"]] = table["df"].sum(), ss.loc["Total", 0]
        ms = ss.div(table["df"], axis=0)
        f = ms / ms.loc["Error"]
        errors = pd.DataFrame({name: part.iloc[:, 1:].std(axis=1) for name, part in [("ss", ss), ("ms", ms), ("f", f)]})
        return table.astype({"df": int}), errors, f

    fixed = [LABELS[name] for name, levels in design.items() if len(levels) == 1]
    if fixed:
        say(f"A factor with one level has no variation to analyse, so the ANOVA leaves out: {listing(fixed)}.")

    printed = report.printed("lim_kim_tables_1_2", ["table", "factor"]).drop(columns="response")
    printed = printed.rename(lambda name: name.replace("Censor ratio", "POFD").replace("*", " × "), level="factor")
    UNSTATED = (
        "The paper does not state its censoring, its posterior summaries or its chains, and ours may not be theirs."
    )
    HEADS = {"df": "Df", "ss": "SS", "ms": "MS", "f": "F", "p": "P"}
    anovas, f_copies = {}, {}
    for number, response in enumerate(score, 1):
        table, errors, f_copies[response] = anova_with_errors(score[response])
        anovas[response] = table
        if table is None:
            say(f"Only the method varies, so there is no ANOVA of {response}. Fig. 2 compares the methods directly.")
            table = score[response][[0]].set_axis([response], axis=1)
            report.check.table(f"Table {number}", printed.loc[number], table, comparable=False)
            report.save(f"table_{number}", table, f"{response} by method. No ANOVA is possible.")
            continue
        error = errors * np.sqrt(1 + replications / 1000)
        lowest_p = stats.f.sf(table["f"] + 4 * error["f"], table["df"], table.loc["Error", "df"])
        checked = report.check.table(
            f"Table {number}",
            printed.loc[number],
            table,
            error=error,
            allow=(table["p"] - lowest_p).to_frame("p"),
            reason="The tolerance is how far P falls if F is four standard errors higher.",
            comparable=papers_design,
            note=UNSTATED,
        )
        if not papers_design:
            checked["p"] = table["p"].round(3).map("{:.3f}".format).replace("nan", "–")
        report.table(
            f"table_{number}",
            table.join(errors.add_suffix("_se")),
            f"""ANOVA of {response}. A printed value is in grey under ours; shading and ≠ mark those more than four standard
            errors apart.""",
            show=checked.rename(columns=HEADS),
        )
    return LABELS, UNSTATED, anova_with_errors, anovas, f_copies, label, printed, response


def anova_within_sizes(report: Any, advised: Any, anova_with_errors: Any, score: Any) -> Any:
    within = {
        (response, n): anova_with_errors(score[response].xs(n, level="n"))[:2] for response in score for n in advised
    }
    within = {key: table.join(errors.add_suffix("_se")) for key, (table, errors) in within.items() if table is not None}
    if within:
        percent = pd.DataFrame({key: 100 * table["ss"] / table.loc["Total", "ss"] for key, table in within.items()})
        report.table(
            "anova_within_sizes",
            pd.concat(within, names=["response", "n"]),
            "Percent of the total SS, within each sample size. The saved table has the full ANOVAs.",
            show=percent.drop("Total").map("{:.1f}".format).set_axis([f"{r}, n = {n}" for r, n in percent], axis=1),
        )
    else:
        say("Within one sample size only the method varies, so there is no ANOVA to make.")


def table_3(
    report: Any,
    METHODS: Any,
    SYMBOLS: Any,
    advised: Any,
    band: Any,
    grade: Any,
    method: Any,
    n: Any,
    papers_design: Any,
    ratio: Any,
    replications: Any,
    worse: Any,
) -> Any:
    printed_3 = report.printed("lim_kim_table_3", ["n"])
    reach = 4 * worse.iloc[:, 1:].std(axis=1) * np.sqrt(1 + replications / 1000)
    table_3 = (
        worse[0].map(lambda ratio: SYMBOLS[grade(ratio)]).unstack().loc[advised, METHODS].rename_axis(columns=None)
    )
    for (n, method), symbol in printed_3.stack().items():
        if symbol:
            ratio, slack = (worse[0][n, method], reach[n, method]) if papers_design else (np.nan, np.nan)
            report.check.symbol(
                f"Table 3: {method}, n = {n}",
                symbol,
                SYMBOLS[grade(ratio)] if papers_design else "",
                also=SYMBOLS[grade(ratio - slack) : grade(ratio + slack) + 1],
                comparable=papers_design and band == 0.2,
                note=f"The worse score is {ratio:.2f} times the study's mean. The paper does not define its symbols.",
            )

    def marked(n, method):
        check = report.check.rows.get(f"Table 3: {method}, n = {n}")
        return check if check and check.verdict != "not_comparable" else table_3.loc[n, method]

    shown = pd.DataFrame({method: [marked(n, method) for n in advised] for method in METHODS}, table_3.index)
    report.table(
        "table_3",
        table_3,
        "The advice by our rule, over the printed symbol. Unlike symbols are not marked where Monte Carlo error spans both.",
        show=shown,
    )
    report.table("table_3_printed", printed_3, "The advice as printed. Its empty cells are not checked.")
    return n


def two_failures(report: Any, estimates: Any, shapes: Any, sizes: Any, true_b10: Any) -> Any:
    drift = pd.DataFrame(
        {name: {"mean B10": b.mean(), "MSE": np.mean((b - true_b10(shapes[-1])) ** 2)} for name, b in estimates.items()}
    ).T.rename_axis("NB with two failures")
    report.table(
        "two_failures",
        drift,
        f"""The same tests of {sizes[0]} units at shape {shapes[-1]:g}, where the true B10 is {true_b10(shapes[-1]):.3g}. Any
        ANOVA that includes such points depends on this choice, the paper's too.""",
        digits=3,
    )
