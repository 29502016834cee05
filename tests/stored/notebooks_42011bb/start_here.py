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
# # Start here: Weibull analysis in ten minutes
#
# The five papers all estimate a Weibull distribution from a few lives. This notebook teaches what they take for granted,
# puts their notations side by side, and says which one answers which question. In JupyterLab, choose *Run ▸ Run All
# Cells* and read on. Change anything: you cannot break it.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 2000  # samples in the small simulation [10 to 10,000,000]
shape = 2.0  # true shape of the simulated lives [0.2 to 50]
scale = 1000.0  # true scale, in hours [1e-6 to 1e12]
units = 20  # units on test [4 to 60]

# %%
import numpy as np
import pandas as pd
from ipywidgets import interact
from scipy import stats

import weibnb
from weibnb.kit import (
    Report,
    legend,
    look,
    number,
    panels,
    probability_paper,
    show,
    simulate,
    stream,
)

report = Report("start_here", globals())

# %% [markdown]
# ## Shape, scale and location
#
# A *life* is how long a unit lasts: in hours, cycles or kilometres. The Weibull distribution says that the share of units
# failed by time $t$ is
#
# $$F(t) = 1 - \exp\left[-\left(\frac{t - \text{location}}{\text{scale}}\right)^{\text{shape}}\right]$$
#
# - The **location** is a time before which nothing fails. Usually it is taken as zero, which leaves two parameters.
# - The **scale** is how long after that it takes for 63.2% to fail, whatever the shape.
# - The **shape** says how the risk changes with age. Below 1 it falls, as when weak units fail early. At 1 it is constant.
#   Above 1 it rises, as in wear.
#
# The *reliability* is the share still working, $1 - F(t)$. The *hazard* is the rate of failure among those still working.

# %%
t = np.linspace(0.005, 2.2, 300) * scale
figure, (failed_by, hazard) = panels(2, height=3.2)
for each, meaning in [(0.6, "early failures"), (1, "random"), (3, "wear")]:
    model = stats.weibull_min(each, scale=scale)
    failed_by.plot(t, 100 * model.cdf(t), label=f"shape {each:g}: {meaning}")
    hazard.plot(t, model.pdf(t) / model.sf(t))
failed_by.set(xlabel="Time (hours)", ylabel="Share failed (%)")
hazard.set(xlabel="Time (hours)", ylabel="Hazard (per hour)", ylim=(0, 4 / scale))
legend(figure)
report.figure(
    "three_shapes",
    figure,
    f"Three shapes with one scale, {scale:g} hours. The curves on the left cross there.",
    "The share failed and the hazard over time, for a falling, a constant and a rising hazard.",
)

# %% [markdown]
# ## B10
#
# Engineers seldom care when the average unit fails. They ask when the first few do. **B10** is the time by which 10% have
# failed. Setting $F = 0.1$ and solving for $t$, with no location, gives it:

# %%
true_b10 = scale * (-np.log(1 - 0.10)) ** (1 / shape)
print(f"B10 is {number(true_b10)} hours.")

# %% [markdown]
# ## Censoring
#
# Tests end before every unit has failed. A unit still working is **suspended**, or *right-censored*: we know only that its
# life is longer than the time it ran. A test may stop at a fixed time (*Type I*) or at a chosen failure (*Type II*). This
# one stops when half of the units have failed.

