"""The search behind term omission, against brute force."""

import numpy as np
import pytest

from weibnb.kit import nearest_line

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning")


@pytest.mark.parametrize("pairs", ["adjacent", "first"])
@pytest.mark.parametrize("told", [False, True])
@pytest.mark.parametrize(("shape", "n"), [(0.2, 3), (2, 25), (500, 9)])
def test_the_nearest_line_against_a_plain_search(pairs, told, shape, n):
    lives = np.sort(np.random.default_rng(n).weibull(shape, (40, n)))
    ranks = (np.arange(1, n + 1) - 0.3) / (n + 0.4)
    y, target = np.log(-np.log(1 - ranks)), -np.expm1(-(lives**shape)) if told else np.tile(ranks, (40, 1))
    found = nearest_line(lives, pairs, target if told else None)
    for t, aim, ours in zip(lives, target, np.transpose(found), strict=True):
        ends = [(k - 1 if pairs == "adjacent" else 0, k) for k in range(1, n)]
        slopes = [(y[k] - y[j]) / np.log(t[k] / t[j]) for j, k in ends]
        lines = [(slope, t[j] * np.exp(-y[j] / slope)) for slope, (j, _) in zip(slopes, ends, strict=True)]
        with np.errstate(over="ignore"):
            best = min(lines, key=lambda line: ((-np.expm1(-((t / line[1]) ** line[0])) - aim) ** 2).sum())
        assert ours == pytest.approx(best, rel=1e-8)
