"""What qin_wu_xie finds. The expected values come from an independent recomputation."""

import re

import pytest
from support import checks, finding, table, verdict

pytestmark = pytest.mark.xdist_group("reports")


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
    assert finding(rows, "better than the usual") == finding(rows, "temporary location") == "confirmed"
    assert finding(rows, "minima lie under") == finding(rows, "at other true locations") == "holds_in_part"
    shapes = table(folder, "other_shapes", [0, 1])
    assert shapes.loc[1.5, "location is negative, %"][[3, 5]].tolist() == pytest.approx([94, 85], abs=2)
    assert shapes.loc[(2.5, 3), "envelope covers, %"] == pytest.approx(97.7, abs=0.9)
    assert verdict(rows, "minima lie under", "computed").startswith("Holds from 3 to 27 lives")
    assert re.match("Holds from 3 to about 4[678] lives", verdict(rows, "is cautious", "computed"))
    above = table(folder, "temporary_scale", [0, 1])["mean"]
    assert above[5].tolist() == pytest.approx([0.16, 0.52, 1], abs=0.03)
