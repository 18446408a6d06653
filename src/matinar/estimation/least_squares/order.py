"""Choosing the order by the paper's information criteria."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from matinar.arrays import Floats, whole_number
from matinar.errors import ConvergenceWarning, InputError
from matinar.estimation.least_squares.lag_moments import LagMoments
from matinar.estimation.least_squares.solver import LeastSquares, largest_moment_order
from matinar.estimation.requirements import largest_order, require_fit
from matinar.series import CountSeries, as_series

Criterion = Literal["ic1", "ic1_common", "e1"]
CRITERIA: tuple[Criterion, ...] = get_args(Criterion)

_USUAL_MAX_ORDER = 6


@dataclass(frozen=True, eq=False)
class OrderSelection:
    """A criterion's `values` at the orders 1, 2, ..., and the `order` that minimises it."""

    criterion: str
    values: Floats
    converged: bool

    @property
    def order(self) -> int:
        return int(self.values.argmin()) + 1


def select_order(
    y: CountSeries | ArrayLike,
    max_order: int | None = None,
    criterion: Criterion = "ic1",
    *,
    starts: int | None = None,
) -> OrderSelection:
    """Choose the order that minimises `log(RSS / T) + order * log(T) / T`.

    Parameters
    ----------
    y
        Counts of shape `(T, m, n)`.
    max_order
        The largest candidate. By default 6, or less for a short series or a large matrix.
    criterion
        "ic1" is the paper's, on ICLS residuals; each further lag drops a residual, which
        favours it. "ic1_common" fits every order to the same periods. "e1" is "ic1" on the
        residuals of the unrestricted vector fit.
    starts
        ICLS starts for each order. By default several; 1 is the paper's procedure.
    """
    series = as_series(y)
    if criterion not in CRITERIA:
        raise InputError(f"criterion must be one of {', '.join(CRITERIA)}, not {criterion!r}.")
    method = "vector" if criterion == "e1" else "icls"
    if max_order is None:
        max_order = default_max_order(series.shape, method)
    require_fit(series, whole_number(max_order, "max_order"), method)
    if starts is not None:
        whole_number(starts, "starts")
    found = compare_orders(series.values.astype(float), max_order, [criterion], starts)[criterion]
    if not found.converged:
        warnings.warn(
            "ICLS did not converge at every candidate order, so the criterion may be slightly "
            "too high there. A lower max_order usually avoids this.",
            ConvergenceWarning,
            stacklevel=2,
        )
    return found


def default_max_order(shape: tuple[int, int, int], method: str) -> int:
    """Stay well short of a perfect fit, which any criterion would choose, and of long waits."""
    length, m, n = shape
    affordable = _USUAL_MAX_ORDER if m * n <= 100 else 2
    return max(1, min(affordable, largest_order(length // 3, m, n, method)))


def compare_orders(
    y: Floats, max_order: int, criteria: Sequence[Criterion], starts: int | None
) -> dict[Criterion, OrderSelection]:
    """Several criteria from one pass over a series that has been checked already."""
    length = len(y)
    shared_order = max_order if "e1" in criteria else min(max_order, largest_moment_order(y.shape))
    shared = LagMoments(y, shared_order) if shared_order else None
    values = {criterion: np.empty(max_order) for criterion in criteria}
    converged = dict.fromkeys(criteria, True)
    for order in range(1, max_order + 1):
        problem = LeastSquares(y, order, moments=shared if order <= shared_order else None)
        if "e1" in criteria:
            problem.require_full_rank("The criterion 'e1'")
            values["e1"][order - 1] = _criterion(problem.vector.sum_of_squares, length, order)
        if "ic1" not in criteria and "ic1_common" not in criteria:
            continue
        solution = problem.solve(starts)
        if "ic1" in criteria:
            values["ic1"][order - 1] = _criterion(solution.sum_of_squares, length, order)
            converged["ic1"] &= solution.converged
        if "ic1_common" in criteria:
            if order < max_order:
                moments = shared if shared_order == max_order else None
                common = LeastSquares(y, order, first=max_order, moments=moments)
                solution = common.iterate(solution.B)
            periods = length - max_order
            values["ic1_common"][order - 1] = _criterion(solution.sum_of_squares, periods, order)
            converged["ic1_common"] &= solution.converged
    return {name: OrderSelection(name, values[name], converged[name]) for name in criteria}


def chosen_orders(y: Floats, moments: LagMoments) -> tuple[list[int], list[bool]]:
    """What `compare_orders` chooses from one start by each of `CRITERIA`, and whether it converged.

    This gives no values, and so can skip most of the work, which a Monte Carlo study needs.
    """
    if moments.max_order <= largest_moment_order(y.shape):
        sums, converged, full_rank = moments.sums_of_squares()
        if full_rank:
            periods = len(y), len(y) - moments.max_order, len(y)
            values = (
                [_criterion(rss, count, order) for order, rss in enumerate(own, 1)]
                for own, count in zip(sums.tolist(), periods, strict=True)
            )
            return [own.index(min(own)) + 1 for own in values], [converged, converged, True]
    found = compare_orders(y, moments.max_order, CRITERIA, starts=1).values()
    return [each.order for each in found], [each.converged for each in found]


def _criterion(sum_of_squares: float, periods: int, order: int) -> float:
    # The floor makes perfect fits tie, so that the lowest such order wins.
    return math.log(max(sum_of_squares / periods, 1e-9)) + order * math.log(periods) / periods
