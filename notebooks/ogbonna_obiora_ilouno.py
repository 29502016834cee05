# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: weibnb,-jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
#   weibnb:
#     paper: true
# ---

# %% [markdown]
# # Ogbonna and Obiora-Ilouno: three parameters in closed form
#
# Ogbonna, U. A. and Obiora-Ilouno, H. O. A new algorithm for estimating the parameters of the three-parameter Weibull
# distribution. Department of Statistics, Nnamdi Azikiwe University.
#
# Can shape, scale and location be estimated with no iteration? The paper builds five steps on the coefficient of
# variation (CV), and compares them with the closed form of Teimouri and Gupta (2013). Here you will regenerate Tables
# 3.1–3.13, with the algorithm as written and as the tables imply that it was run, and see what its lead depends on.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 1000  # samples at each design point [10 to 10,000,000]
shapes = [0.5, 1.0, 1.5, 2.5]  # true shapes [levels, 1 to 12 values, 0.1 to 100]
sample_sizes = [10, 20, 50]  # lives in each sample [levels, 1 to 12 values, 2 to 10,000]
scale = 100.0  # true scale [1e-6 to 1e12]
location = 10.0  # true location [0 to 1e12]
long_replications = 20000  # a longer run, for standard errors and claims [10 to 10,000,000]
# locations, in scales, tried beyond the paper [1 to 30 values, 0 to 1000]
location_shares = [0.0, 0.1, 0.25, 0.5, 1.0, 5.0]

# %%
import numpy as np
import pandas as pd
from ipywidgets import interact
from scipy import special, stats

import weibnb
from weibnb.kit import (
    Report,
    legend,
    look,
    panels,
    say,
    show,
)
from weibnb.kit import simulate, stream
from weibnb.papers.ogbonna_obiora_ilouno import (
    checks as paper_checks,
    figures as paper_figures,
    tables as paper_tables,
)

report = Report("ogbonna_obiora_ilouno", globals())
sizes = sorted(sample_sizes)
papers_model = (scale, location) == (100, 10)

# %% [markdown]
# ## Teimouri and Gupta's method (Section 2.2)
#
# The paper writes $\beta$ for the shape, $\theta$ for the scale and $\gamma$ for the location. Given a location, Eq. 4
# gets the shape from $\rho$, the correlation of the lives with their own ranks:
#
# $$\hat{\beta} = \frac{-\ln 2}{\ln\left(1 - \frac{\rho}{\sqrt{3}} \cdot \frac{s}{\bar{x} - \gamma}
# \sqrt{\frac{n + 1}{n - 1}}\right)}$$
#
# Here $\bar{x}$ and $s$ are the sample's mean and standard deviation. For very skewed lives the bracket is negative, and
# there is no estimate. Teimouri and Gupta put the location just under the smallest life, and take the scale from Eq. 6:
#
# $$\hat{\gamma} = x_{(1)} - \frac{1}{n}, \qquad
# \hat{\theta} = \left[\frac{1}{n} \sum (x_i - \hat{\gamma})^{\hat{\beta}}\right]^{1/\hat{\beta}}$$

# %%
x = np.array([41.0, 63, 78, 92, 104, 121, 139, 172])
n, rho = len(x), np.corrcoef(x, stats.rankdata(x))[0, 1]


def shape_for(gamma):  # Eq. 4
    cv = x.std(ddof=1) / (x.mean() - gamma)
    return -np.log(2) / np.log(1 - rho / np.sqrt(3) * cv * np.sqrt((n + 1) / (n - 1)))


def beside(by_hand, fit):
    rows = {"by hand": by_hand, "weibnb": [fit.shape, fit.scale, fit.location]}
    show(pd.DataFrame(rows, ["shape", "scale", "location"]).T, digits=7)


gamma = x.min() - 1 / n
beta = shape_for(gamma)
theta = np.mean((x - gamma) ** beta) ** (1 / beta)  # Eq. 6
beside([beta, theta, gamma], weibnb.fit(x, method="teimouri_gupta"))

