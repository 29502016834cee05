"""`weibnb fit`, run in this process."""

import json

from click.testing import CliRunner

import weibnb
from weibnb.cli.lifedata import fit_command


def run(path, *flags):
    """The JSON, or the refusal."""
    result = CliRunner().invoke(fit_command, [str(path), *flags, "--json"])
    if isinstance(result.exception, weibnb.DataError):
        return str(result.exception).removeprefix(str(path))
    return json.loads(result.stdout)
