"""Lives that were rounded coarsely."""

import re
import warnings

import numpy as np
import pytest
from scipy import stats

import weibnb
from weibnb.kit import adequacy

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning", "error::RuntimeWarning")


def warned(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    assert all(warning.filename == __file__ for warning in caught)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(("way", "rounding"), [("up", np.ceil), ("nearest", np.round), ("down", np.floor)])
@pytest.mark.parametrize("step", [1, 168, 0.25])
def test_rounded_lives_are_noticed_and_can_be_fitted_as_intervals(way, rounding, step):
    steps = rounding(2 + 9 * np.random.default_rng(1).weibull(1.5, 300))
    assert any(f"steps of {step:g}," in caution for caution in warned(lambda: weibnb.fit(step * steps)))
    fit, lowest = weibnb.fit(step * steps, rounded=way), steps - {"up": 1, "nearest": 0.5, "down": 0}[way]
    expected = weibnb.fit(stats.CensoredData(interval=step * np.column_stack([lowest, lowest + 1])))
    assert (fit.shape, *fit.b_life_bounds()) == pytest.approx((expected.shape, *expected.b_life_bounds()))
    assert not any("rounded to" in caution for caution in fit.cautions())


def test_months_written_as_days_are_rounded_too():
    days = np.round(30.4375 * np.ceil(9 * np.random.default_rng(1).weibull(1.5, 300)))
    assert "steps of 30.4" in warned(lambda: weibnb.fit(days))[0]


def test_rounding_does_not_pass_for_a_bend_and_fine_rounding_passes_unremarked():
    lives = np.random.default_rng(2).weibull(1.5, 5000)
    assert adequacy(np.ceil(6 * lives)).bend_p < 0.001
    assert ["rounded" in caution for caution in weibnb.fit(np.ceil(6 * lives)).cautions()] == [True]
    assert warned(lambda: (weibnb.fit(np.ceil(900 * lives)), weibnb.fit([100, 200, 200, 300, 500]))) == []


def test_a_pile_at_the_smallest_life_and_its_way_out(tmp_path):
    later = [31, 44, 58, 90, 135, 210]
    (path := tmp_path / "a.csv").write_text("\n".join(map(str, ["days", *[24] * 4, *later])))
    caution = weibnb.fit(weibnb.read(path)).cautions()[0]
    assert "4 of the 10 failures tie at the smallest life, 24 days" in caution
    path.write_text(path.read_text().replace("24", re.search(r"as in (\S+)\.$", caution)[1]))
    mended = weibnb.fit(weibnb.read(path))
    assert mended.shape == pytest.approx(
        stats.weibull_min.fit(stats.CensoredData(later, left=[24] * 4), floc=0)[0], 1e-3
    )
    assert "smallest" not in " ".join(mended.cautions())
    assert "CensoredData" in weibnb.fit([24, *later], counts=[4] + [1] * 6).cautions()[0]
    assert "smallest" not in " ".join(weibnb.fit([24, *later], counts=[4, 3, 5, 2, 1, 1, 1]).cautions())
