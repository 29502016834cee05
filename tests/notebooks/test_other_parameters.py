"""The notebooks under other parameters than their defaults."""

import json
import re

import nbformat
import pytest
from support import PAPERS, checks, table, weibnb_command

from weibnb.catalog.notebooks import SLIDERS, bundled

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
