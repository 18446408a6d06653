"""Compile hot loops once and keep the result, even in a read-only installation."""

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
    try:
        temporary = Path(tempfile.gettempdir())
        return _owned_folder(temporary) if hasattr(os, "getuid") else _profile_folder(temporary)
    except OSError:
        return None


def _owned_folder(temporary: Path) -> Path | None:
    folder = temporary / f"matinar-numba-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    private = status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    return folder if private and stat.S_ISDIR(status.st_mode) else None


def _profile_folder(temporary: Path) -> Path | None:
    """On Windows, `stat` calls every folder's owner 0 and lets everyone write.

    So the place has to show that a folder is private: the user's profile is closed to others,
    and holds the temporary folder unless someone has moved it.
    """
    profiles = filter(None, map(os.environ.get, ("USERPROFILE", "LOCALAPPDATA")))
    if not any(temporary.resolve().is_relative_to(Path(own).resolve()) for own in profiles):
        return None
    folder = temporary / "matinar-numba-cache"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder
