"""Where blocks run: here, in joblib's workers, or on a Dask cluster. Results always come back in order."""

import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from ..errors import UsageError, missing_extra

WORKERS, SCHEDULER = "WEIBNB_WORKERS", "WEIBNB_SCHEDULER"
SHARE = "WEIBNB_SHARE"  # a file that gives a notebook its part of the workers, while others run beside it
ROUND = 100  # blocks for each worker, before that part is looked up again
WORTH_A_POOL = 3.0  # seconds of work left; starting the workers takes about one
CONNECT, NO_WORKERS = 5, 30  # seconds to wait for a scheduler, and for a cluster that has lost every worker


def in_order(function: Callable[[Any], Any], tasks: Iterator[Any], total: int) -> Iterator[Any]:
    """Map a function over tasks, on the engine that the environment names."""
    if address := os.environ.get(SCHEDULER):
        yield from _on_cluster(function, tasks, address)
        return

    insisted, spent, done = bool(os.environ.get(WORKERS)), 0.0, 0
    while done < total:
        worth_a_pool = insisted or (spent > 0.3 and spent / done * (total - done) > WORTH_A_POOL)
        workers = allowed_workers() if worth_a_pool else 1
        count = min(ROUND * workers, total - done) if workers > 1 else 1
        if workers > 1:
            from joblib import Parallel, delayed

            yield from Parallel(workers, return_as="generator")(map(delayed(function), islice(tasks, count)))
            insisted = True  # the workers have started, so they cost no more
        else:
            start = time.perf_counter()
            yield function(next(tasks))
            spent += time.perf_counter() - start
        done += count


def allowed_workers() -> int:
    """How many processes this one may keep busy, for now."""
    if share := os.environ.get(SHARE):
        with suppress(OSError, ValueError):  # it may be in the middle of being written
            return int(Path(share).read_text())
        return 1
    asked = os.environ.get(WORKERS, "")
    if asked and not (asked.isdecimal() and int(asked) > 0):
        raise UsageError(f"{WORKERS} must be a whole number above 0, not {asked!r}.")
    if asked:
        return int(asked)
    from joblib import cpu_count

    return cpu_count()


def connect(address: str) -> Any:
    """A Dask client whose cluster has workers that will compute what this machine would."""
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler", "Dask", "cluster") from None
    try:
        client: Any = Client(address, timeout=CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise UsageError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler` and give the address that it "
            "prints, or leave out --scheduler."
        ) from None

    def versions() -> list[str]:  # nested, so that it can be sent to a worker that lacks weibnb
        from importlib.metadata import version

        return [f"{name} {version(name)}" for name in ("weibnb", "numpy", "scipy")]

    try:
        client.wait_for_workers(1, timeout=2 * CONNECT)
        # Python comes first, since a function that one version has pickled cannot run on another.
        ours = "{}.{}".format(*sys.version_info)
        workers = client.get_versions(check=False)["workers"].values()
        others = {".".join(worker["packages"]["python"].split(".")[:2]) for worker in workers} - {ours}
        if others:
            problem = f"has workers on Python {', '.join(sorted(others))}, and this is {ours}. Start them with {ours}."
        elif any(found != versions() for found in client.run(versions, on_error="return").values()):
            problem = f"has workers without {', '.join(versions())}. Install these versions on every worker."
        else:
            return client
    except TimeoutError:
        problem = f"has no workers. Start some with `dask worker {address}`."
    client.close()
    raise UsageError(f"The Dask scheduler at {address} {problem}")


def _on_cluster(function: Callable[[Any], Any], tasks: Iterator[Any], address: str) -> Iterator[Any]:
    with connect(address) as client:
        waiting: deque[Any] = deque()
        window = 8 * sum(client.nthreads().values())
        for task in tasks:
            waiting.append(client.submit(function, task, pure=False))
            if len(waiting) >= window:
                yield _result(client, waiting.popleft(), address)
        while waiting:
            yield _result(client, waiting.popleft(), address)


def _result(client: Any, future: Any, address: str) -> Any:
    """Wait for a block. Dask itself sends the blocks of a lost worker to the others."""
    from concurrent.futures import CancelledError

    idle = 0
    while idle < NO_WORKERS:
        try:
            return future.result(timeout=CONNECT)
        except (CancelledError, OSError) as error:
            if future.status == "error":  # the trial's own, whatever its kind
                raise
            if not isinstance(error, TimeoutError):
                break
            idle = 0 if client.status == "running" and client.nthreads() else idle + CONNECT
    raise UsageError(f"The Dask cluster at {address} lost its scheduler or all its workers. Restart it and run again.")
