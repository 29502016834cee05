"""A Jupyter Server extension that saves each of weibnb's sliders as its picture.

A widget lives in its kernel, and a saved one opens as "model not found". `jupyter_server.json` turns this on.
"""

from typing import Any

WIDGET = "application/vnd.jupyter.widget-view+json"


def keep_pictures(model: dict[str, Any], **_: object) -> None:
    """In a notebook that is about to be written, leave each slider's picture, and put its caption under it."""
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", []):
        for place, output in reversed(list(enumerate(cell.get("outputs", [])))):
            if caption := output.get("metadata", {}).pop("weibnb_slider", None):
                output["data"].pop(WIDGET, None)
                below = {"output_type": "display_data", "data": {"text/html": caption}, "metadata": {}}
                cell["outputs"].insert(place + 1, below)


def _load_jupyter_server_extension(server: Any) -> None:
    # jupytext replaces the contents manager as it loads, so wait until all the extensions have.
    server.io_loop.add_callback(lambda: server.contents_manager.register_pre_save_hook(keep_pictures))


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
