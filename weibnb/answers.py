"""The whole answer to an engineer's question about a file: estimates, bounds, cautions, and how groups compare.

`weibnb fit` prints it, and the report lays it out.
"""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from .errors import DataError, FitWarning
from .fit_result import Fit
from .fitting import estimate
from .lifedata.sample import LifeData, doubts_about
from .wording import listing, number, p_value

if TYPE_CHECKING:
    from .estimators.group_comparison import Difference


@dataclass(frozen=True)
class Question:
    """What is asked. B10 is always given. The cautions cover it, the `percents` and the mission time."""

    method: str = "mle"
    options: dict[str, Any] = field(default_factory=dict)
    bounds: str = "auto"
    confidence: float = 0.9
    percents: Sequence[float] = ()
    mission_time: float | None = None
    further_percents: Sequence[float] = ()  # B-lives to give for reference, which raise no caution


class Row(NamedTuple):
    """An estimate, and its (low, high) if it has them."""

    estimate: float
    bounds: tuple[float, float] | None = None


class Answer(NamedTuple):
    """One sample's answer. `rows` has shape, scale, location, b10 and so on, and reliability at a mission time."""

    fit: Fit
    kind: str | None
    rows: dict[str, Row]
    cautions: list[str]


@dataclass(frozen=True)
class Answers:
    """An answer for each group that has one, and the reason for each that has none. With no groups, the key is ""."""

    data: LifeData
    question: Question
    fitted: dict[str, Answer]
    refused: dict[str, str]
    compared: list[str]
    difference: "Difference | None"

    @property
    def cautions(self) -> list[str]:
        """Every caution, each under the name of its group."""
        if not self.data.groups:
            return self.fitted[""].cautions
        found = list(doubts_about(self.data))
        for name in self.data.groups:
            own = self.fitted[name].cautions if name in self.fitted else [f"No fit. {self.refused[name]}"]
            found += [f"Group {name!r}: {caution}" for caution in own]
        return found

    def comparison(self) -> str:
        """Whether the groups differ, in a sentence or two."""
        test = self.difference
        if test is None:
            return "The groups cannot be compared, since fewer than two have a maximum-likelihood fit."
        verdict = "The groups differ" if test.p_value < 0.05 else "The data does not show that the groups differ"
        text = (
            f"{verdict} (likelihood ratio {number(test.statistic, 3)} on {test.degrees_of_freedom} degrees of freedom, "
            f"{p_value(test.p_value)})."
        )
        if left_out := [repr(name) for name in self.data.groups if name not in self.compared]:
            text += f" The test leaves out {listing(left_out)}, for want of a maximum-likelihood fit."
        return text


def fit_all(data: LifeData, question: Question) -> tuple[dict[str, Fit], dict[str, str]]:
    """The fit of each group, or of the whole, and the reasons of those without one. At least one must have a fit."""
    if not data.groups:
        return {"": estimate(data, question.method, question.options)}, {}
    fits, refused = {}, {}
    for name, group in data.groups.items():
        try:
            fits[name] = estimate(group, question.method, question.options)
        except DataError as error:
            refused[name] = str(error)
    if not fits:
        name, reason = next(iter(refused.items()))
        raise DataError(f"No group of column {data.columns['group']!r} can be fitted. Group {name!r}: {reason}")
    return fits, refused


def answer_all(data: LifeData, question: Question) -> Answers:
    """Answer the question for each group, or for the whole."""
    from .estimators.group_comparison import any_difference

    fits, refused = fit_all(data, question)
    compared = []
    for name, group in data.groups.items():
        with suppress(DataError):
            estimate(group)
            compared.append(name)
    difference = None
    if len(compared) > 1:
        with suppress(DataError):
            difference = any_difference([data.groups[name] for name in compared])
    fitted = {name: _answer(result, question) for name, result in fits.items()}
    return Answers(data, question, fitted, refused, compared, difference)


def _answer(result: Fit, question: Question) -> Answer:
    kind, level = result.bounds_kind(question.bounds), (question.confidence, question.bounds)
    percents = sorted({10, *question.percents, *question.further_percents})
    with warnings.catch_warnings(action="ignore", category=FitWarning):  # the cautions have them all
        rows = {
            "shape": Row(result.shape, result.shape_bounds(*level) if kind else None),
            "scale": Row(result.scale, result.scale_bounds(*level) if kind else None),
            "location": Row(result.location),
        }
        for percent in percents:
            bounds = result.b_life_bounds(percent, *level) if kind else None
            rows[f"b{percent:g}"] = Row(result.b_life(percent), bounds)
        if (mission := question.mission_time) is not None:
            bounds = result.reliability_bounds(mission, *level) if kind else None
            rows["reliability"] = Row(result.reliability(mission), bounds)
    relied_on = sorted({10, *question.percents})
    return Answer(result, kind, rows, result.cautions(relied_on, question.mission_time, question.bounds))
