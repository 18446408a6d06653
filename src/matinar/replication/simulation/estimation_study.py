"""The Monte Carlo behind Table 1: one record for each replication and method."""

import sys
from collections.abc import Callable, Sequence

import numpy as np

from matinar.errors import InputError
from matinar.inar import icls
from matinar.inar.algebra import normalise
from matinar.inar.covariance import require_affordable
from matinar.inar.least_squares import LeastSquares
from matinar.inar.process import Process
from matinar.inar.projection import project
from matinar.inar.requirements import can_fit
from matinar.inar.standard_errors import icls_errors, projection_errors
from matinar.replication.records import Records
from matinar.replication.settings import FROM_TRUTH, UNNORMALISED_METHODS, Settings
from matinar.replication.simulation.scenarios import in_parallel, stated_process, stream
from matinar.support.arrays import Floats

# The estimates and each kind of their errors, flattened; and whether the fit converged.
Outcome = tuple[list[Floats], bool]
Estimator = Callable[[LeastSquares, Process, str], Outcome]


def least_squares(problem: LeastSquares, truth: Process, method: str) -> Outcome:
    """PROJ, or ICLS from the paper's one start, at the true order."""
    y, order = problem.y, truth.order
    if method in UNNORMALISED_METHODS:
        start = normalise(truth.A, truth.B)[1] if method == FROM_TRUTH else project(problem).B
        solution = icls.iterate(problem, start, unit_norm=False)
        Lambda = icls.intercept(problem, solution)
        return [flatten(solution.A, solution.B, Lambda)], solution.converged
    if not can_fit(order, len(y), *truth.shape, method):
        raise InputError(f"The series is too short, or too large, for a model of order {order}.")
    if (y[1:] == y[:-1]).all():
        raise InputError("Every cell is constant over time.")
    require_affordable(truth.A.size + truth.B.size + truth.Lambda.size)
    A, B, Lambda, _, converged = project(problem) if method == "proj" else icls.estimate(problem, 1)
    errors_of = projection_errors(A, B, y) if method == "proj" else icls_errors(A, B, Lambda, y)
    errors = [
        flatten(se.A, se.B, se.Lambda) for se in (errors_of("sandwich"), errors_of("theorem"))
    ]
    return [flatten(A, B, Lambda), *errors], converged


def run_chunk(
    scenario: Settings,
    length: int,
    methods: Sequence[str],
    seed: int,
    indices: range,
    workers: int,
    estimator: Estimator = least_squares,
) -> Records:
    """`values[replication, method]` holds the estimates, then their sandwich and theorem errors.

    They are NaN where a replication failed.
    """
    process = stated_process(scenario)
    parameters = parameter_names(process)

    def replicate(part: range) -> tuple[Floats, Floats]:
        values = np.full((len(part), len(methods), 3, len(parameters)), np.nan)
        converged = np.zeros(values.shape[:2])
        for place, index in enumerate(part):
            rng = stream(seed, scenario["name"], length, process.order, index)
            y = process.simulate(length, rng, burn_in=scenario["burn_in"]).astype(float)
            problem = LeastSquares(y, process.order)  # The methods share its moments.
            for k, method in enumerate(methods):
                try:
                    numbers, converged[place, k] = estimator(problem, process, method)
                    values[place, k, : len(numbers)] = numbers
                except (InputError, np.linalg.LinAlgError) as error:
                    print(
                        f"Replication {index} at length {length:,} could not be fitted by "
                        f"{method.upper()}, and is left out of the tables: {error}",
                        file=sys.stderr,
                    )
        return values, converged

    parts = in_parallel(replicate, indices, workers)
    return {
        "length": np.array(length),
        "methods": np.array(methods),
        "parameters": np.array(parameters),
        "truth": flatten(*normalise(process.A, process.B), process.Lambda),
        "values": np.concatenate([values for values, _ in parts]),
        "converged": np.concatenate([converged for _, converged in parts]),
    }


def flatten(A: Floats, B: Floats, Lambda: Floats) -> Floats:
    return np.concatenate([matrix.swapaxes(-1, -2).ravel() for matrix in (A, B, Lambda)])


def parameter_names(process: Process) -> list[str]:
    """In the order of `flatten`: a_2_1 is row 2, column 1, and a3_2_1 is that of lag 3."""
    m, n = process.shape
    lags = [""] if process.order == 1 else [str(lag + 1) for lag in range(process.order)]
    blocks = [(f"a{lag}", m, m) for lag in lags] + [(f"b{lag}", n, n) for lag in lags]
    blocks.append(("lambda", m, n))
    return [
        f"{name}_{i + 1}_{j + 1}"
        for name, rows, columns in blocks
        for j, i in np.ndindex(columns, rows)
    ]
