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
# A maker of pumps wants to promise that few will fail in the first year, but can afford to test only a handful, and cannot
# wait for all of those to break. The five papers in this collection are all about that problem: how to estimate the spread
# of lives from a few of them. This notebook teaches what the papers take for granted, puts their notations side by side,
# and says which one answers which question.
#
# In JupyterLab, choose *Run ▸ Run All Cells* and read on. Change anything: you cannot break it.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 2000  # samples in the small simulation [10 to 10,000,000]
shape = 2.0  # true shape of the simulated lives [0.2 to 50]
scale = 1000.0  # true scale, in hours [1e-6 to 1e12]
units = 20  # units on test [4 to 60]

# %%
import numpy as np

import weibnb
from weibnb.guides.start_here import figures, tables
from weibnb.kit import Report, number, simulate, stream

report = Report("start_here", globals())

# %% [markdown]
# ## Shape, scale and location
#
# A *life* is how long a unit lasts, in hours, cycles or kilometres. Units that are made alike still differ widely in life,
# so we describe them by the share $F(t)$ that have failed by time $t$. The share still working, $1 - F(t)$, is the
# *reliability*.
#
# What makes units fail sooner or later is their *hazard*: the rate of failure among those still working. Weibull's model
# supposes that the hazard is a power of age. One power gives a risk that falls, another a risk that rises, so one formula
# serves for flaws, for accidents and for wear. Adding up that hazard over time leads to
#
# $$F(t) = 1 - \exp\left[-\left(\frac{t - \text{location}}{\text{scale}}\right)^{\text{shape}}\right]$$
#
# - The **shape** says how the risk changes with age. Below 1 it falls, as when weak units fail early. At 1 it is constant.
#   Above 1 it rises, as in wear.
# - The **scale** stretches the curve along the time axis, and is in the same unit as the lives.
# - The **location** is a time before which nothing fails. It is usually taken as zero, as we do here.


# %%
def share_failed(t, shape, scale):
    return 1 - np.exp(-((t / scale) ** shape))


def hazard(t, shape, scale):
    return shape / scale * (t / scale) ** (shape - 1)


# %%
figures.three_shapes(report, share_failed, hazard, scale)

# %% [markdown]
# The three curves on the left cross at one point. When $t$ equals the scale, the bracket in the formula is $-1$ whatever the
# shape, so the scale is always the time by which $1 - 1/e$, or 63.2%, have failed. Before that time the curves are far
# apart: the smaller the shape, the more units fail young.
#
# ## B10
#
# Engineers seldom care when the average unit fails. Warranties and service intervals depend on when the first few do.
# **B10** is the time by which 10% have failed. Setting $F = 0.1$ and solving for $t$ gives
#
# $$B_{10} = \text{scale} \times (-\ln 0.9)^{1/\text{shape}}$$
#
# We can check the algebra by putting the result back into $F$.

# %%
true_b10 = scale * (-np.log(0.9)) ** (1 / shape)
print(f"By {number(true_b10, 3)} hours, {share_failed(true_b10, shape, scale):.0%} have failed.")

# %% [markdown]
# ## Censoring
#
# In practice nobody knows the shape and the scale, and a test has to reveal them. Tests end before every unit has failed. A
# unit that is still working then is **suspended**, or *right-censored*: we know only that its life is longer than the time
# it ran. A test may stop at a fixed time (*Type I*) or at a chosen failure (*Type II*). Let us simulate one that stops when
# half of the units have failed.

