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
def cv_of(samples):
    return samples.std(axis=1, ddof=1) / samples.mean(axis=1)


grid = np.round(np.arange(0.3, 2.85, 0.1), 1)
figure, places = each_panel(sizes, sharey=True)
for axes, n in places:
    draws = (stream(seed, shape=b, n=n).weibull(b, (min(2000, 400_000 // n), n)) for b in grid)
    low, middle, high = np.transpose(
        [np.quantile(cv_of(location + scale * d), [0.025, 0.5, 0.975]) for d in draws]
    )
    axes.fill_between(
        grid, low, high, color="#AA4499", alpha=0.25, linewidth=0, label="95% of samples"
    )
    axes.plot(grid, middle, color="#AA4499", label="median")
    axes.axhline(0.515, color="black", linestyle="--", linewidth=1, label="step 1 splits the CV")
    axes.axvline(1.45, color="black", linestyle=":", linewidth=1, label="the two classes of shape")
    axes.set(title=f"n = {n}", xlabel="True shape")
    log_axis(axes, "y")
places[0][0].set_ylabel("Sample CV")
legend(figure)
report.figure(
    "cv_and_shape",
    figure,
    f"""The sample CV at scale {scale:g} and location {location:g}. Step 1 is right in the upper left and lower right
    quarters of a panel, and wrong in the other two.""",
    "The sample coefficient of variation, with a band, falling as the true shape rises.",
)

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
PARAMETERS = ["shape", "scale", "location"]
points = [(shape, n) for shape in shapes for n in sizes]
table_3_1 = pd.DataFrame(
    [(f"3.{k}", shape, scale, location, n) for k, (shape, n) in enumerate(points, 2)],
    columns=["table", "shape", "scale", "location", "n"],
).set_index("table")
right = longer.of("right class")["mean"].droplevel("method")
table_3_1["step 1 right, %"] = 100 * right.to_numpy()
shown = table_3_1.map("{:g}".format).assign(
    **{"step 1 right, %": (100 * right).map("{:.0f}".format).to_numpy()}
)
report.table(
    "table_3_1",
    table_3_1,
    "The design. The last column is ours: how often the CV picks the true class.",
    show=shown,
)

# %% [markdown]
# ### Tables 3.2–3.13
#
# Each cell has our value, with the printed one in grey beneath it. A cell is shaded and marked ≠ if the two are more than
# four standard errors apart. The paper's one "proposed method" is compared with both of our readings.


# %%
def norms(study):
    """The Euclidean norm of the three RMSEs, in the study and in its bootstrap copies."""
    return sum(study.resample(parameter).rms ** 2 for parameter in PARAMETERS) ** 0.5


NAMES = {
    "mean": "bias",
    "rms": "rmse",
    "mean_se": "bias_se",
    "rms_se": "rmse_se",
    "missing": "missing",
}
ours = study.summary.drop("right class", level="quantity")[list(NAMES)].rename(columns=NAMES)
error = study.error_against(1000, longer).rename(columns=NAMES)
norm, long_norm = norms(study), norms(longer)
norm_se = norm.iloc[:, 1:].std(axis=1)
scatter = long_norm.iloc[:, 1:].std(axis=1) * np.sqrt(max(long_replications, replications))
norm_error = np.sqrt(np.maximum(norm_se**2, scatter**2 / replications) + scatter**2 / 1000)

printed = report.printed(
    "ogbonna_tables_3_2_3_13", ["shape", "n", "method", "parameter"]
).rename_axis(ours.index.names)
READINGS = [{"cv_algorithm": WRITTEN}, {"cv_algorithm": IMPLIED}, {"teimouri_gupta": RIVAL}]
printed = pd.concat(
    printed[printed.index.isin(list(r), level="method")].rename(r, level="method") for r in READINGS
)
values = printed[["bias", "rmse"]].astype(float)
impossible = values["rmse"] < values["bias"].abs()


def why(key, column):
    method, *parameter = key[2:]
    if method != RIVAL and (*parameter, column) == ("scale", "bias"):
        return "All twelve tables print this same bias, though it should change with the shape."
    if method == WRITTEN and parameter != ["scale"]:
        return "The tables imply a first guess taken from the true shape, not from the sample's CV."
    if column == "rmse" and impossible.to_dict()[key]:
        return "The printed RMSE is below the absolute bias, which cannot be."
    if key == (2.5, 50, RIVAL, "location"):
        return "The printed bias repeats that of Table 3.7, so the row looks miscopied."
    if (key, column) == ((1, 50, RIVAL, "shape"), "rmse"):
        return "The printed RMSE is above those for n = 10 and 20, so it looks like a slip."
    if not parameter:
        return "The printed norm follows from the printed RMSEs; see their notes."
    if column == "rmse" and key in ours.index:
        twice = np.hypot(*ours.loc[key, ["bias", "rmse"]])
        if abs(twice - values["rmse"].to_dict()[key]) < 4 * error.loc[key, "rmse"]:
            return f"Counting the bias twice gives {twice:.3g}, which would agree."
    if key in ours.index and ours.loc[key, "missing"]:
        return (
            "We leave out samples with no shape, and the paper does not say what it did with them."
        )
    return ""


cells, norm_cells = (
    ours[["bias", "rmse"]].astype(object),
    norm[[0]].set_axis(["norm"], axis=1).astype(object),
)
for number, part in printed.groupby("table", sort=False):
    options = {"comparable": papers_model, "note": why}
    here = cells.index.droplevel(["method", "quantity"]).isin([part.index[0][:2]])
    checked = report.check.table(
        f"Table {number}", part[["bias", "rmse"]], ours[here], error=error, **options
    )
    cells.loc[here] = checked[["bias", "rmse"]].to_numpy()

    part = part.xs("shape", level="quantity")[["euclidean_norm"]].set_axis(["norm"], axis=1)
    here = norm.index.droplevel("method").isin([part.index[0][:2]])
    checked = report.check.table(
        f"Table {number}", part, norm_cells[here], error=norm_error.to_frame("norm"), **options
    )
    norm_cells.loc[here] = checked.to_numpy()

# %%
for number, (shape, n) in zip(table_3_1.index, points, strict=True):
    at = {"key": (shape, n), "level": ["shape", "n"]}
    table = ours.xs(**at, drop_level=False).rename_axis(index={"quantity": "parameter"})
    table = table.join(pd.DataFrame({"euclidean_norm": norm[0], "euclidean_norm_se": norm_se}))
    shown = pd.concat({p: cells.xs(**at).xs(p, level="quantity") for p in PARAMETERS}, axis=1)
    shown.columns = [
        f"{parameter} {measure.replace('rmse', 'RMSE')}" for parameter, measure in shown.columns
    ]
    missing = table["missing"].xs("shape", level="parameter").groupby("method").sum()
    counted = listing(f"{count} by {name}" for name, count in missing.items() if count)
    theirs = printed["table"].groupby(["shape", "n"]).first().to_dict().get((shape, n), number)
    report.table(
        f"table_{number.replace('.', '_')}",
        table,
        f"Shape {shape:g}, n = {n}. "
        + f"This is the paper's Table {theirs}. " * (theirs != number)
        + f"Of {replications:,} samples, some gave no estimate: {counted}." * bool(missing.any()),
        show=shown.join(norm_cells.xs(**at)),
    )

# %% [markdown]
# ### The tables in one figure

# %%
STYLES = {
    WRITTEN: look("cv_algorithm"),
    IMPLIED: look("cv_algorithm", 1),
    RIVAL: look("teimouri_gupta"),
}
printed_norm = printed["euclidean_norm"].xs("shape", level="quantity").astype(float)
figure, places = each_panel(shapes, columns=4, height=3.6, sharey=True)
for axes, shape in places:
    for name, style in STYLES.items():
        axes.plot(norm[0].xs((shape, name), level=["shape", "method"]), label=name, **style)
    marks = [
        (n, value) for (b, n, name), value in printed_norm.items() if b == shape and name != IMPLIED
    ]
    if marks and papers_model:
        axes.plot(*np.transpose(marks), "_", color="black", markersize=12, label="printed")
    axes.set(title=f"Shape {shape:g}", xlabel="Sample size")
    log_axis(axes, "y")
places[0][0].set_ylabel("Euclidean norm of the RMSEs")
legend(figure)
report.figure(
    "norms",
    figure,
    "The norm at every design point. Lower is better.",
    "The Euclidean norm against sample size for each shape and method, with the printed values.",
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
counts = pd.DataFrame(
    {
        name: cells.xs(name, level="method")
        .stack()
        .map(lambda c: getattr(c, "verdict", "none"))
        .value_counts()
        for name in STYLES
    }
).reindex(["agrees", "differs"])
counts = counts.fillna(0).astype(int).T.rename_axis(index="method", columns=None)
report.table("agreement", counts, "Printed biases and RMSEs that agree with each reading.")
wrong = printed[impossible & ~printed.index.isin([IMPLIED], level="method")]
say(f"""
    Some printed cells cannot be right under any reading. An RMSE is never below the absolute bias, yet {len(wrong)}
    are, in Tables {listing(sorted(set(wrong["table"])))}. A longer run of ours would mark a few more cells as
    differing, since the tolerance includes our own Monte Carlo error.
    """)

middles = pd.DataFrame(
    {"value": [(1.5 + 2.8) / 2, (0.2 + 1.4) / 2]}, pd.Index([9, 10], name="equation")
)
report.check.table(
    "Step 1",
    report.printed("ogbonna_text", ["equation"]),
    middles,
    note="A slip in the arithmetic.",
)

papers_points = printed.index.droplevel(["method", "quantity"]).unique()
lead = long_norm.xs(RIVAL, level="method") - long_norm.xs(
    WRITTEN, level="method"
)  # positive where CV is better


def claim(text, test, for_shapes=(0.5, 1, 1.5, 2.5), note=""):
    """Test a claim on the paper's own design points, if this run has them."""
    points = papers_points[papers_points.isin(for_shapes, level="shape")]
    comparable = papers_model and points.isin(lead.index).all()
    holds, evidence = test(points) if comparable else (None, "")
    report.check.claim(text, holds, evidence, comparable=comparable, note=note)


def ahead(sign):
    def test(points):
        lost = refuted(sign * lead.loc[points])
        where = listing(
            (f"shape {shape:g} with n = {n}" for shape, n in lost.index[lost]), "no design point"
        )
        return (
            not lost.any(),
            f"The other method has the lower norm, beyond Monte Carlo error, at {where}.",
        )

    return test


def improves(points):
    steps = pd.concat(
        -long_norm.xs(m, level="method").loc[points].groupby("shape").diff().dropna()
        for m in (WRITTEN, RIVAL)
    )
    return not refuted(
        steps
    ).any(), f"The norm falls at {(steps[0] > 0).sum()} of {len(steps)} steps up in size."


def same_choice(points):
    changes = (
        refuted(lead.loc[points]).groupby("shape").any()
        & refuted(-lead.loc[points]).groupby("shape").any()
    )
    return (
        not changes.any(),
        f"The better method changes with n at these shapes: {listing(changes.index[changes])}.",
    )


def right_class(points):
    share = longer.resample("right class").mean.droplevel("method").loc[points]
    shape, n = share[0].idxmin()
    return not refuted(
        share - 0.95
    ).any(), f"At worst it is {share[0].min():.0%}, at shape {shape:g} with n = {n}."


claim(
    "the CV algorithm is the better method above shape 1",
    ahead(1),
    (1.5, 2.5),
    note="As written, step 1 mostly picks the wrong class at shape 1.5, which spoils the location.",
)
claim(
    "Teimouri and Gupta's is the better method up to shape 1",
    ahead(-1),
    (0.5, 1),
    note="The paper's own Table 3.5 has the CV algorithm ahead at shape 1 with n = 10.",
)
claim("both methods improve as the sample grows", improves)
claim(
    "the sample size does not affect the choice of method",
    same_choice,
    note="Tables 3.5 and 3.6 disagree on it too.",
)
claim(
    "the CV picks the right class of shape in 95% of samples",
    right_class,
    note="The CV at shape 1.5 is typically above the split, so more data makes the wrong class more certain.",
)

by_location = norms(moved).droplevel(["shape", "n"])
margin = by_location.xs(RIVAL, level="method") - by_location.xs(WRITTEN, level="method")
wins, loses = margin.index[refuted(-margin)], margin.index[refuted(margin)]
dependence = (
    f"At shape {probe['shape'][0]:g} with n = {probe['n'][0]} and scale {scale:g}, the CV algorithm leads at "
    f"{'locations ' + listing(wins) if len(wins) else 'no location tried'}, and trails at {listing(loses)}."
)
report.check.claim(
    "the comparison does not depend on the location chosen",
    not (len(wins) and len(loses)),
    dependence,
    comparable=scale == 100 and probe["shape"] == [2.5] and len(locations) > 1,
    note="Steps 2 and 3 fix the location as a share of the mean, whatever the data says.",
)
report.scorecard()

# %% [markdown]
# ## Beyond the paper
#
# ### The lead depends on the location
#
# Step 3 makes the location a fixed share of the mean: one share for each class of CV. The data has no other say in it.
# So the algorithm is accurate when the true location happens to be near that share, and not otherwise.

# %%
table = by_location[0].unstack("method")[[WRITTEN, RIVAL]]
errors = by_location.iloc[:, 1:].std(axis=1).unstack("method")[[WRITTEN, RIVAL]].add_suffix(", SE")
say(
    f"With the guess 2.15, the estimated location is always {1 - special.gamma(1 + 1 / 2.15):.1%} of the estimated scale. {dependence}"
)
report.table(
    "locations", table.join(errors), "The Euclidean norm as the true location moves.", digits=3
)

figure, axes = panels(height=3.2)
for name in table:
    axes.plot(
        [f"{value:g}" for value in table.index], table[name].to_numpy(), label=name, **STYLES[name]
    )
axes.set(xlabel=f"True location (the scale is {scale:g})", ylabel="Euclidean norm of the RMSEs")
log_axis(axes, "y")
legend(figure)
report.figure(
    "locations",
    figure,
    "The same norms. Teimouri and Gupta's errors do not depend on the location, since their estimate moves with it.",
    "The Euclidean norm of both methods against the true location.",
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
