"""What all_methods finds."""

import numpy as np
import pytest
from support import table

pytestmark = pytest.mark.xdist_group("reports")


@pytest.mark.soak
def test_all_methods(all_methods):
    reports = all_methods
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
    small = advice.query("location == 0 and n <= 10")
    assert small["margin"].max() < 0.03 < 0.08 < small["margin_without_twin"].min()
