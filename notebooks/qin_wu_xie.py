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
# # Qin, Wu and Xie (2021): the location from the smallest life
#
# Qin, B., Wu, N. X. and Xie, L. Y. (2021). Characterizing the Relationship between Weibull Location Parameter and the
# Minimal Observation in a Small Size of Sample Based on Stochastic Simulation. *Journal of Applied Mathematics and
# Physics* 9, 2345–2354. doi:10.4236/jamp.2021.99149
#
# The location is the time before which nothing fails, so it lies below the smallest life seen. How far below? The paper
# draws an envelope over simulated minima and subtracts it. Here you will regenerate Figs. 1–5 and the worked example,
# and then compute exactly what share of minima the envelope covers.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 5000  # samples of each size when the whole procedure is tested [10 to 10,000,000]
shape = 2.0  # true shape, which the method takes as known [0.2 to 50]
scale = 1000.0  # true scale [1e-9 to 1e12]
location = 2000.0  # true location [0 to 1e12]
sample_sizes = list(range(1, 71))  # sample sizes; Eq. 6 ends at 70 [levels, 1 to 70]
trials = 10  # minima at each size in Figs. 2 and 3 [1 to 200]
groups = 3  # independent repeats of Figs. 2 and 3 [1 to 6]
lives = [3136.0, 3070, 2276, 2350, 2191]  # the worked example [3 to 70 values, 1e-9 to 1e15]
shapes = [0.5, 1.0, 1.5, 2.0, 2.5, 3.5]  # shapes drawn in Fig. 1 [1 to 12 values, 0.1 to 1000]
envelope_scales = [1000.0, 1500, 2000]  # scales drawn in Fig. 5 [1 to 10 values, 1e-9 to 1e12]
coverage = 0.99  # the share of minima that an envelope should cover [0.5 to 0.9999]

# %%
import warnings

import numpy as np
import pandas as pd
from ipywidgets import interact
from scipy import stats

import weibnb
from weibnb.kit import Report, legend, panels, say, show, simulate, stream
from weibnb.papers.qin_wu_xie import (
    checks as paper_checks,
    figures as paper_figures,
    tables as paper_tables,
)

report = Report("qin_wu_xie", globals())
sizes = np.sort(sample_sizes)
papers_model = (shape, scale, location) == (2, 1000, 2000)
papers_example = shape == 2 and sorted(lives) == [2191, 2276, 2350, 3070, 3136]

# %% [markdown]
# ## The model (Section 2.1)
#
# The paper writes $W(\beta, \eta, \gamma)$ for a Weibull of shape $\beta$, scale $\eta$ and location $\gamma$. Its
# density is Eq. 1:
#
# $$f(t) = \frac{\beta}{\eta} \left(\frac{t - \gamma}{\eta}\right)^{\beta - 1}
# \exp\left[-\left(\frac{t - \gamma}{\eta}\right)^{\beta}\right], \qquad t \geq \gamma$$
#
# It takes the shape as known from similar products. The smaller the shape, the more lives fall just above the location,
# and the more the smallest of them tells us.

# %%
axes, each, figure, truth = paper_figures.fig_1(report, location, scale, shape, shapes)

# %% [markdown]
# ## Large samples: Eqs. 2–5
#
# The *median rank* estimates the share failed by the $i$-th of $n$ lives. Eq. 2 gives it exactly, through the median of
# an F distribution, and Eq. 3 is Benard's approximation. Eq. 4 puts $i = 1$ into Eq. 3:
#
# $$\frac{i}{i + (n + 1 - i) F_{2(n+1-i),\,2i,\,0.5}} \approx \frac{i - 0.3}{n + 0.4}, \qquad p_{1/n} = \frac{0.7}{n + 0.4}$$
#
# Eq. 5 turns that share into the typical gap between the location and the smallest life $t_{(1,n)}$:
#
# $$t_{(1,n)} - \gamma = \eta \left[-\ln(1 - p_{1/n})\right]^{1/\beta}$$

