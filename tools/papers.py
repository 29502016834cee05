"""Running the five papers at their defaults, for the other scripts here."""

from collections.abc import Mapping
from pathlib import Path

from weibnb.catalog.notebooks import Notebook, bundled
from weibnb.catalog.parameters import resolved
from weibnb.publishing.parallel import publish_all


def run_papers(out: Path, variables: Mapping[str, str] | None = None) -> list[Notebook]:
    papers = [notebook for notebook in bundled().values() if notebook.is_paper]
    for _, _, outcome in publish_all(
        [(paper, resolved(paper.parameters, {})) for paper in papers], out, 7200, variables
    ):
        if isinstance(outcome, Exception):
            raise SystemExit(str(outcome))
    return papers
