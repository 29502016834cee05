"""Whether groups have the same lives."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from support import censored_sample, log_likelihood

from weibnb.estimators.group_comparison import (
    any_difference,
    common_shape,
    life_ratio,
    scale_difference,
    shape_difference,
)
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


@pytest.mark.parametrize("test", [any_difference, scale_difference, shape_difference])
def test_the_comparison_keeps_its_level_in_small_groups(test):
    found = pd.DataFrame(
        [test(list(map(checked, groups))) for groups in np.random.default_rng(4).weibull(2, (400, 3, 4))]
    )
    assert 0.02 < np.mean(found["p_value"] < 0.05) < 0.085
    assert np.mean(found["large_sample_p_value"] < 0.05) > 0.1


def stopped(lives, stop):
    return [checked(np.minimum(each, stop), each <= stop) for each in lives]


def best(groups, start, unpack):
    """scipy's maximum of scipy's likelihood, and its place. `unpack` gives the shape and the scale of each group."""

    def loss(x):
        pairs = zip(unpack(np.exp(x)), groups, strict=True)
        return -sum(log_likelihood(*pair, group.times, group.failed) for pair, group in pairs)

    found = optimize.minimize(loss, np.log(start), method="BFGS", jac="3-point")
    return -found.fun, np.exp(found.x)


def test_a_group_with_no_failures_counts_at_its_supremum():
    failing, lasting = checked([3, 5, 8, 9]), checked([12], [0], [6])
    apart, _ = best([failing], [2, 6], lambda x: [x])
    together, _ = best([checked([3, 5, 8, 9] + [12] * 6, [1] * 4 + [0] * 6)], [2, 6], lambda x: [x])
    assert any_difference([failing, lasting])[:2] == pytest.approx((2 * (apart - together), 2))


@pytest.mark.soak
@pytest.mark.parametrize(("groups", "units", "share"), [(3, 10, 0.2), (5, 20, 0.1), (2, 50, 0.05)])
def test_the_level_holds_where_groups_often_have_no_failures(groups, units, share):
    tests = [stopped(lives, -np.log1p(-share)) for lives in np.random.default_rng(7).weibull(1, (2000, groups, units))]
    tests = [test for test in tests if any(group.failures for group in test)]
    assert np.mean([not all(group.failures for group in test) for test in tests]) > 0.1
    assert 0.02 < np.mean([any_difference(test).p_value < 0.05 for test in tests]) < 0.065


def test_the_shared_shape_and_the_ratio_of_lives_against_scipy():
    groups = stopped(np.random.default_rng(3).weibull(2, (3, 400)) * [[1], [1.6], [1.2]], 1.5)
    shared, (shape, *scales) = best(groups, [2, 1, 1, 1], lambda x: [(x[0], scale) for scale in x[1:]])
    apart = sum(best([group], [2, 1], lambda x: [x])[0] for group in groups)
    assert shape_difference(groups)[:2] == pytest.approx((2 * (apart - shared), 2), rel=1e-5)
    assert np.append(*common_shape(groups)) == pytest.approx([shape, *scales], rel=1e-5)
    ratio = life_ratio(groups[1], groups[0], groups[2:], 0.9)
    assert ratio.low < ratio.estimate == pytest.approx(scales[1] / scales[0], rel=1e-5)
    assert ratio.estimate < ratio.high
    for end in ratio[1:]:  # with this many failures, the correction is under 1%
        held, _ = best(groups, [2, 1, 1], lambda x, end=end: [(x[0], x[1]), (x[0], end * x[1]), (x[0], x[2])])
        assert 2 * (shared - held) == pytest.approx(stats.chi2.ppf(0.9, 1), rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_the_ratio_follows_units_counts_and_the_order_of_the_groups(seed):
    (a, a_failed), (b, b_failed) = censored_sample(seed), censored_sample(seed + 10)
    first, second = checked(a, a_failed, 2), checked(b, b_failed, None, 0.8 * b, 0.1 * b)
    ratio = np.array(life_ratio(first, second, [], 0.9))
    repeated = checked(np.repeat(60 * a, 2), np.repeat(a_failed, 2))
    assert life_ratio(repeated, second, [], 0.9) == pytest.approx(60 * ratio)
    assert life_ratio(second, first, [], 0.9) == pytest.approx(1 / ratio[[0, 2, 1]])


@pytest.mark.soak
@pytest.mark.parametrize(("units", "stop"), [(5, np.inf), (30, 0.6)])
def test_the_bounds_on_the_ratio_hold(units, stop):
    tests = [stopped(lives * [[1], [1.5]], stop) for lives in np.random.default_rng(8).weibull(2, (600, 2, units))]
    _, low, high = np.transpose([life_ratio(b, a, [], 0.9) for a, b in tests])
    assert (np.mean(low <= 1.5), np.mean(high >= 1.5)) == pytest.approx((0.95, 0.95), abs=0.027)  # 3 standard errors
