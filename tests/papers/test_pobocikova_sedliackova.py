"""What pobocikova_sedliackova finds. The expected values come from an independent recomputation."""

import pytest
from support import checks, finding, table

pytestmark = pytest.mark.xdist_group("reports")


def test_pobocikova_sedliackova(reports):
    folder = reports / "pobocikova_sedliackova"
    rows, best = checks(folder), table(folder, "best_methods", [0, 1])["lowest RMSE"]
    assert rows.loc[rows.index.str.startswith("Table"), "verdict"].value_counts().to_dict() == {"agrees": 447}
    assert (best[0.5, 5], best[0.5, 10], best[1.5, 5], best[2.5, 10]) == ("LSM_2", "WLSM_2", "WLSM_1", "WLSM_1")
    assert finding(rows, "printed formula") == finding(rows, "WLSM_2 is best") == "contradicted"
