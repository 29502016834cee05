"""A row of checks.csv: printed beside computed, and the verdict and finding that follow from the two."""

import html
import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from ..presentation.tables import STACKED, Beside, Cell, as_text
from .readings import Reading
from .rules import STANDARD_ERRORS, WIDEST_TOLERANCE, Attempt, number_finding

CLAIM = "Claim: "
MOVED = "The parameters of this run are not the paper's for this item."
UNKNOWN = "The cause is not known."
KINDER = "Other readings treat it more kindly."
FOLLOWS = "It follows from"  # how the note begins on a number that only repeats others
SIXTH_DIGIT = 1e-4  # a gap under this share of a number is in checks.csv, and gets no mark in its table
# By finding: the shade of a marked cell, and what the key says of it.
MARKS = {
    "contradicted": ("#fde3d3", "Orange: no reading of the paper's text gives it."),
    "depends_on_reading": ("#ebe0f4", "Purple: another reading of the paper could give it."),
}
NOT_COUNTED = "#eeeeee", "Grey: we do not count it against the paper."


@dataclass(frozen=True)
class Check(Cell):
    """A row of checks.csv. The verdict is under the run's own reading, and the finding under all of them."""

    item: str
    printed: str
    computed: float | str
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
        if not self._is_marked:
            return both
        shade, _ = MARKS.get(self.finding, NOT_COUNTED)
        style = f"background:{shade};color:#000;font-weight:600"
        return f'<div style="{style}" title="{html.escape(self.note)}">≠&nbsp;{both}</div>'

    @property
    def _is_marked(self) -> bool:
        if self.verdict != "differs" or FOLLOWS in self.note:
            return False
        return isinstance(self.computed, str) or not math.isclose(
            self.computed, float(self.printed), rel_tol=SIXTH_DIGIT
        )

    def key(self) -> list[str]:
        """What its two values are, and what its mark means."""
        if self.verdict == "not_comparable":
            return []
        if not self._is_marked:
            return [STACKED]
        _, colour = MARKS.get(self.finding, NOT_COUNTED)
        return [STACKED, "≠ marks a printed value that differs by more than rounding and chance.", colour]


def rounding(printed: str) -> float:
    """Half a unit in the last printed digit."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def row_of(
    item: str, printed: str, computed: float | str, tolerance: float, agrees: bool, notes: list[str], finding: str
) -> Check:
    """The row of an item that could be compared."""
    verdict, note = "agrees" if agrees else "differs", " ".join(filter(None, notes))
    return Check(item, printed, computed, tolerance, verdict, note, finding)


def not_comparable(item: str, printed: str, computed: float | str) -> Check:
    """The row of an item whose design this run has left."""
    return Check(item, printed, computed, math.nan, "not_comparable", MOVED, "not_comparable")


def number_row(
    item: str,
    printed: str,
    computed: float,
    error: float | None,
    allow: tuple[float, str] | None,
    note: str,
    size: float | None,
    implied: str,
    others: Mapping[Reading, tuple[float, float | None]] | None,
    longer: tuple[float, float] | None,
) -> Check:
    """The row of a printed number. `Checks.number` describes the arguments."""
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
        return row_of(item, printed, computed, tolerance, True, [reason, remark], finding)
    miss = f"Off by {gap / error:.1f} standard errors." if error else f"Off by {gap:.2g}."
    if not math.isfinite(gap + tolerance):
        miss, finding = "This run gave no usable value.", "implied" if implied else "undecided"
    cause = [remark, note] if remark or note else [UNKNOWN]
    return row_of(item, printed, computed, tolerance, False, [miss, *cause], finding)
