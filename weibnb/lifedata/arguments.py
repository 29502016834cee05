"""The levels, percents and times that a fit is asked about, checked."""

import numpy as np
from numpy.typing import ArrayLike

from ..errors import UsageError
from .sample import Array


def checked_confidence(confidence: object) -> float:
    """A two-sided confidence level."""
    if not isinstance(confidence, float | np.floating) or not 0.01 <= confidence <= 0.99999:
        raise UsageError(f"confidence must be a share from 0.01 to 0.99999, such as 0.9, not {confidence!r}.")
    return float(confidence)


def checked_shares(percent: ArrayLike) -> Array:
    """The percents of B-lives, as shares."""
    share = np.asarray(percent, dtype=float) / 100
    if not ((share > 0) & (share < 1)).all():
        raise UsageError(f"A B-life's percent must lie between 0 and 100, such as 10, not {percent!r}.")
    return share


def checked_times(t: ArrayLike) -> Array:
    """Times at which to give the reliability."""
    times = np.asarray(t, dtype=float)
    if np.isnan(times).any():
        raise UsageError("A time at which to give the reliability is missing (NaN). Give numbers only.")
    return times
