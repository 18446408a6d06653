"""Table 1's Monte Carlo with our default estimator, just as a user calls it."""

from matinar.api.inar import fit
from matinar.errors import quietly
from matinar.inar.least_squares import LeastSquares
from matinar.inar.process import Process
from matinar.replication.simulation.estimation_study import Outcome, flatten, least_squares


def qmle_or_least_squares(problem: LeastSquares, truth: Process, method: str) -> Outcome:
    if method != "qmle":
        return least_squares(problem, truth, method)
    with quietly():
        result = fit(problem.y, truth.order, trend=False, drift=False)
    return [flatten(part.A, part.B, part.Lambda) for part in (result, result.se)], result.converged
