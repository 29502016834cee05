"""gradebook.csv: the platform's own export, with one column filled in, and never one that may hold other marks."""

import csv
import html
import io
import re
import unicodedata
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from ...errors import UsageError, unknown
from ...files import spreadsheet_text
from ...readers.vocabulary import words
from .exports import POINTS_POSSIBLE, Layout, place, recognise
from .roster import Roster

Export = dict[str, Any]  # as `keep` makes it, for course.json
COMMENTS = "Feedback comments"  # in Moodle's worksheet
FIRST_LINE, LAST_LINE = "Marks for each task:", "In all: {:g} of {:g} marks."
_OUR_COMMENT = re.compile(rf"(<p>)?{FIRST_LINE}.*In all: [\d.]+ of [\d.]+ marks\.(</p>)?", re.DOTALL)
_EXEMPT = ("EX", "N/A")  # Canvas's marks for a student who is excused, or was not set the assignment
_FILLERS = {"weibull", "weibnb", "hw", "homework", "assignment", "notebook", "and"}  # in a column's title


class Gradebook(NamedTuple):
    """The file's text, the count of marks that it `changes`, and that of cells that were `escaped` as formulas."""

    text: str
    changes: int
    escaped: int


def number(cell: str) -> float | None:
    """A cell's number, with either decimal mark."""
    plain = unicodedata.normalize("NFKC", cell).replace(",", ".")
    return float(plain) if re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", plain) else None


def keep(roster: Roster, assignment: str, total: float, named: str | None, earlier: str | None) -> Export:
    """The export, and where each grade goes in it. `named` is from --column, and `earlier` from the last export."""
    export = {
        "platform": roster.layout.platform,
        "delimiter": ";" if roster.delimiter == ";" else ",",
        "header": roster.header,
        "rows": roster.rows,
        "names": roster.layout.names,
        "places": roster.places,
    }
    column: int | None
    if named:
        column = _named(roster, named)
    elif earlier in roster.header:
        column = roster.header.index(earlier)
    else:
        column = _own_column(export, roster.layout, assignment)
    return _aimed(export, roster.layout, column, assignment, total)


def without_guess(export: Export, assignment: str, total: float) -> Export:
    """An export from a course of format 2, which took a column for being empty, and did not record if it was named."""
    if export["is_new"]:
        return export
    layout = recognise(export["header"], export["rows"]) or Layout(export["platform"], 0)
    column = _own_column(export, layout, assignment)
    if column == export["column"]:
        return export
    return _aimed(export, layout, column, assignment, total) | {"guess": export["header"][export["column"]]}


def _title(header: str) -> str:
    """A column's name, without the points and the number that the platform adds."""
    return re.sub(r" ?[(（]\d+[)）]$| ?(\[[^\[]*\] ?)?\| ?\d+$", "", header)


def _named(roster: Roster, named: str) -> int:
    for names in (roster.header, list(map(_title, roster.header))):
        columns = [at for at, name in enumerate(names) if place([name], named) is not None]
        if len(columns) > 1:
            both = " and ".join(repr(roster.header[at]) for at in columns)
            raise UsageError(f"--column {named!r} fits {both}. Give the whole header of one.")
        if columns:
            return columns[0]
    raise unknown("column", named, [roster.header[at] for at in roster.layout.grades] or roster.header)


def _own_column(export: Export, layout: Layout, assignment: str) -> int | None:
    """The column that is plainly this assignment's: "HW 3: Jubran", say, but not "Jubran quiz"."""
    if layout.platform == "Moodle":  # a worksheet belongs to one assignment
        return next(iter(layout.grades), None)
    name = words(assignment)
    is_numbered = any(map(str.isdigit, name))
    titles = {at: words(_title(export["header"][at])) for at in layout.grades}

    def telling(title: list[str]) -> list[str]:
        return [word for word in title if word in name or (word not in _FILLERS and (is_numbered or word.isalpha()))]

    if columns := [at for at, title in titles.items() if telling(title) == name]:
        return columns[0] if len(columns) == 1 else None
    # A lone "Weibull HW" is this one too, unless it has marks, which could be from another Weibull assignment.
    columns = [at for at, title in titles.items() if "weibull" in title]
    if len(columns) == 1 and set(titles[columns[0]]) <= _FILLERS and not marks_in(export, columns[0]):
        return columns[0]
    return None


