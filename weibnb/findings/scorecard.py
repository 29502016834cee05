"""The scorecard in full: each claim with its evidence, and then the printed numbers."""

import html

import pandas as pd

from ..presentation.tables import as_html
from ..presentation.text import listing, number
from .checks import Checks
from .claims import VERBS, own_sentence
from .rows import CLAIM, KINDER, UNKNOWN
from .summary import COLOURS, GREY, MEANINGS, Entry, badge, grouped, numbers_sentence

LISTS = {"contradicted": "that is contradicted", "depends_on_reading": "that depends on the reading"}
LISTS["undecided"] = "that is undecided"
MOST_SHOWN = 4  # with more claims than this beside the main conclusions, they are folded


def claims_in_full(checks: Checks) -> str:
    """A block for each claim, the main conclusions first, and then the errata."""
    parts: list[str] = []
    for heading, entries in grouped(checks.findings()).items():
        blocks = "".join(_claim(checks, entry) for entry in entries)
        if parts and len(entries) > MOST_SHOWN:
            parts.append(f"<details><summary>{heading} ({len(entries)})</summary>{blocks}</details>")
        else:
            parts.append(f"<p><b>{heading}</b></p>{blocks}")
    if checks.errata:
        items = "".join(f"<li>{html.escape(f'{where}. {text}')}</li>" for where, text in checks.errata.items())
        summary = f"Errata ({len(checks.errata)}): slips in print, which count against no claim"
        parts.append(f"<details><summary>{summary}</summary><ul>{items}</ul></details>")
    parts.append(f"<details><summary>What the labels mean</summary><p>{MEANINGS}</p></details>")
    return f'<div class="claims mathjax_ignore tex2jax_ignore">{"".join(parts)}</div>'


def _claim(checks: Checks, entry: Entry) -> str:
    row = checks.rows[CLAIM + entry.claim]
    states = [weight.state for weight in checks.claims[entry.claim].weights.values()]
    details = []
    if len(set(states)) > 1:  # then its sentence names a choice, and has none of the numbers
        counts = listing(f"{VERBS[state]} under {states.count(state)}" for state in VERBS if state in states)
        own = next(iter(checks.claims[entry.claim].evidence.values()))
        details += [f"Of {len(states)} readings, it {counts}.", own_sentence(own, "under this run's, it ")]
    if row.note not in (UNKNOWN, KINDER):
        details.append(row.note)
    edge = f"border-left:4px solid {COLOURS.get(row.finding, GREY)};padding-left:.7em;margin:.9em 0"
    return (
        f'<p style="{edge}"><b>{html.escape(entry.heading)}</b><br>{html.escape(entry.sentence)} {badge(row.finding)}.'
        f'<br><span style="font-size:.92em">{html.escape(" ".join(details))}</span></p>'
    )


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
