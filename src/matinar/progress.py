"""Progress bars for long work."""

from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def track(items: Iterable[T], description: str) -> Iterable[T]:
    """Show a bar on standard error once the work has taken a second, if that is a terminal."""
    from tqdm import tqdm

    return tqdm(items, desc=description, delay=1, leave=False, disable=None)
