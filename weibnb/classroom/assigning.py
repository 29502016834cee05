"""Starting a course, enrolling its students, and handing out. Nothing is written until all of it has been made."""

import re
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from ..catalog.notebooks import Notebook
from ..errors import UsageError
from ..files import write_whole
from ..wording import listing
from .authoring import student_copies
from .authoring.handout import class_zip, with_opening
from .authoring.helper import HELPER, helper_zip
from .authoring.source import cells_of, points, read_source, refuse_unclear
from .course import RECORD, Course, digest
from .folders import require_room, whole_folder, write_bytes
from .grading.overrides import start_overrides
from .platforms import gradebook
from .platforms.exports import is_brightspace
from .platforms.roster import KNOWN_BY, Roster, enrol
from .student.homework import STUDENT_FILE
from .student.sealed import seal

HANDOUT = "handout.zip"


def assign(
    folder: Path, notebook: Notebook, roster: Roster, seed: int | None, update: bool, column: str | None
) -> list[str]:
    """Bring a course folder into step with a roster. Returns what the teacher should be told."""
    source = read_source(notebook.path)
    course = _open_or_start(folder, notebook.name, source, seed)
    edited, notes = digest(source) != digest(course.source), []
    if edited and update:
        refuse_unclear(source)
        notes += _consequences(course, source)
        course.earlier, course.source = course.sources, source
    elif edited:
        notes.append(
            f"The assignment has changed since it was handed out, and {folder} keeps it as it was. "
            "To mend a check, add --update; but work on the old handout will then be marked by the new checks."
        )
    notes += refuse_unclear(course.source)

    enrol(roster, course.aliases(), course.id_column)
    new = [student for student in roster.people if student not in course.students]
    course.students |= {student: student_copies.draw(course.source, course.seed, student) for student in new}
    notes = [*_take(course, roster, new, column), f"Students: {len(new)} new, {len(course.students)} in all.", *notes]

    wanted = course.students if update else [s for s in roster.people if not (folder / "keys" / s).exists()]
    keys = {student: student_copies.key(course.source, course.student_record(student)) for student in wanted}
    if keys:
        notes += _rehearse(course, *next(iter(keys.items())), strict=edited and update)
    handout = student_copies.handout(course.source)
    kinds = [kind for kind in _known_ids(course) if kind.lower() not in ("id", "identifier", "student", "students")]
    sealed = seal(course.assignment, course.seed, course.students, course.aliases(), kinds)
    helper = helper_zip([cell.source for cell in handout.cells])
    archive = class_zip(course.assignment, handout, helper, sealed, kinds)
    require_room(folder / "handouts" / max(course.students, key=len), [course.notebook_name])

    folder.mkdir(parents=True, exist_ok=True)
    if edited and update:
        replaced = folder / "earlier" / str(len(course.earlier)) / f"{course.assignment}.py"
        replaced.parent.mkdir(parents=True, exist_ok=True)
        write_whole(replaced, jupytext.writes(course.earlier[-1], fmt="py:percent"))
        notes.append(f"To go back, give {replaced} as the assignment, with --update.")
    course.save()
    (folder / "submitted").mkdir(exist_ok=True)
    start_overrides(folder)
    own_copy = {course.notebook_name: nbformat.writes(with_opening(handout, STUDENT_FILE)), HELPER: helper}
    for student in course.students if update else roster.people:
        _write(course, "handouts", student, own_copy, update)
    for student, key in keys.items():
        _write(course, "keys", student, {course.notebook_name: nbformat.writes(key)}, update)
    if write_bytes(folder / HANDOUT, archive):
        notes.append(f"Post {folder / HANDOUT} for the whole class. Students type their {' or '.join(kinds) or 'id'}.")
    return notes


def _open_or_start(folder: Path, assignment: str, source: NotebookNode, seed: int | None) -> Course:
    if (folder / RECORD).exists():
        course = Course.open(folder)
        if course.assignment != assignment:
            raise UsageError(f"{folder} holds the assignment {course.assignment}. Give each its own --out.")
        if seed not in (None, course.seed):
            raise UsageError(f"{folder} has seed {course.seed}, and another would change the data. Leave out --seed.")
        return course
    for name in ("handouts", "keys", "grades.csv", "feedback", HANDOUT, "gradebook.csv"):
        if (folder / name).exists():
            raise UsageError(f"{folder} has {name} but no {RECORD}. Restore that file, or choose another --out.")
    return Course(folder, assignment, secrets.randbits(48) if seed is None else seed, source)


