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
#       minutes: 30
#       order: 7
#       question: Which method should I use, and whose confidence bounds can I sign?
#     slow: true
# ---

# %% [markdown]
# # All methods on the same samples
#
# Each paper compares two or three methods, by its own score and on its own ground, so the papers together do not tell an
# engineer what to use. This notebook runs every estimator on the same samples, across size, shape, censoring and location,
# and scores them all on B10, the time by which a tenth of the units fail.
#
# An estimate is of little use without a statement of how wrong it may be, and none of the papers tests that. So we first ask
# whose confidence bounds hold, and then which estimator to use when, and by what margin.

# %% tags=["parameters"]
seed = 1  # starts every random stream [0 to 4,294,967,295]
replications = 1000  # samples at each design point [10 to 10,000,000]
sample_sizes = [5, 10, 20, 50, 100]  # units on test [levels, 1 to 12 values, 3 to 5000]
shapes = [0.8, 1.5, 3.0]  # true shapes [levels, 1 to 12 values, 0.2 to 100]
# shares that fail before the test stops [levels, 1 to 4 values, 0.001 to 1]
failure_shares = [1.0, 0.4]
location_shares = [0.0, 0.5]  # true locations, in scales [levels, 1 to 4 values, 0 to 100]
scale = 100.0  # true scale [1e-6 to 1e12]
shape_error = 0.25  # how wrong a wrongly "known" shape is [-0.9 to 10]
coverage_replications = 4000  # samples in each test of the bounds [10 to 10,000,000]
confidence = 0.9  # two-sided level of the bounds [0.5 to 0.999]

# %%
import numpy as np
import weibnb
from weibnb.guides.all_methods import figures, tables
from weibnb.kit import Report, b10_miss, fleet_tests, simulate, stopped_tests, stream

report = Report("all_methods", globals())

# %% [markdown]
# ## Whose bounds hold?
#
# An engineer who signs "B10 is at least this, with 95% confidence" makes a promise about a procedure: over many tests, the
# bound will lie below the true B10 in 95% of them. The share in which it really does is the bound's *coverage*. Most bounds
# rest on approximations for large samples, so with a few failures the promise has to be checked. (A 90% interval may miss
# by 5% on each side, so its lower end is a 95% bound.)
#
# - **Fisher** bounds treat the estimate as normal. Most programs give them by default.
# - **Likelihood-ratio** bounds keep every B10 whose likelihood is near enough to the best.
# - **Conditional** bounds, due to Lawless, cut 5% off each tail of Lim and Kim's non-informative posterior. Only that
#   posterior's *mean* was at fault, and its percentiles always exist. Lawless showed that they hold exactly as often as they
#   promise when every unit fails, or when the test stops at a chosen failure.
# - The **default** in weibnb is conditional wherever that is exact. Elsewhere it is *adjusted*: a likelihood-ratio bound with
#   a correction for small numbers of failures, kept between the conditional bound and the plain likelihood-ratio one.
#
# Checking is simple in a simulation, because we know the truth. Raising all times to a power, or stretching them, does the
# same to the bounds and to the truth, so we lose nothing by drawing lives whose shape and scale are both 1. Here are a
# thousand tests of five units, and the share in which Fisher's lower bound was right.

# %%
TRUE_B1, TRUE_B10 = -np.log(0.99), -np.log(0.9)

fits = weibnb.fit(stream(seed).exponential(1, (1000, 5)))
low, high = fits.b_life_bounds(10, confidence, kind="fisher")
print(f"Promised {(1 + confidence) / 2:.1%}, and held {np.mean(low <= TRUE_B10):.1%}.")

# %% [markdown]
# Every test in which the bound failed is one where the engineer promised more life than the units have. The picture
# shows the bounds from forty tests. Add units, and watch the bounds that overshoot become rare.


# %% tags=["folded"]
def forty_tests(n=5):
    fits = weibnb.fit(stream(seed, n=n).exponential(1, (40, n)))
    return figures.forty_bounds(fits, TRUE_B10, confidence)


report.slider("forty_tests", forty_tests, n=[3, 5, 10, 20, 50, 200])

# %% [markdown]
# ### Kinds of test
#
# Coverage depends on how units come to be suspended, so we try several ways. A laboratory stops at a failure or at a fixed
# time. In the field, units are sold over years, so on any day the fleet has mixed ages, and usually only a few have failed.
# We simulate eleven such tests.

