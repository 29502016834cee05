"""Wall time and peak memory of whole commands, as the work grows. Name sections to run only those.

Memory is the largest sum of resident memory over the command and every process that it starts.
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil


def measure(label: str, *arguments: object, folder: Path) -> None:
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [sys.executable, "-m", "weibnb", *map(str, arguments)], cwd=folder, stdout=subprocess.DEVNULL
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
        time.sleep(0.05)
    if process.returncode:
        sys.exit(f"{label} failed")
    print(f"| {label} | {time.perf_counter() - start:.1f} | {peak / 1e6:,.0f} |", flush=True)


def papers(folder: Path) -> None:
    measure("All five papers", "reproduce", folder=folder)


def replications(folder: Path) -> None:
    for count in (1000, 10_000, 100_000):
        measure(
            f"`lim_kim`, {count:,} replications", "reproduce", "lim_kim", "-p", "replications", count, folder=folder
        )
    for n in (100, 1000):
        measure(f"`jubran` (term omission), n = {n:,}", "reproduce", "jubran", "-p", "sample_sizes", n, folder=folder)


def rows(folder: Path) -> None:
    rng = np.random.default_rng(1)
    for count in (100_000, 1_000_000):
        lives, ends = 1000 * rng.weibull(2, (2, count)) + 0.01
        lines = (f"{min(a, b):.2f},{'failed' if a < b else 'suspended'}" for a, b in zip(lives, ends, strict=True))
        (folder / "lives.csv").write_text("hours,status\n" + "\n".join(lines))
        for command in ("fit", "report"):
            measure(f"`weibnb {command}`, {count:,} rows", command, "lives.csv", folder=folder)


if __name__ == "__main__":
    print("| Command | Seconds | Peak MB |\n|---|---|---|")
    for section in (papers, replications, rows):
        if section.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as scratch:
                section(Path(scratch))
