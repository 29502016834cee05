# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: weibnb,-jupytext.text_representation.jupytext_version
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
#   weibnb:
#     lesson:
#       minutes: 60
#       order: 6
#       question: My test stops early. Does prior knowledge help, and how wrong may it be?
#     paper: true
#     slow: true
# ---

# %% [markdown]
# # Lim and Kim: does prior knowledge help a short test?
#
# You must tell a customer how long a part lasts. The usual figure is B10, the age by which a tenth of such parts have
# failed. You can afford to test ten or twenty, and you cannot wait for them all to fail. How should you estimate B10
# from so little?
#
# The paper holds a contest between least squares, maximum likelihood, and Bayes's rule with and without prior
# knowledge. It ends with advice for each sample size. You will build each method, rerun the contest, and find that good
# prior knowledge does help. The advice for a test without it turns on details that the paper leaves open.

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
draws = 2000  # Metropolis-Hastings draws in each chain [100 to 10,000]
# sizes in Fig. 3 and Table 3, if the study has them [1 to 10 values, 2 to 5000]
guideline_sizes = [10, 20, 30]
band = 0.2  # half-width of the band about the mean, in Figs. 2 and 3 and Table 3 [0.01 to 0.9]

# Choices: how to read the paper. A what-if is one that its text or tables rule out.
# Bayes's estimate; mean and log_mean are what-ifs [plug_in or median or mean or log_mean]
bayes_estimate = "plug_in"
scale_cutoff = 3.0  # with quadrature, NB's largest scale, in true scales [1.05 to 1000]
chain_step = 1.0  # with metropolis, the standard deviation of NB's steps [0.001 to 1000]
regress = "y_on_x"  # LSE's direction of regression; x_on_y is a what-if [y_on_x or x_on_y]
positions = "benard"  # LSE's plotting positions [benard or mean or hazen]
censoring = "at_failure"  # when a test stops [at_failure or at_next_failure or at_time]
best_by = "both"  # which score ranks the methods [mse or both]
symbol_rule = "worse"  # which score earns Table 3's symbols [worse or average or mse]

# Accepted, but with no effect: the two comparisons that the paper makes are two claims.
too_low_against = "high"  # no effect [high or each_high or truth]

# %%
import numpy as np
import pandas as pd
import weibnb
from scipy import special
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from weibnb.kit import (
    Report,
    cut_off_means,
    informed_means,
    log_mean_b10,
    metropolis,
    show,
    stream,
)
from weibnb.papers.lim_kim import checks, figures, study, tables

report = Report("lim_kim", globals())

# %% [markdown]
# **The paper.** Lim, J. H. and Kim, Y. S. (2017). Comparison of Methods for Estimation of Sample Sizes under the
# Weibull Distribution. Kyonggi University. Our copy has no images, so its figures are rebuilt from the captions and
# text.
# [Search for the paper](https://scholar.google.com/scholar?q=Lim+Kim+Estimation+of+Sample+Sizes+under+the+Weibull).

# %% [markdown]
# ## A test that stops early
#
# The paper writes $\alpha$ for the *scale* and $\beta$ for the *shape*. The share of units that survive to age $t$ is
# $R(t) = \exp[-(t/\alpha)^\beta]$, and B10 is the age at which $R = 0.9$.


# %%
def b10(beta, alpha):
    return alpha * (-np.log(0.9)) ** (1 / beta)


# %% [markdown]
# Here is a test of ten units that stops at the fourth failure. The paper would say that its *proportion of observed
# failure data*, or POFD, is 40%.

# %%
lives = np.array([3.1, 5.2, 6.0, 7.9, 8.4, 9.6, 11.0, 12.3, 14.1, 17.5])
times = np.minimum(lives, lives[3])
failed = np.arange(10) < 4

# %%
figures.censoring(report, lives, times, failed)

# %% [markdown]
# The six survivors are *censored*: we know only that their lives are longer than the test.
#
# ## Four ways to estimate
#
# ### Least squares, or LSE (Eqs. 4 and 5)
#
# As in the earlier lessons, we fit a line on probability paper, where $\ln[-\ln R] = \beta \ln t - \beta \ln \alpha$.
# Only the four failures are plotted. The survivors enter through the median ranks, which count all ten units.

