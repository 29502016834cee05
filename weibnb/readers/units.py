"""The units that lives are written in: after a number, as in 112 h, or in a header."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..lifedata.measures import measure_of_unit
from . import vocabulary as known
from .numerals import VALUE, is_value, parse_clock
from .vocabulary import words


class Unit(NamedTuple):
    """Units of one `measure` convert exactly. A month has no fixed number of days, so the calendar is its own."""

    name: str
    measure: str
    size: float


_SPELLINGS = {
    Unit("milliseconds", "clock", 0.001): "ms msec",
    Unit("seconds", "clock", 1): "s sec secs second sek sekunden secondes segundos",
    Unit("minutes", "clock", 60): "min mins minute minuten minutos",
    Unit("hours", "clock", 3600): "h hr hrs hour std stunde stunden betriebsstunden heure heures hora horas ore uur",
    Unit("days", "clock", 86_400): "d day tag tage jour jours dia dias giorni dagen",
    Unit("weeks", "clock", 604_800): "wk wks week woche wochen semaine semaines semana semanas",
    Unit("months", "calendar", 1): "mo mos month monat monate mois mes meses mesi",
    Unit("years", "calendar", 12): "y yr yrs year jahr jahre an ans ano anos anni",
    Unit("kilometres", "distance", 1): "km kms kilometer kilometers kilometre",
    Unit("miles", "distance", 1.609344): "mi mile",
    Unit("cycles", "cycles", 1): "cyc cycle zyklen ciclos cicli lastwechsel lastspiele",
    Unit("kilocycles", "cycles", 1000): "kcycles",
    Unit("revolutions", "revolutions", 1): "rev revs umdrehungen",
    Unit("operations", "operations", 1): "ops actuations",
}
_UNITS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in [unit.name, *others.split()]}
_WORD = r"[^\W\d_]+\.?"
_QUANTITY = re.compile(rf"(?P<number>{VALUE.pattern})\s?(?P<unit>%|°?{_WORD}([ /]{_WORD})?)(?P<plus> ?\+)?")
_DAYS_AND_CLOCK = re.compile(r"(\d+) days?,? (\d+:\d\d:\d\d(\.\d+)?)")  # how pandas and Python write a duration
_NO_UNITS = known.FAILED | (known.SUSPENDED - {"s"}) | {"st", "nd", "rd", "th", "am", "pm"}


def life_unit(text: str) -> Unit | None:
    """The unit of time or of use that this spells, if any. A lone capital, such as S, is more often a code."""
    if len(text) == 1 and text.isupper() and text != "H":
        return None
    return _UNITS.get(" ".join(words(text)))


def split_unit(cell: str) -> tuple[str, str]:
    """A cell such as "112 h" as its number and its unit. Any other cell comes back whole, with no unit."""
    if duration := _DAYS_AND_CLOCK.fullmatch(cell):
        return f"{round(1e9 * (24 * int(duration[1]) + parse_clock(duration[2])))}e-9", "hours"
    quantity = None if is_value(cell) else _QUANTITY.fullmatch(cell)
    if quantity is None or quantity["unit"].lower() in _NO_UNITS:
        return cell, ""
    return quantity["number"] + (quantity["plus"] or ""), quantity["unit"]


def is_quantity(cell: str) -> bool:
    """Whether this is a number with a unit."""
    return bool(split_unit(cell)[1])


def factor(unit: str, target: str) -> float | None:
    """How many of `target` make one `unit`; None if the one cannot be turned into the other."""
    old, new = life_unit(unit), life_unit(target)
    if old and new and old.measure == new.measure:
        return old.size / new.size
    return 1.0 if unit.rstrip(".s") == target.rstrip(".s") and bool(unit) == bool(target) else None


def usual_unit(cells: Sequence[str]) -> str:
    """The unit that most of these cells carry. Names such as 1A, 1B and 2C have none."""
    carried = Counter(split_unit(cell)[1] for cell in cells)
    plain = carried.pop("", 0)
    if carried.total() < max(plain, 1):
        return ""
    unit, times = carried.most_common(1)[0]
    is_known = life_unit(unit) or known.has_physical_unit(unit)
    return unit if is_known or times >= 0.8 * len(cells) else ""


def unit_in_header(header: str) -> str:
    """The unit that a header gives. Where other words may scale it, as in "1000 cycles", that is the whole header."""
    bracket = re.search(r"[(\[]\s*(?:in )?(.+?)\s*[)\]]", header)
    inside = bracket[1] if bracket else ""
    if _unit_words(inside) or (len(inside) > 1 and measure_of_unit(inside)) or known.has_physical_unit(f"({inside})"):
        return inside
    named = _unit_words(header)
    if not named and known.role(header) == "time":  # such as "life at 30 kV"
        return ""
    if not named:
        return next((word for word in re.findall(r"\w+", header) if word.lower() in known.PHYSICAL - {"per"}), "")
    rest = set(words(header)) - set(words(named[0]))
    if len(named) > 1 or not rest <= known.BESIDE_A_UNIT:
        whole = header.replace("_", " ")
        return whole.lower() if rest <= {"thousands", "millions", "of"} else whole
    return named[0].lower() if named[0].isupper() or named[0].lower().endswith("s") else named[0]


def _unit_words(text: str) -> list[str]:
    found = [word for word in re.findall(r"[^\W\d_]+", text) if life_unit(word)]
    return [word for word in found if word.lower() not in ("y", "d", "s", "an") or (word == "s" == text)]
