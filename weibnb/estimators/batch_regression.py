"""Many regressions on the same samples, for little more than the cost of one."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..errors import unknown
from ..lifedata.sample import Array
from .common import Line, height
from .ranks import POSITIONS
from .regression import DIRECTIONS, bergman_weights

Name = TypeVar("Name")
METHODS = ("least_squares", "weighted_least_squares")


@np.errstate(all="ignore")
def regression_lines(
    lives: Array, methods: Mapping[Name, Mapping[str, str]], failures: ArrayLike | None = None
) -> dict[Name, Line]:
    """What `weibnb.fit(lives, **options)` gives for several regressions, sorting and taking logarithms once.

    Parameters
    ----------
    lives
        A sample in each row.
    methods
        For each name, the `method`, `positions` and `regress` that `weibnb.fit` would take.
    failures
        If the tests stop early, how many of each row's shortest lives were seen.

    Returns
    -------
    dict of Line
        Under each name, arrays of `shape` and `scale`. A sample without two different failure times gives NaN.

    Examples
    --------
    >>> import numpy as np
    >>> from weibnb.kit import regression_lines
    >>> lines = regression_lines(np.array([[0.4, 0.7, 0.9, 1.3, 1.6]]), {"plain": {"method": "least_squares"}})
    >>> lines["plain"].shape.round(2)
    array([1.9])
    """
    n = lives.shape[-1]
    logs = np.log(np.sort(lives))
    first = logs[:, 0]
    x = logs - first[:, None]
    seen = np.ones((1, n)) if failures is None else np.where(np.arange(n) < np.reshape(failures, (-1, 1)), 1.0, 0.0)
    if failures is not None:
        x *= seen

    y, weight = np.stack([_heights_and_weights(n, **options) for options in methods.values()], axis=1)
    total = weight @ seen.T
    x_mean, y_mean = weight @ x.T / total, (weight * y) @ seen.T / total
    xx = weight @ (x * x).T / total - x_mean**2
    xy = (weight * y) @ x.T / total - x_mean * y_mean
    yy = (weight * y * y) @ seen.T / total - y_mean**2
    upright = np.array([[options.get("regress", "y_on_x") == "y_on_x"] for options in methods.values()])
    shapes = np.where(xx > 0, np.where(upright, xy / xx, yy / xy), np.nan)
    scales = np.exp(first + x_mean - y_mean / shapes)
    return {name: Line(shape, scale) for name, shape, scale in zip(methods, shapes, scales, strict=True)}


def _heights_and_weights(n: int, method: str, positions: str = "benard", regress: str = "y_on_x") -> Array:
    for kind, name, valid in [
        ("regression", method, METHODS),
        ("plotting positions", positions, tuple(POSITIONS)),
        ("direction of regression", regress, DIRECTIONS),
    ]:
        if name not in valid:
            raise unknown(kind, name, valid)
    shares = POSITIONS[positions](np.arange(1.0, n + 1), n)
    return np.array([height(shares), bergman_weights(shares) if method == "weighted_least_squares" else np.ones(n)])
