"""Finding notebooks. A new one in the `notebooks` folder needs no entry anywhere else."""

import json
import os
from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tokenize import TokenError
from typing import TYPE_CHECKING, Any

import yaml

from ..errors import UsageError, unknown
from .parameters import Parameter, declared

if TYPE_CHECKING:
    from nbformat import NotebookNode

SOURCE, OUT = "WEIBNB_NOTEBOOK", "WEIBNB_OUT"  # tell a running notebook where it came from, and where to write
OUTLINE = "WEIBNB_OUTLINE"  # see Notebook.outline
SLIDERS = "WEIBNB_SLIDERS"  # asks it to draw every picture of its sliders, for a page that has no Python
SUMMARY = "summary.json"  # what it leaves there for the index
LIFE_DATA_REPORT = "life_data_report"  # the one notebook whose page is sent on by itself
_PACKAGE = Path(__file__).resolve().parents[1]
INSTALLED = (_PACKAGE / "_notebooks").is_dir()  # a wheel carries the folder; a checkout has it beside the package
FOLDER = _PACKAGE / "_notebooks" if INSTALLED else _PACKAGE.parent / "notebooks"


@dataclass(frozen=True)
class Notebook:
    """A notebook's percent-format source file."""

    path: Path

    @property
    def name(self) -> str:
        """The file's name without its ending."""
        return self.path.stem

    def read(self) -> "NotebookNode":
        """The notebook, as jupytext reads it."""
        import jupytext

        try:
            return jupytext.reads(self.path.read_text(encoding="utf-8-sig"), fmt="py:percent")
        except UnicodeError:
            raise UsageError(f"{self.path} is not in UTF-8. Save it again in that encoding.") from None
        except (ValueError, yaml.YAMLError) as error:
            cause = " ".join(str(error).split())
            raise UsageError(f"{self.path} is not a percent-format notebook: {cause}") from None

    @cached_property
    def outline(self) -> dict[str, Any]:
        """Its parameters cell and what its metadata says. A report's kernel is told, as jupytext is slow to load."""
        told = json.loads(os.environ.get(OUTLINE, "{}"))
        if told.get("path") == str(self.path):
            return told
        notebook = self.read()
        code = [cell for cell in notebook.cells if cell.cell_type == "code"]
        tagged = [cell.source for cell in code if "parameters" in cell.metadata.get("tags", [])]
        settings = notebook.metadata.get("weibnb")
        settings = settings if isinstance(settings, dict) else {}
        paper, lesson = settings.get("paper"), settings.get("lesson")
        if paper is None:
            paper = any("report.printed(" in cell.source for cell in code)
        outline = {"path": str(self.path), "parameters": tagged[0] if tagged else "", "paper": bool(paper)}
        return outline | {"lesson": lesson if isinstance(lesson, dict) else {}, "slow": bool(settings.get("slow"))}

    @property
    def is_slow(self) -> bool:
        """Whether its metadata says that it runs longer than most, so that it should be started first."""
        return self.outline["slow"]

    @property
    def lesson(self) -> dict[str, Any]:
        """If it is a stop on the course, its `order` there, the `question` that it answers, and its `minutes`."""
        return self.outline["lesson"]

    @property
    def is_paper(self) -> bool:
        """Whether it checks a paper: its metadata says so, or it reads a table of printed values."""
        return self.outline["paper"]

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """What its cell tagged `parameters` declares."""
        cell = self.outline["parameters"]
        try:
            return declared(cell)
        except (SyntaxError, ValueError, TokenError):
            raise UsageError(f"The parameters cell of {self.path} must hold only lines like `name = value`.") from None


def bundled(subfolder: str = "") -> dict[str, Notebook]:
    """The notebooks that come with weibnb, by name."""
    return {path.stem: Notebook(path) for path in sorted((FOLDER / subfolder).glob("*.py"))}


def course() -> list[Notebook]:
    """The lessons, in the order in which they are best learned."""
    return sorted((each for each in bundled().values() if each.lesson), key=lambda each: each.lesson["order"])


def find(name: str, subfolder: str = "") -> Notebook:
    """A notebook by name, or by the path of either file of its pair."""
    known = bundled(subfolder)
    if name in known:
        return known[name]
    if Path(name).suffix not in (".py", ".ipynb"):
        raise unknown("assignment" if subfolder else "notebook", name, known)
    source = Path(name).with_suffix(".py")
    if not source.is_file():
        raise UsageError(
            f"There is no file {source}. Give one of {', '.join(known)}, or the path of a paired notebook."
        )
    return Notebook(source.resolve())


def example(name: str) -> Path:
    """The path of a file of lives that comes with weibnb.

    Parameters
    ----------
    name
        "hard_disks", "qin_example" or "simulated_pumps".

    Returns
    -------
    Path
        For `weibnb.read`.

    Examples
    --------
    >>> import weibnb
    >>> from weibnb.kit import example
    >>> print(weibnb.read(example("hard_disks")).units)
    16
    """
    files = {path.stem: path for path in sorted((FOLDER / "examples").glob("*.csv"))}
    if name not in files:
        raise unknown("example", name, files)
    return files[name]


def running(name: str, names: Container[str]) -> Notebook:
    """The source of the notebook that is running in this kernel, and has set these names."""
    if told := os.environ.get(SOURCE):
        return Notebook(Path(told).resolve())
    here, ours = Notebook(Path(f"{name}.py").resolve()), Notebook(FOLDER / f"{name}.py")
    if here.path.is_file() and (not ours.path.is_file() or _could_be_running(here, names)):
        return here
    if ours.path.is_file():
        return ours
    raise UsageError(f"There is no {name}.py here. Give Report the name of this notebook's paired .py file.")


def _could_be_running(notebook: Notebook, names: Container[str]) -> bool:
    """A file of a lesson's name may be a script, an assignment, or another edition with other parameters."""
    try:
        declares = bool(notebook.parameters) and all(name in names for name in notebook.parameters)
        return declares and b"Report(" in notebook.path.read_bytes()
    except (UsageError, OSError):
        return False
