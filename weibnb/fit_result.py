"""`Fit`: an estimate, with its B-lives, bounds and cautions."""

import inspect
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .cautions import weak_evidence
from .errors import FitWarning, UsageError
from .estimators.common import height
from .lifedata.sample import Array, LifeData, PerSample, doubts_about, nan_where

if TYPE_CHECKING:
    from .cautions.diagnosis import Diagnosis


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

    Examples
    --------
    >>> import weibnb
    >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
    >>> print(f"{fit.shape:.2f} {fit.scale:.1f} {fit.distribution.mean():.1f}")
    1.47 83.9 75.9
    """

    shape: PerSample
    scale: PerSample
    location: PerSample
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

    def b_life(self, percent: ArrayLike = 10) -> PerSample:
        """The time by which `percent` of the units have failed.

        Parameters
        ----------
        percent
            Between 0 and 100, or an array of such. 10 gives B10.

        Returns
        -------
        float or ndarray
            The B-life, in the unit of the lives.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> round(fit.b_life(10), 1)
        18.1
        """
        life = self._life(percent)
        if np.ndim(life) == 0 and life > weak_evidence.FAR * (longest := self.data.times.max()):
            warn_caller([weak_evidence.far_extrapolation([f"B{np.asarray(percent, float):g}"], longest)])
        return life

    @np.errstate(all="ignore")
    def _life(self, percent: ArrayLike) -> PerSample:
        y = _heights(percent)
        if self._b_life is not None and y.size:
            return _plain(nan_where(np.isnan(self.shape), self._b_life(y)))
        return _plain(self.location + np.exp(np.log(self.scale) + y / self.shape))

    @np.errstate(all="ignore")
    def reliability(self, t: ArrayLike) -> PerSample:
        """The share of units that outlive time `t`.

        Parameters
        ----------
        t
            An age, or an array of ages.

        Returns
        -------
        float or ndarray
            From 0 to 1.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> round(fit.reliability(50), 2)
        0.63
        """
        return _plain(np.exp(-((np.maximum(_times(t) - self.location, 0) / self.scale) ** self.shape)))

    def cautions(
        self, percents: Iterable[float] = (10,), mission_time: float | None = None, kind: str = "auto"
    ) -> list[str]:
        """What to know before relying on this fit. These are the warnings of `weibnb fit` and of the report.

        Parameters
        ----------
        percents
            The B-lives that you will rely on.
        mission_time
            The age at which you will rely on the reliability, if any.
        kind
            The kind of bounds that you ask for.

        Returns
        -------
        list of str
            A sentence or two for each caution.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> fit.cautions()
        ['There are only 4 failures. Rely on the bounds more than on the estimates.']
        """
        if self.data.times.ndim > 1:
            raise UsageError("Cautions are for one sample, and this is a batch. Fit the sample by itself.")
        lives = {percent: self._life(percent) for percent in np.atleast_1d(np.asarray(percents, float)).tolist()}
        found = self._diagnosis
        return [
            *doubts_about(self.data),
            *found.pooled,
            *([found.rejection] if found.rejection else []),
            *([found.rounding.caution] if found.rounding else []),
            *self._cautions,
            *weak_evidence.little_data(self.data, self._options),
            *weak_evidence.weak_bounds(self.data, self.method, kind, self.bounds_kind(kind), self.bounds_kind()),
            *weak_evidence.extrapolation(self.data, lives, mission_time),
        ]

    @cached_property
    def _diagnosis(self) -> "Diagnosis":
        from .cautions.diagnosis import Diagnosis

        return Diagnosis(self.data, self.location)

    def bounds_kind(self, kind: str = "auto") -> str | None:
        """The kind of bounds that this fit gives when `kind` is asked for.

        Parameters
        ----------
        kind
            `mle` has "conditional", "adjusted", "likelihood" and "fisher". "auto" takes the first where it is exact,
            and otherwise the second. Where a kind does not exist, as with one failure, it falls back on "likelihood".
            Non-informative `bayes` has the first two, and `weibayes` has its own kind.

        Returns
        -------
        str or None
            The kind, or None if the method has no such bounds.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> fit.bounds_kind()
        'adjusted'
        """
        from .bounds.kinds import kind_used

        return kind_used(self.data, self.method, self._options, kind)

    def shape_bounds(self, confidence: float = 0.9, kind: str = "auto") -> tuple[PerSample, PerSample]:
        """Confidence bounds on the shape.

        Parameters
        ----------
        confidence
            The two-sided level, as a share.
        kind
            How the bounds are found; see `bounds_kind`.

        Returns
        -------
        low, high : float or ndarray
            Either end alone is a one-sided bound, at a level halfway from `confidence` to 1.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> low, high = fit.shape_bounds()
        >>> print(f"{low:.3g} to {high:.3g}")
        0.383 to 2.64
        """
        return self._bounds("shape", np.zeros(()), confidence, kind, lambda ends: ends)

    def scale_bounds(self, confidence: float = 0.9, kind: str = "auto") -> tuple[PerSample, PerSample]:
        """Confidence bounds on the scale.

        Parameters
        ----------
        confidence
            The two-sided level, as a share.
        kind
            How the bounds are found; see `bounds_kind`.

        Returns
        -------
        low, high : float or ndarray
            Either end alone is a one-sided bound, at a level halfway from `confidence` to 1.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> low, high = fit.scale_bounds()
        >>> print(f"{low:.3g} to {high:.3g}")
        46.1 to 441
        """
        return self._bounds("log_life", np.zeros(()), confidence, kind, np.exp)

    def b_life_bounds(
        self, percent: ArrayLike = 10, confidence: float = 0.9, kind: str = "auto"
    ) -> tuple[PerSample, PerSample]:
        """Confidence bounds on the time by which `percent` of the units have failed.

        Parameters
        ----------
        percent
            Between 0 and 100, or an array of such. 10 gives B10.
        confidence
            The two-sided level, as a share.
        kind
            How the bounds are found; see `bounds_kind`.

        Returns
        -------
        low, high : float or ndarray
            Either end alone is a one-sided bound, at a level halfway from `confidence` to 1.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> low, high = fit.b_life_bounds(10, confidence=0.9)
        >>> print(f"{low:.3g} to {high:.3g}")
        0.452 to 41.4
        """
        if np.ndim(percent) == 0 and self.data.times.ndim == 1:
            self.b_life(percent)  # for its warning
        return self._bounds("log_life", _heights(percent), confidence, kind, np.exp)

    def reliability_bounds(
        self, t: ArrayLike, confidence: float = 0.9, kind: str = "auto"
    ) -> tuple[PerSample, PerSample]:
        """Confidence bounds on the share of units that outlive time `t`.

        Parameters
        ----------
        t
            An age, or an array of ages.
        confidence
            The two-sided level, as a share.
        kind
            How the bounds are found; see `bounds_kind`.

        Returns
        -------
        low, high : float or ndarray
            Either end alone is a one-sided bound, at a level halfway from `confidence` to 1.

        Examples
        --------
        >>> import weibnb
        >>> fit = weibnb.fit([17, 31, 46, 58, 83, 120], failed=[1, 1, 0, 1, 1, 0])
        >>> low, high = fit.reliability_bounds(50)
        >>> print(f"{low:.3g} to {high:.3g}")
        0.343 to 0.854
        """
        times = _times(t)
        inside = (times > 0) & (times < np.inf)

        def surviving(heights: Array) -> Array:
            return np.where(inside, np.exp(-np.exp(heights[::-1])), times <= 0)

        return self._bounds("height", np.log(np.where(inside, times, self.scale)), confidence, kind, surviving)

    def _bounds(
        self, quantity: str, targets: Array, confidence: float, kind: str, convert: Callable[[Array], Array]
    ) -> tuple[PerSample, PerSample]:
        from .bounds.kinds import interval

        tail, used = (1 - checked_confidence(confidence)) / 2, self.bounds_kind(kind)
        if used is None:
            raise UsageError(f"This {self.method} fit has no {kind} bounds. Use method mle, which has every kind.")
        may_fall_back = self.method == "mle" and kind in ("conditional", "adjusted")
        if may_fall_back and (used != kind or (self.data.failures == 1).any()):
            rows = " (In a batch, only the rows that lack them.)" if used == kind else ""
            warn_caller([weak_evidence.fallback(kind) + rows])
        with np.errstate(all="ignore"):
            ends = convert(interval(self.data, kind, self._options, quantity, targets, tail))
        low, high = nan_where(np.isnan(self.shape), ends)
        return _plain(low), _plain(high)


def diagnosis_of(result: Fit) -> "Diagnosis":
    """What lies behind a fit's cautions, for a report that shows more than their text."""
    return result._diagnosis


def estimators_cautions(result: Fit) -> tuple[str, ...]:
    """The cautions that came from its method, which cost nothing to find."""
    return result._cautions


def options_of(result: Fit) -> dict[str, Any]:
    """The options that its method was given."""
    return result._options


def warn_caller(cautions: Iterable[str]) -> None:
    """Warn at the first caller outside this package."""
    for caution in cautions:
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_back and frame.f_globals.get("__name__", "").startswith("weibnb."):
            frame, level = frame.f_back, level + 1
        warnings.warn(caution, FitWarning, stacklevel=level)


def checked_confidence(confidence: object) -> float:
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


def _plain(values: Array) -> PerSample:
    return float(values) if np.ndim(values) == 0 else values