def marks_in(export: Export, column: int) -> int:
    """How many students have a mark in a column."""
    return sum(_is_mark(export["rows"][at][column]) for at in export["places"].values())


def _is_mark(cell: str) -> bool:
    return cell.strip("-").upper() not in ("", "NEEDS GRADING", "IN PROGRESS", *_EXEMPT)


def _aimed(export: Export, layout: Layout, column: int | None, assignment: str, total: float) -> Export:
    """The export with its grades' column, which is added if there is none. Each platform offers to make such a one."""
    header, rows, is_new = export["header"], export["rows"], column is None
    if column is None:
        column = len(header)
        # Canvas would take a title that it already has for that column.
        is_taken = place(list(map(_title, header)), assignment) is not None
        header = [*header, f"{assignment} weibnb" if is_taken else assignment]
        rows = [[*row[:column], f"{total:g}" if POINTS_POSSIBLE in row else ""] for row in rows]
    most = layout.grades.get(column, "")
    return export | {
        "header": header,
        "rows": rows,
        "column": column,
        "most": number(most),
        "decimal": "," if "," in most else ".",
        "is_new": is_new,
        "others": len(layout.grades.keys() - {column}),
    }


def describe(export: Export, total: float) -> str:
    """Where the grades go."""
    title = export["header"][export["column"]]
    if export["is_new"]:
        text = f"Grades go in a new column, {title!r}. To fill one that is there, give `weibnb assign` its --column."
    elif not export["most"]:
        text = f"Grades go in the column {title!r}, out of {total:g}, since the file gives no other maximum."
    elif export["most"] != total:
        text = f"Grades go in the column {title!r}, scaled from {total:g} to {export['most']:g}."
    else:
        text = f"Grades go in the column {title!r}."
    if "guess" in export:
        text += f" {export['guess']!r}, which an earlier weibnb chose, is left alone: it may hold other marks."
    return text


def filled(
    export: Export, scores: Mapping[str, float], absent: set[str], total: float, comments: Mapping[str, list[str]]
) -> Gradebook:
    """The 0 of a student who is `absent` does not replace a grade that is already there. `comments` are plain lines."""
    header, rows, column = list(export["header"]), [list(row) for row in export["rows"]], export["column"]
    factor = export["most"] / total if export["most"] and total else 1
    remarks, changes = comments_column(export), 0
    for student, at in export["places"].items():
        row, there = rows[at], rows[at][column]
        if student not in scores or there.upper() in _EXEMPT or (student in absent and there.strip("-")):
            continue
        mark = f"{scores[student] * factor:.2f}".rstrip("0").rstrip(".")
        row[column] = mark.replace(".", export["decimal"])
        if _is_mark(there) and number(there) != float(mark):
            changes += 1
        if remarks is not None and student in comments:
            ours = "<br>\n".join(html.escape(line, quote=False) for line in comments[student])
            row[remarks] = f"{_OUR_COMMENT.sub('', row[remarks]).strip()}\n<p>{ours}</p>".lstrip()

    username, escaped = place(header, "Username"), 0
    for row in [header, *rows]:
        for at, cell in enumerate(row):
            if cell == POINTS_POSSIBLE:
                row[at] = f"    {cell}"  # as Canvas writes it
            elif spreadsheet_text(cell) == cell or re.fullmatch(r"[-+]+[\d.,]*%?", cell):
                continue  # a dash, or a number, which the platform must get back as it is
            elif at == remarks:
                row[at] = f"&#{ord(cell[0])};{cell[1:]}"  # Moodle shows this as the same character
            elif not (at == username and re.fullmatch(r"[-@\w.]+", cell)):  # Blackboard finds students by that
                row[at], escaped = f"'{cell}", escaped + 1

    table = io.StringIO()
    quoting: Literal[0, 1] = csv.QUOTE_ALL if export["platform"] == "Blackboard" else csv.QUOTE_MINIMAL
    csv.writer(table, delimiter=export["delimiter"], quoting=quoting).writerows([header, *rows])
    # All three platforms write and read the mark by which Excel knows UTF-8.
    return Gradebook(table.getvalue() if table.getvalue().isascii() else "\ufeff" + table.getvalue(), changes, escaped)


def comments_column(export: Export) -> int | None:
    """Where a Moodle worksheet takes comments, which it stores as HTML."""
    return place(export["header"], COMMENTS) if export["platform"] == "Moodle" else None
