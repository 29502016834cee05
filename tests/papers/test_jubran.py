"""What jubran finds. The expected values come from an independent recomputation."""

import pytest
from support import checks, finding, table, verdict

pytestmark = pytest.mark.xdist_group("reports")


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
    assert "confirmed" not in set(rows.loc[rows.index.str.startswith("Table 4"), "finding"])  # one sample each
    assert (finding(rows, "hard disks"), finding(rows, "simulated samples")) == ("confirmed", "contradicted")
