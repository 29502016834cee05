"""What a sample measures, so that strengths and voltages are not spoken of as times."""

import re
from typing import NamedTuple

from .sample import LifeData


class Measure(NamedTuple):
    """The words for one value and for many, for an axis of them, and for the `level` that a unit has reached."""

    one: str
    many: str
    axis: str
    level: str

    @property
    def is_life(self) -> bool:
        """Whether units age towards it, so that they can wear, be inspected, and be still running."""
        return self.one == "life"

    @property
    def threshold(self) -> str:
        """What a location parameter stands for."""
        return "failure-free period" if self.is_life else "threshold"


TIME = Measure("life", "lives", "Time", "time")
USE = Measure("life", "lives", "Life", "age")  # in kilometres, cycles and the like
STRENGTH = Measure("strength", "strengths", "Strength", "stress")
LOAD = Measure("strength", "strengths", "Load", "load")
VOLTAGE = Measure("voltage", "voltages", "Voltage", "voltage")
OTHER = Measure("value", "values", "Value", "value")

_UNITS = {
    STRENGTH: r"[kmgh]?pa|(mega|giga)?pascals?|[km]?psi|ksi|(k?n|mn|kgf?|lbf?) ?/ ?(mm|cm|m|in)\^?[2²]|c?n/d?tex"
    r"|[km]?v ?/ ?(mm|cm|m|mil|[µμu]m)",
    LOAD: r"[kmc]?n|(kilo)?newtons?|lbf|kgf|kips?",
    VOLTAGE: r"[km]?v( ?(ac|dc|rms|peak))?|(kilo|milli)?volts?",
    OTHER: r"[mcnµμu]m|m/s|km/h|mph|knots|° ?[cf]|deg ?[cf]|[km]?(j|a|w|hz|g|bar)|lbs?|%|k?n[ ·.-]m|mpa.*m.*",
}
_HEADERS = {
    STRENGTH: r"strength|stress|festigkeit|resistencia|résistance|强度",
    LOAD: r"\b(load|force|kraft|bruchlast)",
    VOLTAGE: r"volt|电压",
    OTHER: r"speed|pressure|torque|toughness|energy|diameter|thickness|temperature",
}
_OF_TIME = r"\b([mµμ]?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|wks?|weeks?|months?|y|yrs?|years?)\b"


def measure_of_unit(unit: str) -> Measure | None:
    """What a physical unit such as MPa measures; None for any other, such as one of time or of use."""
    return next((measure for measure, units in _UNITS.items() if re.fullmatch(units, unit.lower())), None)


def measure_of(data: LifeData) -> Measure:
    """Go by the unit, or else by the header of the column. With neither, the values are times."""
    if data.unit:
        return measure_of_unit(data.unit) or (TIME if re.search(_OF_TIME, data.unit.lower()) else _by_header(data, USE))
    return _by_header(data, TIME)


def _by_header(data: LifeData, otherwise: Measure) -> Measure:
    header = (data.columns.get("time") or data.columns.get("end", "")).lower().replace("_", " ")
    if re.search(r"time|life|cycles|\bage\b", header):  # such as "life under load"
        return otherwise
    return next((measure for measure, words in _HEADERS.items() if re.search(words, header)), otherwise)
