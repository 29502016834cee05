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
# # Lim and Kim (2017): which estimator of B10, for which sample size
#
# Lim, J. H. and Kim, Y. S. (2017). Comparison of Methods for Estimation of Sample Sizes under the Weibull Distribution.
# Kyonggi University.
#
# Life tests are small and stop early. Is B10, the time by which a tenth of the units fail, then best estimated by least
# squares, by likelihood, or by Bayes, and how wrong may a prior be? Here you will rerun the whole study, regenerate its
# two ANOVAs, its figures and its table of advice, and check the paper's sampler against quadrature.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 1000  # samples at each design point [10 to 10,000,000]
sample_sizes = [10, 20, 30, 40, 50]  # units on test [levels, 1 to 10 values, 2 to 5000]
shapes = [0.5, 1.0, 2.0, 3.0]  # true shapes [levels, 1 to 10 values, 0.2 to 50]
# shares that fail before the test stops [levels, 1 to 10 values, 0.001 to 1]
failure_shares = [0.2, 0.4, 0.6, 0.8, 1.0]
scale = 10.0  # true scale [0.01 to 10,000]
# errors in the shape's prior mean [1 to 9 values, -0.95 to 10]
prior_deviations = [-0.8, -0.4, 0.0, 0.4, 0.8]
prior_variance = 1.0  # variance of each gamma prior [0.01 to 100]
sampler = "quadrature"  # how the study computes posteriors [quadrature or metropolis]
draws = 2000  # Metropolis-Hastings draws in each chain, after burn-in [100 to 10,000]
# sizes in Fig. 3 and Table 3, if the study has them [1 to 10 values, 2 to 5000]
guideline_sizes = [10, 20, 30]
band = 0.2  # half-width of the band about the mean, in Figs. 2 and 3 and Table 3 [0.01 to 0.9]

# %%
from itertools import combinations

import numpy as np
import pandas as pd
from ipywidgets import interact
from scipy import special, stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

import weibnb
from weibnb.kit import (
    Report,
    legend,
    listing,
    look,
    metropolis,
    panels,
    posterior_mean_b10,
    refuted,
)
from weibnb.kit import say, show, simulate, stream

report = Report("lim_kim", globals())
sizes, shapes, shares = sorted(sample_sizes), sorted(shapes), sorted(failure_shares)
DEVIATIONS = {f"IB({100 * d:+g}%)".replace("+0%", "0%"): d for d in sorted(prior_deviations)}
METHODS = ["LSE", "MLE", "NB", *DEVIATIONS]
sd = prior_variance**0.5
papers_design = (sizes, shapes, shares, scale, list(DEVIATIONS.values()), prior_variance) == (
    [10, 20, 30, 40, 50],
    [0.5, 1, 2, 3],
    [0.2, 0.4, 0.6, 0.8, 1],
    10,
    [-0.8, -0.4, 0, 0.4, 0.8],
    1,
)

# %% [markdown]
# ## The procedure
#
# The paper writes $\alpha$ for the scale and $\beta$ for the shape, so $B_{10} = \alpha (-\ln 0.9)^{1/\beta}$. It calls the
# share of units that fail the *proportion of observed failure data*, POFD. From $m$ estimates at a design point it
# computes the size of the bias, $D$, and the mean squared error (Eqs. 1 and 2):
#
# $$D = \left| B_{10} - \frac{1}{m} \sum \hat{B}_{10} \right|, \qquad MSE = \frac{1}{m} \sum \left(B_{10} - \hat{B}_{10}\right)^2$$

# %%
point_count = len(sizes) * len(shapes) * len(shares) * len(METHODS)
steps = [
    f"1. Set the factors\nlevels of size, shape\nand POFD: {len(sizes)}, {len(shapes)} and {len(shares)}",
    f"2. Set the priors\nprior means for\neach shape: {len(DEVIATIONS)}",
    f"3. Simulate\n{replications:,} samples a point,\nB10 by {len(METHODS)} methods",
    f"4. Score\nD and MSE\nat {point_count} points",
    "5. Analyse\nANOVA on the\nfour factors",
    "6. Advise\nmethods for each\nsample size",
]
figure, axes = panels(height=2.6)
centres = [(0, 1), (1, 1), (2, 1), (2, 0), (1, 0), (0, 0)]
for step, (x, y) in zip(steps, centres, strict=True):
    axes.bar(x, 0.7, 0.76, y - 0.35, color="#EEF3F7", edgecolor="#1B2A41")
    axes.text(x, y, step, ha="center", va="center", linespacing=1.4)
for start, end in zip(np.array(centres[:-1]), np.array(centres[1:]), strict=True):
    edge = (end - start) * (0.38, 0.35)
    axes.annotate("", end - edge, start + edge, arrowprops={"arrowstyle": "->", "linewidth": 1.5})
