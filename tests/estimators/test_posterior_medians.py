"""The quick posterior medians, against the exact posterior and against brute force."""

import numpy as np
import pytest
from scipy import special, stats
from support import log_likelihood

from weibnb.estimators.posterior_medians import informed_medians, reference_medians
from weibnb.estimators.reference_posterior import ReferencePosterior
from weibnb.lifedata.sample import checked

TESTS = [(0.5, 2, 10), (3, 2, 10), (2, 5, 12), (0.5, 12, 12), (3, 10, 50), (3, 50, 50), (40, 6, 12), (0.2, 3, 70)]


def stopped(shape, r, n, size):
    lives = np.sort(10 * np.random.default_rng(r).weibull(shape, (size, n)))
    return np.minimum(lives, lives[:, [r - 1]]), np.tile(np.arange(n) < r, (size, 1))


@pytest.mark.parametrize(("shape", "r", "n"), TESTS)
def test_with_no_prior_they_are_those_of_the_exact_posterior(shape, r, n):
    tests = stopped(shape, r, n, 200)
    with np.errstate(all="ignore"):
        exact = ReferencePosterior(checked(*tests, None), reach=0)
        shapes, log_scales = exact.shape_quantile(0.5), exact.log_life_quantile(np.zeros(200), 0.5)
    ours = reference_medians(*tests)
    np.testing.assert_allclose(ours.shape, shapes, rtol=3e-3)
    assert np.abs(shapes * (np.log(ours.scale) - log_scales)).max() < 0.01  # as a height on probability paper


def middle(grid, mass):
    return np.interp(0.5, mass.cumsum() - mass / 2, grid)


@pytest.mark.parametrize(("shape", "r", "n"), TESTS[:6])
@pytest.mark.parametrize("sd", [0.05, 1, 5])
def test_with_gamma_priors_they_are_those_of_a_plain_grid(shape, r, n, sd):
    (times, failed), guesses = stopped(shape, r, n, 2), [0.6 * shape, 1.8 * shape]
    found = informed_medians(times, failed, shape_priors=[(g, sd) for g in guesses], scale_prior=(10, sd))
    log_shapes = np.linspace(-7, 4, 700) if sd >= 1 else np.log(shape) + np.linspace(-1.5, 1, 700)
    log_scales = np.log(10) + sd * np.linspace(-0.7, 0.6, 300)

    def prior(logs, mean):
        return stats.gamma.logpdf(np.exp(logs), (mean / sd) ** 2, scale=sd**2 / mean) + logs

    for k in range(2):
        shapes, scales = np.exp(log_shapes)[:, None, None], np.exp(log_scales)[:, None]
        ages, counts = times[k, : r + 1], np.append(np.ones(r), n - r)[:n]
        shared = log_likelihood(shapes, scales, ages, failed[k, : r + 1], counts) + prior(log_scales, 10)
        for guess, ours in zip(guesses, found, strict=True):
            mass = special.softmax(np.nan_to_num(shared, nan=-np.inf) + prior(log_shapes, guess)[:, None])
            plain = np.exp([middle(log_shapes, mass.sum(1)), middle(log_scales, mass.sum(0))])
            assert [ours.shape[k], ours.scale[k]] == pytest.approx(plain, rel=3e-3)
