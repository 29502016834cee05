"""What grading needs of the system."""

import subprocess
import sys

import pytest
from classes import Class, grades_in, outcomes
from support import COMMAND, PAPERS, ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="kernels are not copied there, nor files limited")

WARM = """
import importlib, runpy, sys
from weibnb.classroom.grading.forking import IMPORTS
for module in IMPORTS:
    importlib.import_module(module)
warm = set(sys.modules)
for path in sys.argv[1:]:
    runpy.run_path(path)
print("cold:", sorted(name for name in sys.modules.keys() - warm if name.startswith(("weibnb", "scipy", "numpy"))))
"""


@pytest.mark.soak
def test_a_copied_kernel_has_all_that_the_assignments_import():
    paths = [ROOT / "notebooks" / "assignments" / f"{name}.py" for name in PAPERS]
    printed = subprocess.run([sys.executable, "-c", WARM, *paths], capture_output=True, text=True, check=True).stdout
    assert printed.splitlines()[-1] == "cold: []"


@pytest.mark.soak
@pytest.mark.parametrize("limit", ["-S -n 100", "-n 100"], ids=["may be raised", "may not"])
def test_grading_keeps_within_the_limit_on_open_files(tmp_path, limit):
    course = Class(tmp_path, "qin_wu_xie", [f"s{number}" for number in range(8)])
    for number in range(8):
        course.submit(f"s{number}")
    command = ["sh", "-c", f'ulimit {limit} && exec "$@"', "sh", *COMMAND, "grade", course.folder, "--workers", "8"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (result.returncode, result.stderr) == (0, "")
    assert set(outcomes(grades_in(course.folder)).values()) == {("graded", 20)}
