"""The quick estimators that the studies use, against `fit` and against brute force."""

import numpy as np
import pytest
from scipy import special

import weibnb
from weibnb.kit import cut_off_means, informed_means, log_mean_b10

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning")


def stopped(shape, r, n=12, size=30, scale=10):
    lives = np.sort(scale * np.random.default_rng(r).weibull(shape, (size, n)))
    return np.minimum(lives, lives[:, [r - 1]]), np.tile(np.arange(n) < r, (size, 1))


@pytest.mark.parametrize(("shape", "r"), [(0.5, 2), (3, 2), (2, 5), (0.5, 12), (40, 6), (0.2, 3)])
@pytest.mark.parametrize("sd", [0.1, 1, 5])
def test_informed_means_match_bayes(shape, r, sd):
    tests, priors = stopped(shape, r), [(0.2 * shape, sd), (1.8 * shape, sd)]
    for prior, means in zip(priors, informed_means(*tests, shape_priors=priors, scale_prior=(10, sd)), strict=True):
        fit = weibnb.fit(*tests, method="bayes", shape_prior=prior, scale_prior=(10, sd))
        np.testing.assert_allclose([means.shape, means.scale], [fit.shape, fit.scale], rtol=5e-3)
        np.testing.assert_allclose(means.b10, fit.b_life(10), rtol=1e-2, atol=1e-3)


@pytest.mark.parametrize(("shape", "r"), [(0.5, 2), (3, 2), (2, 5), (0.5, 12), (40, 6), (0.2, 3)])
@pytest.mark.parametrize("limit", [10.5, 30, 5000])
def test_cut_off_means_match_a_plain_grid(shape, r, limit):
    times, failed = stopped(shape, r, size=2)
    (means,) = cut_off_means(times, failed, largest_scales=[limit])
    for t, ours in zip(times, np.transpose(means), strict=True):
        shapes, x = np.geomspace(1e-4, 1e5, 500)[:, None], np.log(t / limit)
        edge = special.logsumexp(shapes * x, axis=1)[:, None]  # ln(S / scale ** shape) at the limit
        low, high = np.maximum(edge, -40), np.maximum(edge, 0) + 6
        w = low + (high - low) * (np.arange(2500) + 0.5) / 2500
        log_mass = (r - 1) * np.log(shapes) + shapes * x[:r].sum() + r * (w - edge) - np.exp(np.minimum(w, 500))
        mass, scales = special.softmax(log_mass + np.log(high - low)), limit * np.exp((edge - w) / shapes)
        expected = [(mass * each).sum() for each in (shapes, scales, scales * (-np.log(0.9)) ** (1 / shapes))]
        assert ours == pytest.approx(expected, rel=1e-2)


@pytest.mark.parametrize("r", [2, 3, 7, 12])
def test_the_log_mean_is_that_of_bayes(r):
    tests = stopped(1.5, r)
    np.testing.assert_allclose(log_mean_b10(*tests), weibnb.fit(*tests, method="bayes").b_life(10), rtol=2e-3)


def test_posterior_means_follow_a_change_of_unit_and_of_order():
    times, failed = stopped(2, 4)
    (means,) = cut_off_means(times, failed, largest_scales=[30])
    (moved,) = cut_off_means(1e7 * times[:, ::-1], failed[:, ::-1], largest_scales=[3e8])
    np.testing.assert_allclose(moved, np.array(means) * [[1], [1e7], [1e7]], rtol=1e-4)


def test_one_failure_is_refused():
    with pytest.raises(weibnb.DataError, match="two failures"):
        cut_off_means([1, 2, 3], [1, 0, 0], largest_scales=[30])
