"""Build the pages, with sliders that need no Python:  build_site.py FOLDER"""

import json
import sys
from pathlib import Path

import nbformat
from papers import run_papers

from weibnb.catalog.notebooks import SLIDERS
from weibnb.files import draft_folder
from weibnb.publishing.index import INDEX, write_index
from weibnb.publishing.page import as_page
from weibnb.publishing.record import RUN, files_in

LISTING = ".files"  # what the last build wrote, which is all that the next may remove


def main(site: Path) -> None:
    ours = set((site / LISTING).read_text().splitlines()) if (site / LISTING).is_file() else set()
    if site.exists() and (others := sorted(set(files_in(site)) - ours - {LISTING})):
        sys.exit(f"{site / others[0]} is in the way, and this script did not write it. Move it, and build again.")
    with draft_folder(site.parent) as draft:
        new = draft / "new"
        for paper in run_papers(new, {SLIDERS: "1"}):
            folder, name = new / paper.name, paper.name
            notebook = nbformat.read(folder / f"{name}.ipynb", 4)
            for ending in ("ipynb", "html"):
                (folder / f"{name}.{ending}").unlink()
            run = json.loads((folder / RUN).read_text())
            (folder / RUN).write_text(json.dumps(run | {"files": [f for f in run["files"] if (folder / f).exists()]}))
            page, _ = as_page(notebook, name, alone=False, files=[*files_in(folder, "*.csv"), RUN], site=True)
            (new / f"{name}.html").write_text(page, encoding="utf-8")
        write_index(new, site=True)
        (new / LISTING).write_text("\n".join(files_in(new)))
        if site.exists():
            site.rename(draft / "old")
        new.rename(site)
    print(f"Open {site / INDEX}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
