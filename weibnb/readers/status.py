"""Which units failed, from a column of words, letters or codes. Nothing is guessed."""

import difflib
import re
from collections.abc import Sequence

import numpy as np

from ..errors import DataError
from ..lifedata.sample import Array
from . import contents
from . import vocabulary as known
from .numerals import is_number
from .table import BadCell, Column
from .vocabulary import words

FAILURES = known.FAILED | known.LEFT | known.INTERVAL
MOST_STATUSES = 500  # a column with more different cells is names or remarks


def _key(cell: str) -> str:
    return re.sub(r"[.,]0+$", "", cell) if is_number(cell) else " ".join(words(cell)) or cell


def keys(column: Column) -> dict[str, str]:
    """Each distinct cell, and what it says apart from case, padding and punctuation."""
    return {cell: _key(cell) for cell in column.tally}


def where(column: Column, wanted: frozenset[str] | set[str]) -> Array:
    """Which cells say one of these."""
    return column.among({cell for cell, key in keys(column).items() if key in wanted})


def left_censored(column: Column) -> Array:
    """Which cells of a status column say that the unit had failed before its time."""
    return where(column, known.LEFT | {"l", "lc"} if "cens" in column.header.lower() else known.LEFT)


def holds_statuses(column: Column) -> bool:
    """Whether the cells alone show that this is a status column."""
    if column.numeric or len(column.tally) > MOST_STATUSES:
        return False
    said = set(keys(column).values()) - {""}
    recognised = said & (FAILURES | known.SUSPENDED | {"c"})
    # These also name sides, sizes and remarks, so they count only where they are all that the column says.
    weak = {"left", "right", "s", "c", "f", "ok", "complete", "observed", "event", "before"}
    if column.words & known.REMARK and said - recognised:
        return False
    return bool(recognised - weak) or (bool(said) and said <= {"f", "s", "c"})


def header_meaning(header: str) -> bool | None:
    """Whether 1 or "yes" under this header is a failure; None where the header does not settle it."""
    rest = set(words(header)) - known.FILLER
    negated = words(header)[:1] == ["no"] and "of" not in words(header)
    if rest and not negated and (rest <= known.MEANS_FAILED or rest <= known.MEANS_SUSPENDED):
        return rest <= known.MEANS_FAILED
    return None


def agreed_failures(
    candidates: list[Column], failed: str | Sequence[str] | None, notes: list[str]
) -> tuple[Column, Array]:
    """The status from whichever candidates can be read, provided that they agree."""
    readings, errors = [], []
    for column in candidates:
        remarks: list[str] = []
        try:
            readings.append((column, failures(column, failed, remarks), remarks))
        except DataError as error:
            if isinstance(error, BadCell) and column.role == "status" and "mode" not in column.words:
                raise  # a bad cell in a true status column; a column of modes may have blanks and words of its own
            errors.append(error)
    if not readings:
        raise errors[0]
    # The column that says most is obeyed: one that marks left censoring, or else one that needs no remark.
    column, result, remarks = min(readings, key=lambda found: (not left_censored(found[0]).any(), len(found[2])))
    for other, said, _ in readings:
        other.require(said == result, f"contradicts column {column.name!r}. Correct it, or choose with --status.")
    notes += remarks
    return column, result


