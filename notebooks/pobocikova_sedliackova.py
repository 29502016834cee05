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
# # Pobocikova and Sedliackova: least squares, plain and weighted
#
# Pobocikova, I. and Sedliackova, Z. The least square and the weighted least square methods for estimating the Weibull
# distribution parameters – a comparative study. University of Zilina.
#
# A line on probability paper is the oldest way to fit a Weibull. Which plotting position should it use, and should the
# points be weighted? The paper tries three positions with and without Bergman's weights. Here you will regenerate Tables
# 1–3 and Figs. 1–5, find which RMSE the tables really hold, and see how maximum likelihood compares.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 5000  # samples at each design point [10 to 10,000,000]
# true shapes, with a table and a figure each [levels, 1 to 12 values, 0.1 to 1000]
shapes = [0.5, 1.5, 2.5]
scale = 1.0  # true scale [1e-12 to 1e12]
# sample sizes in the tables [levels, 1 to 30 values, 2 to 10,000]
sample_sizes = [5, 10, 30, 50, 100]
# further sizes for Figs. 3 to 5 [0 to 100 values, 2 to 10,000]
figure_sizes = [7, 15, 20, 40, 60, 70, 80, 90]
regress = "y_on_x"  # direction of regression [y_on_x or x_on_y]
# a longer run up to n = 10, for standard errors and close rankings [10 to 10,000,000]
long_replications = 200000
density_shapes = [0.5, 1.0, 1.5, 2.5, 5.0]  # shapes drawn in Fig. 1 [1 to 5 values, 0.1 to 50]
density_scales = [0.5, 1.0, 2.0, 3.0]  # scales drawn in Fig. 2 [1 to 5 values, 1e-12 to 1e12]

# %%
import numpy as np
import pandas as pd
import statsmodels.api as sm
from ipywidgets import interact

import weibnb
from weibnb.kit import (
    Report,
    listing,
    look,
    panels,
    say,
    show,
)
from weibnb.kit import simulate, stream
from weibnb.papers.pobocikova_sedliackova import (
    checks as paper_checks,
    figures as paper_figures,
    tables as paper_tables,
)

report = Report("pobocikova_sedliackova", globals())
sizes = sorted(sample_sizes)
papers_method = scale == 1 and regress == "y_on_x"

# %% [markdown]
# ## The model (Section 1)
#
# The paper writes $c$ for the shape and $\delta$ for the scale, so that Eq. 1 is $F(x) = 1 - \exp[-(x/\delta)^c]$. The
# shape sets the form of the density, and the scale only stretches it.

# %%
axes, c, delta, figure, x = paper_figures.figs_1_2(report, density_scales, density_shapes)

# %% [markdown]
# ## Six estimators (Section 2)
#
# Taking logarithms twice makes Eq. 1 a straight line, Eq. 2:
#
# $$Y = \ln[-\ln(1 - F)] = c \ln x - c \ln \delta$$
#
# The $i$-th smallest of $n$ lives needs a value of $F$, its *plotting position*. Eqs. 3–5 offer three, which give the
# methods their numbers 1, 2 and 3:
#
# $$F_1 = \frac{i}{n + 1}, \qquad F_2 = \frac{i - 0.5}{n}, \qquad F_3 = \frac{i - 0.3}{n + 0.4}$$
#
# Plain least squares (LSM) trusts every point alike. But the earliest failures scatter far more on this scale than the
# middle ones, so weighted least squares (WLSM) uses Bergman's weights:
#
# $$w_i = \left[(1 - F_i) \ln(1 - F_i)\right]^2$$
#
# Here is WLSM_3 on five lives, in three ways.

# %%
x = np.array([0.31, 0.58, 0.84, 1.12, 1.73])
F = (np.arange(1, 6) - 0.3) / (5 + 0.4)
X, Y, w = np.log(x), np.log(-np.log(1 - F)), ((1 - F) * np.log(1 - F)) ** 2

dX, dY = X - np.average(X, weights=w), Y - np.average(Y, weights=w)
c = np.sum(w * dX * dY) / np.sum(w * dX**2)
delta = np.exp(np.average(X - Y / c, weights=w))

intercept, slope = sm.WLS(Y, sm.add_constant(X), weights=w).fit().params
fit = weibnb.fit(x, method="weighted_least_squares", positions="benard")
ways = {
    "by hand": [c, delta],
    "statsmodels": [slope, np.exp(-intercept / slope)],
    "weibnb": [fit.shape, fit.scale],
}
show(pd.DataFrame(ways, ["shape", "scale"]).T, digits=8)

# %% [markdown]
# ## The simulation (Section 3)
#
# All six methods fit the same samples. One number scores both parameters, the root mean square error:
#
# $$RMSE = \sqrt{\frac{1}{N} \sum \left[(\hat{c} - c)^2 + (\hat{\delta} - \delta)^2\right]}$$
#
# We take it about the *true* $c$ and $\delta$. The paper's formula has the means of the estimates in their place, which
# leaves the bias out. We test both against the tables below.
#
# In the smallest samples, the lives sometimes fall close together and the estimated shape is huge. A run that happens to
# miss such samples understates its own error, so the standard errors there come from a much longer run.

# %%
METHODS = {
    f"{label}_{k}": {"method": method, "positions": positions, "regress": regress}
    for label, method in [("LSM", "least_squares"), ("WLSM", "weighted_least_squares")]
    for k, positions in enumerate(["mean", "hazen", "benard"], 1)
}


def trial_of(methods):
    def trial(rng, size, shape, n):
        samples = scale * rng.weibull(shape, (size, n))
        errors = {}
        for name, options in methods.items():
            fit = weibnb.fit(samples, **options)
            errors[name, "shape"], errors[name, "scale"] = fit.shape - shape, fit.scale - scale
            errors[name, "both"] = np.hypot(fit.shape - shape, fit.scale - scale)
        return errors

    return trial


