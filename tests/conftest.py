import os
import shutil
from pathlib import Path

import pytest
from support import weibnb_command


@pytest.fixture(scope="session")
def data():
    """The folder of real life data with reference fits."""
    if not os.environ.get("WEIBNB_DATA"):
        pytest.skip("WEIBNB_DATA does not name the folder of reference data")
    return Path(os.environ["WEIBNB_DATA"])


@pytest.fixture(scope="session")
def reports(tmp_path_factory):
    """Every lesson at its defaults, but a short all_methods. The tests that use it share the xdist group "reports"."""
    out = tmp_path_factory.mktemp("reports")
    assert "index.html" in weibnb_command("reproduce", "--out", out).stdout
    weibnb_command("reproduce", "start_here", "test_plan", "life_data_report", "--out", out)
    weibnb_command(
        "reproduce", "all_methods", "-p", "replications", 20, "-p", "coverage_replications", 50, "--out", out
    )
    return out


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    found = next(filter(None, map(shutil.which, ["chromium", "google-chrome", "chromium-browser"])), None)
    if not found:
        pytest.skip("no Chromium on PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=quiet)
