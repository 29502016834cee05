"""The corrected likelihood-ratio bounds."""

import numpy as np
from scipy import stats

import weibnb
from weibnb.bounds.kinds import SOURCES
from weibnb.lifedata.sample import rows_of


def test_adjusted_bounds_come_close_to_the_exact_ones_where_those_exist():
    """Without its margin and its limits, r* is a second-order approximation to the conditional bounds."""
    data = rows_of(weibnb.fit(stats.weibull_min.ppf((np.arange(12) + 0.5) / 12, 2)).data, slice(None))
    with np.errstate(all="ignore"):
        exact, plain, adjusted = (
            np.log(SOURCES[k].shape(data, 0.05)) for k in ("conditional", "likelihood", "adjusted")
        )
    assert abs(adjusted.mean() - exact.mean()) < 0.2 * abs(plain.mean() - exact.mean())
