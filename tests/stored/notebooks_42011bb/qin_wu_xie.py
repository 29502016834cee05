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
from weibnb.kit import Report, legend, look, number, panels, refuted, say, show, simulate, stream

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
truth = stats.weibull_min(shape, loc=location, scale=scale)
ages = np.linspace(0.002, 3, 600) * scale
figure, axes = panels()
for each in shapes:
    with np.errstate(over="ignore", invalid="ignore"):
        axes.plot(
            location + ages, stats.weibull_min.pdf(ages, each, scale=scale), label=f"shape {each:g}"
        )
for line, marker in zip(axes.lines[5:], "osD^v<>", strict=False):
    line.set(marker=marker, markevery=0.1, markersize=4)
axes.set(xlabel="Life (units of time)", ylabel="Density (per unit of time)")
axes.set_ylim(0, max(1.6, 0.42 * max(shapes)) / scale)
legend(figure, 6)
report.figure(
    "fig_1",
    figure,
    f"Densities with scale {scale:g} and location {location:g}. The shapes drawn are our choice.",
    "Weibull densities for several shapes. Larger shapes rise more slowly from the location.",
)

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
ranks = pd.DataFrame(
    {"Eq. 2": exact_rank, "Eq. 4": benard, "gap, Eq. 5": typical_gap}, pd.Index(n, name="n")
)
report.table(
    "equations_2_5",
    ranks,
    """The share failed at the smallest life, and its typical gap from the location. The paper singles out n = 70, where
    the share is about one in a hundred, and n = 518, where it matches a normal tail beyond three sigma.""",
)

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
def cloud_figure(cloud, height=2.8):
    figure, axes = panels(height=height)
    axes.plot(
        np.repeat(sizes, trials),
        cloud.ravel(),
        ".",
        color="#555555",
        markersize=3,
        label="simulated minima",
    )
    axes.axhline(location, color="black", linestyle=":", linewidth=1, label="true location")
    axes.set(xlabel="Sample size", ylabel="Smallest life (units of time)")
    axes.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    return figure, axes


