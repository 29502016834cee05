"""The scorecard's rows: printed beside computed, and the verdict and finding that follow from the two."""

import html
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import pandas as pd

from ..presentation.tables import Beside, Cell, as_text
from .readings import Reading
from .rules import (
    STANDARD_ERRORS,
    WIDEST_TOLERANCE,
    Attempt,
    Evidence,
    Weight,
    claim_finding,
    extent,
    number_finding,
    weigh,
)
from .summary import WORDS

VERDICTS = ("agrees", "differs", "not_comparable")
CLAIM = "Claim: "
MOVED = "The parameters of this run are not the paper's for this item."
UNKNOWN = "The cause is not known."
ByCell = str | Callable[[Any, str], str]


@dataclass(frozen=True)
class Check(Cell):
    """A row of checks.csv. The verdict is under the run's own reading, and the finding under all of them."""

    item: str
    printed: str
    computed: Any
    tolerance: float
    verdict: str
    note: str
    finding: str

    def as_html(self, digits: int) -> str:
        """Our value over the printed one, marked where the two differ."""
        if self.verdict == "not_comparable":
            return html.escape(as_text(self.computed, digits))
        ours = self.computed
        if not isinstance(ours, str):
            places = max(-int(Decimal(self.printed).as_tuple().exponent), 0)
            if self.tolerance > 0:  # no more digits than the comparison can use
                places = min(places, max(2 - math.floor(math.log10(min(self.tolerance, 1e300))), 0))
            ours = f"{ours:.{places}f}"
        both = Beside(ours, self.printed).as_html(digits)
        if self.verdict == "agrees":
            return both
        shade = {"contradicted": "#fde3d3", "depends_on_reading": "#ebe0f4"}.get(self.finding, "#eeeeee")
        style = f"background:{shade};color:#000;font-weight:600"
        return f'<div style="{style}" title="{html.escape(self.note)}">≠ {both}</div>'


