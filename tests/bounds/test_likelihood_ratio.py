"""Profile-likelihood bounds, against scipy's optimisers."""

import pytest
from scipy import optimize, stats
from support import censored_sample, log_likelihood

import weibnb


def test_likelihood_ratio_against_a_general_optimiser():
    times, failed = censored_sample(1)
    fit = weibnb.fit(times, failed)
    target = log_likelihood(fit.shape, fit.scale, times, failed) - stats.chi2.ppf(0.8, 1) / 2

    def best(function, low, high):
        return -optimize.minimize_scalar(lambda v: -function(v), bounds=(low, high), options={"xatol": 1e-9}).fun

    for shape in fit.shape_bounds(0.8, "likelihood"):
        assert best(lambda a, b=shape: log_likelihood(b, a, times, failed), 10, 300) == pytest.approx(target)
    for scale in fit.scale_bounds(0.8, "likelihood"):
        assert best(lambda b, a=scale: log_likelihood(b, a, times, failed), 0.2, 9) == pytest.approx(target)
