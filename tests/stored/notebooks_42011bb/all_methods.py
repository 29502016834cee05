# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # All methods on the same samples
#
# Each paper compares two or three methods, by its own score and on its own ground. This notebook runs every estimator on
# the same samples, across size, shape, censoring and location, and scores them all on B10. It first asks whose confidence
# bounds hold, and ends with which estimator to use when, and by what margin.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 1000  # samples at each design point [10 to 10,000,000]
sample_sizes = [5, 10, 20, 50, 100]  # units on test [levels, 1 to 12 values, 3 to 5000]
shapes = [0.8, 1.5, 3.0]  # true shapes [levels, 1 to 12 values, 0.2 to 100]
# shares that fail before the test stops [levels, 1 to 4 values, 0.001 to 1]
failure_shares = [1.0, 0.4]
location_shares = [0.0, 0.5]  # true locations, in scales [levels, 1 to 4 values, 0 to 100]
scale = 100.0  # true scale [1e-6 to 1e12]
shape_error = 0.25  # how wrong a wrongly "known" shape is [-0.9 to 10]
coverage_replications = 4000  # samples in each test of the bounds [10 to 10,000,000]
confidence = 0.9  # two-sided level of the bounds [0.5 to 0.999]

# %%
import numpy as np
import pandas as pd

import weibnb
from weibnb.kit import (
    Report,
    b10_miss,
    each_panel,
    legend,
    listing,
    panels,
    refuted,
    say,
    simulate,
    stopped_tests,
)

report = Report("all_methods", globals())
sizes = sorted(sample_sizes)

# %% [markdown]
# ## Whose bounds hold?
#
# A one-sided lower bound on B10 promises to be below the true B10 in a stated share of tests. That share, as it really
# turns out, is the bound's *coverage*. Three kinds of bound are in use:
#
# - **Fisher** bounds treat the estimate as normal. Most programs give them by default.
# - **Likelihood-ratio** bounds keep every B10 whose likelihood is near enough to the best.
# - **Conditional** bounds, due to Lawless, are the quantiles of Lim and Kim's non-informative posterior. In theory they are
#   exact when the test is complete or stops at a chosen failure. For other tests they are an approximation too.
#
# Coverage does not depend on the true shape or scale here, so we draw lives with both equal to 1.

# %%
TESTS = {
    "5 units, all failed": (5, "failure", 5),
    "10 units, stopped at failure 3": (10, "failure", 3),
    "20 units, stopped at failure 4": (20, "failure", 4),
    "50 units, stopped at failure 10": (50, "failure", 10),
    "20 units, stopped at a fixed time, 25% fail": (20, "time", 0.25),
    "50 units, stopped at a fixed time, 10% fail": (50, "time", 0.10),
    "20 units, suspended at random, 25% fail": (20, "random", 0.25),
}
KINDS = {"fisher": "Fisher", "likelihood": "likelihood ratio", "conditional": "conditional"}


def coverage_trial(rng, size, n, stop, at):
    lives = np.sort(rng.exponential(1, (size, n)))
    if stop == "failure":
        ends = lives[:, [at - 1]]
    elif stop == "time":
        ends = -np.log(1 - at)
    else:
        ends = rng.exponential(at / (1 - at), (size, n))
    fit = weibnb.fit(np.minimum(lives, ends), lives <= ends)
    enough = fit.data.failures >= 2
    covered = {}
    for kind in KINDS:
        low, high = fit.b_life_bounds(10, confidence, kind)
        covered[kind, "lower"] = np.where(enough, low <= -np.log(0.9), np.nan)
        covered[kind, "upper"] = np.where(enough, high >= -np.log(0.9), np.nan)
    return covered


points = [dict(zip(["n", "stop", "at"], test, strict=True)) for test in TESTS.values()]
bounds = simulate(coverage_trial, points, replications=coverage_replications, seed=seed)

# %%
promised = (1 + confidence) / 2
coverage = bounds.summary[["mean", "mean_se", "usable"]].set_axis(
    ["coverage", "coverage_se", "samples"], axis=1
)
coverage.index = pd.MultiIndex.from_product(
    [TESTS, KINDS.values(), ["lower", "upper"]], names=["test", "kind", "side"]
)
shown = (100 * coverage["coverage"]).unstack(["side", "kind"]).loc[list(TESTS), ["lower", "upper"]]
report.table(
    "coverage",
    coverage,
    f"""How often a one-sided {100 * promised:g}% bound on B10 held, in percent, among samples with two failures or more.
    No standard error is above {100 * coverage["coverage_se"].max():.1f}.""",
    show=shown.map("{:.1f}".format).rename_axis(columns=[None, None]),
)