def failures(column: Column, failed: str | Sequence[str] | None, notes: list[str]) -> Array:
    """True where a unit failed. `failed` is the user's own word or words for that."""
    column.require(~column.among({cell for cell in column.tally if cell.startswith("=")}), "is a formula.")
    spelling = {key: cell for cell, key in reversed(keys(column).items())}
    said = list(dict.fromkeys(keys(column).values()))
    listed = ", ".join(repr(spelling[key]) for key in said[:8]) + (", ..." if len(said) > 8 else "")
    advice = "Say which value means a failure with --failed VALUE."

    def refuse(key: str, problem: str) -> DataError:
        return column.bad(column.cells.index(spelling[key]), problem)

    if failed is not None:
        given = [failed] if isinstance(failed, str) else list(failed)
        if given in (["filled"], ["empty"]) and given[0] not in said:
            return column.saying(known.MISSING) == (given == ["empty"])
        chosen = {_key(part.strip()) for text in given for part in ([text] if _key(text) in said else text.split(","))}
        others = [key for key in said if key not in chosen]
        if not chosen & set(said) and (len(said) > 1 or not chosen <= FAILURES | known.YES | known.NO):
            raise DataError(
                f"--failed names no value in column {column.name!r}, which holds {listed}. Choose from these."
            )
        for key in others:
            doubtful = not any(map(str.isalpha, key)) or key in known.UNCLEAR
            if (doubtful and len(others) > 1 and key not in known.YES | known.NO) or _misspelt(key, chosen):
                raise refuse(key, "is not clearly a failure or a suspension. Correct it, or add it to --failed.")
        if len(others) > 1:
            notes.append(f"Counted as suspensions: {', '.join(repr(spelling[key]) for key in others[:8])}.")
        return where(column, chosen)

    if "" in said:
        either = "If every filled cell is a failure, or every empty one, give --failed filled or --failed empty."
        raise refuse("", f"does not say whether the unit failed. Fill it in. Or: {advice} {either}")
    meaning, coded = header_meaning(column.header), known.YES | known.NO
    if column.numeric and not set(said) <= coded and (question := _not_a_status(column, listed)):
        raise DataError(question)
    if set(said) & coded and not set(said) & (FAILURES | known.SUSPENDED):
        if meaning is None:
            raise DataError(
                f"Column {column.name!r} holds {listed}, and its header does not say which is a failure. {advice}"
            )
        if stray := [key for key in said if key not in coded]:
            raise refuse(stray[0], f"is neither 0 nor 1. Correct it. Or, if these are codes: {advice}")
        return where(column, known.YES if meaning else known.NO)

    suspensions = [key for key in said if key in known.SUSPENDED]
    strange = [key for key in said if key not in FAILURES | known.SUSPENDED]
    if "c" in said and not (len(strange) > 1 and len(suspensions) == 1 and len(suspensions[0]) > 1):
        raise refuse("c", f"may mean censored or complete. {advice}")
    if strange:  # failure modes, if they stand beside one word for a suspension and none for a failure
        for key in strange:
            if key in known.UNCLEAR or not key[0].isalnum() or _misspelt(key, known.SUSPENDED) or set(said) & FAILURES:
                raise refuse(
                    key,
                    "is not a known word for a failure or a suspension. Correct it, to 'left' if the unit had failed "
                    f"before its time. Or: {advice}",
                )
        if len(suspensions) != 1:
            raise DataError(f"Column {column.name!r} holds {listed}, without one clear word for a suspension. {advice}")
        notes.append(f"Counted as failures: {', '.join(repr(spelling[key]) for key in strange[:8])}.")
    return ~where(column, known.SUSPENDED)


def _not_a_status(column: Column, listed: str) -> str | None:
    """The question for numbers that are under a header such as "failed", but look more like tallies than codes."""
    may_be_codes = contents.is_whole(column) and len(column.tally) <= 4 and column.values.max() < 10
    row = column.rows[int(np.argmax(~np.isin(column.values, [0, 1])))]
    start = f"Column {column.name!r} holds {listed}, so it is no status of 0 and 1 (see row {row})."
    codes = " If it holds codes, say which means a failure with --failed VALUE." if may_be_codes else ""
    if column.words & known.RUNNING_TOTAL:
        return f"{start} Give the number of units that each row adds, not a running total or a share."
    if column.words & known.MEANS_FAILED and not column.words & known.STATUS and contents.is_tally(column):
        return f"{start} If it counts the units that failed at each time, give --count {column.flag}.{codes}"
    if column.words & known.MEANS_SUSPENDED and contents.is_tally(column):
        return f"{start} If it counts suspensions, put the failures beside it, in a column headed 'failures'.{codes}"
    return None


def _misspelt(key: str, among: frozenset[str] | set[str]) -> bool:
    return (
        len(key) > 4
        and key not in known.SUSPENDED
        and not any(map(str.isdigit, key))
        and bool(difflib.get_close_matches(key, among, 1, 0.83))
    )
