"""Rows as a table: where the header is, and columns that can name their own bad cells."""

import re
import textwrap
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

import numpy as np

from ..errors import DataError, unknown
from ..lifedata.sample import Array
from . import vocabulary
from .numerals import CLOCK, as_shown, is_number, is_value, parse, parse_clock, settled_mark
from .rows import SPACE, Rows
from .vocabulary import MISSING, UNBOUNDED, role, words


@dataclass(eq=False)
class Column:
    """A column's header (empty if it has none), its place from 1, its cells, and their rows' numbers."""

    header: str
    place: int
    cells: list[str]
    rows: list[int]
    unit: str = ""  # from a row of units under the header

    @property
    def name(self) -> str:
        """What a flag would call it."""
        return self.header or str(self.place)

    @property
    def flag(self) -> str:
        """What to type for it in a command: its header, or its place where that is easier."""
        return self.header if re.fullmatch(r"\w{1,30}", self.header) else str(self.place)

    @cached_property
    def role(self) -> str | None:
        """What its header and its unit suggest that it is."""
        by_header, with_unit = role(self.header), role(f"{self.header} {self.unit}")
        return with_unit if by_header is None or vocabulary.has_physical_unit(self.unit) else by_header

    @cached_property
    def words(self) -> set[str]:
        """The words of its header."""
        return set(words(self.header))

    @cached_property
    def tally(self) -> Counter[str]:
        """How often each cell occurs, in the order of their first rows."""
        return Counter(self.cells)

    @cached_property
    def sample(self) -> list[str]:
        """Some of the cells that hold a value, from all over the column."""
        marks = MISSING | UNBOUNDED
        some = [cell for cell in self.cells[:: max(len(self.cells) // 500, 1)] if cell.lower() not in marks]
        return some or [cell for cell in self.tally if cell.lower() not in marks][:1000]

    @cached_property
    def numeric(self) -> bool:
        """Whether it is meant to hold numbers, bad cells apart. Times of day are not numbers."""
        clocks = [cell for cell in self.sample if CLOCK.fullmatch(cell)]
        of_day = len(clocks) if all(parse_clock(cell) <= 24 for cell in clocks) else 0
        return bool(self.sample) and 2 * (sum(map(is_value, self.sample)) - of_day) >= len(self.sample)

    @cached_property
    def values(self) -> Array:
        """Its numbers as far as they can be read, and NaN elsewhere: for judging the column, never for fitting."""
        return parse(self.cells, settled_mark(self.sample) or "point")

    def among(self, cells: set[str] | frozenset[str]) -> Array:
        """Which cells are one of these."""
        return np.fromiter(map(cells.__contains__, self.cells), bool, len(self.cells))

    def saying(self, marks: frozenset[str]) -> Array:
        """Which cells are one of these marks, in either case."""
        return self.among({cell for cell in self.tally if len(cell) < 10 and cell.lower() in marks})

    def bad(self, at: int, problem: str) -> DataError:
        """The error for one cell."""
        cell = as_shown(self.cells[at])
        shown = repr(cell if len(cell) < 40 else cell[:37] + "...") if cell else "the empty cell"
        if cell.startswith("="):
            problem = "is a formula that was never calculated. Open the file in a spreadsheet, recalculate and save it."
        return DataError(f"Row {self.rows[at]}, column {self.name!r}: {shown} {problem}")

    def require(self, good: Array, problem: str) -> None:
        """Refuse the first cell that is not good."""
        if not good.all():
            raise self.bad(int(np.argmin(good)), problem)


class Table:
    """The columns under the header. Rows above the header are a title, unless the first is known to be `headed`."""

    def __init__(self, rows: Rows, decimal: str | None, headed: bool = False) -> None:
        self.notes, self._decimal, self._delimiter, self.typed = rows.notes, decimal, rows.delimiter, rows.typed
        first, header = (1, rows.cells[0]) if headed else _find_header(rows.cells)
        if title := first - bool(header):
            text = " / ".join(" ".join(filter(None, cells)) for cells in rows.cells[:title])
            self.notes.append(f"Skipped as a title: {textwrap.shorten(text, 160, placeholder='...')!r}.")
        units: list[str] = []
        if header and _is_units(rows.cells[first : first + 200]):
            units = rows.cells[first]
            self.notes.append(f"Row {rows.numbers[first]} was read as the columns' units.")
            first += 1
        numbers, body = rows.numbers[first:], rows.cells[first:]
        if not body:
            raise DataError("The file has no rows of numbers. It needs a column of lives, one to a row.")
        if not header and len(body) == 1 and len(body[0]) > 2 and all(map(is_value, body[0])):
            numbers, body = numbers * len(body[0]), [[cell] for cell in body[0]]  # a list typed on one line

        width = max(map(len, body))
        if header and width == len(header) + 1 and _has_row_names(body, rows.delimiter):
            header, units = ["", *header], ["", *units]
        if header and width > len(header):
            at = next(at for at, cells in enumerate(body) if len(cells) > len(header))
            raise DataError(
                f"Row {numbers[at]} has {len(body[at])} cells, and the header has {len(header)}. Name every column, "
                "put quotation marks round a number that has a comma in it, or give --delimiter."
            )
        if width > 1000:
            raise DataError("The file has more than 1,000 columns, which is the limit. Put one life on each row.")
        for number, cells in zip(numbers[-10:], body[-10:], strict=True):
            if " ".join(words(next(filter(None, cells), ""))) in vocabulary.TOTALS:
                raise DataError(
                    f"Row {number} is a total or an average, not a unit. Remove it from a copy of the file."
                )
        self.columns = [
            Column(name, at + 1, [cells[at] if at < len(cells) else "" for cells in body], numbers, unit)
            for at, (name, unit) in enumerate(zip_longest(header or [""] * width, units[: len(header)], fillvalue=""))
        ]
        self.columns = [column for column in self.columns if column.header or any(column.cells)]

    def find(self, name: str) -> Column:
        """A column by its header, or by its place from 1."""
        found = [c for c in self.columns if c.header.casefold() == name.strip().casefold()]
        found = found or [c for c in self.columns if name in (str(c.place), c.unit or None)]
        if len(found) > 1:
            raise DataError(f"Columns {found[0].place} and {found[1].place} are both called {name!r}. Give a number.")
        if not found:
            raise unknown("column", name, [column.name for column in self.columns])
        return found[0]

    def numbers(self, column: Column, missing: float | None = None) -> Array:
        """A column's values, zero or more. With `missing`, a blank or a mark such as * or NULL has that value."""
        if column.sample and all(map(CLOCK.fullmatch, column.sample)):
            mark, values = "point", np.array([parse_clock(c) if CLOCK.fullmatch(c) else np.nan for c in column.cells])
            self.notes.append(f"In column {column.name!r}, a time such as 1:30 was read as 1.5.")
        else:
            mark = self._mark(column)
            values = parse(column.cells, mark)
        unbounded = np.zeros(len(values), bool)
        if missing is not None and not np.isfinite(values).all():
            unbounded = column.saying(MISSING | (UNBOUNDED if missing == np.inf else {"-inf", "-∞"}))
        if not (good := np.isfinite(values) | unbounded).all():
            at = int(np.argmin(good))
            mixed = is_number(column.cells[at]) and np.isnan(values[at])
            raise column.bad(
                at,
                f"does not fit a decimal {mark}. Write all numbers the same way, or give --decimal."
                if mixed
                else "is not a number. Put a plain number there, with no unit, date or formula.",
            )
        column.require(~(values < 0), "is negative. Correct it.")
        return np.where(unbounded, missing or 0.0, values)

    def _mark(self, column: Column) -> str:
        if mark := self._decimal or settled_mark(column.cells):
            return mark
        if not re.search("[,.]", "".join(column.cells)):
            return "point"
        # Semicolons go with points between thousands, and a number left as text may be one that a spreadsheet misread.
        doubtful = ",." if self._delimiter == ";" or self.typed else ","
        others = {settled_mark(other.cells) for other in self.columns if other.numeric and other is not column} - {None}
        if len(others) == 1 and (mark := others.pop()) and (mark == "point" or self._delimiter != ","):
            return mark
        for at, cell in enumerate(column.cells):
            if any(c in cell for c in doubtful) and is_number(cell):
                whole, fraction = re.sub("[,.]", "", cell), cell.replace(",", ".")
                point, comma = (whole, fraction) if "," in cell else (fraction, whole)
                raise column.bad(
                    at, f"can be read two ways. Give --decimal point for {point}, or --decimal comma for {comma}."
                )
        return "point"


def _is_data(cells: list[str]) -> bool:
    """Whether a row starts with a number, or with what is left of one after a slip or a spreadsheet's error."""
    first = next(filter(None, cells))
    slip = re.fullmatch(r"[-+<>~]?\d[\d.,]*\S{0,4}( \w{1,5})?|#[A-Z/0]+[!?]?|[-?*]+|=[A-Z$\d.*/+-]+", first)
    return is_value(first) or bool(slip) or " ".join(words(first)) in vocabulary.UNCLEAR


def _is_units(rows: list[list[str]]) -> bool:
    """Whether the first of these rows gives the units of those under it."""
    if len(rows) > 1 and len(rows[0]) > 1 and re.fullmatch("[-–—]+", "".join(rows[0])):  # no column has a unit
        return True
    if len(rows) < 2 or any(map(is_value, rows[0])) or not any(map(vocabulary.is_unit, rows[0])):
        return False
    columns = [[cells[at] for cells in rows[1:] if at < len(cells)] for at in range(len(rows[0]))]
    over_numbers = [cell for cell, below in zip(rows[0], columns, strict=True) if any(map(is_value, below))]
    recurs = any(cell not in MISSING and cell in below for cell, below in zip(rows[0], columns, strict=True))
    return any(map(vocabulary.is_unit, over_numbers)) and not recurs


def _has_row_names(body: list[list[str]], delimiter: str) -> bool:
    """Whether each row starts with a name that the header leaves out, as in R's write.table."""
    names = [cells[0] for cells in body]
    if len({len(cells) for cells in body}) > 1 or len(set(names)) < len(names) or len(body) < 2:
        return False
    counted = names == [str(number) for number in range(1, len(names) + 1)]
    if delimiter in (",", SPACE) and all(re.fullmatch(r"\d{3}([.,]\d+)?", cells[1]) for cells in body):
        return counted and delimiter == SPACE  # else these may be 1,234 and 2,500, cut in two
    return counted or (delimiter in ("\t", SPACE) and all(map(str.isdigit, names))) or not any(map(is_value, names))


def _find_header(rows: list[list[str]]) -> tuple[int, list[str]]:
    """Where the data starts, and the header if there is one: the row of words that names the most roles."""
    if rows[0] in (["", "0"], ["Unnamed: 0", "0"]) and len(rows) > 1 and rows[1][0] == "0":  # a list, from pandas
        return 1, ["", "value"]
    best, best_score, seen_number = -1, (False, -1), False
    width = max(sum(map(bool, cells)) for cells in rows[:200][-5:] if cells is not rows[0] or len(rows) == 1)
    for at, cells in enumerate(rows[:100]):
        if _is_data(cells):
            break
        if any(map(is_value, cells)):  # a title such as "Lot, 12", or data that starts with a label
            seen_number = True
            continue
        if best == at - 1 >= 0 and best_score[0] and _under_a_header(rows[best], rows[at : at + 200]):
            break
        roles = {role(cell) or ("time" if set(words(cell)) & vocabulary.START else None) for cell in cells} - {None}
        over_row_names = len(cells) == width == 2 and not cells[0]
        score = (sum(map(bool, cells)) + over_row_names >= min(width, 2), len(roles))
        if (score >= best_score and not seen_number) or (score > best_score and "time" in roles):
            best, best_score = at, score
    if best < 0 or not (best_score[0] or rows[best][0].casefold() in vocabulary.TIME):
        return best + 1, []  # at most a title, above columns that have no header
    below = (cells for cells in rows[best + 1 : best + 200] if cells != rows[best])
    recurs = any(a and a == b and not role(a) for cells in below for a, b in zip(rows[best], cells, strict=False))
    if recurs and "time" not in map(role, rows[best]):
        return best, []  # a word that recurs in its own column is data, in a row whose number is spoilt
    header = [" ".join(cell.split()) for cell in rows[best]]
    return best + 1, header[1:] if header[0] == "#" and len(header) > width else header


def _under_a_header(above: list[str], rows: list[list[str]]) -> bool:
    """Whether the first of these rows is the units of the row above, and not the header under a title."""
    named = [cell for cell in rows[0] if role(cell) == "time" and cell[0] not in "[("]
    only_units = all(cell in MISSING or vocabulary.is_unit(cell) for cell in rows[0])
    return only_units and len(named) < min(2, len(above)) and len(above) >= len(rows[0]) and _is_units(rows)
