"""Lawless's bounds, against scipy's integration."""

import numpy as np
import pytest
from scipy import integrate, special

import weibnb
from weibnb.kit import stopped_tests


@pytest.mark.parametrize(("n", "r"), [(3, 2), (20_000, 4), (300, 300)])
@pytest.mark.parametrize(("percent", "confidence"), [(10, 0.9), (0.001, 0.99), (99, 0.8)])
def test_conditional_against_adaptive_integration(n, r, percent, confidence):
    times = stopped_tests(np.random.default_rng(r), 1, n, r, 300.0)[0][0, :r]
    x, survivors = np.log(times / times[-1]), n - r
    fit = weibnb.fit([*times, times[-1]], [1] * r + [0], [1] * r + [survivors])

    def log_sum(b):
        return np.log(np.exp(b * x).sum() + survivors)

    def integral(function):
        def integrand(u):
            b = fit.shape * np.exp(u)
            return function(b) * np.exp((r - 1) * u + (b - fit.shape) * x.sum() - r * (log_sum(b) - log_sum(fit.shape)))

        return integrate.quad(integrand, -30, 4, points=np.linspace(-8, 2, 41), limit=500)[0]

    for bound, level in zip(
        fit.b_life_bounds(percent, confidence), [(1 - confidence) / 2, (1 + confidence) / 2], strict=True
    ):
        k, at = -np.log1p(-percent / 100), np.log(bound / times[-1])
        below = integral(lambda b, k=k, at=at: special.gammaincc(r, k * np.exp(min(log_sum(b) - b * at, 700))))
        assert below / integral(lambda b: 1) == pytest.approx(level, abs=2e-7)
