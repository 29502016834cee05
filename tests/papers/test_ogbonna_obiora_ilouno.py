"""What ogbonna_obiora_ilouno finds. The expected values come from an independent recomputation."""

import pytest
from support import checks, table, verdict

pytestmark = pytest.mark.xdist_group("reports")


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
