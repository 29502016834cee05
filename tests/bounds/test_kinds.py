import warnings

import numpy as np
import pytest
from scipy import optimize, stats
from support import DISKS, censored_sample

import weibnb
from weibnb.bounds import kinds
from weibnb.kit import fleet_tests, stopped_tests

KINDS = ["auto", "conditional", "likelihood", "fisher"]


def test_hard_disks():
    fit = weibnb.fit(DISKS)
    assert fit.shape_bounds() == pytest.approx((0.83955, 1.82504), rel=5e-6)
    assert fit.scale_bounds() == pytest.approx((242.777, 493.356), rel=5e-6)
    assert fit.b_life_bounds(10) == pytest.approx((20.4010, 115.159), rel=5e-6)


@pytest.mark.parametrize(("n", "r"), [(2, 2), (5, 5), (10, 2), (10, 3), (50, 10), (5000, 5)])
@pytest.mark.soak
def test_each_side_of_the_default_covers_95_percent(n, r):
    count, b10 = 2000, 30 * (-np.log(0.9)) ** (1 / 1.5)
    fit = weibnb.fit(*stopped_tests(np.random.default_rng([n, r]), count, n, r, 1.5, 30))
    for (low, high), truth in [
        (fit.b_life_bounds(10), b10),
        (fit.shape_bounds(), 1.5),
        (fit.reliability_bounds(30), np.exp(-1)),
    ]:
        assert [np.mean(low <= truth), np.mean(high >= truth)] == pytest.approx(
            [0.95] * 2, abs=4 * np.sqrt(0.0475 / count)
        )


def test_bounds_on_inspections_against_numerical_derivatives():
    intervals = np.repeat([[1.0, 2], [2, 4], [4, 5]], [3, 6, 2], axis=0)
    fit = weibnb.fit(stats.CensoredData(left=[1, 1], right=[3] * 4 + [5] * 9, interval=intervals))

    def likelihood(log_shape, log_scale):
        model = stats.weibull_min(np.exp(log_shape), scale=np.exp(log_scale))
        return (
            np.log(np.diff(model.cdf(intervals))).sum() + 2 * model.logcdf(1) + 4 * model.logsf(3) + 9 * model.logsf(5)
        )

    from statsmodels.tools.numdiff import approx_hess

    peak = np.log([fit.shape, fit.scale])
    errors = np.sqrt(np.diag(np.linalg.inv(-approx_hess(peak, lambda p: likelihood(*p)))))
    for bounds, centre, error in zip([fit.shape_bounds, fit.scale_bounds], peak, errors, strict=True):
        assert np.log(bounds(0.9, "fisher")) == pytest.approx(stats.norm.interval(0.9, centre, error), abs=1e-5)
    for scale in fit.scale_bounds(0.9, "likelihood"):
        profile = -optimize.minimize_scalar(lambda u, a=scale: -likelihood(u, np.log(a)), bounds=(-2, 2)).fun
        assert 2 * (likelihood(*peak) - profile) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_reliability_bounds_are_the_b_life_bounds_read_sideways(kind):
    fit = weibnb.fit(*censored_sample(2))
    if kind == "fisher":  # these agree at the estimate only
        z = np.log(-np.log(fit.reliability_bounds(fit.b_life(10), kind=kind)))
        assert -np.diff(z) == pytest.approx(fit.shape * np.diff(np.log(fit.b_life_bounds(10, kind=kind))))
    else:
        low, high = fit.b_life_bounds(10, kind=kind)
        assert (fit.reliability_bounds(low, kind=kind)[0], fit.reliability_bounds(high, kind=kind)[1]) == pytest.approx(
            (0.9, 0.9)
        )


@pytest.mark.parametrize("kind", KINDS)
def test_reliability_bounds_stay_within_0_and_1(kind):
    fit, at = weibnb.fit([40, 310, 400], [1, 1, 0], [1, 1, 3]), [0, 1e-9, 1, 300, 1e4, 1e12, np.inf]
    low, high = fit.reliability_bounds(at, 0.99, kind)
    assert ((low >= 0) & (low <= fit.reliability(at)) & (fit.reliability(at) <= high) & (high <= 1)).all()
    assert (low[0], high[-1]) == (1, 0)


def test_one_failure_falls_back_on_likelihood_and_tells_those_who_asked_for_another_kind():
    times, failed = [300, 450, 700, 900], [[0, 1, 0, 0], [1, 1, 1, 0]]
    fit = weibnb.fit(times, failed[0])
    assert fit.bounds_kind() == "likelihood"
    with warnings.catch_warnings(action="error"):
        assert fit.b_life_bounds() == fit.b_life_bounds(kind="likelihood")
    with pytest.warns(weibnb.FitWarning, match="likelihood-ratio"):
        assert fit.b_life_bounds(kind="conditional") == fit.b_life_bounds()
    with pytest.warns(weibnb.FitWarning, match="only the rows"):
        low, _ = weibnb.fit([times, times], failed).b_life_bounds(kind="conditional")
    assert low == pytest.approx(
        [fit.b_life_bounds()[0], weibnb.fit(times, failed[1]).b_life_bounds(kind="conditional")[0]]
    )


