"""The IPython extension that weibnb's kernels load. Above all, it lets them shut down in order.

ipykernel answers a shutdown request on its control thread, and at exit closes its output channel without waiting for
that thread. If the thread is still flushing, the exit stalls until Jupyter kills it. If it is about to say "idle", it
prints a ZMQError.
"""

import atexit
import gc
import os
import warnings

from IPython.core.interactiveshell import InteractiveShell

from ..catalog.notebooks import OUT


def load_ipython_extension(shell: InteractiveShell) -> None:
    """IPython calls this once the kernel is set up."""
    # Plotting makes objects by the million. Python would look for garbage among them every few hundred, and at exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if os.environ.get(OUT):  # a report gets sent on, so a warning in it names no file of this computer
        warnings.formatwarning = lambda message, category, *_, **__: f"{category.__name__}: {message}\n"
    thread = getattr(getattr(shell, "kernel", None), "control_thread", None)

    def wait_for_control_thread() -> None:
        if thread is not None and thread.is_alive():
            thread.stop()  # once it has finished the message in hand
            thread.join()

    atexit.register(wait_for_control_thread)  # last in, first out: this runs before ipykernel's own handler
