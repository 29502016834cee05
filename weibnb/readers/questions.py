"""The one question that is asked about columns. Each answer is tried on the table before it is offered."""

import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import permutations

from ..errors import DataError
from . import contents
from .audit.doubts import require_no_doubt
from .layouts import read_lives, refuse_failures_at_zero
from .selection import OPTIONAL, Doubt, Selection
from .status import spellings, ways_to_read
from .table import LAYOUTS, Column
from .vocabulary import RUNNING_TOTAL

Answer = dict[str, str]  # flags and their values
MOST_SHOWN = 12  # columns
MOST_IN_FULL = 2  # columns; with more, only the roles in doubt are spelt out
MOST_JOINED = 3  # answers to a second doubt; with more, it is left for a second question
MEANINGS = {
    "time": "{} holds the lives",
    "start": "{} is when a unit was last seen working",
    "end": "{} is when it was found failed",
    "status": "{} is a status",
    "count": "{} counts the units on each row",
    "entry": "{} is the age at which observation began",
}
WITHOUT = {"status": "every unit failed", "count": "each row is one unit", "entry": "all were watched from new"}


def question(doubt: Doubt, selection: Selection) -> str:
    """The columns' first values, and what to give for each role that their cells allow, and for none."""
    columns, (offered, refused) = doubt.columns[:MOST_SHOWN], _answers(doubt, selection)
    if not offered:  # whatever the answer, something else is wrong
        cause = refused[0][1] if refused else ""
        return " ".join(filter(None, [doubt.why, cause, "" if selection.lives() else LAYOUTS]))
    sentences = [doubt.why, *(f"Column {column} starts {column.first_values()}." for column in columns)]
    sentences += ["What does it hold?" if len(columns) == 1 else "What do they hold?", *_beyond_flags(doubt, selection)]
    for answer in offered:
        flags = " ".join(f"--{role} {shlex.quote(value)}" for role, value in answer.items())
        sentences.append(f"If {_meaning(answer, columns, selection)}, give {flags}.")
    for answer, error in refused[:2]:
        cause = re.sub(r" If [^.]*--[^.]*\.", "", error)  # its own flags would pass for an answer
        sentences.append(f"If {_meaning(answer, columns, selection)}, mend this first: {cause}")
    if len(columns) > 1:
        sentences.append("For any other role or column, add --time, --status, --count or --entry with its name.")
    if not selection.lives() and not any(column.role == "time" for column in columns):
        sentences.append(f"If no column holds lives, the table cannot be read. {LAYOUTS}")
    return " ".join(filter(None, sentences))


def _answers(doubt: Doubt, selection: Selection) -> tuple[list[Answer], list[tuple[Answer, str]]]:
    """The answers that hold, one for each reading; and those that the user may well mean, with what stops them."""
    other_roles = ["status", "count", "entry", "time"] if len(doubt.columns) <= MOST_IN_FULL else []
    offered: dict[object, Answer] = {}
    refused = []
    for answer in _candidates(doubt, selection, [*doubt.roles, *other_roles]):
        is_likely = len(doubt.columns) == 1 or answer.keys() & {*doubt.roles, "start"}
        try:
            for reading, whole in _tried(answer, selection):
                if is_likely or whole == answer:
                    offered.setdefault(reading, whole)
        except DataError as error:
            is_meant = "time" in answer and "time" in doubt.roles
            if is_meant or answer == _as_it_stands(doubt, selection) or answer.keys() & selection.given:
                refused.append((answer, str(error)))
    return list(offered.values()), refused


