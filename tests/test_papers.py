"""What the notebooks produce at their defaults. The expected findings come from an independent recomputation."""

import html
import json
import shutil

import nbformat
import numpy as np
import pandas as pd
import pytest
from support import PAPERS, ROOT, checks, table, weibnb_command

pytestmark = pytest.mark.xdist_group("reports")
NUMBERED = {
    "jubran": ("", "1 2 3 4"),
    "lim_kim": ("1 2 3", "1 2 3"),
    "ogbonna_obiora_ilouno": ("", " ".join(f"3_{k}" for k in range(1, 14))),
    "pobocikova_sedliackova": ("1 2 3 4 5", "1 2 3"),
    "qin_wu_xie": ("1 2a 2b 2c 3a 3b 3c 4 5", ""),
}


RELEASED = json.loads((ROOT / "tests" / "stored" / "outputs_42011bb.json").read_text(encoding="utf-8"))


def verdict(rows, text, column="verdict"):
    (found,) = rows.loc[rows.index.str.contains(text, regex=False), column]
    return found


def finding(rows, text):
    return verdict(rows, text, "finding")


@pytest.mark.parametrize("name", PAPERS)
def test_everything_is_regenerated_and_judged(reports, name):
    folder, (figures, tables) = reports / name, NUMBERED[name]
    expected = [f"figures/fig_{k}.{end}" for k in figures.split() for end in ("png", "svg")]
    expected += [f"tables/table_{k}.{end}" for k in tables.split() for end in ("csv", "tex")]
    run, rows = json.loads((folder / "run.json").read_text()), checks(folder)
    assert set(expected) <= set(run["files"])
    assert all((folder / file).stat().st_size for file in run["files"])
    assert list(rows.columns) == ["printed", "computed", "tolerance", "verdict", "note", "finding"]
    assert set(rows["verdict"]) == {"agrees", "differs"}
    assert (rows.loc[rows["verdict"] == "differs", "note"] != "").all()
    assert run["summary"]["tally"]["agrees"] == (rows["verdict"] == "agrees").sum()
    claims, index = (
        rows[rows["printed"] == "holds"],
        html.unescape((reports / "index.html").read_text(encoding="utf-8")),
    )
    assert run["summary"]["claims"]["agrees"] == (claims["verdict"] == "agrees").sum()
    assert run["summary"]["findings"]["claims"] == dict(zip(claims.index.str[7:], claims["finding"], strict=True))
    assert all(claim[8:] in index for claim in claims.index)
    assert {path.name for path in (ROOT / "figures" / name).iterdir()} == {p.name for p in folder.glob("figures/*.png")}


@pytest.mark.parametrize("name", PAPERS)
def test_only_what_could_fail_is_confirmed(reports, name):
    rows = checks(reports / name)
    numbers = rows[(rows["printed"] != "holds") & (rows["tolerance"] != "")]
    confirmed = numbers[(numbers["finding"] == "confirmed") & ~numbers.index.str.contains(": bias")]
    assert len(confirmed)
    assert (confirmed["tolerance"].astype(float) < confirmed["printed"].astype(float).abs() / 4).all()
    assert set(rows.loc[rows["finding"] == "confirmed", "verdict"]) == {"agrees"}
    assert set(rows.loc[rows["finding"] == "contradicted", "verdict"]) == {"differs"}


@pytest.mark.parametrize("name", PAPERS)
def test_each_claims_finding_follows_from_its_readings(reports, name):
    readings, rows = table(reports / name, "readings"), checks(reports / name)
    parameters = json.loads((reports / name / "run.json").read_text())["parameters"]
    assert set(readings["reading"].str.findall(r"(\w+) =").sum()) <= set(parameters)
    assert set("Claim: " + readings["claim"]) == set(rows.index[rows["printed"] == "holds"])
    for claim, tried in readings.groupby("claim"):
        holds, fails = tried["margin"] > 4 * tried["margin_se"], tried["margin"] < -4 * tried["margin_se"]
        expected = "depends_on_reading" if holds.any() and fails.any() else "undecided"
        expected = "confirmed" if holds.all() else "contradicted" if fails.all() else expected
        assert len(tried) >= 4
        assert rows.loc[f"Claim: {claim}", "finding"] == expected


@pytest.mark.parametrize("name", RELEASED)
def test_what_the_last_release_wrote_is_still_written(reports, name):
    then, run = RELEASED[name], json.loads((reports / name / "run.json").read_text())
    assert set(then["parameters"]) <= set(run["parameters"])
    assert set(then["summary"]) <= set(run["summary"])
    assert {f"figures/{figure}.png" for figure in then["figures"]} <= set(run["files"])
    for file, columns in then["columns"].items():
        assert list(pd.read_csv(reports / name / file).columns[: len(columns)]) == columns, file
    if name in PAPERS:
        assert set(then["items"]) <= set(checks(reports / name).index)