figure, axes = panels(height=3.6)
lower = coverage.xs("lower", level="side")
for (kind, rows), marker, shift in zip(
    lower.groupby("kind", sort=False), "xso", (-0.2, 0, 0.2), strict=True
):
    axes.errorbar(
        100 * rows["coverage"],
        np.arange(len(TESTS)) + shift,
        xerr=200 * rows["coverage_se"],
        fmt=marker,
        label=kind,
    )
axes.axvline(100 * promised, color="black", linestyle="-", linewidth=1, label="promised")
axes.set_yticks(range(len(TESTS)), TESTS)
axes.set(xlabel="Lower bounds that were below the true B10 (%)", ylim=(len(TESTS) - 0.5, -0.5))
legend(figure)
report.figure(
    "coverage",
    figure,
    "The lower bound, with bars of two standard errors. Left of the line, a bound promises more life than it should.",
    "Coverage of three kinds of lower bound in seven kinds of test.",
)
worst = lower["coverage"].groupby("kind", sort=False).min()
say(
    f"At its worst, the lower bound holds {listing(f'{share:.0%} of the time for {kind}' for kind, share in worst.items())}."
)

# %% [markdown]
# ## The estimators
#
# Nine estimators see only the data. Four more are *given knowledge*, a shape or a prior, and are kept apart, since their
# results are only as good as what they were told. Three of those are also told that there is no location, and the minimum
# envelope aims at a cautious limit, not at the truth.
#
# The score is the typical factor by which B10 is missed, in either direction: $\exp E\left|\ln(\hat{B}_{10}/B_{10})\right|$,
# less 1. It has no unit, and treats half the truth and twice the truth alike. A miss counts as a factor of 100 at most,
# which is also what a negative B10 scores. Where a method has no estimate for a sample, we do as a user would, and fall back
# on maximum likelihood. The score matters: Lim and Kim's MSE is harder on a high estimate, and ranks differently.
#
# One estimator is from none of the papers. `mle_3p` is the standard three-parameter fit. Its likelihood always rises
# without limit as the location nears the first failure, so it takes the highest peak before that, and refuses if there is
# none.

# %%
DATA_ONLY = {
    "maximum likelihood": {"method": "mle"},
    "non-informative Bayes": {"method": "bayes"},
    "least squares, y on x": {"method": "least_squares"},
    "least squares, x on y": {"method": "least_squares", "regress": "x_on_y"},
    "weighted least squares": {"method": "weighted_least_squares"},
    "term omission": {"method": "term_omission"},
    "Teimouri-Gupta": {"method": "teimouri_gupta"},
    "CV algorithm": {"method": "cv_algorithm"},
    "3-parameter, else 2": {"method": "mle_3p"},
}


def given_knowledge(shape):
    return {
        "Weibayes, true shape": {"method": "weibayes", "shape": shape},
        "Weibayes, wrong shape": {"method": "weibayes", "shape": shape * (1 + shape_error)},
        "Bayes, priors on the truth": {
            "method": "bayes",
            "shape_prior": (shape, shape / 3),
            "scale_prior": (scale, scale / 6),
        },
        "minimum envelope, true shape": {"method": "minimum_envelope", "shape": shape},
    }


def trial(rng, size, share, location, n, shape):
    tests = stopped_tests(rng, size, n, max(round(share * n), 2), shape, scale, location * scale)
    true_b10 = scale * (location + (-np.log(0.9)) ** (1 / shape))
    fallback, found = b10_miss(weibnb.fit(*tests), true_b10), {}
    for name, options in (DATA_ONLY | given_knowledge(shape)).items():
        try:
            miss = b10_miss(weibnb.fit(*tests, **options), true_b10)
            found[name, "miss"], found[name, "refused"] = (
                np.where(np.isnan(miss), fallback, miss),
                np.isnan(miss),
            )
        except weibnb.DataError:  # the method takes no suspensions, or no sample this large
            found[name, "miss"] = found[name, "refused"] = np.full(size, np.nan)
    return found


design = {"share": failure_shares, "location": location_shares, "n": sizes, "shape": shapes}
study = simulate(trial, design, replications=replications, seed=seed)

# %%
found = study.of("miss")
results = pd.DataFrame(
    {
        "miss": np.expm1(found["mean"]),
        "miss_se": np.exp(found["mean"]) * found["mean_se"],
        "refused": study.of("refused")["mean"],
    }
)
report.save("design_points", results, "The typical miss in B10, as a share, at every design point.")

CELL, KNOWING = ["share", "location", "n"], list(given_knowledge(1))
copies = study.resample("miss").mean
inapplicable = found["usable"].groupby([*CELL, "method"], sort=False).min() == 0
score = np.expm1(copies.groupby([*CELL, "method"], sort=False).mean())  # averaged over the shapes
score.loc[inapplicable] = np.nan
refusals = results["refused"].groupby([*CELL, "method"], sort=False).mean()
situations = [(share, location) for share in failure_shares for location in location_shares]