# %%
share_failed = (np.arange(1, 5) - 0.3) / (10 + 0.4)
slope, intercept = np.polyfit(np.log(times[failed]), np.log(-np.log(1 - share_failed)), 1)
by_hand = {"LSE": (slope, np.exp(-intercept / slope))}

# %% [markdown]
# ### Maximum likelihood, or MLE (Eqs. 6–10)
#
# A survivor contributes its chance of lasting until $t$, which is $R(t)$. A failure contributes that too, times the
# hazard at that age, $(\beta/t)(t/\alpha)^\beta$. Take logarithms, and write $z = \beta \ln(t/\alpha)$. Then every unit
# adds $-e^z$, and a failure also adds $\ln \beta + z$. We drop its $-\ln t$, which does not involve the parameters.


# %%
def log_likelihood(beta, alpha, times, failed):
    beta, alpha = beta[..., None], alpha[..., None]  # a last axis for the units
    z = beta * np.log(times / alpha)
    return np.sum(failed * (np.log(beta) + z) - np.exp(z), axis=-1)


# %% [markdown]
# With only two parameters, we can try a whole grid of them and take the best.

# %%
beta, alpha = np.meshgrid(np.linspace(0.02, 10, 250), np.linspace(3.05, 29.95, 270))
likelihood = np.exp(log_likelihood(beta, alpha, times, failed))
by_hand["MLE"] = beta.flat[likelihood.argmax()], alpha.flat[likelihood.argmax()]

# %% [markdown]
# ### Bayes: NB and IB (Eqs. 11–18)
#
# Bayes's rule multiplies the likelihood by a *prior*, which says how plausible each pair of parameters was before the
# test. The product is the *posterior*, which says how plausible they are after it. The paper tries two kinds of prior.
#
# - **NB**, for non-informative Bayes, uses $1/(\alpha\beta)$. That is flat in the logarithm of each parameter, and is
#   meant to express no opinion.
# - **IB**, for informative Bayes, gives each parameter a *gamma* prior: a distribution on the positive numbers, with a
#   chosen mean and a variance of 1. The scale's mean is the truth. The shape's may be wrong on purpose, so that
#   IB(-40%) means a guess that is 40% too low.
#
# For our test we take prior means of 2 for the shape and 10 for the scale.


# %%
def log_gamma(value, mean, variance):
    return (mean**2 / variance - 1) * np.log(value) - mean / variance * value


def informative(shape_mean, scale_mean, variance):
    return lambda beta, alpha: (
        log_gamma(beta, shape_mean, variance) + log_gamma(alpha, scale_mean, variance)
    )


def non_informative(beta, alpha):
    return -np.log(alpha * beta)


# %%
priors = {"NB": non_informative, "IB": informative(2, 10, 1)}
posteriors = {name: likelihood * np.exp(prior(beta, alpha)) for name, prior in priors.items()}

# %%
figures.posteriors(report, beta, alpha, {"Likelihood": likelihood} | posteriors)

# %% [markdown]
# The likelihood has a long tail to the right. A small shape with a far larger scale still explains four early failures
# passably, since the test says nothing of what happens later. NB keeps that tail, and IB's prior cuts it off. Let the
# test run longer, and watch the data take over from the prior.


# %% tags=["folded"]
def longer_test(failures=2):
    seen = np.minimum(lives, lives[failures - 1]), np.arange(10) < failures
    surface = np.exp(log_likelihood(beta, alpha, *seen))
    surfaces = {name: surface * np.exp(prior(beta, alpha)) for name, prior in priors.items()}
    return figures.longer_test(beta, alpha, {"Likelihood": surface} | surfaces, failures)


report.slider("longer_test", longer_test, failures=[2, 3, 4, 6, 8, 10])

# %% [markdown]
# The paper estimates the two parameters, and then computes B10 from them. It does not say how a posterior gives an
# estimate. The usual way is its mean, which here is a weighted average over the grid. Summing over a grid like this is
# called *quadrature*.

# %%
for name, posterior in posteriors.items():
    by_hand[name] = np.average(beta, weights=posterior), np.average(alpha, weights=posterior)

# %% [markdown]
# Here are the four estimates of B10, beside those of the package.

