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
    look,
    metropolis,
    panels,
    posterior_mean_b10,
)
from weibnb.kit import say, show, simulate, stream
from weibnb.papers.lim_kim import (
    checks as paper_checks,
    figures as paper_figures,
    tables as paper_tables,
)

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
axes, figure, y = paper_figures.fig_1(
    report, DEVIATIONS, METHODS, replications, shapes, shares, sizes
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
axes, figure, method, middle, n, ratio = paper_figures.traces(
    report, METHODS, axes, b10_of, draws, figure, priors, run_test, seed, shapes, shares, sizes
)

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
paper_tables.design_points(report, replications, study)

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
LABELS, UNSTATED, anova_with_errors, anovas, f_copies, label, printed, response = (
    paper_tables.tables_1_2(
        report, anova, design, papers_design, replications, score, sums_of_squares
    )
)

# %% [markdown]
# ### Main effects and interactions
#
# The paper describes these plots without printing them. Each point is an average over all the other factors.

# %%
axes, figure, mean_by, panel, plot_methods, response, row = paper_figures.effects(
    report, DEVIATIONS, LABELS, METHODS, axes, design, figure, response, score, shapes
)

# %% [markdown]
# ## Figs. 2 and 3: the methods compared


# %%
advised, by_method, n, response = paper_figures.figs_2_3(
    report,
    axes,
    band,
    figure,
    guideline_sizes,
    mean_by,
    n,
    panel,
    plot_methods,
    response,
    row,
    score,
    sizes,
)

# %% [markdown]
# ### The ANOVAs within each sample size
#
# The paper repeats its ANOVA within each size, and prints no table of it. Here is each term's share of the total SS.

# %%
paper_tables.anova_within_sizes(report, advised, anova_with_errors, score)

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
n = paper_tables.table_3(
    report,
    METHODS,
    SYMBOLS,
    advised,
    band,
    grade,
    method,
    n,
    papers_design,
    ratio,
    replications,
    worse,
)

# %% [markdown]
# ## What holds and what does not
#
# A claim that one score is lower than another fails only if it is higher by more than four standard errors of the
# difference, which we get from the bootstrap copies.


# %%
paper_checks.claims(
    report,
    LABELS,
    METHODS,
    UNSTATED,
    anovas,
    f_copies,
    label,
    mean_by,
    n,
    papers_design,
    response,
    score,
)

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
paper_tables.two_failures(report, estimates, shapes, sizes, true_b10)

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
