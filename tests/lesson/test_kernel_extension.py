"""A kernel ends at once and in silence, however its threads happen to be timed."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from jupyter_client.manager import AsyncKernelManager

from weibnb.catalog.notebooks import Notebook
from weibnb.publishing.execute import execute

# The control thread flushes the output after it has told the main thread to exit. This makes it lose that race.
SLOW_CONTROL_THREAD = """
import sys, threading, time
flush = sys.stderr.flush
def slow_flush():
    if threading.current_thread().name == "Control":
        time.sleep(0.4)
    flush()
    if threading.current_thread().name == "Control":
        with open({log!r}, "w") as log:
            log.write(str(get_ipython().kernel.iopub_thread.closed))
sys.stderr.flush = slow_flush
"""


@pytest.fixture
def forced(monkeypatch):
    """The kernels that Jupyter had to end by a signal, as it does to one that stalls."""
    found, finish = [], AsyncKernelManager.finish_shutdown

    async def watched(self, *arguments, **options):
        process = self.provisioner.process
        self.shutdown_wait_time = 18  # half of it is more than a busy machine needs, and less than a stall lasts
        await finish(self, *arguments, **options)
        if process.wait() != 0:
            found.append(process.returncode)

    monkeypatch.setattr(AsyncKernelManager, "finish_shutdown", watched)
    return found


def run(folder, code, number=0):
    (source := folder / f"cell_{number}.py").write_text(f"# %%\n{code}")
    execute(Notebook(source), {}, source.with_suffix(".ipynb"), 120, {}, threading.Event())


def test_the_output_channel_stays_open_for_a_slow_control_thread(tmp_path, capfd, forced):
    run(tmp_path, SLOW_CONTROL_THREAD.format(log=str(tmp_path / "closed")))
    assert (tmp_path / "closed").read_text() == "False"
    assert (forced, capfd.readouterr().err) == ([], "")


@pytest.mark.soak
def test_a_hundred_kernels_three_at_a_time(tmp_path, capfd, forced):
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda number: run(tmp_path, "x = 1", number), range(100)))
    assert (forced, capfd.readouterr().err) == ([], "")
