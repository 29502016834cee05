"""What all_methods finds."""

import numpy as np
import pytest
from support import table, weibnb_command

pytestmark = pytest.mark.xdist_group("reports")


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
