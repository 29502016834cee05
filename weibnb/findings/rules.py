"""The rules that turn evidence into findings."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import UsageError
from ..lifedata.sample import Array

STANDARD_ERRORS = 4
WIDEST_TOLERANCE = 0.25  # of a number's size; agreement within more than this confirms nothing
HOLDS, IN_PART, FAILS, UNCLEAR = "holds", "holds in part", "fails", "too close to call"
REFUTED = "fails at least in part"  # some cases fail, and the rest are too close to call
ROUNDING = 1e-14  # the least error of a simulated margin, so that two methods which are the same never differ
COPIES = 200  # the bootstrap copies that `Study.resample` draws, unless it is told otherwise
FINDINGS = {HOLDS: "confirmed", IN_PART: "holds_in_part", FAILS: "contradicted"}


class Evidence(NamedTuple):
    """What a test of a claim measured, under one reading.

    Parameters
    ----------
    margins : array_like
        Amounts that the claim needs to be positive, one for each case that it covers: a list, a Series or a table of
        plain numbers. Or else rows computed from `Study.resample`, whose first column is the study's and whose others
        give its error.
    text : str
        What was measured. A clause with no full stop ends the claim's sentence, and a whole sentence follows it.
    cases : str, optional
        What the cases are, in the plural. If it is empty, `text` says by itself where the claim holds.
    most : bool, optional
        Whether the paper says "most", so that over half of the cases are enough.
    errors : array_like, optional
        The standard errors of margins that are plain numbers.
    names : sequence of str, optional
        Each case, in words that can follow "fails".

    Examples
    --------
    >>> from weibnb.findings.checks import Checks
    >>> from weibnb.kit import Evidence
    >>> names = ["at 5 lives", "at 10", "at 30"]
    >>> gains = Evidence([-0.004, 0.01, 0.02], "it loses by 0.4% at worst", "sizes", errors=0.0005, names=names)
    >>> check = Checks().margin("the method is best at every size", gains)
    >>> check.finding
    'holds_in_part'
    >>> check.computed
    'Holds for 2 of 3 sizes, and fails at 5 lives: it loses by 0.4% at worst.'
    """

    margins: ArrayLike
    text: str
    cases: str = "cases"
    most: bool = False
    errors: ArrayLike = 0.0
    names: Sequence[str] = ()


class Cases(NamedTuple):
    """Each case's margin and its standard error."""

    margins: Array
    errors: Array

    @property
    def holding(self) -> Array:
        """Which cases hold beyond Monte Carlo error. One with no value neither holds nor fails."""
        return self.margins > STANDARD_ERRORS * self.errors

    @property
    def failing(self) -> Array:
        """Which cases fail beyond Monte Carlo error."""
        return self.margins < -STANDARD_ERRORS * self.errors


def cases_of(margins: ArrayLike, errors: ArrayLike = 0.0) -> Cases:
    """The cases, from margins and errors in any of the forms that `Evidence` takes."""
    values, has_errors = np.asarray(margins, float), bool(np.any(np.asarray(errors) != 0))
    if _is_resampled(margins) and has_errors:
        raise UsageError("Margins from Study.resample carry their own errors. Leave out `errors`, or give column 0.")
    unlabelled_rows = not isinstance(margins, pd.DataFrame) and values.ndim == 2 and values.shape[1] > 2
    if _is_resampled(margins) or (unlabelled_rows and not has_errors):
        rows = np.atleast_2d(values)
        return Cases(rows[:, 0], np.maximum(rows[:, 1:].std(axis=1, ddof=1), ROUNDING))
    if isinstance(margins, pd.Series | pd.DataFrame) and isinstance(errors, type(margins)):
        errors = errors.reindex_like(margins)
    if np.size(errors) not in (1, values.size) or np.isnan(np.asarray(errors, float)).all():
        raise UsageError(f"Give one error, or one for each of the {values.size} margins, under the same labels.")
    return Cases(values.ravel(), np.broadcast_to(np.ravel(errors), values.size))


def _is_resampled(margins: ArrayLike) -> bool:
    """Whether their last axis is that of `Study.resample`, which pandas keeps by name and NumPy by length."""
    if not isinstance(margins, pd.Series | pd.DataFrame):
        return False
    axis = margins.axes[-1]
    return axis.name == "copy" or (axis.name is None and axis.equals(pd.RangeIndex(COPIES + 1)))


