"""Telling a reader, at the cell that they run, when its inputs are older than the parameters or a parameter is bad."""

import ast
import copy
import reprlib
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

from IPython import get_ipython
from IPython.core.error import InputRejected
from IPython.display import DisplayHandle, Markdown, display

from ..catalog.cells import bound, may_set_anything, needed, readable
from ..catalog.parameters import Parameter, resolved
from ..errors import UsageError
from ..presentation.text import listing


def is_live() -> bool:
    """Whether a person is running the cells. Programs that run a notebook through do not let it ask for input."""
    kernel = getattr(get_ipython(), "kernel", None)
    return kernel is not None and bool(kernel.get_parent().get("content", {}).get("allow_stdin"))


def checked_parameters(parameters: Mapping[str, Parameter], namespace: dict[str, Any]) -> dict[str, Any]:
    """Put the parameters into their defaults' types, and from now on watch the notebook's cells.

    In JupyterLab a bad value raises nothing, since an error would stop Run All at a cell that is out of view. Every
    cell that needs the parameters is then skipped, and says why.
    """
    shell = get_ipython()
    if shell is None or shell.user_ns is not namespace:
        namespace.update(values := resolved(parameters, namespace))
        return values
    guard = next((each for each in shell.ast_transformers if isinstance(each, Guard)), None)
    if guard is None:
        shell.ast_transformers.append(guard := Guard(namespace))
        shell.events.register("post_run_cell", guard.after_cell)
    guard.start(parameters)
    return guard.values or {}


class Setting(NamedTuple):
    """What a cell set a name to, and under which values of the parameters; None if the cell was not run."""

    value: object
    parameters: dict[str, Any] | None


class Guard(ast.NodeTransformer):
    """Knows the parameters under which each of a notebook's names was set."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self.namespace = namespace
        self.parameters: Mapping[str, Parameter] = {}
        self.values: dict[str, Any] | None = None  # None while one is bad
        self.problem = ""
        self.settings: dict[str, Setting] = {}
        self.overwritten: dict[str, str] = {}  # parameters that some other cell than theirs has changed
        self.reminder: DisplayHandle | None = None
        self.skipped = False

    def start(self, parameters: Mapping[str, Parameter]) -> None:
        """A report begins."""
        self.parameters = parameters
        if self.reminder:
            self.reminder.update(Markdown(""))
        self._read_parameters()
        if self.problem and not is_live():
            raise UsageError(self.problem)
        if self.problem:
            print(self._mend(), file=sys.stderr)

    def _read_parameters(self) -> None:
        try:
            self.namespace.update(values := resolved(self.parameters, self.namespace))
            self.values, self.problem = copy.deepcopy(values), ""
        except UsageError as error:
            self.values, self.problem = None, str(error)

    def _mend(self) -> str:
        return f"{self.problem} Mend it in the parameters cell at the top, and then choose Run > Run All Cells."

    def _changed(self, then: Mapping[str, Any] | None, now: Mapping[str, Any] | None) -> str:
        names = [name for name in self.parameters if then and now and repr(then.get(name)) != repr(now.get(name))]
        return listing(names, "a parameter")

    def visit_Module(self, cell: ast.Module) -> ast.Module:
        """Let a cell run, or put a message in its place."""
        reads, sets = needed(cell.body), bound(cell.body, imports=False)
        stale = sorted(name for name in reads if name in self.settings and not self._is_current(name))
        if self.problem and (stale or reads & self.parameters.keys()):
            message = f"This cell was not run. {self._mend()}"
        elif stale:
            changed = self._changed(self.settings[stale[0]].parameters, self.values)
            message = (
                f"This cell was not run. You changed {changed}, and the cells that make {listing(stale)} have not "
                "been run since. Choose Run > Run All Above Selected Cell, and then run this cell again."
            )
        else:
            return cell
        self.skipped = True
        self.settings |= {name: Setting(None, None) for name in sets if name not in self.namespace}
        if not is_live():
            raise InputRejected(message)
        print(message, file=sys.stderr)
        return ast.Module([], [])

    def _is_current(self, name: str) -> bool:
        return self.values is not None and self.settings[name].parameters == self.values

    def after_cell(self, result: Any) -> None:
        """Note what the cell set, and say what follows if it changed a parameter."""
        skipped, self.skipped = self.skipped, False
        if skipped or result is None or result.error_before_exec:
            return
        cell = readable(result.info.raw_cell or "")
        only_assigns = all(isinstance(line, ast.Assign) for line in cell)
        if result.success and only_assigns and len(bound(cell) & self.parameters.keys()) > len(self.parameters) / 2:
            self._after_parameters_cell()
            return
        self._note_names(cell if result.success else [])
        self._warn_of_overwritten(failed=not result.success)

    def _after_parameters_cell(self) -> None:
        before = self.values
        self._read_parameters()
        if self.problem:
            print(self._mend(), file=sys.stderr)
        elif self.values != before:
            advice = "To bring the results up to date, choose Run > Run Selected Cell and All Below."
            changed = self._changed(before, self.values)
            self.reminder = display(Markdown(f"**You changed {changed}.** {advice}"), display_id=True)

    def _note_names(self, cell: list[ast.stmt]) -> None:
        """A name that may have been set in a way that cannot be read off the code is no longer watched."""
        unreadable = may_set_anything(cell)
        for name, setting in list(self.settings.items()):
            replaced = self.namespace.get(name) is not setting.value
            if replaced or (unreadable and not self._is_current(name)):
                del self.settings[name]
        for name in bound(cell, imports=False) - self.parameters.keys():
            self.settings[name] = Setting(self.namespace.get(name), self.values)

    def _warn_of_overwritten(self, failed: bool) -> None:
        """Once for each new value, and again at any cell that fails."""
        before, values = self.overwritten, self.values or {}
        self.overwritten = {
            name: reprlib.repr(self.namespace[name]) if name in self.namespace else "deleted"
            for name, value in values.items()
            if not self._still_is(name, value)
        }
        for name, now in self.overwritten.items():
            if failed or (is_live() and before.get(name) != now):
                print(
                    f"The parameter {name} changed after the report began, and is now {now}. Later cells would mix "
                    f"the two values. To go back, run `{name} = {values[name]!r}`, and give a variable of your own "
                    f"another name. To change {name} for the whole notebook, set it in the parameters cell at the top, "
                    "and choose Run > Run All Cells.",
                    file=sys.stderr,
                )

    def _still_is(self, name: str, value: object) -> bool:
        try:
            return self.parameters[name].convert(self.namespace[name]) == value
        except (KeyError, TypeError, ValueError):
            return False
