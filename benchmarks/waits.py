"""How long a user waits, against an earlier commit in the same run:  waits.py [reproduce] [report] [fits] [sliders]

Both versions run in this environment, turn about. The sliders are moved in JupyterLab, which needs Chromium.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

EARLIER, ROUNDS = "42011bb", 5
ROOT = Path(__file__).resolve().parents[1]
PAPERS = ["jubran", "lim_kim", "ogbonna_obiora_ilouno", "pobocikova_sedliackova", "qin_wu_xie"]
WEIBNB = [sys.executable, "-m", "weibnb"]
CELLS = "jupyterapp.shell.currentWidget.content"
# Press a key on the slider, and count the milliseconds until a new picture has been decoded.
ANSWER = """async ([handle, key]) => {
  const box = handle.closest(".widget-interact"), old = box.querySelector("img").src, start = performance.now();
  handle.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
  while ((box.querySelector("img")?.src ?? old) == old) await new Promise(done => setTimeout(done, 2));
  await box.querySelector("img").decode();
  return performance.now() - start;
}"""

# Print the seconds that some fits take, on tests of 20 units that stop at the twelfth failure.
FITS = """import timeit, numpy as np, weibnb
lives = 100 * np.random.default_rng(1).weibull(2, (100_000, 20))
stop = np.sort(lives)[:, [11]]
times, failed = np.minimum(lives, stop), lives <= stop
print(min(timeit.repeat(lambda: {}, number=10, repeat=3)))"""


def show(work: str, then: list[float], now: list[float]) -> None:
    ratios = [a / b for a, b in zip(then, now, strict=True)]
    spread = f"{min(ratios):.1f} to {max(ratios):.1f}"
    print(f"| {work} | {median(then):.2f} | {median(now):.2f} | {median(ratios):.1f} | {spread} |", flush=True)


def command(trees: list[Path], *arguments: object) -> tuple[list[float], ...]:
    def seconds(tree: Path) -> float:
        with tempfile.TemporaryDirectory() as folder:
            options: dict[str, Any] = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(tree)}}
            start = time.perf_counter()
            subprocess.run([*WEIBNB, *map(str, arguments)], check=True, capture_output=True, **options)
            return time.perf_counter() - start

    rounds = [[seconds(tree) for tree in trees] for _ in range(ROUNDS + 1)]
    return tuple(map(list, zip(*rounds[1:], strict=True)))  # the first round compiles the source


def fits(trees: list[Path], work: str) -> tuple[list[float], ...]:
    def seconds(tree: Path) -> float:
        return float(subprocess.check_output([sys.executable, "-c", FITS.format(work)], cwd=tree))

    return tuple(map(list, zip(*([seconds(tree) for tree in trees] for _ in range(ROUNDS)), strict=True)))


@contextmanager
def lab(tree: Path) -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token=bench"]
    options += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    options += ["--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"]
    with tempfile.TemporaryDirectory() as folder:
        private = {f"JUPYTER_{name}_DIR": f"{folder}/{name}" for name in ("CONFIG", "DATA", "RUNTIME")}
        environment = os.environ | private | {"PYTHONPATH": str(tree)}
        quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        server = subprocess.Popen([*WEIBNB, "lab", "notebooks", *options], cwd=folder, env=environment, **quiet)
        try:
            while server.poll() is None and not list(Path(folder).glob("RUNTIME/jpserver-*.json")):
                time.sleep(0.2)
            time.sleep(1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()
            server.wait()


def sliders(tree: Path) -> list[float]:
    """For each paper, the median answer to the first slider of `explore`, moved a step at a time, 2 s apart."""
    from playwright.sync_api import sync_playwright

    found = next(filter(None, map(shutil.which, ["chromium", "google-chrome", "chromium-browser"])))
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    answers = []
    with lab(tree) as address, sync_playwright() as playwright:
        for name in PAPERS:
            page = playwright.chromium.launch(executable_path=found, args=quiet).new_page()
            page.set_default_timeout(300_000)
            page.goto(f"{address}/lab/workspaces/{name}/tree/{name}.ipynb?token=bench")
            page.get_by_text("| Idle").wait_for()
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
            cell = (
                f"{CELLS}.widgets.findIndex(c => /(interact|slider)\\([^)]*explore/.test(c.model.sharedModel.source))"
            )
            page.evaluate(f"{CELLS}.scrollToItem({cell})")
            handle = page.locator(".widget-interact").last.locator(".noUi-handle").first.element_handle()
            moves = []
            for _ in range(2):
                time.sleep(2)
                moves.append(page.evaluate(ANSWER, [handle, "ArrowLeft"]) / 1000)
            answers.append(median(moves))
            page.context.browser.close()
    return answers


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["reproduce", "report", "fits", "sliders"]
    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.run(["git", "archive", EARLIER], cwd=ROOT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", earlier], input=archive, check=True)
        trees = [Path(earlier), ROOT]
        print(f"| Wait | Seconds at {EARLIER} | Seconds now | Times as fast | Range |\n|---|---|---|---|---|")
        if "reproduce" in wanted:
            show("`weibnb reproduce`", *command(trees, "reproduce"))
        if "report" in wanted:
            show("`weibnb report`", *command(trees, "report", ROOT / "notebooks" / "examples" / "simulated_pumps.csv"))
        if "fits" in wanted:
            show("A million fits, in ten batches", *fits(trees, "weibnb.fit(times, failed)"))
            show("10,000 fits, one a call", *fits(trees, "[weibnb.fit(times[k], failed[k]) for k in range(1000)]"))
        if "sliders" in wanted:
            show("A slider in JupyterLab", *map(sliders, trees))
