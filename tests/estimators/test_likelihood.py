import json

import numpy as np
import pytest
from scipy import optimize, stats
from support import DISKS, censored_sample, log_likelihood

import weibnb


def test_hard_disks():
    fit = weibnb.fit(DISKS)
    assert (fit.shape, fit.scale, fit.location) == pytest.approx((1.3679276, 344.55116, 0), rel=1e-7)
    assert fit.b_life(10) == pytest.approx(fit.distribution.ppf(0.1))
    assert fit.reliability([0, 100, 700]) == pytest.approx(fit.distribution.sf([0, 100, 700]))


@pytest.mark.parametrize("seed", range(4))
def test_against_scipy(seed):
    times, failed = censored_sample(seed)
    censored = stats.CensoredData(times[failed], right=times[~failed])
    shape, _, scale = stats.weibull_min.fit(censored, floc=0)
    for fit in (weibnb.fit(times, failed), weibnb.fit(censored)):
        assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=2e-4)
        assert log_likelihood(fit.shape, fit.scale, times, failed) >= log_likelihood(shape, scale, times, failed)


def test_reference_fits_and_bounds(data):
    references = json.loads((data / "reference.json").read_text())
    assert len(references) > 10
    for name, reference in references.items():
        lives = weibnb.read(data / f"{name}.csv")
        fit = weibnb.fit(lives)
        assert (lives.units, lives.failures) == (reference["units"], reference["failures"]), name
        expected = [reference[key] for key in ("shape", "scale", "b10")]
        assert [fit.shape, fit.scale, fit.b_life(10)] == pytest.approx(expected, rel=1e-9), name
        for kind, key in [("fisher", "b10_fisher_90"), ("likelihood", "b10_lr_90")]:
            if key in reference:
                assert fit.b_life_bounds(10, 0.9, kind) == pytest.approx(reference[key], rel=1e-7), name


def test_hard_cases(data):
    for case in json.loads((data / "hard_cases.json").read_text()):
        arguments, expect = (case["times"], case["failed"], case.get("counts")), case["expect"]
        if "refuse" in expect:
            with pytest.raises(weibnb.DataError, match=expect["refuse"]):
                weibnb.fit(*arguments)
        else:
            fit = weibnb.fit(*arguments)
            assert (fit.shape, fit.scale) == pytest.approx((expect["shape"], expect["scale"]), rel=1e-9), case["name"]


def bracketed_shape(times, failed, counts):
    x = np.log(times / times.max())

    def score(log_shape):
        shape = np.exp(log_shape)
        return np.average(x, weights=counts * np.exp(shape * x)) - np.average(x, weights=counts * failed) - 1 / shape

    return np.exp(optimize.brentq(score, -12, 25, xtol=1e-14))


@pytest.mark.filterwarnings("ignore::weibnb.FitWarning")
def test_any_shape_unit_and_censoring():
    rng = np.random.default_rng(1)
    for _ in range(400):
        n, shape = rng.integers(3, 40), 10 ** rng.uniform(-1, 3.7)
        times = np.sort(10 ** rng.uniform(-12, 12) * rng.weibull(shape, n))
        failed = (rng.random(n) < rng.random()) | (np.arange(n) == 0)
        counts = np.ceil(10 ** rng.uniform(-1, rng.uniform(0, 7), n))
        expected = bracketed_shape(times, failed, counts)
        assert weibnb.fit(times, failed, counts).shape == pytest.approx(expected, rel=1e-9)


def test_one_far_outlier_among_many():
    times, counts = np.array([1, 1.001, 1.002, 1e6]), np.array([1e6, 1e6, 1e6, 1])
    failed = np.ones(4, bool)
    assert weibnb.fit(times, failed, counts).shape == pytest.approx(bracketed_shape(times, failed, counts), rel=1e-9)


@pytest.mark.parametrize(
    ("times", "failed", "cause"),
    [
        ([5, 6], [0, 0], "no failures"),
        ([5, 6], [0, 1], "only failure is the largest time"),
        ([4, 4, 4], None, "tied at the largest time"),
        ([0, 3, 9], None, "failure at time zero"),
        ([0, 0], None, "failure at time zero"),
    ],
)
def test_no_estimate_is_refused_alone_and_nan_in_a_batch(times, failed, cause):
    with pytest.raises(weibnb.DataError, match=cause):
        weibnb.fit(times, failed)
    sound = np.arange(1.0, len(times) + 1)
    batch = weibnb.fit([times, sound], [failed or [1] * len(times), [1] * len(times)])
    assert np.isnan([batch.shape[0], batch.scale[0], batch.location[0], batch.b_life(10)[0]]).all()
    assert np.isnan(batch.b_life_bounds(10, kind="likelihood")[0][0])
    assert batch.shape[1] == pytest.approx(weibnb.fit(sound).shape)


def test_a_suspension_at_zero_or_a_count_of_zero_changes_nothing():
    plain = weibnb.fit([3, 5, 9])
    padded = weibnb.fit([0, 3, 5, 9, 1e9], [0, 1, 1, 1, 1], [4, 1, 1, 1, 0])
    assert padded.shape == pytest.approx(plain.shape, rel=1e-12)
    for kind in ("auto", "adjusted", "conditional", "likelihood", "fisher"):
        assert padded.b_life_bounds(kind=kind) == pytest.approx(plain.b_life_bounds(kind=kind), rel=1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_inspections_against_scipy(seed):
    lives = 10 * np.random.default_rng(seed).weibull(1.8, 40)
    found = lives[4:][lives[4:] < 12]
    intervals = np.column_stack([found // 3 * 3, found // 3 * 3 + 3])
    censored = stats.CensoredData(
        lives[:4],
        left=intervals[intervals[:, 0] == 0, 1],
        right=[12] * (36 - len(found)),
        interval=intervals[intervals[:, 0] > 0],
    )
    shape, _, scale = stats.weibull_min.fit(censored, floc=0)
    fit = weibnb.fit(censored)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=2e-4)
    with pytest.raises(weibnb.DataError, match="inspection"):
        weibnb.fit(censored, method="least_squares")


@pytest.mark.parametrize(
    ("censored", "cause"),
    [
        ({"left": [5, 5], "right": [5, 5, 5]}, "does not fix the shape"),
        ({"interval": [[1, 4], [2, 6]]}, "does not fix the shape"),
        ({"left": [1, 1, 1, 9], "right": [1, 9, 9, 9]}, "does not rise with age"),
    ],
)
def test_inspections_that_fix_no_shape(censored, cause):
    with pytest.raises(weibnb.DataError, match=cause):
        weibnb.fit(stats.CensoredData(**censored))


def test_weibayes_against_the_chi_squared_formula():
    times, failed = censored_sample(0)
    fit, total, r = weibnb.fit(times, failed, method="weibayes", shape=2), np.sum(times**2), failed.sum()
    assert fit.scale == pytest.approx(np.sqrt(total / r))
    ends = np.sqrt(2 * total / stats.chi2.ppf([0.95, 0.05], [2 * r + 2, 2 * r]))
    assert fit.scale_bounds(0.9) == pytest.approx(ends)
    assert fit.reliability_bounds(30) == pytest.approx(np.exp(-((30 / ends) ** 2)))


def test_weibayes_with_no_failures_is_the_success_run():
    with pytest.warns(weibnb.FitWarning, match="lower bounds"):
        fit = weibnb.fit([100], [False], [29], method="weibayes", shape=3)
    assert fit.reliability_bounds(100, 0.9) == pytest.approx((0.05 ** (1 / 29), 1))
    assert fit.b_life_bounds(10)[1] == np.inf