def _consequences(course: Course, source: NotebookNode) -> list[str]:
    notes = ["Updated the assignment. Everyone keeps their data; grade again to use the new checks."]
    before, after = (student_copies.as_handed_out(version) for version in (course.source, source))
    if changed := [text for text in after if text not in before]:
        starts = "; ".join(repr(text.strip().partition("\n")[0][:50]) for text in changed[:3])
        notes.append(
            f"What students see has changed too, in {len(changed)} cells ({starts}). Work on the earlier handout "
            "will be marked by the new checks, so tell the class if a task now asks for something else."
        )
    worth, stated = points(source), re.search(rf"(?<![\d.]){course.total:g}\s+(marks|points)\b", "\n".join(after))
    if stated and course.total not in (round(sum(worth.values()), 9), *worth.values()):
        raise UsageError(f"The total has changed, but the assignment still says {stated[0]!r}. Reword that first.")
    if gone := cells_of(course.source, "check").keys() - cells_of(source, "check").keys():
        notes.append(
            f"With no check for {listing(sorted(gone))}, a slip there can cost marks in later tasks. "
            "To make a task count for nothing, keep its check, and set its points to 0."
        )
    student = next(iter(course.students))
    if student_copies.draw(source, course.seed, student) != student_copies.draw(course.source, course.seed, student):
        notes.append("draw_data has changed, which only students who join from now on will notice.")
    with suppress(OSError, ValueError):
        key = nbformat.read(course.folder / "keys" / student / course.notebook_name, 4)
        results = student_copies.rehearse(source, key, course.student_record(student))
        if lost := [task for task, result in results.items() if result.score < worth[task]]:
            notes.append(f"Work like the earlier key now loses marks in {', '.join(lost)}.")
    return notes


def _take(course: Course, roster: Roster, new: list[str], column: str | None) -> list[str]:
    """Keep what the roster says."""
    for student, person in roster.people.items():
        known = course.people.get(student, {"ids": {}})
        course.people[student] = (person if roster.layout.platform else person | known) | {
            "ids": known["ids"] | person["ids"]
        }
    course.id_column = roster.id_column or course.id_column
    platform = f"Read an export from {roster.layout.platform}. " if roster.layout.platform else ""
    notes = [f"{platform}The id is the column {roster.id_column!r}." if roster.id_column else "Each line is an id."]
    if kept := [s for s in roster.people if s != roster.people[s]["ids"].get(roster.id_column, s)]:
        notes.append(f"{len(kept)} students keep the ids that they already had, such as {kept[0]!r}.")
    if is_brightspace(roster.header):
        notes.append("This is Brightspace's export, read as a plain list. Enter the marks there from grades.csv.")
    if roster.skipped:
        notes.append(f"Skipped, as not students: {'; '.join(roster.skipped)}.")
    if roster.guessed and (accented := [student for student in new if not student.isascii()]):
        notes.append(f"The file is not UTF-8. If these ids look wrong, give --encoding: {', '.join(accented[:8])}.")
    if not roster.layout.platform:
        if column:
            raise UsageError("--column is for an export from Canvas, Moodle or Blackboard, and this is not one.")
        return notes
    if not roster.layout.archive_id:
        notes.append(
            "This list lacks the numbers in Moodle's archive, so files will be matched by name. "
            'The assignment\'s worksheet has them: turn on "Offline grading worksheet" in its settings.'
        )
    earlier = course.export["header"][course.export["column"]] if course.export else None
    guess = course.export.get("guess")
    course.export = gradebook.keep(roster, course.assignment, course.total, column, earlier)
    if guess and not column:
        course.export["guess"] = guess
    notes.append(gradebook.describe(course.export, course.total))
    if marks := gradebook.marks_in(course.export, course.export["column"]):
        notes.append(f"It already has marks for {marks} of the students. `weibnb grade` will say how many change.")
    knowing = {student for owners in _known_ids(course).values() for student in owners.values()}
    if stranded := [s for s in roster.people if s not in knowing and _is_hidden(course, s, s)]:
        notes.append(
            f"WARNING: students cannot see {roster.layout.platform}'s own numbers, and {len(stranded)} of them, "
            f"such as {stranded[0]}, have no other id in this export, so they cannot open their data. Export again "
            "with e-mail addresses or logins shown, or send each their number."
        )
    return notes


def _is_hidden(course: Course, student: str, value: str) -> bool:
    """Whether an id is Canvas's or Moodle's own number, which works too, but which students are not shown."""
    return course.export.get("platform") in ("Canvas", "Moodle") and value == course.people[student]["archive"]


def _known_ids(course: Course) -> dict[str, dict[str, str]]:
    """The roster's columns of ids that students can be asked for, with the owner of each value."""
    return {
        kind: owners
        for kind, owners in course.other_ids().items()
        if not any(_is_hidden(course, student, value) for value, student in owners.items()) or kind in KNOWN_BY
    }


def _rehearse(course: Course, student: str, key: NotebookNode, strict: bool) -> list[str]:
    """Check one key. A check that breaks on the students' data must not replace one that worked."""
    worth, notes = points(course.source), []
    for task, result in student_copies.rehearse(course.source, key, course.student_record(student)).items():
        offered, why = sum(row.points for row in result.rows), result.failure
        if strict and "The code raised" in why:
            raise UsageError(f"The check of {task} fails on the key of {student}. {why} Nothing was changed.")
        if why:
            notes.append(f"The key of {student} earns only {result.score:g} of {worth[task]:g} for {task}. {why}")
        elif result.rows and worth[task] and abs(offered - worth[task]) > 1e-6:
            notes.append(f"The criteria of {task} add up to {offered:g}, and its cell is worth {worth[task]:g}.")
    return notes


def _write(course: Course, part: str, student: str, files: Mapping[str, str | bytes], update: bool) -> None:
    target = course.folder / part / student
    if not target.exists():
        with whole_folder(target) as draft:
            course.write_data(draft, student)
            for name, content in files.items():
                write_whole(draft / name, content)
    elif update:
        for name, content in files.items():
            write_whole(target / name, content)
