"""How large a study may be. The command line and `simulate` both check it before any work starts."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import UsageError

MOST_LIVES = 2 * 10**10  # over a thousand times the largest paper's study
MOST_POINTS = 20_000


def check_study_size(replications: int, design: Mapping[str, Sequence[Any]]) -> None:
    """Refuse a grid that is empty or past the limits. Its sample sizes are under the name `n`."""
    points = math.prod(len(levels) for levels in design.values())
    if not points or replications < 2:
        raise UsageError("A study needs at least one design point and two replications.")
    sizes = design.get("n", [1])
    lives = replications * int(sum(sizes)) * (points // len(sizes))
    if points > MOST_POINTS or lives > MOST_LIVES:
        raise UsageError(
            f"This study would simulate {lives:,} lives at {points:,} design points; the limits are {MOST_LIVES:,} and "
            f"{MOST_POINTS:,}. Lower replications, or give fewer or smaller sample_sizes and other lists."
        )