design = {"shape": shapes, "n": sorted({*sizes, *figure_sizes})}
study = simulate(trial_of(METHODS), design, replications=replications, seed=seed)

small = {"shape": shapes, "n": [n for n in sizes if n <= 10]}
longer = None
if small["n"] and long_replications > replications:
    longer = simulate(trial_of(METHODS), small, replications=long_replications, seed=seed)

# %% [markdown]
# ## Tables 1–3 (Section 4)
#
# Each cell has our value, with the printed one in grey beneath it. A cell is shaded and marked ≠ if the two are more than
# four standard errors apart. Read down the last column within one sample size: the lowest RMSE wins.

# %%
COLUMNS, number, ours, part, printed, shape, tabled = paper_tables.tables_1_3(
    report, longer, papers_method, scale, shapes, sizes, study
)

# %% [markdown]
# ### Which RMSE is in the tables?
#
# About the means, the RMSE would be the root of the two variances added. So the printed variances alone can tell the two
# formulas apart, with no simulation at all.

# %%
cells = printed[list(COLUMNS)].replace("", "nan").astype(float).dropna()
variance = cells["var_shape"] + cells["var_scale"]
bias_squared = (cells["mean_shape"] - cells.index.get_level_values("shape")) ** 2 + (
    cells["mean_scale"] - 1
) ** 2
formulas = (
    pd.DataFrame({"about the means": variance, "about the truth": variance + bias_squared}) ** 0.5
)

# %%
matches = paper_tables.rmse_formulas(report, bias_squared, cells, formulas)

# %% [markdown]
# ## Figs. 3–5: RMSE against sample size

# %%
STYLES, axes, figure, name, places, shape = paper_figures.figs_3_5(
    report, METHODS, axes, design, figure, number, ours, part, scale, shape, shapes
)

# %% [markdown]
# ## What holds and what does not
#
# Some methods are very close. Since they share their samples, we resample the *difference* between two methods, which is
# known much better than either RMSE. A claim that one method is best fails only where another leads it by more than four
# standard errors.

# %%
led_by, level, rmse = paper_tables.best_methods(report, METHODS, longer, sizes, study)

# %%
paper_checks.claims(report, METHODS, cells, led_by, level, matches, papers_method, printed, rmse)

# %% [markdown]
# ## Beyond the paper
#
# ### Two rivals on the same samples
#
# The paper leaves out maximum likelihood, and regresses in one direction only. A design point's samples depend only on
# the seed and the point, so these rivals meet the very samples of Tables 1–3.

# %%
other = "x_on_y" if regress == "y_on_x" else "y_on_x"
RIVALS = {
    "WLSM_1": METHODS["WLSM_1"],
    f"LSM_3, {other}": METHODS["LSM_3"] | {"regress": other},
    f"WLSM_1, {other}": METHODS["WLSM_1"] | {"regress": other},
    "MLE": {"method": "mle"},
}
rivals = simulate(
    trial_of(RIVALS), {"shape": shapes, "n": sizes}, replications=replications, seed=seed
)

# %%
paper_figures.rivals(report, RIVALS, axes, figure, name, places, rivals, shape, shapes, tabled)

# %% [markdown]
# ### Try it
#
# The RMSE adds an error in the shape, which has no unit, to an error in the scale, which has. So the winner can depend on
# whether you count in hours or in days. This plot keeps the two apart, each relative to its true value. In JupyterLab,
# drag the sliders: only the scale's error should depend on the shape.


# %%
def explore(shape=1.5, n=10):
    samples = stream(seed, n=n).weibull(shape, (4000, n))
    figure, (left, right) = panels(2, height=3, sharey=True)
    for name, options in (METHODS | {"MLE": {"method": "mle"}}).items():
        fit = weibnb.fit(samples, **options)
        for axes, miss in [(left, fit.shape / shape - 1), (right, fit.scale - 1)]:
            axes.plot(
                [100 * np.sqrt(np.mean(miss**2))],
                [name],
                markersize=8,
                **STYLES.get(name, look("mle")),
            )
    left.set(title=f"Shape {shape:g}, n = {n}", xlabel="RMSE of the shape (%)", ylabel="Method")
    right.set(xlabel="RMSE of the scale (%)")
    left.invert_yaxis()
    return figure


report.figure(
    "explore",
    explore(),
    "Each parameter's own RMSE, as a percentage of its true value. Further left is better.",
    "The relative RMSE of the shape and of the scale for seven methods.",
)

# %% tags=["widget"]
sliders = interact(explore, shape=(0.5, 5.0, 0.1), n=(5, 100))

# %% [markdown]
# ### For practice
#
# - If you fit a line, weight it: `weibnb.fit(lives, method="weighted_least_squares", positions="mean")` is WLSM_1.
# - Say which plotting position and which direction you used. Programs differ in both, and in a small sample they matter.
# - The best method for the parameters need not be the best for a B-life. `all_methods` compares them on B10.

# %%
numbers = report.check.tally("Table")
compared = numbers["agrees"] + numbers["differs"]
usual = level.idxmin(axis=1).groupby("shape").agg(lambda names: names.mode()[0])
finding = (
    (
        f"{numbers['agrees']} of {compared} printed numbers replicate, with the RMSE about the true parameters. "
        * (compared > 0)
    )
    + f"The method that is most often best is {listing(f'{name} at shape {c:g}' for c, name in usual.items())}."
)
say(f"**In short.** {finding}")
report.finish(finding, picture="fig_3")
