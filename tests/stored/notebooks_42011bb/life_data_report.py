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
# # Life data report

# %% tags=["parameters"]
file = ""  # the file of lives; empty takes the simulated example
title = ""  # what was tested; empty takes the file's name
unit = ""  # the unit of time; empty takes the header of the column of lives
method = "mle"  # the estimator, as for weibnb.fit
bounds = "conditional"  # the kind of bounds [conditional or likelihood or fisher]
confidence = 0.9  # two-sided level of the bounds [0.01 to 0.99999]
percents = [1.0, 5.0, 10.0, 50.0]  # the B-lives to give [1 to 30 values, 1e-9 to 99.999999]
# a time at which to give the reliability; None takes the median time in the file [above 0]
mission_time = None
positions = ""  # the regressions' plotting positions; empty takes benard
regress = ""  # the regressions' direction; empty takes y_on_x
shape = None  # the known shape, for weibayes and minimum_envelope [above 0]
shape_prior = []  # mean and standard deviation of the shape, for bayes [0 to 2 values, above 0]
scale_prior = []  # mean and standard deviation of the scale, for bayes [0 to 2 values, above 0]
initial_shape = None  # a first guess, for cv_algorithm [above 0]
time = ""  # the column of lives, if it must be named
status = ""  # the column of statuses, or none
count = ""  # the column of counts, or none
start = ""  # the column of inspection intervals' starts
end = ""  # the column of their ends
failed = ""  # the status that means a failure
decimal = ""  # the decimal mark: point or comma
delimiter = ""  # what separates the cells
encoding = ""  # a text file's encoding
sheet = ""  # a workbook's sheet
replications = 1000  # simulated tests behind the comparison of methods [10 to 1,000,000]
seed = 1  # starts their random stream [0 to 4,294,967,295]

# %%
import hashlib
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import weibnb
from weibnb.kit import Report, adequacy, b10_miss, example, legend, literal, look, number, panels
from weibnb.kit import probability_paper, say, simulate, stopped_tests

report = Report("life_data_report", globals())


def given(**options):
    return {name: value for name, value in options.items() if value}


path = Path(file) if file else example("simulated_pumps")
reading = given(
    time=time, status=status, count=count, start=start, end=end, failed=failed, sheet=sheet
)
data = weibnb.read(
    path, **reading, **given(decimal=decimal, delimiter=delimiter, encoding=encoding)
)
options = given(positions=positions, regress=regress, shape=shape, initial_shape=initial_shape)
options |= given(shape_prior=shape_prior, scale_prior=scale_prior)

units, failures = int(data.units), int(data.failures)
counts = np.ones(len(data.times)) if data.counts is None else data.counts
seen = data.times[data.times > 0]
middle = np.quantile(seen, 0.5, weights=counts[data.times > 0], method="inverted_cdf")
mission = mission_time or float(middle)
unit = unit or data.columns.get("time", "")
unit = (
    "" if unit.isdigit() or unit.lower() in ("time", "times", "life", "lives", "t", "age") else unit
)
in_unit = f" {literal(unit)}" if unit else ""
TIME = "Time ({})".format(unit[:50].replace("$", r"\$") or "in the file's unit")

warnings.filterwarnings("ignore", "Glyph")  # a header in a script that the plots' font lacks
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always", weibnb.FitWarning)
    fit = weibnb.fit(data, method=method, **options)
    kind = fit.bounds_kind(bounds)

    def row(value, bound, *where):
        return [value, *(bound(*where, confidence, bounds) if kind else [np.nan, np.nan])]

    answers = {"shape": row(fit.shape, fit.shape_bounds), "scale": row(fit.scale, fit.scale_bounds)}
    if fit.location:
        answers["location"] = [fit.location, np.nan, np.nan]
    for percent in sorted({*percents, 10}):
        answers[f"B{percent:g}"] = row(fit.b_life(percent), fit.b_life_bounds, percent)
    reliability = row(fit.reliability(mission), fit.reliability_bounds, mission)
cautions = list(dict.fromkeys(str(w.message) for w in caught if w.category is weibnb.FitWarning))
warnings.simplefilter("ignore", weibnb.FitWarning)  # from here on they would only be repeats

try:
    likeliest, evidence = weibnb.fit(data), adequacy(data)
except weibnb.DataError:
    likeliest = evidence = None

