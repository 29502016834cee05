"""The checks of the notebook ogbonna_obiora_ilouno."""

from typing import Any

import numpy as np
import pandas as pd

from weibnb.kit import listing, refuted, say


def numbers(
    report: Any,
    IMPLIED: Any,
    PARAMETERS: Any,
    RIVAL: Any,
    WRITTEN: Any,
    long_replications: Any,
    longer: Any,
    papers_model: Any,
    replications: Any,
    study: Any,
) -> Any:
    def norms(study):
        """The Euclidean norm of the three RMSEs, in the study and in its bootstrap copies."""
        return sum(study.resample(parameter).rms ** 2 for parameter in PARAMETERS) ** 0.5

    NAMES = {
        "mean": "bias",
        "rms": "rmse",
        "mean_se": "bias_se",
        "rms_se": "rmse_se",
        "missing": "missing",
    }
    ours = study.summary.drop("right class", level="quantity")[list(NAMES)].rename(columns=NAMES)
    error = study.error_against(1000, longer).rename(columns=NAMES)
    norm, long_norm = norms(study), norms(longer)
    norm_se = norm.iloc[:, 1:].std(axis=1)
    scatter = long_norm.iloc[:, 1:].std(axis=1) * np.sqrt(max(long_replications, replications))
    norm_error = np.sqrt(np.maximum(norm_se**2, scatter**2 / replications) + scatter**2 / 1000)

    printed = report.printed("ogbonna_tables_3_2_3_13", ["shape", "n", "method", "parameter"]).rename_axis(
        ours.index.names
    )
    READINGS = [{"cv_algorithm": WRITTEN}, {"cv_algorithm": IMPLIED}, {"teimouri_gupta": RIVAL}]
    printed = pd.concat(
        printed[printed.index.isin(list(r), level="method")].rename(r, level="method") for r in READINGS
    )
    values = printed[["bias", "rmse"]].astype(float)
    impossible = values["rmse"] < values["bias"].abs()

    def why(key, column):
        method, *parameter = key[2:]
        if method != RIVAL and (*parameter, column) == ("scale", "bias"):
            return "All twelve tables print this same bias, though it should change with the shape."
        if method == WRITTEN and parameter != ["scale"]:
            return "The tables imply a first guess taken from the true shape, not from the sample's CV."
        if column == "rmse" and impossible.to_dict()[key]:
            return "The printed RMSE is below the absolute bias, which cannot be."
        if key == (2.5, 50, RIVAL, "location"):
            return "The printed bias repeats that of Table 3.7, so the row looks miscopied."
        if (key, column) == ((1, 50, RIVAL, "shape"), "rmse"):
            return "The printed RMSE is above those for n = 10 and 20, so it looks like a slip."
        if not parameter:
            return "The printed norm follows from the printed RMSEs; see their notes."
        if column == "rmse" and key in ours.index:
            twice = np.hypot(*ours.loc[key, ["bias", "rmse"]])
            if abs(twice - values["rmse"].to_dict()[key]) < 4 * error.loc[key, "rmse"]:
                return f"Counting the bias twice gives {twice:.3g}, which would agree."
        if key in ours.index and ours.loc[key, "missing"]:
            return "We leave out samples with no shape, and the paper does not say what it did with them."
        return ""

    cells, norm_cells = (
        ours[["bias", "rmse"]].astype(object),
        norm[[0]].set_axis(["norm"], axis=1).astype(object),
    )
    for number, part in printed.groupby("table", sort=False):
        options = {"comparable": papers_model, "note": why}
        here = cells.index.droplevel(["method", "quantity"]).isin([part.index[0][:2]])
        checked = report.check.table(f"Table {number}", part[["bias", "rmse"]], ours[here], error=error, **options)
        cells.loc[here] = checked[["bias", "rmse"]].to_numpy()

        part = part.xs("shape", level="quantity")[["euclidean_norm"]].set_axis(["norm"], axis=1)
        here = norm.index.droplevel("method").isin([part.index[0][:2]])
        checked = report.check.table(
            f"Table {number}", part, norm_cells[here], error=norm_error.to_frame("norm"), **options
        )
        norm_cells.loc[here] = checked.to_numpy()
    return cells, impossible, long_norm, norm, norm_cells, norm_se, norms, number, ours, printed


