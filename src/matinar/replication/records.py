"""How the workflow's steps load and save arrays: never as pickles, and always whole."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matinar.support.atomic import replacing

Records = dict[str, NDArray[Any]]


def save_records(records: Records, path: str) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(file, allow_pickle=False, **records)


def load_records(paths: Iterable[str]) -> Iterator[Records]:
    """One chunk at a time, so that memory does not grow with the replications."""
    for path in paths:
        with np.load(path) as stored:
            yield dict(stored)


def write_chunk(job: Any, run_chunk: Callable[..., Records], design: object) -> None:
    """Simulate a chunk of consecutive replications, and save a file for each length of series.

    `job` is the `snakemake` object of a script. `design` is the study's own argument to its
    `run_chunk`: the estimators to apply, or the orders to try.
    """
    params = job.params
    indices = range(int(job.wildcards.first), int(job.wildcards.stop))
    for length, path in zip(params.lengths, job.output.records, strict=True):
        records = run_chunk(params.scenario, length, design, params.seed, indices, job.threads)
        save_records(records, path)
