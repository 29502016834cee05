"""The mistakes a user can make, and how they are worded."""

import difflib
from collections.abc import Iterable


class UsageError(ValueError):
    """A mistake of the user's. The message names the cause and the way out."""


class DataError(UsageError):
    """The data cannot be read, or has no estimate by the method asked for."""


class NotebookError(RuntimeError):
    """A notebook failed. The message names the cell."""


class FitWarning(UserWarning):
    """A result exists, but is not quite what was asked for or should be read with care."""


def unknown(kind: str, name: object, valid: Iterable[str]) -> UsageError:
    """The error for a name that does not exist, with the nearest one that does."""
    names = list(valid)
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.4)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    choices = f" Choose from: {', '.join(names)}." if names else " There are none."
    return UsageError(f"Unknown {kind}: {name!r}.{hint}".replace("\\\\", "\\") + choices)  # as it was typed


def missing_extra(task: str, library: str, extra: str) -> UsageError:
    """The error for an optional dependency that is not installed."""
    return UsageError(
        f"{task} needs {library}, which is in the extra weibnb[{extra}]. "
        f'In the folder that you installed weibnb from, run: pip install ".[{extra}]"'
    )
