"""The report's sentences."""

from collections.abc import Iterator

import numpy as np

from ...advice import in_python, parts
from ...answers import LEVEL, Answer
from ...cautions.lack_of_fit import LOCATION_LEVEL, LOGNORMAL_LEAD, is_bent
from ...cautions.model_free import matters_little
from ...estimators.adequacy import FEWEST_FAILURES, Adequacy
from ...fit_result import diagnosis_of
from ...lesson.stale_cells import is_live
from ...lifedata.sample import LifeData, doubts_about
from ...presentation.text import say, verbatim
from ...wording import listing, number, p_value, percentage, with_unit
from .analysis import Case


def finding(case: Case) -> str:
    """The answer in a sentence or two of plain text, for the index and the console."""
    return f"{case.title}: {_headline(case)}"


def summary(case: Case) -> None:
    """The title, the answer, the size of the sample, and every caution. Only a live notebook shows the advice."""
    data = case.data
    say(f"# {verbatim(' '.join(case.title.split()))}")
    say(f"> **{verbatim(_headline(case))}**")
    say(
        f"The data has {_some(data.units, 'unit')}: {_some(data.failures, 'failure')} and "
        f"{_some(data.units - data.failures, 'suspension')}."
        + ("" if data.entries is None else " Some came under observation late, and the fit allows for that.")
    )
    if cautions := case.answers.cautions:
        shown = [in_python(caution, name_reader=False) if is_live() else parts(caution)[0] for caution in cautions]
        say("**Warnings**\n\n" + "\n".join(f"- {verbatim(caution)}" for caution in shown))


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def _headline(case: Case) -> str:
    if case.data.groups:
        return _groups_headline(case)
    answer, question = case.answers.fitted[""], case.answers.question
    found, text = diagnosis_of(answer.fit), " ".join(_answers(case, answer))
    if "shape" in question.options and case.data.failures:
        text += f" That takes the shape to be {answer.fit.shape:g}."
    if found.rounding or found.pile or doubts_about(case.data):
        text += " The times may not mean what this assumes, so read the warnings first."
    if found.pooled:
        return f"These lives are not from one population, so do not rely on the figures that follow. {text}"
    if not found.rejection:
        return text
    b10 = next(figure.free for figure in answer.checks if figure.name == "B10")
    if np.isfinite(b10.estimate):
        least = f", and at least {with_unit(b10.low, case.unit)}" if b10.low > 0 else ""
        second = f"An estimate that assumes no model puts B10 at {with_unit(b10.estimate, case.unit)}{least}."
    else:
        second = "The data alone gives no B10 to check this against."
    if matters_little(answer.checks):
        return f"{text} The lives depart from a Weibull, but that matters little here. {second}"
    return f"The test of fit rejects the Weibull for these lives, so do not rely on its figures. {text} {second}"


def _answers(case: Case, answer: Answer) -> Iterator[str]:
    """A sentence or two for B10, and for each other figure that was asked for."""
    question, unit = case.answers.question, case.unit
    confidence = f"{50 * (1 + question.confidence):g}% confidence"
    assumed = not case.data.failures
    if assumed:
        yield "No unit failed."
    for percent in [10, *sorted(set(question.percents) - {10})]:
        life, bounds = answer.rows[f"b{percent:g}"]
        if assumed and bounds:
            least = with_unit(bounds[0], unit)
            yield f"If the shape is {answer.fit.shape:g}, B{percent:g} is at least {least}, with {confidence}."
            continue
        name = "B10, the life by which one unit in ten fails," if percent == 10 else f"B{percent:g}"
        yield f"{name} is estimated at {with_unit(life, unit)}."
        if bounds and bounds[0] > 0:
            yield f"With {confidence} it is at least {with_unit(bounds[0], unit)}."
        elif bounds:
            yield f"The data sets no lower bound on it with {confidence}."
    if question.mission_time:
        share, bounds = answer.rows["reliability"]
        start = f"The reliability at {with_unit(question.mission_time, unit)} is"
        if assumed and bounds:
            yield f"{start} then at least {percentage(bounds[0])}."
        else:
            least = f", and with {confidence} it is at least {percentage(bounds[0])}" if bounds else ""
            yield f"{start} estimated at {percentage(share)}{least}."


def _groups_headline(case: Case) -> str:
    answers, column, sentences = case.answers, repr(case.data.columns["group"]), []
    fitted = answers.fitted.items()
    if rejected := [repr(name) for name, answer in fitted if answer.checks and not matters_little(answer.checks)]:
        sentences.append(f"The test of fit rejects the Weibull where {column} is {listing(rejected)}.")
    if answers.difference is None:
        sentences.append(f"The groups of {column} cannot be compared.")
    elif answers.difference.p_value < LEVEL:
        sentences.append(f"The lives differ between the groups of {column}.")
    else:
        sentences.append(f"The data does not show that the lives differ between the groups of {column}.")
        if left_out := [repr(name) for name in case.data.groups if name not in answers.compared]:
            sentences.append(f"That leaves out {listing(left_out)}, which cannot be fitted.")
    b10 = {name: answer.rows["b10"].estimate for name, answer in fitted if answer.fit.data.failures}
    if b10:
        low, high = min(b10, key=b10.__getitem__), max(b10, key=b10.__getitem__)
        least, most = (f"{with_unit(b10[name], case.unit)} in group {name!r}" for name in (low, high))
        span = f"runs from {least} to {most}" if len(b10) > 1 else f"is {least}"
        sentences.append(f"B10, the life by which one unit in ten fails, {span}.")
    if unfailed := [repr(name) for name, data in case.data.groups.items() if not data.failures]:
        sentences.append(f"No unit failed in {listing(unfailed)}.")
    if len(ratios := answers.about_ratios()) == 1:
        sentences += ratios
    return " ".join(sentences)


