"""What several test files share."""

import os
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from weibnb.catalog.notebooks import course

ROOT = Path(__file__).parents[1]
STORED = ROOT / "tests" / "stored"
# The papers that are held to the whole standard. Any further notebook gets the tests that every notebook must pass.
PAPERS = ["jubran", "lim_kim", "ogbonna_obiora_ilouno", "pobocikova_sedliackova", "qin_wu_xie"]
LESSONS = [lesson.name for lesson in course()]
DISKS = [7, 12, 49, 140, 235, 260, 320, 320, 380, 388, 437, 472, 493, 524, 529, 592]
COMMAND = [sys.executable, "-m", "weibnb"]


def weibnb_command(*arguments, status=0, cwd=None, env=None):
    result = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=os.environ | (env or {}),
        timeout=900,
    )
    assert result.returncode == status, result.stdout + result.stderr
    assert "Traceback" not in result.stderr, result.stderr
    return result


def refusal(*arguments, **options):
    """The one line with which the command refuses a mistake."""
    message = weibnb_command(*arguments, status=2, **options).stderr
    assert message.count("\n") == 1, message
    return message


def checks(folder):
    return pd.read_csv(folder / "checks.csv", keep_default_na=False, dtype={"printed": str}).set_index("item")


def verdict(rows, text, column="verdict"):
    (found,) = rows.loc[rows.index.str.contains(text, regex=False), column]
    return found


def finding(rows, text):
    return verdict(rows, text, "finding")


def table(folder, name, index=None):
    return pd.read_csv(folder / "tables" / f"{name}.csv", index_col=index)


def snapshot(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def free_port():
    """Below the ports that systems hand out by themselves, so that it is still free when a slow server binds it."""
    for port in np.random.default_rng().integers(20_000, 30_000, 100).tolist():
        with suppress(OSError), socket.socket() as probe:
            probe.bind(("127.0.0.1", port))
            return port
    raise AssertionError("no free port")


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)


def censored_sample(seed, n=14, shape=1.7):
    """Lives suspended at random, with at least three failures."""
    rng = np.random.default_rng(seed)
    lives, ends = 50 * rng.weibull(shape, n), 70 * rng.weibull(shape, n)
    ends[:3] = np.inf
    return np.minimum(lives, ends), lives <= ends


def log_likelihood(shape, scale, times, failed, counts=1):
    """From scipy's densities, so that it shares no code with the package."""
    with np.errstate(all="ignore"):
        model = stats.weibull_min(shape, scale=scale)
        return np.sum(counts * np.where(failed, model.logpdf(times), model.logsf(times)), axis=-1)
