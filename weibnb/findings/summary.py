"""A paper's findings in brief, as the top of its page, the index and the console give them."""

import html
from collections.abc import Mapping
from typing import Any

WORDS = {
    "confirmed": "confirmed",
    "contradicted": "contradicted",
    "depends_on_reading": "depends on the reading",
    "undecided": "undecided",
    "implied": "implied",
    "not_comparable": "not comparable",
}
COUNTED = ("confirmed", "contradicted", "depends_on_reading", "undecided")
COLOURS = {"confirmed": "#0066A1", "contradicted": "#B84A00", "depends_on_reading": "#6F3C96"}
GREY = "#59636C"


def badge(finding: str) -> str:
    """A finding's words, in its colour."""
    return f'<b style="color:{COLOURS.get(finding, GREY)}">{WORDS[finding].capitalize()}</b>'


def numbers_sentence(counts: Mapping[str, int]) -> str:
    """The count of each finding among the printed numbers."""
    counted = sum(counts[finding] for finding in COUNTED)
    parts = ", ".join(f"{counts[finding]} {WORDS[finding]}" for finding in COUNTED if counts[finding])
    sentences = [f"Printed numbers checked: {counted} ({parts.replace('depends', 'depending')})."] if counted else []
    if counts["implied"]:
        sentences.append(f"Not counted, as they follow from others: {counts['implied']}.")
    if counts["not_comparable"]:
        sentences.append(f"Printed numbers that this run's parameters leave unchecked: {counts['not_comparable']}.")
    return " ".join(sentences)


def claims_in_brief(findings: Mapping[str, Any]) -> str:
    """The claims, grouped by finding, and then the numbers."""
    parts = []
    for finding in WORDS:
        claims = [claim for claim, found in findings["claims"].items() if found == finding]
        if claims and finding == "not_comparable":
            parts.append(
                f"<p>{badge(finding)}: {len(claims)} of the claims, as this run leaves the paper's design.</p>"
            )
        elif claims:
            items = "".join(
                f"<li>{html.escape(as_sentence(claim))} <i>{leaning(findings, claim)}</i></li>" for claim in claims
            )
            parts.append(f'<p style="margin:.6em 0 0">{badge(finding)}</p><ul style="margin:.1em 0">{items}</ul>')
    return "".join(parts) + f'<p class="tally">{numbers_sentence(findings["numbers"])}</p>'


def leaning(findings: Mapping[str, Any], claim: str) -> str:
    """What the run's own reading makes of a claim whose finding does not say."""
    if findings["claims"][claim] in ("confirmed", "contradicted"):
        return ""
    outcome = findings.get("as_run", {}).get(claim)
    return {"holds": "(Holds as we read it.)", "fails": "(Fails as we read it.)"}.get(outcome, "")


def as_sentence(claim: str) -> str:
    """A claim's item, which starts in lower case, as a sentence."""
    return claim[:1].upper() + claim[1:].rstrip(".") + "."
