"""A student's result, and results.json, which keeps the others' while one student is graded again."""

import csv
from dataclasses import asdict, dataclass, field

from ...files import read_record, write_record
from ..authoring.checker import Marking
from ..authoring.source import TOTAL, cells_of, points
from ..course import Course
from ..platforms.gradebook import entry, number
from .overrides import Override
from .submission import Problem

RESULTS, RESULTS_VERSION = "results.json", 1
# A submission with several problems takes the first of these, and its note lists them all.
STATUSES = (
    *("not_graded", "missing", "ambiguous", "corrupt", "other_assignment", "other_data", "timed_out", "crashed"),
    *("draft", "earlier_attempt", "late", "unmarked", "checks_changed", "renamed", "error", "graded"),
)


@dataclass
class Result:
    """What the checks found. `tasks` has each task that was reached, and `checks` is the digest of the source."""

    problems: list[Problem]
    tasks: dict[str, Marking] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)  # the answers that are marked by hand
    file: str = ""  # the notebook, from the course folder
    checks: str = ""  # empty if the result is known only from grades.csv


@dataclass
class Grade:
    """A result, with the teacher's own marks laid over it."""

    student: str
    name: str
    result: Result
    overrides: dict[str, Override]
    points: dict[str, float]
    problems: list[Problem]
    is_awaited: bool = False  # the platform has work from them, and we have none

    @classmethod
    def of(cls, course: Course, student: str, result: Result, overrides: dict[str, Override]) -> "Grade":
        """Add to a result's problems those that can change with no new run."""
        grade = cls(student, course.name(student), result, overrides, points(course.source), list(result.problems))
        if course.people.get(student, {}).get("late") and "late" not in dict(result.problems) and result.file:
            grade.problems.insert(0, ("late", "Handed in late."))
        standing = entry(course.export, student).standing
        if standing == "draft":
            grade.problems.insert(0, ("draft", "The export has this as a draft, which was not submitted."))
        by_hand = [task for task in overrides if grade.given(task) is not None]
        if standing and grade.status == "missing" and not by_hand:
            grade.is_awaited = True
            grade.problems.append(("missing", f"{course.export['platform']} has work, so no mark is given."))
        unmarked = [task for task in cells_of(course.source, "manual") if grade.awaits(task)]
        if unmarked:
            grade.problems.append(("unmarked", f"Still to be marked by hand: {', '.join(unmarked)}."))
        if by_hand:
            grade.problems.append(("graded", f"Marked by the teacher: {', '.join(by_hand)}."))
        return grade

    def given(self, task: str) -> float | None:
        """The teacher's own score for a task, or for the total."""
        return self.overrides[task].score if task in self.overrides else None

    def awaits(self, task: str) -> bool:
        """Whether a written answer has yet to be marked."""
        return task in self.result.written and self.given(task) is None and self.given(TOTAL) is None

    def earned(self, task: str) -> float:
        """The marks for a task."""
        given = self.given(task)
        return self.checked(task) if given is None else given

    def checked(self, task: str) -> float:
        """What the checks gave a task, which may have been worth more when they ran."""
        return min(self.result.tasks.get(task, Marking()).score, self.points[task])

    def why_lost(self, task: str) -> str:
        """The first reason for which the checks gave a task less than its points, unless the teacher has marked it."""
        found = self.result.tasks.get(task)
        if not found or self.given(task) is not None or found.score >= self.points[task]:
            return ""
        return found.failure or "Its check did not pass in full."

    @property
    def score(self) -> float:
        """The marks over all tasks."""
        given = self.given(TOTAL)
        return round(sum(map(self.earned, self.points)), 9) if given is None else given

    @property
    def status(self) -> str:
        """The gravest problem, or "graded"."""
        return min((status for status, _ in self.problems), key=STATUSES.index, default="graded")

    @property
    def note(self) -> str:
        """The gravest problems, on one line."""
        texts = [text for status, text in self.problems if status != "error"]
        texts += [text for status, text in self.problems if status == "error"][:3]
        return " ".join(" ".join(texts).split())

    @property
    def has_score(self) -> bool:
        """Not if the student has yet to be graded at all, or their work has yet to reach us."""
        return (self.status != "not_graded" and not self.is_awaited) or self.given(TOTAL) is not None


def save(course: Course, results: dict[str, Result]) -> None:
    """Keep the results."""
    write_record(course.folder / RESULTS, RESULTS_VERSION, {"results": {s: asdict(r) for s, r in results.items()}})


def load(course: Course) -> dict[str, Result]:
    """The last results. A course that was graded before there was a results.json has only its grades.csv."""
    if (course.folder / RESULTS).is_file():
        stored = read_record(course.folder / RESULTS, RESULTS_VERSION, {"results": dict})["results"]
        for fields in stored.values():
            fields["problems"] = [tuple(problem) for problem in fields["problems"]]
            fields["tasks"] = {task: Marking(**found) for task, found in fields["tasks"].items()}
        return {student: Result(**fields) for student, fields in stored.items()}
    results = {}
    if (course.folder / "grades.csv").is_file():
        with (course.folder / "grades.csv").open(encoding="utf-8-sig", errors="replace", newline="") as file:
            for row in csv.DictReader(file, restval=""):
                spellings = {row.get("student", ""), row.get("student", "").removeprefix("'")}
                if row.get("status") in STATUSES and (found := spellings & course.students.keys()):
                    tasks = {task: Marking(number(row.get(task, "")) or 0) for task in cells_of(course.source, "check")}
                    results[min(found)] = Result([(row["status"], row.get("note", ""))], tasks)
    return results
