"""Writing a course's folders and zips: whole or not at all, and by paths that the system can hold."""

import hashlib
import io
import sys
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..drafts import draft_folder
from ..errors import UsageError
from ..files import write_whole

DRAFT_NAME = 18  # characters in the name of a file or folder while it is being written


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


def write_files(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Write files by their paths from a folder."""
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_whole(folder / name, content)


def checksum(*parts: bytes) -> str:
    """A short name for some contents."""
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def zipped(files: Mapping[str, str | bytes]) -> bytes:
    """A zip with no dates in it, so that the same files give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def longest_path() -> int:
    """How many characters a path may have here."""
    if sys.platform == "win32":
        import winreg

        settings = r"SYSTEM\CurrentControlSet\Control\FileSystem"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, settings) as key:
            if winreg.QueryValueEx(key, "LongPathsEnabled")[0]:
                return sys.maxsize
        return 259
    return sys.maxsize


def require_room(folder: Path, names: Iterable[object], is_there: bool = False) -> None:
    """Refuse a folder whose files Windows would fail to write, or would pass over unread if it `is_there`."""
    least = 0 if is_there else DRAFT_NAME
    inside = max((len(str(name)) for name in names), default=0)
    length = len(str(folder.resolve().parent)) + max(len(folder.name), least) + max(inside, least) + 2
    if length > longest_path():
        raise UsageError(
            f"Paths in {folder} would have {length} characters, and Windows allows {longest_path()}. Keep the course "
            "in a folder with a shorter path, such as C:\\courses, or turn on Windows's setting LongPathsEnabled."
        )
