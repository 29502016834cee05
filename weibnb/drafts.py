"""Folders in which results are made before they are moved into place."""

import itertools
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_DRAFT = re.compile(r"\.draft-(?:([0-9a-f]{1,7})-)?[0-9a-f]{1,8}")  # with its maker's process id, if that is known
_DRAFTS_MADE = itertools.count()


@contextmanager
def draft_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder whose contents are to be moved into place. What is left in it is removed.

    It is not from `tempfile`, whose folders only their owner can open: on Windows, all that is made in one keeps those
    rights wherever it is moved.
    """
    _clear_abandoned_drafts(parent)
    names = (parent / f".draft-{os.getpid():x}-{number:x}" for number in _DRAFTS_MADE)
    draft = next(name for name in names if not name.exists())
    try:
        draft.mkdir(parents=True)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(parent)) from None
    try:
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _clear_abandoned_drafts(parent: Path) -> None:
    """Remove the drafts of runs that were killed. One that has `old` in it may hold the only copy of those files."""
    import psutil

    for draft in parent.glob(".draft-*"):
        ours = _DRAFT.fullmatch(draft.name)
        in_use = ours and ours[1] and psutil.pid_exists(int(ours[1], 16))
        if ours and not in_use and not (draft / "old").exists():
            shutil.rmtree(draft, ignore_errors=True)
