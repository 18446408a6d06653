"""Compile hot loops once and keep the result, even in a read-only installation."""

import getpass
import os
import stat
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import ParamSpec, TypeVar, cast

import numba

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile `function` with numba, releasing the GIL so that threads run in parallel.

    numba notices an edit only to the file that defines a function, so a compiled function
    must not call one from another file.
    """

    def build(cache: bool) -> Callable[P, R]:
        jit = numba.njit(cache=cache, nogil=True, error_model="numpy")
        return cast(Callable[P, R], jit(function))

    try:
        return build(cache=True)
    except RuntimeError:  # Neither the package's folder nor the user's cache can be written.
        folder = _private_scratch_folder()
    if folder is None:
        return build(cache=False)
    numba.config.CACHE_DIR = str(folder)
    return build(cache=True)


def _private_scratch_folder() -> Path | None:
    """A temporary folder that only this user can write, since its content gets executed."""
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    try:
        folder = Path(tempfile.gettempdir()) / f"matinar-numba-{user}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    private = status.st_uid == user and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    return folder if private and stat.S_ISDIR(status.st_mode) else None
