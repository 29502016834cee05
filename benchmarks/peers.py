"""weibnb beside other Weibull libraries: one core, one run, the same samples, through the public functions.

Every figure is a ratio of two times taken in turn, several times over; the median ratio is reported with its range.
"""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "WEIBNB_WORKERS"):
    os.environ[variable] = "1"
os.environ["MPLBACKEND"] = "agg"

import io
import itertools
import platform
import runpy
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib.metadata import version
from pathlib import Path
from typing import Any

import lifelines
import numpy as np
import predictr
import surpyval
import weibnb
from reliability.Fitters import Fit_Weibull_2P
from scipy import stats
from weibnb.kit import example
from weibnb.papers.lim_kim.study import under_every_reading

SAMPLES, UNITS, FAILURES, PEER_SAMPLES, ROUNDS = 100_000, 20, 12, 20, 7
Pair = tuple[float, float]


def by_weibnb(times: np.ndarray, failed: np.ndarray) -> Pair:
    fit = weibnb.fit(times, failed)
    return fit.shape, fit.scale


def by_scipy(times: np.ndarray, failed: np.ndarray) -> Pair:
    return stats.weibull_min.fit(stats.CensoredData(times[failed], right=times[~failed]), floc=0)[::2]


def by_reliability(times: np.ndarray, failed: np.ndarray) -> Pair:
    fit = Fit_Weibull_2P(times[failed], times[~failed], show_probability_plot=False, print_results=False)
    return fit.beta, fit.alpha


def by_surpyval(times: np.ndarray, failed: np.ndarray) -> Pair:
    fit = surpyval.Weibull.fit(times, c=(~failed).astype(int))
    return fit.beta, fit.alpha


def by_lifelines(times: np.ndarray, failed: np.ndarray) -> Pair:
    fit = lifelines.WeibullFitter().fit(times, failed)
    return fit.rho_, fit.lambda_


def by_predictr(times: np.ndarray, failed: np.ndarray) -> Pair:
    fit = predictr.Analysis(df=times[failed].tolist(), ds=times[~failed].tolist())
    fit.mle()
    return fit.beta, fit.eta


PEERS = {
    "scipy": by_scipy,
    "reliability": by_reliability,
    "surpyval": by_surpyval,
    "lifelines": by_lifelines,
    "predictr": by_predictr,
}


def seconds(work: Callable[[], Any], repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - start) / repeats


def lim_kim() -> tuple[Callable[[], Any], Callable[[], Any]]:
    """The notebook's own study under its default reading, and scipy on two tests from each of its 100 design points."""
    with redirect_stdout(io.StringIO()):
        space = runpy.run_path(str(Path(__file__).parents[1] / "notebooks" / "lim_kim.py"))
    arguments = space["report"], space["readings"][:1], space["design"], space["stop_tests"], space["chain"]
    rng, tests = np.random.default_rng(2), []
    for n, shape, share in itertools.product(space["sample_sizes"], space["shapes"], space["failure_shares"]):
        lives = np.sort(space["scale"] * rng.weibull(shape, (2, n)))
        tests += zip(*space["stop_tests"](lives, shape, share, "at_failure"), strict=True)
    return lambda: under_every_reading(*arguments), lambda: [by_scipy(*test) for test in tests]


def show(work: str, ratios: np.ndarray, target: float, at_most: bool = False) -> None:
    median = np.median(ratios)
    met = median <= target if at_most else median >= target
    low, middle, high = (f"{v:,.{2 if v < 10 else 1 if v < 100 else 0}f}" for v in (ratios.min(), median, ratios.max()))
    goal = f"{'at most' if at_most else 'at least'} {target:,}"
    print(f"| {work} | {middle} | {low} to {high} | {goal} | {'met' if met else 'MISSED'} |")


def main() -> None:
    warnings.simplefilter("ignore")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(platform.platform(), f"Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in ("weibnb", "numpy", *PEERS)))

    lives = 100 * np.random.default_rng(1).weibull(2, (SAMPLES, UNITS))
    stop = np.sort(lives)[:, [FAILURES - 1]]
    times, failed = np.minimum(lives, stop), lives <= stop
    few = list(zip(times[:PEER_SAMPLES], failed[:PEER_SAMPLES], strict=True))
    ours = np.transpose(by_weibnb(times, failed))[:PEER_SAMPLES]
    for name, fit in {"weibnb, singly": by_weibnb, **PEERS}.items():
        gap = np.abs(np.array([fit(*sample) for sample in few]) / ours - 1).max()
        print(f"{name} is within {gap:.0e} of the batch")
        if not gap < 1e-3:
            sys.exit("The answers do not agree, so the times would mean nothing.")

    numbers, buffer = np.log(times / stop).ravel(), np.empty(20_000)
    study, scipy_200 = lim_kim()
    command = [Path(sys.executable).with_name("weibnb"), "fit", example("simulated_pumps")]
    works: dict[str, Callable[[], float]] = {
        "exp": lambda: seconds(lambda: [np.exp(block, out=buffer) for block in numbers.reshape(-1, buffer.size)], 20),
        "batch": lambda: seconds(lambda: by_weibnb(times, failed), 5),
        "single": lambda: seconds(lambda: [by_weibnb(*sample) for sample in few], 50) / len(few),
        **{name: lambda fit=fit: seconds(lambda: [fit(*s) for s in few]) / len(few) for name, fit in PEERS.items()},
        "bounds": lambda: seconds(lambda: [weibnb.fit(*sample).b_life_bounds(10) for sample in few], 3) / len(few),
        "study": lambda: seconds(study),
        "scipy, 200 fits": lambda: seconds(scipy_200),
        "command": lambda: seconds(lambda: subprocess.run(command, check=True, capture_output=True), 2),
        "import": lambda: seconds(lambda: subprocess.run([sys.executable, "-c", "import scipy.stats"], check=True), 2),
    }
    rounds = [{name: work() for name, work in works.items()} for _ in range(ROUNDS)]
    took = {name: np.array([found[name] for found in rounds]) for name in works}
    print("Median milliseconds:", ", ".join(f"{name} {1000 * np.median(t):.3g}" for name, t in took.items()))

    fastest, per_fit = min(PEERS, key=lambda name: np.median(took[name])), took["batch"] / SAMPLES
    print("\n| Work | Ratio | Range | Target | |\n|---|---|---|---|---|")
    show(f"Batch, per fit: times faster than {fastest}", took[fastest] / per_fit, 750)
    show("Batch, per fit: times faster than scipy", took["scipy"] / per_fit, 50_000)
    show("Batch: passes of `np.exp`", took["batch"] / took["exp"], 20, at_most=True)
    show(f"One sample a call: times faster than {fastest}", took[fastest] / took["single"], 2)
    show("One sample a call: times faster than scipy", took["scipy"] / took["single"], 200)
    show("Fit and conditional B10 bounds: times faster than scipy's fit", took["scipy"] / took["bounds"], 1)
    show("Lim and Kim's study: times faster than 200 scipy fits", took["scipy, 200 fits"] / took["study"], 1)
    show("`weibnb fit`: times faster than `import scipy.stats`", took["import"] / took["command"], 1)


if __name__ == "__main__":
    main()
