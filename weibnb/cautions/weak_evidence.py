"""Where an answer rests on little: few failures, weak bounds, an assumed shape, or ages that nobody saw."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..advice import Advised
from ..lifedata.sample import LifeData
from ..wording import listing, with_unit

FAR = 2  # times the longest life
METHOD_NAMES = {
    "mle": "maximum likelihood",
    "bayes": "Bayes",
    "least_squares": "least squares",
    "weighted_least_squares": "weighted least squares",
    "term_omission": "term omission",
    "teimouri_gupta": "Teimouri-Gupta",
    "cv_algorithm": "the CV algorithm",
    "mle_3p": "three-parameter likelihood",
    "weibayes": "Weibayes",
    "minimum_envelope": "the minimum envelope",
}
KIND_NAMES = {
    "adjusted": "adjusted likelihood-ratio",
    "conditional": "conditional",
    "likelihood": "likelihood-ratio",
    "fisher": "Fisher",
    "weibayes": "Weibayes",
}


def little_data(data: LifeData, options: Mapping[str, Any]) -> Iterator[str]:
    """Few failures, and what was assumed in their place."""
    if data.failures == 1 and "shape" not in options:
        yield "There is one failure, so the data says next to nothing about the shape, and any bounds are rough."
    elif 0 < data.failures < 10:
        only = "is only one failure" if data.failures == 1 else f"are only {data.failures} failures"
        yield f"There {only}. Rely on the bounds more than on the estimates."
    if options.get("shape") or options.get("shape_prior") is not None:
        yield "The results take what was given about the shape as true, and do not allow for its being wrong."


def fallback(asked: str) -> str:
    """The caution for a kind of bounds that does not exist for this data."""
    needs = "two exact failure times and no late entry" if asked == "conditional" else "two failures"
    return f"{asked.capitalize()} bounds need {needs}, so these are likelihood-ratio bounds."


def weak_bounds(data: LifeData, method: str, asked: str, used: str | None, default: str | None) -> Iterator[str]:
    """No bounds, or a kind that the user chose and that holds less often than the default."""
    if used is None:
        kind = "" if default is None else f"{KIND_NAMES[asked]} "
        yield Advised(
            f"This fit by {METHOD_NAMES[method]} has no {kind}bounds.", "Maximum likelihood, the default, gives them."
        )
    elif asked not in ("auto", used) and used != "weibayes":
        yield fallback(asked)
    if used not in (None, default, "adjusted") and data.failures < 30:
        yield Advised(
            f"On data like this, with few failures, {KIND_NAMES[used or '']} bounds hold less often than they promise.",
            "The default bounds are safer.",
        )


def far_extrapolation(names: list[str], longest: float, unit: str) -> str:
    """The caution for times far past the data."""
    return (
        f"Far extrapolation: {listing(names)}. No unit was seen past {with_unit(longest, unit)}, less than half of "
        "that. The bounds do not allow for a new way of failing at greater ages."
    )


def extrapolation(data: LifeData, lives: Mapping[float, float], mission_time: float | None) -> Iterator[str]:
    """B-lives, given by percent, and a mission time that lie outside what was seen."""
    longest = float(data.times.max())
    times = {f"B{percent:g}": life for percent, life in lives.items()}
    if mission_time is not None:
        times["the mission time"] = mission_time
    if far := [name for name, time in times.items() if time > FAR * longest]:
        yield far_extrapolation(far, longest, data.unit)
    if not data.failures:
        return
    if past := [name for name, time in times.items() if longest < time <= FAR * longest]:
        yield (
            f"Extrapolation: {listing(past)}. No unit was seen past {with_unit(longest, data.unit)}, so this rests "
            "on the Weibull's form."
        )
    if rare := [f"B{percent:g}" for percent in lives if percent / 100 < 0.1 / data.units]:
        yield f"Far extrapolation: {listing(rare)}. So small a share cannot be seen among {data.units:,} units."
    first_entry = 0 if data.entries is None else data.entries[data.times > data.entries].min()
    if unseen := [name for name, time in times.items() if time < first_entry]:
        yield (
            f"Extrapolation: {listing(unseen)}. No unit was watched before age {with_unit(first_entry, data.unit)}, "
            "so this rests on the Weibull's form."
        )
