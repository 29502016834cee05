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
    """For each row of sorted lives, the line whose share failed is nearest to `target`, by the sum of squares.

    Each of the n - 1 lines joins a point to the next one, or to the first. Tied lives give no line. The target is
    Benard's ranks, unless it is given as a share for each life.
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
