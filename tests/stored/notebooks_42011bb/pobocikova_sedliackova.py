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
from scipy import stats

import weibnb
from weibnb.kit import (
    Report,
    each_panel,
    legend,
    listing,
    log_axis,
    look,
    panels,
    refuted,
    say,
    show,
)
from weibnb.kit import simulate, stream

report = Report("pobocikova_sedliackova", globals())
sizes = sorted(sample_sizes)
papers_method = scale == 1 and regress == "y_on_x"

# %% [markdown]
# ## The model (Section 1)
#
# The paper writes $c$ for the shape and $\delta$ for the scale, so that Eq. 1 is $F(x) = 1 - \exp[-(x/\delta)^c]$. The
# shape sets the form of the density, and the scale only stretches it.

# %%
x = np.linspace(0.002, 3, 500)
figure, axes = panels(height=3)
for c in density_shapes:
    axes.plot(x, stats.weibull_min.pdf(x, c), label=f"c = {c:g}")
axes.set(xlabel="Life x (units of time)", ylabel="Density (per unit of time)")
axes.set_ylim(0, max(2, 0.42 * max(density_shapes)))
legend(figure, 5)
report.figure(
    "fig_1",
    figure,
    "Densities for several shapes, at scale 1.",
    "Weibull densities of several shapes.",
)

x = x * max(density_scales) * 0.8
figure, axes = panels(height=3)
for delta in density_scales:
    axes.plot(x, stats.weibull_min.pdf(x, 2, scale=delta), label=f"δ = {delta:g}")
axes.set(xlabel="Life x (units of time)", ylabel="Density (per unit of time)")
legend(figure, 5)
report.figure(
    "fig_2",
    figure,
    "Densities for several scales, at shape 2. The values drawn in Figs. 1 and 2 are our choice.",
    "Weibull densities that grow lower and wider with the scale.",
)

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
COLUMNS = {
    "mean_shape": ("shape", "mean"),
    "mean_scale": ("scale", "mean"),
    "var_shape": ("shape", "variance"),
    "var_scale": ("scale", "variance"),
    "rmse": ("both", "rms"),
}
HEADS = dict(
    zip(COLUMNS, ["mean c", "mean δ", "variance of c", "variance of δ", "RMSE"], strict=True)
)


def columns(frame, suffix=""):
    """A study's summary, or its errors, in the columns of the paper's tables."""
    picked = {
        name: frame[measure + suffix].xs(q, level="quantity")
        for name, (q, measure) in COLUMNS.items()
    }
    return pd.DataFrame(picked)


ours, error = columns(study.summary), columns(study.error_against(5000, longer))
ours["mean_shape"] += ours.index.get_level_values("shape")
ours["mean_scale"] += scale
ours = ours.join(columns(study.summary, "_se").add_suffix("_se")).assign(
    missing=study.of("both")["missing"]
)
tabled = ours[ours.index.isin(sizes, level="n")]

printed = report.printed("pobocikova_tables_1_3", ["shape", "n", "method"])
checked = []
for number, part in printed.groupby("table"):
    rows = tabled[tabled.index.isin(part.index.unique("shape"), level="shape")]
    checked.append(
        report.check.table(
            f"Table {number}",
            part[list(COLUMNS)],
            rows[list(COLUMNS)],
            error=error,
            comparable=papers_method,
            note="One run or the other may have met a rare, very large estimate.",
        )
    )
checked = (
    pd.concat(checked).combine_first(tabled[list(COLUMNS)].astype(object)).reindex(tabled.index)
)

