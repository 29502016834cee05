"""Whether a notebook has been edited: since it was tested, or apart from the other file of its pair."""

import hashlib
from typing import TYPE_CHECKING

from ..errors import UsageError
from .notebooks import INJECTED, Notebook, code_cells, settings_of

if TYPE_CHECKING:
    from nbformat import NotebookNode


def code_digest(notebook: "NotebookNode") -> str:
    """A short name for all that a notebook runs, its parameters included."""
    words = [word for cell in code_cells(notebook) for word in cell.source.split()]
    return "sha256-" + hashlib.sha256(" ".join(words).encode()).hexdigest()[:12]


def is_as_tested(notebook: "NotebookNode") -> bool:
    """Whether it has the parameters and the code for which its remarks on results were written and tested."""
    tested = settings_of(notebook).get("tested")  # `make notebooks` records it
    return not code_cells(notebook, INJECTED) and tested in (None, code_digest(notebook))


def is_out_of_step(notebook: Notebook) -> bool:
    """Whether the two files of its pair have different cells, as when only one of them was edited."""
    if not notebook.twin.path.is_file():
        return False
    try:
        ours, theirs = ([cell.source.split() for cell in side.read().cells] for side in (notebook, notebook.twin))
    except UsageError:
        return True
    return ours != theirs