def meaning(case: Case) -> None:
    """What the shape says, and how far the bounds can be trusted."""
    answers = case.answers
    bounds = None if case.data.groups else answers.fitted[""].rows["shape"].bounds
    if bounds and "shape" not in answers.question.options and not diagnosis_of(answers.fitted[""].fit).rejection:
        if bounds[0] > 1:
            say("The shape is above 1, so the risk of failure rises with age, as in wear.")
        elif bounds[1] < 1:
            say("The shape is below 1, so the risk of failure falls with age, as when weak units fail early.")
        else:
            say(
                "The bounds on the shape include 1, so the data does not show whether the risk rises or falls with age."
            )
    for sentence in dict.fromkeys(filter(None, map(_about_bounds, answers.fitted.values()))):
        say(sentence)


def _about_bounds(answer: Answer) -> str | None:
    if diagnosis_of(answer.fit).rounding or diagnosis_of(answer.fit).rejection:
        return None
    if answer.kind == "conditional" and answer.fit.bounds_kind() == "conditional":
        return "Conditional bounds are exact for Weibull lives if every unit failed, or was suspended at a failure."
    if answer.kind == "conditional":
        return "Conditional bounds are approximate here, because units were suspended at times other than failures."
    if answer.kind == "adjusted":
        return (
            "Adjusted bounds serve where no exact ones are known. They are likelihood-ratio bounds with a correction "
            "for small numbers of failures, and in simulations they hold about as often as they promise, or more often."
        )
    return None


def test_of_fit(case: Case) -> None:
    """Whether the plot is straight, and whether a lognormal or a location would do better."""
    unit, tested = f" {verbatim(case.unit)}" if case.unit else "", False
    for name, answer in case.answers.fitted.items():
        evidence, data = diagnosis_of(answer.fit).evidence, answer.fit.data
        label = f"**Group {verbatim(repr(name))}.** " if case.data.groups else ""
        if np.isnan(evidence.lognormal_lead):
            cause = "are too few failures" if data.failures < FEWEST_FAILURES else "is no two-parameter fit with which"
            say(f"{label}There {cause} to test the Weibull, or to support a location. Both are assumptions here.")
            continue
        rounding = diagnosis_of(answer.fit).rounding
        if rounding and rounding.readings:
            label += "The failure times are rounded, so these tests take each as an interval."
        say(f"{label}\n\n" + "\n".join(_findings(evidence, answer.fit.data, unit, bool(rounding))))
        tested = True
    if tested:
        say("A p-value is how often true Weibull lives would stray this far. Those here are approximate.")


def _findings(evidence: Adequacy, data: LifeData, unit: str, rounded: bool) -> Iterator[str]:
    if is_bent(evidence):
        straight = (
            f"**No, the plot bends** ({p_value(evidence.bend_p)}). Its slope is about "
            f"{number(evidence.early_shape, 2)} before {number(evidence.bend_time, 3)}{unit}, and "
            f"{number(evidence.late_shape, 2)} after."
        )
    elif np.isnan(evidence.bend_p):
        straight = "The failures fall at too few distinct times to test for a bend."
    elif evidence.bend_p < 0.05:
        straight = f"Nearly. It bends ({p_value(evidence.bend_p)}), but its slope changes by less than a tenth."
    else:
        straight = f"No bend is evident ({p_value(evidence.bend_p)})."
        if data.failures < 50:
            straight += " With so few failures, only a sharp one would show."
    yield f"- **Is the plot straight?** {straight}"

    lead = evidence.lognormal_lead
    if abs(lead) <= LOGNORMAL_LEAD:
        rival = (
            f"The data cannot tell it from the Weibull: their log-likelihoods differ by {abs(lead):.1f}, and we ask "
            f"for {LOGNORMAL_LEAD:g}. The two differ most outside the range of the data."
        )
    else:
        verdict = "**It fits better**" if lead > 0 else "It fits worse"
        rival = f"{verdict} than the Weibull, by {abs(lead):,.1f} in log-likelihood."
    yield f"- **Would a lognormal do as well?** {rival}"

    location, p = f"{number(evidence.location, 3)}{unit}", p_value(evidence.location_p)
    if rounded:
        located = "This cannot be tested on rounded times."
    elif data.starts is not None or data.entries is not None:
        located = f"This cannot be tested {'on inspection data' if data.entries is None else 'with late entry'}."
    elif np.isnan(evidence.location):
        located = "No location can be estimated: the three-parameter likelihood has no peak before the first failure."
    elif evidence.location < 0:
        located = f"No. The most likely location is {location}, and a negative one is no failure-free period."
    elif evidence.location_p < 0.05:
        located = (
            f"{'**Yes**' if evidence.location_p < LOCATION_LEVEL else 'Perhaps'}: a failure-free period of about "
            f"{location} fits better than none ({p}). Rely on it only if there is a physical reason for one."
        )
    else:
        located = f"No. The most likely location is {location}, but it fits hardly better than zero ({p})."
    yield f"- **Is a location parameter supported?** {located}"
