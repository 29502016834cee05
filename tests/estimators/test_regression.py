import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from support import DISKS, censored_sample

import weibnb
from weibnb.presentation.probability_paper import plotting_points

POSITIONS = {
    "benard": lambda i, n: (i - 0.3) / (n + 0.4),
    "mean": lambda i, n: i / (n + 1),
    "hazen": lambda i, n: (i - 0.5) / n,
    "median": lambda i, n: stats.beta.median(i, n - i + 1),
}


def johnson(times, failed):
    """The textbook recursion, one unit at a time."""
    n, rank, found = len(times), 0, []
    for place, (time, suspended) in enumerate(sorted(zip(times, ~failed, strict=True))):
        if not suspended:
            rank += (n + 1 - rank) / (1 + n - place)
            found.append((time, rank))
    return np.transpose(found)


@pytest.mark.parametrize("method", ["least_squares", "weighted_least_squares"])
@pytest.mark.parametrize("positions", POSITIONS)
@pytest.mark.parametrize("regress", ["y_on_x", "x_on_y"])
@pytest.mark.parametrize("complete", [True, False])
def test_against_statsmodels(method, positions, regress, complete):
    times, failed = censored_sample(3)
    times, failed = np.ceil(times / 8), failed | complete  # with ties
    lives, ranks = johnson(times, failed)
    share = POSITIONS[positions](ranks, len(times))
    x, y = np.log(lives), np.log(-np.log(1 - share))
    weights = ((1 - share) * np.log(1 - share)) ** 2 if "weighted" in method else 1
    if regress == "y_on_x":
        a, b = sm.WLS(y, sm.add_constant(x), weights).fit().params
        expected = b, np.exp(-a / b)
    else:
        a, b = sm.WLS(x, sm.add_constant(y), weights).fit().params
        expected = 1 / b, np.exp(a)
    fit = weibnb.fit(times, failed, method=method, positions=positions, regress=regress)
    assert (fit.shape, fit.scale) == pytest.approx(expected, rel=1e-10)


def test_a_failure_comes_before_a_suspension_at_a_tie():
    _, shares = plotting_points([5, 5, 9], [False, True, True], positions="mean")
    assert shares * 4 == pytest.approx([1, 2.5])


def test_billions_of_suspensions_are_not_expanded():
    _, shares = plotting_points([1, 2, 3], [1, 1, 0], [1, 1, 1e12], positions="mean")
    assert shares * (1e12 + 3) == pytest.approx([1, 2])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"method": "least_squares"}, (0.7834704, 405.3188)),
        ({"method": "least_squares", "regress": "x_on_y"}, (0.9178682, 366.50665)),
        ({"method": "term_omission"}, (2.1760925, 426.04251)),
    ],
)
def test_hard_disks(options, expected):
    fit = weibnb.fit(DISKS, **options)
    assert (fit.shape, fit.scale) == pytest.approx(expected, rel=2e-7)


def test_term_omission_recovers_an_exact_line():
    lives = stats.weibull_min.ppf(POSITIONS["benard"](np.arange(1, 13), 12), 2.5, scale=80)
    fit = weibnb.fit(lives, method="term_omission")
    assert (fit.shape, fit.scale) == pytest.approx((2.5, 80))