def claims(
    report: Any,
    IMPLIED: Any,
    RIVAL: Any,
    STYLES: Any,
    WRITTEN: Any,
    cells: Any,
    impossible: Any,
    locations: Any,
    long_norm: Any,
    longer: Any,
    moved: Any,
    norms: Any,
    papers_model: Any,
    printed: Any,
    probe: Any,
    scale: Any,
) -> Any:
    counts = pd.DataFrame(
        {
            name: cells.xs(name, level="method").stack().map(lambda c: getattr(c, "verdict", "none")).value_counts()
            for name in STYLES
        }
    ).reindex(["agrees", "differs"])
    counts = counts.fillna(0).astype(int).T.rename_axis(index="method", columns=None)
    report.table("agreement", counts, "Printed biases and RMSEs that agree with each reading.")
    wrong = printed[impossible & ~printed.index.isin([IMPLIED], level="method")]
    say(f"""
        Some printed cells cannot be right under any reading. An RMSE is never below the absolute bias, yet {len(wrong)}
        are, in Tables {listing(sorted(set(wrong["table"])))}. A longer run of ours would mark a few more cells as
        differing, since the tolerance includes our own Monte Carlo error.
        """)

    middles = pd.DataFrame({"value": [(1.5 + 2.8) / 2, (0.2 + 1.4) / 2]}, pd.Index([9, 10], name="equation"))
    report.check.table(
        "Step 1",
        report.printed("ogbonna_text", ["equation"]),
        middles,
        note="A slip in the arithmetic.",
    )

    papers_points = printed.index.droplevel(["method", "quantity"]).unique()
    lead = long_norm.xs(RIVAL, level="method") - long_norm.xs(WRITTEN, level="method")  # positive where CV is better

    def claim(text, test, for_shapes=(0.5, 1, 1.5, 2.5), note=""):
        """Test a claim on the paper's own design points, if this run has them."""
        points = papers_points[papers_points.isin(for_shapes, level="shape")]
        comparable = papers_model and points.isin(lead.index).all()
        holds, evidence = test(points) if comparable else (None, "")
        report.check.claim(text, holds, evidence, comparable=comparable, note=note)

    def ahead(sign):
        def test(points):
            lost = refuted(sign * lead.loc[points])
            where = listing((f"shape {shape:g} with n = {n}" for shape, n in lost.index[lost]), "no design point")
            return (
                not lost.any(),
                f"The other method has the lower norm, beyond Monte Carlo error, at {where}.",
            )

        return test

    def improves(points):
        steps = pd.concat(
            -long_norm.xs(m, level="method").loc[points].groupby("shape").diff().dropna() for m in (WRITTEN, RIVAL)
        )
        return not refuted(steps).any(), f"The norm falls at {(steps[0] > 0).sum()} of {len(steps)} steps up in size."

    def same_choice(points):
        changes = refuted(lead.loc[points]).groupby("shape").any() & refuted(-lead.loc[points]).groupby("shape").any()
        return (
            not changes.any(),
            f"The better method changes with n at these shapes: {listing(changes.index[changes])}.",
        )

    def right_class(points):
        share = longer.resample("right class").mean.droplevel("method").loc[points]
        shape, n = share[0].idxmin()
        return not refuted(share - 0.95).any(), f"At worst it is {share[0].min():.0%}, at shape {shape:g} with n = {n}."

    claim(
        "the CV algorithm is the better method above shape 1",
        ahead(1),
        (1.5, 2.5),
        note="As written, step 1 mostly picks the wrong class at shape 1.5, which spoils the location.",
    )
    claim(
        "Teimouri and Gupta's is the better method up to shape 1",
        ahead(-1),
        (0.5, 1),
        note="The paper's own Table 3.5 has the CV algorithm ahead at shape 1 with n = 10.",
    )
    claim("both methods improve as the sample grows", improves)
    claim(
        "the sample size does not affect the choice of method",
        same_choice,
        note="Tables 3.5 and 3.6 disagree on it too.",
    )
    claim(
        "the CV picks the right class of shape in 95% of samples",
        right_class,
        note="The CV at shape 1.5 is typically above the split, so more data makes the wrong class more certain.",
    )

    by_location = norms(moved).droplevel(["shape", "n"])
    margin = by_location.xs(RIVAL, level="method") - by_location.xs(WRITTEN, level="method")
    wins, loses = margin.index[refuted(-margin)], margin.index[refuted(margin)]
    dependence = (
        f"At shape {probe['shape'][0]:g} with n = {probe['n'][0]} and scale {scale:g}, the CV algorithm leads at "
        f"{'locations ' + listing(wins) if len(wins) else 'no location tried'}, and trails at {listing(loses)}."
    )
    report.check.claim(
        "the comparison does not depend on the location chosen",
        not (len(wins) and len(loses)),
        dependence,
        comparable=scale == 100 and probe["shape"] == [2.5] and len(locations) > 1,
        note="Steps 2 and 3 fix the location as a share of the mean, whatever the data says.",
    )
    report.scorecard()
    return by_location, counts, dependence
