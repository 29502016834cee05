"""Writing a folder, or a file that is not text, so that it is whole or not there."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..files import write_whole


@contextmanager
def whole_folder(target: Path) -> Iterator[Path]:
    """A draft, which takes the target's name once it has been filled.

    It is not from `tempfile`, whose folders only their owner can open: on Windows, all that is made in one keeps those
    rights wherever it is moved.
    """
    draft = target.with_name(f".draft-{secrets.token_hex(4)}")
    draft.mkdir(parents=True)
    try:
        yield draft
        draft.rename(target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def write_bytes(path: Path, content: bytes) -> bool:
    """Write a file unless it is already so. Returns whether it was written."""
    if path.is_file() and path.read_bytes() == content:
        return False
    write_whole(path, content.decode("latin-1"), "latin-1")  # the encoding that leaves every byte as it is
    return True
