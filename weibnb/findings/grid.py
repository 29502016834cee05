"""Which claims survive which reading, as one picture and one table."""

import itertools
import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle

from ..lifedata.sample import Array
from ..presentation.pictures import Picture
from ..presentation.style import panels
from .checks import CLAIM, Checks
from .readings import Reading
from .summary import COLOURS, GREY, WORDS, as_sentence

COLUMNS = ["claim", "reading", "outcome", "margin", "margin_se", "cases_holding", "cases_failing", "cases", "finding"]
# What one reading makes of one claim: the cell's colour, its sign, and the sign's colour.
STATES = {
    "holds": ("#0072B2", "$✓$", "white"),
    "too close to call, leaning for": ("#BBDAEE", "$?$", "#333333"),
    "too close to call, leaning against": ("#F7D3B4", "$?$", "#333333"),
    "fails": ("#D55E00", "x", "white"),
}
# In inches: the page's width, a row's least height, the grid's greatest width, the bar, the findings, and the key.
PAGE, ROW, GRID, BAR, FINDING, KEY = 8, 0.34, 3.1, 0.7, 0.95, 0.4
SLANTED = {"rotation": 60, "rotation_mode": "anchor", "fontsize": 8, "ha": "left", "va": "center"}


def readings_table(checks: Checks) -> pd.DataFrame:
    """A row for each claim under each reading."""
    rows = [
        [claim, reading.name, weight.outcome, *weight, checks.rows[CLAIM + claim].finding]
        for claim, weights in checks.weights.items()
        for reading, weight in weights.items()
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def readings_picture(checks: Checks, readings: list[Reading]) -> Picture:
    """For each claim: a cell for each reading that changes one choice, a bar for all readings, and the finding."""
    claims = [claim for claim, weights in checks.weights.items() if list(weights) == readings]
    states = np.array([[weight.state for weight in checks.weights[claim].values()] for claim in claims])
    margins = np.array([[weight.margin for weight in checks.weights[claim].values()] for claim in claims])
    shown = [0] + [k for k, r in enumerate(readings) if len(r.changed) == 1 and (margins[:, k] != margins[:, 0]).any()]
    single = [readings[k] for k in shown]
    headings = ["this run"] + [r.changed[0].label(getattr(r, r.changed[0].parameter)) for r in single[1:]]

    # The axes are in inches, so that text and cells keep their proportions.
    gaps = np.cumsum([0] + [0.07 * (a.changed != b.changed) for a, b in itertools.pairwise(single)])
    cell = min(ROW, (GRID - gaps[-1]) / len(single))
    x = cell * (np.arange(len(single)) + 0.5) + gaps
    bar = x[-1] + cell / 2 + 0.12
    left = bar + BAR + FINDING - PAGE
    labels = [textwrap.fill(as_sentence(claim), int(-left * 15.3)) for claim in claims]
    heights = np.array([max(ROW, 0.14 * (label.count("\n") + 1) + 0.06) for label in labels])
    y, head = heights.cumsum() - heights / 2, 0.2 + 0.063 * max(*map(len, headings), 16)
    figure, axes = panels(height=head + heights.sum() + KEY)
    figure.set_layout_engine("none")
    axes.set(position=(0, 0, 1, 1), xlim=(left, left + PAGE), ylim=(heights.sum() + KEY, -head))
    axes.axis("off")

    _cells(axes, x, y, cell, states[:, shown])
    axes.hlines(y + heights / 2, left, left + PAGE, color="#E0E0E0", linewidth=0.5)
    for claim, label, at, row in zip(claims, labels, y, states, strict=True):
        finding = checks.rows[CLAIM + claim].finding
        axes.text(left + 0.04, at, label, va="center", fontsize=8.5, linespacing=1.1)
        _bar(axes, bar, at, row)
        style = {"color": COLOURS.get(finding, GREY), "fontsize": 8, "fontweight": "bold", "linespacing": 1.1}
        axes.text(bar + BAR + 0.07, at, WORDS[finding].replace(" the", "\nthe"), style, va="center")
    for heading, at in zip(headings, x, strict=True):
        axes.text(at, -0.06, heading, SLANTED, fontweight="bold" if at == x[0] else "normal")
    axes.text(bar + BAR / 2, -0.06, f"all {len(readings)} readings", SLANTED, fontweight="bold")
    axes.text(left + 0.04, -0.1, "The paper's claim", fontsize=9, fontweight="bold")
    keys = [Patch(color=colour, label=state) for state, (colour, _, _) in STATES.items()]
    axes.legend(handles=keys, loc="lower center", ncols=4, fontsize=8, handlelength=1.1, borderaxespad=0.2)

    caption = """Which claims survive which reading. The first column is this run's reading, and each of the next
        changes the one choice that it names; a choice that enters no claim's test is left out. The bar shares out
        all the readings tried, combinations included."""
    moving = sum(checks.rows[CLAIM + claim].finding == "depends_on_reading" for claim in claims)
    alt = f"A grid of claims against readings. Claims that depend on the reading: {moving} of {len(claims)}."
    return Picture(figure, caption, alt)


def _cells(axes: Axes, x: Array, y: Array, width: float, states: Array) -> None:
    across, down = np.meshgrid(x, y)
    for state, (colour, sign, ink) in STATES.items():
        here = across[states == state], down[states == state]
        axes.plot(*here, "s", color=colour, markersize=72 * (width - 0.03), markeredgewidth=0)
        axes.plot(
            *here, marker=sign, linestyle="", color=ink, markersize=6.5, markeredgewidth=1.3 if sign == "x" else 0.3
        )


def _bar(axes: Axes, start: float, at: float, states: Array) -> None:
    for state, (colour, _, _) in STATES.items():
        if length := BAR * np.mean(states == state):
            axes.add_artist(Rectangle((start, at - 0.07), length, 0.14, color=colour, linewidth=0))
            start += length