# %%
NAMES = {
    "mle": "maximum likelihood",
    "bayes": "Bayes",
    "least_squares": "least squares",
    "weighted_least_squares": "weighted least squares",
    "term_omission": "term omission",
    "teimouri_gupta": "Teimouri-Gupta",
    "cv_algorithm": "the CV algorithm",
    "mle_3p": "three-parameter likelihood",
    "weibayes": "Weibayes",
    "minimum_envelope": "the minimum envelope",
}
KIND = {"likelihood": "likelihood-ratio", "fisher": "Fisher", "weibayes": "Weibayes"}.get(
    kind, kind
)
one_sided = f"{50 * (1 + confidence):g}%"
b10, b10_low, _ = answers["B10"]


def share(value):
    """A percentage, with enough decimals to show how far it is from 0 or 100."""
    margin = min(value, 1 - value)
    if margin < 1e-8:
        return "over 99.999999%" if value > 0.5 else "under 0.000001%"
    return f"{value:.{max(1, -int(np.floor(np.log10(margin))) - 1)}%}"


def headline(in_unit):
    if not failures and kind:
        return f"No unit failed. If the shape is {fit.shape:g}, B10 is at least {number(b10_low)}{in_unit}, with {one_sided} confidence."
    estimate = f"One unit in ten is estimated to fail by {number(b10)}{in_unit} (B10)"
    return estimate + (
        f", and with {one_sided} confidence not before {number(b10_low)}." if kind else "."
    )


if failures == 1:
    cautions.append("There is one failure, so the data says next to nothing about the shape.")
elif 1 < failures < 10:
    cautions.append(
        f"There are only {failures} failures. Rely on the bounds more than on the estimates."
    )
if not kind:
    cautions.append(
        f"This fit by {NAMES[method]} has no bounds. Maximum likelihood, the default, gives them."
    )
if kind in ("fisher", "likelihood") and failures < 30:
    cautions.append(f"With few failures, {KIND} bounds hold less often than they promise.")
if method == "weibayes" or options.keys() & {"shape", "shape_prior"}:
    cautions.append(
        "The results take what was given about the shape as true, and do not allow for its being wrong."
    )
longest = seen.max()
asked = {name: values[0] for name, values in answers.items() if name.startswith("B")} | {
    "the mission time": mission
}
if far := [name for name, value in asked.items() if value > 2 * longest]:
    cautions.append(
        f"Far extrapolation: {', '.join(far)}. No unit was seen past {number(longest)}{in_unit}, less than half of that. "
        "The bounds do not allow for a new way of failing at greater ages."
    )
if failures and (past := [name for name, value in asked.items() if 1 < value / longest <= 2]):
    cautions.append(
        f"Extrapolation: {', '.join(past)}. No unit was seen past {number(longest)}{in_unit}, so this rests on the Weibull's form."
    )
if failures and (early := [f"B{p:g}" for p in percents if p / 100 < 0.1 / units]):
    cautions.append(
        f"Far extrapolation: {', '.join(early)}. So small a share cannot be seen among {units:,} units."
    )
bent = evidence is not None and evidence.bend_p < 0.05
if bent and evidence.late_shape > evidence.early_shape:
    cautions.append(
        f"The plot bends upwards near {number(evidence.bend_time, 3)}{in_unit}, which suggests two failure modes: early "
        "failures, and then wear. One Weibull fits neither. Examine the failed parts, and fit each mode by itself."
    )
elif bent:
    cautions.append(
        f"The plot flattens near {number(evidence.bend_time, 3)}{in_unit}. That suggests a failure-free period, a weak "
        "group among sound units (two failure modes), or another distribution. One two-parameter Weibull is a poor fit."
    )

subject = literal(title or path.name) + ("" if file else ", an example of simulated data")
say(
    f"{subject}: units {units:,}, failures {failures:,}, suspensions {units - failures:,}.\n\n> **{headline(in_unit)}**"
)
if cautions:
    say("**Warnings**\n\n" + "\n".join(f"- {caution}" for caution in cautions))

# %% [markdown]
# ## Results

# %%
results = pd.DataFrame(answers, ["estimate", "lower", "upper"]).T.rename_axis("quantity")
mission_row = f"reliability at {number(mission)}"
shown = results.astype(object)
shown.loc[mission_row] = [share(value) if np.isfinite(value) else np.nan for value in reliability]
results.loc[mission_row] = reliability
stated = (
    f", with two-sided {100 * confidence:g}% {KIND} bounds. Each bound alone is one-sided {one_sided}"
    if kind
    else ""
)
report.table(
    "results",
    results,
    f"""The fit by {NAMES[method]}{stated}. B1 is the time by which 1% fail, and so on. The reliability is the share that
    outlive {"the mission time" if mission_time else "the median time in the file"}.""",
    show=shown if kind else shown[["estimate"]],
)

