"""A table as LaTeX that fits a page, and that pdflatex takes with no package but booktabs."""

import math
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

import pandas as pd

from .tables import as_text, flat

PAGE = 340.0  # points across: the article class's text, which is about the narrowest in use
LINES = 44  # down the page, at most, before the table goes on in a new tabular
GAP = 8.0  # between columns
WIDEST_TEXT, WIDEST_HEAD = 135.0, 45.0  # where a cell and a heading begin to wrap

_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon"
_GREEK += " phi chi psi omega"
_CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega"
_MATHS = {
    chr(first + k): name if len(name) == 1 else "\\" + name
    for first, names in [(ord("α"), _GREEK), (ord("Α"), _CAPITALS)]
    for k, name in enumerate(names.split())
}
_MATHS |= {"<": "<", ">": ">", "|": "|", "−": "-", "×": r"\times", "÷": r"\div", "±": r"\pm", "∞": r"\infty"}
_MATHS |= {"○": r"\bigcirc", "⊙": r"\odot", "≠": r"\neq", "≥": r"\geq", "≤": r"\leq", "≈": r"\approx", "µ": r"\mu"}
_MATHS |= {"°": r"^\circ", "²": "^2", "³": "^3", "·": r"\cdot", "→": r"\to", "√": r"\surd", "✓": r"\surd"}
_TEX = {c: "\\" + c for c in "&%$#{}"} | {c: f"${name}$" for c, name in _MATHS.items()}
_TEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "_": r"\_"}
_TEX |= {"[": "{[}", "*": "{*}", "–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\dots{}"}
_TEX |= {c: f"\\{name}{{}}" for c, name in zip("ßæÆœŒøØłŁı", ["ss", "ae", "AE", "oe", "OE", *"oOlLi"], strict=True)}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def _tex(text: str) -> str:
    return "".join(_TEX.get(c) or _letter(c) for c in text)


def _letter(character: str) -> str:
    """Itself, or with its accent as a command. One that the standard fonts lack is given by its code."""
    if unicodedata.category(character) in ("Cc", "Zs", "Zl", "Zp"):
        return " "
    base, *marks = list(unicodedata.normalize("NFD", character))
    if not base.isascii() or not all(mark in _ACCENTS for mark in marks):
        return f"{{[}}U+{ord(character):04X}]"
    for mark in marks:
        base = f"\\{_ACCENTS[mark]}{{{base}}}"
    return base


@lru_cache(4096)
def _width(text: str) -> float:
    """In points at footnote size, and never much too little."""
    if text.isascii() and text.replace(".", "").replace("-", "").isdigit():
        return 4.3 * len(text)
    return sum(map(_letter_width, text))


@cache
def _letter_width(character: str) -> float:
    if "U+" in _tex(character):
        return 42.0
    if character in " .,:;il'":
        return 2.9
    if character in "MWmw%@&…—○æÆœŒ":
        return 8.8
    return 4.8 if character.isascii() and (character.islower() or character.isdigit()) else 6.9


class _Column(NamedTuple):
    align: str
    width: float
    cells: list[tuple[str, int]]  # the heading and then each row: its LaTeX, and how many lines it takes


def _column(name: str, values: pd.Series) -> _Column:
    texts = [f"{v:.6g}" if isinstance(v, float) and v == v else as_text(v, 6) for v in values.tolist()]
    texts = [name, *texts]
    widths = [_width(text) for text in texts]
    longest_word = max(map(_width, name.replace("_", "_ ").split() or [""]))
    width = min(max(*widths[1:], min(widths[0], WIDEST_HEAD), longest_word), WIDEST_TEXT)
    right = pd.api.types.is_numeric_dtype(values.dtype)
    return _Column(
        "r" if right else "l", width, [_cell(*pair, width, right) for pair in zip(texts, widths, strict=True)]
    )


@lru_cache(4096)
def _cell(text: str, wide: float, width: float, right: bool) -> tuple[str, int]:
    if wide <= width:
        return _tex(text), 1

    def breakable(part: str) -> str:
        return r"\allowbreak{}".join(map(_tex, part)) if _width(part) > width else _tex(part)

    words = [r"\_\allowbreak{}".join(map(breakable, word.split("_"))) for word in text.split()]
    ragged = r"\raggedleft" if right else r"\raggedright"
    box = f"\\parbox[t]{{{math.ceil(width)}pt}}{{{ragged} {' '.join(words)}\\strut}}"
    return box, math.ceil(1.25 * wide / width)


def _parts(sizes: list[float], room: float) -> list[range]:
    """Consecutive runs of the sizes, each of which fits the room or is a single one."""
    parts, first, used = [], 0, 0.0
    for k, size in enumerate(sizes):
        if used + size > room and k > first:
            parts.append(range(first, k))
            first, used = k, 0.0
        used += size
    return [*parts, range(first, len(sizes))]


def _tabular(columns: list[_Column], rows: range) -> str:
    head, *body = (" & ".join(column.cells[k][0] for column in columns) + r" \\" for k in [0, *(k + 1 for k in rows)])
    start = f"\\noindent\\begin{{tabular}}{{{''.join(column.align for column in columns)}}}"
    return "\n".join([start, r"\toprule", head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}"])


def as_latex(frame: pd.DataFrame, caption: str) -> str:
    """A `tabular` to six significant digits, or several where one would not fit a page.

    Each repeats the headings and the columns that name the rows.
    """
    table = flat(frame)
    columns = [_column(str(name), values) for name, values in table.items()]
    naming = max(table.shape[1] - frame.shape[1], 1) if len(columns) > 1 else 0
    if (
        sum(column.width + GAP for column in columns[:naming]) + max([0, *(c.width for c in columns[naming:])])
        > PAGE - GAP
    ):
        naming = 1
    keys, others = columns[:naming], columns[naming:]
    tabulars = []
    for part in _parts([column.width + GAP for column in others], PAGE - sum(key.width + GAP for key in keys)):
        shown = keys + [others[k] for k in part]
        lines = [float(max(column.cells[k + 1][1] for column in shown)) for k in range(len(table))]
        tabulars += [_tabular(shown, rows) for rows in _parts(lines, LINES)]
    body = "\n\\par\\bigskip\n".join(tabulars)
    comments = f"% {' '.join(caption.split())}\n% Needs \\usepackage{{booktabs}}.\n"
    return f"{comments}{{\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}%\n{body}}}\n"
