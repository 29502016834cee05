"""Writing a folder, or a file that is not text, so that it is whole or not there."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..files import draft_folder, write_whole


@contextmanager
def whole_folder(target: Path) -> Iterator[Path]:
    """A draft, which takes the target's name once it has been filled."""
    with draft_folder(target.parent) as draft:
        yield draft
        draft.rename(target)


def write_bytes(path: Path, content: bytes) -> bool:
    """Write a file unless it is already so. Returns whether it was written."""
    if path.is_file() and path.read_bytes() == content:
        return False
    write_whole(path, content)
    return True
