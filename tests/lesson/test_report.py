"""What a report saves."""

import csv

import pandas as pd

from weibnb.kit import Report


def test_excel_gets_a_marked_copy_and_scripts_the_file_that_they_had(tmp_path, monkeypatch):
    monkeypatch.setenv("WEIBNB_OUT", str(tmp_path))
    report = Report("jubran", {})
    report.save("greek", pd.DataFrame({"source": ["Shape × Method"], "β": [2]}), "Not ASCII.")
    report.save("plain", pd.DataFrame({"source": ["Shape"]}), "ASCII.")
    with (tmp_path / "tables" / "greek.csv").open(encoding="utf-8") as file:
        assert list(csv.DictReader(file)) == [{"source": "Shape × Method", "β": "2"}]
    assert [path.name for path in (tmp_path / "excel").iterdir()] == ["greek.csv"]
    assert (tmp_path / "excel" / "greek.csv").read_bytes() == b"\xef\xbb\xbf" + "source,β\nShape × Method,2\n".encode()
