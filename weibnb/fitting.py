"""`fit`, the one door to every estimator, and the `Fit` that it returns."""

import inspect
import math
import sys
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .cautions import weak_evidence
from .cautions.rounded import Rounding, coarse_rounding
from .errors import DataError, FitWarning, UsageError, unknown
from .estimators.common import Estimate, height
from .lifedata.rounding import as_intervals
from .lifedata.sample import Array, LifeData, checked, is_frame

if TYPE_CHECKING:
    from .estimators.adequacy import Adequacy

# Each method is the function of its name in this module of `estimators`, imported when it is first used.
METHODS = {
    "mle": "likelihood",
    "least_squares": "regression",
    "weighted_least_squares": "regression",
    "term_omission": "regression",
    "bayes": "bayes",
    "weibayes": "likelihood",
    "minimum_envelope": "three_parameter",
    "teimouri_gupta": "three_parameter",
    "cv_algorithm": "three_parameter",
    "mle_3p": "three_parameter",
}


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted Weibull distribution: F(t) = 1 - exp(-((t - location) / scale) ** shape).

    For a batch, the parameters and every result are arrays with an entry for each sample, NaN where a sample has no
    estimate; percents and times broadcast against them. All bounds are two-sided, so either end of a 90% interval is
    a one-sided 95% bound.

    Attributes
    ----------
    shape, scale, location
        The parameters. The location is 0 for a two-parameter method.
    method
        The estimator's name.
    data
        The checked sample, with its `units` and `failures`.
    """

    shape: Any
    scale: Any
    location: Any
    method: str
    data: LifeData = field(repr=False)
    _options: dict[str, Any] = field(repr=False)
    _b_life: Callable[[Array], Array] | None = field(repr=False)
    _cautions: tuple[str, ...] = field(default=(), repr=False)  # the estimator's own

    @property
    def distribution(self) -> Any:
        """The fit as a frozen `scipy.stats.weibull_min`."""
        from scipy.stats import weibull_min

        return weibull_min(self.shape, loc=self.location, scale=self.scale)

    def b_life(self, percent: ArrayLike = 10) -> Any:
        """The time by which `percent` of the units have failed."""
        life = self._life(percent)
        if np.ndim(life) == 0 and life > weak_evidence.FAR * (longest := self.data.times.max()):
            _warn([weak_evidence.far_extrapolation([f"B{np.asarray(percent, float):g}"], longest)])
        return life

    @np.errstate(all="ignore")
    def _life(self, percent: ArrayLike) -> Any:
        y = _heights(percent)
        if self._b_life is not None and y.size:
            return _plain(self._b_life(y) + 0 * self.shape)
        return _plain(self.location + np.exp(np.log(self.scale) + y / self.shape))

    @np.errstate(all="ignore")
    def reliability(self, t: ArrayLike) -> Any:
        """The share of units that outlive time `t`."""
        return _plain(np.exp(-((np.maximum(_times(t) - self.location, 0) / self.scale) ** self.shape)))

    def cautions(
        self, percents: Iterable[float] = (10,), mission_time: float | None = None, kind: str = "auto"
    ) -> list[str]:
        """What to know before relying on this fit, its B-lives at `percents`, and its reliability at `mission_time`.

        These are the warnings of `weibnb fit` and of the report. `kind` is the kind of bounds that you ask for.
        """
        if self.data.times.ndim > 1:
            raise UsageError("Cautions are for one sample, and this is a batch. Fit the sample by itself.")
        lives = {percent: self._life(percent) for percent in np.atleast_1d(np.asarray(percents, float)).tolist()}
        return [
            *self.data._doubts,
            *self._pooled,
            *filter(None, [self._rejection, self._rounding and self._rounding.caution]),
            *self._cautions,
            *weak_evidence.little_data(self.data, self._options),
            *weak_evidence.weak_bounds(self.data, self.method, kind, self.bounds_kind(kind), self.bounds_kind()),
            *weak_evidence.extrapolation(self.data, lives, mission_time),
        ]

    @cached_property
    def _rounding(self) -> Rounding | None:
        return coarse_rounding(self.data)

    @cached_property
    def _pooled(self) -> list[str]:
        from .cautions.lack_of_fit import pooled_groups

        return list(pooled_groups(self.data))

    @cached_property
    def _evidence(self) -> "Adequacy":
        """The test of the two-parameter Weibull. Rounding bends the plot, so rounded lives get their best reading."""
        from .cautions.lack_of_fit import examine, rejection

        readings = self._rounding.readings if self._rounding and self._rounding.readings else [self.data]
        return min(map(examine, readings), key=lambda found: rejection(found) is not None)

    @cached_property
    def _rejection(self) -> str | None:
        from .cautions.lack_of_fit import examine, rejection

        return rejection(examine(self.data, self.location) if self.location else self._evidence)

    def bounds_kind(self, kind: str = "auto") -> str | None:
        """The kind of bounds that this fit gives when `kind` is asked for, or None if it has none of that kind.

        `mle` has "conditional", "adjusted", "likelihood" and "fisher". "auto" takes the first where it is exact, and
        otherwise the second. Where a kind does not exist, as with one failure, it falls back on "likelihood".
        Non-informative `bayes` has the first two, and `weibayes` has its own kind.
        """
        from .bounds.kinds import kind_used

        return kind_used(self.data, self.method, self._options, kind)

    def shape_bounds(self, confidence: float = 0.9, kind: str = "auto") -> tuple[Any, Any]:
        """(low, high) for the shape."""
        return self._bounds("shape", np.zeros(()), confidence, kind, lambda ends: ends)

    def scale_bounds(self, confidence: float = 0.9, kind: str = "auto") -> tuple[Any, Any]:
        """(low, high) for the scale."""
        return self._bounds("log_life", np.zeros(()), confidence, kind, np.exp)

    def b_life_bounds(self, percent: ArrayLike = 10, confidence: float = 0.9, kind: str = "auto") -> tuple[Any, Any]:
        """(low, high) for the time by which `percent` of the units have failed."""
        if np.ndim(percent) == 0 and self.data.times.ndim == 1:
            self.b_life(percent)  # for its warning
        return self._bounds("log_life", _heights(percent), confidence, kind, np.exp)

    def reliability_bounds(self, t: ArrayLike, confidence: float = 0.9, kind: str = "auto") -> tuple[Any, Any]:
        """(low, high) for the share of units that outlive time `t`."""
        times = _times(t)
        inside = (times > 0) & (times < np.inf)

        def surviving(heights: Array) -> Array:
            return np.where(inside, np.exp(-np.exp(heights[::-1])), times <= 0)

        return self._bounds("height", np.log(np.where(inside, times, self.scale)), confidence, kind, surviving)

    def _bounds(
        self, quantity: str, targets: Array, confidence: float, kind: str, convert: Callable[[Array], Array]
    ) -> tuple[Any, Any]:
        from .bounds.kinds import interval

        tail, used = (1 - checked_confidence(confidence)) / 2, self.bounds_kind(kind)
        if used is None:
            raise UsageError(f"This {self.method} fit has no {kind} bounds. Use method mle, which has every kind.")
        may_fall_back = self.method == "mle" and kind in ("conditional", "adjusted")
        if may_fall_back and (used != kind or (self.data.failures == 1).any()):
            rows = " (In a batch, only the rows that lack them.)" if used == kind else ""
            _warn([weak_evidence.fallback(kind) + rows])
        with np.errstate(all="ignore"):
            low, high = convert(interval(self.data, kind, self._options, quantity, targets, tail)) + 0 * self.shape
        return _plain(low), _plain(high)


def fit(
    times: Any,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    method: str = "mle",
    *,
    entry: ArrayLike | None = None,
    rounded: str | None = None,
    step: float | None = None,
    **options: Any,
) -> Fit:
    """Fit a Weibull distribution to one sample of lives, or to many at once.

    Parameters
    ----------
    times
        Lives, as a list, array or pandas column; a 2-D array with a sample per row; the result of `weibnb.read`; or
        a `scipy.stats.CensoredData`. A batch is not copied, so leave it unchanged until you have its bounds.
        A DataFrame whose headers name lives, such as `hours`, is read as a file is; any other is a batch.
    failed
        True or 1 for a failure, False or 0 for a suspension. By default every unit failed.
    counts
        How many units each time stands for. By default one.
    method
        "mle", "least_squares", "weighted_least_squares", "term_omission", "bayes", "weibayes", "minimum_envelope",
        "teimouri_gupta", "cv_algorithm" or "mle_3p".
    entry
        For late entry, the age at which each unit came under observation; for a DataFrame, that column's name.
    rounded, step
        "up", "down" or "nearest", to fit each failure as the interval that its time was rounded from.
    **options
        `positions` and `regress` for the two regressions; `shape` for weibayes and minimum_envelope; `shape_prior`
        and `scale_prior`, each (mean, standard deviation), for bayes; `initial_shape` for cv_algorithm.

    Raises
    ------
    DataError
        If the data is invalid, or if one sample has no estimate. In a batch, a sample with no estimate is NaN.

    Warns
    -----
    FitWarning
        For lives from a file or a DataFrame, each of `Fit.cautions`. For plain numbers, which are often fitted by the
        thousand, only coarse rounding and the method's own cautions.

    Examples
    --------
    >>> result = fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
    >>> round(result.shape, 3), round(result.scale, 1)
    (1.47, 83.9)
    """
    checked_method(method, options)
    if is_frame(times) and _names_lives(times):
        data = _from_frame(times, failed, counts, entry, rounded, step)
    else:
        data = checked(times, failed, counts, entry=entry)
        if rounded is not None or step is not None:
            data = as_intervals(data, rounded, step)
    result = estimate(data, method, options)
    if data.columns:
        _warn(result.cautions())
    elif data.times.ndim == 1:
        _warn([*result._cautions, *([result._rounding.caution] if result._rounding else [])])
    return result


def _names_lives(frame: Any) -> bool:
    from .readers.frames import names_lives  # here, so that fitting an array loads no reader

    return names_lives(frame)


def _from_frame(frame: Any, failed: Any, counts: Any, entry: Any, rounded: str | None, step: float | None) -> LifeData:
    from .readers.read import read

    if any(np.ndim(given) for given in (failed, counts, entry)):
        raise DataError(
            "This frame's headers name lives, so it is read as a file is, with a unit on each row. Give the status, "
            "counts and entry as columns of it; or give frame['hours'] for one sample, or frame.to_numpy() for a batch."
        )
    return read(frame, failed=failed, count=counts, entry=entry, rounded=rounded, step=step)


def _warn(cautions: Iterable[str]) -> None:
    """Warn at the first caller outside this package."""
    for caution in cautions:
        level = 1
        while sys._getframe(level).f_globals.get("__name__", "").startswith("weibnb.") and sys._getframe(level).f_back:
            level += 1
        warnings.warn(caution, FitWarning, stacklevel=level + 1)


def estimate(data: LifeData, method: str = "mle", options: dict[str, Any] | None = None) -> Fit:
    """`fit` for checked data, with no warnings."""
    options = options or {}
    estimator = checked_method(method, options)
    with np.errstate(all="ignore"):
        shape, scale, location, b_life, cautions = estimator(data, **options)
        if data.times.ndim == 1:
            shape, scale, location = float(shape), float(scale), float(location)
            if not (0 < shape < math.inf and 0 < scale < math.inf and math.isfinite(location)):
                raise DataError(
                    f"{method} has no estimate within the range of floating-point numbers: the lives are too close "
                    "together, or too many orders of magnitude apart. Check the times."
                )
        else:
            void = 0 * (shape + scale + location) + 0 / scale  # NaN wherever any of the three is not a number
            shape, scale, location = shape + void, scale + void, location + void
    return Fit(shape, scale, location, method, data, options, b_life, cautions)


@cache
def _estimator(method: str) -> tuple[Callable[..., Estimate], dict[str, bool]]:
    """A method's function, and for each of its options whether it is required."""
    function = getattr(import_module(f"{__package__}.estimators.{METHODS[method]}"), method)
    options = list(inspect.signature(function).parameters.values())[1:]
    return function, {option.name: option.default is option.empty for option in options}