def test_a_released_notebook_still_runs_and_gets_findings(reports, tmp_path):
    released = ROOT / "tests" / "stored" / "notebooks_42011bb" / "jubran.py"
    assert "contradicted" in weibnb_command("reproduce", released, "-p", "replications", 300, "--out", tmp_path).stdout
    rows = checks(tmp_path / "jubran")
    assert finding(rows, "simulated samples") == "contradicted"
    assert set(rows["finding"]) == {"confirmed", "contradicted", "undecided"}
    pd.testing.assert_frame_equal(table(tmp_path / "jubran", "table_4"), table(reports / "jubran", "table_4"))


@pytest.mark.soak
def test_no_finding_turns_round_with_the_seed(reports, tmp_path):
    for seed in range(2, 6):
        weibnb_command("reproduce", "-p", "seed", seed, "--out", tmp_path / str(seed))
    for name in PAPERS:
        found = pd.concat([checks(out / name)["finding"] for out in [reports, *tmp_path.iterdir()]], axis=1)
        turned = (found == "confirmed").any(axis=1) & (found == "contradicted").any(axis=1)
        assert found.index[turned].tolist() == []


def test_no_notebook_warns(reports):
    for path in reports.glob("*/*.ipynb"):
        outputs = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
        assert [output.text for output in outputs if output.get("name") == "stderr"] == [], path.name


def test_jubran(reports):
    folder = reports / "jubran"
    rows = checks(folder)
    assert table(folder, "table_3", "method").loc["TOM"].tolist() == pytest.approx(
        [2.1760925, 426.04251, 0.00538021, 0.0567915], rel=1e-6
    )
    assert rows.index.str.startswith("Table").sum() == 16 + 12 + 107
    table_3 = rows[rows.index.str.startswith("Table 3")]
    assert table_3["computed"].astype(float).tolist() == pytest.approx(
        table_3["printed"].astype(float).tolist(), rel=3e-5
    )
    assert (table_3.loc[table_3.index.str.endswith("TOM"), "verdict"] == "agrees").all()
    assert verdict(rows, "Table 3: scale, LSM") == "differs"  # rounding the ranks explains term omission's row only
    told = table(folder, "told_the_truth")
    assert (told["TOM, told the truth"] < told["MLE"]).all()
    assert told.loc[0, ["TOM, told the truth", "MLE"]].tolist() == pytest.approx([0.277, 0.356], abs=0.02)
    repeated = table(folder, "table_4_repeated", [0, 1, 2, 3]).unstack()
    assert (repeated["mean"]["MLE"] < repeated["mean"][["LSM", "TOM"]].min(axis=1)).all()
    assert repeated["mean"].loc[1, 10, 20][["MLE", "LSM", "TOM"]].tolist() == pytest.approx(
        [0.354, 0.370, 0.440], abs=0.025
    )
    assert repeated["wins"]["TOM"].mean() == pytest.approx(0.27, abs=0.015)
    assert repeated["as good as printed"]["TOM"].max() < 0.06
    assert table(folder, "wider_searches")["shape"][1:].tolist() == pytest.approx([2.002487, 1.992907], rel=1e-5)
    assert (finding(rows, "hard disks"), finding(rows, "simulated samples")) == ("confirmed", "contradicted")


def test_qin_wu_xie(reports):
    folder = reports / "qin_wu_xie"
    rows, coverage = checks(folder), table(folder, "coverage", "n")
    assert table(folder, "example")["value"].tolist() == pytest.approx([1563.954, 398.508, 2243.97, 2636.76], rel=2e-6)
    assert table(folder, "equations_2_5", "n").loc[518, "Eq. 2"] == pytest.approx(0.001337, abs=5e-7)
    assert (rows.loc[~rows.index.str.startswith("Claim"), "verdict"] == "agrees").all()
    exact = coverage["covered, exact"]
    assert exact[[30, 40, 50, 60, 70]].tolist() == pytest.approx([0.983, 0.906, 0.656, 0.236, 0], abs=6e-4)
    assert exact.index[exact >= 0.99].max() == 27
    assert (coverage["covered, simulated"] - exact).abs().max() < 0.03
    assert coverage["location negative"][[3, 5]].tolist() == pytest.approx([0.25, 0.09], abs=0.03)
    assert coverage["location below the truth"][[30, 50, 70]].tolist() == pytest.approx([1, 0.97, 0], abs=0.015)
    assert table(folder, "exact_envelope", "n")["exact"][[5, 70]].tolist() == pytest.approx([959.7, 256.5], abs=0.05)
    assert (finding(rows, "almost all minima"), finding(rows, "temporary location")) == (
        "contradicted",
        "depends_on_reading",
    )
    above = table(folder, "temporary_scale", [0, 1])["mean"]
    assert above[5].tolist() == pytest.approx([0.16, 0.52, 1], abs=0.03)


