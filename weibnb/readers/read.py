"""`read`: a file of lives, as people save it."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import DataError, UsageError, unknown
from ..lifedata.rounding import as_intervals
from ..lifedata.sample import Array, LifeData, checked, is_frame, part_of
from . import contents
from .audit import audit
from .delimiters import detect_delimiter, named_delimiter
from .frames import frame_rows
from .layouts import Selection, read_lives
from .numerals import PATTERNS, as_shown
from .rows import read_rows
from .table import Table

MOST_GROUPS = 200
OPTIONAL = ("status", "count", "entry", "group")  # the roles that can be given as "none"
ColumnName = str | int | None


def read(
    path: str | os.PathLike[str] | Any,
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

    Most files need no options. Where a wrong guess would change the answer, a `DataError` names the option that
    settles it, as its command-line flag: for `--failed 0`, pass `failed=0`.

    Parameters
    ----------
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
    """
    decimal = {".": "point", ",": "comma"}.get(decimal or "", decimal)
    if decimal is not None and decimal not in PATTERNS:
        raise unknown("decimal mark", decimal, PATTERNS)
    if (start is None) != (end is None) or (start is not None and time is not None):
        raise UsageError("Give either --time, or both --start and --end.")
    fixed = None if delimiter is None else named_delimiter(delimiter)
    asked = {"time": time, "start": start, "end": end, "status": status, "count": count, "entry": entry, "group": by}
    given = {role: str(name) for role, name in asked.items() if name is not None}

    def chosen_delimiter(lines: list[str]) -> str:
        return detect_delimiter(lines, decimal) if fixed is None else fixed

    try:
        if is_frame(path):
            table = Table(frame_rows(path), decimal, headed=True)
        else:
            table = Table(read_rows(Path(path), chosen_delimiter, encoding, sheet), decimal)
        used = {role: table.find(name) for role, name in given.items() if name != "none" or role not in OPTIONAL}
        if len(set(used.values())) < len(used):
            raise DataError("One column was given two roles. Name a different column for each flag.")
        failure = str(failed) if isinstance(failed, int) else failed
        selection = Selection(table, used, set(given), failure, rounded in ("down", "nearest"), set(given))
        return _life_data(selection, rounded, step)
    except DataError as error:
        source = "The frame (give each flag to weibnb.read as a keyword)" if is_frame(path) else os.fspath(path)
        raise DataError(f"{source}: {error}") from None


def _life_data(selection: Selection, rounded: str | None, step: float | None) -> LifeData:
    lives = read_lives(selection)
    accounts, doubts, splits = audit(selection, lives)
    if accounts:
        selection.table.notes.append(f"Columns not used: {', '.join(f'{name!r} ({what})' for name, what in accounts)}.")
    data = replace(
        checked(lives.times, lives.failed, lives.counts, lives.starts, lives.entries),
        columns={role: column.name for role, column in sorted(selection.used.items(), key=lambda use: use[1].place)},
        notes=tuple(selection.table.notes),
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
        inner = tuple(split._replace(codes=split.codes[entries]) for split in data._splits)
        return replace(part_of(data, entries), columns=data.columns, notes=data.notes, _splits=inner)

    members = [np.flatnonzero(codes[lives.rows] == code) for code in range(len(names))]
    shown = map(as_shown, names) if selection.table.typed else names
    return replace(data, groups={name: group(rows) for name, rows in zip(shown, members, strict=True) if len(rows)})
