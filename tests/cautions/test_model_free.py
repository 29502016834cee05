"""How much a lack of fit matters."""

import numpy as np
import pytest
from scipy import stats

import weibnb
from weibnb.estimators.nonparametric import Survival
from weibnb.lifedata.sample import checked


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
@pytest.mark.parametrize("seed", range(3))
def test_kaplan_meier_against_scipy(seed):
    rng = np.random.default_rng(seed)
    lives, ends = np.ceil(100 * rng.weibull(1.5, (2, 300)))
    times, failed = np.minimum(lives, ends), lives <= ends
    ours, theirs = Survival(checked(times, failed)), stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).sf
    band = theirs.confidence_interval(0.9, method="log-log")
    curves = [theirs, band.low, band.high]
    assert ours.reliability(50, 0.9)[:3] == pytest.approx([float(curve.evaluate(50)) for curve in curves])
    assert ours.b_life(10, 0.9)[:3] == tuple(c.quantiles[np.argmax(c.probabilities <= 0.9)] for c in curves)
    assert np.isnan([ours.reliability(times.max() + 1, 0.9).estimate, ours.b_life(0.01, 0.9).estimate]).all()


def test_inspections_are_read_between_and_never_outside():
    survival = Survival(checked([10, 20, 20], [1, 1, 0], [50, 150, 800], [0, 10, 20]))
    assert survival.reliability(20, 0.9).estimate == pytest.approx(0.8)
    assert 10 < survival.b_life(10, 0.9).estimate < 20
    assert np.isnan([survival.b_life(1, 0.9).estimate, survival.b_life(50, 0.9).estimate]).all()


def test_ages_that_nobody_watched_have_no_estimate():
    lives = np.random.default_rng(1).weibull(2, 500)
    assert np.isnan(Survival(checked(lives[lives > 0.5], entry=0.5)).b_life(10, 0.9).estimate)


def test_a_harmless_bend_is_told_from_a_real_one():
    shares = (np.arange(20_000) + 0.5) / 20_000
    mild = weibnb.fit(stats.gamma.ppf(shares, 1.5))
    assert "rejects" in mild.cautions()[0]
    assert "matters little" in mild.cautions()[0]
    assert "matters little" not in mild.cautions([0.1, 10])[0]
    (real,) = weibnb.fit(
        np.append(stats.expon.ppf(shares[::70]) * 50, 1000 * stats.weibull_min.ppf(shares[::10], 6))
    ).cautions()
    assert "With no model, B10 is" in real
    assert "matters little" not in real


def test_hundreds_of_failures_are_not_too_few():
    def caution(size):
        return weibnb.fit(stats.gamma.ppf((np.arange(size) + 0.5) / size, 4)).cautions()[0]

    assert "matters little" in caution(480)
    assert "may be luck, since the check rests on the first 26 to fail" in caution(260)