# %% [markdown]
# ## The CV algorithm (Section 2.3)
#
# 1. Guess the shape from the sample's CV, $s/\bar{x}$: 2.15 if it is from 0.2 to 0.51, and 0.9 if from 0.52 to 3
#    (Eqs. 9 and 10).
# 2. Take the mean for the scale (Eq. 11).
# 3. Take the location that gives the distribution the sample's mean (Eq. 14):
#    $\hat{\gamma} = \bar{x} \left[1 - \Gamma(1 + 1/\beta_{in})\right]$, where $\beta_{in}$ is the guess.
# 4. Subtract that location from every life.
# 5. Get the final shape from Eq. 4 again (Eq. 16).
#
# Step 1 has holes. We split the two classes at 0.515, and give a CV outside both the nearer class, with a warning. Eq. 10
# gives the middle of 0.2 and 1.4 as 0.9; we keep 0.9.

# %%
guess = 2.15 if x.std(ddof=1) / x.mean() < 0.515 else 0.9
theta = x.mean()
gamma = x.mean() * (1 - special.gamma(1 + 1 / guess))
beside([shape_for(gamma), theta, gamma], weibnb.fit(x, method="cv_algorithm"))

# %% [markdown]
# ### The relation behind step 1
#
# The paper says that shapes from 0.2 to 1.4 give a CV in the upper class, and shapes from 1.5 to 2.8 one in the lower
# class, each in 95% of samples. The figure shows where a sample's CV really falls.


# %%
axes, cv_of, figure, n, places = paper_figures.cv_and_shape(report, location, n, scale, seed, sizes)

# %% [markdown]
# ## The comparison (Sections 2.4 and 3)
#
# Each method is scored by the bias and the RMSE of each parameter, and by the Euclidean norm of its three RMSEs. We run
# the CV algorithm twice:
#
# - **as written**, guessing the shape from the sample's CV. This is what `weibnb.fit` does;
# - **as implied**, guessing from the *true* shape: 2.15 above shape 1, and 0.9 otherwise, but 2.15 again in Tables 3.2
#   and 3.3. The printed location biases point to these guesses. A user cannot do this, since the true shape is unknown.


# %%
def implied_guess(shape, n):
    return 2.15 if shape > 1 or (shape, n) in [(0.5, 10), (0.5, 20)] else 0.9


WRITTEN, IMPLIED, RIVAL = "CV as written", "CV as implied", "Teimouri-Gupta"


def trial(rng, size, shape, n, location=location):
    samples = location + scale * rng.weibull(shape, (size, n))
    fits = {
        WRITTEN: weibnb.fit(samples, method="cv_algorithm"),
        IMPLIED: weibnb.fit(samples, method="cv_algorithm", initial_shape=implied_guess(shape, n)),
        RIVAL: weibnb.fit(samples, method="teimouri_gupta"),
    }
    errors = {(WRITTEN, "right class"): (cv_of(samples) < 0.515) == (shape > 1.45)}
    for name, fit in fits.items():
        errors[name, "shape"] = fit.shape - shape
        errors[name, "scale"] = fit.scale - scale
        errors[name, "location"] = fit.location - location
    return errors


design = {"shape": shapes, "n": sizes}
study = simulate(trial, design, replications=replications, seed=seed)
longer = simulate(trial, design, replications=max(long_replications, replications), seed=seed)

# %%
PARAMETERS, points, shown, table_3_1 = paper_tables.table_3_1(
    report, location, longer, scale, shapes, sizes
)

# %% [markdown]
# ### Tables 3.2–3.13
#
# Each cell has our value, with the printed one in grey beneath it. A cell is shaded and marked ≠ if the two are more than
# four standard errors apart. The paper's one "proposed method" is compared with both of our readings.


# %%
cells, impossible, long_norm, norm, norm_cells, norm_se, norms, number, ours, printed = (
    paper_checks.numbers(
        report,
        IMPLIED,
        PARAMETERS,
        RIVAL,
        WRITTEN,
        long_replications,
        longer,
        papers_model,
        replications,
        study,
    )
)

