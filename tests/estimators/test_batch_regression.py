"""Many regressions at once, against `fit`."""

import numpy as np
import pytest

import weibnb
from weibnb.kit import regression_lines

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning")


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