# %%
n = np.array([3, 5, 20, 70, 518])
exact_rank = 1 / (1 + n * stats.f.median(2 * n, 2))  # Eq. 2
benard = 0.7 / (n + 0.4)  # Eq. 4
typical_gap = scale * (-np.log(1 - benard)) ** (1 / shape)  # Eq. 5

# %%
paper_tables.equations_2_5(report, benard, exact_rank, n, typical_gap)

# %% [markdown]
# ## Small samples: the minima, simulated
#
# Half of all minima lie further out than the typical gap, so subtracting it is not cautious. The paper simulates minima
# to see how far out they can be.


# %%
def minima(group, n):
    """The smallest life in each of several samples of size n."""
    rng = stream(seed, group=group, shape=shape, n=n)
    return location + scale * rng.weibull(shape, (trials, n)).min(axis=1)


clouds = {letter: np.array([minima(letter, n) for n in sizes]) for letter in "abcdef"[:groups]}

# %%
cloud, cloud_figure, figure, letter = paper_figures.fig_2(
    report, clouds, figure, location, scale, shape, sizes, trials
)

# %% [markdown]
# ## The envelope: Eq. 6
#
# By trial and error, the paper puts this curve over the points:
#
# $$t_{(1,n)}^{\max} = \gamma - 2\eta \log_{10}\left[(n/70)^{1/\beta}\right]
# = \gamma + \frac{2\eta}{\beta} \log_{10}\frac{70}{n}$$
#
# In print, the exponent $1/\beta$ could stand inside the logarithm or outside it. We read it as inside, and test the other
# reading on the worked example below.


# %%
def envelope(n, scale=scale, shape=shape):
    """Eq. 6: the most that the smallest of n lives is taken to exceed the location by."""
    return 2 * scale / shape * np.log10(70 / n)


# %%
ENVELOPE, axes, figure, smooth = paper_figures.fig_3(
    report, axes, cloud, cloud_figure, clouds, envelope, figure, letter, location, sizes
)

# %% [markdown]
# ## The worked example: Eqs. 7 and 8
#
# Eq. 7 subtracts the envelope from the smallest life. That needs a scale, and Eq. 8 for the scale needs a location:
#
# $$\gamma = t_{(1,n)} - \frac{2\eta}{\beta} \log_{10}\frac{70}{n}, \qquad
# \eta = \left[\frac{1}{n} \sum (t_i - \gamma)^{\beta}\right]^{1/\beta}$$
#
# The paper breaks the circle with a temporary location of half the smallest life.

# %%
t = np.array(lives)


def scale_for(location):  # Eq. 8
    ages = t - location
    return ages.max() * np.mean((ages / ages.max()) ** shape) ** (1 / shape)


with warnings.catch_warnings(action="ignore"):  # a negative location is remarked on below
    three = weibnb.fit(t, method="minimum_envelope", shape=shape)

temporary_scale = scale_for(t.min() / 2)
estimate = t.min() - envelope(len(t), temporary_scale)  # Eq. 7
both = {"by hand": [estimate, scale_for(estimate)], "weibnb": [three.location, three.scale]}
show(pd.DataFrame(both, ["location", "scale"]).T, digits=7)

# %%
two = paper_tables.example(report, benard, papers_example, shape, t, temporary_scale, three)

# %%
axes, curves, figure, grid, name, variant = paper_figures.figs_4_5(
    report,
    axes,
    cloud_figure,
    clouds,
    each,
    envelope,
    envelope_scales,
    figure,
    location,
    smooth,
    t,
    three,
    truth,
    two,
)

# %% [markdown]
# ## What holds and what does not
#
# The paper aims to cover nearly all minima, and names 99% as an example. That needs no simulation. The smallest of $n$
# lives is itself Weibull, so the share of minima within a gap $d$ of the location is exactly
#
# $$P = 1 - \exp\left[-n (d/\eta)^{\beta}\right]$$
#
# We also run the whole procedure, temporary scale and all, on fresh samples. That checks the formula, and shows what a
# user of the method gets.