# %% tags=["folded"]
package = {
    "LSE": weibnb.fit(times, failed, method="least_squares"),
    "MLE": weibnb.fit(times, failed, method="mle"),
    "NB": cut_off_means(times, failed, largest_scales=[30])[0],
    "IB": informed_means(times, failed, shape_priors=[(2, 1)], scale_prior=(10, 1))[0],
}
both = {
    name: {"B10 by hand": b10(*by_hand[name]), "weibnb": np.squeeze(b10(fit.shape, fit.scale))}
    for name, fit in package.items()
}
show(pd.DataFrame(both, dtype=float), digits=3)

# %% [markdown]
# The two rows agree as closely as our coarse grid allows. The four columns do not, and that is why the paper holds a
# contest.
#
# ## An average that does not exist
#
# Our grid stopped at a scale of 30, and so it cut off NB's long tail. Would a wider grid have changed the estimate?
#
# The paper may have taken posterior means too, but it has no grid. It uses a *chain* (the Metropolis–Hastings method):
# a random walk that spends time in each place in proportion to the posterior there, so that an average along the walk
# is a posterior mean. Propose a random step. If it leads uphill, take it. If it leads downhill, take it with a chance
# equal to the ratio of the two heights, and otherwise stay where you are.

# %% [markdown] tags=["aside"]
# #### That rule, in code


# %% tags=["aside"]
def walk(times, failed, prior, start, step, rng):
    """A chain for each row of times. The result's axes are draw, parameter and row."""
    here = np.outer(start, np.ones(len(times)))
    height = log_likelihood(*here, times, failed) + prior(*here)
    path = []
    for _ in range(draws):
        there = here + step * rng.standard_normal(here.shape)
        with np.errstate(all="ignore"):  # a step to a negative value gives NaN, and is refused
            new_height = log_likelihood(*there, times, failed) + prior(*there)
        accept = np.log(rng.random(len(times))) < new_height - height
        here, height = np.where(accept, there, here), np.where(accept, new_height, height)
        path.append(here)
    return np.array(path)


# %% [markdown]
# Here is the scale along three such walks under each prior. The test is a harder one, which the paper's study also has:
# our ten units, stopped at the second failure.

# %% tags=["folded"]
hard_times, hard_failed = np.tile(np.minimum(lives, lives[1]), (3, 1)), np.arange(10) < 2
paths = {
    name: walk(hard_times, hard_failed, prior, (2, 10), 0.7, stream(seed, prior=name))
    for name, prior in priors.items()
}

# %%
figures.traces(report, paths)

# %% [markdown]
# On the right is a healthy trace: the three chains overlap in one fuzzy band, and any stretch of it would give the same
# average. On the left they drift apart in long excursions, and a longer walk will not cure that. NB's tail falls so
# slowly that **the posterior mean of its scale is infinite**. That is so for any number of failures, so our own
# estimate did depend on where the grid stopped. The posterior itself is sound, and only its mean is not.
#
# A chain returns a number all the same, because it never gets very far out. That number depends on how far the chain
# wanders, and the paper gives neither its step nor its length. We imitate a chain by a grid that is cut off at a
# multiple of the *true* scale. No user knows that scale, so this is a way to rerun the study, and not a method for real
# data. We also try the posterior *medians*, which always exist and fit the paper's text just as well. Each way of
# settling such an open choice is a **reading** of the paper, and we test every claim under all of them.

# %% [markdown] tags=["aside"]
# #### Why that mean is infinite
#
# Write $r$ for the number of failures, and $S = \sum t^\beta$ over all units. Likelihood times prior is then
#
# $$\beta^{r-1} \prod_{\text{failed}} t^{\beta} \cdot \alpha^{-r\beta - 1} \exp(-S/\alpha^\beta)$$
#
# Hold the shape fixed, and change variable from $\alpha$ to $g = S/\alpha^\beta$. Then $\alpha^{-r\beta} = (g/S)^r$,
# and $d\alpha/\alpha$ becomes $dg/(\beta g)$, apart from its sign. The expression falls into two parts:
#
# $$\frac{\beta^{r-2}}{S^r} \prod_{\text{failed}} t^{\beta} \cdot g^{r-1} e^{-g}$$
#
# The first part is the posterior of the shape. The second says that $g$ has a gamma distribution, whatever the shape.
# Now the scale is $(S/g)^{1/\beta}$, so its mean needs the integral of $g^{r - 1 - 1/\beta} e^{-g}$. That blows up at
# $g = 0$ whenever $\beta \leq 1/r$. Such small shapes may be unlikely, but they are never impossible, and a small
# chance times infinity is still infinity.

