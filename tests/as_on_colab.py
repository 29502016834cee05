"""Run the lessons as Colab would: a live kernel, in a folder that holds only the notebook, under another name.

.ci/check-colab runs this with Colab's versions installed, and no weibnb:  as_on_colab.py FOLDER_OF_NOTEBOOKS WHEEL
The first lesson installs the wheel in its own kernel, by the line that the site gives.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from jupyter_client.manager import start_new_kernel

WIDGET = "application/vnd.jupyter.widget-view+json"


def run(client, code):
    messages = []
    reply = client.execute_interactive(code, allow_stdin=True, output_hook=messages.append, timeout=900)["content"]
    assert reply["status"] == "ok", f"{code}\n{reply.get('ename')}: {reply.get('evalue')}"
    complaints = [m["content"]["text"] for m in messages if m["content"].get("name") == "stderr"]
    assert not complaints, f"{code}\n{complaints}"
    return messages


def move(client, slider, image):
    """Send what a browser sends when a slider is moved, and wait for the new picture."""
    index = abs(slider["data"]["state"]["index"] - 1)  # one step
    data = {"method": "update", "state": {"index": index}, "buffer_paths": []}
    client.shell_channel.send(client.session.msg("comm_msg", {"comm_id": slider["comm_id"], "data": data}))
    while True:
        message = client.get_iopub_msg(timeout=120)
        if message["content"].get("comm_id") == image["comm_id"] and message["buffers"]:
            assert bytes(message["buffers"][0]).startswith(b"\x89PNG")
            return


def opened(messages, model):
    widgets = [m["content"] for m in messages if m["msg_type"] == "comm_open"]
    return [widget for widget in widgets if widget["data"]["state"]["_model_name"] == model]


def lesson(path, wheel=None):
    figures = sliders = 0
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, f"Copy of {path.name}").write_bytes(path.read_bytes())
        manager, client = start_new_kernel(cwd=folder, startup_timeout=120)
        try:
            if wheel:
                shutil.copy(wheel, folder)
                run(client, f"%pip install --quiet {wheel.name}")
            for cell in nbformat.read(path, 4).cells:
                if cell.cell_type != "code":
                    continue
                messages = run(client, cell.source)
                shown = [m["content"]["data"] for m in messages if m["msg_type"] == "display_data"]
                figures += sum("image/png" in data for data in shown)
                for slider in opened(messages, "SelectionSliderModel"):
                    assert any(WIDGET in data for data in shown)
                    move(client, slider, *opened(messages, "ImageModel"))
                    sliders += 1
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)
    assert figures and bool(sliders) == ("report.slider(" in path.read_text(encoding="utf-8"))
    print(f"{path.name}: {figures} figures, and {sliders} sliders moved", flush=True)


if __name__ == "__main__":
    notebooks = sorted(Path(sys.argv[1]).glob("*.ipynb"))
    assert notebooks
    for notebook in notebooks:
        lesson(notebook, Path(sys.argv[2]) if notebook == notebooks[0] else None)