def test_lim_kim(reports):
    folder = reports / "lim_kim"
    rows, points, methods = checks(folder), table(folder, "design_points"), table(folder, "methods", "method")
    assert (len(points), points["missing"].sum()) == (800, 0)
    assert table(folder, "table_1", "factor").loc["Error", "df"] == 664
    assert methods.loc[["LSE", "MLE"], "MSE"].tolist() == pytest.approx([0.573, 0.620], abs=0.03)
    assert methods.loc[["LSE", "MLE"], "D"].tolist() == pytest.approx([0.078, 0.201], abs=0.018)
    at_ten = points[points["n"] == 10].groupby("method")["MSE"].mean()
    assert at_ten[["LSE", "MLE", "NB"]].tolist() == pytest.approx([1.31, 1.57, 1.93], rel=0.06)
    sums = rows[rows.index.str.contains(": ss, ") & (rows["finding"] != "implied")]
    assert len(sums) == 22
    assert np.exp(np.abs(np.log(sums["computed"].astype(float) / sums["printed"].astype(float))).mean()) < 1.4
    closeness = table(folder, "closeness", "reading")
    assert closeness.loc["bayes_estimate = log_mean"].iloc[:3].tolist() == pytest.approx([161, 35.6, 1.95], rel=0.05)
    assert closeness.loc["scale_cutoff = 2.0"].iloc[:3].tolist() == pytest.approx([209, 44.6, 1.34], rel=0.08)
    assert finding(rows, "LSE is best") == finding(rows, "MLE is best") == "depends_on_reading"
    assert verdict(rows, "LSE is best") == verdict(rows, "MLE is best") == verdict(rows, "perform alike") == "agrees"
    assert table(folder, "table_2", "factor")["ss"].nlargest(3).index[1:].tolist() == [
        "Method",
        "Shape parameter × Method",
    ]
    assert table(folder, "two_failures")["mean B10"][:4].is_monotonic_decreasing
    samplers = table(folder, "samplers")
    assert ((samplers.iloc[:, -2] - 1).abs() < 4 * samplers.iloc[:, -1]).all()
    assert samplers["worst R-hat"].max() < 1.05
    assert rows.index.str.match("Table [12]").sum() == 2 * (10 * 5 + 3 + 2)
    assert set(rows.loc[rows.index.str.contains(": (?:df|ms|f|p), "), "finding"]) == {"implied"}
    assert (finding(rows, "about twice"), finding(rows, "prior gets more accurate")) == ("contradicted", "confirmed")


@pytest.mark.soak
def test_lim_kim_by_the_posterior_of_b10(tmp_path):
    weibnb_command("reproduce", "lim_kim", "-p", "bayes_estimate", "log_mean", "--out", tmp_path)
    # NB is left out: at two failures the recomputation's value depends on where its grid was cut off.
    others = table(tmp_path / "lim_kim", "methods", "method").drop("NB")
    assert others["MSE"].tolist() == pytest.approx([0.573, 0.620, 0.402, 0.340, 0.267, 0.333, 0.585], abs=0.03)
    assert others["D"].tolist() == pytest.approx([0.078, 0.201, 0.136, 0.160, 0.075, 0.257, 0.475], abs=0.018)
    rows = checks(tmp_path / "lim_kim")
    assert (verdict(rows, "LSE is best"), finding(rows, "LSE is best")) == ("differs", "depends_on_reading")


def test_ogbonna_obiora_ilouno(reports):
    folder = reports / "ogbonna_obiora_ilouno"
    rows, agreeing = checks(folder), table(folder, "agreement", "method")
    assert agreeing.sum(axis=1).tolist() == [72] * 3
    assert ((rows["printed"] != "holds") & (rows["finding"] != "implied")).sum() == 170 - 24  # the norms follow
    assert table(folder, "table_3_1", "table").loc[3.11, "step 2 near, %"] == pytest.approx(59, abs=1.5)
    assert agreeing["agrees"].tolist() == pytest.approx([41, 63, 59], abs=5)
    assert table(folder, "table_3_1")["step 1 right, %"][6:9].tolist() == pytest.approx([31, 20, 7], abs=1.5)
    assert table(folder, "table_3_2").query("method == 'Teimouri-Gupta'")["missing"].between(1, 20).all()
    moved = table(folder, "locations")
    assert moved["CV as written"].tolist() == pytest.approx([17, 9, 20, 52, 119, 653], rel=0.1)
    assert moved["Teimouri-Gupta"].between(42, 48).all()
    assert verdict(rows, "Table 3.7: rmse, shape = 1, n = 50, Teimouri-Gupta, shape") == "differs"
    assert verdict(rows, "Table 3.13: bias, shape = 2.5, n = 50, Teimouri-Gupta, location") == "differs"


