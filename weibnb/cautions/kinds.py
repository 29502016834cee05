"""The kinds of caution, the gravest first, and how those of several groups become one of each kind."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..advice import Advised, parts, quoted, some

# Each kind, and what is said of all the groups together where their own sentences differ.
KINDS = {
    "reading": "",
    "no fit": "",
    "inspections": "Every unit failed at one of a few times. Those may be inspections, with the survivors left out.",
    "pile": "Many failures tie at the smallest value. They were fitted as exact, but may lie anywhere below it.",
    "pooled": "",
    "rejected": "The test of fit rejects the Weibull, so do not rely on its figures.",
    "method": "",
    "few failures": "There are few failures. Rely on the bounds more than on the estimates.",
    "extrapolation": "Extrapolation. What lies outside the data rests on the Weibull's form, and so do its bounds.",
    "rounding": "The values are rounded coarsely, and were fitted as exact, so the bounds may not hold.",
    "assumed shape": "",
    "weak bounds": "",
    "harmless bend": "The test of fit rejects the Weibull, but estimates that assume no model bear its figures out.",
}
MOST_NAMED, MOST_DETAILED = 12, 4  # groups


class Caution(NamedTuple):
    """One of `KINDS`, the whole message, and the few words of it that are kept beside a group's name."""

    kind: str
    text: str
    detail: str = ""


def gravest_first(cautions: Iterable[Caution]) -> list[Caution]:
    """In the order of `KINDS`."""
    return sorted(cautions, key=lambda caution: list(KINDS).index(caution.kind))


def for_groups(by_group: Mapping[str, Caution]) -> Caution:
    """The cautions of one kind as one, which names the groups."""
    kind = next(iter(by_group.values())).kind
    findings: dict[str, list[str]] = {}
    for name, caution in by_group.items():
        findings.setdefault(parts(caution.text)[0], []).append(quoted(name))
    if len(findings) > 1 and KINDS[kind]:
        in_detail = len(by_group) <= MOST_DETAILED
        named = [quoted(name) + (f" ({c.detail})" if c.detail and in_detail else "") for name, c in by_group.items()]
        findings = {KINDS[kind]: named}
    sentences = [
        f"Group{'s' if len(names) > 1 else ''} {some(names, MOST_NAMED)}: {finding}"
        for finding, names in findings.items()
    ]
    advice = dict.fromkeys(parts(caution.text)[1] for caution in by_group.values())
    return Caution(kind, Advised(" ".join(sentences), " ".join(filter(None, advice))))
