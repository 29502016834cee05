import os
import subprocess
import urllib.request

import jupytext
import pytest
from support import COMMAND, ROOT, free_port, snapshot, wait_until

from weibnb.publishing.lab import copy_notebooks


def test_copying_never_overwrites_an_edit(tmp_path):
    copy_notebooks(tmp_path)
    (tmp_path / "jubran.py").write_text("mine")
    (tmp_path / "lim_kim.py").unlink()  # a fresh source would replace the cells of the .ipynb that is left
    before = snapshot(tmp_path)
    for end in ("py", "ipynb"):
        (tmp_path / f"start_here.{end}").unlink()
    copy_notebooks(tmp_path)
    assert snapshot(tmp_path) == before
    assert "printed/jubran_table_3.csv" in before


@pytest.mark.soak
def test_open_run_drag_and_save(browser, tmp_path):
    port, folder = free_port(), tmp_path / "my notebooks"
    private = {name: str(tmp_path / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")}
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token=test"),
        *("--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"),
        *("--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"),
    ]
    # The user's own configuration starts JupyterLab somewhere else.
    (elsewhere := tmp_path / "elsewhere").mkdir()
    (tmp_path / "JUPYTER_CONFIG_DIR").mkdir()
    settings = ["ServerApp.root_dir", "FileContentsManager.root_dir", "FileContentsManager.preferred_dir"]
    configuration = "".join(f"c.{name} = {str(elsewhere)!r}\n" for name in settings)
    (tmp_path / "JUPYTER_CONFIG_DIR" / "jupyter_lab_config.py").write_text(configuration)
    server = subprocess.Popen([*COMMAND, "lab", folder, *options], env=os.environ | private)

    def answers():
        try:
            return urllib.request.urlopen(f"http://127.0.0.1:{port}/api", timeout=2).status == 200
        except OSError:
            return False

    try:
        wait_until(answers)
        page = browser.new_page(viewport={"width": 1300, "height": 1000})
        page.set_default_timeout(90_000)
        page.goto(f"http://127.0.0.1:{port}/?token=test")
        page.get_by_role("heading", name="Start here").wait_for()
        page.get_by_text("| Idle").wait_for()
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        cells = "jupyterapp.shell.currentWidget.content"
        page.evaluate(
            f"{cells}.scrollToItem({cells}.widgets.findIndex(c => c.model.sharedModel.source.includes('slider(')))"
        )

        picture = page.locator(".widget-interact img").first
        before = picture.get_attribute("src")
        page.locator(".noUi-handle").first.press("ArrowRight")
        page.wait_for_function("old => (document.querySelector('.widget-interact img')?.src ?? old) != old", arg=before)
        assert page.locator(".widget-readout").first.inner_text() == "3.5"
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        page.screenshot(path=tmp_path / "lab.png")

        # Saving the .ipynb writes its .py too.
        page.evaluate(f"{cells}.widgets[0].model.sharedModel.setSource('# Mine')")
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        wait_until(lambda: "# # Mine" in (folder / "start_here.py").read_text(encoding="utf-8"))
        saved, shipped = (jupytext.read(place / "start_here.py").cells for place in (folder, ROOT / "notebooks"))
        assert [cell.source for cell in saved[1:]] == [cell.source for cell in shipped[1:]]
    finally:
        server.terminate()
        server.wait(60)
    assert not answers()
