"""overrides.csv: the marks and comments that the teacher gives by hand. It is only ever read."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...errors import DataError, UsageError, unknown
from ..authoring.source import TOTAL, points
from ..course import Course
from ..platforms.exports import place
from ..platforms.gradebook import number
from ..platforms.roster import delimiter_of, read_table

OVERRIDES = "overrides.csv"
COLUMNS = ("student", "task", "score", "comment")


class Override(NamedTuple):
    """A row's score, if it has one, and its comment."""

    score: float | None
    comment: str


def start_overrides(folder: Path) -> None:
    """Give the teacher the header to write under, unless the file is there."""
    with suppress(FileExistsError), (folder / OVERRIDES).open("x", encoding="utf-8") as file:
        file.write(",".join(COLUMNS) + "\n")


def read_overrides(course: Course) -> dict[str, dict[str, Override]]:
    """By student and then by task, which may be "total"."""
    path = course.folder / OVERRIDES
    if not path.is_file() or not path.read_bytes().strip(b"\xef\xbb\xbf\r\n ,;"):
        return {}
    found: dict[str, dict[str, Override]] = {}
    seen: dict[tuple[str, str], int] = {}
    try:
        table = read_table(path, delimiter_of, None, None)
        start = next((at for at, row in enumerate(table.cells) if _is_header(row)), None)
        if start is None:
            raise DataError(f"Its first row must be the header {','.join(COLUMNS)}.")
    except DataError as error:
        raise DataError(f"{path}: {error}") from None
    for line, row in zip(table.numbers[start + 1 :], table.cells[start + 1 :], strict=True):
        try:
            student, task, override = _override(course, table.cells[start], row)
            if seen.setdefault((student, task), line) != line and found[student][task] != override:
                raise UsageError(f"Row {seen[student, task]} is also for {task} of {student}. Keep one of them.")
        except UsageError as error:
            raise DataError(f"{path}, row {line}: {error}") from None
        found.setdefault(student, {})[task] = override
    return found


def _is_header(row: list[str]) -> bool:
    return all(place(row, name) is not None for name in COLUMNS[:3])


def _override(course: Course, header: list[str], row: list[str]) -> tuple[str, str, Override]:
    places = [place(header, name) for name in COLUMNS]
    student, task, score, comment = (row[at] if at is not None and at < len(row) else "" for at in places)
    if score.isdigit() and comment.isdigit():
        raise UsageError(f"Is the score {score}.{comment}? Write it with a point, or in quotation marks.")
    comment = ", ".join(filter(None, [comment, *row[len(header) :]]))  # its commas may not have been quoted

    worth = points(course.source) | {TOTAL: course.total}
    names = {name.lower(): name for name in worth}
    spelt = "_".join(task.lower().split()) or TOTAL
    name = task if task in worth else names.get(spelt) or names.get(f"task_{spelt}")
    if name is None:
        raise unknown("task", task, worth)
    given = number(score)
    if score and (given is None or given > worth[name] + 1e-9):
        raise UsageError(f"The score for {name} must be a number from 0 to {worth[name]:g}, not {score!r}.")
    return course.find(student), name, Override(given, comment)
