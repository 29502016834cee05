"""The checks of the notebook pobocikova_sedliackova."""

from typing import Any

import numpy as np
import pandas as pd

from weibnb.kit import refuted


def claims(
    report: Any,
    METHODS: Any,
    cells: Any,
    led_by: Any,
    level: Any,
    matches: Any,
    papers_method: Any,
    printed: Any,
    rmse: Any,
) -> Any:
    papers_points = printed.index.droplevel("method").unique()

    def claim(text, test, for_shapes=(0.5, 1.5, 2.5), note=""):
        """Test a claim on the paper's own design points, if this run has them."""
        points = papers_points[papers_points.isin(for_shapes, level="shape")]
        comparable = papers_method and points.isin(level.index).all()
        holds, evidence = test(points) if comparable else (None, "")
        report.check.claim(text, holds, evidence, comparable=comparable, note=note)

    def weights_help(points):
        gains = np.concatenate([level.loc[points, f"WLSM_{k}"] < level.loc[points, f"LSM_{k}"] for k in (1, 2, 3)])
        return gains.mean() > 0.5, f"Weights lower the RMSE in {gains.sum()} of {gains.size} pairs."

    def falls(points):
        steps = pd.concat([-rmse[name].loc[points].groupby("shape").diff().dropna() for name in METHODS])
        return not refuted(steps).any(), f"It falls at {(steps[0] > 0).sum()} of {len(steps)} steps up in sample size."

    def within_top(name, places, share):
        def test(points):
            held = led_by.loc[points, name] < places
            outright = level.loc[points].rank(axis=1)[name] <= places
            return held.mean() >= share, (
                f"So it is at {outright.sum()} of {held.size} design points outright, and at {held.sum()} within Monte "
                "Carlo error."
            )

        return test

    def good_when_larger(points):
        rows = level.loc[points[points.get_level_values("n") >= 30]]
        excess = (rows["WLSM_3"] / rows.min(axis=1) - 1).max()
        return (
            excess < 0.05,
            f"From n = 30 on, its RMSE is at most {excess:.1%} above the best. We allow 5%.",
        )

    claim("Bergman's weights improve accuracy in most cases", weights_help)
    claim("every method's RMSE falls as the sample grows", falls)
    claim("at shapes 1.5 and 2.5, WLSM_1 is best in most cases", within_top("WLSM_1", 1, 0.51), (1.5, 2.5))
    claim(
        "at those shapes, WLSM_3 is among the best two in most cases",
        within_top("WLSM_3", 2, 0.51),
        (1.5, 2.5),
    )
    claim(
        "at shape 0.5, WLSM_2 is best at every sample size",
        within_top("WLSM_2", 1, 1),
        (0.5,),
        note="LSM_2 leads it in the smallest samples. The paper's own Table 1 has LSM_2 ahead at three of five sizes.",
    )
    claim("at shape 0.5, WLSM_3 is a good choice for middling and large samples", good_when_larger, (0.5,))
    report.check.claim(
        "the tables hold the RMSE of the printed formula, about the means",
        matches["about the means"] == len(cells),
        f"That formula gives {matches['about the means']} of {len(cells)} printed values, and the one about the truth "
        f"gives {matches['about the truth']}.",
        note="The formula is misprinted. The tables hold the RMSE about the true parameters, which is the better measure.",
    )
    report.scorecard()
