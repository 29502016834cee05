"""Finding notebooks. A new one in the `notebooks` folder needs no entry anywhere else."""

import os
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tokenize import TokenError

from ..errors import UsageError, unknown
from .parameters import Parameter, declared

SOURCE, OUT = "WEIBNB_NOTEBOOK", "WEIBNB_OUT"  # tell a running notebook where it came from, and where to write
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

    @property
    def is_paper(self) -> bool:
        """Whether it checks a paper, which is to say that it reads a table of printed values."""
        return any(mark in self.path.read_text(encoding="utf-8") for mark in ("#     paper: true", "report.printed("))

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """What its cell tagged `parameters` declares."""
        text = self.path.read_text(encoding="utf-8")
        cell = re.search(r'^# %%[^\n]*"parameters"[^\n]*\n(.*?)(?=^# %%|\Z)', text, re.MULTILINE | re.DOTALL)
        try:
            return declared(cell[1]) if cell else {}
        except (SyntaxError, ValueError, TokenError):
            raise UsageError(f"The parameters cell of {self.path} must hold only lines like `name = value`.") from None


def bundled(subfolder: str = "") -> dict[str, Notebook]:
    """The notebooks that come with weibnb, by name."""
    return {path.stem: Notebook(path) for path in sorted((FOLDER / subfolder).glob("*.py"))}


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
    """The path of a file of lives that comes with weibnb."""
    files = {path.stem: path for path in sorted((FOLDER / "examples").glob("*.csv"))}
    if name not in files:
        raise unknown("example", name, files)
    return files[name]


def running(name: str) -> Notebook:
    """The source of the notebook that is running in this kernel."""
    for path in (Path(os.environ.get(SOURCE, f"{name}.py")), FOLDER / f"{name}.py"):
        if path.is_file():
            return Notebook(path.resolve())
    raise UsageError(f"There is no {name}.py here. Give Report the name of this notebook's paired .py file.")
