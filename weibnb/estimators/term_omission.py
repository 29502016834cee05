"""The search behind term omission: of the lines through two points of a probability plot, the one that fits best."""

import numpy as np

from ..errors import unknown
from ..lifedata.sample import Array
from .common import Line, height
from .ranks import POSITIONS

PAIRS = ("adjacent", "first")
SHORTLIST = 3  # lines that go on from single precision to double
BLOCK = 100_000  # lines times lives, scored at a time


@np.errstate(all="ignore")
def nearest_line(lives: Array, pairs: str = "adjacent", target: Array | None = None) -> Line:
    """Of n - 1 lines through two points of the probability plot, the one whose share failed fits best.

    Parameters
    ----------
    lives
        A sorted sample in each row. Tied lives give no line.
    pairs
        "adjacent" joins each point to the next, and "first" to the first.
    target
        The share failed at each life, which the lines are compared with by the sum of squares. By default, Benard's
        ranks.

    Returns
    -------
    Line
        Arrays of `shape` and `scale`, with an entry for each row.

    Examples
    --------
    >>> import numpy as np
    >>> from weibnb.kit import nearest_line
    >>> nearest_line(np.array([[0.4, 0.7, 0.9, 1.3, 1.6]])).shape.round(2)
    array([1.79])
    """
    if pairs not in PAIRS:
        raise unknown("pairs", pairs, PAIRS)
    n = lives.shape[-1]
    ranks = POSITIONS["benard"](np.arange(1, n + 1), n)
    x, y = np.log(lives), height(ranks)
    surviving = np.broadcast_to(1 - (ranks if target is None else target), x.shape)
    anchor = np.arange(n - 1) if pairs == "adjacent" else np.zeros(n - 1, int)
    slopes = (y[1:] - y[anchor]) / (x[:, 1:] - x[:, anchor])
    centred = x - x[:, n // 2, None]
    levels = y[anchor] - slopes * centred[:, anchor]

    rough = _misses(*(part.astype(np.float32) for part in (centred, slopes, levels, surviving)))
    rough[~np.isfinite(slopes)] = np.inf
    kept = np.sort(np.argpartition(rough, min(SHORTLIST, n - 1) - 1)[:, :SHORTLIST])
    slopes, levels = (np.take_along_axis(part, kept, -1) for part in (slopes, levels))
    best = np.where(np.isfinite(slopes), _misses(centred, slopes, levels, surviving), np.inf).argmin(-1)
    rows = np.arange(len(x))
    shape, point = slopes[rows, best], anchor[kept[rows, best]]
    return Line(shape, np.exp(x[rows, point] - y[point] / shape))


def _misses(x: Array, slopes: Array, levels: Array, surviving: Array) -> Array:
    """The sum of squared misses of each row's lines."""
    misses = np.empty_like(slopes)
    step = max(BLOCK // x.shape[1], 1)
    for first in range(0, len(x), step):
        rows = slice(first, first + step)
        points, target = np.ascontiguousarray(x[rows].T), np.ascontiguousarray(surviving[rows].T)
        floor, ceiling, work = np.full_like(points, -40), np.full_like(points, 4), np.empty_like(points)
        for line, (slope, level) in enumerate(zip(slopes[rows].T.copy(), levels[rows].T.copy(), strict=True)):
            np.add(np.multiply(points, slope, out=work), level, out=work)
            np.minimum(np.maximum(work, floor, out=work), ceiling, out=work)  # exp is slow where it underflows
            np.exp(np.negative(np.exp(work, out=work), out=work), out=work)
            work -= target
            misses[rows, line] = np.einsum("ur,ur->r", work, work)
    return misses
