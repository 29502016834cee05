"""handout.zip: the one file that the whole class gets."""

import io
import zipfile

import nbformat
from nbformat import NotebookNode

from ..student.sealed import CLASS_FILE, ID_NAME

README = """\
{assignment}: an assignment on Weibull estimation

INSTALL
You need Python 3.11 or later, and a copy of the weibnb project; your teacher will say where to get it. In a terminal,
in the project's folder:

    python -m venv .venv
    source .venv/bin/activate        (on Windows: .venv\\Scripts\\activate)
    pip install .

WORK
Unzip all of this handout, and keep its files together. In the same terminal, go to their folder and run:

    jupyter lab {assignment}.ipynb

In the first code cell, type your {kinds}, and run it. That gives you data of your own.

HAND IN
Restart the kernel, run every cell, and save. Hand in {assignment}.ipynb alone, under that name. If it imports .py files
of your own, hand those in with it.
"""
ASK = """\
## First, your id

Type your {kinds} between the quotation marks, and run the cell. It puts your own data in `student.json`. You will be
marked on that data, so use nobody else's id. When you have finished, hand in this notebook alone."""
SIGN_IN = f'from weibnb.kit import Homework\n\n{ID_NAME} = ""\nHomework.sign_in({ID_NAME})'


def class_zip(assignment: str, handout: NotebookNode, sealed: str, kinds: list[str]) -> bytes:
    """The notebook with a cell for the student's id, the class's data, and instructions. Same contents, same bytes."""
    wanted = " or ".join(kinds) or "id"
    cells = list(handout.cells)
    first = next(at for at, cell in enumerate(cells) if cell.cell_type == "code")
    cells[first:first] = [
        nbformat.v4.new_markdown_cell(ASK.format(kinds=wanted), id="ask-id"),
        nbformat.v4.new_code_cell(SIGN_IN, id="sign-in", metadata={"deletable": False}),
    ]
    files = {
        "README.txt": README.format(assignment=assignment, kinds=wanted),
        f"{assignment}.ipynb": nbformat.writes(nbformat.v4.new_notebook(cells=cells, metadata=handout.metadata)),
        CLASS_FILE: sealed,
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in files.items():
            entry = zipfile.ZipInfo(f"{assignment}/{name}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return content.getvalue()