# %%
lives = np.sort(scale * stream(seed).weibull(shape, units))
stop = lives[units // 2 - 1]
times, failed = np.minimum(lives, stop), lives <= stop

# %%
figures.censoring(report, lives, times, failed)

# %% [markdown]
# Only a simulation can show the dotted parts. The engineer sees the solid lines, and the longest lives are exactly the ones
# that are cut short. It is tempting to fit the failures alone, since only they have a known life. Here is that fit beside
# one that uses every unit.

# %%
fit = weibnb.fit(times, failed)
careless = weibnb.fit(times[failed])
tables.fits((shape, scale, true_b10), fit, careless)

# %% [markdown]
# Compare the two scales. The failures alone are the short lives, so a fit to them always gives a smaller scale. The
# suspensions are the only evidence that longer lives exist.
#
# ## Maximum likelihood
#
# How does a fit use a life that nobody saw? It asks how probable the whole outcome of the test would be under a trial shape
# and scale. A suspension contributes the chance of surviving to its time. A failure contributes that chance too, multiplied
# by the hazard at the moment when it failed. The product over all units is the *likelihood*, and we work with its logarithm.


# %%
def log_likelihood(shape, scale):
    surviving = -((times / scale) ** shape)  # the logarithm of 1 - F
    return surviving.sum() + np.log(hazard(times[failed], shape, scale)).sum()


for factor in (0.8, 1, 1.25):
    trial_shape = factor * fit.shape
    print(f"shape {trial_shape:.2f}: {log_likelihood(trial_shape, fit.scale):.2f}")

# %% [markdown]
# The middle line is the shape that `weibnb.fit` found, and it scores highest. No other pair of shape and scale does better,
# which is why this method is called *maximum likelihood*.
#
# ## Probability paper
#
# A fit always returns numbers, even for lives that follow no Weibull, so we need a way to look at it. Take logarithms of the
# formula for $F$ twice, and it becomes
#
# $$\ln[-\ln(1 - F)] = \text{shape} \times (\ln t - \ln \text{scale})$$
#
# That is a straight line in $\ln t$, and its slope is the shape. *Probability paper* has its axes stretched in just this
# way, and is labelled in percent and in time. Each failure is plotted at an estimate of $F$ from its rank, which is called
# its *plotting position*.

# %%
figure, axes = panels(height=4)
fit.plot(axes)
figures.beside_the_truth(report, axes, fit, shape, scale)

# %% [markdown]
# Points that lie near a line suit a Weibull, and a clear bend does not. The band holds the fit's 90% *confidence bounds*: in
# nine tests out of ten, bounds that are made this way contain the true value. Notice that the band is narrowest among the
# failures, and widens towards the early lives, which are the ones that a warranty depends on. Left as the
# last line of a cell, a fit shows its numbers, with their bounds and any warnings.

# %%
fit

# %% [markdown]
# ## Monte Carlo error
#
# Another test of the same kind of unit would give another answer, so one test cannot show whether a method is good. To judge
# an *estimator*, which is a recipe that turns lives into parameters, the papers simulate many tests from a known truth. One
# such *trial* looks like this.


# %%
def trial(rng, size, n):
    samples = scale * rng.weibull(shape, (size, n))  # a row for each simulated test
    return {("mle", "shape"): weibnb.fit(samples).shape - shape}


# %% [markdown]
# The mean of those errors is the **bias**, and the root of their mean square is the **RMSE**. Both are estimates themselves,
# since they rest on a finite number of tests. Their own uncertainty is the **Monte Carlo standard error** (SE). To see it
# shrink, we run the study at several lengths.

# %%
lengths = sorted({max(replications // 100, 10), max(replications // 10, 10), replications})
studies = {k: simulate(trial, {"n": [units]}, replications=k, seed=seed) for k in lengths}
tables.monte_carlo(report, studies, units)

# %% [markdown]
# Read down the columns. The bias and the RMSE belong to the estimator, and more tests only settle them. The standard errors
# belong to the study, and a hundred times more tests make them about ten times smaller. Expect that only roughly of the first
# row, since a few tests give a poor idea even of their own error.
#
# This is why nobody can match a simulated table digit for digit, and why each paper's notebook allows for Monte Carlo error
# before it judges a printed number or a claim. It then gives one of four findings.
#
# | Finding | Meaning |
# |---|---|
# | confirmed | Our result agrees with the paper's, and the check was sharp enough that it could have failed. |
# | contradicted | The two differ by more than chance allows, under every reading of the paper that we tried. |
# | depends on the reading | The paper leaves a choice open, and the outcome turns on it. |
# | undecided | The simulation is too noisy to tell, or the check too loose. |
#
# ### Try it
#
# Each thin line below is the fit from one fresh test, so the width of the fan is the uncertainty of a single test. Move
# the sliders, and watch the fan where it crosses 10%.


# %%
def explore(n=units, share_failed=0.5):
    lives = np.sort(scale * stream(seed, n=n).weibull(shape, (40, n)))
    stop = lives[:, [max(round(share_failed * n), 2) - 1]]
    return figures.fan(weibnb.fit(np.minimum(lives, stop), lives <= stop), shape, scale)


# %%
report.slider(
    "explore", explore, n=[4, 10, 20, 50, 100, 200], share_failed=[0.1, 0.25, 0.5, 0.75, 1]
)

# %% [markdown]
# ## Five notations
#
# The papers do not agree on their symbols, so this table translates them.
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
#
# ## Questions
#
# <details><summary>1. Two designs have the same scale, and shapes of 1 and 3. Which has the longer B10?</summary>
#
# The one with shape 3. B10 is the scale multiplied by about 0.105 to the power 1/shape, which is 0.105 of the scale for
# shape 1 and 0.47 of it for shape 3. A larger shape packs the lives closer together, so fewer are very short.
#
# </details>
#
# <details><summary>2. A part has a shape of 1. Is it worth replacing before it fails?</summary>
#
# No. Its hazard is constant, so an old part is as likely to get through tomorrow as a new one. Replacing parts early pays
# only when the shape is above 1.
#
# </details>
#
# <details><summary>3. You can have 20 failures from 20 units, or the first 20 from 200. Which tells more of B10?</summary>
#
# The second. Those failures lead up to the 10% point itself, while the first test has only about two failures below it. Try
# both with the sliders. The second test is also shorter, but it says less about the long lives.
#
# </details>

# %%
report.finish(
    "What the papers assume: shape, scale, censoring, B10, probability paper and Monte Carlo error.",
    "probability_paper",
)
