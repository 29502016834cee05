"""Files that must stay in step, and the direction of imports."""

import ast
import graphlib
import re
import tomllib

import jupytext
import pytest
import yaml
from support import PAPERS, ROOT, weibnb_command

import weibnb
from weibnb import kit
from weibnb.cli import weibnb as command

# Each may import from those after it, and from no other.
LAYERS = [
    *(
        "__main__",
        "cli",
        "kit",
        "classroom",
        "publishing",
        "papers",
        "guides",
        "presentation",
        "simulation",
        "catalog",
        "__init__",
    ),
    *("answers", "fitting", "cautions", "bounds", "estimators", "lifedata", "files", "limits", "wording", "errors"),
]


@pytest.mark.parametrize(
    "stem",
    sorted(
        {
            p.with_suffix("")
            for end in ("py", "ipynb")
            for p in ROOT.glob(f"notebooks/**/[!.]*.{end}")
            if ".ipynb_checkpoints" not in p.parts
        }
    ),
    ids=lambda p: f"{p.parent.name}/{p.name}",
)
def test_each_pair_is_in_step(stem):
    source, paired = (jupytext.read(stem.with_suffix(end)) for end in (".py", ".ipynb"))

    def content(notebook):
        return [(c.cell_type, c.source, c.metadata.get("tags"), c.metadata.get("nbgrader")) for c in notebook.cells]

    assert content(source) == content(paired), "run `make notebooks`"
    has_outputs = any(cell.get("outputs") for cell in paired.cells)
    assert has_outputs == (stem.parent.name == "notebooks" and stem.name in PAPERS), "run `make notebooks`"
    assert paired.metadata.jupytext.formats == "ipynb,py:percent"


def test_the_conda_environment_matches_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    wanted = [
        "python" + project["requires-python"],
        *project["dependencies"],
        *project["optional-dependencies"]["teach"],
    ]
    assert listed == [*wanted, "pip", {"pip": ["--editable ."]}]


def test_imports_point_one_way():
    for path in (ROOT / "weibnb").rglob("*.py"):
        parts = path.relative_to(ROOT / "weibnb").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                target = (node.module or "__init__").split(".")[0]
                assert LAYERS.index(target) >= LAYERS.index(parts[0]), f"{path.name} imports {target}"


def test_no_import_goes_in_a_circle_or_from_paper_to_paper():
    graph = {}
    for path in (ROOT / "weibnb").rglob("*.py"):
        module = path.relative_to(ROOT).with_suffix("").parts
        graph[module] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*module[: -node.level], *(node.module.split(".") if node.module else ()))
                graph[module] |= {base, *((*base, alias.name) for alias in node.names)}
        papers = {part for target in graph[module] for part in target if part in PAPERS}
        assert papers <= set(module), path
    graphlib.TopologicalSorter(graph).prepare()


def test_the_promised_names():
    assert sorted(weibnb.__all__) == ["DataError", "Fit", "FitWarning", "LifeData", "fit", "read"]
    manual = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    assert [name for name in kit.__all__ if not re.search(rf"`{name}[`(]", manual)] == []


@pytest.mark.parametrize("name", command.commands)
def test_help_has_an_example(name):
    assert re.search(rf"Examples?:\n +weibnb {name}", weibnb_command(name, "--help").stdout)
