"""Progress bars for long work, shown on a terminal's standard error after the first second."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")

_open_bars: list[Any] = []


@contextmanager
def meter(description: str, total: int | None) -> Iterator[Callable[[], Any]]:
    """Yield a function to call after each unit of work. Without a `total`, it only counts."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda: None
        return
    from tqdm import tqdm

    with tqdm(desc=description, total=total, delay=1, leave=False) as bar:
        _open_bars.append(bar)
        try:
            yield bar.update
        finally:
            _open_bars[:] = [other for other in _open_bars if other is not bar]


def clear_bars() -> None:
    """Free the terminal's line for a message. Each bar comes back with its next tick."""
    for bar in _open_bars:
        bar.clear()


def track(items: Iterable[T], description: str, total: int | None = None) -> Iterator[T]:
    with meter(description, len(items) if isinstance(items, Sized) else total) as tick:
        for item in items:
            yield item
            tick()
