"""gradebook.csv: the platform's own export, with one column filled in."""

import csv
import io
import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from ...errors import unknown
from ...files import spreadsheet_text
from ...readers.vocabulary import words
from .exports import POINTS_POSSIBLE, place
from .roster import Roster

Export = dict[str, Any]  # as `keep` makes it, for course.json
_EXEMPT = ("EX", "N/A")  # Canvas's marks for a student who is excused, or was not set the assignment


def number(cell: str) -> float | None:
    """A cell's number, with either decimal mark."""
    plain = unicodedata.normalize("NFKC", cell).replace(",", ".")
    return float(plain) if re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", plain) else None


def keep(roster: Roster, assignment: str, total: float, named: str | None, earlier: str | None) -> Export:
    """The export, and where each grade goes in it. `named` is from --column, and `earlier` from the last export."""
    header, rows = list(roster.header), [list(row) for row in roster.rows]
    column = _named(roster, named) if named else header.index(earlier) if earlier in roster.header else None
    if column not in roster.layout.grades and not named:
        column = _likeliest(roster, assignment, total)
    points = next((row for row in rows[:4] if POINTS_POSSIBLE in row), None)
    if column is None:  # each platform offers to make a column that it does not know
        column = len(header)
        header.append(assignment)
        rows = [[*row[:column], f"{total:g}" if row is points else ""] for row in rows]
    most = roster.layout.grades.get(column, "")
    return {
        "platform": roster.layout.platform,
        "delimiter": ";" if roster.delimiter == ";" else ",",
        "header": header,
        "rows": rows,
        "names": roster.layout.names,
        "places": roster.places,
        "column": column,
        "most": number(most),
        "decimal": "," if "," in most else ".",
        "is_new": column == len(roster.header),
        "others": len(roster.layout.grades.keys() - {column}),
    }


def _named(roster: Roster, named: str) -> int:
    if (column := place(roster.header, named)) is not None:
        return column
    titles = [re.sub(r" \(\d+\)$| ?\[.*|\|.*", "", cell) for cell in roster.header]
    if (column := place(titles, named)) is None:
        raise unknown("column", named, [roster.header[at] for at in roster.layout.grades] or roster.header)
    return column


def _likeliest(roster: Roster, assignment: str, total: float) -> int | None:
    """The one column that is still mostly empty, or the one of those that has the assignment's name or its points."""
    columns = list(roster.layout.grades)
    if roster.layout.platform == "Moodle":  # a worksheet belongs to one assignment
        return columns[0] if columns else None
    rows = [roster.rows[at] for at in roster.places.values()]
    columns = [at for at in columns if sum(number(row[at]) is not None for row in rows) <= len(rows) / 2]
    for fits in (
        lambda at: set(words(assignment)[:1]) & set(words(roster.header[at])),
        lambda at: "weibull" in words(roster.header[at]),
        lambda at: number(roster.layout.grades[at]) == total,
    ):
        columns = [at for at in columns if fits(at)] or columns
    return columns[0] if len(columns) == 1 else None


def describe(export: Export, total: float) -> str:
    """Where the grades will go."""
    title = export["header"][export["column"]]
    if export["is_new"]:
        return f"Grades will go in a new column, {title!r}. To fill one that is there, name it by --column."
    if not export["most"]:
        return f"Grades will go in the column {title!r}, out of {total:g}, since the file gives no other maximum."
    scaled = f", scaled from {total:g} to {export['most']:g}" if export["most"] != total else ""
    return f"Grades will go in the column {title!r}{scaled}."


def filled(export: Export, scores: Mapping[str, float], absent: set[str], total: float) -> str:
    """The file's text. The 0 of a student who is `absent` does not replace a grade that is already there."""
    rows, column = [list(row) for row in export["rows"]], export["column"]
    factor = export["most"] / total if export["most"] and total else 1
    for student, at in export["places"].items():
        there = rows[at][column]
        if student in scores and there.upper() not in _EXEMPT and not (student in absent and there.strip("-")):
            text = f"{scores[student] * factor:.2f}".rstrip("0").rstrip(".")
            rows[at][column] = text.replace(".", export["decimal"])
    for row in rows:
        for at in export["names"]:
            row[at] = f"    {POINTS_POSSIBLE}" if row[at] == POINTS_POSSIBLE else spreadsheet_text(row[at])
    table = io.StringIO()
    quoting: Any = csv.QUOTE_ALL if export["platform"] == "Blackboard" else csv.QUOTE_MINIMAL
    csv.writer(table, delimiter=export["delimiter"], quoting=quoting).writerows([export["header"], *rows])
    # All three platforms write and read the mark by which Excel knows UTF-8.
    return table.getvalue() if table.getvalue().isascii() else "\ufeff" + table.getvalue()
