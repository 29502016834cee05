"""How far past the data a figure lies."""

from ..lifedata.measures import measure_of
from ..lifedata.sample import LifeData
from ..wording import listing, with_unit

FAR = 2  # times the longest life


def past_the_data(value: float, data: LifeData) -> str:
    """Whether a value lies "past the data", "far past the data", or neither."""
    longest = data.times.max()
    return "far past the data" if value > FAR * longest else "past the data" if value > longest else ""


def far_extrapolation(names: list[str], data: LifeData) -> str:
    """The caution for values far past the data."""
    return (
        f"Far extrapolation: {listing(names)}. No unit was seen past {with_unit(data.times.max(), data.unit)}, less "
        "than half of that. The bounds do not allow for a new way of failing out there."
    )


def mean_extrapolation(mean: float, data: LifeData) -> str | None:
    """What must be said of a mean that rests on units which nobody saw fail."""
    measure, longest = measure_of(data), data.times.max()
    if data.failures < data.units / 2:
        state = "are still running" if measure.is_life else "did not fail"
        reason = f"{data.units - data.failures:,} of the {data.units:,} units {state}"
    elif mean > longest:
        reason = f"no unit was seen past {with_unit(longest, data.unit)}"
    else:
        return None
    return f"The mean {measure.one} is an extrapolation, since {reason}."
