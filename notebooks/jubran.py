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
# # Jubran (2013): term omission on sixteen hard disks
#
# Jubran, A. A. K. (2013). Estimation of Weibull distribution Parameters with Complete Data Using T.O Method.
# *Journal of Al-Qadisiyah for Computer Science and Mathematics* 5(1), 123–129.
#
# Can a line through just two points of a probability plot beat maximum likelihood and least squares? The paper says
# yes, from one real sample and twelve simulated ones. Here you will work the three methods by hand, regenerate Tables
# 1–4, and then repeat Table 4 many times over, to see how much one sample in each row can show.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 2000  # samples for each row when Table 4 is repeated [10 to 10,000,000]
# the failure times of Tables 2 and 3, in hours [3 to 200 values, 1e-100 to 1e100]
lives = [7.0, 12, 49, 140, 235, 260, 320, 320, 380, 388, 437, 472, 493, 524, 529, 592]
shapes = [1.0, 3.5, 1.5, 20.0]  # true shapes in Table 4 [levels, 1 to 12 values, 0.1 to 1000]
sample_sizes = [20, 50, 100]  # lives in each sample of Table 4 [levels, 1 to 30 values, 2 to 5000]
# true scale in Table 4; None takes the paper's for each of its shapes, and 10 for others [1e-12 to 1e12]
scale = None

# %%
import numpy as np
import pandas as pd
from ipywidgets import interact
from scipy import optimize, stats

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
from weibnb.papers.jubran import (
    checks as paper_checks,
    figures as paper_figures,
    tables as paper_tables,
)

report = Report("jubran", globals())

# %% [markdown]
# ## The model and the data (Sections 2 and 4)
#
# The paper writes $\beta$ for the shape and $\eta$ for the scale. The share of units failed by time $t$ is its Eq. 2:
#
# $$F(t) = 1 - \exp\left[-(t/\eta)^{\beta}\right]$$
#
# Two of the three methods need an estimate of $F$ at each failure, made from the failure's rank $i$ among the $n$ lives.
# Table 1 lists three such estimates. The paper goes on with the second, which is Benard's.

# %%
t = np.sort(lives)
n = len(t)
i = np.arange(1, n + 1)
positions = {
    "Mean rank": i / (n + 1),
    "Median rank": (i - 0.3) / (n + 0.4),
    "Symmetrical CDF": (i - 0.5) / n,
}
F = positions["Median rank"]

# %%
checked, papers_data = paper_tables.tables_1_2(report, F, i, n, positions, t)

# %% [markdown]
# ## Three methods (Section 3)
#
# ### Maximum likelihood (3.1)
#
# The most likely shape is the root of Eq. 5, and the scale then follows from it:
#
# $$\frac{1}{\beta} + \frac{1}{n}\sum \ln t_i - \frac{\sum t_i^{\beta} \ln t_i}{\sum t_i^{\beta}} = 0,
# \qquad \eta = \left(\frac{1}{n}\sum t_i^{\beta}\right)^{1/\beta}$$
#
# Each method is worked below in a few lines, and then by `weibnb.fit`.

# %%
mle = weibnb.fit(t, method="mle")

u = t / t.max()  # a change of unit, which keeps the powers small
beta = optimize.brentq(
    lambda b: 1 / b + np.log(u).mean() - np.average(np.log(u), weights=u**b), 1e-4, 1e12
)
eta = t.max() * np.mean(u**beta) ** (1 / beta)
show(
    pd.DataFrame({"by hand": [beta, eta], "weibnb": [mle.shape, mle.scale]}, ["shape", "scale"]).T,
    digits=8,
)

# %% [markdown]
# ### Least squares (3.2)
#
# Taking logarithms twice turns Eq. 2 into a straight line, Eq. 6:
#
# $$\ln t = \ln \eta + \frac{1}{\beta} y, \qquad y = \ln\left[-\ln(1 - F)\right]$$
#
# The paper regresses $\ln t$ on $y$. On a probability plot time runs across, so this direction is called *x on y*. The
# other direction gives another answer, as the last row shows.

# %%
y = np.log(-np.log(1 - F))
slope, intercept = np.polyfit(y, np.log(t), 1)

rows = {"by hand": [1 / slope, np.exp(intercept)]}
for regress in ["x_on_y", "y_on_x"]:
    line = weibnb.fit(t, method="least_squares", regress=regress)
    rows[f"weibnb, {regress}"] = [line.shape, line.scale]