# %% [markdown] tags=["aside"]
# #### Checking that a cut-off can stand in for a chain
#
# Long chains at every design point take many minutes. But if a chain's only effect is to stop short somewhere, then a
# grid that is cut off at the same place should give the same results. We test that on ten units with two, four or six
# failures. Each chain starts at the true values, shape 2 and scale 10.

# %% tags=["aside"]
rng = stream(seed, check="wandering")
few_lives = np.sort(10 * rng.weibull(2, (360, 10)))
failures = np.repeat([2, 4, 6], 120)
ends = few_lives[np.arange(360), failures - 1, None]
few = np.minimum(few_lives, ends), few_lives <= ends

# %% tags=["aside"]
by_chains = {}
for step in [0.1, 0.3, 1]:
    path = walk(*few, non_informative, (2, 10), step, rng)
    by_chains[step] = b10(*path.mean(axis=0)) - b10(2, 10)

cutoffs = np.array([1.25, 2, 3, 5])
means = cut_off_means(*few, largest_scales=10 * cutoffs)
by_cutoff = {c: b10(m.shape, m.scale) - b10(2, 10) for c, m in zip(cutoffs, means, strict=True)}

# %% tags=["aside"]
figures.wandering(report, failures, by_chains, by_cutoff)

# %% [markdown] tags=["aside"]
# Longer steps act like a later cut-off: both raise the error, and both matter most when failures are fewest. Very short
# steps can do better than any cut-off, but only because such a chain barely leaves the true values that it started at.
# So the cut-off is a fair stand-in for a chain that moves, and we use it by default. Setting `sampler = "metropolis"`
# runs the whole study with real chains instead.

# %% [markdown] tags=["aside"]
# #### How we read the paper
#
# These are the open choices. An option that the paper's own text or tables rule out is only a *what-if*, and moves no
# finding.

# %% tags=["aside"]
readings = report.readings(checks.choices(sampler, medians=True))

# %% [markdown]
# ## The contest
#
# A *design point* is one sample size, true shape, POFD and method. At each, the paper simulates $m$ tests, and scores
# the estimates of B10 in two ways (Eqs. 1 and 2):
#
# $$D = \left| B_{10} - \frac{1}{m} \sum \hat{B}_{10} \right|, \qquad MSE = \frac{1}{m} \sum \left(B_{10} - \hat{B}_{10}\right)^2$$
#
# D is the size of the bias, or how far off a method is on average. MSE, the mean squared error, counts the scatter as
# well. Here is one case: a thousand tests of ten units with shape 2, each stopped at its fourth failure. The paper's
# true scale is 10 throughout.


# %%
def one_case(rng, size, n, shape, share):
    lives = np.sort(scale * rng.weibull(shape, (size, n)))
    stop = lives[:, [round(share * n) - 1]]
    tests, sd = (np.minimum(lives, stop), lives <= stop), prior_variance**0.5
    fits = {
        "LSE": weibnb.fit(*tests, method="least_squares"),
        "MLE": weibnb.fit(*tests, method="mle"),
        "NB": cut_off_means(*tests, largest_scales=[scale * scale_cutoff])[0],
        "IB(0%)": informed_means(*tests, shape_priors=[(shape, sd)], scale_prior=(scale, sd))[0],
    }
    scores = {}
    for name, fit in fits.items():
        error = b10(fit.shape, fit.scale) - b10(shape, scale)
        scores[name] = {"MSE": np.mean(error**2), "D": abs(np.mean(error))}
    return pd.DataFrame(scores)


show(one_case(np.random.default_rng(seed), 1000, n=10, shape=2, share=0.4), digits=2)

# %% [markdown]
# The full study does the same at every design point, with the wrong priors too.

# %% [markdown] tags=["aside"]
# #### The paper's Fig. 1, and the full study

