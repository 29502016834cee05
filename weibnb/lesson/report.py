"""A notebook's link to its report: checked parameters in; figures, tables and the scorecard out."""

import base64
import html
import json
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import HTML, Image, display
from matplotlib.figure import Figure

from ..catalog import notebooks
from ..errors import UsageError
from ..files import write_whole
from ..findings.checks import CLAIM, Checks
from ..findings.grid import readings_picture, readings_table
from ..findings.readings import Choice, Reading, choices_table, how_tried, readings_of
from ..findings.scorecard import claims_in_full, numbers_in_full
from ..findings.summary import claims_in_brief
from ..presentation import sliders
from ..presentation.latex import as_latex
from ..presentation.pictures import Picture, as_image, as_png, laid_out
from ..presentation.tables import as_csv, as_html
from ..presentation.text import say
from .stale_cells import checked_parameters, is_live

DPI = 150
OWN_DESIGN = (
    "This run leaves the paper's design. The text still describes the paper, and names its tables and figures; one "
    "below that has no number in its caption is of this run's own design."
)
CLAIMS_FOLLOW = "These are the paper's claims, in our words. A <i>reading</i> is one way to settle what it leaves open."


class Report:
    """Shows a notebook's results, and saves them when the environment variable WEIBNB_OUT names a folder.

    `Report(name, globals())` also checks the notebook's parameters against the rules in their comments, and puts them
    back in their defaults' types, however they were set. `parameters` has their values.
    """

    def __init__(self, name: str, namespace: dict[str, Any]) -> None:
        self._source = notebooks.running(name)
        present = {key: parameter for key, parameter in self._source.parameters.items() if key in namespace}
        self.parameters = checked_parameters(present, namespace)
        self._out = Path(out) if (out := os.environ.get(notebooks.OUT)) else None
        self._alts: dict[str, str] = {}
        self._readings: list[Reading] = []
        self._lead = display(HTML(""), display_id=True) if self._source.is_paper else None  # `finish` fills it
        self.check = Checks()

    def printed(self, name: str, index: Sequence[str]) -> pd.DataFrame:
        """A table from `printed/`. Its cells stay text, since their digits give their rounding."""
        for folder in (self._source.path.parent, notebooks.FOLDER):
            if (path := folder / "printed" / f"{name}.csv").is_file():
                table = pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8-sig")
                for key in index:
                    if pd.to_numeric(table[key], errors="coerce").notna().all():
                        table[key] = pd.to_numeric(table[key])
                return table.set_index(list(index))
        raise UsageError(f"There is no printed/{name}.csv beside {self._source.path.name}. Put the table there.")

    def readings(self, choices: Sequence[Choice]) -> list[Reading]:
        """Show the choices that a paper leaves open, and return the readings to try, this run's own first."""
        self._readings = readings_of(choices, self.parameters)
        show(choices_table(choices, self._readings[0]))
        say(how_tried(choices, len(self._readings)))
        return self._readings

    def _path(self, *parts: str) -> Path | None:
        if self._out is None:
            return None
        path = self._out.joinpath(*parts)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def figure(self, name: str, figure: Figure, caption: str, alt: str, *, label: str | None = None) -> None:
        """Show a figure, and save it as figures/NAME.png and .svg. `alt` describes it for those who cannot see it.

        A name such as fig_3 labels it "Fig. 3", unless `label` gives another or is empty.
        """
        display(Image(self._save_figure(name, figure, alt), width=800, alt=" ".join(alt.split())))
        _caption(name, caption, label, [f"figures/{name}.png", f"figures/{name}.svg"])

    def _save_figure(self, name: str, figure: Figure, alt: str) -> bytes:
        self._alts[name] = " ".join(alt.split())
        with laid_out(figure, DPI):
            png = as_png(as_image(figure))
            if path := self._path("figures", f"{name}.png"):
                path.write_bytes(png)
                figure.savefig(path.with_suffix(".svg"), metadata={"Date": None, "Creator": None})
        return png

    def slider(self, name: str, draw: Callable[..., Picture], **stops: Sequence[float]) -> None:
        """Show a picture with a slider for each keyword, which lists the values of one of `draw`'s arguments.

        `draw` returns a figure, its caption and its description. A report keeps the picture at `draw`'s defaults.
        """
        frames = sliders.Frames(draw, stops)
        if is_live():
            png, _, alt = frames.at(frames.start)  # for when the notebook is opened again with no kernel
            self._alts[name] = alt
            bundle = sliders.as_widget(frames)._repr_mimebundle_() | {"image/png": base64.b64encode(png).decode()}
            display(bundle, raw=True)
        elif os.environ.get(notebooks.SLIDERS):
            figure, _, alt = draw()
            self._save_figure(name, figure, alt)
            display(HTML(sliders.as_html(frames)))
        else:
            figure, caption, alt = draw()
            self.figure(name, figure, f"{caption} This is one setting; the notebook has sliders to change it.", alt)

    def table(
        self,
        name: str,
        frame: pd.DataFrame,
        caption: str,
        show: pd.DataFrame | None = None,
        digits: int = 4,
        *,
        label: str | None = None,
    ) -> None:
        """Show a table, or `show` in its place, and save it as tables/NAME.csv and .tex. `label` is as in `figure`."""
        self.save(name, frame, caption)
        _caption(name, caption, label, [f"tables/{name}.csv", f"tables/{name}.tex"])
        display(HTML(as_html(frame if show is None else show, digits)))

    def save(self, name: str, frame: pd.DataFrame, caption: str) -> None:
        """Save a table that is too long to show."""
        if path := self._path("tables", f"{name}.csv"):
            write_whole(path, as_csv(frame))
            write_whole(path.with_suffix(".tex"), as_latex(frame, caption))

    def scorecard(self) -> None:
        """Show which claims survive which reading, each claim with its evidence, and then the numbers."""
        if self._readings:
            self.save("readings", readings_table(self.check), "Each claim under each reading.")
        if len(self._readings) > 1 and any(list(tried) == self._readings for tried in self.check.weights.values()):
            self.figure("readings", *readings_picture(self.check, self._readings))
        display(HTML(claims_in_full(self.check) + numbers_in_full(self.check)))

    def finish(self, finding: str, picture: str) -> None:
        """Save the checks, and give the index a sentence of plain text and the name of a figure."""
        summary: dict[str, Any] = {"finding": " ".join(finding.split()), "picture": picture, "alt": self._alts[picture]}
        summary |= {"tally": self.check.tally(), "claims": self.check.tally(CLAIM)}
        if self.check.rows:
            summary["findings"] = self.check.findings()
        if self.check.rows and self._lead:
            moved = summary["tally"]["not_comparable"] > 0
            note = OWN_DESIGN if moved else CLAIMS_FOLLOW
            brief = f"<p><b>What we find.</b> {html.escape(summary['finding'])}</p><p>{note}</p>"
            brief += claims_in_brief(summary["findings"])
            lead = HTML(f'<div class="lead mathjax_ignore tex2jax_ignore">{brief}</div>')
            self._lead.update(lead, metadata={"weibnb_lead": True, "weibnb_own_design": moved})
        if path := self._path(notebooks.SUMMARY):
            write_whole(path, json.dumps(summary))
            if self.check.rows:
                write_whole(path.with_name("checks.csv"), as_csv(self.check.frame()))


def _caption(name: str, caption: str, label: str | None, files: list[str]) -> None:
    if label is None and (numbered := re.fullmatch(r"(fig|table)_(\d[\d_]*[a-z]?)", name)):
        label = f"{'Fig.' if numbered[1] == 'fig' else 'Table'} {numbered[2].replace('_', '.')}"
    start = f"<b>{html.escape(label)}.</b> " if label else ""
    text = f'<p class="caption mathjax_ignore tex2jax_ignore">{start}{html.escape(" ".join(caption.split()))}</p>'
    display(HTML(text), metadata={"weibnb_files": files})


def show(frame: pd.DataFrame, digits: int = 4) -> None:
    """Show a small table that is not one of the report's results."""
    display(HTML(as_html(frame, digits)))
