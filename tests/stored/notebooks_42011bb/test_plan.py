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
# # Test plan: how many units, and which estimator?
#
# Lim and Kim give advice for one scale and a few sizes. This notebook asks their question for your own case, by simulating
# tests that stop once a chosen share of the units has failed.

# %% tags=["parameters"]
shape = 2.0  # the likely shape [0.1 to 1000]
failure_share = 0.4  # the share of units that will fail before the test stops [0.001 to 1]
precision = 0.25  # how near B10 must be to the truth, as a share of it [0.0001 to 0.95]
confidence = 0.9  # the chance of getting that near [0.5 to 0.995]
most_units = 2000  # the largest test to consider [5 to 100,000]
replications = 2000  # simulated tests of each size [10 to 1,000,000]
seed = 1  # starts every random stream [0 to 4,294,967,295]

# %%
import numpy as np
import pandas as pd
from scipy.optimize import isotonic_regression

import weibnb
from weibnb.kit import (
    Report,
    legend,
    listing,
    log_axis,
    look,
    panels,
    say,
    simulate,
    stopped_tests,
    stream,
)

report = Report("test_plan", globals())

# %% tags=["folded"]
METHODS = {
    "maximum likelihood": {"method": "mle"},
    "non-informative Bayes": {"method": "bayes"},
    "least squares": {"method": "least_squares"},
    "weighted least squares": {"method": "weighted_least_squares"},
}
KNOWN = {"Weibayes, if the shape is right": {"method": "weibayes", "shape": shape}}
precisions = [precision * factor for factor in (0.5, 0.7, 1, 1.4, 2) if precision * factor < 1]
true_b10 = (-np.log(0.9)) ** (1 / shape)  # the scale does not matter, so it is 1


def failures_among(units):
    return max(round(failure_share * units), 2)


def trial(rng, size, units, n):
    tests = stopped_tests(rng, size, units, n, shape)
    hits = {}
    for name, options in (METHODS | KNOWN).items():
        miss = np.abs(weibnb.fit(*tests, **options).b_life(10) / true_b10 - 1)
        hits |= {(name, str(each)): miss <= each for each in precisions}
    return hits


fewest = max(int(np.ceil(2 / failure_share)), 3)  # two failures are the least that fix a shape
if fewest >= most_units:
    raise weibnb.DataError(
        f"It takes {fewest} units to see two failures. Raise most_units or failure_share."
    )
steps = int(np.log(most_units / fewest) / np.log(1.3)) + 2
sizes = np.unique(np.geomspace(fewest, most_units, steps).round().astype(int))
design = [{"units": int(units), "n": failures_among(units)} for units in sizes]
study = simulate(trial, design, replications=replications, seed=seed)


# %%
def units_needed(name, wanted, errors=0):
    """Where a method's chance reaches the confidence, once shifted by some standard errors."""
    chance = study.of(str(wanted))["mean"].xs(name, level="method").to_numpy()
    chance = isotonic_regression(chance).x + errors * np.sqrt(
        confidence * (1 - confidence) / replications
    )
    if chance[-1] < confidence:
        return np.inf
    at = np.argmax(chance >= confidence)
    between = slice(max(at - 1, 0), at + 1)
    return np.ceil(np.exp(np.interp(confidence, chance[between], np.log(sizes[between]))) - 1e-9)


def in_words(units):
    return f"{units:,.0f}" if np.isfinite(units) else f"over {most_units:,}"


shifts = {"units": 0, "at least": 2, "at most": -2}
needed = pd.DataFrame(
    {
        head: {name: units_needed(name, precision, k) for name in METHODS | KNOWN}
        for head, k in shifts.items()
    }
)
best = needed.loc[list(METHODS), "units"].idxmin()
units = needed.loc[best, "units"]
aim = f"To estimate B10 within {100 * precision:g}% with {100 * confidence:g}% confidence"
aim += f", at shape {shape:g} with {100 * failure_share:g}% of units failing"
if np.isfinite(units):
    finding = f"{aim}, test {units:,.0f} units, stop at failure {failures_among(units):,}, and use {best}."
    close = [
        name
        for name in METHODS
        if name != best and needed.loc[name, "at least"] <= needed.loc[best, "at most"]
    ]
    advice = (
        f"Within Monte Carlo error, the same number of units serves for {listing(close)}."
        * bool(close)
    )
    low, high = weibnb.fit(
        *stopped_tests(stream(seed), 200, int(units), failures_among(units), shape)
    ).b_life_bounds(10, confidence)
    advice += (
        f" Expect {100 * confidence:g}% conditional bounds on B10 from about {np.median(low) / true_b10:.2f} to "
        f"{np.median(high) / true_b10:.2f} times its true value."
    )
else:
    finding = f"{aim}, {most_units:,} units are not enough."
    advice = "Ask for less precision, let more units fail, or raise `most_units`."
stop = (-np.log1p(-failure_share)) ** (1 / shape) / true_b10 if failure_share < 1 else None
advice += f" The test will run for about {stop:.2g} times the true B10." if stop else ""
say(f"> **{finding}**\n\n{advice}")
report.table(
    "units_needed",
    needed.rename_axis("method"),
    f"Units needed by each method, with the range that two standard errors allow ({replications:,} tests of each size).",
    show=needed.map(in_words).rename_axis("method"),
)

# %% [markdown]
# ## The trade-off
#
# More units raise the chance of landing near the truth. Read across from the confidence that you want to a method's curve,
# and then down to the number of units. Weibayes is told the shape and the others are not, so count on it only if earlier
# tests have fixed the shape.

# %%
chances = (
    study.of(str(precision))[["mean", "mean_se"]]
    .set_axis(["chance", "chance_se"], axis=1)
    .rename_axis(index={"n": "failures"})
)
report.save("chances", chances, "The chance that B10 is within the precision wanted.")
figure, axes = panels(height=4)
for name, options in (METHODS | KNOWN).items():
    axes.plot(
        sizes,
        100 * chances["chance"].xs(name, level="method"),
        label=name,
        **look(options["method"], name in KNOWN),
    )
axes.axhline(100 * confidence, color="black", linestyle=":", label="confidence wanted")
log_axis(axes)
axes.set(
    xlabel="Units on test",
    ylabel=f"Chance that B10 is within {100 * precision:g}% (%)",
    ylim=(0, 102),
)
legend(figure, 3)
report.figure(
    "trade_off",
    figure,
    "The chance of reaching the precision, against the size of the test.",
    "Rising curves of the chance against the number of units, one for each method.",
)

prices = pd.DataFrame(
    {
        name: {f"±{100 * each:.3g}%": units_needed(name, each) for each in precisions}
        for name in METHODS | KNOWN
    }
)
prices = prices.rename_axis("precision")
report.table("precisions", prices, "Units needed for other precisions.", show=prices.map(in_words))

# %% [markdown]
# ## What the plan assumes
#
# - Lives follow one two-parameter Weibull, and the units are a fair sample of those that you will make.
# - The shape matters: a smaller shape spreads the lives and needs more units. If in doubt, plan with the lower one.
# - The test stops at a failure. One that stops at a fixed time, with the same share expected to fail, is similar when it
#   has many failures, and less certain when it has few.

# %%
report.finish(finding, picture="trade_off")
