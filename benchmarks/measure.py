"""Time and peak memory, of a call or of a whole process."""

import os
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.panels import ROOT


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        time, unit = (self.seconds, "s") if self.seconds >= 0.1 else (1000 * self.seconds, "ms")
        return f"{two_digits(time)} {unit}, {two_digits(self.megabytes)} MB"


def two_digits(value: float) -> str:
    """Two significant digits, which is more than timings repeat to."""
    return f"{float(f'{value:.2g}'):,g}"


def of_call(call: Callable[[], object], repeats: int = 5) -> Cost:
    """The best of several timings; memory is the peak of what Python and NumPy allocate."""
    once = timeit.timeit(call, number=1)
    once = once if once > 3 else timeit.timeit(call, number=1)  # The first call loads code.
    number = max(int(0.2 / once), 1)
    seconds = once if once > 3 else min(timeit.repeat(call, number=number, repeat=repeats)) / number
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return Cost(seconds, peak / 1e6)


# A child starts with its parent's peak memory on record, so a small process does the launching.
_LAUNCHER = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, stdout=sys.stderr);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def of_process(command: Sequence[object], project: Path = ROOT, **environment: str) -> Cost:
    """Wall time, and the peak resident memory of the largest process that the command ran."""
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)],
            cwd=project,
            env=os.environ | {"PYTHONPATH": str(project / "src"), **environment},
            stdout=subprocess.PIPE,
            stderr=log,
        )
        seconds = time.perf_counter() - start
        if done.returncode:
            log.seek(0)
            raise SystemExit(f"{command} failed:\n{log.read()[-3000:]}")
    return Cost(seconds, int(done.stdout) / (1e6 if sys.platform == "darwin" else 1e3))