def rounding(printed: str) -> float:
    """Half a unit in the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


class Checks:
    """A notebook's checks. Checking an item again, as when a cell is rerun, replaces its row."""

    def __init__(self) -> None:
        self.rows: dict[str, Check] = {}
        self.weights: dict[str, dict[Reading, Weight]] = {}  # for each claim that has a margin

    def _add(
        self, item: str, printed: str, computed: Any, tolerance: float, agrees: bool, notes: list[str], finding: str
    ) -> Check:
        verdict, note = "agrees" if agrees else "differs", " ".join(filter(None, notes))
        self.rows[item] = Check(item, printed, computed, tolerance, verdict, note, finding)
        return self.rows[item]

    def _moved(self, item: str, printed: str, computed: Any) -> Check:
        self.rows[item] = Check(item, printed, computed, math.nan, "not_comparable", MOVED, "not_comparable")
        return self.rows[item]

    def number(
        self,
        item: str,
        printed: str,
        computed: float,
        *,
        error: float | None = None,
        allow: tuple[float, str] | None = None,
        comparable: bool = True,
        note: str = "",
        size: float | None = None,
        implied: str = "",
        others: Mapping[Reading, tuple[float, float | None]] | None = None,
        longer: tuple[float, float] | None = None,
    ) -> Check:
        """Check a printed number, given as text so that its rounding is known.

        `error` is the standard error of the difference, for a simulated number. `allow` is a wider tolerance and the
        reason for it. `note` is what is known of the cause, should the two differ. `size` is what the tolerance must
        be small beside, if not the number itself: for a bias, its RMSE. `implied` says what the number follows from,
        if it is not to be counted. `others` has the value and its error under each other reading. `longer` has them
        from a longer run, which must take the same side before the number is confirmed or contradicted.
        """
        computed = float(computed)
        if not comparable:
            return self._moved(item, printed, computed)
        extra, reason = allow or (0.0, "")
        value, slack = float(printed), rounding(printed) * (1 + 1e-9) + extra
        gap, tolerance = abs(computed - value), float(slack + STANDARD_ERRORS * (error or 0))
        attempts = [Attempt("", computed, gap <= tolerance)]
        for reading, (theirs, their_error) in (others or {}).items():
            agrees = abs(theirs - value) <= slack + STANDARD_ERRORS * (their_error or 0)
            attempts.append(Attempt(reading.name, theirs, agrees, reading.guided))
        sharp = tolerance < WIDEST_TOLERANCE * abs(value if size is None else size)
        finding, remark = ("implied", implied) if implied else number_finding(value, attempts, sharp)
        if longer and finding in ("confirmed", "contradicted"):
            longer_agrees = abs(longer[0] - value) <= slack + STANDARD_ERRORS * longer[1]
            if longer_agrees != (gap <= tolerance):
                finding, remark = "undecided", "It is near the edge of its tolerance, and a longer run crosses that."
        if gap <= tolerance:
            return self._add(item, printed, computed, tolerance, True, [reason, remark], finding)
        miss = f"Off by {gap / error:.1f} standard errors." if error else f"Off by {gap:.2g}."
        if not math.isfinite(gap + tolerance):
            miss, finding = "This run gave no usable value.", "implied" if implied else "undecided"
        cause = [remark, note] if remark or note else [UNKNOWN]
        return self._add(item, printed, computed, tolerance, False, [miss, *cause], finding)

    def symbol(
        self,
        item: str,
        printed: str,
        computed: str,
        *,
        also: Iterable[str] = (),
        comparable: bool = True,
        note: str = "",
        others: Mapping[Reading, Iterable[str]] | None = None,
    ) -> Check:
        """Check a printed grade or label. `also` lists the others that are within Monte Carlo error of ours.

        `others` has the grades within that error under each other reading.
        """
        if not comparable:
            return self._moved(item, printed, computed)
        within = {computed, *also}
        attempts = [Attempt("", 0, printed in within)]
        attempts += [Attempt(r.name, 0, printed in grades, r.guided) for r, grades in (others or {}).items()]
        finding, remark = number_finding(0, attempts, sharp=len(within) == 1)
        if printed in within:
            reason = "" if printed == computed else "Within Monte Carlo error of the boundary between two grades."
            return self._add(item, printed, computed, math.nan, True, [reason, remark], finding)
        return self._add(item, printed, computed, math.nan, False, [note or UNKNOWN, remark], finding)

    def claim(self, claim: str, holds: Any, evidence: str, *, comparable: bool = True, note: str = "") -> Check:
        """Check a claim by a test that it passes or fails. `evidence` is what that measured.

        A claim that passes has only not been refuted, so it is undecided. To confirm one, give `margin` its margin.
        """
        self.weights.pop(claim, None)
        if not comparable:
            return self._moved(CLAIM + claim, "holds", "")
        if holds:
            remark = "Its test did not refute it, and gave no margin that could confirm it."
            return self._add(CLAIM + claim, "holds", evidence, math.nan, True, [remark], "undecided")
        return self._add(CLAIM + claim, "holds", evidence, math.nan, False, [note or UNKNOWN], "contradicted")

    def margin(
        self, claim: str, evidence: Evidence | Mapping[Reading, Evidence], *, comparable: bool = True, note: str = ""
    ) -> Check:
        """Check a claim by its `Evidence`, or by that under each reading, the run's own first.

        `note` is what is known of the cause, should the claim fail under any reading.
        """
        if not comparable:
            return self.claim(claim, None, "", comparable=False)
        tried = {Reading({}): evidence} if isinstance(evidence, Evidence) else evidence
        self.weights[claim] = {reading: weigh(each) for reading, each in tried.items()}
        weights = list(self.weights[claim].values())
        own = next(iter(tried.values()))
        text = f"{own.text} {extent(own)}".strip()
        stands = weights[0].outcome != "fails"
        finding = claim_finding(weights)
        if not stands:
            note = note or (UNKNOWN if finding == "contradicted" else "Other readings treat it more kindly.")
        elif not any(weight.outcome == "fails" for weight in weights):
            note = ""
        return self._add(CLAIM + claim, "holds", text, math.nan, stands, [note], finding)

    def table(
        self,
        label: str,
        printed: pd.DataFrame,
        computed: pd.DataFrame,
        *,
        error: pd.DataFrame | None = None,
        allow: pd.DataFrame | None = None,
        reason: str = "",
        comparable: bool = True,
        note: ByCell = "",
        size: pd.DataFrame | None = None,
        implied: ByCell = "",
        others: Mapping[Reading, tuple[pd.DataFrame, pd.DataFrame | None]] | None = None,
        longer: tuple[pd.DataFrame, pd.DataFrame] | None = None,
    ) -> pd.DataFrame:
        """Check every printed cell against the computed cell of the same row and column.

        The arguments are those of `number`, as frames; `note` and `implied` may be functions of the row's key and the
        column. Rows that this run lacks are not comparable. Returns `computed` with its checks in place, for
        `Report.table`.
        """
        ours, errors, allowed, sizes = map(_cells, (computed, error, allow, size))
        theirs = {reading: [_cells(frame) for frame in pair] for reading, pair in (others or {}).items()}
        long_values, long_errors = map(_cells, longer or (None, None))
        cells, present = dict(ours), set(computed.index)
        for key, row in printed.to_dict("index").items():
            parts = zip(printed.index.names, key if isinstance(key, tuple) else (key,), strict=True)
            where = ", ".join(part if isinstance(part, str) else f"{name} = {part:g}" for name, part in parts)
            for column, text in row.items():
                if not isinstance(text, str) or not text:
                    continue
                at = key, column
                cells[at] = self.number(
                    f"{label}: {column}, {where}",
                    text,
                    ours[at] if key in present else math.nan,
                    error=errors.get(at),
                    allow=(allowed[at], reason) if allowed.get(at) else None,
                    comparable=comparable and key in present,
                    note=note if isinstance(note, str) else note(*at),
                    size=sizes.get(at),
                    implied=implied if isinstance(implied, str) else implied(*at),
                    others={r: (values[at], errs.get(at)) for r, (values, errs) in theirs.items() if at in values},
                    longer=(long_values[at], long_errors[at]) if at in long_values else None,
                )
        rows = [[cells[key, column] for column in computed.columns] for key in computed.index]
        return pd.DataFrame(rows, computed.index, computed.columns, dtype=object)

    def frame(self) -> pd.DataFrame:
        """All rows so far."""
        return pd.DataFrame([vars(row) for row in self.rows.values()], columns=list(Check.__annotations__))

    def tally(self, start: str = "") -> dict[str, int]:
        """The count of each verdict, among the items whose names start this way."""
        verdicts = [row.verdict for row in self.rows.values() if row.item.startswith(start)]
        return {verdict: verdicts.count(verdict) for verdict in VERDICTS}

    def findings(self) -> dict[str, Any]:
        """Each claim's finding; its outcome under the run's own reading; and each finding's count among the numbers."""
        claims = {item.removeprefix(CLAIM): row.finding for item, row in self.rows.items() if item.startswith(CLAIM)}
        numbers = [row.finding for item, row in self.rows.items() if not item.startswith(CLAIM)]
        as_run = {claim: next(iter(weights.values())).outcome for claim, weights in self.weights.items()}
        return {"claims": claims, "as_run": as_run, "numbers": {finding: numbers.count(finding) for finding in WORDS}}


def _cells(frame: pd.DataFrame | None) -> dict[tuple[Any, Any], Any]:
    if frame is None:
        return {}
    rows = zip(frame.index, frame.to_numpy(object).tolist(), strict=True)
    columns = list(frame.columns)
    return {(key, column): value for key, row in rows for column, value in zip(columns, row, strict=True)}
