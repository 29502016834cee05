"""The test of fit."""

import numpy as np
import pytest
from scipy import stats

import weibnb
from weibnb.kit import adequacy


def test_the_test_of_fit_raises_few_false_alarms_and_finds_two_modes():
    rng = np.random.default_rng(3)
    assert np.mean([adequacy(rng.weibull(2, 20)).bend_p < 0.05 for _ in range(120)]) < 0.1
    two_modes = adequacy(np.minimum(30 * rng.weibull(0.7, 200), 5 * rng.weibull(8, 200)))
    assert two_modes.bend_p < 1e-6
    assert two_modes.early_shape < 2 < two_modes.late_shape


@pytest.mark.filterwarnings("error")
def test_the_test_of_fit_reports_a_negative_location_without_warning_of_it():
    lives = stats.weibull_min.ppf((np.arange(30) + 0.5) / 30, 6, -10, 30)
    assert adequacy(lives).location < 0
    with pytest.warns(weibnb.FitWarning, match="negative"):
        weibnb.fit(lives, method="mle_3p")


def test_the_rival_models_against_scipy():
    lives = 20 + 10 * np.random.default_rng(4).weibull(1.8, 90)
    found, two, three = adequacy(lives), weibnb.fit(lives), weibnb.fit(lives, method="mle_3p")
    weibull = two.distribution.logpdf(lives).sum()
    lognormal = stats.lognorm(*stats.lognorm.fit(lives, floc=0)).logpdf(lives).sum()
    assert found.lognormal_lead == pytest.approx(lognormal - weibull, abs=1e-5)
    gain = 2 * (three.distribution.logpdf(lives).sum() - weibull)
    assert stats.chi2.sf(gain, 1) < found.location_p < min(stats.chi2.sf(gain, 2), 1e-4)


def test_the_test_for_a_location_keeps_its_level_near_shape_1():
    lives = np.random.default_rng(6).weibull(1.2, (1000, 120))
    two, three = weibnb.fit(lives), weibnb.fit(lives, method="mle_3p")
    gain = 2 * (three.distribution.logpdf(lives.T) - two.distribution.logpdf(lives.T)).sum(0)
    suspects = lives[gain > stats.chi2.isf(0.05, 1)]  # those that the large-sample test rejects
    assert len(suspects) > 60
    assert 10 < sum(adequacy(sample).location_p < 0.05 for sample in suspects) <= 50
