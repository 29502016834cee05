"""index.html: the scorecard of every report in a folder."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import UsageError
from ..files import write_whole
from ..findings.summary import claims_in_brief
from .folder import refuse_to_overwrite
from .page import render
from .record import RUN, read_run

INDEX = "index.html"
MARK = b'<meta name="generator" content="weibnb">'


def check_index_is_ours(out: Path) -> None:
    """Refuse a folder that has somebody else's index."""
    path = out / INDEX
    if path.exists() and (path.is_dir() or MARK not in path.read_bytes()):
        raise refuse_to_overwrite(path)


def write_index(out: Path, site: bool = False) -> None:
    """Write the index from the records in `out`, papers first. A `site` has each page beside the index."""
    runs: list[dict[str, Any]] = []
    for path in sorted(out.glob(f"*/{RUN}")):
        with suppress(UsageError, OSError):  # not one of ours
            runs.append(read_run(path) | {"folder": path.parent.name})
    runs.sort(key=lambda run: "checks.csv" not in run["files"])
    any_checks = any("checks.csv" in run["files"] for run in runs)
    write_whole(
        out / INDEX, render("index.html.j2", runs=runs, any_checks=any_checks, site=site, brief=claims_in_brief)
    )
