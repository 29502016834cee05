"""The contests between the six methods, with samples spent where they are close."""

from functools import lru_cache, partial

import numpy as np
import pandas as pd

from ...estimators.batch_regression import regression_lines
from ...findings.rules import cases_of
from ...lesson.report import Report
from ...lifedata.sample import Array
from ...simulation.study import simulate
from .design import METHODS

KINDS = {"LSM": "least_squares", "WLSM": "weighted_least_squares"}
POSITIONS = {"1": "mean", "2": "hazen", "3": "benard"}


def contests(report: Report) -> pd.DataFrame:
    """The RMSE about the truth and its bootstrap copies, by shape, sample size and method.

    A sample size at which some winner is not clear is run again with more samples, up to five times the longer run's.
    """
    given = report.parameters
    least, long = given["replications"], given["long_replications"]
    lengths = (least, *(length for length in (long // 4, long, 5 * long) if length > least and long > least))
    sizes = tuple(sorted(given["sample_sizes"]))
    return _contests(tuple(given["shapes"]), sizes, given["scale"], given["regress"], lengths, given["seed"])


@lru_cache(maxsize=1)  # a table and the claims both ask for it
def _contests(
    shapes: tuple[float, ...], sizes: tuple[int, ...], scale: float, regress: str, lengths: tuple[int, ...], seed: int
) -> pd.DataFrame:
    trial, by_size = partial(_trial, shapes, scale, regress), {}
    for n in sizes:
        for length in lengths:
            copies = simulate(trial, {"n": [n]}, replications=length, seed=seed).resample().rms.to_numpy()
            by_size[n] = copies.reshape(len(shapes), len(METHODS), -1)
            if all(_has_a_winner(rmse) for rmse in by_size[n]):
                break
    index = pd.MultiIndex.from_product([shapes, sizes, METHODS], names=["shape", "n", "method"])
    return pd.DataFrame(np.stack(list(by_size.values()), axis=1).reshape(len(index), -1), index)


def _has_a_winner(rmse: Array) -> bool:
    best = rmse[:, 0].argmin()
    return bool(cases_of(np.delete(rmse, best, axis=0) - rmse[best]).holding.all())


def _trial(
    shapes: tuple[float, ...], scale: float, regress: str, rng: np.random.Generator, size: int, n: int
) -> dict[tuple[str, str], Array]:
    """Each method's distance from the truth, at every shape.

    Changing the shape only stretches the logarithms of the lives, and the fitted line with them. So one fit at shape 1
    and scale 1 gives the fit at all the shapes.
    """
    options = {}
    for name in METHODS:
        kind, number = name.split("_")
        options[name] = {"method": KINDS[kind], "positions": POSITIONS[number], "regress": regress}
    lines = regression_lines(rng.standard_exponential((size, n)), options)
    return {
        (name, f"shape {shape}"): np.sqrt(
            (shape * (line.shape - 1)) ** 2 + (scale * (line.scale ** (1 / shape) - 1)) ** 2
        )
        for shape in shapes
        for name, line in lines.items()
    }
