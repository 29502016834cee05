"""Could a column that no role took change what a row means? These rules decide only whether to ask."""

import re
from collections.abc import Iterator
from itertools import permutations

import numpy as np

from .. import contents, roles
from .. import vocabulary as known
from ..layouts import METER
from ..numerals import date_in, days_between
from ..selection import Doubt, Lives, Selection
from ..status import MOST_STATUSES, sayings, where
from ..table import Column
from ..units import life_unit
from ..vocabulary import words


def require_no_doubt(selection: Selection, lives: Lives) -> None:
    """Raise one `Doubt` for all the columns that leave a role open."""
    free = [column for column in selection.free() if any(column.cells)]
    doubts = [] if selection.given & {"time", "start"} else list(_about_lives(selection, lives, free))
    doubts += [doubt for column in free for doubt in _about_column(selection, lives, column)]
    if doubts:
        columns = dict.fromkeys(column for doubt in doubts for column in doubt.columns)
        open_roles = dict.fromkeys(role for doubt in doubts for role in doubt.roles)
        raise Doubt(list(columns), list(open_roles), " ".join(dict.fromkeys(d.why for d in doubts if d.why)))


def _about_lives(selection: Selection, lives: Lives, free: list[Column]) -> Iterator[Doubt]:
    if "start" in selection.used and _are_spells(selection, lives):
        yield Doubt(selection.lives(), ["time"], METER)
    if (time := selection.used.get("time")) is None:
        return
    if rivals := [column for column in free if _is_rival(column, time, lives)]:
        yield Doubt([*rivals, time], ["time"])
    if any(contents.is_units(column) and len(set(map(life_unit, column.sample))) > 1 for column in free):
        yield Doubt([time], ["time"], "If a column might give the unit of each life, put it next, headed 'unit'.")
    dates = [column for column in free if contents.is_dates(column)][:6]
    follows = {_follows_dates(time, lives, *pair) for pair in permutations(dates, 2)}
    if False in follows and True not in follows:
        yield Doubt([time], ["time"], roles.between_dates(dates))


def _about_column(selection: Selection, lives: Lives, column: Column) -> Iterator[Doubt]:
    settled, has_ends = selection.settled, "start" in selection.used
    is_unread = not has_ends and roles.is_headed_status(column)
    if "status" not in settled and has_ends and _adds_to_ends(column, lives):
        yield Doubt([column], ["status"], "Equal ends are an exact failure, unless a status says 'left' or 'right'.")
    elif "status" not in settled and (is_unread or (lives.failed.all() and _may_be_status(column, lives))):
        yield Doubt([column], ["status"])
    elif "status" in selection.used.keys() - selection.given and not has_ends and _is_second_flag(column, lives):
        yield Doubt([column], ["status"], f"If {column} marks failures before their time, head it 'left_censored'.")
    if "count" not in settled and lives.counts is None and _may_be_count(column, lives):
        yield Doubt([column], ["count"])
    if "entry" not in settled and contents.is_truncation(column):
        yield Doubt([column], ["entry"], "Late entry needs the age at entry, and right truncation cannot be fitted.")
    elif "entry" not in settled and _may_be_entry(column, lives):
        yield Doubt([column], ["entry"])


def _are_spells(selection: Selection, lives: Lives) -> bool:
    """Whether a start and an end look like spells of service: inspections share dates, or leave survivors."""
    start, end, status = selection.used["start"], selection.used["end"], selection.used.get("status")
    metered = (start.words | end.words) & {"stop", "km", "miles", "mileage", "odometer", "meter", "reading"}
    if not (lives.failed.all() and start.words & {"start", "begin"} and (status or metered)):
        return False
    moments = np.unique([lives.starts, lives.times])
    steps = np.searchsorted(moments, lives.times) - np.searchsorted(moments, lives.starts)
    return bool(np.mean(steps > 1) > 0.3) and not (status and where(status, known.INTERVAL).any())


def _is_rival(column: Column, time: Column, lives: Lives) -> bool:
    """Whether a column could be the lives as well as the one that was taken for its header."""
    if contents.is_durations_in_words(column) or (column.role == "time" and contents.is_formulas(column)):
        return column.role == "time" or not roles.is_named_life(time)
    if time.role != "time" or not contents.is_measurement(column) or 0 in column.values[lives.rows][lives.failed]:
        return False
    if column.words & known.STRENGTH or ("failure" in column.words and column.words & {"load", "stress"}):
        return True
    # Lives vary more than most measurements do. A mere letter or a setting yields to any column that varies as much.
    spread, own = contents.spread(column.values), contents.spread(lives.times)
    is_setting = lives.counts is None and (len(time.tally) == 1 or (len(time.tally) <= 6 and contents.is_design(time)))
    if is_setting or time.words <= known.SHORT_TIME:
        return spread > min(0.1, own)
    least = 0.1 if roles.is_some_other_time(time) else max(0.3, 2 * own)
    is_plain = contents.is_plain(column) and not roles.is_some_other_time(column) and not (column.values < 0).any()
    of_a_patient = time.words == {"age"} and any(word.endswith(("time", "week")) for word in column.words)
    return of_a_patient or (is_plain and not roles.is_named_life(time) and spread > least)


