"""Weibayes bounds."""

import numpy as np
import pytest
from scipy import stats
from support import censored_sample

import weibnb


@pytest.mark.parametrize(("failures", "units"), [(3, 50), (1, 4), (49, 50), (4000, 100_000)])
def test_one_inspection_with_a_known_shape_is_clopper_and_pearson(failures, units):
    data = weibnb.LifeData(
        np.array([500.0, 500]), np.array([True, False]), np.array([failures, units - failures]), np.array([0.0, 500])
    )
    with pytest.raises(weibnb.DataError, match="weibayes"):
        weibnb.fit(data)
    fit = weibnb.fit(data, method="weibayes", shape=2)
    assert fit.scale == pytest.approx(500 / np.sqrt(-np.log1p(-failures / units)))
    exact = stats.binomtest(failures, units).proportion_ci(0.9)
    assert 1 - np.array(fit.reliability_bounds(500))[::-1] == pytest.approx(exact, rel=1e-4)


def test_narrow_intervals_with_a_known_shape_are_like_exact_times():
    times, failed = censored_sample(3)
    exact, narrow = (
        weibnb.fit(times, failed, method="weibayes", shape=2, **o) for o in ({}, {"rounded": "up", "step": 1e-5})
    )
    assert (narrow.scale, *narrow.scale_bounds()) == pytest.approx((exact.scale, *exact.scale_bounds()), rel=1e-4)
