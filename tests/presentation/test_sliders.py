"""Live sliders."""

import asyncio
import threading

from weibnb.kit import panels
from weibnb.presentation.sliders import Frames, as_widget


def test_a_move_from_another_thread_is_drawn_on_the_cells_thread():
    """ipykernel 7 handles a widget's messages on a thread of their own, even while a cell is drawing."""
    drawn = {}

    def draw(shape=1):
        drawn[shape] = threading.current_thread()
        return panels()[0], f"Shape {shape}.", "An empty panel."

    async def cell():
        slider, _, caption = as_widget(Frames(draw, {"shape": [1, 2, 3]})).children
        mover = threading.Thread(target=setattr, args=(slider, "index", 2))
        mover.start()
        mover.join()
        assert caption.value == "Shape 1."
        await asyncio.sleep(0)
        assert caption.value == "Shape 3."

    asyncio.run(cell())
    assert set(drawn.values()) == {threading.current_thread()}
