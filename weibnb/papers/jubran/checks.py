"""The checks of the notebook jubran."""

from typing import Any

import numpy as np
import pandas as pd

from weibnb.kit import (
    listing,
    refuted,
    say,
)


def table_4(
    report: Any,
    QUANTITIES: Any,
    means: Any,
    printed_4: Any,
    printed_deviation: Any,
    repeated: Any,
    study: Any,
    wide: Any,
) -> Any:
    checked = report.check.table(
        "Table 4",
        printed_4,
        means[QUANTITIES],
        error=study.error_against(1)["mean"].unstack("quantity"),
        note="The printed value is from one sample, and lies far out among ours.",
    )
    chance = repeated["as good as printed"].dropna()
    if len(chance):
        luck = pd.DataFrame({"printed TD": pd.Series(printed_deviation), "chance, %": 100 * chance}).reindex(
            repeated.index
        )
        report.table(
            "table_4_chances",
            luck,
            "Each printed total deviation, and the share of our samples that do as well. A fair draw averages 50%.",
            show=wide(luck).dropna(how="all").map(lambda value: "–" if np.isnan(value) else f"{value:.3g}"),
        )
        average = chance.groupby("method").mean()
        averages = listing(f"{share:.1%} for {name}" for name, share in average.items())
        say(f"""
            The chances average {averages}. A column far under
            50% is too good to be ordinary samples. The paper does not say how its samples were drawn, so we cannot say why.
            """)
    else:
        say("No row of this run is in the paper's Table 4, so there is nothing to compare.")


def claims(
    report: Any, deviation: Any, papers_data: Any, printed_4: Any, repeated: Any, study: Any, table_3: Any
) -> Any:
    report.check.claim(
        "term omission fits the hard disks best, by MSE and by MAE",
        (table_3[["mse", "mae"]].idxmin() == "TOM").all(),
        "; ".join(f"{name} has MSE {row.mse:.4f} and MAE {row.mae:.4f}" for name, row in table_3.iterrows()),
        comparable=papers_data,
    )

    copies = study.resample("total_deviation").mean
    beaten = refuted(copies.xs("MLE", level="method") - copies.xs("TOM", level="method"))
    beaten |= refuted(copies.xs("LSM", level="method") - copies.xs("TOM", level="method"))
    papers_rows = printed_4.index.droplevel("method").unique()
    in_paper = beaten[beaten.index.isin(papers_rows)]
    best = deviation["mean"].unstack("method").idxmin(axis=1)
    wins = repeated["wins"].xs("TOM", level="method").mean()
    report.check.claim(
        "term omission is the most accurate method on simulated samples",
        not in_paper.any(),
        f"Another method has a lower mean total deviation, beyond Monte Carlo error, in {in_paper.sum()} of "
        f"{len(in_paper)} rows.",
        comparable=len(in_paper) == len(papers_rows),
        note="The paper ranks the methods on one sample in each row. Repeating the rows changes the order.",
    )
    report.scorecard()
    return best, wins
