"""Every claim could go either way: made-up results in which it is true confirm it, and false ones contradict it."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from support import PAPERS

from weibnb.findings.checks import Checks
from weibnb.findings.readings import Reading
from weibnb.papers.common import judge
from weibnb.papers.jubran import checks as jubran
from weibnb.papers.lim_kim import checks as lim_kim
from weibnb.papers.lim_kim.design import PAPERS_LEVELS, PAPERS_METHODS, Score
from weibnb.papers.ogbonna_obiora_ilouno import checks as ogbonna
from weibnb.papers.pobocikova_sedliackova import checks as pobocikova
from weibnb.papers.qin_wu_xie import checks as qin
from weibnb.papers.qin_wu_xie.design import Model

MODULES = dict(zip(PAPERS, [jubran, lim_kim, ogbonna, pobocikova, qin], strict=True))


def noisy(values):
    """The values, with bootstrap copies that scatter a little about them."""
    values = np.asarray(values, float)
    return values[..., None] + 1e-5 * np.random.default_rng(0).standard_normal((*values.shape, 30))


def jubran_results(disks=0.5, simulated=0.5):
    fits = pd.DataFrame({"mse": [1, 2, disks], "mae": [1, 2, 0.5]}, ["MLE", "LSM", "TOM"])
    rows = pd.MultiIndex.from_product([range(12), ["MLE", "LSM", "TOM"]], names=["row", "method"])
    return jubran.Results(fits, pd.DataFrame(noisy([2, 1, simulated] * 12), rows), True, True)


def qin_results(covered=1.0, three=(2, 1100, 1900), **shares):
    outcomes = ["temporary scale above the truth", "location below the truth", "B10 nearer than with no location"]
    frame = pd.DataFrame(1.0, pd.MultiIndex.from_product([[3, 70], [0.0, 2000.0]]), outcomes)
    for start, share in shares.items():
        frame.loc[(70, 0.0), [name for name in outcomes if name.startswith(start)]] = share
    exact, truth = pd.Series(covered, range(3, 71)), Model(2, 1000, 2000)
    return qin.Results(0.99, exact, frame, 10, 5000, truth, Model(*three), Model(2, 2600, 0), True, True, True)


def ogbonna_results(ours=(3, 3, 1, 1), trend=(3, 2, 1), right=1.0, near=1.0, leads=(1, 1)):
    rivals = 2 * np.outer(np.ones(4), [3, 2, 1])
    shares, by_location = np.ones((4, 3)), pd.DataFrame(noisy(leads))
    norms = noisy(np.outer(ours, trend)), noisy(rivals)
    return ogbonna.Results(
        *norms, right * shares, near * shares, by_location, 20_000, True, [0.5, 1, 1.5, 2.5], True, True
    )


def pobocikova_results(small=(6, 5, 4, 3, 1, 1.01), large=None, trend=(5, 4, 3, 2, 1), formula=1.0):
    large = large or (1.04, 1.03, 1.03, 1, 1.02, 1.01)
    rmse = np.array([small, large, large])[:, None] * np.array(trend)[:, None]
    formulas = pd.DataFrame({"about the means": [1, formula], "printed": [1, 1]})
    return pobocikova.Results(noisy(rmse), 0.05, formulas, pd.Series([0.001, 0.001]), True)


def lim_kim_results(mse=None, d=None):
    """Scores as the paper describes them, plus whatever the two functions add."""
    n, shape, share, method = np.meshgrid(*PAPERS_LEVELS.values(), range(8), indexing="ij")
    rest = 10 + 100 / n + 2 * shape - share + 0.001 * np.random.default_rng(1).standard_normal(n.shape)
    by_method = np.array([1.2, 1.2, 1.2, 0.4, 0.2, 0, 0.3, 0.6])[method]
    scores = {
        "MSE": rest
        + 10 * shape / n
        + by_method
        - 0.1 * ((n == 10) & (method == 0))
        - 0.1 * ((n == 30) & (method == 1)),
        "D": 3 * rest - 35 - 0.5 * (method == 2) + 6 * shape * (method == 3),
    }
    factors = SimpleNamespace(n=n, shape=shape, share=share, method=method)
    for name, extra in [("MSE", mse), ("D", d)]:
        scores[name] = scores[name] + (extra(factors) if extra else 0)
    levels = PAPERS_LEVELS | {"method": PAPERS_METHODS}
    return lim_kim.Results({name: Score(noisy(values), levels) for name, values in scores.items()}, "mse", "high", True)


def worse(methods, by, n=None):
    return lim_kim_results(mse=lambda f: by * np.isin(f.method, methods) * (n is None or f.n == n))


TRUE = dict(
    zip(PAPERS, [jubran_results, lim_kim_results, ogbonna_results, pobocikova_results, qin_results], strict=True)
)
# For each claim, words from it and results that make it false.
FALSE = {
    "hard disks best": jubran_results(disks=1.5),
    "on simulated samples": jubran_results(simulated=1.5),
    "almost all minima": qin_results(covered=0.9),
    "very small samples": qin_results(covered=0.98),
    "temporary location": qin_results(temporary=0.9),
    "is cautious": qin_results(location=0.9),
    "better than the usual": qin_results(B10=0.4),
    "in the example": qin_results(three=(2, 2600, -1000)),
    "better method above": ogbonna_results(ours=(3, 3, 3, 3)),
    "better method up to": ogbonna_results(ours=(1, 1, 1, 1)),
    "both methods improve": ogbonna_results(trend=(3, 2, 2.1)),
    "wins at every sample size": ogbonna_results(ours=(2, 2, 2, 2), trend=(2.5, 2.1, 1.5)),
    "right class": ogbonna_results(right=0.9),
    "very near the scale": ogbonna_results(near=0.95),
    "location chosen": ogbonna_results(leads=(1, -1)),
    "Bergman's weights": pobocikova_results(large=(1, 2, 3, 4, 5, 6)),
    "RMSE falls": pobocikova_results(trend=(5, 4, 3, 1, 2)),
    "WLSM_1 is best": pobocikova_results(large=(6, 5, 4, 2, 3, 1)),
    "among the best two": pobocikova_results(large=(6, 5, 4, 1, 2, 3)),
    "as good as WLSM_1": pobocikova_results(large=(6, 5, 4, 1, 3, 1.1)),
    "only just behind": pobocikova_results(large=(1.1, 1.03, 1.03, 1, 1.02, 1.01)),
    "least accurate": pobocikova_results(large=(5, 6, 4, 1, 3, 2)),
    "WLSM_2 is best": pobocikova_results(small=(6, 0.99, 4, 3, 1, 1.01)),
    "a good choice": pobocikova_results(small=(6, 5, 4, 3, 1, 1.1)),
    "printed formula": pobocikova_results(formula=0.9),
    "LSE is best": worse([0], 0.2, n=10),
    "serve alike": worse([2], 20, n=20),
    "MLE is best": worse([1], 0.2, n=30),
    "perform alike": worse([7], 20, n=50),
    # The prior that knows the truth is still the best of all here, and must not save the claim.
    **{f"with {n} units, informative": worse([3, 4, 6, 7], 1, n=n) for n in (10, 20, 30)},
    "gets more accurate": worse([5], 0.25),
    "too low gives": worse([3, 4], 0.2),
    "NB has the least D": lim_kim_results(d=lambda f: f.method == 2),
    "about twice": lim_kim_results(d=lambda f: 6 * f.shape * (1.0 * (f.method == 7) - (f.method == 3))),
    "all four factors": lim_kim_results(
        mse=lambda f: f.share + np.where(f.n * f.shape % 20, 1, -1) * (f.method % 2 - 0.5)
    ),
    "MSE falls with": lim_kim_results(mse=lambda f: 2 * f.share),
    "strongest effects on MSE": lim_kim_results(mse=lambda f: 30 * f.share),
    "strongest effects on D": lim_kim_results(d=lambda f: 100 * f.share),
    "interaction for MSE": lim_kim_results(mse=lambda f: f.n * f.share),
    "interaction for D": lim_kim_results(d=lambda f: 10 * f.n * f.share),
}


def finding(claim, results):
    report = SimpleNamespace(check=Checks())
    judge(report, [claim], {Reading({}): results})
    (row,) = report.check.rows.values()
    return row.finding


@pytest.mark.parametrize(
    ("paper", "claim"),
    [pytest.param(paper, claim, id=claim.text) for paper, module in MODULES.items() for claim in module.CLAIMS],
)
def test_a_claim_can_go_either_way(paper, claim):
    (false,) = [results for words, results in FALSE.items() if words in claim.text]
    assert finding(claim, TRUE[paper]()) == "confirmed"
    assert finding(claim, false) == "contradicted"


def test_a_share_from_few_samples_confirms_nothing():
    assert finding(qin.CLAIMS[2], replace(qin_results(), replications=10)) == "undecided"
