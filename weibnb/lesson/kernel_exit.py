"""An IPython extension that lets a kernel finish answering its shutdown request before it closes its sockets.

ipykernel answers that request on its control thread, and at exit closes its output channel without waiting for that
thread. If the thread is still flushing, the exit stalls until Jupyter kills it. If it is about to say "idle", it
prints a ZMQError.
"""

import atexit

from IPython.core.interactiveshell import InteractiveShell


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Exit handlers run last in, first out, so this one comes before ipykernel's own."""
    thread = getattr(getattr(shell, "kernel", None), "control_thread", None)

    def wait_for_control_thread() -> None:
        if thread is not None and thread.is_alive():
            thread.stop()  # once it has finished the message in hand
            thread.join()

    atexit.register(wait_for_control_thread)