# %% tags=["aside"]
figures.fig_1(report)

# %% [markdown] tags=["aside"]
# First we need to stop a test. One that stops at a set time may see hardly any failures, and a line through those can
# put B10 anywhere. So we let it run on until at least two units, and a tenth of them, have failed.


# %% tags=["aside"]
def stop_tests(lives, shape, share, censoring):
    """Times and failures, from sorted lives with a test in each row."""
    n = lives.shape[1]
    r = max(round(share * n), 2)
    if censoring == "at_time" and share < 1:
        planned = scale * (-np.log(1 - share)) ** (1 / shape)
        end = np.maximum(planned, lives[:, [max(n // 10, 2) - 1]])
        return np.minimum(lives, end), lives <= end
    last = min(r, n - 1) if censoring == "at_next_failure" else r - 1
    return np.minimum(lives, lives[:, [last]]), np.tile(np.arange(n) < r, (len(lives), 1))


# %% [markdown] tags=["aside"]
# The study is run under every reading, on the same lives. If `sampler` asks for real chains, it takes them from our own
# `walk`, started at the true values.


# %% tags=["aside"]
def chain(tests, shape, guess, step, rng):
    prior = non_informative if guess is None else informative(guess, scale, prior_variance)
    return walk(*tests, prior, (shape, scale), step, rng)


# %% tags=["aside"]
design = {"n": sorted(sample_sizes), "shape": sorted(shapes), "share": sorted(failure_shares)}
everything = study.under_every_reading(report, readings, design, stop_tests, chain)
scores = checks.Scores(report, readings, everything)
tables.design_points(report, scores)

# %% [markdown]
# ### Which factors matter? (Tables 1 and 2)
#
# Nobody can read hundreds of scores, so the paper starts with averages. A *main effect* is the mean score at each level
# of one factor, taken over all the other factors.

# %%
figures.main_effects(report, scores)

# %% [markdown]
# A steep line marks a factor that matters. The shape needs care: a very small shape has a tiny B10, and so tiny errors
# in it.
#
# An *interaction* means that the effect of one factor depends on another. Extra units remove more error at a large
# shape than at a small one, for example.

# %% [markdown] tags=["aside"]
# #### The interactions, in pictures
#
# Each panel draws one factor's effect once for each level of another. Parallel lines mean no interaction, and lines
# that fan out or cross mean that there is one.

# %% tags=["aside"]
figures.interactions(report, scores)


# %% [markdown] tags=["aside", "papers-design"]
# At the paper's settings, the top panel fans out to the left: extra units remove far more error at a large shape than
# at a small one. In the lower left, one prior pulls away from the rest as the shape grows. It is the one whose shape is
# too high. In the lower right, NB's bias falls steeply as more of the units fail.

# %% [markdown]
# An *analysis of variance* (ANOVA) puts numbers on these pictures. It takes the total squared variation of a score
# about its mean, and shares it out among the factors and their pairs. In the formula, `C` marks a factor as a set of
# categories, and squaring their sum asks for every pair.


# %%
def anova(score):
    factors = [f"C({name})" for name in score.index.names if len(score.index.unique(name)) > 1]
    formula = f"score ~ ({' + '.join(factors)}) ** {2 if len(factors) > 2 else 1}"
    return anova_lm(ols(formula, score.rename("score").reset_index()).fit())


# %% [markdown]
# The column to read is SS, the sum of squares: the larger it is, the more that row matters. The others test whether a
# row matters at all. Df counts the numbers that it takes to describe its effect, MS is SS divided by Df, F compares MS
# with the error row, and P is the chance of so large an F if the row had no effect. Expect some marks of difference from
# the paper, since it does not give all the details of its simulation.

# %%
tables.tables_1_2(report, scores, anova)

# %% [markdown] tags=["aside"]
# #### How much of this hangs on our reading

# %% [markdown] tags=["aside", "papers-design"]
# At the paper's settings, you can also compare ours with the printed ones. Only the SS count as checks, since the other
# columns follow from them. Both studies have their luck, so an unmarked cell is only roughly the same.

# %% [markdown] tags=["aside"]
# How much do these results owe to our reading? The next table changes one choice at a time.

# %% tags=["aside"]
tables.closeness(report, scores)

# %% [markdown] tags=["aside"]
# Look for the rows in which the best method changes.

# %% [markdown] tags=["aside", "papers-design"]
# We set the default wandering with the printed tables in view. So its nearness to them shows that the paper *can* be
# read to give them roughly. It does not show that this is what the authors did.

# %% [markdown]
# ### Which method is best? (Figs. 2 and 3)

# %%
figures.fig_2(report, scores)
tables.methods(report, scores)

# %% [markdown]
# It is no surprise if a prior that is centred on the truth does well, since it was handed the answer. The useful
# question is how the *wrong* priors compare with the first three bars. Next we split the same scores by sample size.

# %%
figures.fig_3(report, scores)

# %% [markdown]
# The vertical lines stay in place from panel to panel, while the bars shrink. The gaps between the methods shrink with
# them, so the choice of method matters most when data is scarce.

# %% [markdown] tags=["aside"]
# #### The ANOVA within each sample size
#
# The paper repeats its ANOVA within each size, and prints no table of it.

# %% tags=["aside"]
tables.anova_within_sizes(report, scores, anova)

# %% [markdown]
# ## The advice (Table 3)
#
# The paper grades each method with three symbols, and gives the worst none (a dash). It does not define them, so we grade the
# worse of a method's two scores by the vertical lines above. From best to worst, ⊙ is left of the first dashed line, ○
# is left of the mean, and Δ is left of the second dashed line.

# %%
tables.table_3(report, scores)

# %% [markdown]
# The grades improve down the table, since every method is compared with the mean of the whole study. But how firm is
# the advice for someone with no prior? This slider changes only how far NB's chain may wander. The tests stay the same,
# and so do LSE and MLE. The bars show MSE alone, and counting D as well can change the winner.

# %% tags=["folded"]
wandered = scores.by_wandering()


def advice(wandering=scale_cutoff if sampler == "quadrature" else chain_step):
    return figures.advice(scores, wandered[wandering])


# %%
report.slider("advice", advice, wandering=list(wandered))

# %% [markdown]
# ## What holds
#
# Each of the paper's claims gets a sentence on where it holds, and then a label. A case counts as holding or failing
# only if the margin is more than four standard errors. Where another reading changes the result, the sentence names
# it, and gives in brackets the parameter with which you can try it. Three choices that the paper leaves open come up
# again and again:
#
# - **How to weigh MSE against D** (`best_by`). One method can have the smaller MSE while another has the smaller D. The
#   paper ranks by both, and gives no weights. Our *joint score* is the mean of the two, with D rescaled so that both
#   count equally. The other reading ranks by MSE alone.
# - **Where LSE plots the failures** (`positions`). We put the $i$th of $n$ at its median rank, $(i - 0.3)/(n + 0.4)$.
#   The *mean rank*, $i/(n + 1)$, puts the first failures higher, and so gives a lower B10.
# - **How a posterior becomes an estimate** (`bayes_estimate`). We take its means. Its medians are pulled much less by
#   NB's long tail.
#
# If a claim turns on one of these, it is not thereby wrong. We just cannot tell which choice the authors made.

# %%
checks.claims(report, scores)

# %% [markdown]
# ## Beyond the paper
#
# ### What if the scale's prior is wrong too?
#
# In the paper, even the worst prior knows the scale closely. A real prior can miss on both. These are tests of ten
# units that stop at the fourth failure. Move the two errors, and see how soon the prior costs more than it gives.


# %% tags=["folded"]
def explore(shape_error=0.0, scale_error=0.3):
    tests = stop_tests(np.sort(10 * stream(seed, n=10).weibull(2, (600, 10))), 2, 0.4, "at_failure")
    shape_prior, scale_prior = (2 * (1 + shape_error), 1), (10 * (1 + scale_error), 1)
    fits = {
        "MLE": weibnb.fit(*tests),
        "NB": cut_off_means(*tests, largest_scales=[10 * scale_cutoff])[0],
        "IB": informed_means(*tests, shape_priors=[shape_prior], scale_prior=scale_prior)[0],
    }
    estimates = {name: b10(fit.shape, fit.scale) for name, fit in fits.items()}
    return figures.explore(estimates, b10(2, 10), shape_error, scale_error)


# %%
errors = {"shape_error": [-0.8, -0.4, 0, 0.4, 0.8], "scale_error": [-0.5, -0.3, 0, 0.3, 0.6, 1]}
report.slider("explore", explore, **errors)

# %% [markdown]
# ### Is it safer to guess low?
#
# The paper finds that a prior shape which is too low does less harm than one which is too high. But its priors all have
# the same variance, so the low ones are vague for their size, and the data soon overrules them. (A gamma has no hump
# at all unless its mean is above its standard deviation.) An engineer is more likely to be unsure by some *share* of
# the guess, so let us give each prior a standard deviation of a third of its mean.

# %% tags=["folded"]
tests = stop_tests(np.sort(10 * stream(seed, n=10).weibull(2, (1000, 10))), 2, 0.4, "at_failure")
guesses = {f"shape off by {error:+.0%}": 2 * (1 + error) for error in [-0.8, -0.4, 0, 0.4, 0.8]}
widths = {
    "1, as in the paper": [(guess, 1) for guess in guesses.values()],
    "a third of its mean": [(guess, guess / 3) for guess in guesses.values()],
}
mse = {}
for width, shape_priors in widths.items():
    fits = informed_means(*tests, shape_priors=shape_priors, scale_prior=(10, 1))
    scored = [np.mean((b10(fit.shape, fit.scale) - b10(2, 10)) ** 2) for fit in fits]
    mse[width] = dict(zip(guesses, scored, strict=True))

# %%
tables.erring_low(report, mse)

# %% [markdown]
# Compare the two ends of each row. The advice turns round: a low guess that is also firm is the worst prior of all. What
# protected the paper's low priors was their vagueness.

# %% [markdown] tags=["aside"]
# #### A summary that needs no cut-off, and a check of the samplers
#
# The trouble with NB is its summary, not its posterior. The mean of $\ln B_{10}$ is finite from three failures on, and
# the median always exists. For such summaries a chain does settle down. Here the package's own sampler, which tunes its
# steps, is checked against quadrature at the hardest corner of the design and at some easier points.

# %% tags=["aside"]
sizes, true_shapes, shares = design.values()
DEVIATIONS = study.prior_names(prior_deviations)
lowest, *_, highest = [*DEVIATIONS, *DEVIATIONS]
cases = [
    (sizes[0], true_shapes[0], shares[0], lowest),
    (sizes[0], true_shapes[-1], shares[0], "NB"),
    (*(levels[len(levels) // 2] for levels in design.values()), "NB"),
    (sizes[-1], true_shapes[-1], shares[-1], highest),
]

# %% tags=["aside"]
runs, sd = {}, prior_variance**0.5
for n, shape, share, method in cases:
    rng = stream(seed, n=n, shape=shape, share=share, method=method)
    tests = stop_tests(np.sort(scale * rng.weibull(shape, (20, n))), shape, share, "at_failure")
    prior = {}
    if method != "NB":
        prior = {"shape_prior": (shape * (1 + DEVIATIONS[method]), sd), "scale_prior": (scale, sd)}
    chains = metropolis(*tests, rng=rng, draws=draws, chains=8, **prior)
    exact = weibnb.fit(*tests, method="bayes", **prior).b_life(10)
    runs[n, tests[1][0].sum(), shape, method] = chains, exact

# %% tags=["aside"]
tables.samplers(report, runs)

# %% [markdown] tags=["aside"]
# A ratio near 1 means that chain and quadrature give the same B10.

# %% [markdown] tags=["aside"]
# #### A second infinite mean
#
# With only two failures one must use the median, because even the mean of $\ln B_{10}$ is infinite. Put $r = 2$ into
# the shape's posterior, and it stays above zero as $\beta$ nears 0, where $\ln B_{10}$ falls like $-1/\beta$. A grid
# then has the same fault as a chain: its answer depends on where it ends.


# %% tags=["aside"]
def log_mean_from(least_shape, times):
    """exp E[ln B10] for tests of two failures, on a grid of shapes with equal ratios."""
    beta = np.geomspace(least_shape, 1e4, 200)
    power = beta * np.log(times[:, [0]] / times[:, [1]])
    log_s = np.log(np.exp(power) + times.shape[1] - 1)
    weights = special.softmax(np.log(beta) + power - 2 * log_s, axis=1)
    given_shape = (log_s - special.digamma(2) + np.log(-np.log(0.9))) / beta
    return times[:, 1] * np.exp(np.sum(weights * given_shape, axis=1))


# %% tags=["aside"]
two = stop_tests(few_lives, 2, 0.2, "at_failure")
estimates = {
    f"exp E[ln B10], shapes from {least:g}": log_mean_from(least, two[0])
    for least in [0.1, 0.01, 0.001, 0.0001]
}
estimates["posterior median"] = log_mean_b10(*two)

# %% tags=["aside"]
tables.two_failures(report, estimates, b10(2, 10))

# %% [markdown] tags=["aside"]
# The first four rows should all be the same number if that mean existed, and they are not.

# %% [markdown]
# ### For practice
#
# - A prior helps as far as it is right. If you are unsure of the shape, widen its prior, and do not just lower it. A
#   shape that is too high makes B10 too optimistic, and one that is too low makes it too cautious.
# - With no prior knowledge, use least squares or maximum likelihood, and not NB's mean. Which of the two wins depends on
#   the score, and more units help far more than the choice. Of the two, only maximum likelihood has confidence bounds.
# - Before you average a chain, ask whether the mean exists, and look at the trace. Report the start, the step and the
#   length.
# - NB's posterior is worth more than its point estimate. For a test that stops at a failure, its quantiles are exact
#   confidence bounds, and `weibnb fit` gives them.
# - `weibnb plan` asks the paper's question for your own shape, share of failures and precision.

# %% [markdown]
# ### Exercises
#
# Try each in a new cell before you unfold its solution.
#
# **Exercise 1.** Do these units wear out? From the grids in `posteriors`, find the posterior probability that the shape
# is above 1, under each prior.
#
# <details><summary>Solution</summary>
#
# ```python
# chance = {name: grid[beta > 1].sum() / grid.sum() for name, grid in posteriors.items()}
# print(chance)
# assert 0.8 < chance["NB"] < chance["IB"]
# ```
#
# Both say that they probably do, and IB is surer, since its prior already leaned that way. A posterior answers such a
# question directly, with no point estimate.
#
# </details>
#
# **Exercise 2.** See the infinite mean for yourself. Stop the test of `lives` at its second failure, and find NB's mean
# scale with `cut_off_means(times, failed, largest_scales=[...])`, as the cut-off goes from 100 to 100,000.
#
# <details><summary>Solution</summary>
#
# ```python
# cut_offs = [100, 1000, 10_000, 100_000]
# found = cut_off_means(np.minimum(lives, lives[1]), lives <= lives[1], largest_scales=cut_offs)
# mean_scales = np.array([each.scale[0] for each in found])
# print(mean_scales)
# assert (mean_scales[1:] > 2 * mean_scales[:-1]).all()
# ```
#
# It more than doubles at every step, and never settles. Whatever number a chain reports is a fact about the chain.
#
# </details>

# %% [markdown]
# ### Questions
#
# 1\. A colleague fits only the four failures of our first test, and drops the six survivors. Will their B10 be too high
# or too low?
#
# <details><summary>Answer</summary>
#
# Too low. The fit then believes that every unit fails by the end of the test, when most did not.
#
# </details>
#
# 2\. Why does a prior shape that is too high make B10 too optimistic?
#
# <details><summary>Answer</summary>
#
# B10 is the scale times $0.105^{1/\beta}$, and that factor rises towards 1 with the shape. A high shape says that
# failures bunch near the scale, so that few come early.
#
# </details>
#
# 3\. Every P in the paper's Tables 1 and 2 is zero to three decimals. Does that mean that all those rows are important?
#
# <details><summary>Answer</summary>
#
# No. With hundreds of design points, even a tiny effect is told apart from none. Importance is a row's share of the
# total SS, and some significant rows have less than one percent of it.
#
# </details>
#
# 4\. Two people program NB correctly from the paper, and get different results. Which of them has made a mistake?
#
# <details><summary>Answer</summary>
#
# Neither need have. They are averaging something whose mean is infinite, so each result reflects its own chain. A
# median would have brought them into agreement.
#
# </details>
