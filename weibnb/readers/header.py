"""What each row of a file is: a title, the header, the units, or data. A row that could be either is asked about."""

import re
import textwrap

import numpy as np

from ..errors import DataError
from . import vocabulary
from .numerals import date_in, is_value, parse, settled_mark
from .rows import SPACE, Rows
from .units import is_quantity, life_unit
from .vocabulary import MISSING, role, words

_HEDGES = r"(?i)\b(about|approx|ca?|circa|est|estimated|over|under)\b"
_MULTIPLE = r"\(1[0., ]+[^\W\d]+\)|\[1[0., ]+[^\W\d]+\]|1[0., ]+[^\W\d]+"  # a header such as "(1000 h)"


def _is_data(cells: list[str]) -> bool:
    """Whether a row starts with a number, or with what is left of one after a slip or a spreadsheet's error."""
    first = next(filter(None, cells))
    slip = re.fullmatch(r"[-+<>~]?\d[\d.,]*\S{0,4}( \w{1,5})?|#[A-Z/0]+[!?]?|[-?*]+|=[A-Z$\d.*/+-]+", first)
    no_number = " ".join(words(first)) in vocabulary.UNCLEAR or first.lower() in vocabulary.UNBOUNDED
    return is_value(first) or bool(slip) or no_number


def _is_spoilt_number(cell: str) -> bool:
    """Whether a cell is a number with something stray about it, such as [35, ca. 35 h or l35, and so names nothing."""
    rest = re.sub(_HEDGES, "", cell)
    if not re.fullmatch(_MULTIPLE, rest):
        rest = re.sub(r"(?<=\d) ?([^\W\d]+)", lambda unit: "" if life_unit(unit[1]) else unit[0], rest)
    return bool(re.fullmatch(r"([^\w#]*[lOo]?|#\d)\d[\d.,]*\W*|.*[=\[({] ?\d[\d.,]*", rest))


def _holds_data(rows: list[list[str]], at: int) -> bool:
    """Whether a row has a number, or has a date or a quantity where a neighbouring row has one too."""
    if any(map(is_value, rows[at])):
        return True
    below, above = rows[at + 1 : at + 2], rows[max(at - 1, 0) : at]
    pairs = [pair for other in below + above for pair in zip(rows[at], other, strict=False)]
    return any(all(date_in(cell) or is_quantity(cell) for cell in pair) for pair in pairs)


def _is_spoilt_data(cells: list[str], below: list[list[str]]) -> bool:
    """Whether a row that names no lives has a spoilt number where the rows below it have numbers."""
    pairs = (pair for other in below for pair in zip(cells, other, strict=False))
    if any(role(cell) == "time" and not _is_spoilt_number(cell) for cell in cells):
        return False
    return any(_is_spoilt_number(a) and (is_value(b) or is_quantity(b)) for a, b in pairs)


def is_units(rows: list[list[str]]) -> bool:
    """Whether the first of these rows gives the units of those under it."""
    if len(rows) > 1 and len(rows[0]) > 1 and re.fullmatch("[-–—]+", "".join(rows[0])):  # no column has a unit
        return True
    if len(rows) < 2 or any(map(is_value, rows[0])) or not any(map(vocabulary.is_unit, rows[0])):
        return False
    columns = [[cells[at] for cells in rows[1:] if at < len(cells)] for at in range(len(rows[0]))]
    over_numbers = [cell for cell, below in zip(rows[0], columns, strict=True) if any(map(is_value, below))]
    recurs = any(cell not in MISSING and cell in below for cell, below in zip(rows[0], columns, strict=True))
    return any(map(vocabulary.is_unit, over_numbers)) and not recurs


def has_row_names(body: list[list[str]], delimiter: str) -> bool:
    """Whether each row starts with a name that the header leaves out, as in R's write.table."""
    names = [cells[0] for cells in body]
    if len({len(cells) for cells in body}) > 1 or len(set(names)) < len(names) or len(body) < 2:
        return False
    counted = names == [str(number) for number in range(1, len(names) + 1)]
    if delimiter in (",", SPACE) and all(re.fullmatch(r"\d{3}([.,]\d+)?", cells[1]) for cells in body):
        return counted and delimiter == SPACE  # else these may be 1,234 and 2,500, cut in two
    return counted or (delimiter in ("\t", SPACE) and all(map(str.isdigit, names))) or not any(map(is_value, names))


