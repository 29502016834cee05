"""The pages, in a browser with no network."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest
from support import PAPERS, ROOT, checks

pytestmark = pytest.mark.xdist_group("reports")


def opened(browser, path, width):
    for earlier in browser.contexts:
        earlier.close()
    page = browser.new_context(offline=True, viewport={"width": width, "height": 800}).new_page()
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(path.as_uri())
    assert not errors
    return page, [url for url in requests if not url.startswith("data:")]


def assert_sound(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt.length > 15)")
    anchors = page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)")
    for link in page.evaluate("[...document.links].map(link => link.href)"):
        target = urlparse(link)
        assert target.scheme == "file"
        assert Path(url2pathname(target.path)).exists(), link
        assert not target.fragment or anchors.count(unquote(target.fragment)) == 1


def assert_claims_lead_and_answers_are_folded(page, rows):
    lead = page.locator(".lead")
    assert lead.locator("li").count() == (rows["printed"] == "holds").sum()
    assert lead.bounding_box()["y"] < page.locator("details.code").first.bounding_box()["y"]
    answers = page.locator("details:has(> summary:text-is('Answer'))")
    assert answers.count() >= 3
    assert not answers.first.locator("p").is_visible()
    answers.first.locator("summary").click()
    assert answers.first.locator("p").is_visible()


@pytest.mark.parametrize("name", [*PAPERS, "start_here", "all_methods", "test_plan", "life_data_report"])
def test_a_page_is_one_offline_file(reports, browser, name):
    path = reports / name / f"{name}.html"
    page, requests = opened(browser, path, 1400)
    assert requests == [path.as_uri()]
    for width in (1400, 375):
        page.set_viewport_size({"width": width, "height": 800})
        assert_sound(page)
        assert name not in PAPERS or page.locator("math[display=block]").first.bounding_box()["height"] > 15
    assert page.locator("nav a").count() >= 2
    if name in PAPERS:
        assert page.locator("math").count() > 5
        assert page.locator("a[href$='.tex']").count() >= 3
        assert_claims_lead_and_answers_are_folded(page, checks(reports / name))
    if name != "life_data_report":
        assert page.locator(".highlight:visible").count() > 0
        page.get_by_text("Hide all code").click()
    assert page.locator(".highlight:visible").count() == 0
    assert not re.findall(r"\$|\\[a-z]+|\bnan\b|\*\*|interactive\(|[{}]", page.inner_text("main"))


@pytest.mark.parametrize("name", ["lim_kim", "ogbonna_obiora_ilouno", "life_data_report"])
def test_tables_fit_on_paper(reports, browser, name):
    page, _ = opened(browser, reports / name / f"{name}.html", 700)  # A4, less its margins
    page.emulate_media(media="print")
    assert not page.locator("nav").is_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.soak
def test_the_site_works_from_disk_by_keyboard(browser, tmp_path):
    site = tmp_path / "site"
    build = [sys.executable, ROOT / "tools" / "build_site.py", site]
    subprocess.run(build, check=True)
    assert_sound(opened(browser, site / "index.html", 375)[0])
    for name in PAPERS:
        path = site / f"{name}.html"
        page, requests = opened(browser, path, 375)
        assert (requests, path.stat().st_size < 3e6) == ([path.as_uri()], True)
        assert page.locator(".slider").count()
        for slider in page.locator(".slider").all():
            for control in slider.locator("input[type=range]").all():
                control.press("Home")
                seen = set()
                for _ in range(stops := int(control.get_attribute("max")) + 1):
                    seen.add((slider.locator("img").get_attribute("src"), control.get_attribute("aria-valuetext")))
                    control.press("ArrowRight")
                assert len({picture for picture, _ in seen}) == len({value for _, value in seen}) == stops > 2
        page.wait_for_function("[...document.images].every(image => image.complete)")
        assert_sound(page)
    assert not [path for path in site.rglob("*.*") if str(ROOT).encode() in path.read_bytes()]

    (site / "CNAME").write_text("mine")
    assert b"CNAME is in the way" in subprocess.run(build, capture_output=True).stderr


@pytest.mark.parametrize("width", [375, 1400])
def test_the_index(reports, browser, width):
    page, _ = opened(browser, reports / "index.html", width)
    assert_sound(page)
    assert (page.locator(".card").count(), page.locator(".tally").count()) == (9, 5)
