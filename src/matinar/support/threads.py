"""Share work that releases the GIL between the cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

R = TypeVar("R")


def in_blocks(work: Callable[[slice], R], length: int, size: int) -> list[R]:
    """The blocks are the same on any number of cores, and so is the result."""
    if length <= size:
        return [work(slice(None))]
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        return list(threads.map(work, (slice(k, k + size) for k in range(0, length, size))))