show(pd.DataFrame(rows, ["shape", "scale"]).T, digits=8)

# %% [markdown]
# ### Term omission (3.3)
#
# Two points fix a line. Eq. 9 gives the line through points $j$ and $k$:
#
# $$\beta = \frac{y_k - y_j}{\ln t_k - \ln t_j}, \qquad \eta = t_j \exp(-y_j / \beta)$$
#
# The paper counts $n - 1$ such lines, so we read it as joining each point to the next. Tied lives give no line. Eq. 10
# keeps the line whose $F$ has the least mean squared error (MSE) against the ranks.


# %%
def errors(beta, eta, ranks=F):
    """The fitted F less the ranks, at each life."""
    with np.errstate(over="ignore"):
        return 1 - np.exp(-((t / eta) ** beta)) - ranks


def best_line(pairs, ranks=F):
    """Of the lines through these pairs of points, the one with the least MSE."""
    y = np.log(-np.log(1 - ranks))
    lines = []
    for j, k in pairs:
        if t[j] < t[k]:
            beta = (y[k] - y[j]) / np.log(t[k] / t[j])
            eta = t[j] * np.exp(-y[j] / beta)
            lines.append((np.mean(errors(beta, eta, ranks) ** 2), beta, eta, (j + 1, k + 1)))
    return min(lines)


neighbours = [(j, j + 1) for j in range(n - 1)]
_, beta, eta, chosen = best_line(neighbours)
tom = weibnb.fit(t, method="term_omission")
show(
    pd.DataFrame({"by hand": [beta, eta], "weibnb": [tom.shape, tom.scale]}, ["shape", "scale"]).T,
    digits=8,
)

# %% [markdown]
# ## The three fits (Section 5)
#
# Table 3 scores each fit by its MSE and its mean absolute error (MAE) against the ranks.

# %%
METHODS = {
    "MLE": {"method": "mle"},
    "LSM": {"method": "least_squares", "regress": "x_on_y"},
    "TOM": {"method": "term_omission"},
}


def score(beta, eta, ranks=F):
    miss = errors(beta, eta, ranks)
    return {"shape": beta, "scale": eta, "mse": np.mean(miss**2), "mae": np.mean(np.abs(miss))}


fits = {name: weibnb.fit(t, **METHODS[name]) for name in ["TOM", "MLE", "LSM"]}
table_3 = pd.DataFrame(
    {name: score(fit.shape, fit.scale) for name, fit in fits.items()}
).T.rename_axis("method")

# %%
paper_tables.table_3(
    report, F, best_line, checked, chosen, i, neighbours, papers_data, score, table_3, tom
)

# %%
axes, figure, name = paper_figures.fits(report, F, chosen, fits, t)

# %% [markdown]
# ## The simulation (Section 6)
#
# Where the truth is known, the paper scores a fit by its total deviation, Eq. 11:
#
# $$TD = \frac{|\hat{\beta} - \beta|}{\beta} + \frac{|\hat{\eta} - \eta|}{\eta}$$
#
# Each row of its Table 4 is *one* sample. Nobody can draw that same sample again, so we first make a table of the same
# form, with one sample of our own in each row.

# %%
printed_4 = report.printed("jubran_table_4", ["true_shape", "true_scale", "n", "method"])
papers_scale = {shape: float(scale) for shape, scale, *_ in printed_4.index}
design = [
    {"true_shape": shape, "true_scale": scale or papers_scale.get(shape, 10.0), "n": size}
    for shape in shapes
    for size in sample_sizes
]


# %%
def estimates(rng, size, true_shape, true_scale, n):
    """Each method's fit to the same `size` samples."""
    samples = true_scale * rng.weibull(true_shape, (size, n))
    found = {}
    for name, options in METHODS.items():
        fit = weibnb.fit(samples, **options)
        found[name, "shape"], found[name, "scale"] = fit.shape, fit.scale
        found[name, "total_deviation"] = abs(fit.shape / true_shape - 1) + abs(
            fit.scale / true_scale - 1
        )
    return found


once = {tuple(point.values()): estimates(stream(seed, **point), 1, **point) for point in design}

# %%
QUANTITIES, wide = paper_tables.table_4(report, METHODS, once)

