"""Progress bars for long work, shown on a terminal's standard error after the first second."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


@contextmanager
def meter(description: str, total: int | None) -> Iterator[Callable[[], None]]:
    """Yield a function to call after each unit of work. Without a `total`, it only counts."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda: None
        return
    from tqdm import tqdm

    with tqdm(desc=description, total=total, delay=1, leave=False) as bar:

        def tick() -> None:
            bar.update()

        yield tick


def track(items: Iterable[T], description: str, total: int | None = None) -> Iterator[T]:
    with meter(description, len(items) if isinstance(items, Sized) else total) as tick:
        for item in items:
            yield item
            tick()