# %%
def covered(n, scale=scale, shape=shape):
    return 1 - np.exp(-n * (envelope(n, scale, shape) / scale) ** shape)


def trial(rng, size, n, shape, scale, location):
    samples = location + scale * rng.weibull(shape, (size, n))
    fit = weibnb.fit(samples, method="minimum_envelope", shape=shape)
    plain = weibnb.fit(samples, method="weibayes", shape=shape)
    true_b10 = location + scale * (-np.log(0.9)) ** (1 / shape)
    return {
        ("envelope", "covered, simulated"): samples.min(axis=1)
        <= location + envelope(n, scale, shape),
        ("envelope", "location below the truth"): fit.location < location,
        ("envelope", "location negative"): fit.location < 0,
        ("envelope", "B10 nearer than with no location"): (
            abs(fit.b_life(10) - true_b10) < abs(plain.b_life(10) - true_b10)
        ),
    }


tested = [n for n in sizes.tolist() if n >= 3] or [3]  # the method is meant for three lives or more
design = {"n": tested, "shape": [shape], "scale": [scale], "location": [location]}
study = simulate(trial, design, replications=replications, seed=seed)

# %%
paper_tables.coverage(report, axes, covered, figure, name, replications, study, tested, variant)

# %%
finding = paper_checks.claims(
    report,
    coverage,
    covered,
    curves,
    envelope,
    envelope_scales,
    grid,
    papers_example,
    papers_model,
    scale,
    shape,
    study,
    t,
    temporary_scale,
    tested,
    truth,
)

# %% [markdown]
# ## Beyond the paper
#
# ### An envelope that holds at every size
#
# Solving the coverage formula for the gap gives an envelope that covers any chosen share $P$ exactly, with no fitting
# and no limit on $n$:
#
# $$d = \eta \left[\frac{-\ln(1 - P)}{n}\right]^{1/\beta}$$


# %%
def exact_envelope(n, shape=shape):
    return scale * (-np.log(1 - coverage) / n) ** (1 / shape)


# %%
paper_tables.exact_envelope_table(report, coverage, envelope, exact_envelope, n)

# %% [markdown]
# ### Try it
#
# Eq. 6 has the shape in it, but was fitted at one shape only. In JupyterLab, drag the shape and watch how many fresh
# minima escape each envelope.


# %%
def explore(shape=shape):
    n = np.arange(3, 71)
    gaps = np.array(
        [
            scale * stream(seed, shape=shape, n=size).weibull(shape, (30, size)).min(axis=1)
            for size in n
        ]
    )
    figure, axes = panels()
    axes.plot(np.repeat(n, 30), gaps.ravel(), ".", color="#999999", markersize=2)
    for name, gap, style in [
        ("Eq. 6", envelope(n, shape=shape), ENVELOPE),
        ("exact", exact_envelope(n, shape), {"color": "black", "linestyle": "--"}),
    ]:
        axes.plot(
            n, gap, label=f"{name}: covers {(gaps <= gap[:, None]).mean():.1%} of these", **style
        )
    axes.set(title=f"Shape {shape:g}", xlabel="Sample size", ylabel="Gap (units of time)")
    legend(figure)
    return figure


report.figure(
    "explore",
    explore(),
    "Fresh gaps between the smallest life and the location, under both envelopes.",
    "Simulated gaps against sample size, with the paper's envelope and the exact one.",
)

# %% tags=["widget"]
sliders = interact(explore, shape=(0.5, 5.0, 0.1))

# %% [markdown]
# ### For practice
#
# - The method gives a cautious limit on the location, not a best guess. A negative limit means that the lives show no
#   failure-free period at all.
# - Use the exact envelope where you can. `weibnb.fit` refuses Eq. 7 past 70 lives, where it would put the location
#   above the smallest life.
# - Both envelopes lean on the shape and the scale. Try the ends of the range that you believe, and keep the lower answer.

# %%
say(f"**In short.** {finding}")
report.finish(finding, picture="coverage")