def test_pobocikova_sedliackova(reports):
    folder = reports / "pobocikova_sedliackova"
    rows, best = checks(folder), table(folder, "best_methods", [0, 1])["lowest RMSE"]
    assert rows.loc[rows.index.str.startswith("Table"), "verdict"].value_counts().to_dict() == {"agrees": 447}
    assert (best[0.5, 5], best[0.5, 10], best[1.5, 5], best[2.5, 10]) == ("LSM_2", "WLSM_2", "WLSM_1", "WLSM_1")
    assert finding(rows, "printed formula") == finding(rows, "WLSM_2 is best") == "contradicted"


@pytest.mark.soak
def test_all_methods(tmp_path):
    weibnb_command("reproduce", "all_methods", "--out", reports := tmp_path)
    lower = table(reports / "all_methods", "coverage").query("side == 'lower' and kind != 'default'").head(21)
    expected = [
        *(0.773, 0.873, 0.950, 0.700, 0.832, 0.949, 0.787, 0.883, 0.953, 0.867, 0.922, 0.950),
        *(0.856, 0.936, 0.983, 1.000, 1.000, 0.923, 0.870, 0.931, 0.971),
    ]
    assert (np.abs(lower["coverage"] - expected) <= 5 * lower["coverage_se"] + 0.001).all()
    assert table(reports / "all_methods", "default_coverage").eval("coverage + 3 * coverage_se").min() > 0.94
    advice = table(reports / "all_methods", "which_method")
    assert len(advice) == 20
    assert not advice["best"].str.contains("Weibayes|priors|envelope").any()


def test_a_corrupted_printed_value_differs(reports, tmp_path):
    shutil.copytree(ROOT / "notebooks" / "printed", tmp_path / "printed")
    shutil.copy(ROOT / "notebooks" / "jubran.py", tmp_path)
    path = tmp_path / "printed" / "jubran_table_3.csv"
    path.write_text(path.read_text().replace("1.367928", "1.368928"))
    weibnb_command("reproduce", tmp_path / "jubran.py", "--out", tmp_path / "out")
    before, after = checks(reports / "jubran")["finding"], checks(tmp_path / "out" / "jubran")["finding"]
    assert after[before != after].to_dict() == {"Table 3: shape, MLE": "contradicted"}


def test_a_wrong_estimator_differs(reports, tmp_path):
    name = "pobocikova_sedliackova"
    wrong = "report = Report("
    source = (ROOT / "notebooks" / f"{name}.py").read_text(encoding="utf-8")
    sabotage = 'from weibnb.estimators.ranks import POSITIONS\nPOSITIONS["hazen"] = POSITIONS["mean"]\n'
    (tmp_path / f"{name}.py").write_text(source.replace(wrong, sabotage + wrong), encoding="utf-8")
    small = ["-p", "sample_sizes", "30", "-p", "figure_sizes", "[]", "-p", "shapes", "1.5", "--workers", 1]
    weibnb_command("reproduce", tmp_path / f"{name}.py", *small, "--out", tmp_path / "out")
    rows = checks(tmp_path / "out" / name)
    assert verdict(rows, "mean_shape, shape = 1.5, n = 30, LSM_2") == "differs"
    assert verdict(rows, "mean_shape, shape = 1.5, n = 30, LSM_3") == "agrees"
    assert verdict(rows, "mean_shape, shape = 1.5, n = 50, LSM_3") == "not_comparable"
    # The other methods' numbers are those of the full study, since a point's samples do not depend on the grid.
    alone, full = table(tmp_path / "out" / name, "table_1", [0, 1, 2]), table(reports / name, "table_2", [0, 1, 2])
    pd.testing.assert_series_equal(alone.loc[1.5, 30, "WLSM_3"], full.loc[1.5, 30, "WLSM_3"], check_exact=True)


@pytest.mark.soak
def test_run_json_repeats_a_run_byte_for_byte(reports, tmp_path):
    name = "ogbonna_obiora_ilouno"
    result = weibnb_command("reproduce", "-f", reports / name / "run.json", "--out", tmp_path, "--workers", 2)
    assert "versions differ" not in result.stderr
    for path in [*(reports / name).glob("tables/*"), reports / name / "checks.csv", reports / name / "run.json"]:
        assert path.read_bytes() == (tmp_path / path.relative_to(reports)).read_bytes(), path.name
