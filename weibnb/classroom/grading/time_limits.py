"""How long a submission may run."""

import threading
from collections.abc import Callable

LEAST = 90  # seconds for a submission; one cell may take a third
# The keys fit thousands of samples at once. A loop over scipy's fit to censored lives takes up to 1,500 times as long.
KEY_TIMES = 4000
MOST = 600  # seconds for one cell, unless the key itself is slow
SLOW_KEY_TIMES = 20


class Limit:
    """The seconds that were `given`, or else enough for this machine, judged by the time that the key takes on it.

    `time_key` gives the key's seconds for each check, and under "" for the slowest of its other cells. It is called
    only when a submission is about to be stopped, and so under the same load.
    """

    def __init__(self, given: float | None, time_key: Callable[[], dict[str, float]] = dict) -> None:
        self._given, self._time_key, self._lock = given, time_key, threading.Lock()
        self._scaled: dict[str, float] | None = None

    def seconds(self, task: str, in_cell: float, in_all: float) -> tuple[float, float]:
        """The limits for a cell and for its notebook, which have so far taken so long. `task` is "" but for a check."""
        whole = self._given or LEAST
        if self._given or (in_cell <= whole / 3 and in_all <= whole):
            return whole / 3, whole
        with self._lock:
            if self._scaled is None:
                self._scaled = {
                    name: max(LEAST / 3, min(KEY_TIMES * key, MOST), SLOW_KEY_TIMES * key)
                    for name, key in self._time_key().items()
                }
        return self._scaled.get(task, whole / 3), whole + sum(limit - whole / 3 for limit in self._scaled.values())