def _follows_dates(time: Column, lives: Lives, first: Column, last: Column) -> bool | None:
    """Whether the lives are plainly lives, or grow with the days between two dates. None if those are no span."""
    if time.role == "time" and time.words <= known.TIME | known.OF_LIFE:
        return True
    some = np.flatnonzero(lives.times > 0)[:: max(len(lives.rows) // 200, 1)]
    days = days_between([(first.cells[row], last.cells[row]) for row in lives.rows[some]])
    days, times = days[np.isfinite(days)], lives.times[some][np.isfinite(days)]
    if not (days > 0).any() or np.mean(days >= 0) < 0.9:
        return None
    usage = times / np.maximum(days, 0.5)
    return bool(usage.max() <= 1.5 * usage.min() or (len(days) > 4 and contents.agreement(days, times) > 0.7))


def _adds_to_ends(column: Column, lives: Lives) -> bool:
    """Whether it is a status that an interval's ends do not bear out, or has a mark of its own on equal ends."""
    if not 1 < len(column.tally) <= 8 or contents.is_dates(column) or contents.is_kind_of_truncation(column):
        return False
    codes, equal = contents.codes(column)[1][lives.rows], lives.failed & (lives.starts == lives.times)
    if column.role == "status" and np.isin(codes[lives.failed], codes[~lives.failed]).any():
        return True
    marks = {key for key in sayings(column) if where(column, {key})[equal].any()} - known.FAILED - known.YES - {"e", ""}
    is_apart = not equal.all() and not np.isin(codes[~equal], codes[equal]).any()
    is_coded = column.words & known.KIND or (not column.numeric and len(column.tally) < min(6, len(column.cells)))
    return bool(is_apart and is_coded and contents.is_plain(column) and not all(map(known.DAMAGE.search, marks)))


def _may_be_status(column: Column, lives: Lives) -> bool:
    """Whether it may set some units apart as not having failed."""
    if contents.is_dates(column):
        return not all(map(date_in, column.tally)) and not column.words & known.BEGINNING
    is_plain, has_gaps = contents.is_plain(column), column.sample and column.saying(known.MISSING).any()
    if is_plain and has_gaps and (column.role == "status" or column.words & (known.OUTCOME | known.MEANS_FAILED)):
        return True
    if column.numeric:
        are_dates = has_gaps and all(re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", cell) for cell in column.sample)
        is_tally = lives.counts is not None and column.role != "count" and contents.may_count_units(column)
        is_part = is_tally and ((column.values[lives.rows] <= lives.counts).all() or _may_be_count(column, lives))
        return is_plain and bool(are_dates or is_part or _is_codes(column) or _is_limit(column, lives))
    if any(known.SURVIVAL.search(" ".join(words(cell))) for cell, _ in column.tally.most_common(5000)):
        return True
    if not 1 < len(column.tally) <= MOST_STATUSES:
        return False
    says_nothing_happened = column.words & known.OUTCOME and sayings(column).keys() & (known.SUSPENDED | known.NOTHING)
    if says_nothing_happened or (column.words & known.FATE and contents.has_few_values(column)):
        return True
    if contents.is_series_of_names(column):
        return False
    one_of_two = len(column.tally) == 2 < len(column.cells) and not contents.is_cyclic(column)
    if is_plain and (one_of_two or (has_gaps and len(set(column.sample)) < len(column.sample))):
        return True
    return bool(is_plain or column.words & known.REMARK) and _marks_the_longest(column, lives)


def _is_codes(column: Column) -> bool:
    """Whether it is a few small numbers such as 0 and 1, -1, 0 and 1, or 1 and 2."""
    values = set(column.values[:5000].tolist())
    small = contents.is_whole(column) and values <= {*range(-9, 10), 99}
    coded = min(values) <= 0 or values == {1, 2} or column.words & known.OUTCOME
    recurs = 1 < len(column.tally) <= min(8, len(column.cells) - 1) and not contents.is_cyclic(column)
    return column.role != "count" and bool(contents.is_binary(column) or (small and coded and recurs))


def _marks_the_longest(column: Column, lives: Lives) -> bool:
    """Whether one value stands on the longest lives and on no others, as when a test is stopped."""
    codes = contents.codes(column)[1][lives.rows]
    marked = codes == codes[lives.times.argmax()]
    units = marked.sum() if lives.counts is None else lives.counts[marked].sum()
    are_longest = units > 1 and lives.times[marked].min() >= lives.times[~marked].max(initial=0)
    is_only_mark = column.tally.keys() - {column.cells[lives.rows[marked][0]]} == {""}
    return bool(are_longest and (is_only_mark or np.ptp(lives.times[marked]) == 0))


def _is_limit(column: Column, lives: Lives) -> bool:
    """Whether it is never below the life, and is open or equal to it on some rows, as an end or a limit is."""
    ends = column.values[lives.rows]
    if (ends < lives.times).any() or (ends == lives.times).all() or (lives.starts < lives.times).any():
        return False
    is_open = column.saying(known.UNBOUNDED).any() or (column.words & (known.END | {"u", "r"}) and np.isnan(ends).any())
    return bool(is_open or np.sum(ends == lives.times) > max(len(ends) // 20, 1))


def _is_second_flag(column: Column, lives: Lives) -> bool:
    """Whether it says that some of the rows which the status calls failures are censored in another way."""
    is_flag = "cens" in column.header.lower() and contents.is_binary(column)
    return is_flag and 0 < np.mean(column.values[lives.rows][lives.failed] == 1) < 1


def _may_be_count(column: Column, lives: Lives) -> bool:
    """Whether whole numbers are headed as a tally may be, or stand beside distinct rows and run as a tally does."""
    hinted = not column.header or " ".join(words(column.header)) in known.MAYBE_COUNT
    if hinted and contents.is_tally(column) and len(column.tally) < len(column.cells):
        return True
    if not contents.may_count_units(column):
        return False
    values, rows = column.values[lives.rows], (lives.times + 1j * np.where(lives.failed, lives.starts, -1))[:5000]
    opens_with_none = 0 in lives.times and not values[lives.times == 0].any()
    if lives.failed.all() and (opens_with_none or column.words & known.INSPECTED):
        return True
    if len(np.unique(rows)) < 0.8 * len(rows) or contents.is_cyclic(column) or contents.is_design(column):
        return False
    failures, survivors = values[lives.failed], values[~lives.failed]
    in_bulk = survivors.size and failures.size and np.median(failures) == 1 and survivors.mean() > 2 * failures.mean()
    if in_bulk or np.mean(values == 1) >= 0.6:
        return True
    ages, levels = np.unique(lives.times), np.unique(values)
    fewest, most = levels[0], levels[-1]
    if (lives.starts < lives.times).any() or (len(ages) > 2 and np.ptp(np.diff(ages)) < 1e-9 * ages[-1]):  # classes
        return bool(most >= 1.5 * fewest and (fewest <= 10 or len(levels) > len(values) / 2))
    plural = re.fullmatch(r"\w+[^su]s|n(um)?_?(fail|dead|of)\w*", column.header.lower())
    if most - fewest == len(levels) - 1 and not plural:  # rig 1, rig 2, rig 3
        return False
    all_failed = lives.failed[:-1].all() and (lives.failed[-1] or values[-1] == most)  # but for a last row of survivors
    in_order = all_failed and (np.diff(lives.times) > 0).all() and not contents.has_few_values(column)
    has_thin_class = fewest <= min(20, most / 2) and (in_order or (plural and fewest >= 1))
    return bool(has_thin_class or (1 <= fewest <= 5 and most >= 3 * np.median(values)) or np.mean(values == 1) >= 0.3)


def _may_be_entry(column: Column, lives: Lives) -> bool:
    """Whether it is never past the life, and is either named as such ages are, or of the lives' own size."""
    if not column.numeric or contents.is_numbering(column) or contents.is_binary(column):
        return False
    ages, ends = np.nan_to_num(column.values[lives.rows]), np.where(lives.starts > 0, lives.starts, lives.times)
    if ages.min() < 0 or not ages.any() or (ages > ends).any() or contents.is_condition(column):
        return False
    ratios = ages[ends > 0] / ends[ends > 0]
    cut_short = np.mean(ratios == 1) > 0.2 and 0 < ratios.min() < 0.95  # the same lives, stopped at the end of a test
    if cut_short or column.words & (known.ENTRY | known.START | known.BEGINNING) or roles.is_last_seen(column):
        return True
    varies = len(set(ages[:1000])) >= 3 and contents.spread(ratios) >= 0.02 and contents.spread(ages) >= 0.15
    is_derived = len(ages) > 5 and ratios.max() < 0.5 and contents.agreement(ages, ends) > 0.9999
    if is_derived or not varies or not contents.is_plain(column):
        return False
    # The chance that every age would still be below its life if the ages were dealt out again.
    places = len(ends) - np.searchsorted(np.sort(ends), np.sort(ages)[::-1]) - np.arange(len(ends))
    chance = np.exp(np.log(places / np.arange(len(ends), 0, -1)).sum())
    return bool(chance < 0.01 or (np.median(ratios[ratios > 0]) > 0.15 and (chance < 0.5 or (ages == 0).any())))
