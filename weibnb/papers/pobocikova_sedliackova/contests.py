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

BATCHES = 20
HEAVY_TAILED = 5  # lives. With so few, a short run misses the rare huge estimates, so we never stop early.
KINDS = {"LSM": "least_squares", "WLSM": "weighted_least_squares"}
POSITIONS = {"1": "mean", "2": "hazen", "3": "benard"}


def contests(report: Report) -> pd.DataFrame:
    """The RMSE about the truth and its bootstrap copies, by shape, sample size and method.

    Each sample size gets batches of samples until every shape has a clear winner there, or `BATCHES` are spent. A
    batch is a quarter of the longer run.
    """
    given = report.parameters
    batch, sizes = max(given["long_replications"] // 4, 10), tuple(sorted(given["sample_sizes"]))
    return _contests(tuple(given["shapes"]), sizes, given["scale"], given["regress"], batch, given["seed"])


@lru_cache(maxsize=1)  # a table and the claims both ask for it
def _contests(
    shapes: tuple[float, ...], sizes: tuple[int, ...], scale: float, regress: str, batch: int, seed: int
) -> pd.DataFrame:
    trial, by_size = partial(_trial, shapes, scale, regress), {}
    for n in sizes:
        squares = []
        for number in range(BATCHES):
            study = simulate(trial, [{"n": n, "batch": number}], replications=batch, seed=seed)
            squares.append(study.resample().mean.to_numpy())
            by_size[n] = np.sqrt(np.mean(squares, axis=0)).reshape(len(shapes), len(METHODS), -1)
            if n > HEAVY_TAILED and all(_has_a_winner(rmse) for rmse in by_size[n]):
                break
    index = pd.MultiIndex.from_product([shapes, sizes, METHODS], names=["shape", "n", "method"])
    return pd.DataFrame(np.stack(list(by_size.values()), axis=1).reshape(len(index), -1), index)


def _has_a_winner(rmse: Array) -> bool:
    best = rmse[:, 0].argmin()
    return bool(cases_of(np.delete(rmse, best, axis=0) - rmse[best]).holding.all())


def _trial(
    shapes: tuple[float, ...], scale: float, regress: str, rng: np.random.Generator, size: int, n: int, batch: int
) -> dict[tuple[str, str], Array]:
    """Each method's squared distance from the truth, at every shape. `batch` only sets the random stream.

    Changing the shape only stretches the logarithms of the lives, and the fitted line with them. So one fit at shape 1
    and scale 1 gives the fit at all the shapes.
    """
    options = {}
    for name in METHODS:
        kind, number = name.split("_")
        options[name] = {"method": KINDS[kind], "positions": POSITIONS[number], "regress": regress}
    lines = regression_lines(rng.standard_exponential((size, n)), options)
    squares = {}
    errors = {name: ((line.shape - 1) ** 2, np.log(line.scale)) for name, line in lines.items()}
    for shape in shapes:
        for name, (shape_square, log_scale) in errors.items():
            scale_miss = scale * (np.exp(log_scale / shape) - 1)
            squares[name, f"shape {shape}"] = shape**2 * shape_square + scale_miss**2
    return squares
