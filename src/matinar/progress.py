"""Progress bars for long work."""

import sys
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def track(items: Iterable[T], description: str, total: bool = True) -> Iterable[T]:
    """Show a bar on standard error once the work has taken a second, if that is a terminal.

    Without `total` it only counts, for loops that usually stop long before their limit.
    """
    if sys.stderr is None or not sys.stderr.isatty():
        return items
    from tqdm import tqdm

    return tqdm(items if total else iter(items), desc=description, delay=1, leave=False)
