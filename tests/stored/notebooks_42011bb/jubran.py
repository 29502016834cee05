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
    each_panel,
    legend,
    listing,
    look,
    panels,
    probability_paper,
    refuted,
    say,
    show,
)
from weibnb.kit import simulate, stream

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
table_1 = pd.DataFrame(
    {
        "formula": ["i / (n + 1)", "(i − 0.3) / (n + 0.4)", "(i − 0.5) / n"],
        "name in weibnb": ["mean", "benard", "hazen"],
        "first failure": [shares[0] for shares in positions.values()],
        "last failure": [shares[-1] for shares in positions.values()],
    },
    index=pd.Index(positions, name="method"),
)
report.table(
    "table_1",
    table_1,
    f"Three estimates of F, with their values at the two ends of a sample of {n}.",
)

printed_2 = report.printed("jubran_table_2", ["i"])
papers_data = t.tolist() == printed_2["time"].astype(float).tolist()
table_2 = pd.DataFrame({"time": t, "F": F}, index=pd.Index(i, name="i"))
checked = report.check.table("Table 2", printed_2[["F"]], table_2, comparable=n == len(printed_2))
cells = checked.assign(time=[f"{life:g}" for life in t]).reset_index()
halves = [
    half.reset_index(drop=True).astype(object) for half in (cells[: -(n // 2)], cells[-(n // 2) :])
]
report.table(
    "table_2",
    table_2,
    "The lives in hours, and their median ranks. In every table, a small grey number is the printed one, under ours.",
    show=pd.concat(halves, axis=1),
)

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
# The paper works from ranks with six decimals. At worst, that rounding moves the two chosen points in opposite ways.
nudged = F + 5e-7 * np.where(i == chosen[1], 1, -1)
precision = abs(best_line(neighbours, nudged)[1] / tom.shape - 1)
rounded = score(*best_line(neighbours, F.round(6))[1:3], F.round(6))

printed_3 = report.printed("jubran_table_3", ["method"])
checked = report.check.table(
    "Table 3",
    printed_3,
    table_3,
    allow=precision * table_3,
    reason=f"The paper works from ranks with six decimals, which can move a result by {precision:.1e} of its value.",
    comparable=papers_data,
)
report.table(
    "table_3",
    table_3,
    "The three fits. Lower MSE and MAE mean nearer to the ranks.",
    show=checked,
    digits=7,
)
say(f"Term omission chose points {listing(chosen)}. The least MSE is {table_3['mse'].idxmin()}'s.")
if papers_data:
    gaps = (printed_3.astype(float) / table_3 - 1).abs().max(axis=1)
    say(f"""
        The printed last digits differ from ours. Rounding explains the first row: with ranks rounded to Table 2's six decimals,
        term omission gives shape {rounded["shape"]:.8f} and scale {rounded["scale"]:.7f}. Such rounding can move a result
        by {precision:.1e} of its value, so we read the whole table to that precision. The LSM row is up to
        {gaps["LSM"]:.1e} from ours, and we have not found why.
        """)

# %%
figure, (paper, curves) = panels(2, height=4)
probability_paper(paper, t)
curves.plot(t, 100 * F, "o", color="black", markersize=4, zorder=3)
for axes, grid in [
    (paper, np.geomspace(t[0] / 1.3, t[-1] * 1.3, 200)),
    (curves, np.linspace(0, t[-1] * 1.3, 200)),
]:
    for variant, (name, fit) in enumerate(fits.items()):
        axes.plot(
            grid,
            100 * (1 - fit.reliability(grid)),
            label=name,
            **look(fit.method, variant) | {"marker": ""},
        )
    axes.set(xlabel="Time (hours)")
picked = np.array(chosen) - 1
paper.plot(
    t[picked],
    100 * F[picked],
    "o",
    color="black",
    fillstyle="none",
    markersize=11,
    label="TOM's two points",
)
curves.set(ylabel="Share failed (%)", ylim=(0, 100))
legend(figure, 5)
report.figure(
    "fits",
    figure,
    """The three fits on probability paper (left) and as distribution functions (right). MSE and MAE measure vertical
    distances on the right, where a miss among the earliest failures hardly counts.""",
    "The lives with the fitted lines of term omission, maximum likelihood and least squares, on two scales.",
)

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
ROW, QUANTITIES = ["true_shape", "true_scale", "n"], ["shape", "scale", "total_deviation"]
table_4 = pd.DataFrame(
    [
        [*row, name, *(found[name, q][0] for q in QUANTITIES)]
        for row, found in once.items()
        for name in METHODS
    ],
    columns=[*ROW, "method", *QUANTITIES],
).set_index([*ROW, "method"])


def wide(long):
    """The paper's layout: a row for each design point, and a group of columns for each method."""
    table = long.rename(columns={"total_deviation": "TD"}).unstack("method").swaplevel(axis=1)
    return table.loc[list(once), list(METHODS)].rename_axis(
        index=["β", "η", "n"], columns=[None, None]
    )


report.table(
    "table_4",
    table_4,
    "One sample in each row, as in the paper, from this run's seed.",
    show=wide(table_4),
)
winners = table_4["total_deviation"].unstack().idxmin(axis=1)
say(
    f"Term omission has the least total deviation in {(winners == 'TOM').sum()} of these {len(winners)} rows."
)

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
means, deviation = study.summary["mean"].unstack("quantity"), study.of("total_deviation")
repeated = deviation[["mean", "mean_se", "missing"]].join(means[["wins", "as good as printed"]])
shown = pd.DataFrame(
    {"mean TD": repeated["mean"], "± SE": repeated["mean_se"], "wins, %": 100 * repeated["wins"]}
)
report.table(
    "table_4_repeated",
    repeated,
    f"""Table 4 with {replications:,} samples in each row. SE is the Monte Carlo standard error of the mean.
    Fits with no estimate: {repeated["missing"].sum()}.""",
    show=wide(shown),
    digits=3,
)

figure, places = each_panel(shapes, columns=4, height=3.4, sharey=True)
for axes, shape in places:
    for name, options in METHODS.items():
        line = (
            deviation.xs((shape, name), level=["true_shape", "method"])
            .droplevel("true_scale")
            .sort_index()
        )
        axes.errorbar(
            line.index, line["mean"], 2 * line["mean_se"], label=name, **look(options["method"])
        )
    printed = [
        (key[2], value) for key, value in printed_deviation.items() if key[::3] == (shape, "TOM")
    ]
    if printed:
        style = look("term_omission", 1) | {"linestyle": "none"}
        axes.plot(*np.transpose(printed), label="TOM as printed (one sample)", **style)
    axes.set(title=f"Shape {shape:g}", xlabel="Sample size")
places[0][0].set(ylabel="Total deviation", ylim=(0, None))
legend(figure)
report.figure(
    "total_deviation",
    figure,
    "Mean total deviation, with bars of two standard errors. Lower is better.",
    "Mean total deviation against sample size for the three methods, with the printed values for term omission.",
)

# %% [markdown]
# Could the printed rows be ordinary samples? The scorecard compares each printed number with our mean, allowing for the
# scatter of a single sample. That is a weak test, since it can hardly catch a deviation that is too *small*. The table
# below asks the sharper question: how often does a method come as near to the truth as printed?

# %%
checked = report.check.table(
    "Table 4",
    printed_4,
    means[QUANTITIES],
    error=study.error_against(1)["mean"].unstack("quantity"),
    note="The printed value is from one sample, and lies far out among ours.",
)
chance = repeated["as good as printed"].dropna()
if len(chance):
    luck = pd.DataFrame(
        {"printed TD": pd.Series(printed_deviation), "chance, %": 100 * chance}
    ).reindex(repeated.index)
    report.table(
        "table_4_chances",
        luck,
        "Each printed total deviation, and the share of our samples that do as well. A fair draw averages 50%.",
        show=wide(luck)
        .dropna(how="all")
        .map(lambda value: "–" if np.isnan(value) else f"{value:.3g}"),
    )
    average = chance.groupby("method").mean()
    averages = listing(f"{share:.1%} for {name}" for name, share in average.items())
    say(f"""
        The chances average {averages}. A column far under
        50% is too good to be ordinary samples. The paper does not say how its samples were drawn, so we cannot say why.
        """)
else:
    say("No row of this run is in the paper's Table 4, so there is nothing to compare.")

# %% [markdown]
# ## What holds and what does not

# %%
report.check.claim(
    "term omission fits the hard disks best, by MSE and by MAE",
    (table_3[["mse", "mae"]].idxmin() == "TOM").all(),
    "; ".join(
        f"{name} has MSE {row.mse:.4f} and MAE {row.mae:.4f}" for name, row in table_3.iterrows()
    ),
    comparable=papers_data,
)

copies = study.resample("total_deviation").mean
beaten = refuted(copies.xs("MLE", level="method") - copies.xs("TOM", level="method"))
beaten |= refuted(copies.xs("LSM", level="method") - copies.xs("TOM", level="method"))
papers_rows = printed_4.index.droplevel("method").unique()
in_paper = beaten[beaten.index.isin(papers_rows)]
best = deviation["mean"].unstack("method").idxmin(axis=1)
wins = repeated["wins"].xs("TOM", level="method").mean()
report.check.claim(
    "term omission is the most accurate method on simulated samples",
    not in_paper.any(),
    f"Another method has a lower mean total deviation, beyond Monte Carlo error, in {in_paper.sum()} of "
    f"{len(in_paper)} rows.",
    comparable=len(in_paper) == len(papers_rows),
    note="The paper ranks the methods on one sample in each row. Repeating the rows changes the order.",
)
report.scorecard()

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
wider = pd.DataFrame(wider).T.rename_axis("lines tried")
report.table("wider_searches", wider, "The least MSE among more and more lines.", digits=7)
say(f"""
    The MSE goes from {wider["mse"].iloc[0]:.5f} to {wider["mse"].iloc[-1]:.5f}. Nearness to one sample's ranks is not
    nearness to the truth, which only a simulation can measure.
    """)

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