_, low, high = answers["shape"]
if method not in ("weibayes", "minimum_envelope") and kind:
    say(
        "The shape is above 1, so the risk of failure rises with age, as in wear."
        if low > 1
        else "The shape is below 1, so the risk of failure falls with age, as when weak units fail early."
        if high < 1
        else "The bounds on the shape include 1, so the data does not show whether the risk rises or falls with age."
    )
if kind == "conditional":
    last_failure = data.times[data.failed].max()
    exact = (data.times[~data.failed & (data.times > 0)] == last_failure).all()
    say(
        "These bounds are exact for Weibull lives when, as here, every unit failed or the test stopped at a failure."
        if exact
        else "These bounds are approximate here, because units were suspended at times other than the last failure."
    )


# %%
def inspection_points():
    """Turnbull's estimate of the share failed at each inspection, for data with intervals."""
    keys, entry = np.unique(
        np.column_stack([data.starts, np.where(data.failed, data.times, np.inf)]),
        axis=0,
        return_inverse=True,
    )
    ages = np.append(np.unique(data.times[data.failed]), np.inf)
    if len(keys) * len(ages) > 1e6:
        return np.array([]), np.array([])
    could = ((ages > keys[:, :1]) | (ages == keys[:, 1:])) & (ages <= keys[:, 1:])
    weight, mass = np.bincount(entry.ravel(), counts) / units, np.full(len(ages), 1 / len(ages))
    for _ in range(500):
        mass = mass * ((weight / (could @ mass)) @ could)
    shares = mass.cumsum()[:-1]
    inside = (shares > 0.01 / units) & (shares < 1 - 0.01 / units)
    return ages[:-1][inside], shares[inside]


style = look(method) | {"marker": ""}
BAND = {
    "color": style["color"],
    "alpha": 0.18,
    "linewidth": 0,
    "label": f"{100 * confidence:g}% bounds",
}
points = 60 if len(data.times) < 20_000 else 12  # each point of a band is a pass over the data

figure, axes = panels(height=4.6)
probability_paper(axes, data if data.starts is None else None)
if data.starts is not None:
    ages, shares = inspection_points()
    axes.plot(
        ages,
        100 * shares,
        "o",
        color="black",
        markersize=4,
        label="share failed by each inspection",
    )
    axes.set_ylim(bottom=min([1, *(50 * shares)]))
first = min(seen.min(), max(b10, seen.min() / 100))
grid = np.geomspace(first / 1.5, max(longest, min(max(b10, mission), longest * 100)) * 1.5, points)
fine = np.geomspace(grid[0], grid[-1], 300)
axes.plot(
    fine, 100 * (1 - fit.reliability(fine)), label="fit" if failures else "63% bound", **style
)
if kind:
    axes.fill_between(
        grid, *(100 * (1 - np.array(fit.reliability_bounds(grid, confidence, bounds)))), **BAND
    )
