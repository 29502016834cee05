"""`read`: a file of lives, as people save it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..advice import in_python
from ..errors import DataError, UsageError, unknown
from ..lifedata.rounding import as_intervals
from ..lifedata.sample import Array, LifeData, checked, is_frame, part_of, splits_of
from . import contents
from .audit import audit
from .delimiters import detect_delimiter, named_delimiter
from .frames import frame_rows
from .layouts import read_lives, refuse_failures_at_zero
from .numerals import PATTERNS, as_shown
from .rows import read_rows
from .selection import Selection
from .table import BadCell, Table

if TYPE_CHECKING:
    import pandas as pd

MOST_GROUPS = 200
OPTIONAL = ("status", "count", "entry", "group")  # the roles that can be given as "none"
ColumnName = str | int | None


@dataclass(frozen=True)
class Options:
    """The keywords of `read`, which are also the command's flags."""

    time: ColumnName
    status: ColumnName
    count: ColumnName
    start: ColumnName
    end: ColumnName
    failed: ColumnName | Sequence[str]
    decimal: str | None
    delimiter: str | None
    encoding: str | None
    sheet: str | None
    entry: ColumnName
    by: ColumnName
    rounded: str | None
    step: float | None


def read(
    path: "str | os.PathLike[str] | pd.DataFrame",
    *,
    time: ColumnName = None,
    status: ColumnName = None,
    count: ColumnName = None,
    start: ColumnName = None,
    end: ColumnName = None,
    failed: ColumnName | Sequence[str] = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    entry: ColumnName = None,
    by: ColumnName = None,
    rounded: str | None = None,
    step: float | None = None,
) -> LifeData:
    """Read lives from a CSV, TSV or plain text file, an .xlsx workbook, or a pandas DataFrame.

    Most files need no options. Where a wrong guess would change the answer, the error names the option that
    settles it.

    Parameters
    ----------
    path
        The file, or the DataFrame.
    time, status, count
        The column for each role, by header or by place from 1. `status="none"` means that every unit failed, and
        `count="none"` that each row is one unit.
    start, end
        The columns of inspection intervals, in place of `time`. An empty end is a unit still running.
    failed
        The status value or values that mean a failure. Every other value is then a suspension. "filled" and "empty"
        stand for any cell that is, as with a date of failure.
    decimal
        "point" or "comma".
    delimiter
        One character, or "comma", "semicolon", "tab", "space" or "none".
    encoding, sheet
        A text file's encoding, and a workbook's sheet.
    entry
        The column of ages at which units came under observation (late entry), or "none".
    by
        A column whose values divide the units. The result's `groups` then has the lives of each.
    rounded, step
        "up", "down" or "nearest", to read each failure time as the interval that it was rounded from. The step is by
        default the one that the failure times show.

    Returns
    -------
    LifeData
        The lives, for `weibnb.fit`. Its `columns` and `notes` say how the table was read.

    Raises
    ------
    DataError
        If a cell is bad, or if the table can be read in more than one way.

    Examples
    --------
    >>> import pandas as pd
    >>> import weibnb
    >>> table = pd.DataFrame({"life": ["410 h", "620 h", "950 h"], "status": [1, 1, 0]})
    >>> lives = weibnb.read(table, failed=1)
    >>> lives.times.tolist(), lives.failed.tolist(), lives.unit
    ([410.0, 620.0, 950.0], [True, True, False], 'h')
    """
    options = Options(
        time, status, count, start, end, failed, decimal, delimiter, encoding, sheet, entry, by, rounded, step
    )
    try:
        return read_with(path, options)
    except UsageError as error:
        raise type(error)(in_python(str(error), name_reader=is_frame(path))) from None


def read_with(path: "str | os.PathLike[str] | pd.DataFrame", options: Options) -> LifeData:
    """`read` for the command, whose errors name flags."""
    if (options.start is None) != (options.end is None) or (options.start is not None and options.time is not None):
        raise UsageError("Give either --time, or both --start and --end.")
    asked = {role: getattr(options, role) for role in ("time", "start", "end", "status", "count", "entry")}
    given = {role: str(name) for role, name in (asked | {"group": options.by}).items() if name is not None}
    source = "The frame" if is_frame(path) else os.fspath(path)
    try:
        table = _table(path, options)
        used = {role: table.find(name) for role, name in given.items() if name != "none" or role not in OPTIONAL}
        if len(set(used.values())) < len(used):
            raise DataError("One column was given two roles. Name a different column for each.")
        failed = str(options.failed) if isinstance(options.failed, int) else options.failed
        selection = Selection(table, used, set(given), failed, set(given))
        return _life_data(selection, options.rounded, options.step)
    except BadCell as error:
        raise DataError(f"{source}: {selection.as_read()}{error}") from None
    except DataError as error:
        raise DataError(f"{source}: {error}") from None


def _table(path: "str | os.PathLike[str] | pd.DataFrame", options: Options) -> Table:
    decimal = {".": "point", ",": "comma"}.get(options.decimal or "", options.decimal)
    if decimal is not None and decimal not in PATTERNS:
        raise unknown("decimal mark", decimal, PATTERNS)
    fixed = None if options.delimiter is None else named_delimiter(options.delimiter)

    def delimiter(lines: list[str]) -> str:
        return detect_delimiter(lines, decimal) if fixed is None else fixed

    if is_frame(path):
        return Table(frame_rows(path), decimal, headed=True)
    return Table(read_rows(Path(path), delimiter, options.encoding, options.sheet), decimal)


def _life_data(selection: Selection, rounded: str | None, step: float | None) -> LifeData:
    lives = read_lives(selection)
    accounts, doubts, splits = audit(selection, lives)
    if rounded not in ("down", "nearest"):  # after the audit, since a row of zeros may count no unit
        refuse_failures_at_zero(selection, lives)
    if accounts:
        selection.table.notes.append(f"Columns not used: {', '.join(f'{name!r} ({what})' for name, what in accounts)}.")
    data = replace(
        checked(lives.times, lives.failed, lives.counts, lives.starts, lives.entries),
        columns={role: column.name for role, column in sorted(selection.used.items(), key=lambda use: use[1].place)},
        notes=tuple(selection.table.notes),
        unit=selection.table.unit,
        _doubts=tuple(doubts),
        _splits=tuple(splits),
    )
    if rounded is not None or step is not None:
        data = as_intervals(data, rounded, step)
    if "group" not in selection.used:
        return data

    column = selection.used["group"]
    names, codes = contents.codes(column)
    if len(names) > MOST_GROUPS:
        raise DataError(
            f"Column {column.name!r} has {len(names):,} different values, and --by takes at most {MOST_GROUPS}. "
            "Choose a column that names groups."
        )

    def group(entries: Array) -> LifeData:
        inner = tuple(split._replace(codes=split.codes[entries]) for split in splits_of(data))
        return replace(part_of(data, entries), columns=data.columns, notes=data.notes, unit=data.unit, _splits=inner)

    members = [np.flatnonzero(codes[lives.rows] == code) for code in range(len(names))]
    shown = map(as_shown, names) if selection.table.typed else names
    return replace(data, groups={name: group(rows) for name, rows in zip(shown, members, strict=True) if len(rows)})
