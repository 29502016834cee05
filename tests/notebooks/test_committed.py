"""The lessons' .ipynb files, which people read on GitHub, say what a run says today."""

import base64
import io
import re

import nbformat
import numpy as np
import pytest
from PIL import Image
from support import LESSONS, ROOT

pytestmark = pytest.mark.xdist_group("reports")
NUMBER = re.compile(r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?")
STALE = "run `make notebooks`"


def outputs(path):
    return [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]


def text_of(output):
    data = output.get("data", {})
    alt = output.get("metadata", {}).get("image/png", {}).get("alt", "")
    return output.get("text") or data.get("text/html") or data.get("text/markdown") or alt


def outline(output):
    """So blurred that another version of matplotlib draws nearly the same."""
    image = Image.open(io.BytesIO(base64.b64decode(output.data["image/png"])))
    return np.asarray(image.convert("RGB").resize((12, 8), Image.Resampling.BOX), float)


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.soak] * (name == "all_methods")) for name in LESSONS]
)
def test_the_outputs_are_current(request, name):
    reports = request.getfixturevalue("all_methods" if name == "all_methods" else "reports")
    committed, fresh = outputs(ROOT / "notebooks" / f"{name}.ipynb"), outputs(reports / name / f"{name}.ipynb")
    assert len(committed) == len(fresh), STALE
    for old, new in zip(committed, fresh, strict=True):
        assert NUMBER.split(text_of(old)) == NUMBER.split(text_of(new)), STALE
        for then, now in zip(NUMBER.findall(text_of(old)), NUMBER.findall(text_of(new)), strict=True):
            # Another processor may round the last digit the other way.
            last_digit = 10.0 ** -len(then.partition(".")[2]) if "." in then and "e" not in then else 0
            close = pytest.approx(float(then.replace(",", "")), rel=2e-3, abs=1.01 * last_digit)
            assert float(now.replace(",", "")) == close, STALE
        if "image/png" in old.get("data", {}):
            assert np.abs(outline(old) - outline(new)).mean() < 3, STALE


@pytest.mark.parametrize("name", LESSONS)
def test_they_are_small_and_say_nothing_of_the_machine(name):
    path = ROOT / "notebooks" / f"{name}.ipynb"
    words = re.sub(r'"image/png": "[^"]+"', "", path.read_text(encoding="utf-8"))
    assert path.stat().st_size < 1e6
    assert re.findall(r"papermill|\d{4}-\d\d-\d\dT|/tmp/|/home/|site-packages|language_info", words) == []
    assert str(ROOT) not in words
    assert f"(notebooks/{name}.ipynb)" in (ROOT / "README.md").read_text(encoding="utf-8")