axes.set(xlim=(-0.45, 2.45), ylim=(-0.4, 1.4))
axes.axis("off")
report.figure(
    "fig_1",
    figure,
    "The study's six steps, with this run's numbers.",
    "A flow chart: " + " ".join(steps),
)

# %% [markdown]
# ### How we read the paper
#
# The paper leaves several choices open. These come closest to its tables.
#
# | Open question | Our reading |
# |---|---|
# | When does a test stop? | At failure $r$, the POFD times $n$: Type II censoring. We round $r$, and keep it at 2 or more. |
# | Least squares (LSE) | Eq. 5 regresses $y$ on $\ln t$. We use Benard's ranks, out of all $n$ units. |
# | Informative Bayes (IB) | The posterior mean of B10. The deviation moves the *shape's* prior mean; the scale's prior is always right. |
# | Non-informative Bayes (NB) | $\exp E[\ln B_{10}]$, since the posterior mean itself is infinite. With two failures, the posterior median. |


# %%
def run_test(rng, size, n, shape, share):
    """Times, failed and counts for `size` tests that stop at failure r. One entry stands for all survivors."""
    r = max(round(share * n), 2)
    failures = np.sort(scale * rng.weibull(shape, (size, n)))[:, :r]
    times = np.column_stack([failures, failures[:, -1]])
    return times, np.arange(r + 1) < r, np.append(np.ones(r), n - r)


def true_b10(shape):
    return scale * (-np.log(0.9)) ** (1 / shape)


# %% [markdown]
# ## The estimators
#
# ### Least squares and maximum likelihood (Eqs. 3–10)
#
# Eqs. 7–9 have misprints, and leave out the survivors. With $r$ failures, and the last sum over *all* units, the
# log-likelihood is
#
# $$\ln L = r \ln \beta - r \beta \ln \alpha + (\beta - 1) \sum_{\text{failed}} \ln t_i - \sum_{\text{all}} (t_i / \alpha)^{\beta}$$
#
# Take ten units, stopped at the fourth failure. A grid over both parameters is slow, but needs no theory.

# %%
failures, survivors = np.array([3.1, 5.2, 6.0, 7.9]), 6
beta, alpha = np.meshgrid(np.linspace(0.01, 12, 1200), np.linspace(4, 20, 1601))
log_likelihood = (
    4 * np.log(beta / alpha**beta)
    + (beta - 1) * np.log(failures).sum()
    - sum((t / alpha) ** beta for t in failures)
    - survivors * (failures[-1] / alpha) ** beta
)
b10 = alpha * (-np.log(0.9)) ** (1 / beta)
by_hand = {"MLE": b10.flat[log_likelihood.argmax()]}

y = np.log(-np.log(1 - (np.arange(1, 5) - 0.3) / (10 + 0.4)))
slope, intercept = np.polyfit(np.log(failures), y, 1)
by_hand["LSE"] = np.exp((np.log(-np.log(0.9)) - intercept) / slope)

# %% [markdown]
# ### Bayes (Eqs. 11–18)
#
# The posterior is the likelihood times the prior. IB has a gamma prior on each parameter; in this example their means are
# 2 and 10, and their variances 1. NB has the prior $1/(\alpha\beta)$ of Eq. 15 (Eq. 14 before it is misprinted). Under
# that prior the scale integrates out. With $S = \sum_{\text{all}} t_i^{\beta}$ and the digamma function $\psi$,
#
# $$p(\beta) \propto \frac{\beta^{r-2}}{S^r} \prod_{\text{failed}} t_i^{\beta}, \qquad
# E[\ln B_{10} \mid \beta] = \frac{\ln S - \psi(r) + \ln(-\ln 0.9)}{\beta}$$

# %%
prior = stats.gamma.pdf(beta, 4, scale=1 / 2) * stats.gamma.pdf(alpha, 100, scale=1 / 10)
by_hand["IB"] = np.average(b10, weights=np.exp(log_likelihood) * prior)


def nb_by_hand(failures, survivors, beta):
    """exp E[ln B10] from a grid of shapes with equal ratios. Tests may be stacked in rows."""
    r, last = failures.shape[-1], failures[..., -1:]
    powers = beta[:, None] * np.log(failures / last)[..., None, :]
    log_s = np.log(np.exp(powers).sum(-1) + survivors)
    weights = special.softmax((r - 1) * np.log(beta) + powers.sum(-1) - r * log_s, axis=-1)
    given_beta = (log_s - special.digamma(r) + np.log(-np.log(0.9))) / beta
    return last[..., 0] * np.exp((weights * given_beta).sum(-1))


by_hand["NB"] = nb_by_hand(failures, survivors, np.geomspace(1e-4, 100, 400))

