"""Running the teacher's checks beside a student's work, so that neither disturbs the other."""

import ast
import builtins
import os
import re
import sys
import warnings
from collections.abc import Iterable
from contextlib import suppress
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from ...catalog.cells import bound, readable, statements
from ..student.cells import execute
from ..student.homework import Homework, Sheet, explain

RESULT = "application/x-weibnb+json"
# A mark must not depend on these, and grading must not install anything for a student.
IGNORED_MAGICS = ("reset", "reset_selective", "xdel", "pdb", "pip", "conda", "mamba", "micromamba", "uv")
_INSTALLS = re.compile(r"\b(pip[\d.]*|conda|mamba|micromamba|apt|apt-get)\b.*\b(un)?install\b|\buv\b")


class Checker:
    """Checks see the student's names, but the teacher's own where the student has reused one, such as `work` or `max`.

    `theirs` holds the names that students are meant to set.
    """

    def __init__(self, namespace: dict[str, Any], theirs: Iterable[str]) -> None:
        self._namespace, self._theirs = namespace, set(theirs)
        self._kept: dict[str, Any] = {}
        self._view: dict[str, Any] = {}
        self._verdicts: dict[str, dict[str, float]] = {}

    def keep(self, code: str) -> None:
        """Remember what a locked cell has just set."""
        names = bound(readable(code)) - self._theirs
        self._kept |= {name: value for name, value in self._namespace.items() if name in names}

    def mend(self, code: str) -> None:
        """Run a cell that failed once more, past any statement that fails, such as the import of a missing library."""
        for node in readable(code):
            with suppress(Exception, SystemExit):
                execute([node], self._namespace)

    def check(self, task: str, code: str, points: float) -> dict[str, Any]:
        """A task's `score`, its criteria as `rows`, the `hints` that it failed, and a `reason` if it was cut short."""
        sheet = Homework._sheet = Sheet(verdicts=self._verdicts.setdefault(task, {}))
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                score, reason = _score(self._run(statements(code)), sheet, points), ""
        except (Exception, SystemExit) as error:
            score, reason, sheet.rows = 0, explain(error), []
        finally:
            Homework._sheet = None
        return {"score": score, "rows": sheet.rows, "hints": sheet.hints, "reason": reason}

    def _run(self, nodes: list[ast.stmt]) -> Any:
        names = bound(nodes, imports=False)
        if names & self._theirs:  # it swaps something under the student's code, as nbgrader's manual shows
            self._namespace.update(self._kept)
            return execute(nodes, self._namespace)
        shadows = {name for name in vars(builtins) if not name.startswith("_")} - self._theirs
        self._view.clear()
        self._view |= {name: value for name, value in self._namespace.items() if name not in shadows} | self._kept
        try:
            return execute(nodes, self._view)
        finally:
            for name in (bound(nodes) - self._theirs) & self._view.keys():
                self._kept[name] = self._view[name]
                self._namespace.setdefault(name, self._view[name])


def _score(value: Any, sheet: Sheet, points: float) -> float:
    """nbgrader's rule: a number at the end of a check is partial credit, and getting there without one is full."""
    if isinstance(value, bool | np.bool_):
        earned = points if value else 0
    elif isinstance(value, Real):
        earned = float(value)
    elif sheet.rows:
        earned = sum(worth for _, worth, passed, _ in sheet.rows if passed)
    else:
        earned = 0 if sheet.hints else points
    return round(min(earned, points), 9) if earned > 0 else 0


def in_kernel(theirs: list[str]) -> None:
    """Make this kernel ready for grading. Its shell gains `checker`, and `report`, which sends a result back."""
    from IPython import get_ipython

    shell: Any = get_ipython()
    publish, system = shell.display_pub.publish, shell.system
    shell.checker = Checker(shell.user_ns, theirs)
    shell.report = lambda result: publish({RESULT: result})
    for name in IGNORED_MAGICS:
        shell.register_magic_function(lambda line: None, "line", name)
    shell.system = lambda command: None if _INSTALLS.search(command) else system(command)
    shell.ask_exit = lambda: None
    # Printing can be endless, and nobody would see it.
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8", errors="ignore")  # noqa: SIM115
    shell.display_pub.publish = lambda *_, **__: None
