"""Every saved table compiles, and fits the page of the plainest document."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from weibnb.presentation.latex import as_latex

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex on PATH")


def complaints(tables, folder):
    pages = "\n\\clearpage\n".join(tables)
    document = f"\\documentclass{{article}}\n\\usepackage{{booktabs}}\n\\begin{{document}}\n{pages}\\end{{document}}\n"
    (folder / "all.tex").write_text(document, encoding="ascii", errors="replace")
    result = subprocess.run(["pdflatex", "-interaction=nonstopmode", "all.tex"], cwd=folder, capture_output=True)
    log = (folder / "all.log").read_text(errors="replace")
    assert result.returncode == 0, log[-3000:]
    return re.findall(r"^(?:Overfull|Missing character).*", log, re.MULTILINE)


@needs_latex
@pytest.mark.xdist_group("reports")
def test_every_reports_tables(reports, tmp_path):
    tables = [path.read_text(encoding="utf-8") for path in sorted(reports.glob("*/tables/*.tex"))]
    assert len(tables) > 40
    assert all(table.split("\n", 1)[1].isascii() for table in tables)
    assert complaints(tables, tmp_path) == []


@needs_latex
def test_awkward_tables(tmp_path):
    texts = [
        "β δ Ω µ ± ≥",
        "Žilina, Größe, ąę",
        "日本語 😀",
        "[x] *y* \\ {%} #&~^_",
        "W" * 90,
        "word " * 60,
        "",
        "a\nb",
    ]
    wide = pd.DataFrame(np.random.default_rng(1).normal(0, 1e7, (130, 25))).add_prefix("a_long_heading_")
    tables = [
        pd.DataFrame({"η²": texts, "again": texts, "more": texts}),
        wide.rename_axis("row"),
        wide[:0],
        wide.iloc[:, :1],
    ]
    assert complaints([as_latex(table, "Shape β.\nTwo lines.") for table in tables], tmp_path) == []


def test_a_table_in_pieces_keeps_every_cell_and_names_its_rows():
    frame = pd.DataFrame(
        np.arange(100_000, 103_000).reshape(100, 30) + 0.0, pd.Index([f"r{k}" for k in range(100)], name="row")
    )
    rows = re.findall(r"^r(\d+) & (.*) \\\\$", as_latex(frame, ""), re.MULTILINE)
    cells = [(int(row), int(cell)) for row, rest in rows for cell in rest.split(" & ")]
    assert sorted(cells) == [(k // 30, 100_000 + k) for k in range(3000)]
