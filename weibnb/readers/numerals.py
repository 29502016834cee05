"""Numbers as people type them: a decimal point or comma, with or without thousands separators."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np

from ..lifedata.sample import Array

_SPACES = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}{_SPACES}]\d{{3}})+"
    grouped += r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""  # lakhs and crores
    return re.compile(rf"[-+−]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_PLAIN = {
    "point": str.maketrans({"−": "-", **dict.fromkeys(_SPACES + ",")}),
    "comma": str.maketrans({"−": "-", ",": ".", **dict.fromkeys(_SPACES + ".")}),
}
_NUMBER = re.compile("|".join(pattern.pattern for pattern in PATTERNS.values()), re.ASCII)
CLOCK = re.compile(r"\d+:[0-5]\d(:[0-5]\d(\.\d+)?)?", re.ASCII)
VALUE = re.compile(rf"([<>≤≥] ?)?({_NUMBER.pattern}|{CLOCK.pattern})( ?\+)?", re.ASCII)
_DATE = re.compile(r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](\d\d?|\w{3})[-/. ]\d\d(\d\d)?|\w{3} \d\d?, \d{4})\b")
IN_HOURS = "Cells that hold a duration, such as [h]:mm, were read in hours."


def is_number(text: str) -> bool:
    """Whether this is a number with either decimal mark."""
    return bool(_NUMBER.fullmatch(text))


def is_value(text: str) -> bool:
    """Whether this is a number, or a life written another way: 950+, >950, <0.8 or 410:30."""
    return bool(VALUE.fullmatch(text))


def is_rule(text: str) -> bool:
    """Whether this is a line of dashes or the like, as is drawn under a header."""
    return bool(re.fullmatch(r"[-=_*~–—─═+:|#,;\s]+", text) and re.search(r"[-=_*~–—─═]{3}", text))


def date_in(text: str) -> str:
    """The date that this starts with, or nothing."""
    found = _DATE.match(text.replace("T", " "))  # ISO 8601 joins a time of day on with a T
    return found[0] if found else ""


def days_between(pairs: list[tuple[str, str]]) -> Array:
    """The days from one date of each pair to the other, in the first way of writing dates that suits all; else NaN."""
    texts = [re.sub(r"[-/., ]+", " ", date_in(cell)) for pair in pairs for cell in pair]
    for form in ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%d %b %Y", "%d %b %y", "%b %d %Y"):
        with suppress(ValueError):
            days = np.array([datetime.strptime(text, form).toordinal() if text else np.nan for text in texts])
            return days[1::2] - days[::2]
    return np.full(len(pairs), np.nan)


def cell_text(value: object) -> str:
    """A cell of a workbook or a data frame. A number gets no decimal mark, so it suits text cells of either kind."""
    if isinstance(value, timedelta):
        return f"{cell_text(value / timedelta(hours=1))} hours"
    if not isinstance(value, float) or abs(value) == np.inf:
        return "" if value is None else str(value)
    if value.is_integer():
        return str(int(value))
    sign, digits, exponent = Decimal(repr(float(value))).as_tuple()
    return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"


def as_shown(text: str, digits: int = 17) -> str:
    """A cell as a spreadsheet shows it, with the numbers of `cell_text` written as usual, to so many digits."""
    return re.sub(r"^-?\d+e-\d+(?=( hours)?$)", lambda number: repr(float(f"{float(number[0]):.{digits}g}")), text)


def row_as_shown(cells: list[str]) -> str:
    """A row's filled cells, for a message."""
    return " ".join(as_shown(cell, 6) for cell in cells if cell)


def settled_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that can only be read one way."""
    for cell in cells:
        if "," in cell or "." in cell:
            possible = [mark for mark, pattern in PATTERNS.items() if pattern.fullmatch(cell)]
            if len(possible) == 1:
                return possible[0]
    return None


def parse(cells: list[str], mark: str) -> Array:
    """The cells' values, NaN where a cell is not a number with this decimal mark. The mark "clock" reads 410:30."""
    if mark == "clock":
        return np.array([parse_clock(cell) if CLOCK.fullmatch(cell) else np.nan for cell in cells])
    if mark == "point" and not re.search(r"[^\d.e+-]", "".join(cells), re.ASCII):  # as most are, and ten times as fast
        with suppress(ValueError):
            return np.array(cells if all(cells) else [cell or "nan" for cell in cells], dtype=float)
    matches, plain = PATTERNS[mark].fullmatch, _PLAIN[mark]
    return np.array([float(cell.translate(plain)) if matches(cell) else np.nan for cell in cells])


def parse_clock(text: str) -> float:
    """410:30 as 410.5, in the unit of its first part."""
    return sum(float(part) / 60**place for place, part in enumerate(text.split(":")))
