"""Rows as a table, whose columns can name their own bad cells."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

import numpy as np

from ..errors import DataError, unknown
from ..lifedata.sample import Array
from . import vocabulary
from .header import find_header, has_row_names, is_units, refuse_stray_rows, title_note
from .numerals import CLOCK, as_shown, date_in, is_number, is_value, parse, parse_clock, settled_mark
from .rows import Rows
from .units import factor, life_unit, split_unit, unit_in_header, usual_unit
from .vocabulary import MISSING, UNBOUNDED, role, words


class BadCell(DataError):
    """A cell that is wrong, if its column is what it was taken for."""


@dataclass(eq=False)
class Column:
    """A column's header (empty if it has none), its place from 1, its cells, and their rows' numbers."""

    header: str
    place: int
    cells: list[str]
    rows: list[int]
    unit_below_header: str = ""
    units_beside: list[str] = field(default_factory=list)  # from a column that gives each row's unit

    @cached_property
    def carried_unit(self) -> str:
        """The unit that most of its numbers carry, as in 112 h."""
        if self.units_beside:
            return Counter(self.units_beside).most_common(1)[0][0]
        return usual_unit(self.sample)

    @property
    def unit(self) -> str:
        """Its unit, where the cells or a row of units give one."""
        return self.carried_unit or self.unit_below_header

    @cached_property
    def bare(self) -> list[str]:
        """Its cells without their units."""
        if not self.carried_unit:
            return self.cells
        numbers = {cell: split_unit(cell)[0] for cell in self.tally}
        return [numbers[cell] for cell in self.cells]

    @cached_property
    def factors(self) -> Array:
        """What turns each number into `carried_unit`; NaN where nothing does."""
        if not self.carried_unit:
            return np.broadcast_to(1.0, len(self.cells))
        pairs = zip(self.cells, self.bare, strict=True)
        units = self.units_beside or ["" if cell == number else split_unit(cell)[1] for cell, number in pairs]
        found = {unit: factor(unit, self.carried_unit) or np.nan for unit in set(units)}
        return np.array([found[unit] for unit in units])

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
        if by_header is None and life_unit(self.carried_unit) and not self.words & vocabulary.REMARK:
            return "time"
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
        if self.carried_unit:
            return True
        clocks = [cell for cell in self.sample if CLOCK.fullmatch(cell)]
        of_day = len(clocks) if all(parse_clock(cell) <= 24 for cell in clocks) else 0
        return bool(self.sample) and 2 * (sum(map(is_value, self.sample)) - of_day) >= len(self.sample)

    @cached_property
    def is_clocks(self) -> bool:
        """Whether its values are written as 410:30."""
        return bool(self.sample) and all(CLOCK.fullmatch(split_unit(cell)[0].strip("<>≤≥+ ")) for cell in self.sample)

    @cached_property
    def values(self) -> Array:
        """Its numbers as far as they can be read, and NaN elsewhere: for judging the column, never for fitting."""
        if self.is_clocks:
            return _hours(self.bare)
        mark = settled_mark(split_unit(cell)[0] for cell in self.sample)
        return parse(self.bare, mark or "point") * np.nan_to_num(self.factors, nan=1)

    def among(self, cells: set[str] | frozenset[str]) -> Array:
        """Which cells are one of these."""
        if not cells:
            return np.zeros(len(self.cells), bool)
        return np.fromiter(map(cells.__contains__, self.cells), bool, len(self.cells))

    def saying(self, marks: frozenset[str]) -> Array:
        """Which cells are one of these marks, in either case."""
        return self.among({cell for cell in self.tally if len(cell) < 10 and cell.lower() in marks})

    def bad(self, at: int, problem: str) -> BadCell:
        """The error for one cell."""
        cell = as_shown(self.cells[at])
        shown = repr(cell if len(cell) < 40 else cell[:37] + "...") if cell else "the empty cell"
        if cell.startswith("="):
            problem = "is a formula that was never calculated. Open the file in a spreadsheet, recalculate and save it."
        return BadCell(f"Row {self.rows[at]}, column {self.name!r}: {shown} {problem}")

    def require(self, good: Array, problem: str) -> None:
        """Refuse the first cell that is not good."""
        if not good.all():
            raise self.bad(int(np.argmin(good)), problem)


class Table:
    """The columns under the header. Rows above the header are a title, unless the first is known to be `headed`.

    `unit` is that of the ages that have been read, once any of them has shown one.
    """

    def __init__(self, rows: Rows, decimal: str | None, headed: bool = False) -> None:
        self.notes, self._decimal, self._delimiter, self.typed = rows.notes, decimal, rows.delimiter, rows.typed
        self.unit = ""
        first, header = (1, rows.cells[0]) if headed else find_header(rows.cells)
        if title := first - bool(header):
            self.notes.append(title_note(rows, title, header))
        units: list[str] = []
        if header and is_units(rows.cells[first : first + 200]):
            units = rows.cells[first]
            self.notes.append(f"Row {rows.numbers[first]} was read as the columns' units.")
            first += 1
        numbers, body = rows.numbers[first:], rows.cells[first:]
        if not body:
            raise DataError("The file has no rows of numbers. It needs a column of lives, one to a row.")
        refuse_stray_rows(numbers, body, bool(header))
        if not header and len(body) == 1 and len(body[0]) > 2 and all(map(is_value, body[0])):
            numbers, body = numbers * len(body[0]), [[cell] for cell in body[0]]  # a list typed on one line

        width = max(map(len, body))
        if header and width == len(header) + 1 and has_row_names(body, rows.delimiter):
            header, units = ["", *header], ["", *units]
        if header and width > len(header):
            at = next(at for at, cells in enumerate(body) if len(cells) > len(header))
            raise DataError(
                f"Row {numbers[at]} has {len(body[at])} cells, and the header has {len(header)}. Name every column, "
                "put quotation marks round a number that has a comma in it, or give --delimiter."
            )
        if width > 1000:
            raise DataError("The file has more than 1,000 columns, which is the limit. Put one life on each row.")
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
            raise DataError(f"Columns {found[0].place} and {found[1].place} are both called {name!r}. Give its place.")
        if not found:
            raise unknown("column", name, [column.name for column in self.columns])
        return found[0]

    def ages(self, column: Column, missing: float | None = None, cells: list[str] | None = None) -> Array:
        """`numbers` for a column of lives or ages. All such columns come out in the unit of the first."""
        values = self.numbers(column, missing, cells)
        has_size = np.isfinite(values) & (values > 0)
        column.require(
            ~(has_size & np.isnan(column.factors)),
            f"cannot be turned into {column.unit!r}, the unit of the others. Write them all in one unit.",
        )
        values = np.where(has_size, values * column.factors, values)
        unit = column.carried_unit or unit_in_header(f"({column.unit.strip('[]()')})") or unit_in_header(column.header)
        self.unit = self.unit or unit
        to_common = factor(unit, self.unit)
        if to_common is None and (column.carried_unit or (life_unit(unit) and life_unit(self.unit))):
            raise DataError(
                f"Column {column.name!r} is in {unit!r}, which cannot be turned into {self.unit!r}, the unit of the "
                "other ages. Write them all in one unit."
            )
        if (to_common or 1) != 1 or (column.factors[has_size] != 1).any():
            self.notes.append(f"The units differ, so column {column.name!r} was converted to {self.unit!r}.")
        return values * (to_common or 1)

    def numbers(self, column: Column, missing: float | None = None, cells: list[str] | None = None) -> Array:
        """A column's values, zero or more. With `missing`, a blank or a mark such as * or NULL has that value.

        `cells` are read in place of the column's own, where those have marks on them.
        """
        cells = cells or column.bare
        if column.is_clocks:
            mark, values = "point", _hours(cells)
            self.notes.append(f"In column {column.name!r}, a time such as 1:30 was read as 1.5.")
        else:
            mark = self._mark(column, cells)
            values = parse(cells, mark)
        unbounded = np.zeros(len(values), bool)
        if missing is not None and not np.isfinite(values).all():
            unbounded = column.saying(MISSING | (UNBOUNDED if missing == np.inf else {"-inf", "-∞"}))
        if not (good := np.isfinite(values) | unbounded).all():
            at = int(np.argmin(good))
            if is_number(cells[at]) and np.isnan(values[at]):
                raise column.bad(at, f"does not fit a decimal {mark}. Write all numbers alike, or give --decimal.")
            if date_in(cells[at]):
                raise column.bad(at, "is a date, not a life. Put the time since the unit was new in its place.")
            raise column.bad(at, "is not a number. Put a plain number there.")
        column.require(~(values < 0), "is negative. Correct it.")
        return np.where(unbounded, missing or 0.0, values)

    def _mark(self, column: Column, cells: list[str]) -> str:
        if mark := self._decimal or settled_mark(cells):
            return mark
        if not re.search("[,.]", "".join(cells)):
            return "point"
        # Semicolons go with points between thousands, and a number left as text may be one that a spreadsheet misread.
        doubtful = ",." if self._delimiter == ";" or self.typed else ","
        others = {settled_mark(other.bare) for other in self.columns if other.numeric and other is not column} - {None}
        if len(others) == 1 and (mark := others.pop()) and (mark == "point" or self._delimiter != ","):
            return mark
        for at, cell in enumerate(cells):
            if any(c in cell for c in doubtful) and is_number(cell):
                whole, fraction = re.sub("[,.]", "", cell), cell.replace(",", ".")
                point, comma = (whole, fraction) if "," in cell else (fraction, whole)
                raise column.bad(
                    at, f"can be read two ways. Give --decimal point for {point}, or --decimal comma for {comma}."
                )
        return "point"


def _hours(cells: list[str]) -> Array:
    return np.array([parse_clock(cell) if CLOCK.fullmatch(cell) else np.nan for cell in cells])
