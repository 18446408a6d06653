"""Compile hot loops once and keep the result, even in a read-only installation."""

import logging
import multiprocessing
import os
import stat
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core import caching, event
from numba.extending import register_jitable

from matinar.support.progress import clear_bars

P = ParamSpec("P")
R = TypeVar("R")

log = logging.getLogger("matinar.compiling")
_inner_functions: set[Callable[..., Any]] = set()


class _Notice(event.Listener):  # type: ignore[misc]
    """Explains the first wait for the compiler. numba sends no event when it loads its cache."""

    def __init__(self) -> None:
        self.is_cached: dict[object, bool] = {}  # For our functions, and nobody else's.
        self.given = False

    def on_start(self, compiling: event.Event) -> None:
        function = compiling.data["dispatcher"]
        is_worker = multiprocessing.parent_process() is not None
        if self.given or is_worker or function not in self.is_cached:
            return
        self.given = True
        if self.is_cached[function]:
            outlook = "They are saved, so only the first use of each is slow."
        else:
            outlook = (
                "This happens in every run, since there is no folder in which to save them. Set "
                "the environment variable NUMBA_CACHE_DIR to a folder that you can write to."
            )
        clear_bars()
        # Python prints this level on standard error even where nobody has set up logging.
        log.warning("Compiling matinar's calculations, which can take half a minute. %s", outlook)

    def on_end(self, compiling: event.Event) -> None:
        pass


_notice = _Notice()
event.register("numba:compile", _notice)


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """Compiles again where numba would fail on a file that a crash or a full disk has damaged."""

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        """numba notices an edit only to a function's own file, so add those that it imports."""
        names = self._py_func.__globals__
        files = {f.__code__.co_filename for f in _inner_functions if names.get(f.__name__) is f}
        return super()._index_key(signature, codegen), *map(os.path.getmtime, sorted(files))

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling damaged bytes can raise anything.
            try:
                self.flush()
            except OSError:
                self.disable()
            return None


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile `function` with numba, releasing the GIL so that threads run in parallel."""

    def build(cache: bool) -> Callable[P, R]:
        dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
        if cache:
            dispatcher._cache = _Cache(function)  # noqa: SLF001 - numba has no public hook.
        _notice.is_cached[dispatcher] = cache
        return cast(Callable[P, R], dispatcher)

    try:
        return build(cache=True)
    except RuntimeError:  # Neither the package's folder nor the user's cache can be written.
        folder = _private_scratch_folder()
    if folder is None:
        return build(cache=False)
    numba.config.CACHE_DIR = str(folder)
    return build(cache=True)


def inner(function: Callable[P, R]) -> Callable[P, R]:
    """For a function that only compiled ones call. It compiles faster, as it needs no wrapper."""
    _inner_functions.add(function)
    return cast(Callable[P, R], register_jitable(error_model="numpy")(function))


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
    if not any(temporary.resolve().is_relative_to(Path(root).resolve()) for root in profiles):
        return None
    folder = temporary / "matinar-numba-cache"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder
