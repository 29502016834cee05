"""What an assignment notebook uses: the student's data, hints, and marks."""

import os
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from traceback import walk_tb
from typing import Any, ClassVar

import numpy as np
from IPython.display import display

from ...errors import UsageError
from ...files import read_record, write_record
from .cells import typed_numbers
from .sealed import CLASS_FILE, unseal

STUDENT_FILE, STUDENT_VERSION = "student.json", 1
DIGITS = 1e-3  # what four significant digits can be off by, with room to spare
Criterion = tuple[float, str, Callable[[], Any]]
_misses: list[str] = []  # why the comparisons of the test that is running have failed


@dataclass
class Sheet:
    """What one check has found, while it is being graded."""

    rows: list[tuple[str, float, bool, str]] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    verdicts: dict[str, float] = field(default_factory=dict)


class Homework:
    """One student's assignment. `Homework(globals())` reads their data from student.json, beside the notebook."""

    _sheet: ClassVar[Sheet | None] = None
    _rehearsed: ClassVar[dict[str, Any] | None] = None  # stands in for student.json while `assign` tries a key

    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace
        self._history = namespace.get("_ih", namespace.get("In", []))  # IPython's record of the cells that were run
        self._is_source = "STUDENT" in namespace  # the teacher's notebook makes its own student, and computes answers
        record = namespace.get("STUDENT") or self._rehearsed
        if not record and not Path(STUDENT_FILE).is_file():
            raise UsageError(
                "Type your id in the cell above, and run it first."
                if Path(CLASS_FILE).is_file()
                else f"Your data is in {STUDENT_FILE}, which came with this notebook. Put it in the same folder."
            )
        fields = {"student": str, "data": dict}
        self._record = record or read_record(Path(STUDENT_FILE), STUDENT_VERSION, fields)
        self.student: str = self._record["student"]

    @staticmethod
    def sign_in(student: str) -> None:
        """Take a student's data out of the class's handout, and put it in student.json."""
        try:
            record = unseal(Path(CLASS_FILE), student)
        except UsageError as error:
            message = [str(error)]
            vars(error)["_render_traceback_"] = lambda: message  # what IPython shows in place of our code
            raise
        write_record(Path(STUDENT_FILE), STUDENT_VERSION, record)
        print(f"Found the data of {record['student']}. Check that this is your own id, and carry on.")

    def __getitem__(self, name: str) -> Any:
        """A piece of the student's data, as a fresh copy."""
        value = self._record["data"][name]
        return np.array(value) if isinstance(value, list | np.ndarray) else value

    def answer(self, name: str) -> float:
        """The number that was last typed for a name. A computed one is refused, since code can be copied."""
        if self._is_source:
            return float(self._namespace[name])
        number = typed_numbers(self._history).get(name)
        if number is None:
            raise AssertionError(f"No number is typed for {name}. Type the number itself, as in x = 1.234.")
        if self._sheet and name.endswith("verdict"):  # a check may be run twice, but there is no second guess
            return self._sheet.verdicts.setdefault(name, number)
        return number

    def typed(self, name: str, expected: float) -> bool:
        """Whether a typed answer is right to four significant digits."""
        got = self.answer(name)
        if self.close(got, expected, DIGITS):
            return True
        if name.endswith("verdict"):
            return _miss("Your verdict does not follow from the numbers.")
        if self.close(got, expected, 0.01):
            return _miss(f"You typed {name} = {got:.7g}. That is near, but not right to four significant digits.")
        return _miss(f"You typed {name} = {got:.7g}, which is not what your data gives.")

    @staticmethod
    def close(got: Any, expected: Any, relative: float = 1e-4) -> bool:
        """Whether a number, or each of several, is near the one expected."""
        if got is None:
            return _miss("The function returned nothing. End it with return.")
        got, expected = np.ravel(np.asarray(got, float)), np.ravel(np.asarray(expected, float))
        if got.shape != expected.shape:
            return _miss(f"The count of numbers in the result is {got.size}, and should be {expected.size}.")
        if np.allclose(got, expected, rtol=relative, atol=0):
            return True
        if not np.isfinite(got).all():
            return _miss("The result is infinite, or is not a number.")
        return _miss(f"The result is not within {100 * relative:g}% of the right one.")

    @staticmethod
    def simulated(got: Any, reference: Any, replications: int) -> bool:
        """Whether a mean of so many simulated values is within five standard errors of the mean of `reference`."""
        if got is None or np.size(got) != 1:
            return _miss("The function must return one number.")
        error = np.std(reference) * np.sqrt(1 / replications + 1 / np.size(reference))
        if abs(float(np.ravel(got)[0]) - np.mean(reference)) <= 5 * error:
            return True
        return _miss("The result is further from the right one than chance can explain.")

    @staticmethod
    def scatters(simulation: Callable[[int, np.random.Generator], Any], spread: float) -> bool:
        """Whether `simulation(replications, rng)` varies as a simulation must, and as a formula does not.

        `spread` is roughly the standard deviation of one replication's value.
        """
        results = [simulation(size, np.random.default_rng(size)) for size in (2, 3, 4, 5, 6, 8, 10, 13, 17, 22, 30, 40)]
        if np.std(results) > spread / 40:  # about a fifteenth of what these sizes give
            return True
        return _miss("Short runs do not scatter, so this is no simulation. Draw as many samples as asked, with rng.")

    @staticmethod
    def own(function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a function that must be the student's own work, and so must not call weibnb."""
        called = []

        def watch(frame: Any, event: str, _: Any) -> None:
            if event == "call" and frame.f_globals.get("__name__", "").startswith(("weibnb.estim", "weibnb.fitting")):
                called.append(frame.f_code.co_name)

        before = sys.getprofile()
        sys.setprofile(watch)
        try:
            result = function(*arguments)
        finally:
            sys.setprofile(before)
        if called:
            raise AssertionError("This task asks for your own code, and yours calls weibnb.")
        return result

    def hint(self, test: Callable[[], Any], hint: str) -> None:
        """A visible check. It carries no marks and never raises."""
        passed, reason = _outcome(test)
        if passed:
            print("This check passes.")
            return
        if self._sheet:
            self._sheet.hints.append(hint)
        # nbgrader's Validate counts a cell as failed if it writes to stderr.
        stream = sys.stderr if os.environ.get("NBGRADER_VALIDATING") else sys.stdout
        print(f"Not yet. {reason}\nHint: {hint}" if reason else f"Not yet. {hint}", file=stream)

    def marks(self, *criteria: Criterion) -> float:
        """A task's hidden checks, each (points, what it asks, test). The sum is nbgrader's partial credit."""
        rows = [(str(what), float(points), *_outcome(test)) for points, what, test in criteria]
        if self._sheet:
            self._sheet.rows += rows
        else:
            lines = [f"{points * passed:g}/{points:g} {what}. {reason}" for what, points, passed, reason in rows]
            display({"text/plain": "\n".join(lines)}, raw=True, metadata={"weibnb_marks": rows})
        return round(float(sum(points for _, points, passed, _ in rows if passed)), 9)

    def comparison(self, differences: Any) -> list[Criterion]:
        """Four points for judging paired differences: answer_mean, answer_se and answer_verdict."""
        mean, count = np.mean(differences), len(differences)
        errors = [np.std(differences, ddof=ddof) / np.sqrt(count) for ddof in (0, 1)]
        verdicts = {-np.sign(mean) * (abs(mean) > limit * errors[1]) for limit in (1.98, 2.02)}
        return [
            (1.5, "The mean difference", lambda: self.typed("answer_mean", mean)),
            (1.5, "Its standard error", lambda: any(self.typed("answer_se", error) for error in errors)),
            (
                1,
                "The verdict, resting on the right mean",
                lambda: self.typed("answer_mean", mean) and any(self.typed("answer_verdict", v) for v in verdicts),
            ),
        ]


def _miss(reason: str) -> bool:
    _misses[:] = [reason]
    return False


def _outcome(test: Callable[[], Any]) -> tuple[bool, str]:
    _misses.clear()
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            passed = bool(test())
    except (Exception, SystemExit) as error:
        return False, explain(error)
    return passed, "" if passed else "".join(_misses)


def explain(error: BaseException) -> str:
    """Why a check failed, in words for the student."""
    if isinstance(error, NotImplementedError):
        return "The function has not been written."
    if not isinstance(error, AssertionError):
        return f"The code raised {type(error).__name__}: {error}"[:300]
    module = [frame for frame, _ in walk_tb(error.__traceback__)][-1].f_globals.get("__name__", "__main__")
    if module in ("__main__", __name__) and str(error):  # a library's assertion prints the value that it wanted
        return str(error)[:300]
    return "The result is not the expected one."