# %% [markdown]
# ### Table 4, repeated
#
# One sample cannot rank methods, since luck decides it. So we repeat each row, and record the mean total deviation, who
# wins each sample, and how often a method does as well as the paper prints.

# %%
printed_deviation = printed_4["total_deviation"].replace("", "nan").astype(float).to_dict()


def trial(rng, size, **point):
    found = estimates(rng, size, **point)
    least = np.min([found[name, "total_deviation"] for name in METHODS], axis=0)
    for name in METHODS:
        deviation, printed = (
            found[name, "total_deviation"],
            printed_deviation.get((*point.values(), name), np.nan),
        )
        found[name, "wins"] = deviation <= least * (1 + 1e-9)
        found[name, "as good as printed"] = np.heaviside(printed - deviation, 1)
    return found


study = simulate(trial, design, replications=replications, seed=seed)

# %%
deviation, means, repeated = paper_tables.table_4_repeated(
    report, METHODS, axes, figure, line, name, printed_deviation, replications, shapes, study, wide
)

# %% [markdown]
# Could the printed rows be ordinary samples? The scorecard compares each printed number with our mean, allowing for the
# scatter of a single sample. That is a weak test, since it can hardly catch a deviation that is too *small*. The table
# below asks the sharper question: how often does a method come as near to the truth as printed?

# %%
paper_checks.table_4(report, QUANTITIES, means, printed_4, printed_deviation, repeated, study, wide)

# %% [markdown]
# ## What holds and what does not

# %%
best, wins = paper_checks.claims(
    report, deviation, papers_data, printed_4, repeated, study, table_3
)

# %% [markdown]
# ## Beyond the paper
#
# ### Why term omission does well in Table 3
#
# Term omission picks its line *by* the MSE, and Table 3 then scores it by the MSE. The other two methods aim at something
# else. If that is the reason, a wider search for a low MSE should do at least as well.

# %%
_, *any_pair, _ = best_line([(j, k) for j in range(n) for k in range(j + 1, n)])
search = optimize.least_squares(
    lambda logs: errors(*np.exp(logs)), np.log(any_pair), xtol=1e-14, ftol=1e-14, gtol=None
)
wider = {
    "neighbouring pairs (TOM)": score(tom.shape, tom.scale),
    "all pairs": score(*any_pair),
    "any line": score(*np.exp(search.x)),
}

# %%
paper_tables.wider_searches(report, wider)

# %% [markdown]
# ### Try it
#
# Each curve is the share of fresh samples that a method fits to within a given total deviation, so higher is better. In
# JupyterLab, drag the sliders and look for a case where term omission is on top.


# %%
def explore(shape=1.5, n=20):
    found = estimates(stream(seed, shape=shape, n=n), 1000, shape, 1.0, n)
    figure, axes = panels(height=3.2)
    for name, options in METHODS.items():
        curve = stats.ecdf(found[name, "total_deviation"]).cdf
        axes.plot(
            curve.quantiles,
            100 * curve.probabilities,
            label=name,
            markevery=0.1,
            **look(options["method"]),
        )
    widest = np.quantile(found["TOM", "total_deviation"], 0.98)
    axes.set(
        title=f"Shape {shape:g}, n = {n}", xlabel="Total deviation", ylabel="Samples within it (%)"
    )
    axes.set_xlim(0, widest)
    legend(figure)
    return figure


report.figure(
    "explore",
    explore(),
    "The distribution of the total deviation in a thousand samples.",
    "Three rising curves: the share of samples within each total deviation, for each method.",
)

# %% tags=["widget"]
sliders = interact(explore, shape=(0.5, 6.0, 0.1), n=(5, 60))

# %% [markdown]
# ### For practice
#
# - Judge an estimator on many samples whose truth you know, and never by the score that it was built to minimise.
# - Plot the data first. If the points bend on probability paper, no line suits them, and the methods will disagree
#   because each favours a different part of the curve. `weibnb report` tests for that.

# %%
finding = (
    f"Term omission has the least mean total deviation in {(best == 'TOM').sum()} of {len(best)} rows of Table 4, "
    f"and maximum likelihood in {(best == 'MLE').sum()}, once each row is repeated {replications:,} times. "
    f"Term omission wins {wins:.0%} of single samples."
)
say(f"**In short.** {finding}")
report.finish(finding, picture="total_deviation")
