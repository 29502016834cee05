"""Fisher bounds: normal limits from the observed information, on ln shape, ln time and the height."""

from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ..estimators.likelihood import mle
from ..estimators.likelihood_surface import Surface
from ..lifedata.sample import Array, LifeData


class Peak:
    """The likelihood's maximum, and the standard errors that its curvature implies."""

    def __init__(self, data: LifeData) -> None:
        self.shape, scale, *_ = mle(data)
        self.log_scale, self.surface = np.log(scale), Surface(data)
        self.failures = data.failures
        self.point = point = self.surface.at(self.shape, self.log_scale, 0.0)
        self.determinant = point.ss * point.hh - point.sh**2
        self.log_shape_error = np.sqrt(-point.hh / self.determinant) / self.shape

    def height_error(self, log_time: Array) -> Array:
        """The standard error of the line's height at a log time."""
        x, point = log_time - self.log_scale, self.point
        return np.sqrt((2 * x * point.sh - x * x * point.hh - point.ss) / self.determinant)

    @cached_property
    def by_unit(self) -> Array:
        """`Surface.by_unit` for the best line."""
        return self.surface.by_unit(self.shape, self.log_scale, 0.0)


def _around(centre: Array, error: Array, tail: float) -> Array:
    return np.array([centre + ndtri(tail) * error, centre - ndtri(tail) * error])


def shape(data: LifeData, tail: float) -> Array:
    """Bounds on the shape."""
    peak = Peak(data)
    return np.exp(_around(np.log(peak.shape), peak.log_shape_error, tail))


def log_life(data: LifeData, height: Array, tail: float) -> Array:
    """Bounds on the log time at each height."""
    peak = Peak(data)
    log_time = peak.log_scale + height / peak.shape
    return _around(log_time, peak.height_error(log_time) / peak.shape, tail)


def height(data: LifeData, log_time: Array, tail: float) -> Array:
    """Bounds on the height at each log time."""
    peak = Peak(data)
    return _around(peak.shape * (log_time - peak.log_scale), peak.height_error(log_time), tail)