for letter, cloud in clouds.items():
    figure, _ = cloud_figure(cloud)
    legend(figure)
    report.figure(
        f"fig_2{letter}",
        figure,
        f"Group {letter}: {trials} minima at each sample size, from W({shape:g}, {scale:g}, {location:g}).",
        "Simulated smallest lives against sample size. They crowd towards the location as samples grow.",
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
smooth = np.linspace(min(sizes[0], 69), 70, 300)
ENVELOPE = look("minimum_envelope") | {"marker": ""}
for letter, cloud in clouds.items():
    figure, axes = cloud_figure(cloud)
    above = cloud > location + envelope(sizes)[:, None]
    where = np.broadcast_to(sizes[:, None], cloud.shape)
    axes.plot(
        where[above], cloud[above], "x", color="#D55E00", markersize=4, label="above the envelope"
    )
    axes.plot(smooth, location + envelope(smooth), label="Eq. 6", **ENVELOPE)
    legend(figure)
    report.figure(
        f"fig_3{letter}",
        figure,
        f"The points of Fig. 2{letter} with the envelope. {above.sum()} of {above.size} lie above it.",
        "The same minima with the envelope, which falls to the location at a sample size of 70.",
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
two = weibnb.fit(t, method="weibayes", shape=shape)
printed = report.printed("qin_wu_xie_text", ["quantity"])
constants = pd.Series([benard[-1], stats.norm.sf(3), benard[-2]], printed.index[:3]).to_frame(
    "value"
)
example = pd.Series(
    [temporary_scale, three.location, three.scale, two.scale], printed.index[3:]
).to_frame("value")
report.check.table("Eq. 4", printed[:3], constants)
checked = report.check.table(
    "Example",
    printed[3:],
    example,
    allow=pd.DataFrame({"value": {"location": 0.5}}),
    reason="The paper cuts this number where it rounds the others.",
    comparable=papers_example,
)
report.table(
    "example",
    example,
    "The worked example.",
    show=checked.assign(unrounded=example["value"]),
    digits=7,
)
outside = t.min() - 2 * temporary_scale * np.log10(70 / len(t)) ** (1 / shape)
say(f"""
    A small grey number is the printed one. With the exponent outside the logarithm, the location would be
    {number(outside)} in place of {number(three.location)}.
    """)
if papers_example:
    say("The paper cuts the decimals off its location where we round, so the two agree.")
if three.location < 0:
    say("The location is negative, so this fit gives some chance of failing before time zero.")

# %%
curves = {"true": truth, "three-parameter": three.distribution, "two-parameter": two.distribution}
grid = np.linspace(min(0, three.location), max(curve.ppf(0.995) for curve in curves.values()), 1500)
styles = [{"color": "black", "linestyle": "-"}, look("minimum_envelope", 1), look("weibayes", 3)]
figure, axes = panels()
for (name, curve), style in zip(curves.items(), styles, strict=True):
    with np.errstate(all="ignore"):  # below shape 1, a density is infinite at its location
        axes.plot(grid, curve.pdf(grid), label=name, markevery=0.12, **style)
axes.plot(t, 0 * t, "|", color="black", markersize=14, label="the lives")
axes.set(xlabel="Life (units of time)", ylabel="Density (per unit of time)")
legend(figure)
b10 = {name: number(curve.ppf(0.1)) for name, curve in curves.items()}
report.figure(
    "fig_4",
    figure,
    f"""The true density and the two fits. B10 is {b10["true"]} in truth, {b10["three-parameter"]} by the
    three-parameter fit, and {b10["two-parameter"]} with the location held at zero.""",
    "The true density beside the densities fitted with and without a location.",
)

figure, axes = cloud_figure(clouds["a"], height=3.5)
for variant, each in enumerate(envelope_scales):
    style = look("minimum_envelope", variant) | {"marker": ""}
    axes.plot(smooth, location + envelope(smooth, each), label=f"scale {each:g}", **style)
legend(figure, 5)
report.figure(
    "fig_5",
    figure,
    "Eq. 6 for several scales, over the points of Fig. 2a. A larger scale takes more off the smallest life.",
    "Envelopes for several scales. They all meet the location at a sample size of 70.",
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
summary = study.summary.droplevel(["shape", "scale", "location", "method"])
shares = summary["mean"].unstack().assign(**{"covered, exact": covered(np.array(tested))})
shares = shares[["covered, exact", *summary.index.unique("quantity")]]
errors = summary["mean_se"].unstack().add_suffix(", SE")
rows = [n for n in tested if len(tested) <= 12 or n in (3, 5, tested[0], tested[-1]) or n % 10 == 0]
report.table(
    "coverage",
    shares.join(errors),
    f"""Percent of samples, from {replications:,} of each size; no standard error is above
    {100 * errors.max().max():.2f}. The first two columns use the true scale, and the others the paper's whole procedure.""",
    show=(100 * shares.loc[rows]).map("{:.1f}".format),
)

figure, axes = panels()
axes.plot(tested, 100 * shares["covered, exact"], color="black", label="minima under Eq. 6, exact")
axes.plot(
    tested, 100 * shares["covered, simulated"], ".", color="#777777", label="the same, simulated"
)
for variant, name in enumerate(["location below the truth", "location negative"], 1):
    every = max(len(tested) // 14, 1)
    axes.plot(
        tested,
        100 * shares[name],
        label=f"estimated {name}",
        markevery=every,
        **look("minimum_envelope", variant),
    )
axes.set(xlabel="Sample size", ylabel="Samples (%)", ylim=(-3, 103))
legend(figure, 2)
report.figure(
    "coverage",
    figure,
    "What the envelope covers, and how the whole procedure behaves, by sample size.",
    "The share of minima under the envelope against sample size. It reaches zero at a sample size of 70.",
)

# %%
every_size = np.arange(3, 71)
exact = covered(every_size)
enough = every_size[exact >= coverage]
reach = f"for n = {enough[0]} to {enough[-1]} only" if len(enough) else "for no sample size"
finding = (
    f"At shape {shape:g}, the envelope covers {coverage:.2%} of minima or more {reach}. Over n = 3 to 70 it covers "
    f"{exact.mean():.1%}, and at n = 70 it covers {exact[-1]:.0%}."
).replace(".00%", "%")
report.check.claim(
    "almost all minima lie under the envelope, for three lives or more",
    exact.mean() >= coverage,
    finding,
    comparable=shape == 2 and coverage == 0.99,
    note="Eq. 6 falls to zero at n = 70, where the smallest life is still above the location in every sample.",
)
report.check.claim(
    "the envelope serves very small samples, down to three lives",
    exact[:8].min() >= coverage,
    f"It covers at least {exact[:8].min():.2%} of minima for n = 3 to 10.",
    comparable=shape == 2 and coverage == 0.99,
)
below = study.resample("location below the truth").mean.droplevel(
    ["shape", "scale", "location", "method"]
)
bold = below.index[refuted(below - coverage)]
report.check.claim(
    "the estimated location is cautious, lying below the true one",
    not len(bold),
    f"It is below in less than {coverage:.0%} of samples at {len(bold)} of {len(tested)} sizes"
    + (f", the first being n = {bold[0]}." if len(bold) else "."),
    comparable=papers_model and coverage == 0.99 and tested == every_size.tolist(),
    note="The generous temporary scale protects small samples, but nothing is subtracted at n = 70.",
)
report.check.claim(
    "the example's temporary scale is above the true scale",
    temporary_scale > scale,
    f"It is {number(temporary_scale)}, against {scale:g}.",
    comparable=papers_model and papers_example,
)
distance = {name: np.abs(curve.cdf(grid) - truth.cdf(grid)).max() for name, curve in curves.items()}
report.check.claim(
    "in the example, the three-parameter fit is nearer the truth than the two-parameter fit",
    distance["three-parameter"] < distance["two-parameter"],
    f"Their largest errors in F are {distance['three-parameter']:.3f} and {distance['two-parameter']:.3f}.",
    comparable=papers_model and papers_example,
)
located = t.min() - envelope(len(t), np.unique(envelope_scales))
report.check.claim(
    "a larger scale in Eq. 7 gives a smaller location",
    (np.diff(located) < 0).all(),
    f"The scales of Fig. 5 put the example's location at {', '.join(map(number, located))}.",
    comparable=papers_example and len(located) > 1,
)
report.scorecard()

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
n = np.array([3, 5, 10, 20, 30, 50, 70])
gaps = pd.DataFrame({"Eq. 6": envelope(n), "exact": exact_envelope(n)}, pd.Index(n, name="n"))
report.table(
    "exact_envelope",
    gaps,
    f"The gap to subtract: the paper's, and the one that covers {100 * coverage:g}%.",
)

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
