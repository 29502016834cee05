"""Chains, against quadrature."""

import numpy as np
import pytest

import weibnb
from weibnb.kit import metropolis, stopped_tests


@pytest.mark.parametrize(
    ("shape", "r", "priors"), [(0.5, 2, {"shape_prior": (0.1, 1), "scale_prior": (10, 1)}), (2, 6, {})]
)
def test_metropolis_against_quadrature(shape, r, priors):
    rng = np.random.default_rng(5)
    tests = stopped_tests(rng, 12, 10, r, shape, 10)
    chains = metropolis(*tests, rng=rng, chains=16, **priors)
    sampled = np.exp(chains.log_b10).mean(0) if priors else np.exp(chains.log_b10.mean(0))
    ratio = sampled / weibnb.fit(*tests, method="bayes", **priors).b_life(10)[:, None]
    assert abs(ratio.mean() - 1) < 4 * ratio.std() / np.sqrt(ratio.size) < 0.05
    assert chains.r_hat.max() < 1.03
    assert 0.35 < chains.acceptance.mean() < 0.55


def test_r_hat_notices_chains_that_have_not_met():
    rng = np.random.default_rng(5)
    chains = metropolis(1e6 + np.arange(20.0), rng=rng, draws=10, burn_in=0)
    assert chains.r_hat[0] > 1.5
