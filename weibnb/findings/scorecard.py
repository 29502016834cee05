"""The scorecard in full: each claim with its evidence, and then the printed numbers."""

import html

import pandas as pd

from ..presentation.tables import as_html
from ..presentation.text import number
from .checks import CLAIM, Check, Checks
from .summary import COLOURS, GREY, as_sentence, badge, numbers_sentence

LISTS = {"contradicted": "that is contradicted", "depends_on_reading": "that depends on the reading"}
LISTS["undecided"] = "that is undecided"


def claims_in_full(checks: Checks) -> str:
    """A block for each claim."""
    rows = [row for row in checks.rows.values() if row.item.startswith(CLAIM)]
    blocks = "".join(_claim(checks, row) for row in rows)
    return f'<div class="claims mathjax_ignore tex2jax_ignore">{blocks}</div>'


def _claim(checks: Checks, row: Check) -> str:
    claim = row.item.removeprefix(CLAIM)
    details = " ".join(filter(None, [str(row.computed), _other_readings(checks, claim), row.note]))
    edge = f"border-left:4px solid {COLOURS.get(row.finding, GREY)};padding-left:.7em;margin:.9em 0"
    return (
        f'<p style="{edge}"><b>{html.escape(as_sentence(claim))}</b> {badge(row.finding)}.<br>'
        f'<span style="font-size:.92em">{html.escape(details)}</span></p>'
    )


def _other_readings(checks: Checks, claim: str) -> str:
    """The readings under which a claim comes out otherwise than under the run's own."""
    outcomes = {reading: weight.outcome for reading, weight in checks.weights.get(claim, {}).items()}
    own, sentences = next(iter(outcomes.values()), None), []
    for outcome, words in [("holds", "holds"), ("fails", "fails"), ("unclear", "is too close to call")]:
        readings = [reading for reading, found in outcomes.items() if found == outcome != own]
        if readings:
            nearest = [reading.name for reading in readings if len(reading.changed) == len(readings[0].changed)]
            count = f"{len(readings)} of the {len(outcomes)} readings"
            sentences.append(f"The claim {words} under {count}, as with {', or with '.join(nearest[:3])}.")
    return " ".join(sentences)


def numbers_in_full(checks: Checks) -> str:
    """The count of each finding, and folded lists of the numbers that are not confirmed for a reason."""
    rows = checks.frame()
    rows = rows[~rows["item"].astype(str).str.startswith(CLAIM)]
    parts = [f"<p>{numbers_sentence(checks.findings()['numbers'])}</p>"]
    for finding, words in LISTS.items():
        listed: pd.DataFrame = rows.loc[
            rows["finding"] == finding, ["item", "printed", "computed", "tolerance", "note"]
        ]
        if len(listed):
            listed = listed.assign(computed=[v if isinstance(v, str) else number(v, 7) for v in listed["computed"]])
            summary = f"<summary>Each printed value {words} ({len(listed)})</summary>"
            parts.append(f"<details>{summary}{as_html(listed, 2)}</details>")
    return "".join(parts)
