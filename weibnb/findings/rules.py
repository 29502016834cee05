"""The rules that turn evidence into findings."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..lifedata.sample import Array

STANDARD_ERRORS = 4
WIDEST_TOLERANCE = 0.25  # of a number's size; agreement within more than this confirms nothing
HOLDS, IN_PART, FAILS, UNCLEAR = "holds", "holds in part", "fails", "too close to call"
FINDINGS = {HOLDS: "confirmed", IN_PART: "holds_in_part", FAILS: "contradicted"}


class Evidence(NamedTuple):
    """What a test of a claim measured, under one reading.

    Parameters
    ----------
    margins : array_like
        Amounts that the claim needs to be positive, one for each case that it covers. Exact ones are plain numbers.
        Simulated ones come from `Study.resample`: a row for each case (or one Series), whose first column is the
        study's and whose others give its error.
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
    rows = np.asarray(margins, float)
    if isinstance(margins, pd.Series):
        rows = rows[None]
    if rows.ndim != 2:
        rows = rows.reshape(-1, 1)
    if rows.shape[1] > 2:
        return Cases(rows[:, 0], rows[:, 1:].std(axis=1, ddof=1))
    return Cases(rows[:, 0], np.broadcast_to(errors, len(rows)))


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
        """Whether it holds, holds in part, fails, or is too close to call."""
        state, *others = self.possible
        return UNCLEAR if others else state


def weigh(evidence: Evidence) -> Weight:
    """Find the deciding case: the weakest one, or the middle one if most cases are enough."""
    cases = cases_of(evidence.margins, evidence.errors)
    count = len(cases.margins)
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
    return "undecided" if others or state == UNCLEAR else FINDINGS[state]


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
