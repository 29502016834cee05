"""Writing files safely."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from .errors import UsageError


def write_whole(path: Path, text: str | bytes) -> None:
    """Write a file so that a reader finds the old one or the new one, never half of either.

    A file that is replaced keeps its permissions, and a link goes on pointing at it.
    """
    real = path.resolve()
    draft = real.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            keep_rights(real, draft)  # before there is anything in it to read
            file.write(text if isinstance(text, bytes) else text.encode("utf-8", "backslashreplace"))
        replace(draft, real)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def replace(origin: Path, destination: Path) -> None:
    """Move a file, over any that is there. Windows refuses while a program has either of them open."""
    try:
        origin.replace(destination)
    except PermissionError:
        raise in_use(destination if destination.exists() else origin) from None


def in_use(path: Path) -> UsageError:
    """The error for a file that cannot be replaced."""
    return UsageError(
        f"{path} cannot be replaced, and is unchanged. If it is open in another program, such as Excel, close it and "
        "run the command again. Otherwise check its rights."
    )


def keep_rights(old: Path, new: Path) -> None:
    """Give a file the permissions, and if possible the group, of the one that it is to replace."""
    if not old.is_file():
        return
    with suppress(OSError, AttributeError):  # not a member of that group; or on Windows, which has none
        os.chown(new, -1, old.stat().st_gid)
    with suppress(OSError):  # some file systems have no permissions
        shutil.copymode(old, new)


def require_text(path: Path) -> None:
    """Refuse a path that is not valid text, since a notebook has to record it."""
    try:
        str(path.resolve()).encode()
    except UnicodeEncodeError:
        raise UsageError(
            f"The name {path.resolve()} is not in this system's encoding. Rename the part that shows as \\udc."
        ) from None


def spreadsheet_text(value: object) -> object:
    """Keep a spreadsheet from running text as a formula. Numbers, also as text, pass unchanged."""
    if not isinstance(value, str) or not value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")):
        return value
    try:
        float(value)
    except ValueError:
        return "'" + value
    return value
