"""What a column's cells show it to be, whatever its header says."""

import re

import numpy as np

from ..lifedata.sample import Array
from . import vocabulary as known
from .numerals import date_in
from .table import Column
from .units import life_unit


def is_whole(column: Column) -> bool:
    """Whether every cell is a whole number."""
    return column.numeric and bool((np.isfinite(column.values) & (column.values == np.floor(column.values))).all())


def has_fractions(column: Column) -> bool:
    """Whether any of its numbers is not whole."""
    return bool((column.values > np.floor(column.values)).any())


def is_binary(column: Column) -> bool:
    """Whether it holds nothing but 0, 1 and blanks."""
    return bool(column.sample) and all(re.fullmatch(r"[01]([.,]0+)?|", cell) for cell in column.sample)


def is_numbering(column: Column) -> bool:
    """Whether it counts the rows: whole numbers that rise by one."""
    return len(column.cells) > 2 and is_whole(column) and bool((np.diff(column.values) == 1).all())


def is_row_names(column: Column, columns: list[Column]) -> bool:
    """Whether it is the first column as R and pandas write it: a name for each row, under no real header."""
    unnamed = column.header.lower() in ("", "rownames", "row.names", "unnamed: 0", "...1", "#")
    headed = any(other.header for other in columns)
    return column is columns[0] and unnamed and headed and len(column.tally) == len(column.cells)


def is_formulas(column: Column) -> bool:
    """Whether it holds formulas with no result."""
    return bool(column.sample) and all(cell.startswith("=") for cell in column.sample)


def is_dates(column: Column) -> bool:
    """Whether most of its values are dates."""
    dates = sum(bool(date_in(cell)) for cell in column.sample)
    return not column.numeric and dates > 0 and 3 * dates >= len(column.sample)


def is_years(column: Column) -> bool:
    """Whether it holds years of the calendar."""
    return "year" in column.words and is_whole(column) and 1900 <= column.values.min() <= column.values.max() < 2100


def has_few_values(column: Column) -> bool:
    """Whether its cells repeat, as the names of groups and the levels of a setting do."""
    selection = column.numeric and not is_label(column) and not is_design(column)  # readings repeat too, by chance
    return 1 < len(column.tally) <= min(0.67 * len(column.cells), 15 if selection else 200)


def is_design(column: Column) -> bool:
    """Whether its values were dealt out by plan: each repeated, and about as often as the others."""
    sizes = column.tally.values()
    return len(sizes) > 1 and min(sizes) > 1 and max(sizes) - min(sizes) <= 1


def is_cyclic(column: Column) -> bool:
    """Whether it runs through its values in turn, at least three times."""
    period = len(column.tally)
    return len(column.cells) >= 3 * period and column.cells[period:] == column.cells[:-period]


def is_series_of_names(column: Column) -> bool:
    """Whether its values are A, B, C, or one word with a number or letter: Rig 1, Rig 2."""
    names = sorted(cell.upper() for cell in column.tally)
    stems = {re.sub(r"\d+|(?<=[ _-])[A-Z]$", "#", name) for name in names}
    lettered = names == [chr(ord("A") + place) for place in range(len(names))]
    return not column.numeric and (lettered or (len(stems) == 1 and len(names) > 1))


def is_durations_in_words(column: Column) -> bool:
    """Whether its cells are like "2 d 4 h" or "about 300 hours": lengths of life, but no numbers that can be read."""
    if column.numeric or has_few_values(column) or is_label(column):
        return False
    timed = [c for c in column.sample if re.search(r"\d", c) and (c[0] in "~≈" or any(map(life_unit, known.words(c))))]
    return 2 * len(timed) > len(column.sample)


def is_kind_of_truncation(column: Column) -> bool:
    """Whether it says in what way each unit is truncated, and not at what age."""
    in_words = "trunc" in column.header.lower() and bool(column.sample) and not column.numeric
    return known.is_kind_of_truncation(column.header) or (in_words and not is_formulas(column))


