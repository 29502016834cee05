"""The versioned records that weibnb stores."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .errors import UsageError
from .files import write_whole


def write_record(path: Path, version: int, record: dict[str, Any]) -> None:
    """Store a JSON record under its format's version."""
    write_whole(path, json.dumps({"format_version": version, **record}, indent=1) + "\n")


def check_version(path: Path, found: object, newest: int) -> None:
    """Refuse a format that only a later release can read."""
    if str(found).removesuffix(".0") not in [str(version) for version in range(1, newest + 1)]:
        raise UsageError(f"{path} has format_version {found}, and this weibnb reads up to {newest}. Upgrade weibnb.")


def read_record(path: Path, newest: int, fields: Mapping[str, type]) -> dict[str, Any]:
    """Load a JSON record that must have these fields."""
    try:
        record = json.loads(path.read_bytes())
    except ValueError:
        record = None
    if isinstance(record, dict) and "format_version" in record:
        check_version(path, record["format_version"], newest)
        if all(isinstance(record.get(name), kind) for name, kind in fields.items()):
            return record
    raise UsageError(f"{path} is damaged, or was not written by weibnb. Restore it, or use another folder.")
