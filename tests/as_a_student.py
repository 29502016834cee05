"""Works a handout where there is no weibnb: `python -S as_a_student.py PACKAGES NOTEBOOK ID SOLUTIONS.json [CODE]`.

-S keeps a checkout off the path. Each solution is run, and its numbers are then typed, as a student would type them.
The notebook is saved with those cells. CODE is run last.
"""

import json
import os
import re
import sys
from pathlib import Path

packages, notebook_path, student, solutions_path, *last = sys.argv[1:]
sys.path += packages.split(os.pathsep)
for absent in "click ipywidgets jinja2 joblib jupytext nbformat openpyxl papermill statsmodels tqdm yaml".split():  # noqa: SIM905
    sys.modules[absent] = None

from IPython.core.interactiveshell import InteractiveShell  # noqa: E402
from traitlets.config import Config  # noqa: E402

shell = InteractiveShell.instance(config=Config({"HistoryManager": {"hist_file": ":memory:"}}))
notebook = json.loads(Path(notebook_path).read_bytes())
solutions = json.loads(Path(solutions_path).read_bytes())


def run(code):
    shell.run_cell(code, store_history=True).raise_error()


for cell in notebook["cells"]:
    if cell["cell_type"] == "code":
        name = cell["metadata"].get("nbgrader", {}).get("grade_id")
        code = "".join(cell["source"]).replace('student_id = ""', f"student_id = {student!r}")
        if name in solutions:
            run(solutions[name])
            asked = re.findall(r"^(answer_\w+) = None", code, re.MULTILINE)
            code = "\n".join(f"{name} = {shell.user_ns[name]:.5g}" for name in asked) or solutions[name]
        run(code)
        cell["source"] = code
for code in last:
    run(code)
Path(notebook_path).write_text(json.dumps(notebook), encoding="utf-8")
print("weibnb came from", sys.modules["weibnb"].__file__)