def title(share, location):
    return ("All fail" if share == 1 else f"{share:.0%} fail") + (
        f", location {location:g} × scale" if location else ", no location"
    )


def pivot(values):
    """A row for each sample size, and a column for each situation."""
    return pd.DataFrame(
        {title(*situation): {n: values[(*situation, n)] for n in sizes} for situation in situations}
    ).rename_axis("n")


refused = refusals.xs("3-parameter, else 2", level="method").to_dict()
report.table(
    "mle_3p_refusals",
    100 * pivot(refused),
    "Percent of samples in which the three-parameter likelihood has no peak, averaged over the shapes.",
    show=(100 * pivot(refused)).map("{:.0f}".format),
)

# %% [markdown]
# ## Which method to use when
#
# Each number is a method's typical miss in percent, averaged over the shapes. Read down a column: the box marks the best
# of the methods that see only the data, and darker cells are further behind it. A dash is a method that does not apply.
# Where the three-parameter fit usually falls back on maximum likelihood, the two nearly tie, and the margin is small.

# %%
names = [*DATA_ONLY, *KNOWING]
figure, places = each_panel(situations, columns=2, height=4.1, sharey=True)
for axes, situation in places:
    grid = 100 * np.array([[score[0][(*situation, n, name)] for n in sizes] for name in names])
    fair = grid[: len(DATA_ONLY)]
    axes.imshow(
        np.log2(grid / np.nanmin(fair, axis=0)), cmap="Greys", vmin=0, vmax=2.5, aspect="auto"
    )
    for (row, column), value in np.ndenumerate(grid):
        best = row == np.nanargmin(fair[:, column])
        axes.text(
            column,
            row,
            "–" if np.isnan(value) else f"{value:.0f}" if value >= 3 else f"{value:.1f}",
            ha="center",
            va="center",
            fontsize=8.5 if len(sizes) < 8 else 6,
            color="white" if value > 2.6 * np.nanmin(fair[:, column]) else "black",
            fontweight="bold" if best else "normal",
            bbox={"facecolor": "none", "edgecolor": "#0072B2", "linewidth": 1.5, "pad": 2}
            if best
            else None,
        )
    axes.axhline(len(DATA_ONLY) - 0.5, color="black", linestyle="-", linewidth=1.5)
    axes.set_xticks(range(len(sizes)), sizes)
    axes.set_yticks(range(len(names)), names, fontsize=9)
    axes.set(title=title(*situation), xlabel="Units on test")
    axes.grid(False)
report.figure(
    "which_method",
    figure,
    "The typical miss in B10, in percent. The methods under the line were given knowledge.",
    "A grid of the typical miss for each method and sample size, in each situation of censoring and location.",
)

rows = {}
for cell, scores in score.groupby(CELL, sort=False):
    ranked = scores.droplevel(CELL).loc[list(DATA_ONLY)].dropna(subset=[0]).sort_values(0)
    margin = ranked.iloc[1] / ranked.iloc[0] - 1
    by_shape = copies[0].xs(cell, level=CELL).unstack()[ranked.index].idxmin(axis=1)
    rows[cell] = {
        "best": ranked.index[0],
        "next": ranked.index[1],
        "margin": margin[0],
        "margin_se": margin.iloc[1:].std(),
        "beyond_error": refuted(-margin),
        "best_at_every_shape": (by_shape == ranked.index[0]).all(),
    }
advice = pd.DataFrame.from_dict(rows, orient="index").rename_axis(CELL)
cells = {
    cell: f"{row.best}, by {100 * row.margin:.{int(row.margin < 0.01)}f}%"
    + " *" * (not row.beyond_error)
    + " †" * (not row.best_at_every_shape)
    for cell, row in advice.iterrows()
}
report.table(
    "which_method",
    advice,
    """The best method that sees only the data, and how much larger the next one's miss is. * The margin is within
    Monte Carlo error (four standard errors). † At some shape another method is best.""",
    show=pivot(cells),
)

plain = advice[advice.index.get_level_values("location") == 0]
plain = plain if len(plain) else advice
wins = plain["best"].value_counts()
finding = (
    f"{'With no location, t' if len(plain) < len(advice) else 'T'}he best estimator of B10 from data alone is "
    f"{listing(f'{name} in {count}' for name, count in wins.items())} of {len(plain)} cases, by margins of "
    f"{plain['margin'].min():.1%} to {plain['margin'].max():.0%}. At worst, a {100 * promised:g}% lower bound on B10 holds "
    f"{worst['Fisher']:.0%} of the time if it is Fisher's, and {worst['conditional']:.0%} if it is conditional."
)
say(f"**In short.** {finding}")
report.finish(finding, picture="which_method")
