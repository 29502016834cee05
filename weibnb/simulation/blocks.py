"""The unit of work: one block of samples at one design point, reduced to a few sums."""

import hashlib
import warnings
from collections.abc import Callable, Iterator, Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..lifedata.sample import Array

GROUPS = 100  # replications are dealt into this many groups, which resampling then draws from
Trial = Callable[..., Mapping[tuple[str, str], Any]]


def stream(seed: int, *numbers: int, **point: Any) -> np.random.Generator:
    """The random stream of a design point, which depends on the arguments and on nothing else.

    Parameters
    ----------
    seed
        The study's seed.
    *numbers
        Whole numbers that tell apart several streams at one point.
    **point
        The point's own values, in any order.

    Returns
    -------
    numpy.random.Generator
        A new generator, at the start of the stream.

    Examples
    --------
    >>> from weibnb.kit import stream
    >>> stream(1, n=10, shape=2).random() == stream(1, shape=2.0, n=10).random()
    True
    """
    values = sorted((name, float(v) + 0.0 if isinstance(v, Real) else str(v)) for name, v in point.items())
    key = int.from_bytes(hashlib.sha256(repr(values).encode()).digest()[:16])
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(key, *numbers)))


class Block(NamedTuple):
    """Replications `first` to `first + size` of a point."""

    point: dict[str, Any]
    first: int
    size: int


def blocks_of(point: dict[str, Any], replications: int) -> Iterator[Block]:
    """Cut a point's replications into blocks of bounded memory, the same on every machine and engine."""
    size = min(max(200_000 // int(point.get("n", 1)), 1), 2500)
    return (Block(point, first, min(size, replications - first)) for first in range(0, replications, size))


def run_block(trial: Trial, seed: int, block: Block) -> tuple[list[tuple[str, str]], Array]:
    """The names of a trial's results, and the sums of their powers from 0 to 4, shaped (results, 5, GROUPS)."""
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        results = trial(stream(seed, block.first, **block.point), block.size, **block.point)
        offset = block.first % GROUPS
        dealt: Array = np.full((len(results), -(-(offset + block.size) // GROUPS) * GROUPS), np.nan)
        dealt[:, offset : offset + block.size] = list(results.values())
        dealt = dealt.reshape(len(results), -1, GROUPS)
        usable = np.isfinite(dealt)
        values = np.where(usable, dealt, 0)
        squares = values * values
        terms = (usable, values, squares, squares * values, squares * squares)
        return list(results), np.stack([term.sum(1) for term in terms], axis=1)
