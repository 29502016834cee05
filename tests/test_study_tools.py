"""The quick estimators that the studies use, against `fit` and against brute force."""

import numpy as np
import pytest
from scipy import special

import weibnb
from weibnb.kit import cut_off_means, informed_means, log_mean_b10, nearest_line, regression_lines

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning")


def stopped(shape, r, n=12, size=30, scale=10):
    lives = np.sort(scale * np.random.default_rng(r).weibull(shape, (size, n)))
    return np.minimum(lives, lives[:, [r - 1]]), np.tile(np.arange(n) < r, (size, 1))


@pytest.mark.parametrize("failures", [None, 5, np.arange(30) % 10 + 2])
def test_regression_lines_match_fit(failures):
    lives = 1e6 * np.random.default_rng(1).weibull(1.5, (30, 12))
    methods = {
        (method, positions, regress): {"method": method, "positions": positions, "regress": regress}
        for method in ("least_squares", "weighted_least_squares")
        for positions in ("benard", "mean", "hazen", "median")
        for regress in ("y_on_x", "x_on_y")
    }
    failed = None if failures is None else np.broadcast_to(np.arange(12) < np.reshape(failures, (-1, 1)), lives.shape)
    for name, line in regression_lines(lives, methods, failures).items():
        fit = weibnb.fit(np.sort(lives), failed, **methods[name])
        np.testing.assert_allclose(line, [fit.shape, fit.scale], rtol=1e-9)


def test_a_regression_without_two_failure_times_is_nan():
    (line,) = regression_lines(np.array([[2.0, 2, 2], [1, 2, 3]]), {1: {"method": "least_squares"}}, [3, 1]).values()
    assert np.isnan(line).all()


@pytest.mark.parametrize("pairs", ["adjacent", "first"])
@pytest.mark.parametrize("told", [False, True])
@pytest.mark.parametrize(("shape", "n"), [(0.2, 3), (2, 25), (500, 9)])
def test_the_nearest_line_against_a_plain_search(pairs, told, shape, n):
    lives = np.sort(np.random.default_rng(n).weibull(shape, (40, n)))
    ranks = (np.arange(1, n + 1) - 0.3) / (n + 0.4)
    y, target = np.log(-np.log(1 - ranks)), -np.expm1(-(lives**shape)) if told else np.tile(ranks, (40, 1))
    found = nearest_line(lives, pairs, target if told else None)
    for t, aim, ours in zip(lives, target, np.transpose(found), strict=True):
        ends = [(k - 1 if pairs == "adjacent" else 0, k) for k in range(1, n)]
        slopes = [(y[k] - y[j]) / np.log(t[k] / t[j]) for j, k in ends]
        lines = [(slope, t[j] * np.exp(-y[j] / slope)) for slope, (j, _) in zip(slopes, ends, strict=True)]
        with np.errstate(over="ignore"):
            best = min(lines, key=lambda line: ((-np.expm1(-((t / line[1]) ** line[0])) - aim) ** 2).sum())
        assert ours == pytest.approx(best, rel=1e-8)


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
