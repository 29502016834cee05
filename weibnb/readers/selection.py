"""Which column was selected for each role, and what those columns say."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..lifedata.sample import MOST_UNITS, Array
from . import contents
from .table import Column, Table


@dataclass
class Lives:
    """What a table says, an entry at a time. `rows` has each entry's row, since a row can hold two."""

    rows: Array
    times: Array
    failed: Array
    starts: Array
    counts: Array | None = None
    entries: Array | None = None


@dataclass
class Selection:
    """A table, and the column selected for each role. `settled` has the roles that need none beyond those `used`."""

    table: Table
    used: dict[str, Column]
    settled: set[str]
    failed: str | Sequence[str] | None = None
    given: set[str] = field(default_factory=set)  # the roles that the user named
    doubts: list[str] = field(default_factory=list)  # cautions about the way that it was read

    def free(self) -> list[Column]:
        """The columns that could still take a role."""
        columns = self.table.columns
        return [c for c in columns if c not in self.used.values() and not contents.is_row_names(c, columns)]

    def use(self, role: str, column: Column | None) -> None:
        """Give a column a role, if there is one."""
        if column is not None:
            self.used[role] = column
            self.settled.add(role)

    def counts(self, column: Column, missing: float | None = None) -> Array:
        """A column's numbers of units."""
        counts = self.table.numbers(column, missing)
        whole = (counts == np.floor(counts)) & (counts <= MOST_UNITS)
        column.require(whole, "is not a whole number of units. Correct it.")
        return counts

    def as_read(self) -> str:
        """What each column was taken for, where that was a guess and the table leaves room for another."""
        guessed = [f"{role} = {column.name!r}" for role, column in self.used.items() if role not in self.given]
        if not guessed or ("time" in self.used and not any(column.numeric for column in self.free())):
            return ""
        way_out = "choose the lives with --time NAME" if "time" not in self.given else "name each column's role"
        return f"The columns were read as {', '.join(guessed)}. If that is wrong, {way_out}. Otherwise: "
