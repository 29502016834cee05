"""The `weibnb` command, and `python -m weibnb`. It takes charge of Ctrl-C before anything slow is imported."""

import atexit
import gc
import signal
import sys


def main() -> None:
    """Run the command. However an interruption comes to the surface, it gets one line and the status 130."""
    interrupted = False

    def interrupt(number: int, frame: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    gc.set_threshold(100_000)  # Python would search the libraries for garbage all the while that they load, and at exit
    atexit.register(gc.freeze)
    try:
        from .cli import main as command

        command()
    except (Exception, KeyboardInterrupt):
        if not interrupted:  # a library that is interrupted while it loads may raise any error in its place
            raise
        print("weibnb: interrupted.", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    main()
