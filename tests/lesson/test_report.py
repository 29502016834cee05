"""What a report saves."""

import csv
import json

import pandas as pd
import pytest

from weibnb.errors import UsageError
from weibnb.kit import Choice, Evidence, Report


def test_excel_gets_a_marked_copy_and_scripts_the_file_that_they_had(tmp_path, monkeypatch):
    monkeypatch.setenv("WEIBNB_OUT", str(tmp_path))
    report = Report("jubran", {})
    report.save("greek", pd.DataFrame({"source": ["Shape × Method"], "β": [2]}), "Not ASCII.")
    report.save("plain", pd.DataFrame({"source": ["Shape"]}), "ASCII.")
    with (tmp_path / "tables" / "greek.csv").open(encoding="utf-8") as file:
        assert list(csv.DictReader(file)) == [{"source": "Shape × Method", "β": "2"}]
    assert [path.name for path in (tmp_path / "excel").iterdir()] == ["greek.csv"]
    assert (tmp_path / "excel" / "greek.csv").read_bytes() == b"\xef\xbb\xbf" + "source,β\nShape × Method,2\n".encode()


def test_a_what_if_has_no_grid_to_show_and_finishes_all_the_same(tmp_path, monkeypatch):
    monkeypatch.setenv("WEIBNB_OUT", str(tmp_path))
    report = Report("jubran", {"pairs": "first"})
    readings = report.readings([Choice("pairs", "Which?", {"adjacent": "the next"}, "It says.", closed=True)])
    report.check.margin("it works", {reading: Evidence(1, "") for reading in readings})
    report.scorecard()
    report.finish("It ran.", picture="readings")
    assert json.loads((tmp_path / "summary.json").read_text())["picture"] == ""
    with pytest.raises(UsageError, match="Unknown figure: 'fig_9'"):
        report.finish("It ran.", picture="fig_9")
