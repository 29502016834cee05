"""The advice under "For practice", on lives in hours. The estimators are written afresh here, from their formulas."""

import numpy as np
import pytest
from scipy import special

TESTS, SCALE, H10 = 4000, 5000.0, -np.log(0.9)


def lives(shape, n, location=0.0, tests=TESTS):
    return np.sort(location + SCALE * np.random.default_rng(n).weibull(shape, (tests, n)))


def b10(shape, scale, location=0.0):
    return location + scale * H10 ** (1 / shape)


def miss(estimate, truth):
    return np.mean(np.abs(np.log(np.maximum(estimate / truth, 0.01))))


def rmse(estimate, truth):
    return np.sqrt(np.mean((estimate - truth) ** 2))


def scale_at(shape, times, failures):
    top = times.max(axis=1, keepdims=True)
    return top[:, 0] * (np.sum((times / top) ** np.reshape(shape, (-1, 1)), axis=1) / failures) ** (1 / shape)


def stopped(sample, failures):
    return np.minimum(sample, sample[:, [failures - 1]])


def mle(sample, failures=None):
    """By bisection, for tests that stop at a failure."""
    failures = failures or sample.shape[1]
    times = stopped(sample, failures)
    logs, low, high = np.log(times / times[:, -1:]), np.full(len(times), 0.01), np.full(len(times), 1e4)
    for _ in range(30):
        shape = np.sqrt(low * high)
        weights = special.softmax(shape[:, None] * logs, axis=1)
        rising = 1 / shape + logs[:, :failures].mean(axis=1) > np.sum(weights * logs, axis=1)
        low, high = np.where(rising, shape, low), np.where(rising, high, shape)
    return shape, scale_at(shape, times, failures)


def line(sample, weighted=False, failures=None, offset=0.3):
    n = sample.shape[1]
    ranks = ((np.arange(1, n + 1) - offset) / (n + 1 - 2 * offset))[:failures]
    x, y = np.log(sample[:, :failures]), np.log(-np.log(1 - ranks))
    w = ((1 - ranks) * np.log(1 - ranks)) ** 2 if weighted else np.ones(len(ranks))
    w = w / w.sum()
    centred = x - (x @ w)[:, None]
    shape = (centred * y) @ w / (centred**2 @ w)
    return shape, np.exp(x @ w - y @ w / shape)


@pytest.mark.parametrize("n", [5, 10, 30])
@pytest.mark.parametrize("shape", [0.7, 1.5, 3])
def test_pobocikova_sedliackova_weights_are_for_the_shape_and_likelihood_for_the_rest(shape, n):
    sample = lives(shape, n)
    plain, weighted, likeliest = line(sample), line(sample, weighted=True), mle(sample)
    assert rmse(weighted[0], shape) < rmse(plain[0], shape)
    assert rmse(likeliest[1], SCALE) < rmse(weighted[1], SCALE)
    assert miss(b10(*likeliest), b10(shape, SCALE)) < miss(b10(*weighted), b10(shape, SCALE))


def test_pobocikova_sedliackova_the_plotting_position_matters_in_a_small_sample():
    sample = lives(2, 5)
    assert np.median(b10(*line(sample, offset=0.5)) / b10(*line(sample, offset=0))) > 1.2


def test_jubran_methods_disagree_when_the_plot_bends():
    rng, straight = np.random.default_rng(1), lives(3, 30)
    bent = np.sort(np.where(rng.random(straight.shape) < 0.25, 300 * rng.weibull(0.8, straight.shape), straight))
    on_a_line, on_a_bend = (np.median(abs(np.log(mle(each)[0] / line(each)[0]))) for each in (straight, bent))
    assert on_a_bend > 3 * on_a_line


def by_envelope(sample, shape):
    n, smallest = sample.shape[1], sample[:, 0]
    return smallest - 2 * scale_at(shape, sample - smallest[:, None] / 2, n) / shape * np.log10(70 / n)


@pytest.mark.parametrize("shape", [1.5, 2, 2.5])
def test_qin_wu_xie_the_limit_is_cautious_only_for_a_long_failure_free_period(shape):
    long, none = 2 * SCALE, 0.0
    assert np.mean(by_envelope(lives(shape, 5, long), shape) < long) > 0.99
    assert np.mean(by_envelope(lives(shape, 5, none), shape) < none) < 0.99 or shape < 2  # where it is mostly negative


@pytest.mark.parametrize("location", [0.5 * SCALE, 2 * SCALE])
def test_qin_wu_xie_a_location_of_zero_is_safe_only_with_the_shape_fixed(location):
    sample, truth = lives(2, 5, location), b10(2, SCALE, location)
    assert np.mean(b10(2, scale_at(2, sample, 5)) > truth) < 0.01
    assert np.mean(b10(*mle(sample)) > truth) > 0.4