test = [*failures, failures[-1]], [1, 1, 1, 1, 0], [1, 1, 1, 1, survivors]
package = {
    "LSE": weibnb.fit(*test, method="least_squares"),
    "MLE": weibnb.fit(*test, method="mle"),
    "NB": weibnb.fit(*test, method="bayes"),
    "IB": weibnb.fit(*test, method="bayes", shape_prior=(2, 1), scale_prior=(10, 1)),
}
show(
    pd.DataFrame(
        {
            name: {"B10 by hand": by_hand[name], "weibnb": fit.b_life(10)}
            for name, fit in package.items()
        }
    ),
    3,
)

# %% [markdown]
# ### Metropolis–Hastings against quadrature
#
# The paper draws from each posterior with a Metropolis–Hastings chain: propose a random step, and accept it with a
# probability that favours higher posterior density. Two parameters need no sampler, since sums over a grid (quadrature) are
# faster and have no chain noise. So quadrature is our default, and `sampler = "metropolis"` runs the study the paper's way.
# Here each checks the other, on the hardest corner of the design and on some easier points.


# %%
def priors(shape, method):
    if method == "NB":
        return {}
    return {"shape_prior": (shape * (1 + DEVIATIONS[method]), sd), "scale_prior": (scale, sd)}


def b10_of(chains, method, r):
    """Each chain's estimate of B10."""
    if method != "NB":
        return np.exp(chains.log_b10).mean(axis=0)
    return np.exp(np.median(chains.log_b10, axis=0) if r == 2 else chains.log_b10.mean(axis=0))


