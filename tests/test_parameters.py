"""Notebooks under other parameters, and parameters that are refused."""

import json
import os
import re
import subprocess
import sys

import nbformat
import pytest
from support import PAPERS, ROOT, checks, refusal, table, weibnb_command

from weibnb.catalog.notebooks import SLIDERS, Notebook, bundled
from weibnb.catalog.parameters import declared

ONE_EACH = {"replications": 10, "long_replications": 10, "coverage_replications": 10, "draws": 100, "figure_sizes": []}
ONE_EACH |= {"sample_sizes": [3], "shapes": [0.8], "failure_shares": [0.5], "prior_deviations": [0.3]}
ONE_EACH |= {"location_shares": [2], "envelope_scales": [5], "density_shapes": [3], "density_scales": [2]}
ONE_EACH |= {"groups": 1, "trials": 1, "lives": [4, 4, 9], "units": 4}
UNUSUAL = {
    "replications": 40,
    "long_replications": 60,
    "coverage_replications": 50,
    "draws": 100,
    "figure_sizes": [300],
}
UNUSUAL |= {
    "sample_sizes": [70, 4],
    "shapes": [40, 0.2],
    "scale": 0.02,
    "location": 0,
    "shape": 0.4,
    "seed": 4294967295,
}
UNUSUAL |= {"failure_shares": [1, 0.01], "prior_deviations": [3, -0.95], "prior_variance": 25, "regress": "x_on_y"}
UNUSUAL |= {"lives": [1e-6, 3, 2e9, 17], "coverage": 0.5, "location_shares": [0, 30], "guideline_sizes": [9]}


SAME_IN_ANY_DESIGN = {"lim_kim": {"Fig. 1"}, "pobocikova_sedliackova": {"Fig. 1", "Fig. 2"}}
SAME_IN_ANY_DESIGN["qin_wu_xie"] = {"Fig. 1"}
NOTEBOOKS = [*PAPERS, "all_methods", "start_here"]


@pytest.mark.parametrize("name", NOTEBOOKS)
@pytest.mark.parametrize(
    ("case", "every_slider_stop"),
    [
        pytest.param(ONE_EACH, "", id="one each"),
        pytest.param(UNUSUAL, "1", id="unusual", marks=pytest.mark.soak),
    ],
)
def test_other_parameters(tmp_path, name, case, every_slider_stop):
    given = {key: value for key, value in case.items() if key in bundled()[name].parameters}
    (tmp_path / "p.yaml").write_text("".join(f"{key}: {json.dumps(value)}\n" for key, value in given.items()))
    weibnb_command("reproduce", name, "-f", tmp_path / "p.yaml", "--out", tmp_path, env={SLIDERS: every_slider_stop})
    assert given.items() <= json.loads((tmp_path / name / "run.json").read_text())["parameters"].items()
    outputs = [o for cell in nbformat.read(tmp_path / name / f"{name}.ipynb", 4).cells for o in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    shown = [output.get("data", {}) for output in outputs]
    captions = [data["text/html"] for data in shown if data.get("text/html", "").startswith('<p class="caption')]
    prose = " ".join([*captions, *(data.get("text/markdown", "") for data in shown)])
    assert not re.findall(r"\b(?:nan|inf)\b", prose)
    if name in PAPERS:
        rows = checks(tmp_path / name)
        assert (rows["verdict"] == "not_comparable").sum() >= 0.4 * (rows["printed"] != "holds").sum()
        assert ((rows["verdict"] == "not_comparable") == (rows["finding"] == "not_comparable")).all()
        # Only exhibits that no design changes keep the paper's numbering, and none shows a printed value beside ours.
        assert set(re.findall(r"<b>(.*?)\.</b>", prose)) <= SAME_IN_ANY_DESIGN.get(name, set())
        assert "<small" not in " ".join(data.get("text/html", "") for data in shown)
    if name == "lim_kim" and case is ONE_EACH:
        assert "A factor with one level" in prose


@pytest.mark.soak
def test_the_study_by_chains_matches_quadrature(tmp_path):
    (tmp_path / "p.json").write_text(
        json.dumps({"sample_sizes": 10, "shapes": [1, 2], "failure_shares": [0.2, 0.6], "replications": 300})
    )
    found = []
    for sampler in ("quadrature", "metropolis"):
        weibnb_command("reproduce", "lim_kim", "-f", "p.json", "-p", "sampler", sampler, "--out", sampler, cwd=tmp_path)
        found.append(table(tmp_path / sampler / "lim_kim", "design_points"))
    proper = found[0]["method"] != "NB"
    assert found[0]["bias"][proper].tolist() == pytest.approx(found[1]["bias"][proper].tolist(), abs=0.03)
    assert found[0]["MSE"][~proper].tolist() == pytest.approx(found[1]["MSE"][~proper].tolist(), rel=0.25)
    assert found[0]["bias"].tolist() != found[1]["bias"].tolist()


def test_a_parameter_goes_to_the_notebooks_that_have_it(tmp_path):
    weibnb_command(
        "reproduce",
        "jubran",
        "qin_wu_xie",
        "-p",
        "replications",
        300,
        "-p",
        "trials",
        3,
        "-p",
        "sample_sizes",
        "[20, 21]",
        "--out",
        tmp_path,
    )
    runs = [json.loads((tmp_path / name / "run.json").read_text())["parameters"] for name in ("jubran", "qin_wu_xie")]
    assert [(run.get("trials"), run["sample_sizes"]) for run in runs] == [(None, [20, 21]), (3, [20, 21])]
    verdicts = checks(tmp_path / "jubran")["verdict"]
    assert set(verdicts[verdicts.index.str.contains("n = 20|Table 3.*TOM")]) == {"agrees"}
    assert set(verdicts[verdicts.index.str.contains("n = 50")]) == {"not_comparable"}


def test_plain_papermill(tmp_path):
    path = os.pathsep.join([str(os.path.dirname(sys.executable)), os.environ["PATH"]])  # noqa: PTH120
    command = [sys.executable, "-m", "papermill", ROOT / "notebooks" / "jubran.ipynb", "out.ipynb"]
    command += ["--no-request-save-on-cell-execute"]
    options = {"cwd": tmp_path, "env": os.environ | {"WEIBNB_OUT": "files", "PATH": path}, "capture_output": True}
    subprocess.run([*command, "-p", "shapes", "[0.8, 4]", "-p", "replications", "20"], check=True, **options)
    assert set(table(tmp_path / "files", "table_4")["true_shape"]) == {0.8, 4}
    assert b"Each value of shapes must be" in subprocess.run([*command, "-p", "shapes", "-1"], **options).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["jubrann"], "Did you mean 'jubran'"),
        (["-p", "replicates", "5"], "Did you mean 'replications'"),
        (["jubran", "-p", "trials", "5"], "Unknown parameter of jubran: 'trials'"),
        (["-p", "seed", "x"], "seed must be a whole number"),
        (["-p", "replications", "2.5"], "replications must be a whole number"),
        (["-p", "shapes", "[1, -2]"], "Each value of shapes must be from"),
        (["-p", "shapes", "[1, nan]"], "Each value of shapes must be a number"),
        (["-p", "shapes", "[1, 1.0]"], "shapes has a value twice"),
        (["-p", "shapes", "[]"], "shapes takes 1 to"),
        (["-p", "sample_sizes", "1"], "Each value of sample_sizes must be from 2"),
        (["qin_wu_xie", "-p", "sample_sizes", "71"], "from 1 to 70"),
        (["lim_kim", "-p", "sampler", "gibbs"], "quadrature or metropolis"),
        (["lim_kim", "-p", "replications", "10000000"], "the limits are"),
        (["-f", "absent.yaml"], "does not exist"),
        (["--workers", "0"], "--workers"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(tmp_path, arguments, message):
    assert message in refusal("reproduce", *arguments, cwd=tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("- 1\n- 2", "name: value"),
        ("", "name: value"),
        ("seed: [1", "not valid YAML"),
        ("seed: 1\nseed: 2", "twice"),
        ("format_version: 2", "Upgrade"),
    ],
)
def test_a_bad_parameter_file_is_refused(tmp_path, text, message):
    (tmp_path / "p.yaml").write_text(text)
    assert message in refusal("reproduce", "-f", "p.yaml", cwd=tmp_path)


