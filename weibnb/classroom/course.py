"""A course folder: its record, and handing out.

The folder keeps the assignment's source and every student's data, so neither a new release of weibnb nor one of NumPy
can change what a student is graded on.
"""

import secrets
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jupytext
import nbformat

from ..catalog.notebooks import Notebook
from ..errors import UsageError
from ..files import read_record, write_record, write_whole
from . import versions
from .homework import STUDENT_FILE, STUDENT_VERSION

RECORD, COURSE_VERSION = "course.json", 2


@dataclass
class Course:
    """One assignment, handed to one class."""

    folder: Path
    assignment: str
    seed: int
    source: Any
    students: dict[str, dict[str, Any]] = field(default_factory=dict)  # each one's data
    earlier: list[Any] = field(default_factory=list)  # the sources that --update replaced
    people: dict[str, dict[str, Any]] = field(default_factory=dict)  # what the roster says of each student
    id_column: str = ""
    export: dict[str, Any] = field(default_factory=dict)  # the platform's file, for the gradebook

    @classmethod
    def open(cls, folder: Path) -> "Course":
        """An existing course."""
        if not (folder / RECORD).is_file():
            raise UsageError(f"{folder} has no {RECORD}. Give the folder that `weibnb assign --out` made.")
        fields = {"assignment": str, "seed": int, "source": dict, "students": dict}
        record = read_record(folder / RECORD, COURSE_VERSION, fields)
        return cls(
            folder,
            record["assignment"],
            record["seed"],
            nbformat.from_dict(record["source"]),
            record["students"],
            [nbformat.from_dict(source) for source in record.get("earlier", [])],
            record.get("people", {}),
            record.get("id_column", ""),
            record.get("export", {}),
        )

    @classmethod
    def open_or_start(cls, folder: Path, notebook: Notebook, seed: int | None) -> "Course":
        """The course in a folder, or a new one that is not yet saved."""
        if (folder / RECORD).exists():
            course = cls.open(folder)
            if course.assignment != notebook.name:
                raise UsageError(f"{folder} holds the assignment {course.assignment}. Give each its own --out.")
            if seed not in (None, course.seed):
                raise UsageError(
                    f"{folder} has seed {course.seed}, and another would change the data. Leave out --seed."
                )
            return course
        for name in ("handouts", "keys", "grades.csv", "feedback"):
            if (folder / name).exists():
                raise UsageError(f"{folder} has {name} but no {RECORD}. Restore that file, or choose another --out.")
        source = jupytext.read(notebook.path, fmt="py:percent")
        if "def draw_data(" not in notebook.path.read_text(encoding="utf-8"):
            raise UsageError(f"{notebook.path} is not an assignment: it has no draw_data. Start from one that is.")
        for number, cell in enumerate(source.cells):
            cell.id = f"cell-{number}"
        return cls(folder, notebook.name, secrets.randbits(48) if seed is None else seed, source, {})

    @property
    def notebook_name(self) -> str:
        """The file that a student is handed, and hands in."""
        return f"{self.assignment}.ipynb"

    def student_record(self, student: str) -> dict[str, Any]:
        """What a student's folder says of them."""
        return {"student": student, "assignment": self.assignment, "data": self.students[student]}

    def write_folder(self, folder: Path, student: str, notebook: Any) -> None:
        """Put a notebook and a student's data in a folder."""
        write_whole(folder / self.notebook_name, nbformat.writes(notebook))
        write_record(folder / STUDENT_FILE, STUDENT_VERSION, self.student_record(student))

    def hand_out(self, roster: list[str]) -> list[str]:
        """Enrol the students who are new, and make the folders that are missing. Returns the new students."""
        new = [student for student in roster if student not in self.students]
        self.students |= {student: versions.draw(self.source, self.seed, student) for student in new}
        self.folder.mkdir(parents=True, exist_ok=True)
        if new:
            record = {name: value for name, value in vars(self).items() if name != "folder"}
            write_record(self.folder / RECORD, COURSE_VERSION, record)
        for part in ("handouts", "keys", "submitted"):
            (self.folder / part).mkdir(exist_ok=True)
        handout = versions.handout(self.source)
        for student in roster:
            for part in ("handouts", "keys"):
                if not (target := self.folder / part / student).exists():
                    with tempfile.TemporaryDirectory(prefix=".draft-", dir=self.folder) as scratch:
                        (draft := Path(scratch, "folder")).mkdir()
                        notebook = (
                            versions.key(self.source, self.student_record(student)) if part == "keys" else handout
                        )
                        self.write_folder(draft, student, notebook)
                        draft.rename(target)
        return new
