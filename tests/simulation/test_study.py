import numpy as np
import pandas as pd
import pytest

from weibnb.kit import refuted, simulate


def means(rng, size, n, shift=0):
    values = shift + rng.standard_normal((size, n)).mean(-1)
    return {("a", "x"): values, ("b", "x"): values + 0.01, ("c", "x"): np.where(values > shift, values, np.nan)}


def test_summaries_against_closed_forms():
    count = 40_000
    row = simulate(means, {"n": [4], "shift": [1]}, replications=count, seed=1).summary.loc[4, 1, "a", "x"]
    for name, truth, scatter in [
        ("mean", 1, 0.5),
        ("variance", 0.25, 0.25 * 2**0.5),
        ("rms", 1.25**0.5, (1.125 / 5) ** 0.5),
    ]:
        assert row[f"{name}_se"] == pytest.approx(scatter / count**0.5, rel=0.03)
        assert abs(row[name] - truth) < 4 * row[f"{name}_se"]


def test_blocks_add_up_to_the_whole_and_missing_estimates_are_counted():
    seen = []

    def trial(rng, size, n):
        seen.append(means(rng, size, n)["c", "x"])
        return {("c", "x"): seen[-1]}

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WEIBNB_WORKERS", "1")
        row = simulate(trial, {"n": [777]}, replications=1001, seed=1).summary.iloc[0]
    values = pd.Series(np.concatenate(seen))
    assert len(seen) > 2
    assert (row["usable"], row["missing"]) == (values.count(), values.isna().sum())
    assert row[["mean", "mean_se", "variance"]].tolist() == pytest.approx([values.mean(), values.sem(), values.var()])


def test_a_point_depends_on_the_seed_and_its_own_values_only():
    one = simulate(means, {"n": [5], "shift": [1]}, replications=300, seed=1).summary
    more = simulate(means, {"shift": [0, 1.0], "n": [9, 5]}, replications=300, seed=1).summary
    assert (more.xs((1, 5), level=["shift", "n"]).to_numpy() == one.to_numpy()).all()
    assert not simulate(means, {"n": [5], "shift": [1]}, replications=300, seed=2).summary.equals(one)


@pytest.mark.parametrize("count", [30, 3000])
def test_resampling_keeps_methods_paired(count):
    study = simulate(means, {"n": [4]}, replications=count, seed=1)
    copies = study.resample("x").mean.droplevel("n")
    assert copies[0].tolist() == pytest.approx(study.summary["mean"].tolist())
    assert copies.loc["a"][1:].std() == pytest.approx(study.summary["mean_se"].iloc[0], rel=0.3)
    assert refuted(copies.loc["a"] - copies.loc["b"])  # far below either mean's own error
    assert not refuted(copies.loc["b"] - copies.loc["a"])


def test_the_error_of_a_difference_has_both_runs():
    study = simulate(means, {"n": [4]}, replications=400, seed=1)
    assert study.error_against(100)["mean"].tolist() == pytest.approx((study.summary["mean_se"] * 5**0.5).tolist())


def test_a_study_past_the_limit_is_refused_before_it_starts():
    with pytest.raises(ValueError, match="limits"):
        simulate(None, {"n": [10_000]}, replications=10**7, seed=1)
