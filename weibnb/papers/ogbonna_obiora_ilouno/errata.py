"""The slips in print, with their evidence, and the cells of Tables 3.2 to 3.13 that each accounts for."""

import math
from typing import NamedTuple

import pandas as pd

from ...presentation.text import listing
from .design import RIVAL, SHAPES, SIZES, WRITTEN

Key = tuple[float, int, str, str]  # shape, sample size, method and parameter
EQUATION_10 = "Eq. 10"


class Erratum(NamedTuple):
    """A slip's place, its description, and its cells, each as a row's key and a column."""

    where: str
    text: str
    cells: list[tuple[Key, str]]


def errata(printed: pd.DataFrame) -> list[Erratum]:
    """The slips that the printed tables show by themselves, with no simulation."""
    bias, rmse = (printed[column].astype(float).to_dict() for column in ("bias", "rmse"))
    scales = [(shape, n, WRITTEN, "scale") for shape in SHAPES for n in SIZES]
    first, misplaced = (0.5, 10, RIVAL, "location"), (2.5, 50, RIVAL, "location")
    at_shape_1 = [(1.0, n, RIVAL, "location") for n in SIZES]
    too_low = (2.5, 10, RIVAL, "scale")
    without_bias = listing(f"{math.sqrt(rmse[key] ** 2 - bias[key] ** 2):.2f}" for key in at_shape_1)
    return [
        Erratum(
            EQUATION_10, "The middle of 0.2 and 1.4 is 0.8, and is given as 0.9. The tables follow 0.9, as we do.", []
        ),
        Erratum(
            "Tables 3.2 to 3.13, the bias of the proposed scale",
            f"It is {bias[scales[0]]} in {sum(bias[key] == bias[scales[0]] for key in scales)} tables, though the mean "
            "life changes with the shape.",
            [(key, "bias") for key in scales],
        ),
        Erratum(
            "Table 3.2, the sign of a bias",
            f"Teimouri and Gupta's location is never more than 1/n under the true one, so {bias[first]} must "
            "have the wrong sign.",
            [(first, "bias")],
        ),
        Erratum(
            "Tables 3.5 to 3.7, the RMSE of Teimouri and Gupta's location",
            f"Its bias seems to be counted twice. With that taken out once, the three are {without_bias}.",
            [(key, "rmse") for key in at_shape_1],
        ),
        Erratum(
            "Table 3.11, an RMSE",
            f"That of Teimouri and Gupta's scale, {rmse[too_low]}, is below the size of its bias, {bias[too_low]}.",
            [(too_low, "rmse")],
        ),
        Erratum(
            "Table 3.13, the last row",
            "It seems to belong to Table 3.7. The two print the same bias, and this row's bias and RMSE, squared and "
            f"added, have the root {math.hypot(bias[misplaced], rmse[misplaced]):.6f}, where Table 3.7 prints "
            f"{rmse[at_shape_1[-1]]}.",
            [(misplaced, "bias"), (misplaced, "rmse")],
        ),
    ]
