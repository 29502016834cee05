"""Putting a finished run in place of the last one, whole or not at all, and touching nothing else."""

import os
from contextlib import suppress
from pathlib import Path

from ..errors import UsageError
from ..files import in_use, keep_rights, replace
from .record import RUN, read_run


def written_before(folder: Path) -> set[str]:
    """The files that the last run wrote in a report's folder."""
    if not (folder / RUN).exists():
        return set()
    names = [str(name) for name in read_run(folder / RUN)["files"]]
    return {RUN} | {name for name in names if not Path(name).anchor and ".." not in Path(name).parts}


def refuse_to_overwrite(path: Path) -> UsageError:
    """The error for a file of the user's that stands where a report's would go."""
    return UsageError(f"{path} is in the way, and weibnb did not write it. Move it, or choose another --out.")


def check_not_in_use(folder: Path) -> None:
    """Find a file that Excel has open before the run, and not after it. Only Windows locks them."""
    for name in sorted(written_before(folder)) if os.name == "nt" else []:
        try:
            (folder / name).open("r+b").close()
        except PermissionError:
            if os.access(folder / name, os.W_OK):  # a read-only file can still be moved
                raise in_use(folder / name) from None
        except FileNotFoundError:
            pass


def replace_report(fresh: Path, folder: Path, spare: Path) -> None:
    """Move the files in `fresh` into `folder`. The last run's go to `spare`, and come back if anything goes wrong."""
    old = written_before(folder)
    new = sorted(path.relative_to(fresh).as_posix() for path in fresh.rglob("*") if path.is_file())
    for name in new:
        if (folder / name).is_dir() or (name not in old and (folder / name).exists()):
            raise refuse_to_overwrite(folder / name)
        keep_rights(folder / name, fresh / name)

    moves = [(folder / name, spare / name) for name in sorted(old) if (folder / name).is_file()]
    moves += [(fresh / name, folder / name) for name in new]
    begun = []
    try:
        for origin, destination in moves:
            destination.parent.mkdir(parents=True, exist_ok=True)
            begun.append((origin, destination))
            replace(origin, destination)
    except BaseException:
        for origin, destination in reversed(begun):
            if not origin.exists():
                destination.replace(origin)
        raise
    for name in old.difference(new):
        with suppress(OSError):  # only an empty folder goes
            (folder / name).parent.rmdir()