@pytest.mark.parametrize("n", [3, 20, 70])
@pytest.mark.parametrize("shape", [1.5, 2, 2.5])
def test_qin_wu_xie_the_exact_envelope_holds_at_the_worse_end_of_the_shapes(shape, n):
    gap = max(SCALE * (np.log(100) / n) ** (1 / end) for end in (1.5, 2.5))
    assert np.mean(lives(shape, n, 3000)[:, 0] - gap < 3000) > 0.985


def teimouri_gupta(sample):
    n, location = sample.shape[1], sample[:, 0] - 1 / sample.shape[1]
    ages, ranks = sample - location[:, None], np.arange(n) - (n - 1) / 2
    rho_s = ages @ ranks / (n - 1) / ranks.std(ddof=1)
    shape = -np.log(2) / np.log(1 - rho_s / ages.mean(axis=1) * np.sqrt((n + 1) / (3 * (n - 1))))
    return shape, scale_at(shape, ages, n), location


def test_ogbonna_obiora_ilouno_the_sign_of_its_location_follows_the_shape():
    def positive(sample):
        return np.mean(sample.std(axis=1, ddof=1) / sample.mean(axis=1) < 0.515)

    assert positive(lives(3, 20)) > 0.95  # there is no failure-free period
    assert positive(lives(0.8, 20, 0.3 * SCALE)) < 0.1  # there is one
    assert np.mean(teimouri_gupta(lives(2.5, 10, 2000))[2] > 2000) > 0.99


@pytest.mark.parametrize("n", [5, 20])
@pytest.mark.parametrize("location", [0.5 * SCALE, 2 * SCALE])
@pytest.mark.parametrize("shape", [1, 2, 2.5])
def test_all_methods_teimouri_and_gupta_for_a_long_failure_free_period(shape, location, n):
    sample, truth = lives(shape, n, location), b10(shape, SCALE, location)
    with np.errstate(invalid="ignore"):
        theirs = b10(*teimouri_gupta(sample))
    assert miss(theirs[np.isfinite(theirs)], truth) < miss(b10(*mle(sample)), truth)


@pytest.mark.parametrize("shape", [0.8, 3])
def test_all_methods_a_known_shape_gains_more_than_a_method_and_a_wrong_one_never_mends(shape):
    few, many, truth = lives(shape, 5), lives(shape, 400, tests=200), b10(shape, SCALE)
    known, likeliest = miss(b10(shape, scale_at(shape, few, 5)), truth), miss(b10(*mle(few)), truth)
    assert likeliest - known > miss(b10(*line(few)), truth) - likeliest > 0
    wrong = 1.25 * shape
    assert miss(b10(wrong, scale_at(wrong, many, 400)), truth) > 3 * miss(b10(*mle(many)), truth)


def posterior_b10(sample, failures, guess, sd):
    """From the posterior means on a grid, with gamma priors. The scale's is right, to within a tenth."""
    shapes, scales = np.linspace(0.03, 12, 150)[:, None], np.linspace(0.6, 1.5, 25)
    times = stopped(sample, failures) / SCALE
    sums = np.sum(times[:, None, :] ** shapes, axis=-1)[..., None]
    logs = np.log(times[:, :failures]).sum(axis=1)[:, None, None]
    log_mass = failures * np.log(shapes / scales**shapes) + shapes * logs - sums / scales**shapes
    log_mass += ((guess / sd) ** 2 - 1) * np.log(shapes) - guess / sd**2 * shapes + 99 * np.log(scales) - 100 * scales
    mass = special.softmax(log_mass, axis=(1, 2))
    return b10(np.sum(mass * shapes, axis=(1, 2)), SCALE * np.sum(mass * scales, axis=(1, 2)))


def test_lim_kim_widen_a_prior_and_do_not_just_lower_it():
    sample, truth = lives(2, 10, tests=600), b10(2, SCALE)
    without = miss(b10(*mle(sample, 4)), truth)
    low, high = (posterior_b10(sample, 4, guess, sd=1) for guess in (1.2, 2.8))
    assert max(miss(low, truth), miss(high, truth)) < without
    assert np.median(low) < truth < np.median(high)
    assert miss(posterior_b10(sample, 4, 0.8, sd=0.8 / 3), truth) > 2 * without


def test_lim_kim_more_units_help_more_than_the_choice_of_method():
    truth = b10(2, SCALE)
    ten, thirty = (
        [miss(b10(*fit), truth) for fit in (mle(s, r), line(s, failures=r))]
        for s, r in [(lives(2, 10), 4), (lives(2, 30), 12)]
    )
    assert min(ten) - max(thirty) > max(ten) - min(ten)
