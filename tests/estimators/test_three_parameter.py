from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy import optimize, special, stats
from support import DISKS

import weibnb

LIVES = np.array([41.0, 63, 78, 92, 104, 121, 139, 172])


def test_the_worked_example_of_the_envelope():
    fit = weibnb.fit([3136, 3070, 2276, 2350, 2191], method="minimum_envelope", shape=2)
    assert (fit.location, fit.scale) == pytest.approx((398.508, 2243.97), rel=2e-6)


def test_the_envelope_ends_at_seventy():
    assert weibnb.fit(np.arange(5.0, 75), method="minimum_envelope", shape=2).location == 5
    with pytest.raises(weibnb.DataError, match="above the smallest life"):
        weibnb.fit(np.arange(5.0, 76), method="minimum_envelope", shape=2)


def l_moment_shape(lives, location):
    """Without ties, Teimouri and Gupta's shape is the L-moment estimator, but for a factor sqrt(n / (n - 1))."""
    gini = np.abs(lives[:, None] - lives).sum() / (2 * len(lives) ** 0.5 * (len(lives) - 1) ** 1.5)
    return -np.log(2) / np.log(1 - gini / (lives.mean() - location))


def test_teimouri_gupta():
    fit = weibnb.fit(LIVES, method="teimouri_gupta")
    shape = l_moment_shape(LIVES, 41 - 1 / 8)
    assert (fit.shape, fit.scale, fit.location) == pytest.approx((shape, stats.pmean(LIVES - 40.875, shape), 40.875))


def test_tied_lives_share_a_rank():
    x = np.array(DISKS)
    rho_cv = np.corrcoef(x, stats.rankdata(x))[0, 1] * x.std(ddof=1) / (x.mean() - 7 + 1 / 16)
    expected = -np.log(2) / np.log(1 - rho_cv * np.sqrt(17 / 45))
    assert weibnb.fit(x, method="teimouri_gupta").shape == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore::weibnb.FitWarning")
@pytest.mark.parametrize(("cv", "guess"), [(0.1, 2.15), (0.514, 2.15), (0.516, 0.9)])
def test_cv_algorithm(cv, guess):
    lives = 100 * (1 + cv * stats.zscore(LIVES, ddof=1))
    fit, location = weibnb.fit(lives, method="cv_algorithm"), 100 * (1 - special.gamma(1 + 1 / guess))
    assert (fit.shape, fit.scale, fit.location) == pytest.approx((l_moment_shape(lives, location), 100, location))


def test_cv_outside_its_classes_warns():
    with pytest.warns(weibnb.FitWarning, match="outside 0.2 to 3"):
        weibnb.fit(1000 + LIVES, method="cv_algorithm")


def test_an_undefined_shape_is_refused():
    with pytest.raises(weibnb.DataError, match="so skewed"):
        weibnb.fit([10, 10.01, 10.02, 10.03, 9000], method="cv_algorithm", initial_shape=2.15)


def test_mle_3p_on_the_alloy(data):
    fit = weibnb.fit(weibnb.read(data / "alloy_t7987.csv"), method="mle_3p")
    assert (fit.shape, fit.scale, fit.location) == pytest.approx((1.3202, 93.2642, 92.9928), abs=1e-4)


def test_mle_3p_against_a_general_optimiser():
    lives = 30 + 10 * np.random.default_rng(2).weibull(2.2, 80)
    found = optimize.minimize(
        lambda p: stats.weibull_min.nnlf(p, lives),
        [2.2, 29.5, 10],
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-12},
    )
    fit = weibnb.fit(lives, method="mle_3p")
    assert (fit.shape, fit.location, fit.scale) == pytest.approx(found.x, rel=1e-5)


def test_mle_3p_refuses_where_there_is_no_peak():
    with pytest.raises(weibnb.DataError, match="no interior maximum"):
        weibnb.fit([500, 600, 700, 800], method="mle_3p")


def exact_profile(lives, location):
    """The profile log-likelihood of a location, in 40 digits."""
    shape, n = Decimal(weibnb.fit(lives - location).shape), len(lives)
    with localcontext(prec=40):  # the shape is at a maximum, so its own rounding enters only as a square
        logs = [(Decimal(life) - Decimal(location)).ln() for life in lives]
        mean_power = sum((shape * log).exp() for log in logs) / n
        return n * (shape.ln() - mean_power.ln() - 1) + (shape - 1) * sum(logs)


def test_mle_3p_does_not_take_rounding_for_a_peak():
    """Far below the first failure the profile is all but flat."""
    samples = 100 * np.random.default_rng(0).weibull(3, (20_000, 5))
    below = samples.min(1) - weibnb.fit(samples, method="mle_3p").location
    far = np.flatnonzero(below > 300 * np.ptp(samples, axis=1))
    assert len(far) >= 3
    for row in far:
        locations = samples[row].min() - below[row] * np.array([0.99, 1, 1.01])
        nearer, peak, farther = (exact_profile(samples[row], location) for location in locations)
        assert nearer < peak > farther


@pytest.mark.parametrize("method", ["term_omission", "teimouri_gupta", "cv_algorithm", "minimum_envelope"])
def test_methods_for_complete_data_say_so(method):
    with pytest.raises(weibnb.DataError, match="needs complete data"):
        weibnb.fit(LIVES, LIVES < 150, method=method, **({"shape": 2} if "envelope" in method else {}))