def find_header(rows: list[list[str]]) -> tuple[int, list[str]]:
    """Where the data starts, and the header if there is one: the row of words that names the most roles."""
    if rows[0] in (["", "0"], ["Unnamed: 0", "0"]) and len(rows) > 1 and rows[1][0] == "0":  # a list, from pandas
        return 1, ["", "value"]
    best, best_score, seen_number = -1, (False, -1), False
    width = max(sum(map(bool, cells)) for cells in rows[:200][-5:] if cells is not rows[0] or len(rows) == 1)
    for at, cells in enumerate(rows[:100]):
        if _is_data(cells):
            break
        if _holds_data(rows, at) or _is_spoilt_data(cells, rows[at + 1 : at + 4]):
            # This is a title such as "Lot, 12", or data that starts with a label.
            seen_number = True
            continue
        if best == at - 1 >= 0 and best_score[0] and _under_a_header(rows[best], rows[at : at + 200]):
            break
        roles = {role(cell) or ("time" if set(words(cell)) & vocabulary.START else None) for cell in cells} - {None}
        over_row_names = len(cells) == width == 2 and not cells[0]
        score = (sum(map(bool, cells)) + over_row_names >= min(width, 2), len(roles))
        if (score >= best_score and not seen_number) or (score > best_score and "time" in roles):
            best, best_score = at, score
    if best < 0 or not (best_score[0] or rows[best][0].casefold() in vocabulary.TIME):
        return best + 1, []  # at most a title, above columns that have no header
    below = (cells for cells in rows[best + 1 : best + 200] if cells != rows[best])
    recurs = any(a and a == b and not role(a) for cells in below for a, b in zip(rows[best], cells, strict=False))
    if recurs and "time" not in map(role, rows[best]):
        return best, []  # a word that recurs in its own column is data, in a row whose number is spoilt
    header = [" ".join(cell.split()) for cell in rows[best]]
    return best + 1, header[1:] if header[0] == "#" and len(header) > width else header


def _under_a_header(above: list[str], rows: list[list[str]]) -> bool:
    """Whether the first of these rows is the units of the row above, and not the header under a title."""
    named = [cell for cell in rows[0] if role(cell) == "time" and cell[0] not in "[("]
    only_units = all(cell in MISSING or vocabulary.is_unit(cell) for cell in rows[0])
    return only_units and len(named) < min(2, len(above)) and len(above) >= len(rows[0]) and is_units(rows)


def title_note(rows: Rows, count: int, header: list[str]) -> str:
    """The account of the first `count` rows, which stand above the header. None of them may be a row of the table."""
    below = rows.cells[count + 1 : count + 2]
    for number, cells in zip(rows.numbers[:count], rows.cells, strict=False):
        pattern = list(map(is_value, cells))
        if len(header) > 2 and any(pattern) and all(cells) and [pattern] == [list(map(is_value, r)) for r in below]:
            raise DataError(
                f"Row {number} looks like data, but stands above the header in row {rows.numbers[count]}. Move the "
                "header to the top, or remove the row if it is no unit."
            )
    text = " / ".join(" ".join(filter(None, cells)) for cells in rows.cells[:count])
    return f"Skipped as a title: {textwrap.shorten(text, 160, placeholder='...')!r}."


def refuse_stray_rows(numbers: list[int], body: list[list[str]], headed: bool) -> None:
    """Refuse a row that may count or sum up the others."""
    for number, cells in zip(numbers[-10:], body[-10:], strict=True):
        if _is_labelled_total(cells, body):
            raise DataError(f"Row {number} is a total or an average, not a unit. Remove it from a copy of the file.")
    if len(body) < 4 or numbers[-1] - numbers[0] == len(numbers) - 1:
        return
    blocks = np.split(np.arange(len(body)), np.flatnonzero(np.diff(numbers) > 1) + 1)
    if len(blocks) > min(0.6 * len(body), 50):  # blank rows are this file's habit, and set nothing apart
        return
    for block, following in zip(blocks, [*map(len, blocks[1:]), 0], strict=True):
        at = block[0]
        opens = at == 0 and not headed and len(block) <= min(2, len(body) / 4) and all(map(str.isdigit, body[0]))
        if opens or (len(block) == 1 and _is_no_life(body[at], body[:at] + body[at + 1 :], following)):
            raise DataError(
                f"Row {numbers[at]}: {' '.join(body[at]).strip()!r} is set apart by a blank row, so it may be a "
                "count, a total or a label. If so, remove it. If it is a life, remove the blank row."
            )


def _is_labelled_total(row: list[str], body: list[list[str]]) -> bool:
    """Whether a word such as "total" opens the row, or stands in a column that is otherwise empty."""

    def is_label(cell: str) -> bool:
        return " ".join(words(cell)) in vocabulary.TOTALS

    for at, cell in enumerate(row):
        if is_label(cell):
            filled = [cells[at] for cells in body if at < len(cells) and cells[at]]
            if not any(row[:at]) or (len(filled) < len(body) / 2 and all(map(is_label, filled))):
                return True
    return False


def _is_no_life(row: list[str], others: list[list[str]], following: int) -> bool:
    """Whether a row's only cell counts, sums or averages the others in its column, or is far below them all."""
    if any(row[:-1]):
        return False
    cells = [cells[len(row) - 1] for cells in [row, *others] if len(cells) >= len(row)]
    values = parse(cells, settled_mark(cells) or "point")
    value, rest = values[0], values[1:][np.isfinite(values[1:])]
    if not len(rest):
        return False
    return bool(
        np.isclose(value, [following, len(rest), rest.sum(), rest.mean()], 2e-3).any() or value < rest.min() / 10
    )
