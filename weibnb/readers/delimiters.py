"""Which character separates the cells of a table of lives. csv.Sniffer cannot tell a decimal comma from one."""

import csv
import re
from itertools import dropwhile

from ..errors import DataError, UsageError
from .numerals import date_in, is_rule, is_value
from .rows import SPACE
from .units import is_quantity, life_unit, split_unit
from .vocabulary import has_physical_unit

NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": SPACE, "none": ""}


def named_delimiter(name: str) -> str:
    """The delimiter that a user asked for."""
    if name not in NAMES and (len(name) != 1 or name in '"\r\n'):
        raise UsageError(f"--delimiter takes one character, or comma, semicolon, tab, space or none; not {name!r}.")
    return NAMES.get(name, SPACE if name == " " else name)


def _fields(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])]


def _is_datum(cell: str) -> bool:
    return is_value(cell) or is_quantity(cell) or bool(date_in(cell))


def _count_words(line: str) -> int:
    return len(re.findall(r"[^\W\d]{2,}", line))


def _are_quantities(lines: list[str]) -> bool:
    """Whether these are one column of cells such as 112 h. In "12 f" and "15 s", the letters are statuses."""
    units = [split_unit(line.strip('"\t '))[1] for line in lines]
    known = [unit for unit in units if life_unit(unit) or has_physical_unit(unit)]
    return len(known) > len(lines) / 2 and (set(known) != {"s"} or len(known) == len(lines))


def detect_delimiter(lines: list[str], decimal: str | None) -> str:
    """Choose from a file's first lines that are not blank."""
    lines = [line for line in lines if not is_rule(line)]
    body = [line for line in lines if any(map(_is_datum, re.split(r'[\t;|," ]+', line)))]
    most_words = max(map(_count_words, body[len(body) * 3 // 4 :]), default=0)
    body = list(dropwhile(lambda line: _count_words(line) > most_words + 1, body))  # prose may have numbers in it
    if not body or lines[0] == ",0":  # the header that pandas gives a list
        return ","

    def usually(found: list[bool]) -> bool:
        return sum(found) > len(found) / 2 or (found[-1] and sum(found) >= len(found) / 2)

    for mark in "\t;|":
        if usually([len(fields := _fields(line, mark)) > 1 and any(map(_is_datum, fields)) for line in body]):
            return mark

    if _are_quantities(body) and (lines[0] == body[0] or "," not in lines[0]):
        return ""
    if usually([len(fields := _fields(line, ",")) > 1 and any(_are_quantities([c]) for c in fields) for line in body]):
        return ","  # and the space in 112 h separates nothing

    whole = [is_value(line.strip('"\t ')) for line in body]
    if not usually(whole):
        spaced = [line.split() for line in body]
        numeric = [
            any(map(is_value, words)) and not any(w[0] == "," or w[-1] == "," for w in words) for words in spaced
        ]
        commas = [line.count(",") for line in lines[-len(body) - 1 :]]
        return SPACE if usually(numeric) and not (min(commas) and len(set(commas)) == 1) else ","

    # Each line could be one number. "12,5" and "100 250" could also be two.
    first = lines.index(body[whole.index(True)])
    header, numbers = lines[first - 1] if first else "", [line for line, one in zip(body, whole, strict=True) if one]
    for mark, name in [(",", "comma"), (" ", "space")]:
        widths = {len(_fields(line, mark)) for line in numbers}
        if widths == {1}:
            continue
        if header:
            heads = _fields(header, mark)
            if len(heads) > 1 and len(heads) in widths and (mark == "," or len(widths) == 1):
                return NAMES[name]
        elif len(widths) == 1 and decimal is None:
            if all(re.fullmatch(r"[\d.]+,[01]", line) for line in numbers):
                return ","  # a time and a 0/1 status, which is asked about later
            raise DataError(
                f"{numbers[0]!r} could be one number or two columns. Give --decimal comma or --decimal point for one "
                f"number, or --delimiter {name} for two columns."
            )
    return ""
