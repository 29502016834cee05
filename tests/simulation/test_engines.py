"""The same bytes on any engine. The Dask cluster is a real one, on loopback."""

import subprocess
import sys
import time
import tracemalloc
from types import SimpleNamespace

import pytest
from support import free_port, refusal, snapshot, wait_until, weibnb_command

from weibnb.kit import simulate
from weibnb.simulation import cluster as dask_engine
from weibnb.simulation import engines


@pytest.fixture
def cluster(tmp_path):
    distributed = pytest.importorskip("distributed")
    port = free_port()
    address, dask = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    options = {"cwd": tmp_path, "stderr": subprocess.DEVNULL}
    processes = [subprocess.Popen([*dask, "scheduler", "--port", str(port), *local], **options)]
    processes += [
        subprocess.Popen([*dask, "worker", address, "--nthreads", "1", "--no-nanny", *local], **options) for _ in "ab"
    ]
    try:
        with distributed.Client(address, timeout=90) as client:
            client.wait_for_workers(2, timeout=90)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.soak
def test_tables_have_the_same_bytes_on_every_engine(cluster, tmp_path):
    design = ["lim_kim", "-p", "sample_sizes", "[10, 90]", "-p", "shapes", "[1, 2]", "-p", "failure_shares", "0.4"]
    design += ["-p", "replications", 2300, "-p", "draws", 100]
    found = []
    for at, engine in enumerate([["--workers", 1], ["--workers", 3], ["--scheduler", cluster[0]]]):
        weibnb_command("reproduce", *design, *engine, "--out", tmp_path / str(at))
        found.append(snapshot(tmp_path / str(at) / "lim_kim" / "tables"))
    assert len(found[0]) > 10
    assert found[0] == found[1] == found[2]


def test_a_worker_ended_in_mid_study_changes_nothing(cluster, tmp_path, monkeypatch):
    address, processes = cluster
    victim, ended = processes[1].pid, tmp_path / "ended"

    def trial(rng, size, n):
        import os

        time.sleep(0.02)
        if os.getpid() == victim and n > 10:
            ended.touch()
            os._exit(1)
        return {("a", "x"): rng.weibull(2, (size, n)).min(-1)}

    monkeypatch.setenv(engines.WORKERS, "1")
    here = simulate(trial, {"n": range(1, 40)}, replications=200, seed=1).summary
    monkeypatch.setenv(engines.SCHEDULER, address)
    assert simulate(trial, {"n": range(1, 40)}, replications=200, seed=1).summary.equals(here)
    assert ended.exists()
    wait_until(lambda: processes[1].poll() == 1)


@pytest.mark.soak
def test_losing_every_worker_is_an_error_and_not_a_hang(cluster, monkeypatch):
    monkeypatch.setenv(engines.SCHEDULER, cluster[0])
    monkeypatch.setattr(dask_engine, "NO_WORKERS", 5)

    def trial(rng, size, n):
        import os

        os._exit(1)

    with pytest.raises(ValueError, match="all its workers"):
        simulate(trial, {"n": [1, 2, 3, 4]}, replications=5, seed=1)


@pytest.mark.soak
def test_an_unreachable_scheduler_is_refused(tmp_path):
    address = f"tcp://127.0.0.1:{free_port()}"
    assert f"No Dask scheduler answers at {address}" in refusal("reproduce", "--scheduler", address, cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_trials_own_error_is_not_blamed_on_the_cluster(cluster, monkeypatch):
    monkeypatch.setenv(engines.SCHEDULER, cluster[0])
    for kind in (FileNotFoundError, TimeoutError, ConnectionError):

        def trial(rng, size, n, kind=kind):
            raise kind("my own")

        with pytest.raises(kind, match="my own"):
            simulate(trial, {"n": [1]}, replications=5, seed=1)

    monkeypatch.setattr(dask_engine, "sys", SimpleNamespace(version_info=(3, 99)))
    with pytest.raises(ValueError, match=rf"workers on Python 3\.{sys.version_info.minor}, and this is 3\.99"):
        dask_engine.connect(cluster[0])


def test_memory_does_not_grow_with_replications(monkeypatch):
    """A block's sums are as large as its samples here, so keeping either would show."""
    monkeypatch.setenv(engines.WORKERS, "1")

    def peak(replications):
        def trial(rng, size, n):
            return {(str(k), "x"): values for k, values in enumerate(rng.random((20, size)))}

        tracemalloc.start()
        simulate(trial, {"n": [2000]}, replications=replications, seed=1)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    peak(500)  # the first run also pays for imports
    assert peak(20_000) < 1.5 * peak(500)
