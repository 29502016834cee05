"""The rules that turn evidence into findings."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

STANDARD_ERRORS = 4
WIDEST_TOLERANCE = 0.25  # of a number's size; agreement within more than this confirms nothing


class Evidence(NamedTuple):
    """What a test of a claim measured, under one reading.

    `margins` are amounts that the claim needs to be positive, one for each case that it covers. Exact ones are plain
    numbers. Simulated ones come from `Study.resample`: a row for each case (or one Series), whose first column is the
    study's and whose others give its error. Plain numbers may instead come with their standard `errors`. `cases` says
    what the cases are. With `most`, the claim needs over half of them, and not all.
    """

    margins: Any
    text: str
    cases: str = "cases"
    most: bool = False
    errors: Any = 0.0


class Weight(NamedTuple):
    """A claim's margin in the case that decides it, and how many cases are shown to hold and to fail."""

    margin: float
    error: float
    holding: int
    failing: int
    cases: int

    @property
    def outcome(self) -> str:
        """Whether the claim "holds" or "fails" beyond Monte Carlo error; otherwise "unclear"."""
        if self.margin > STANDARD_ERRORS * self.error:
            return "holds"
        return "fails" if self.margin < -STANDARD_ERRORS * self.error else "unclear"

    @property
    def state(self) -> str:
        """The outcome in words that also say which way an unclear one leans."""
        if self.outcome != "unclear":
            return self.outcome
        return f"too close to call, leaning {'for' if self.margin > 0 else 'against'}"


def weigh(evidence: Evidence) -> Weight:
    """Find the deciding case: the weakest one, or the middle one if most cases are enough."""
    rows = np.asarray(evidence.margins, float)
    if isinstance(evidence.margins, pd.Series):
        rows = rows[None]
    rows = rows if rows.ndim == 2 else rows.reshape(-1, 1)
    margins = rows[:, 0]
    errors = rows[:, 1:].std(axis=1, ddof=1) if rows.shape[1] > 2 else np.broadcast_to(evidence.errors, len(rows))
    with np.errstate(all="ignore"):
        strength = np.nan_to_num(margins / errors)  # a case with no value shows nothing either way
    deciding = np.lexsort((margins, strength))[(len(rows) - 1) // 2 if evidence.most else 0]
    holding, failing = (strength > STANDARD_ERRORS).sum(), (strength < -STANDARD_ERRORS).sum()
    return Weight(float(margins[deciding]), float(errors[deciding]), int(holding), int(failing), len(rows))


def extent(evidence: Evidence) -> str:
    """How far a claim holds, in a sentence; nothing if it has only one case."""
    _, _, holding, failing, cases = weigh(evidence)
    if cases == 1:
        return ""
    if cases in (holding, failing):
        return f"It {'holds' if holding else 'fails'} for {'both' if cases == 2 else f'all {cases}'} {evidence.cases}."
    parts = [f"Of {cases} {evidence.cases}, it holds for {holding}"]
    if failing:
        parts.append(f"fails for {failing}")
    if close := cases - holding - failing:
        parts.append(f"is too close to call for {close}")
    return f"{', '.join(parts[:-1])} and {parts[-1]}."


def claim_finding(weights: Sequence[Weight]) -> str:
    """A claim's finding, from its weight under each reading."""
    outcomes = {weight.outcome for weight in weights}
    if outcomes == {"holds"}:
        return "confirmed"
    if outcomes == {"fails"}:
        return "contradicted"
    return "depends_on_reading" if {"holds", "fails"} <= outcomes else "undecided"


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
    """Whether a margin that a claim needs to be positive is negative by more than four standard errors.

    The margin is computed from `Study.resample`, so its first column is the study's and the rest give its error.
    """
    rows = pd.DataFrame([margin]) if isinstance(margin, pd.Series) else margin
    result = ~(rows.iloc[:, 0] >= -STANDARD_ERRORS * rows.iloc[:, 1:].std(axis=1))
    return bool(result.iloc[0]) if isinstance(margin, pd.Series) else result