class Weight(NamedTuple):
    """A claim's margin in the case that decides whether it holds in full, and how many cases hold and fail."""

    margin: float
    error: float
    holding: int
    failing: int
    cases: int

    @property
    def outcome(self) -> str:
        """Whether the claim, taken in full, "holds" or "fails" beyond Monte Carlo error; otherwise "unclear"."""
        if self.margin > STANDARD_ERRORS * self.error:
            return "holds"
        return "fails" if self.margin < -STANDARD_ERRORS * self.error else "unclear"

    @property
    def possible(self) -> set[str]:
        """What the claim could come to, once the cases that are too close to call were settled."""
        if self.outcome == "holds":
            return {HOLDS}
        states = set() if self.outcome == "fails" else {HOLDS}
        if self.cases > 1 and self.failing < self.cases:
            states.add(IN_PART)
        if not self.holding:
            states.add(FAILS)
        return states

    @property
    def state(self) -> str:
        """Whether it holds, holds in part, fails, fails at least in part, or is too close to call."""
        state, *others = self.possible
        if not others:
            return state
        return REFUTED if self.outcome == "fails" else UNCLEAR


def weigh(evidence: Evidence) -> Weight:
    """Find the deciding case: the weakest one, or the middle one if most cases are enough."""
    cases = cases_of(evidence.margins, evidence.errors)
    count = len(cases.margins)
    if len(evidence.names) not in (0, count):
        raise UsageError(f"There are {len(evidence.names)} names for {count} cases. Give one for each.")
    with np.errstate(all="ignore"):
        strength = np.nan_to_num(cases.margins / cases.errors)
    deciding = np.lexsort((cases.margins, strength))[(count - 1) // 2 if evidence.most else 0]
    margin, error = float(cases.margins[deciding]), float(cases.errors[deciding])
    return Weight(margin, error, int(cases.holding.sum()), int(cases.failing.sum()), count)


def claim_finding(weights: Sequence[Weight]) -> str:
    """A claim's finding, from its weight under each reading."""
    if not set.intersection(*(weight.possible for weight in weights)):
        return "depends_on_reading"
    state, *others = {weight.state for weight in weights}
    return "undecided" if others else FINDINGS.get(state, "undecided")


class Attempt(NamedTuple):
    """A number as one reading gives it. `guided` marks an alternative to a default chosen by the printed values."""

    reading: str
    computed: float
    agrees: bool
    guided: bool = False


def number_finding(printed: float, attempts: Sequence[Attempt], sharp: bool) -> tuple[str, str]:
    """A number's finding and what the readings add to its note. The first attempt is the run's own.

    `sharp` says that the tolerance was narrow enough for a wrong number to fail.
    """
    own, *others = attempts
    if own.agrees:
        if rivals := [other.reading for other in others if other.guided and not other.agrees]:
            return (
                "depends_on_reading",
                f"It agrees under a reading chosen with the printed values in view, and differs with {rivals[0]}.",
            )
        return ("confirmed", "") if sharp else ("undecided", "The tolerance is too wide to confirm it.")
    if rescuers := [other.reading for other in others if other.agrees]:
        return "depends_on_reading", f"It agrees with {rescuers[0]}."
    values = [attempt.computed for attempt in attempts if math.isfinite(attempt.computed)]
    if not values:
        return "undecided", ""
    if min(values) < printed < max(values):
        return "depends_on_reading", f"It lies within the readings' span, {min(values):.3g} to {max(values):.3g}."
    return "contradicted", ""


def refuted(margin: pd.DataFrame | pd.Series) -> Any:
    """Tell whether a margin that a claim needs to be positive is negative by more than four standard errors.

    Parameters
    ----------
    margin : Series or DataFrame
        One margin, or a row for each of several, computed from `Study.resample`. The first value is the study's, and
        the rest give its error.

    Returns
    -------
    bool or Series of bool
        An answer for each margin. One with no value refutes nothing.

    Examples
    --------
    >>> import pandas as pd
    >>> from weibnb.kit import refuted
    >>> refuted(pd.Series([-1.0, -1.1, -0.9, -1.0]))
    True
    >>> refuted(pd.Series([float("nan"), -1.1, -0.9, -1.0]))
    False
    """
    rows = pd.DataFrame([margin]) if isinstance(margin, pd.Series) else margin
    result = rows.iloc[:, 0] < -STANDARD_ERRORS * rows.iloc[:, 1:].std(axis=1)
    return bool(result.iloc[0]) if isinstance(margin, pd.Series) else result
