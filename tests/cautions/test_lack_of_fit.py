"""The test of fit on large samples."""

import numpy as np
import pytest

from weibnb.kit import adequacy

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning", "error::RuntimeWarning")


def test_a_large_sample_is_tested_as_if_it_were_not_merged(monkeypatch):
    lives = 0.01 + np.random.default_rng(3).weibull(1.8, 6000)
    merged = adequacy(lives)
    monkeypatch.setattr("weibnb.estimators.adequacy.MOST_ENTRIES", 10**6)
    whole = adequacy(lives)
    assert merged[1:] == pytest.approx(whole[1:], rel=0.01)  # the kink is tried a few failures away, which moves its p
