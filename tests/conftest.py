import os
import shutil
from pathlib import Path

import pytest
from support import weibnb_command

from weibnb.catalog.notebooks import bundled


@pytest.fixture(scope="session")
def data():
    """The folder of real life data with reference fits."""
    if not os.environ.get("WEIBNB_DATA"):
        pytest.skip("WEIBNB_DATA does not name the folder of reference data")
    return Path(os.environ["WEIBNB_DATA"])


def pytest_addoption(parser):
    parser.addoption("--lesson", help="run only the tests that have this lesson's name in theirs")


def pytest_collection_modifyitems(config, items):
    if lesson := config.getoption("--lesson"):
        items[:] = [item for item in items if lesson in item.nodeid]


@pytest.fixture(scope="session")
def reports(tmp_path_factory, pytestconfig):
    """Every lesson at its defaults, but a short all_methods. The tests that use it share the xdist group "reports"."""
    out, only = tmp_path_factory.mktemp("reports"), pytestconfig.getoption("--lesson")
    names = [only] if only else list(bundled())
    if others := [name for name in names if name != "all_methods"]:
        assert "index.html" in weibnb_command("reproduce", *others, "--out", out).stdout
    if "all_methods" in names:
        short = ["-p", "replications", 20, "-p", "coverage_replications", 50]
        weibnb_command("reproduce", "all_methods", *short, "--out", out)
    return out


@pytest.fixture(scope="session")
def all_methods(tmp_path_factory):
    """A folder of reports with the whole of all_methods, which only the long tests can wait for."""
    weibnb_command("reproduce", "all_methods", "--out", out := tmp_path_factory.mktemp("all_methods"))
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
