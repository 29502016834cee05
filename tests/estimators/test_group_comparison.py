"""Whether groups have the same lives."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import censored_sample, log_likelihood

from weibnb.estimators.group_comparison import any_difference, scale_difference
from weibnb.lifedata.sample import checked

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning", "error::RuntimeWarning")


def test_the_comparison_of_groups_against_scipy():
    samples = [censored_sample(seed, shape=shape) for seed, shape in enumerate([1, 2, 4])]

    def peak(times, failed):
        shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(times, ~failed), floc=0)
        return log_likelihood(shape, scale, times, failed)

    statistic = 2 * (sum(peak(*sample) for sample in samples) - peak(*map(np.concatenate, zip(*samples, strict=True))))
    test = any_difference([checked(*sample) for sample in samples])
    assert (test.statistic, test.large_sample_p_value) == pytest.approx(
        (statistic, stats.chi2.sf(statistic, 4)), rel=1e-4
    )


@pytest.mark.parametrize("test", [any_difference, scale_difference])
def test_the_comparison_keeps_its_level_in_small_groups(test):
    found = pd.DataFrame(
        [test(list(map(checked, groups))) for groups in np.random.default_rng(4).weibull(2, (400, 3, 4))]
    )
    assert 0.02 < np.mean(found["p_value"] < 0.05) < 0.085
    assert np.mean(found["large_sample_p_value"] < 0.05) > 0.1