suspended = np.unique(data.times[~data.failed & (data.times > 0)])
if len(suspended):
    suspended = suspended[:: max(len(suspended) // 400, 1)]
    along = axes.get_xaxis_transform()
    axes.plot(
        suspended,
        np.full(len(suspended), 0.02),
        "|",
        color="#555555",
        markersize=9,
        transform=along,
        label="suspensions",
    )
axes.axhline(10, color="black", linestyle=":", linewidth=0.8)
axes.set(xlabel=TIME, xlim=grid[[0, -1]])
legend(figure)
report.figure(
    "probability_plot",
    figure,
    """The probability plot. A two-parameter Weibull is a straight line here, and B10 is where the fit crosses the dotted
    line. Any suspensions are marked along the bottom, since they have a time but no share.""",
    "The failures on Weibull probability paper, with the fit, its band and the suspensions.",
)

horizon = max(min(1.5 * longest, fit.distribution.ppf(0.999)), 1.1 * mission)
grid, fine = np.linspace(0, horizon, points), np.linspace(horizon / 200, horizon, 300)
figure, (left, right) = panels(2, height=3.3)
left.plot(fine, 100 * fit.reliability(fine), label="fit" if failures else "63% bound", **style)
if kind:
    left.fill_between(
        grid, *(100 * np.array(fit.reliability_bounds(grid, confidence, bounds))), **BAND
    )
age = (fine - fit.location) / fit.scale
with np.errstate(all="ignore"):
    hazard = np.where(age > 0, fit.shape / fit.scale * age ** (fit.shape - 1), 0)
right.plot(fine, np.where(hazard < 1e300, hazard, np.nan), **style)
for axes in (left, right):
    axes.axvline(
        mission,
        color="black",
        linestyle=":",
        label="mission time" if mission_time else "median time",
    )
    if longest < horizon:
        axes.axvspan(
            longest, horizon, color="#000000", alpha=0.06, linewidth=0, label="past the data"
        )
    axes.set(xlabel=TIME, xlim=(0, horizon))
    axes.locator_params(axis="x", nbins=5)
left.set_ylabel("Reliability (%)")
right.set(ylabel="Hazard (per unit of time)", ylim=(0, None))
legend(figure)
report.figure(
    "reliability_and_hazard",
    figure,
    "The share still working (left), and the rate of failure among those still working (right).",
    "Reliability with its band, and the hazard, against time.",
)

# %% [markdown]
# ## Does a Weibull fit?


# %%
def p_value(p):
    return "p < 0.001" if p < 0.001 else "p > 0.5" if p > 0.5 else f"p = {p:.2g}"


if evidence is None or np.isnan(evidence.lognormal_lead):
    say(
        "There are too few failures to test the Weibull, or to support a location parameter. Both are assumptions here."
    )
else:
    lead = evidence.lognormal_lead
    straight = "The failures fall at too few distinct times to test for a bend."
    if bent:
        straight = (
            f"**No, the plot bends** ({p_value(evidence.bend_p)}). Its slope is about {number(evidence.early_shape, 2)} before "
            f"{number(evidence.bend_time, 3)}{in_unit}, and {number(evidence.late_shape, 2)} after."
        )
    elif np.isfinite(evidence.bend_p):
        straight = f"No bend is evident ({p_value(evidence.bend_p)})."
        straight += " With so few failures, only a sharp one would show." * (failures < 50)
    rival = (
        f"The data cannot tell it from the Weibull: their log-likelihoods differ by {abs(lead):.1f}, and we ask for 2. "
        "The two differ most outside the range of the data."
        if abs(lead) < 2
        else f"{'**It fits better**' if lead > 0 else 'It fits worse'} than the Weibull, by {abs(lead):,.1f} in log-likelihood."
    )
    if data.starts is not None:
        located = "This cannot be tested on inspection data."
    elif np.isnan(evidence.location):
        located = "No location can be estimated: the three-parameter likelihood has no peak before the first failure."
    elif evidence.location > 0 and evidence.location_p < 0.05:
        located = (
            f"**Yes**: a failure-free period of about {number(evidence.location, 3)}{in_unit} fits better than none "
            f"({p_value(evidence.location_p)}). Rely on it only if there is a physical reason for one."
        )
    else:
        located = f"No. The most likely location is {number(evidence.location, 3)}{in_unit}, " + (
            "and a negative one is no failure-free period."
            if evidence.location < 0
            else f"but it fits hardly better than zero ({p_value(evidence.location_p)})."
        )
    say(f"""
        - **Is the plot straight?** {straight}
        - **Would a lognormal do as well?** {rival}
        - **Is a location parameter supported?** {located}

        A p-value is how often true Weibull lives would stray this far. These are approximate, from likelihood ratios.
        """)

# %% [markdown]
# ## The methods side by side

# %%
PAPERS = {
    "mle": "Lim and Kim's choice with no prior from 30 units on"
    + ("." if units >= 30 else "; at this size they rate it no higher than least squares."),
    "bayes": "Lim and Kim rate it best at any size, if its prior is right."
    if shape_prior
    else "With no prior. Lim and Kim rate it "
    + ("with the classical methods." if units >= 20 else "below least squares at 10 units."),
    "least_squares": "Lim and Kim's choice with no prior at 10 units"
    + ("." if units < 20 else ", but not at this size."),
    "weighted_least_squares": "Pobocikova and Sedliackova find that the weights help in complete samples, which replicates.",
    "term_omission": "Jubran rates it best, which does not replicate.",
    "teimouri_gupta": "Ogbonna and Obiora-Ilouno's choice up to shape 1.",
    "cv_algorithm": "Ogbonna and Obiora-Ilouno's choice above shape 1, but it assumes its location.",
    "mle_3p": "In none of the papers. Small samples often have no estimate.",
    "weibayes": "As good as the shape that it is given.",
    "minimum_envelope": "Qin, Wu and Xie's cautious location. Its envelope holds for small samples only.",
}
known = {"shape": shape} if shape else {}
rivals = {
    name: options if name == method else known if name in ("weibayes", "minimum_envelope") else {}
    for name in NAMES
}
fits, absent = {}, {}
for name, settings in rivals.items():
    try:
        fits[name] = fit if name == method else weibnb.fit(data, method=name, **settings)
    except ValueError as error:
        absent[name] = (
            "It needs a known shape."
            if "to be given" in str(error)
            else str(error).split(". ")[0].rstrip(".") + "."
        )

table = pd.DataFrame(
    {
        name: {"shape": f.shape, "scale": f.scale, "location": f.location, "B10": f.b_life(10)}
        for name, f in fits.items()
    }
).T
caption = "Every method that applies to this data."
if likeliest and failures >= 2 and data.starts is None and 0.1 < likeliest.shape < 1e4:
    # The contest of all_methods, at this sample's size. Past 100 failures it is scaled down, to stay quick.
    r = min(failures, 100)
    n = max(round(units * r / failures), r)
    data_only = [name for name in fits if not rivals[name].keys() & {"shape", "shape_prior"}]

    def trial(rng, size, n, units):
        tests = stopped_tests(rng, size, units, n, likeliest.shape, likeliest.scale)
        truth = likeliest.b_life(10)
        misses = {
            name: b10_miss(weibnb.fit(*tests, method=name, **rivals[name]), truth)
            for name in data_only
        }
        return {
            (name, "miss"): np.where(np.isnan(miss), misses["mle"], miss)
            for name, miss in misses.items()
        }

    contest = (
        simulate(trial, {"n": [r], "units": [n]}, replications=replications, seed=seed)
        .of("miss")
        .droplevel(["n", "units"])
    )
    table["typical miss, %"] = 100 * np.expm1(contest["mean"])
    table["± SE"] = 100 * np.exp(contest["mean"]) * contest["mean_se"]
    caption += f""" The typical miss is the score of the all_methods notebook: how far a method's B10 falls from the truth, in
    {replications:,} simulated tests of {n:,} units stopped at failure {r}, if the two-parameter likelihood fit is true. A
    method with no estimate for a test falls back on maximum likelihood; one that was given knowledge is not scored."""
table = table.rename_axis("method")
shown = table.assign(**{"what the papers say": [PAPERS[name] for name in table.index]}).rename(
    lambda name: NAMES[name].removeprefix("the ")
)
for column in {"typical miss, %", "± SE"} & set(shown):
    shown[column] = shown[column].map("{:.1f}".format).replace("nan", "–")
report.table("methods", table, caption, show=shown)
if absent:
    reasons = "".join(
        f"<li>{NAMES[name].removeprefix('the ')}: {reason}</li>" for name, reason in absent.items()
    )
    say(
        f"<details><summary>Methods that give no estimate here</summary><ul>{reasons}</ul></details>"
    )

# %% [markdown]
# ## What was read

# %%
with path.open("rb") as stream:
    checksum = hashlib.file_digest(stream, "sha256").hexdigest()
record = {"file": path.name, "SHA-256": checksum} | {
    f"{role} column": name for role, name in data.columns.items()
}
record |= {
    f"option {name}": str(value)
    for name, value in (reading | options | given(decimal=decimal)).items()
}
record |= {"method": method, "version of weibnb": weibnb.__version__}
report.save(
    "source", pd.Series(record, name="value").rename_axis("item").to_frame(), "What was read."
)
lines = [f"- {name[0].upper() + name[1:]}: {literal(value)}" for name, value in record.items()]
say("\n".join(lines + [f"- {literal(note)}" for note in data.notes]))
say("""
    The papers are Lim and Kim (2017), Qin, Wu and Xie (2021), Jubran (2013), Pobocikova and Sedliackova, and Ogbonna and
    Obiora-Ilouno. `weibnb reproduce` cites and reruns them.
    """)
report.finish(
    f"{title or path.name}: {headline(f' ({unit})' if unit else '').replace(') (B10)', '; B10)')}",
    picture="probability_plot",
)
