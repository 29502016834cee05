"""Simulated life tests."""

import numpy as np
from scipy import stats

from weibnb.kit import stopped_tests


def test_stopped_tests_have_the_distribution_of_order_statistics():
    times, failed, counts = stopped_tests(np.random.default_rng(1), 3000, 12, 4, shape=2, scale=10, location=3)
    assert stats.kstest(stats.weibull_min.cdf(times[:, 3], 2, 3, 10), stats.beta(4, 9).cdf).pvalue > 0.001
    assert (failed.tolist(), counts.tolist()) == ([True] * 4 + [False], [1, 1, 1, 1, 8])
    assert (times[:, 4] == times[:, 3]).all()
