"""Where blocks run: here, in joblib's workers, or on a Dask cluster. Results always come back in order."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TypeVar

from ..errors import UsageError

WORKERS, SCHEDULER = "WEIBNB_WORKERS", "WEIBNB_SCHEDULER"
SHARE = "WEIBNB_SHARE"  # a file that gives a notebook its part of the workers, while others run beside it
ROUND = 100  # blocks for each worker, before that part is looked up again
WORTH_A_POOL = 3.0  # seconds of work left; starting the workers takes about one
Task = TypeVar("Task")
Result = TypeVar("Result")


def in_order(function: Callable[[Task], Result], tasks: Iterator[Task], total: int) -> Iterator[Result]:
    """Map a function over tasks, on the engine that the environment names."""
    if address := os.environ.get(SCHEDULER):
        from .cluster import on_cluster

        yield from on_cluster(function, tasks, address)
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
