"""A quicker start and exit for our own processes: the command, and the workflow's jobs."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Importing the numerical libraries makes a million objects that the collector would rescan.

    This changes the whole process, so only a program may call it, and never an import.
    """
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
