"""The marked regions of a cell, by nbgrader's rule: any line that holds BEGIN SOLUTION starts a solution.

nbgrader's own preprocessors are not used, because a key must hold one student's numbers, and so that handing out needs
no extra. They also pass over an END with no BEGIN, and a misspelt marker, either of which would give a solution away.
"""

import difflib
import re
from collections.abc import Callable

from ...errors import UsageError

SOLUTION, HIDDEN, SCHEME = KINDS = "SOLUTION", "HIDDEN TESTS", "MARK SCHEME"
_MARKERS = [f"{side} {kind}" for kind in KINDS for side in ("BEGIN", "END")]
_SIDES = {"BEGIN", "BEGINS", "START", "STARTS", "END", "ENDS", "STOP"}
_SUBJECTS = {"SOLUTION", "SOLUTIONS", "HIDDEN", "SCHEME"}
_FILLERS = {"TEST", "TESTS", "CHECK", "CHECKS", "MARK", "MARKING", "OF"}


def replace(source: str, kind: str, by: Callable[[str, str], str] = lambda body, indent: "") -> str:
    """Put `by(body, indent)` in the place of each region of a kind."""
    lines: list[str] = []
    region: list[str] | None = None
    for line in source.split("\n"):
        if f"BEGIN {kind}" in line:
            if region is not None:
                raise UsageError(f"BEGIN {kind} comes twice with no END {kind} between")
            region, indent = [], line[: len(line) - len(line.lstrip())]
        elif f"END {kind}" in line:
            if region is None:
                raise UsageError(f"END {kind} has no BEGIN {kind} above it")
            lines += by("\n".join(region), indent).splitlines()
            region = None
        else:
            (lines if region is None else region).append(line)
    if region is not None:
        raise UsageError(f"BEGIN {kind} has no END {kind} below it")
    return "\n".join(lines).rstrip()


def is_marker(line: str) -> bool:
    """Whether a line begins or ends a region."""
    return any(marker in line for marker in _MARKERS)


def misspelt(source: str, is_code: bool) -> str | None:
    """A line that was probably meant as a marker, and is not one."""
    for line in source.split("\n"):
        if is_marker(line):
            continue
        words = re.findall(r"[^\W\d_]+", (line.partition("#")[2] if is_code else line).upper())
        if _SIDES & set(words) and _SUBJECTS & set(words) and set(words) <= _SIDES | _SUBJECTS | _FILLERS:
            return line.strip()
        if len(words) < 4 and difflib.get_close_matches(" ".join(words), _MARKERS, cutoff=0.88):
            return line.strip()
    return None