# %% tags=["folded"]
# Units, the way of stopping, and where: the failure's number, the share that fail, or the mean age.
TESTS = {
    "5 units, all failed": (5, "failure", 5),
    "10 units, stopped at failure 3": (10, "failure", 3),
    "20 units, stopped at failure 4": (20, "failure", 4),
    "50 units, stopped at failure 10": (50, "failure", 10),
    "20 units, stopped at a fixed time, 25% fail": (20, "time", 0.25),
    "50 units, stopped at a fixed time, 10% fail": (50, "time", 0.10),
    "20 units, suspended at random, 25% fail": (20, "random", 0.25),
    "1,000 units, stopped at a fixed time, 0.3% fail": (1000, "time", 0.003),
    "12 units of mixed ages, about 8 fail": (12, "mixed", 1.3),
    "300 units of mixed ages, about 5 fail": (300, "mixed", 0.017),
    "1,500 units, most of them young, about 6 fail": (1500, "young", 0.004),
}
AGES = {"mixed": np.linspace(0.1, 1.9, 6), "young": np.geomspace(0.03, 3.6, 6)}  # means near 1


# %% tags=["folded"]
def draw(rng, size, n, stop, at):
    if stop in AGES:
        return fleet_tests(rng, size, at * AGES[stop], [n // 6] * 6, shape=1)
    if n > 100:  # the survivors of a large test need not be drawn one by one
        return fleet_tests(rng, size, [-np.log(1 - at)], [n], shape=1)
    lives = np.sort(rng.exponential(1, (size, n)))
    if stop == "failure":
        ends = lives[:, [at - 1]]
    elif stop == "time":
        ends = -np.log(1 - at)
    else:
        ends = rng.exponential(at / (1 - at), (size, n))
    return np.minimum(lives, ends), lives <= ends


# %% [markdown]
# The trial fits each sample, and notes for each bound whether it lay on the right side of the truth. Every kind is tried on
# B10, and the default also on the shape and on B1, the time by which 1% fail. (Any such time is a *B-life*.) A sample with
# fewer than two failures says next to nothing about the shape, so it is left out.

# %% tags=["folded"]
KINDS = {"Fisher": "fisher", "likelihood ratio": "likelihood", "conditional": "conditional"}


def coverage_trial(rng, size, n, stop, at):
    fit = weibnb.fit(*draw(rng, size, n, stop, at))
    found = {(name, "B10"): fit.b_life_bounds(10, confidence, kind) for name, kind in KINDS.items()}
    found["default", "B10"] = fit.b_life_bounds(10, confidence)
    found["default", "B1"] = fit.b_life_bounds(1, confidence)
    found["default", "shape"] = fit.shape_bounds(confidence)
    truth, enough = {"B10": TRUE_B10, "B1": TRUE_B1, "shape": 1}, fit.data.failures >= 2
    held = {}
    for (name, of), (low, high) in found.items():
        held[name, f"{of} lower"] = np.where(enough, low <= truth[of], np.nan)
        held[name, f"{of} upper"] = np.where(enough, high >= truth[of], np.nan)
    return held


# %% tags=["folded"]
points = [{"n": n, "stop": stop, "at": at} for n, stop, at in TESTS.values()]
bounds = simulate(coverage_trial, points, replications=coverage_replications, seed=seed)

# %% [markdown]
# ### The lower bound on B10
#
# The lower bound is the one that people sign, so we look at it first.

# %%
figures.coverage(report, bounds, list(TESTS), confidence)

# %% [markdown]
# Fisher and likelihood-ratio bounds fall short in the small tests, because a few failures tend to suggest too large a shape,
# and so too few early failures. Conditional bounds mend that, and are exact in the first four rows. In the other rows the
# number of failures is itself a matter of luck. They do not allow for that, and where a few of many units have failed, it makes
# them too bold. The table adds the upper bounds.

# %%
worst = tables.coverage(report, bounds, list(TESTS), confidence)

# %% [markdown]
# Where a kind is too bold on one side, it is usually too timid on the other, since its whole interval is off centre. A figure
# far above the promise is a fault too, though a milder one, because it means that the bound is wider than it need be.
#
# ### The default, on more than B10
#
# A default has to hold for whatever it is asked, so here are both of its sides for three quantities.

# %%
tables.default_coverage(report, bounds, list(TESTS), confidence)

# %% [markdown]
# A few entries stay near 100%. They arise where the B-life lies close to the age at which the units were suspended. Its lower
# bound could then be too high only in a test with no failure or one, and we left those tests out.
#
# ## The estimators
#
# We now turn from the bounds to the estimates. Nine estimators see only the data. One of them, the three-parameter
# likelihood fit, is from none of the papers, but is the standard against which to judge their methods with a location.

# %%
DATA_ONLY = {
    "maximum likelihood": {"method": "mle"},
    "non-informative Bayes": {"method": "bayes"},
    "least squares, y on x": {"method": "least_squares"},
    "least squares, x on y": {"method": "least_squares", "regress": "x_on_y"},
    "weighted least squares": {"method": "weighted_least_squares"},
    "term omission": {"method": "term_omission"},
    "Teimouri-Gupta": {"method": "teimouri_gupta"},
    "CV algorithm": {"method": "cv_algorithm"},
    "3-parameter, else 2": {"method": "mle_3p"},
}

# %% [markdown]
# Four more are *given knowledge*: a shape, or a prior. (*Weibayes* is the engineers' name for maximum likelihood with
# the shape taken as known.) We keep them apart, since their results are only as good as what they
# were told. The first three are also told that there is no location, and the minimum envelope aims at a cautious limit, not
# at the truth.


# %%
def given_knowledge(shape):
    priors = {"shape_prior": (shape, shape / 3), "scale_prior": (scale, scale / 6)}
    return {
        "Weibayes, true shape": {"method": "weibayes", "shape": shape},
        "Weibayes, wrong shape": {"method": "weibayes", "shape": shape * (1 + shape_error)},
        "Bayes, priors on the truth": {"method": "bayes", **priors},
        "minimum envelope, true shape": {"method": "minimum_envelope", "shape": shape},
    }


print(f"The true shapes are {shapes}, and the wrong shape is off by {shape_error:+.0%}.")


# %% [markdown]
# ### The score
#
# To compare methods we need one number for how badly each misses B10. A squared error would be a poor choice, since an
# estimate can be too low by 100% at most but too high without limit, so it rewards methods that guess low. We score the
# *factor* by which B10 is missed, in either direction, and average its logarithm:
#
# $$\text{typical miss} = \exp\left(E\left|\ln(\hat{B}_{10}/B_{10})\right|\right) - 1$$
#
# Take three estimates of a B10 of 100, which are half of it, exactly right, and twice it.

# %%
estimates = np.array([50, 100, 200])
print(f"{np.exp(np.mean(np.abs(np.log(estimates / 100)))) - 1:.0%}")

# %% [markdown]
# The first and the last count the same, as a factor of two each. The choice of score matters, and Lim and Kim's squared error
# ranks the methods differently. `b10_miss` gives the logarithm inside the mean. It counts no miss as more than a factor of
# 100, so that one wild estimate cannot decide the contest.
#
# ### The trial
#
# Every method gets the same simulated tests, so luck cannot favour one of them. Where a method has no estimate for a sample,
# we do as a user would, and fall back on maximum likelihood.


# %%
def trial(rng, size, share, location, n, shape):
    tests = stopped_tests(rng, size, n, max(round(share * n), 2), shape, scale, location * scale)
    true_b10 = scale * (location + (-np.log(0.9)) ** (1 / shape))
    fallback, found = b10_miss(weibnb.fit(*tests), true_b10), {}
    for name, options in (DATA_ONLY | given_knowledge(shape)).items():
        try:
            miss = b10_miss(weibnb.fit(*tests, **options), true_b10)
            found[name, "miss"] = np.where(np.isnan(miss), fallback, miss)
            found[name, "refused"] = np.isnan(miss)
        except weibnb.DataError:  # the method takes no suspensions, or no sample this large
            found[name, "miss"] = found[name, "refused"] = np.full(size, np.nan)
    return found


# %%
sizes = sorted(sample_sizes)
design = {"share": failure_shares, "location": location_shares, "n": sizes, "shape": shapes}
study = simulate(trial, design, replications=replications, seed=seed)

# %% [markdown]
# The fallback matters most to the three-parameter fit. Its likelihood always rises without limit as the location nears the
# first failure, so it takes the highest peak before that point, and refuses if there is none.

# %%
tables.mle_3p_refusals(report, study, "3-parameter, else 2")

# %% [markdown]
# A handful of lives seldom has such a peak. Nor do lives with a shape under 1, however many there are, so such a shape keeps
# the average up at every size. Wherever these shares are high, the three-parameter row below is mostly maximum likelihood
# under another name, and the two nearly tie.
#
# ## Which method to use when
#
# Each number in the figure is a method's typical miss in percent, averaged over the shapes. Read down a column: the box marks
# the best of the methods that see only the data, and darker cells are further behind it. A dash is a method that does not
# apply.

# %%
figures.which_method(report, study, list(DATA_ONLY))

# %% [markdown]
# Now read along a row, and compare what more units gain with what a better method gains within a column. Then look under the
# line, to see how much a true shape is worth, and how much of that a wrong one gives back. Where there is a location, a
# shape that is too high can even beat the true one: it raises B10, as the location that the method ignores would have.
#
# Weighted least squares may disappoint you here, after winning in its own lesson. It was scored there on the shape and the
# scale. B10 lies among the early failures, which are the very points that its weights mark down.
#
# With a location, stopping early can even help. A two-parameter curve is then the wrong model, and it fits the early
# failures better when no late ones pull on it.
#
# A winner may lead by less than the noise of the simulation, so the table gives each lead, and marks the doubtful ones. Where
# maximum likelihood wins narrowly, the runner-up is mostly its three-parameter twin, so use the figure to see how far behind the
# regressions are.

# %%
finding = tables.which_method(report, study, list(DATA_ONLY), worst, confidence)

# %% [markdown]
# ## For practice
#
# - Start with maximum likelihood and the default bounds, which is what `weibnb.fit` gives. Do not sign a Fisher bound that
#   rests on a few failures.
# - If you know the shape from earlier parts that failed in the same way, and there is no failure-free period, use it: in a
#   small test that gains more than any choice of method. A wrong shape, or a location that you ignore, is an error that no
#   number of units removes.
# - If you have reason to expect a failure-free period, look at the right-hand panels. Teimouri and Gupta's location is too
#   high, as we saw, but their shape is then too low, and the two errors largely cancel in B10. Their method needs every unit
#   to have failed, and has no bounds.
#
# ## Exercises
#
# **Exercise 1.** We checked Fisher's lower bound on `fits`, the thousand tests of five units. Check the conditional one
# on the same tests. What does its better coverage cost?
#
# <details><summary>Solution</summary>
#
# ```python
# fisher, _ = fits.b_life_bounds(10, 0.9, kind="fisher")
# exact, _ = fits.b_life_bounds(10, 0.9, kind="conditional")
# print(np.mean(exact <= TRUE_B10), np.median(exact / fisher))
# assert abs(np.mean(exact <= TRUE_B10) - 0.95) < 0.03
# assert np.median(exact / fisher) < 1
# ```
#
# It holds about 95% of the time, as it promises. It does so by being lower: five failures justify much less than
# Fisher's bound claims.
#
# </details>
#
# **Exercise 2.** Draw 2,000 tests of five lives with shape 2. Find the typical miss of maximum likelihood, and that of
# Weibayes when it is told that the shape is 2.
#
# <details><summary>Solution</summary>
#
# ```python
# tests = np.random.default_rng(0).weibull(2, (2000, 5))
# truth = (-np.log(0.9)) ** (1 / 2)
# estimated = b10_miss(weibnb.fit(tests), truth).mean()
# told = b10_miss(weibnb.fit(tests, method="weibayes", shape=2), truth).mean()
# print(np.exp(estimated) - 1, np.exp(told) - 1)
# assert told < estimated / 2
# ```
#
# Knowing the shape cuts the miss by more than half, which is far more than any choice among the methods that see only
# the data.
#
# </details>
#
# ## Questions
#
# <details><summary>1. A lower bound holds in every one of our samples. Is it better than one that holds in 95%?</summary>
#
# Not for that reason. A lower bound of zero always holds, and says nothing. A good bound holds as often as it promises, and
# is otherwise as close to the truth as it can be.
#
# </details>
#
# <details><summary>2. Why does a thousand-unit test with three failures need small-sample bounds?</summary>
#
# The survivors show that failure is rare by that age, but only the failures show how fast the risk is rising. The shape
# therefore rests on three numbers, and so does any B-life that lies far from the age of the test.
#
# </details>
#
# <details><summary>3. Weibayes with the wrong shape can beat every method that sees only the data. When?</summary>
#
# It does so in small tests. A fixed error in the shape is then smaller than the error of a shape that is estimated from a few
# failures. More units shrink the second error but not the first, so the lead is lost as the test grows.
#
# </details>

# %%
report.finish(finding, picture="which_method")
