"""What ogbonna_obiora_ilouno finds. The expected values come from an independent recomputation."""

import re

import pytest
from support import checks, finding, table, verdict

pytestmark = pytest.mark.xdist_group("reports")


def test_ogbonna_obiora_ilouno(reports):
    folder = reports / "ogbonna_obiora_ilouno"
    rows, agreeing = checks(folder), table(folder, "agreement", "method")
    assert agreeing.sum(axis=1).tolist() == [72] * 3
    assert (
        (rows["printed"] != "holds") & (rows["finding"] != "implied")
    ).sum() == 170 - 24 - 20  # the norms follow, and 20 numbers are errata
    assert table(folder, "table_3_1", "table").loc[3.11, "step 2 near, %"] == pytest.approx(59, abs=1.5)
    assert agreeing["agrees"].tolist() == pytest.approx([41, 63, 59], abs=5)
    assert table(folder, "table_3_1")["step 1 right, %"][6:9].tolist() == pytest.approx([31, 20, 7], abs=1.5)
    assert table(folder, "table_3_2").query("method == 'Teimouri-Gupta'")["missing"].between(1, 20).all()
    moved = table(folder, "locations")
    assert moved["CV as written"].tolist() == pytest.approx([17, 9, 20, 52, 119, 653], rel=0.1)
    assert moved["Teimouri-Gupta"].between(42, 48).all()
    assert verdict(rows, "Table 3.7: rmse, shape = 1, n = 50, Teimouri-Gupta, shape") == "differs"
    assert verdict(rows, "Table 3.13: bias, shape = 2.5, n = 50, Teimouri-Gupta, location") == "differs"
    assert table(folder, "causes")["cells"].sum() == agreeing["differs"].drop("CV as implied").sum()
    assert finding(rows, "above shape 1") == finding(rows, "up to shape 1") == "holds_in_part"
    assert "shape 1.3 with 50 lives" in verdict(rows, "above shape 1", "computed")
    for words, found, span in [
        ("Claim: the CV falls", "holds_in_part", [78, 89]),
        ("own CV", "contradicted", [73, 76]),
    ]:
        assert finding(rows, words) == found
        upper_class = re.findall(r"(\d+) to (\d+)%", verdict(rows, words, "computed"))[1]
        assert list(map(int, upper_class)) == pytest.approx(span, abs=1.5)


def test_the_claims_study_matches_the_notebooks_trial(reports):
    folder = reports / "ogbonna_obiora_ilouno"
    margins = table(folder, "readings", ["reading", "claim"]).loc["as run", "margin"]
    moved = table(folder, "locations")
    leads = moved["Teimouri-Gupta"] - moved["CV as written"]
    assert margins["the comparison does not depend on the location chosen"] == pytest.approx(-leads.max())
