"""What the command needs of its own process: whole writes, and a prompt answer to Ctrl-C."""

import contextlib
import io
import os
import signal
import socket
import sys
import threading
import time

INTERRUPTED = 130
_GRACE_SECONDS = 0.7


def prepare_output() -> None:
    """Write UTF-8, through a buffer: an unbuffered text stream ignores a write that falls short."""
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return
    if isinstance(raw := sys.stdout.buffer, io.RawIOBase):
        sys.stdout = open(raw.fileno(), "w", encoding="utf-8", closefd=False)  # noqa: SIM115
    else:
        sys.stdout.reconfigure(encoding="utf-8")


def discard_output() -> None:
    """Keep Python from trying a failed write again as it exits."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def watch_for_interrupt() -> None:
    """Python handles a signal only between calls, and a compiled one may run for minutes.

    Files are written from Python, which answers at once and removes what is half written.
    """
    listener, alarm = socket.socketpair()  # Windows takes no pipe here.
    alarm.setblocking(False)
    signal.set_wakeup_fd(alarm.detach())

    def wait() -> None:
        while listener.recv(1)[0] != signal.SIGINT:
            pass
        time.sleep(_GRACE_SECONDS)
        os._exit(INTERRUPTED)

    threading.Thread(target=wait, daemon=True).start()
