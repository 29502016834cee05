"""How often the default bounds hold, over many more designs than the all_methods notebook tries.

Each cell is lower / upper in percent, for a nominal 95%, among samples with two failures or more and an estimate. The
last column is the least that the wider of the conditional and likelihood-ratio bounds holds, which the default is
never wider than. Give the number of samples for each design, or take 4,000.
"""

import sys
import warnings
from collections.abc import Callable, Iterator

import numpy as np
import weibnb
from scipy.optimize import brentq
from weibnb.kit import fleet_tests, stream

PERCENTS = np.array([[1], [10]])
TRUTH = np.array([[1], *-np.log1p(-PERCENTS / 100)])  # the shape, B1 and B10, when shape and scale are 1
Draw = Callable[[np.random.Generator, int], weibnb.Fit]


def fleet(ages: np.ndarray, units: np.ndarray, failures: float) -> Draw:
    stretch = np.exp(brentq(lambda s: (units * -np.expm1(-ages * np.exp(s))).sum() - failures, -30, 10))
    return lambda rng, size: weibnb.fit(*fleet_tests(rng, size, stretch * ages, units, 1))


def at_random(units: int, share: float) -> Draw:
    def draw(rng: np.random.Generator, size: int) -> weibnb.Fit:
        lives, ends = rng.exponential(1, (size, units)), rng.exponential(share / (1 - share), (size, units))
        return weibnb.fit(np.minimum(lives, ends), lives <= ends)

    return draw


def late(units: int, oldest: float, window: float) -> Draw:
    def draw(rng: np.random.Generator, size: int) -> weibnb.Fit:
        entry = rng.uniform(0, oldest, (size, units))
        lives, ends = entry**2 + rng.exponential(1, (size, units)), (entry + window) ** 2
        return weibnb.fit(np.minimum(lives, ends), lives <= ends, entry=entry**2)

    return draw


def inspected(units: int, inspections: int, last: float) -> Draw:
    ages = (np.arange(inspections + 1) / inspections) ** 2 * last
    chances, ends = -np.diff(np.exp(-ages), append=0), np.append(ages[1:], last)

    def draw(rng: np.random.Generator, size: int) -> weibnb.Fit:
        counts = rng.multinomial(units, chances, size)
        return weibnb.fit(weibnb.LifeData(np.tile(ends, (size, 1)), ages < last, counts, ages * (counts > 0)))

    return draw


def designs() -> Iterator[tuple[str, Draw]]:
    timed = [
        (4, 2.5),
        (8, 4),
        (15, 3),
        (25, 12),
        (40, 4),
        (60, 6),
        (100, 10),
        (300, 3),
        (400, 8),
        (1000, 10),
        (2000, 2.5),
    ]
    for units, failures in [*timed, (5000, 6), (5000, 30)]:
        yield f"{units} units, fixed time, {failures} expected", fleet(np.ones(1), np.array([units]), failures)
    even = np.linspace(0.1, 1, 10)
    for each, power, failures in [(1, 1, 6), (3, 2, 5), (8, 1, 4), (20, 3, 8), (200, 2, 3), (200, 1, 6), (300, 3, 20)]:
        name = f"{10 * each} units of even ages, shape {power}, {failures} expected"
        yield name, fleet(even**power, np.full(10, each), failures)
    young = np.array([500, 300, 200, 120, 70, 40, 20, 10, 4, 2])
    for power, failures in [(1, 4), (2, 6), (4, 6)]:
        yield f"1266 units, most young, shape {power}, {failures} expected", fleet(even**power, young, failures)
    for units, share in [(3, 0.8), (5, 0.7), (8, 0.7), (15, 0.4), (40, 0.2)]:
        yield f"{units} units suspended at random, {share:.0%} fail", at_random(units, share)
    for units, oldest, window in [(10, 0.8, 5), (15, 1, 0.4), (60, 0.5, 0.15)]:
        yield f"{units} units entering up to age {oldest}, watched for {window}", late(units, oldest, window)
    for units, inspections, last in [(12, 8, 4), (50, 4, 0.25), (300, 3, 0.04)]:
        yield f"{units} units, {inspections} inspections", inspected(units, inspections, last)


def ends(fit: weibnb.Fit, kind: str) -> np.ndarray:
    """Shaped (low and high, quantities, samples)."""
    shape = np.array(fit.shape_bounds(kind=kind))[:, None]
    return np.concatenate([shape, fit.b_life_bounds(PERCENTS, kind=kind)], axis=1)


def held(low: np.ndarray, high: np.ndarray, usable: np.ndarray) -> np.ndarray:
    return 100 * np.stack([low <= TRUTH, high >= TRUTH], axis=1)[..., usable].mean(-1)


if __name__ == "__main__":
    warnings.simplefilter("ignore", weibnb.FitWarning)
    print("| Design | Samples | Shape | B1 | B10 | Wider, least |\n|---|---|---|---|---|---|")
    sides = []
    for name, draw in designs():
        fit = draw(stream(1, design=name), int(sys.argv[1]) if sys.argv[1:] else 4000)
        usable = np.isfinite(fit.shape) & (fit.data.failures >= 2)
        default, pair = (
            held(*ends(fit, "auto"), usable),
            np.array([ends(fit, k) for k in ("conditional", "likelihood")]),
        )
        cells = " | ".join(f"{lower:.1f} / {upper:.1f}" for lower, upper in default)
        wider = held(pair[:, 0].min(0), pair[:, 1].max(0), usable).min()
        print(f"| {name} | {usable.sum():,} | {cells} | {wider:.1f} |", flush=True)
        sides += default.ravel().tolist()
    print(f"\n{len(sides)} sides: least {min(sides):.1f}, median {np.median(sides):.1f}, most {max(sides):.1f}.")
    print(f"Under 94: {np.less(sides, 94).sum()}. Over 97.5: {np.greater(sides, 97.5).sum()}.")
