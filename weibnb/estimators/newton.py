"""The maximum of a smooth function of a few numbers.

scipy.optimize can do this, but importing it takes longer than the whole of `weibnb fit`.
"""

import itertools
from collections.abc import Callable

import numpy as np

from ..lifedata.sample import Array

STEP = 1e-4  # for the derivatives


def climb(function: Callable[[Array], Array], size: int) -> tuple[float, Array]:
    """The highest value found from the origin by Newton's method, and its place.

    `function` takes many places at once, as an array of shape (size, places, 1). Its scale should be about 1.
    """
    stencil = STEP * np.array(list(itertools.product((-1, 0, 1), repeat=size)))
    pairs = [np.outer(offset, offset).ravel() / 2 for offset in stencil / STEP]
    quadratic = np.linalg.pinv(np.column_stack([np.ones(len(stencil)), stencil / STEP, pairs]))
    strides = np.append(0, 0.5 ** np.arange(12))[:, None]

    def at(places: Array) -> Array:
        return np.nan_to_num(function(places.T[..., None]), nan=-np.inf, neginf=-np.inf)

    place, best = np.zeros(size), float(at(np.zeros((1, size)))[0])
    for _ in range(60):
        terms = quadratic @ at(place + stencil)
        if not np.isfinite(terms).all():
            break
        curvatures, axes = np.linalg.eigh(terms[size + 1 :].reshape(size, size) / STEP**2)
        move = axes @ (axes.T @ terms[1 : size + 1] / STEP / np.maximum(np.abs(curvatures), 1e-6))  # always uphill
        trials = place + strides * move / max(1, np.abs(move).max())
        values = at(trials)
        gain, best, place = values.max() - best, float(values.max()), trials[values.argmax()]
        if gain < 1e-11:
            break
    return best, place