def is_truncation(column: Column) -> bool:
    """Whether it says that some unit is truncated."""
    in_words = is_kind_of_truncation(column) and column.saying(frozenset({"left", "right"})).any()
    return bool(in_words or ("trunc" in column.header.lower() and np.nan_to_num(column.values).any()))


def is_units(column: Column) -> bool:
    """Whether its cells are units of time or of use, such as h and days. A lone s is taken for a status."""
    return all(map(life_unit, column.sample)) and bool(set(column.sample) - {"s", "d", "y"})


def is_tally(column: Column) -> bool:
    """Whether every cell could be a number of units."""
    return is_whole(column) and column.values.min() >= 0 and not life_unit(column.unit)


def may_count_units(column: Column) -> bool:
    """Whether it is a tally that varies, under a header that does not make it something else."""
    is_other = column.role == "time" or column.words & (known.START | known.END) or not is_plain(column)
    return is_tally(column) and len(column.tally) > 1 and not (is_other or is_binary(column) or is_numbering(column))


def may_be_codes(column: Column) -> bool:
    """Whether it is words that are no dates, or a few whole numbers that recur or are single digits."""
    if not column.numeric:
        return not is_dates(column) and not is_durations_in_words(column)
    recur = len(set(column.sample)) <= min(0.67 * len(column.sample), 12)
    return (recur or not (abs(column.values) > 9).any()) and not has_fractions(column)


def is_measurement(column: Column) -> bool:
    """Whether it has many different numbers, which neither name nor count the rows, nor describe their surroundings."""
    is_other = (
        column.role == "count"
        or column.words & (known.AMBIENT | {"cost", "price"})
        or is_label(column)
        or is_numbering(column)
    )
    return column.numeric and not is_other and len(column.tally) > 2 and not has_few_values(column)


def is_label(column: Column) -> bool:
    """Whether its header says that it names a unit or a group, or holds remarks."""
    how_many = re.match(r"(number|no|nr) \w", " ".join(known.words(column.header)))  # as in "number leaking"
    counting = how_many or column.words & {"size", "qty", "quantity", "count"}
    return bool(column.words & (known.LABEL | known.REMARK)) and column.role is None and not counting


def is_condition(column: Column) -> bool:
    """Whether its header says that it is a physical reading or setting."""
    named = column.words & known.CONDITION or known.has_physical_unit(f"{column.header} {column.unit}")
    return bool(named) and column.role is None and column.numeric


def is_plain(column: Column) -> bool:
    """Whether its header gives no reason to think it harmless."""
    return not (is_label(column) or is_condition(column) or is_years(column))


def spread(values: Array) -> float:
    """The standard deviation as a share of the mean."""
    values = values[np.isfinite(values)]
    return float(values.std() / abs(values.mean())) if len(values) and values.mean() else 0.0


def codes(column: Column) -> tuple[list[str], Array]:
    """Its distinct values in the order of their first rows, and each row's place among them. 5 and 5.0 are one."""
    places: dict[str | float, int] = {}
    spellings: list[str] = []
    place_of = {}
    for cell in column.tally:
        key = float(cell) if re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.0+)?", cell) else cell
        if key not in places:
            places[key] = len(spellings)
            spellings.append(cell)
        place_of[cell] = places[key]
    return spellings, np.fromiter(map(place_of.__getitem__, column.cells), np.int32, len(column.cells))


def agreement(first: Array, second: Array) -> float:
    """The rank correlation of two columns, over some of the rows where both are finite."""
    rows = np.flatnonzero(np.isfinite(first) & np.isfinite(second))
    rows = rows[:: max(len(rows) // 5000, 1)]
    ranks = [np.searchsorted(np.sort(values[rows]), values[rows]) for values in (first, second)]
    return float(np.corrcoef(ranks[0], ranks[1])[0, 1]) if len(rows) > 2 and all(rank.any() for rank in ranks) else 0.0