# %%
shape, table = paper_tables.tables_3_2_3_13(
    report,
    PARAMETERS,
    cells,
    n,
    norm,
    norm_cells,
    norm_se,
    number,
    ours,
    points,
    printed,
    replications,
    shown,
    table_3_1,
)

# %% [markdown]
# ### The tables in one figure

# %%
STYLES, axes, figure, name = paper_figures.norms(
    report,
    IMPLIED,
    RIVAL,
    WRITTEN,
    axes,
    figure,
    norm,
    papers_model,
    places,
    printed,
    shape,
    shapes,
)

# %% [markdown]
# ## What holds and what does not
#
# The paper holds scale and location fixed, on the ground that they only rescale the problem. One of the claims below tests
# that, so we first move the location, at the largest shape and a middling sample size.

# %%
probe = {"shape": [max(shapes)], "n": [sizes[(len(sizes) - 1) // 2]]}
locations = sorted({share * scale for share in location_shares})
moved = simulate(trial, probe | {"location": locations}, replications=replications, seed=seed)

# %%
by_location, counts, dependence = paper_checks.claims(
    report,
    IMPLIED,
    RIVAL,
    STYLES,
    WRITTEN,
    cells,
    impossible,
    locations,
    long_norm,
    longer,
    moved,
    norms,
    papers_model,
    printed,
    probe,
    scale,
)

# %% [markdown]
# ## Beyond the paper
#
# ### The lead depends on the location
#
# Step 3 makes the location a fixed share of the mean: one share for each class of CV. The data has no other say in it.
# So the algorithm is accurate when the true location happens to be near that share, and not otherwise.

# %%
paper_figures.locations(
    report, RIVAL, STYLES, WRITTEN, axes, by_location, dependence, figure, name, scale, table
)

# %% [markdown]
# ### Try it
#
# These are the estimated locations from fresh samples. In JupyterLab, drag the true location, and see which method
# follows it.


# %%
def explore(location_share=0.5, shape=2.5, n=20):
    truth = location_share * scale
    samples = truth + scale * stream(seed, shape=shape, n=n).weibull(shape, (3000, n))
    figure, axes = panels(height=3)
    for name, method, dashes in [(WRITTEN, "cv_algorithm", "-"), (RIVAL, "teimouri_gupta", "--")]:
        found = weibnb.fit(samples, method=method).location
        axes.hist(
            found[~np.isnan(found)],
            50,
            histtype="step",
            label=name,
            color=look(method)["color"],
            ls=dashes,
            lw=1.5,
        )
    axes.axvline(truth, color="black", linestyle=":", label="true location")
    axes.set(
        title=f"Shape {shape:g}, n = {n}",
        xlabel="Estimated location (units of time)",
        ylabel="Samples",
    )
    legend(figure)
    return figure


report.figure(
    "explore",
    explore(),
    "Estimated locations, when the true one is half the scale.",
    "Histograms of the location as each method estimates it, with the true location marked.",
)

# %% tags=["widget"]
sliders = interact(explore, location_share=(0.0, 2.0, 0.05), shape=(0.5, 4.0, 0.1), n=(5, 100))

# %% [markdown]
# ### For practice
#
# - Do not use the CV algorithm to learn *whether* there is a failure-free period. It reports one by construction.
# - Teimouri and Gupta's location is next to the smallest life, so it is too high unless the shape is small or the sample
#   large. Its $1/n$ is in your unit of time, so a change of unit changes the fit.
# - Before you fit three parameters, ask whether the data supports the third. `weibnb report` does so by likelihood.

# %%
compared = counts.sum(axis=1)
finding = (
    f"Of {compared[WRITTEN]} printed biases and RMSEs for each method, {counts.agrees[RIVAL]} replicate for "
    f"Teimouri-Gupta and {counts.agrees[WRITTEN]} for the CV algorithm as written; {counts.agrees[IMPLIED]} do if its "
    "first step is told the true shape. "
) * bool(compared.any()) + dependence
say(f"**In short.** {finding}")
report.finish(finding, picture="norms")