# %%
def middle(values):
    return values[len(values) // 2]


cases = [
    (sizes[0], shapes[0], shares[0], METHODS[3]),
    (sizes[0], shapes[-1], shares[0], "NB"),
    (middle(sizes), middle(shapes), middle(shares), "NB"),
    (sizes[-1], shapes[-1], shares[-1], METHODS[-1]),
]
rows = []
figure, axes = panels(4, columns=2, height=2.3)
for trace, (n, shape, share, method) in zip(axes, cases, strict=True):
    rng = stream(seed, n=n, shape=shape, share=share, method=method)
    tests = run_test(rng, 20, n, shape, share)
    r = int(tests[1].sum())
    chains = metropolis(*tests, rng=rng, draws=draws, chains=8, **priors(shape, method))
    exact = weibnb.fit(*tests, method="bayes", **priors(shape, method)).b_life(10)
    ratio = b10_of(chains, method, r) / exact[:, None]
    se = np.sqrt(ratio.var(axis=1, ddof=1).mean() / ratio.size)
    rows.append(
        [n, r, shape, method, chains.acceptance.mean(), chains.r_hat.max(), ratio.mean(), se]
    )
    trace.plot(np.log(chains.shape[:500, 0, :3]), linestyle="-", linewidth=0.6)
    trace.set(
        title=f"{method}: n = {n}, {r} failures, shape {shape:g}", xlabel="Draw", ylabel="ln shape"
    )
report.figure(
    "traces",
    figure,
    "Three chains for one test at each point. Chains that have settled overlap, and show no drift.",
    "Four trace plots of the logarithm of the shape.",
)
heads = [
    "n",
    "failures",
    "shape",
    "method",
    "acceptance",
    "worst R-hat",
    "B10, sampled ÷ quadrature",
    "SE of that",
]
agreement = pd.DataFrame(rows, columns=heads).set_index(heads[:4])
report.table(
    "samplers",
    agreement,
    "Twenty tests at each point, with eight chains each. R-hat near 1 means that the chains agree with each other.",
    show=agreement.map("{:.4f}".format),
)
apart = ((agreement.iloc[:, 2] - 1).abs() / agreement.iloc[:, 3]).max()
say(f"The two ways of computing B10 are at most {apart:.1f} standard errors apart.")

# %% [markdown]
# ## The study
#
# Every method sees the same tests.


# %%
def trial(rng, size, n, shape, share):
    tests = run_test(rng, size, n, shape, share)
    b10 = {
        "LSE": weibnb.fit(*tests, method="least_squares").b_life(10),
        "MLE": weibnb.fit(*tests, method="mle").b_life(10),
    }
    if sampler == "quadrature":
        b10["NB"] = weibnb.fit(*tests, method="bayes").b_life(10)
        means = [(shape * (1 + deviation), sd) for deviation in DEVIATIONS.values()]
        informed = posterior_mean_b10(*tests, shape_priors=means, scale_prior=(scale, sd))
        b10.update(zip(DEVIATIONS, informed, strict=True))
    else:
        for method in METHODS[2:]:
            chains = metropolis(*tests, rng=rng, draws=draws, chains=1, **priors(shape, method))
            b10[method] = b10_of(chains, method, tests[1].sum())[:, 0]
    return {(method, "b10"): value - true_b10(shape) for method, value in b10.items()}


design = {"n": sizes, "shape": shapes, "share": shares}
study = simulate(trial, design, replications=replications, seed=seed)

copies = study.resample("b10")  # column 0 is the study; the others are bootstrap copies, for errors
score = {"MSE": copies.rms**2, "D": copies.mean.abs()}

# %%
found = study.of("b10")
results = pd.DataFrame(
    {
        "MSE": found["rms"] ** 2,
        "MSE_se": 2 * found["rms"] * found["rms_se"],
        "D": found["mean"].abs(),
        "bias": found["mean"],
        "bias_se": found["mean_se"],
        "missing": found["missing"],
    }
)
report.save("design_points", results, "MSE and D at every design point.")
say(f"""
    That made {len(results) * replications:,} estimates at {len(results)} points. Samples with no estimate:
    {results["missing"].sum()}. A report has every point in `design_points.csv`.
    """)

# %% [markdown]
# ## Tables 1 and 2: the ANOVAs
#
# An analysis of variance splits the variation of a score among the factors and their pairs. A large sum of squares (SS)
# marks a factor that matters; F compares its mean square (MS) with what is left over.


# %%
def terms_of(index):
    """The factors that vary, and their pairs if that leaves something over."""
    factors = [name for name in index.names if len(index.unique(name)) > 1]
    return [(name,) for name in factors] + (
        list(combinations(factors, 2)) if len(factors) > 2 else []
    )


def anova(values):
    terms = terms_of(values.index)
    if len(terms) < 2:
        return None  # one factor explains everything, and leaves no error to test it against
    formula = " + ".join(":".join(f"C({name})" for name in term) for term in terms)
    table = anova_lm(ols(f"y ~ {formula}", values.rename("y").reset_index()).fit())
    table.index = [*terms, "Error"]
    return table.set_axis(["df", "ss", "ms", "f", "p"], axis=1)


# %% [markdown]
# A sum of squares from a simulation has a Monte Carlo error of its own. The design is balanced, so each SS is also a sum
# of squared group means. That is quick enough to repeat on every bootstrap copy, and it checks statsmodels' result.


# %%
def sums_of_squares(frame):
    centred, effects = frame - frame.mean(), {}
    for term in terms_of(frame.index):
        means = centred.groupby(list(term)).transform("mean")
        effects[term] = means - sum(effects[(name,)] for name in term if len(term) > 1)
    effects["Error"], effects["Total"] = centred - sum(effects.values()), centred
    return pd.DataFrame(
        [(effect**2).sum() for effect in effects.values()],
        pd.Index(list(effects), tupleize_cols=False),
    )


# %%
LABELS = {"n": "Sample size", "shape": "Shape parameter", "share": "POFD", "method": "Method"}


def label(term):
    return term if isinstance(term, str) else " × ".join(LABELS[name] for name in term)


def anova_with_errors(frame):
    """The ANOVA of column 0; each entry's standard error; and F in every copy."""
    table = anova(frame[0])
    if table is None:
        return None, None, None
    ss = sums_of_squares(frame)
    assert np.allclose(ss[0].iloc[:-1], table["ss"], atol=1e-9 * ss[0].iloc[-1]), (
        "statsmodels disagrees"
    )
    table, ss = (
        part.set_axis(pd.Index(map(label, part.index), name="factor")) for part in (table, ss)
    )
    table.loc["Total", ["df", "ss"]] = table["df"].sum(), ss.loc["Total", 0]
    ms = ss.div(table["df"], axis=0)
    f = ms / ms.loc["Error"]
    errors = pd.DataFrame(
        {name: part.iloc[:, 1:].std(axis=1) for name, part in [("ss", ss), ("ms", ms), ("f", f)]}
    )
    return table.astype({"df": int}), errors, f


fixed = [LABELS[name] for name, levels in design.items() if len(levels) == 1]
if fixed:
    say(
        f"A factor with one level has no variation to analyse, so the ANOVA leaves out: {listing(fixed)}."
    )

printed = report.printed("lim_kim_tables_1_2", ["table", "factor"]).drop(columns="response")
printed = printed.rename(
    lambda name: name.replace("Censor ratio", "POFD").replace("*", " × "), level="factor"
)
UNSTATED = "The paper does not state its censoring, its posterior summaries or its chains, and ours may not be theirs."
HEADS = {"df": "Df", "ss": "SS", "ms": "MS", "f": "F", "p": "P"}
anovas, f_copies = {}, {}
for number, response in enumerate(score, 1):
    table, errors, f_copies[response] = anova_with_errors(score[response])
    anovas[response] = table
    if table is None:
        say(
            f"Only the method varies, so there is no ANOVA of {response}. Fig. 2 compares the methods directly."
        )
        table = score[response][[0]].set_axis([response], axis=1)
        report.check.table(f"Table {number}", printed.loc[number], table, comparable=False)
        report.save(f"table_{number}", table, f"{response} by method. No ANOVA is possible.")
        continue
    error = errors * np.sqrt(1 + replications / 1000)
    lowest_p = stats.f.sf(table["f"] + 4 * error["f"], table["df"], table.loc["Error", "df"])
    checked = report.check.table(
        f"Table {number}",
        printed.loc[number],
        table,
        error=error,
        allow=(table["p"] - lowest_p).to_frame("p"),
        reason="The tolerance is how far P falls if F is four standard errors higher.",
        comparable=papers_design,
        note=UNSTATED,
    )
    if not papers_design:
        checked["p"] = table["p"].round(3).map("{:.3f}".format).replace("nan", "–")
    report.table(
        f"table_{number}",
        table.join(errors.add_suffix("_se")),
        f"""ANOVA of {response}. A printed value is in grey under ours; shading and ≠ mark those more than four standard
        errors apart.""",
        show=checked.rename(columns=HEADS),
    )

# %% [markdown]
# ### Main effects and interactions
#
# The paper describes these plots without printing them. Each point is an average over all the other factors.

# %%
STYLES = {"LSE": look("least_squares"), "MLE": look("mle"), "NB": look("bayes")}
STYLES |= {name: look("informative_bayes", k) for k, name in enumerate(DEVIATIONS)}


def mean_by(response, *factors):
    """A score averaged over the other factors, in the study and its copies."""
    return score[response].groupby(list(factors), sort=False).mean()


def plot_methods(axes, values):
    for name in METHODS:
        axes.plot([name], [values[name]], markersize=8, **STYLES[name])
    axes.tick_params(axis="x", labelrotation=90, labelsize=8)


figure, axes = panels(
    8, columns=4, height=2.6, sharey="row", sharex="col", width_ratios=[1, 1, 1, 1.4]
)
for row, response in zip(axes.reshape(2, 4), score, strict=True):
    for panel, factor in zip(row, design, strict=False):
        panel.plot(mean_by(response, factor)[0], marker=".")
    plot_methods(row[3], mean_by(response, "method")[0])
    row[0].set(ylabel=f"Mean {response}", ylim=(0, None))
for panel, name in zip(axes[4:], LABELS.values(), strict=True):
    panel.set_xlabel(name)
report.figure(
    "main_effects",
    figure,
    """Main effects. Both scores are in units of time (squared, for MSE), and B10 itself grows with the shape. So a low
    score at a small shape does not mean a small relative error.""",
    "Mean MSE and mean D against sample size, shape, share of failures and method.",
)

figure, (first, second, third) = panels(3, height=4.2)
by_size = mean_by("MSE", "shape", "n")[0]
curves = [first.plot(by_size[shape], marker=".")[0] for shape in shapes]
first.legend(curves, [f"shape {shape:g}" for shape in shapes], fontsize=8)
first.margins(y=0.15)
first.set(xlabel="Sample size", ylabel="Mean MSE")
for panel, factor in [(second, "shape"), (third, "share")]:
    lines = mean_by("D", "method", factor)[0]
    for name in METHODS:
        panel.plot(lines[name], label=name, **STYLES[name])
    panel.set(xlabel=LABELS[factor], ylabel="Mean D")
legend(figure)
report.figure(
    "interactions",
    figure,
    "The three interactions that the paper discusses. Lines that are not parallel show an interaction.",
    "MSE by size and shape, and D by method against shape and against the share of failures.",
)

# %% [markdown]
# ## Figs. 2 and 3: the methods compared


# %%
def compare(axes, response, values):
    plot_methods(axes, values)
    overall = score[response][0].mean()
    axes.axhline(
        overall, color="black", linestyle="-", linewidth=1, label="mean of the whole study"
    )
    for side in (-1, 1):
        axes.axhline(
            overall * (1 + side * band),
            color="black",
            linestyle="--",
            linewidth=1,
            label=f"± {band:.0%}",
        )
    axes.update_datalim([(0, 0)])
    axes.autoscale_view()


figure, axes = panels(2, height=3.8)
for panel, response in zip(axes, score, strict=True):
    compare(panel, response, mean_by(response, "method")[0])
    panel.set(xlabel="Method", ylabel=f"Mean {response}")
legend(figure)
report.figure(
    "fig_2",
    figure,
    "MSE and D of each method, over the whole study. Lower is better.",
    "Mean MSE and D of each method.",
)
by_method = pd.DataFrame(
    {
        head: values
        for response in score
        for means in [mean_by(response, "method")]
        for head, values in [
            (response, means[0]),
            (f"{response}, SE", means.iloc[:, 1:].std(axis=1)),
        ]
    }
)
report.table(
    "methods", by_method, "The values in Fig. 2, with their Monte Carlo standard errors.", digits=3
)

advised = [n for n in sizes if n in guideline_sizes] or sizes[:3]
figure, axes = panels(2 * len(advised), columns=len(advised), height=2.7, sharey="row", sharex=True)
for row, response in zip(axes.reshape(2, -1), score, strict=True):
    for panel, n in zip(row, advised, strict=True):
        compare(panel, response, mean_by(response, "n", "method")[0][n])
        panel.set(title=f"n = {n}" * (response == "MSE"), xlabel="Method" * (response == "D"))
    row[0].set_ylabel(f"Mean {response}")
legend(figure)
report.figure(
    "fig_3",
    figure,
    "The same, within each sample size.",
    "Mean MSE and D of each method by sample size.",
)

# %% [markdown]
# ### The ANOVAs within each sample size
#
# The paper repeats its ANOVA within each size, and prints no table of it. Here is each term's share of the total SS.

# %%
within = {
    (response, n): anova_with_errors(score[response].xs(n, level="n"))[:2]
    for response in score
    for n in advised
}
within = {
    key: table.join(errors.add_suffix("_se"))
    for key, (table, errors) in within.items()
    if table is not None
}
if within:
    percent = pd.DataFrame(
        {key: 100 * table["ss"] / table.loc["Total", "ss"] for key, table in within.items()}
    )
    report.table(
        "anova_within_sizes",
        pd.concat(within, names=["response", "n"]),
        "Percent of the total SS, within each sample size. The saved table has the full ANOVAs.",
        show=percent.drop("Total")
        .map("{:.1f}".format)
        .set_axis([f"{r}, n = {n}" for r, n in percent], axis=1),
    )
else:
    say("Within one sample size only the method varies, so there is no ANOVA to make.")

# %% [markdown]
# ## Table 3: the advice
#
# The paper never defines its three symbols, but says that they rest on the mean MSE and D. We take the rule straight from
# the lines of Fig. 2, and judge a method by the *worse* of its two scores:
#
# | Symbol | Both scores are |
# |---|---|
# | ⊙ | under the lower dashed line |
# | ○ | under the mean |
# | Δ | under the upper dashed line |
# | – | not all under that line |

# %%
worse = np.maximum(
    *(mean_by(response, "n", "method") / score[response].mean() for response in score)
)
SYMBOLS = ["⊙", "○", "Δ", "–"]


def grade(ratio):
    return int(np.searchsorted([1 - band, 1, 1 + band], ratio))


# %%
printed_3 = report.printed("lim_kim_table_3", ["n"])
reach = 4 * worse.iloc[:, 1:].std(axis=1) * np.sqrt(1 + replications / 1000)
table_3 = (
    worse[0]
    .map(lambda ratio: SYMBOLS[grade(ratio)])
    .unstack()
    .loc[advised, METHODS]
    .rename_axis(columns=None)
)
for (n, method), symbol in printed_3.stack().items():
    if symbol:
        ratio, slack = (
            (worse[0][n, method], reach[n, method]) if papers_design else (np.nan, np.nan)
        )
        report.check.symbol(
            f"Table 3: {method}, n = {n}",
            symbol,
            SYMBOLS[grade(ratio)] if papers_design else "",
            also=SYMBOLS[grade(ratio - slack) : grade(ratio + slack) + 1],
            comparable=papers_design and band == 0.2,
            note=f"The worse score is {ratio:.2f} times the study's mean. The paper does not define its symbols.",
        )


def marked(n, method):
    check = report.check.rows.get(f"Table 3: {method}, n = {n}")
    return check if check and check.verdict != "not_comparable" else table_3.loc[n, method]


shown = pd.DataFrame(
    {method: [marked(n, method) for n in advised] for method in METHODS}, table_3.index
)
report.table(
    "table_3",
    table_3,
    "The advice by our rule, over the printed symbol. Unlike symbols are not marked where Monte Carlo error spans both.",
    show=shown,
)
report.table(
    "table_3_printed", printed_3, "The advice as printed. Its empty cells are not checked."
)

# %% [markdown]
# ## What holds and what does not
#
# A claim that one score is lower than another fails only if it is higher by more than four standard errors of the
# difference, which we get from the bootstrap copies.


# %%
def claim(text, test, *arguments, note=UNSTATED):
    """Test a claim about the paper's design. The test gives margins that must be positive, and its evidence."""
    margins, evidence = test(*arguments) if papers_design else (pd.DataFrame([[0, 0]]), "")
    report.check.claim(
        text, not refuted(margins).any(), evidence, comparable=papers_design, note=note
    )


MAIN, PLAIN, INFORMED = list(LABELS.values()), METHODS[:3], METHODS[3:]
by_n = mean_by("MSE", "n", "method")


def named(values, count=3):
    return listing(
        f"{name} ({value:,.0f})" if value >= 100 else f"{name} ({value:.3g})"
        for name, value in values.head(count).items()
    )


def significant():
    f = pd.concat(f_copies[response].loc[MAIN] for response in score)
    needed = stats.f.isf(0.05, anovas["D"].loc[f.index, "df"], anovas["D"].loc["Error", "df"])
    return f.sub(
        needed, axis=0
    ), f"The least F is {f[0].min():.0f}; {needed.max():.1f} is significant at 5%."


def strongest(response, leaders, among):
    f = f_copies[response].loc[among]
    return f.loc[leaders].min() - f.drop(leaders), f"The largest F are {named(f[0].nlargest(3))}."


def trends():
    signs = {"n": -1, "share": -1, "shape": 1}
    steps = pd.concat(
        sign * mean_by("MSE", factor).diff().dropna() for factor, sign in signs.items()
    )
    return steps, f"So it does at {(steps[0] > 0).sum()} of {len(steps)} steps."


def twice_the_others():
    d = mean_by("D", "shape", "method").loc[3]
    times = d / ((d.sum() - d) / (len(d) - 1))
    return times.loc[["IB(-80%)"]] - 1.5, (
        f"At shape 3 its D is {times.loc['IB(-80%)', 0]:.1f} times the mean of the others (we ask for 1.5). That of "
        f"IB(+80%) is {times.loc['IB(+80%)', 0]:.1f} times."
    )


def least(frame, best, among, what="MSE"):
    frame = frame().loc[among]
    return frame - frame.loc[best].min(), f"The least {what}: {named(frame[0].sort_values())}."


def alike(at_sizes, among):
    mse = by_n.loc[at_sizes].query("method in @among")
    ratio = mse / mse.groupby("n").transform("mean")
    evidence = f"The MSEs run from {ratio[0].min():.2f} to {ratio[0].max():.2f} times their mean. We ask for ±20%."
    return 0.2 - (ratio - 1).abs(), evidence


def ordered(response, *pairs):
    means = mean_by(response, "method")
    margins = pd.DataFrame(
        [means.loc[f"IB({high}%)"] - means.loc[f"IB({low}%)"] for low, high in pairs]
    )
    return margins, f"Their {response}: {named(means.loc[INFORMED, 0], 5)}."


PAIRS = [label(pair) for pair in combinations(LABELS, 2)]
SUMMARY = "The paper does not say how NB summarises its posterior, and this ranking depends on it."
claim("all four factors affect both MSE and D", significant)
for response, pair in [("MSE", label(("n", "shape"))), ("D", label(("shape", "method")))]:
    claim(
        f"sample size and shape are the strongest effects on {response}",
        strongest,
        response,
        MAIN[:2],
        MAIN,
    )
    claim(f"the largest interaction for {response} is {pair}", strongest, response, [pair], PAIRS)
claim("MSE falls with more units, more failures and a smaller shape", trends)
claim(
    "at large shapes, IB(-80%) has about twice the D of the others",
    twice_the_others,
    note="The text seems to have the sign wrong: it is IB(+80%) that stands out.",
)
claim(
    "with no prior, NB has the least D once more than 40% fail",
    least,
    lambda: score["D"].query("share > 0.4").groupby("method").mean(),
    ["NB"],
    PLAIN,
    "D",
)
claim(
    "above 30 units, the methods perform alike",
    alike,
    [40, 50],
    METHODS,
    note="All the errors shrink, but the ratios between the methods remain.",
)
for n in (10, 20, 30):
    claim(
        f"with {n} units, informative Bayes is best",
        least,
        lambda n=n: by_n.loc[n],
        INFORMED,
        METHODS,
    )
claim(
    "with 10 units and no prior, LSE is best",
    least,
    lambda: by_n.loc[10],
    ["LSE"],
    PLAIN,
    note=SUMMARY,
)
claim("with 20 units and no prior, LSE, MLE and NB serve alike", alike, [20], PLAIN)
claim(
    "with 30 units and no prior, MLE is best",
    least,
    lambda: by_n.loc[30],
    ["MLE"],
    PLAIN,
    note=SUMMARY,
)
ladder = [("0", "-40"), ("-40", "-80"), ("0", "+40"), ("+40", "+80")]
claim("informative Bayes improves as its prior gets more accurate", ordered, "MSE", *ladder)
claim(
    "a prior shape that is too low biases B10 less than one too high",
    ordered,
    "D",
    ("-40", "+40"),
    ("-80", "+80"),
)
claim(
    "understating the shape is better than using its true value",
    ordered,
    "MSE",
    ("-40", "0"),
    note="The true value has the least MSE. The paper may mean only that too low is safer than too high.",
)
report.scorecard()

# %% [markdown]
# ## Beyond the paper
#
# ### Two failures are too few for a posterior mean
#
# Put $r = 2$ into the NB formulas. The density $p(\beta)$ then stays above zero as $\beta$ nears 0, where
# $E[\ln B_{10} \mid \beta]$ grows like $1/\beta$, so the integral diverges. A grid or a chain still returns a number, but
# that number depends on the smallest shape that it reaches. This is why we use the posterior median there.

# %%
times, failed, counts = run_test(
    stream(seed, r=2), min(replications, 1000), sizes[0], shapes[-1], 0
)
estimates = {
    f"exp E[ln B10], shapes from {least:g}": nb_by_hand(
        times[:, :2], counts[-1], np.geomspace(least, 1e4, 500)
    )
    for least in (0.1, 0.01, 0.001, 0.0001)
}
estimates["posterior median"] = weibnb.fit(times, failed, counts, method="bayes").b_life(10)

# %%
drift = pd.DataFrame(
    {
        name: {"mean B10": b.mean(), "MSE": np.mean((b - true_b10(shapes[-1])) ** 2)}
        for name, b in estimates.items()
    }
).T.rename_axis("NB with two failures")
report.table(
    "two_failures",
    drift,
    f"""The same tests of {sizes[0]} units at shape {shapes[-1]:g}, where the true B10 is {true_b10(shapes[-1]):.3g}. Any
    ANOVA that includes such points depends on this choice, the paper's too.""",
    digits=3,
)

# %% [markdown]
# ### Try it: what if the scale's prior is wrong too?
#
# In the paper, even IB(±80%) knows the scale closely. A real prior can miss on both. In JupyterLab, drag the two errors,
# and see how soon the prior costs more than it gives.


# %%
def explore(shape_error=0.0, scale_error=0.3, n=10, share=0.4):
    shape = middle(shapes)
    tests = run_test(stream(seed, n=n, shape=shape, share=share), 600, n, shape, share)
    wrong = {
        "shape_prior": (shape * (1 + shape_error), sd),
        "scale_prior": (scale * (1 + scale_error), sd),
    }
    figure, axes = panels(height=3)
    for name, style, options in [
        ("MLE", look("mle"), {}),
        ("NB", look("bayes"), {"method": "bayes"}),
        ("IB", look("informative_bayes"), {"method": "bayes", **wrong}),
    ]:
        b10 = weibnb.fit(*tests, **options).b_life(10)
        low, median, high = np.quantile(b10, [0.05, 0.5, 0.95])
        name = f"{name}, MSE {np.mean((b10 - true_b10(shape)) ** 2):.3g}"
        axes.plot(
            [low, median, high], [name] * 3, markevery=[1], markersize=10, linewidth=3, **style
        )
    axes.axvline(true_b10(shape), color="black", linestyle=":", label="true B10")
    title = f"n = {n}; prior means off by {shape_error:+.0%} (shape) and {scale_error:+.0%} (scale)"
    axes.set(title=title, xlabel="Estimated B10 (units of time)", ylabel="Method", ylim=(2.5, -0.5))
    legend(figure)
    return figure


report.figure(
    "explore",
    explore(),
    "The median of each method's estimates, and the range of the middle 90%.",
    "Three horizontal ranges of estimated B10, with the true value marked.",
)

# %% tags=["widget"]
sliders = interact(
    explore,
    shape_error=(-0.8, 0.8, 0.1),
    scale_error=(-0.5, 1.0, 0.1),
    n=(5, 50),
    share=(0.2, 1.0, 0.1),
)

# %% [markdown]
# ### For practice
#
# - A prior helps as far as it is right. If you must err on the shape, err low: a high shape makes B10 too optimistic.
# - NB's posterior is worth more than its point estimate. Its quantiles are exact confidence bounds for these tests, and
#   `weibnb fit` gives them by default.
# - `weibnb plan` asks the paper's question for your own shape, share of failures and precision.

# %%
cells = [report.check.tally(f"Table {k}: ss") for k in (1, 2)]
agree, compared = sum(c["agrees"] for c in cells), sum(c["agrees"] + c["differs"] for c in cells)
finding = (
    f"{by_method['MSE'].idxmin()} has the least MSE, {by_method['MSE'][:3].idxmin()} the least of the methods with no "
    f"prior, and {by_method['D'].idxmax()} the largest bias. (NB is Bayes with no prior knowledge, and "
    "IB is Bayes with a prior shape that is off by the percentage shown.)"
)
if compared:
    ours, theirs = (
        pd.concat([t["ss"][:-2] for t in ts]).astype(float)
        for ts in (anovas.values(), [printed.loc[1], printed.loc[2]])
    )
    finding = (
        f"The ANOVAs show the paper's pattern in outline (the sums of squares have rank correlation "
        f"{stats.spearmanr(ours, theirs).statistic:.2f} with the printed ones), but only {agree} of {compared} agree "
        f"in value. {finding}"
    )
say(f"**In short.** {finding}")
report.finish(finding, picture="fig_2")