# %%
lives = np.sort(scale * stream(seed).weibull(shape, units))
stop = lives[units // 2 - 1]
times, failed = np.minimum(lives, stop), lives <= stop

# %%
figure, axes = panels(height=3)
unit = np.arange(1, units + 1)
axes.hlines(unit, 0, times, color="#555555", linewidth=1)
axes.hlines(
    unit, times, lives, color="#AAAAAA", linewidth=1, linestyle=":", label="life that nobody saw"
)
axes.plot(times[failed], unit[failed], "x", color="black", label="failure")
axes.plot(times[~failed], unit[~failed], ">", color="black", fillstyle="none", label="suspension")
axes.set(xlabel="Time (hours)", ylabel="Unit", yticks=[1, units // 2, units])
legend(figure)
report.figure(
    "censoring",
    figure,
    "A Type II test.",
    "A line for each unit, ending in a failure or a suspension.",
)

# %% [markdown]
# Suspensions are evidence, and must go into the fit. See what happens if they are thrown away:

# %%
fit = weibnb.fit(times, failed)
careless = weibnb.fit(times[failed])

rows = {"the truth": [shape, scale, true_b10]}
for name, result in [("with the suspensions", fit), ("failures only (wrong)", careless)]:
    rows[name] = [result.shape, result.scale, result.b_life(10)]
show(pd.DataFrame(rows, ["shape", "scale", "B10"]).T, digits=3)

# %% [markdown]
# ## Probability paper
#
# Plot $\ln[-\ln(1 - F)]$ against $\ln t$, and a two-parameter Weibull is a straight line whose slope is the shape.
# *Probability paper* has its axes stretched that way, and is labelled in percent and time. Each failure is plotted at an
# estimate of $F$ from its rank, called its *plotting position*. Points near a line suit a Weibull; a bend does not.
#
# The fit above used *maximum likelihood*: the line under which this data was most probable. The band holds its 90%
# *confidence bounds*. In nine tests out of ten, bounds made this way contain the true value.

# %%
figure, axes = panels(height=4)
probability_paper(axes, times, failed)
percent = np.geomspace(1, 95, 40)
style = look("mle") | {"marker": ""}
axes.fill_betweenx(
    percent, *fit.b_life_bounds(percent), color=style["color"], alpha=0.15, label="90% bounds"
)
axes.plot(fit.b_life(percent), percent, label="fit", **style)
axes.plot(
    scale * (-np.log(1 - percent / 100)) ** (1 / shape), percent, "--", color="black", label="truth"
)
axes.set(xlabel="Time (hours)", ylim=(1, 95))
legend(figure)
low, high = fit.b_life_bounds(10)
report.figure(
    "probability_paper",
    figure,
    f"Read B10 along the 10% line: {number(fit.b_life(10), 3)} hours, with bounds from {number(low, 3)} to {number(high, 3)}.",
    "The failures on probability paper, with the fitted line, its band and the true line.",
)

# %% [markdown]
# ## Monte Carlo error
#
# Another test of the same units would give another answer. To judge an *estimator*, a recipe that turns lives into
# parameters, the papers simulate many tests from a known truth. The mean error is the **bias**. The root of the mean
# squared error is the **RMSE**.
#
# These are estimates too, since they rest on a finite number of tests. Their own uncertainty is the **Monte Carlo
# standard error** (SE). A hundred times more tests make it ten times smaller.


# %%
def trial(rng, size, n):
    samples = scale * rng.weibull(shape, (size, n))  # a row for each simulated test
    return {("mle", "shape"): weibnb.fit(samples).shape - shape}


runs = sorted({max(replications // 100, 10), max(replications // 10, 10), replications})
found = {
    count: simulate(trial, {"n": [units]}, replications=count, seed=seed).summary.iloc[0]
    for count in runs
}

# %%
HEADS = {"mean": "bias", "mean_se": "SE of the bias", "rms": "RMSE", "rms_se": "SE of the RMSE"}
errors = pd.DataFrame(found).T[list(HEADS)].rename(columns=HEADS).rename_axis("tests")
report.table(
    "monte_carlo",
    errors,
    f"The error in the most likely shape, when all {units} units fail.",
    digits=2,
)

# %% [markdown]
# This is why nobody can match a simulated table digit for digit. We say that a printed number **agrees** with ours if the
# two are within four standard errors of their difference, and that it **differs** otherwise.
#
# ### Try it
#
# Each thin line is the fit from one fresh test. In JupyterLab, drag the sliders. What narrows the fan at 10% more: extra
# units, or waiting for more of them to fail?


# %%
def explore(n=units, share_failed=0.5):
    lives = np.sort(scale * stream(seed, n=n).weibull(shape, (40, n)))
    stop = lives[:, [max(round(share_failed * n), 2) - 1]]
    fits = weibnb.fit(np.minimum(lives, stop), lives <= stop)
    ends = np.array([1, 99])
    true_line = scale * (-np.log(1 - ends / 100)) ** (1 / shape)
    figure, axes = panels()
    probability_paper(axes)
    axes.plot(
        fits.b_life(ends[:, None]),
        ends,
        linestyle="-",
        color=look("mle")["color"],
        alpha=0.35,
        linewidth=0.8,
    )
    axes.plot(true_line, ends, "--", color="black", label="truth")
    axes.set(
        title=f"{n} units, {share_failed:.0%} failed",
        xlabel="Time (hours)",
        xlim=true_line * [0.3, 2],
        ylim=ends,
    )
    legend(figure)
    return figure


report.figure(
    "explore", explore(), "Forty tests, forty fits.", "A fan of fitted lines about the true one."
)

# %% tags=["widget"]
sliders = interact(explore, n=(4, 200), share_failed=(0.1, 1.0, 0.05))

# %% [markdown]
# ## Five notations
#
# | In weibnb | Qin, Wu, Xie | Lim, Kim | Ogbonna, Obiora-Ilouno | Pobocikova, Sedliackova | Jubran |
# |---|---|---|---|---|---|
# | `shape` | β | β | β | c | β |
# | `scale` | η | α | θ | δ | η |
# | `location` | γ | none | γ | none | none |
# | a life | t | t | x | x | t |
# | `mle` | | MLE | MLE | MLM | MLM, MLE |
# | `least_squares` | | LSE | | LSM | LSM (x on y) |
#
# ## Which notebook answers which question
#
# | Your question | Open |
# |---|---|
# | Can a line through two points beat the standard methods? The gentlest start. | [jubran](jubran.ipynb) |
# | Which plotting position should I use, and should I weight the points? | [pobocikova_sedliackova](pobocikova_sedliackova.ipynb) |
# | With a few lives, how low might the location be? | [qin_wu_xie](qin_wu_xie.ipynb) |
# | Can all three parameters be had without iteration? | [ogbonna_obiora_ilouno](ogbonna_obiora_ilouno.ipynb) |
# | My test stops early. Is Bayes worth it, and how wrong may my prior be? | [lim_kim](lim_kim.ipynb) |
# | Of all these methods, which should I use? Which bounds hold? | [all_methods](all_methods.ipynb) |
# | What does my own file of lives say? | [life_data_report](life_data_report.ipynb) |
# | How many units must I test? | [test_plan](test_plan.ipynb) |

# %%
report.finish(
    "What the papers assume: shape, scale, censoring, B10, probability paper and Monte Carlo error.",
    "probability_paper",
)