def _candidates(doubt: Doubt, selection: Selection, roles: Sequence[str]) -> Iterator[Answer]:
    """Each of these roles for each column, where no flag has settled it; and then none."""
    columns, given = doubt.columns[:MOST_SHOWN], selection.given
    numbers = [c for c in columns if (c.numeric or doubt.roles == ["time"]) and not contents.is_binary(c)]
    for role in dict.fromkeys(roles):
        if role == "status" and selection.failed is None:
            for column in [c for c in columns if role not in given or c is selection.used.get(role)]:
                yield from ({role: column.flag, "failed": failed} for failed in ways_to_read(column, role in given))
        elif role == "time" and not given & {"time", "start"}:
            varied = [c for c in numbers if role in doubt.roles or len(c.tally) > 2]  # and so no status
            yield from ({role: column.flag} for column in varied)
            ends = list(dict.fromkeys(varied + selection.lives()))
            for start, end in permutations(ends, 2):
                if len(ends) == 2 or (start in varied and end.place == start.place + 1):
                    yield {"start": start.flag, "end": end.flag}
        elif role != "time" and role not in given:
            able = columns if role == "status" else [c for c in numbers if not c.words & RUNNING_TOTAL]
            yield from ({role: column.flag} for column in able)
    if selection.lives() and (answer := _as_it_stands(doubt, selection)):
        yield answer


def _as_it_stands(doubt: Doubt, selection: Selection) -> Answer:
    """The flags that leave the roles in doubt where they are: with the columns that have them, or with none."""
    used, roles = selection.used, [role for role in doubt.roles if role not in selection.given]
    return {role: used[role].flag if role in used else "none" for role in roles if role in used or role in OPTIONAL}


def _tried(answer: Answer, selection: Selection) -> Iterator[tuple[object, Answer]]:
    """The reading that an answer gives, and the answer; or, if it raises another doubt, each way to complete it."""
    flags = selection.flags | answer
    if answer.get("failed") == "VALUE":
        flags["failed"] = selection.table.find(answer["status"]).sample[0]
    trial = Selection(selection.table, flags)
    try:
        lives = read_lives(trial)
        require_no_doubt(trial, lives)
    except Doubt as doubt:
        more: dict[object, Answer] = {}
        for rest in _candidates(doubt, trial, doubt.roles):
            with suppress(DataError):
                for reading, whole in _tried(rest, trial):
                    more.setdefault(reading, answer | whole)
            if len(more) > MOST_JOINED:
                more = {tuple(answer.items()): answer}
                break
        yield from more.items()
    else:
        refuse_failures_at_zero(trial, lives)
        yield (frozenset(trial.used.items()), answer.get("failed") == "VALUE" or lives.failed.tobytes()), answer


def _meaning(answer: Answer, columns: Sequence[Column], selection: Selection) -> str:
    """What an answer says, in words."""
    named = {role: selection.table.find(flag) for role, flag in answer.items() if role != "failed" and flag != "none"}
    has_ends = "start" in answer or ("start" in selection.used and "time" not in answer)
    clauses = [] if set(named.values()) & set(columns) else ["none of these is so"]
    for role, value in answer.items():
        if role in named:
            clauses.append(MEANINGS[role].format("it" if [*columns] == [named[role]] else named[role]))
        elif role != "failed":
            clauses.append("only an open end marks a survivor" if role == "status" and has_ends else WITHOUT[role])
        elif value == "VALUE":
            clauses[-1] += f" (for VALUE, those of {spellings(named['status'])} that mean a failure, joined by commas)"
        else:
            cells = f"any {value} cell" if value in ("filled", "empty") else " or ".join(value.split(","))
            clauses[-1] += f" in which {cells} means a failure"
    return ", and ".join(clauses)


def _beyond_flags(doubt: Doubt, selection: Selection) -> Iterator[str]:
    """What tallies may be that no flag can say."""
    if "time" not in selection.used or "status" in selection.settled:
        return
    tallies = [c for c in selection.table.columns if c not in selection.lives() and contents.may_count_units(c)]
    for whole, part in permutations(tallies[:MOST_SHOWN], 2):
        if {whole, part} & set(doubt.columns) and (part.values <= whole.values).all():
            yield (
                f"If {whole} and {part} both count units, head them 'inspected' and 'failed' where each unit was "
                "inspected once, or 'failures' and 'suspensions' where some failed and some were taken off test."
            )
            break
    if any(c in tallies and len(c.tally) > 2 and (c.values[1:] >= c.values[:-1]).all() for c in doubt.columns):
        yield "A running total must first be turned into the number that each row adds."
