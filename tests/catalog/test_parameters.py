"""Notebooks under other parameters, and parameters that are refused."""

import json
import os
import subprocess
import sys

import pytest
from support import ROOT, checks, refusal, table, weibnb_command

from weibnb.catalog.notebooks import bundled
from weibnb.catalog.parameters import declared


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


def test_every_parameter_is_listed_with_its_meaning():
    listed = weibnb_command("reproduce", *bundled(), "--list-parameters").stdout
    for notebook in bundled().values():
        assert {"seed", "replications"} <= set(notebook.parameters)
        for parameter in notebook.parameters.values():
            assert parameter.meaning
            assert f"{parameter.name} = {parameter.source}\n      {parameter.meaning}" in listed