for number, shape in enumerate(shapes, 1):
    table = tabled.xs(shape, level="shape", drop_level=False)
    theirs = printed["table"].groupby("shape").first().get(shape, str(number))
    report.table(
        f"table_{number}",
        table,
        f"Shape {shape:g} and scale {scale:g}. Fits with no estimate: {table['missing'].sum()}."
        + (f" The paper has this shape in its Table {theirs}." if theirs != str(number) else ""),
        show=checked.xs(shape, level="shape")[list(COLUMNS)].rename(columns=HEADS),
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
# Each variance is rounded to four decimals, and its divisor is one less than the RMSE's.
slack = (
    0.00005
    + 0.0001 / (2 * cells["rmse"])
    + 0.0001 * bias_squared**0.5 / cells["rmse"]
    + cells["rmse"] / 10000
)
matches = formulas.sub(cells["rmse"], axis=0).abs().le(slack, axis=0).sum()
first = formulas.assign(printed=cells["rmse"]).iloc[:6]
report.table(
    "rmse_formulas",
    first,
    "Both formulas, worked from the printed means and variances of the first six rows.",
    digits=5,
)
say(f"""
    Of the {len(cells)} complete printed rows, the formula about the truth gives the printed RMSE in
    {matches["about the truth"]}, to within rounding. The formula as printed gives it in {matches["about the means"]}.
    """)

# %% [markdown]
# ## Figs. 3–5: RMSE against sample size

# %%
STYLES = {name: look(options["method"], int(name[-1]) - 1) for name, options in METHODS.items()}
ranges = [[n for n in design["n"] if n <= 50], [n for n in design["n"] if n >= 50]]
ranges = [part for part in ranges if len(part) > 1] if min(map(len, ranges)) > 1 else [design["n"]]
for number, shape in enumerate(shapes, 3):
    figure, places = each_panel(ranges, height=3.6)
    for axes, part in places:
        for name in METHODS:
            axes.plot(
                part, [ours.loc[(shape, n, name), "rmse"] for n in part], label=name, **STYLES[name]
            )
        title = f"Shape {shape:g}, n = {part[0]}" + f" to {part[-1]}" * (len(part) > 1)
        axes.set(title=title, xlabel="Sample size", ylabel="RMSE")
    legend(figure, 6)
    report.figure(
        f"fig_{number}",
        figure,
        f"RMSE at shape {shape:g} and scale {scale:g}. Lower is better; each panel has its own vertical scale.",
        f"RMSE against sample size for the six methods at shape {shape:g}.",
    )

# %% [markdown]
# ## What holds and what does not
#
# Some methods are very close. Since they share their samples, we resample the *difference* between two methods, which is
# known much better than either RMSE. A claim that one method is best fails only where another leads it by more than four
# standard errors.

# %%
copies = study.resample("both").rms
if longer:
    copies.update(longer.resample("both").rms)
copies = copies[copies.index.isin(sizes, level="n")]
rmse = {name: copies.xs(name, level="method") for name in METHODS}


def leaders(name):
    """For each design point, how many methods lead this one beyond Monte Carlo error."""
    return sum(refuted(rmse[other] - rmse[name]).astype(int) for other in METHODS)


led_by = pd.DataFrame({name: leaders(name) for name in METHODS})
level = pd.DataFrame({name: rmse[name][0] for name in METHODS})
ranking = pd.DataFrame(
    {
        "lowest RMSE": level.idxmin(axis=1),
        "not told apart from it": [
            listing(
                (name for name in METHODS if led_by.loc[point, name] == 0 and name != best),
                empty="",
            )
            for point, best in level.idxmin(axis=1).items()
        ],
    }
)
report.table("best_methods", ranking, "The best method at each design point.")

# %%
papers_points = printed.index.droplevel("method").unique()


def claim(text, test, for_shapes=(0.5, 1.5, 2.5), note=""):
    """Test a claim on the paper's own design points, if this run has them."""
    points = papers_points[papers_points.isin(for_shapes, level="shape")]
    comparable = papers_method and points.isin(level.index).all()
    holds, evidence = test(points) if comparable else (None, "")
    report.check.claim(text, holds, evidence, comparable=comparable, note=note)


def weights_help(points):
    gains = np.concatenate(
        [level.loc[points, f"WLSM_{k}"] < level.loc[points, f"LSM_{k}"] for k in (1, 2, 3)]
    )
    return gains.mean() > 0.5, f"Weights lower the RMSE in {gains.sum()} of {gains.size} pairs."


def falls(points):
    steps = pd.concat(
        [-rmse[name].loc[points].groupby("shape").diff().dropna() for name in METHODS]
    )
    return not refuted(
        steps
    ).any(), f"It falls at {(steps[0] > 0).sum()} of {len(steps)} steps up in sample size."


def within_top(name, places, share):
    def test(points):
        held = led_by.loc[points, name] < places
        outright = level.loc[points].rank(axis=1)[name] <= places
        return held.mean() >= share, (
            f"So it is at {outright.sum()} of {held.size} design points outright, and at {held.sum()} within Monte "
            "Carlo error."
        )

    return test


def good_when_larger(points):
    rows = level.loc[points[points.get_level_values("n") >= 30]]
    excess = (rows["WLSM_3"] / rows.min(axis=1) - 1).max()
    return (
        excess < 0.05,
        f"From n = 30 on, its RMSE is at most {excess:.1%} above the best. We allow 5%.",
    )


claim("Bergman's weights improve accuracy in most cases", weights_help)
claim("every method's RMSE falls as the sample grows", falls)
claim(
    "at shapes 1.5 and 2.5, WLSM_1 is best in most cases", within_top("WLSM_1", 1, 0.51), (1.5, 2.5)
)
claim(
    "at those shapes, WLSM_3 is among the best two in most cases",
    within_top("WLSM_3", 2, 0.51),
    (1.5, 2.5),
)
claim(
    "at shape 0.5, WLSM_2 is best at every sample size",
    within_top("WLSM_2", 1, 1),
    (0.5,),
    note="LSM_2 leads it in the smallest samples. The paper's own Table 1 has LSM_2 ahead at three of five sizes.",
)
claim(
    "at shape 0.5, WLSM_3 is a good choice for middling and large samples", good_when_larger, (0.5,)
)
report.check.claim(
    "the tables hold the RMSE of the printed formula, about the means",
    matches["about the means"] == len(cells),
    f"That formula gives {matches['about the means']} of {len(cells)} printed values, and the one about the truth "
    f"gives {matches['about the truth']}.",
    note="The formula is misprinted. The tables hold the RMSE about the true parameters, which is the better measure.",
)
report.scorecard()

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
best_of_six = tabled["rmse"].groupby(["shape", "n"]).min()
ratio = rivals.of("both")["rms"].unstack("method")[list(RIVALS)].div(best_of_six, axis=0)
report.table(
    "rivals",
    rivals.of("both")[["rms", "rms_se", "missing"]],
    "RMSE as a multiple of the best of the paper's six. Below 1, the rival does better than all six.",
    show=ratio.map("{:.2f}".format),
)
figure, places = each_panel(shapes, sharey=True)
for axes, shape in places:
    for (name, options), variant in zip(RIVALS.items(), [0, 1, 1, 0], strict=True):
        axes.plot(ratio.loc[shape, name], label=name, **look(options["method"], variant))
    axes.axhline(1, color="black", linewidth=0.8)
    log_axis(axes)
    axes.set(title=f"Shape {shape:g}", xlabel="Sample size")
places[0][0].set_ylabel("RMSE ÷ best of the six")
legend(figure)
report.figure(
    "rivals",
    figure,
    "The same ratios. Where the curve of maximum likelihood is under the line, it beats every method in the paper.",
    "RMSE of maximum likelihood and of other regressions, relative to the paper's best, against sample size.",
)
ahead = ratio["MLE"] < 1
say(
    f"Maximum likelihood has a lower RMSE than all six at {ahead.sum()} of {len(ahead)} design points."
)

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
