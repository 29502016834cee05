"""From what a student handed in to the cells that are run for them."""

import re
from itertools import takewhile
from typing import NamedTuple

from nbformat import NotebookNode

from ..authoring.source import cells_of, grading, role, solutions, students_names
from ..authoring.student_copies import as_handed_out
from .submission import Problem, Work

_SIGN_IN = re.compile(r"^Homework\.sign_in\(.*$", re.MULTILINE)  # the grader puts the data in place itself


class Step(NamedTuple):
    """A cell to run. Its kind is "given" (the teacher's set-up), "own" (the student's) or "check"."""

    kind: str
    code: str
    name: str = ""
    points: float = 0


class Script(NamedTuple):
    """The steps, the names that students are meant to set, and the teacher's own code for each task."""

    steps: list[Step]
    theirs: set[str]
    solutions: dict[str, list[str]]


def handed_out(sources: list[NotebookNode]) -> dict[str, set[str]]:
    """Each locked cell in every form that a student may have been given, without its spacing."""
    forms: dict[str, set[str]] = {}
    for source in sources:
        for cell, text in zip(source.cells, as_handed_out(source), strict=True):
            if role(cell) in ("given", "check"):
                forms.setdefault(str(grading(cell).get("grade_id")), set()).update(map(squeezed, (text, cell.source)))
    return forms


def squeezed(code: str) -> str:
    """Code without its spacing, which an editor may change."""
    return "".join(code.split())


def _teachers(name: str, cell: NotebookNode) -> Step:
    return Step(role(cell), cell.source, name, float(grading(cell).get("points", 0)))


def script_for(work: Work, source: NotebookNode, forms: dict[str, set[str]]) -> tuple[Script, list[Problem]]:
    """The student's cells, with the teacher's set-up and checks in their places. What a student added to one stays."""
    locked = {name: cell for name, cell in cells_of(source, "given", "check").items() if cell.source.strip()}
    steps = []
    intact: set[str] = set()
    edited: set[str] = set()
    for claimed, code in work.code:
        # Some editors drop a cell's metadata, so it is also known by its text.
        same = [name for name in (claimed, *forms) if squeezed(code) in forms.get(name, ())]
        name = same[0] if same else claimed
        if not same and (own := _SIGN_IN.sub("", code)).strip():
            steps.append(Step("own", own))
        if name in locked:
            (intact if same else edited).add(name)
            if same or role(locked[name]) == "check":
                steps.append(_teachers(name, locked[name]))

    # A check that was copied runs once, where it last stood, and one that was deleted runs at the end.
    steps = [step for at, step in enumerate(steps) if step.kind != "check" or step not in steps[at + 1 :]]
    everything = [_teachers(name, cell) for name, cell in locked.items()]
    steps += [step for step in everything if step.kind == "check" and step not in steps]
    # The set-up runs before anything else, and so does any other locked cell that was edited or deleted.
    opening = list(takewhile(cells_of(source, "given").__contains__, cells_of(source, "given", "answer", "check")))
    first = [step for step in everything if step.kind == "given" and (step.name in opening or step not in steps)]
    if steps[: len(first)] != first:
        steps = first + steps

    changed = [f"{name} ({'edited' if name in edited else 'deleted'})" for name in locked if name not in intact]
    problem = ("checks_changed", f"Graded with the original cells in place of: {', '.join(changed)}.")
    return Script(steps, students_names(source), solutions(source)), [problem] if changed else []


def key_script(source: NotebookNode) -> Script:
    """The teacher's own cells, solutions and all, for timing."""
    cells = [cell for cell in source.cells if cell.cell_type == "code" and role(cell) != "teacher"]
    steps = [
        _teachers(grading(cell)["grade_id"], cell) if role(cell) == "check" else Step("own", cell.source)
        for cell in cells
        if cell.source.strip()
    ]
    return Script([step._replace(points=0) for step in steps], students_names(source), {})