@pytest.mark.parametrize(
    ("times", "failed", "counts", "kind"),
    [
        ([3, 5, 9], [1, 1, 1], None, "conditional"),
        ([3, 5, 9, 9], [1, 1, 1, 0], [1, 1, 1, 20], "conditional"),
        ([3, 3, 5, 5, 9, 9], [0, 1, 1, 0, 1, 0], [4, 1, 1, 4, 1, 4], "conditional"),  # sudden death
        ([3, 3, 5, 5, 9, 9], [0, 1, 1, 0, 1, 0], [4, 2, 3, 4, 1, 4], "adjusted"),  # rounded ages
        ([3, 5, 9, 10], [1, 1, 1, 0], None, "adjusted"),
        ([3, 4, 5, 9], [1, 0, 1, 1], None, "adjusted"),
    ],
)
def test_the_default_is_conditional_where_that_is_exact(times, failed, counts, kind):
    fit = weibnb.fit(times, failed, counts)
    assert fit.bounds_kind() == kind
    assert fit.b_life_bounds() == fit.b_life_bounds(kind=kind)


def all_bounds(fit, kind):
    """Shaped (low and high, quantities, samples), for the shape, B1 and B10."""
    return np.concatenate(
        [np.array(fit.shape_bounds(kind=kind))[:, None], fit.b_life_bounds([[1], [10]], kind=kind)], 1
    )


@pytest.mark.parametrize(
    ("ages", "units"),
    [([0.003], [1000]), ([0.0002, 0.001, 0.004, 0.012], [800, 500, 300, 200])],
    ids=["timed", "fleet"],
)
def test_the_default_holds_with_few_failures_among_many_survivors(ages, units):
    tests = fleet_tests(np.random.default_rng(1), 1200, ages, units, 1)
    fit = weibnb.fit(*(part[tests[1].sum(1) >= 2] for part in tests))
    truth, usable = np.array([[1], [-np.log(0.99)], [-np.log(0.9)]]), np.isfinite(fit.shape)
    default, conditional, likelihood = (all_bounds(fit, k)[..., usable] for k in ("auto", "conditional", "likelihood"))
    low, high = np.minimum(conditional, likelihood), np.maximum(conditional, likelihood)
    assert ((low <= default) & (default <= high)).all()

    def coverage(lower, upper):
        return np.array([lower <= truth, upper >= truth]).mean(-1)

    assert coverage(*default).min() > 0.94 - 2 * np.sqrt(0.0475 / usable.sum())
    assert coverage(*conditional).min() < 0.9  # so the design is one on which the check can fail
    assert coverage(*default).mean() < coverage(low[0], high[1]).mean()


def test_merging_a_large_sample_hardly_moves_its_bounds(monkeypatch):
    lives, ends = np.random.default_rng(2).weibull(2, (2, 30_000)) * [[30], [1]]
    fit = weibnb.fit(np.minimum(lives, ends), lives <= ends)
    merged = fit.b_life_bounds([0.1])
    monkeypatch.setattr(kinds, "MOST_ENTRIES", 10**6)
    assert np.ravel(merged) == pytest.approx(np.ravel(fit.b_life_bounds([0.1])), rel=1e-5)


@pytest.mark.filterwarnings("ignore::weibnb.FitWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_bounds_are_never_nan(kind):
    rng = np.random.default_rng(5)
    samples = [([100, 27000], [1, 0], [1, 2])]
    samples += [(np.sort(10 ** rng.uniform(0, 5, 4)), [1, k % 2, 0, 0], [1, 1, 2, 10**k]) for k in range(6)]
    for sample in samples:
        fit = weibnb.fit(*sample)
        for low, high in (
            fit.b_life_bounds([0.01, 10, 90], 0.999, kind),
            fit.reliability_bounds([1, 1e6], 0.999, kind),
        ):
            assert (low <= high).all()


@pytest.mark.parametrize("kind", KINDS)
def test_no_targets_give_no_bounds(kind):
    fit = weibnb.fit(DISKS)
    assert np.shape(fit.b_life_bounds([], kind=kind)) == np.shape(fit.reliability_bounds([], kind=kind)) == (2, 0)


def test_a_method_without_bounds_says_so():
    fit = weibnb.fit(DISKS, method="least_squares")
    assert fit.bounds_kind() is None
    with pytest.raises(ValueError, match="Use method mle"):
        fit.b_life_bounds()
