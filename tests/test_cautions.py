"""One set of cautions; rounded lives; the comparison of groups; and the report's typical miss."""

import json
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import stats
from support import DISKS, censored_sample, log_likelihood

import weibnb
from weibnb.cli.lifedata import fit_command
from weibnb.estimators.group_comparison import any_difference, scale_difference
from weibnb.guides.life_data_report import analysis
from weibnb.kit import adequacy, b10_miss, number
from weibnb.lifedata.sample import checked

pytestmark = pytest.mark.filterwarnings("ignore::weibnb.FitWarning", "error::RuntimeWarning")


def warned(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    assert all(warning.filename == __file__ for warning in caught)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("text", "method", "expected"),
    [
        ("time,status,n\n3,F,1\n11,F,1\n40,F,1\n95,F,1\n1500,S,20000", "mle", ["only 4 failures", "Far extrapolation"]),
        ("hours\n" + "\n".join(map(str, DISKS)), "least_squares", ["test of fit rejects", "has no bounds"]),
        ("hours\n3\n8", "bayes", ["posterior medians", "only 2 failures"]),
        ("hours\n" + "\n".join(map(str, stats.weibull_min.ppf(np.arange(1, 30) / 30, 2))), "mle", []),
    ],
)
def test_the_command_its_json_and_python_agree(tmp_path, text, method, expected):
    (path := tmp_path / "a.csv").write_text(text)
    said, as_json = (
        CliRunner().invoke(fit_command, [str(path), "--method", method, *f]).stdout for f in ([], ["--json"])
    )
    cautions = weibnb.fit(weibnb.read(path), method=method).cautions()
    assert cautions == json.loads(as_json)["warnings"] == re.findall("Warning: (.*)", said)
    assert cautions == warned(lambda: weibnb.fit(weibnb.read(path), method=method))
    assert [part in caution for part, caution in zip(expected, cautions, strict=True)] == [True] * len(expected)


def test_plain_numbers_warn_of_a_far_b_life_but_not_of_a_curve():
    fit = weibnb.fit([3, 11, 40, 1500], [1, 1, 1, 0], [1, 1, 1, 20_000])
    assert warned(lambda: fit.b_life(10)) == warned(lambda: fit.b_life_bounds(10)) == fit.cautions()[-1:]
    assert warned(lambda: (fit.b_life(0.01), fit.b_life([1, 10]))) == []
    assert "the mission time" in fit.cautions([0.01], mission_time=2000)[-1]
    assert "promise" in " ".join(fit.cautions(kind="conditional"))
    assert "promise" not in " ".join(fit.cautions())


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


def test_a_large_sample_is_tested_as_if_it_were_not_merged(monkeypatch):
    lives = 0.01 + np.random.default_rng(3).weibull(1.8, 6000)
    merged = adequacy(lives)
    monkeypatch.setattr("weibnb.estimators.adequacy.MOST_ENTRIES", 10**6)
    whole = adequacy(lives)
    assert merged[1:] == pytest.approx(whole[1:], rel=0.01)  # the kink is tried a few failures away, which moves its p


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


def test_the_typical_miss_is_simulated_on_the_users_own_ages():
    rng = np.random.default_rng(5)
    ages = 1000 * rng.weibull(1.4, 1500)
    lives = 14_000 * rng.weibull(2, 1500)
    design = analysis.rivals(analysis.analyse(Path("a"), checked(np.minimum(lives, ages), lives <= ages))).design
    lives = design.truth.scale * rng.weibull(design.truth.shape, (1500, 1500))

    def miss(fit):
        return np.nanmean(b10_miss(fit, design.truth.b_life(10))[fit.data.failures >= 2])

    unit_by_unit = miss(weibnb.fit(np.minimum(lives, ages), lives <= ages))
    assert miss(weibnb.fit(*design.draw(rng, 3000))) == pytest.approx(unit_by_unit, rel=0.1)
    assert miss(weibnb.fit(*design._replace(fleet=None).draw(rng, 3000))) > 1.3 * unit_by_unit


def test_no_number_reads_as_thousands():
    assert [number(value) for value in (3, 2.5, 66.5, 3000, 0.25)] == ["3", "2.5", "66.50", "3,000", "0.2500"]