def test_values_take_their_defaults_type():
    found = declared(
        'code = "a"  # text\nn = 3  # count [1 to 1,000]\n# sizes [levels, above 0]\nx = [1.0, 2]\ny = None'
    )
    assert [found["code"].convert("007"), found["n"].convert("007"), found["n"].convert("1e3")] == ["007", 7, 1000]
    assert [found["x"].convert(v) for v in ("[1e-3, 4]", "2", 2, (3, 1))] == [[0.001, 4], [2], [2], [3, 1]]
    assert [found["y"].convert("none"), found["y"].convert("2")] == [None, 2]


@pytest.mark.parametrize(
    "marker",
    [
        '# %% tags=["parameters"]',
        "# %% tags=['parameters']",
        '#%% tags=["parameters"]',
        '# %% Settings tags=["folded", "parameters"]',
        '# %% {"tags": ["parameters"]}',
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_the_parameters_cell_is_whichever_jupytext_finds(tmp_path, marker, ending):
    lines = ['# %% [markdown] title="parameters"', "# x = 1", marker, "n = 3  # a count", "#%%", "m = n + 1"]
    (tmp_path / "mine.py").write_bytes(ending.join(lines).encode())
    assert {name: each.default for name, each in Notebook(tmp_path / "mine.py").parameters.items()} == {"n": 3}


@pytest.mark.parametrize(
    ("header", "code", "is_paper"),
    [
        ("true", "", True),
        (None, "report.printed('t', [])", True),
        (None, "", False),
        ("false", "report.printed()", False),
    ],
)
def test_a_notebook_says_whether_it_is_a_paper(tmp_path, header, code, is_paper):
    front = f"# ---\n# jupyter:\n#   weibnb:\n#     paper: {header}\n# ---\n\n" if header else ""
    (tmp_path / "mine.py").write_text(f"{front}# %% [markdown]\n# Call report.printed(name).\n\n# %%\n{code}\n")
    assert Notebook(tmp_path / "mine.py").is_paper == is_paper


def test_every_parameter_is_listed_with_its_meaning():
    listed = weibnb_command("reproduce", *bundled(), "--list-parameters").stdout
    for notebook in bundled().values():
        assert {"seed", "replications"} <= set(notebook.parameters)
        for parameter in notebook.parameters.values():
            assert parameter.meaning
            assert f"{parameter.name} = {parameter.source}\n      {parameter.meaning}" in listed