def checked_method(method: str, options: dict[str, Any]) -> Callable[..., Estimate]:
    """A method's function, once its name and the names of its options are known to be right."""
    if not isinstance(method, str) or method not in METHODS:
        raise unknown("method", method, METHODS)
    function, accepted = _estimator(method)
    for name in options:
        if name == "shape" and name not in accepted:
            raise UsageError(
                f"Unknown option of {method}: 'shape'. This method estimates the shape. To fit with a known one, give "
                '--method weibayes as well (method="weibayes" in Python).'
            )
        if name not in accepted:
            raise unknown(f"option of {method}", name, accepted)
    for name, required in accepted.items():
        if required and name not in options:
            raise UsageError(f"{method} needs the {name} to be given: {name}=2 in Python, --{name} 2 as a command.")
    return function


def checked_confidence(confidence: Any) -> float:
    """A two-sided confidence level."""
    if not isinstance(confidence, float | np.floating) or not 0.01 <= confidence <= 0.99999:
        raise UsageError(f"confidence must be a share from 0.01 to 0.99999, such as 0.9, not {confidence!r}.")
    return float(confidence)


def _heights(percent: ArrayLike) -> Array:
    share = np.asarray(percent, dtype=float) / 100
    if not ((share > 0) & (share < 1)).all():
        raise UsageError(f"A B-life's percent must lie between 0 and 100, such as 10, not {percent!r}.")
    return np.asarray(height(share))


def _times(t: ArrayLike) -> Array:
    times = np.asarray(t, dtype=float)
    if np.isnan(times).any():
        raise UsageError("A time at which to give the reliability is missing (NaN). Give numbers only.")
    return times


def _plain(values: Any) -> Any:
    return float(values) if np.ndim(values) == 0 else values
