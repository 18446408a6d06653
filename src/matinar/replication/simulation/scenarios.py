"""From a scenario's settings to a process, and the random stream of each replication."""

import math
from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from matinar.errors import InputError
from matinar.inar.algebra import dense_radius, kronecker, normalise
from matinar.inar.innovations import CommonShock, Innovations, NegativeBinomial, Poisson
from matinar.inar.process import Process, coefficient_arrays
from matinar.replication.settings import Settings
from matinar.support.arrays import Floats
from matinar.support.start_up import collect_garbage_rarely

R = TypeVar("R")


def stream(seed: int, name: str, *identity: int) -> np.random.Generator:
    """A stream that depends on what it is for, and never on a worker or a chunk."""
    key = (len(name), int.from_bytes(name.encode()), *identity)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def in_parallel(task: Callable[[range], R], indices: range, workers: int) -> list[R]:
    """Run `task` on consecutive parts of `indices`, in joblib processes with one BLAS thread."""
    if workers == 1:
        return [task(indices)]
    from joblib import Parallel, delayed, parallel_config

    size = math.ceil(len(indices) / (4 * workers))
    parts = [indices[first : first + size] for first in range(0, len(indices), size)]
    with parallel_config("loky", inner_max_num_threads=1, initializer=collect_garbage_rarely):
        return list(Parallel(min(workers, len(parts)))(delayed(task)(part) for part in parts))


def stated_process(scenario: Settings) -> Process:
    try:
        A, B, _ = coefficient_arrays(scenario["A"], scenario["B"], scenario["Lambda"])
        return _process(scenario, normalise(A, B)[0] if scenario["normalise_A"] else A, B)
    except InputError as error:
        raise InputError(
            f"Scenario {scenario['name']} of the config cannot be simulated. {error}"
        ) from None


def cell_variance(scenario: Settings, **changes: object) -> float:
    """The mean over the cells of their exact variance, with `changes` to the scenario."""
    return float(stated_process({**scenario, **changes}).autocovariance(0).diagonal().mean())


def uniform_coefficients(
    shape: tuple[int, ...], order: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The paper's recipe: U(0,1) entries, then each `A` divided by its norm."""
    A, B = (rng.random((order, size, size)) for size in shape)
    return normalise(A, B)[0], B


def drawn_process(
    scenario: Settings, order: int, draw: int, seed: int, max_radius: float
) -> Process:
    rng = stream(seed, f"coefficients of {scenario['name']}", order, draw)
    A, B = uniform_coefficients(np.shape(scenario["Lambda"]), order, rng)
    radius = dense_radius(kronecker(A, B).sum(axis=0))
    return _process(scenario, A, B * min(1, max_radius / radius))


def drawn_processes(
    scenario: Settings, order: int, study: Settings, seed: int, indices: range
) -> Iterator[tuple[int, Process]]:
    """Each replication's place in `indices`, and its process.

    Replications that share coefficients come together, since a process carries a look-up table.
    """
    draws = study["draws"]
    for first, index in enumerate(indices[:draws]):
        process = drawn_process(scenario, order, index % draws, seed, study["max_radius"])
        for place in range(first, len(indices), draws):
            yield place, process


def _process(scenario: Settings, A: Floats, B: Floats) -> Process:
    innovations = _innovations(scenario["innovations"])
    return Process(A, B, scenario["Lambda"], innovations=innovations, thinning=scenario["thinning"])


def _innovations(settings: Settings) -> Innovations:
    if settings["family"] == "negative_binomial":
        return NegativeBinomial(settings.get("dispersion", 2.0))
    if settings["family"] == "common_shock":
        if "shock" not in settings:
            raise InputError(
                "Innovations of the family common_shock need the config key 'shock', which is the "
                "mean of the count that all cells share. Add it beside 'family'."
            )
        return CommonShock(settings["shock"])
    return Poisson()
