"""The models that the paper compares MAT-INAR with, all fitted by least squares."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from matinar.api.history import checked_history
from matinar.api.inar_checks import require_fit, warn_if_unconverged
from matinar.data.requirements import require_complete
from matinar.data.series import CountSeries, as_series, subtable
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.forecast.model import FittedModel
from matinar.forecast.result import Forecast
from matinar.inar import competitors
from matinar.inar.algebra import carried_over, unvec
from matinar.inar.linear_mean import LinearMean
from matinar.inar.requirements import VECTOR_MODEL, lag_parameters
from matinar.presentation.warnings import warn_if_far
from matinar.support.arrays import Floats, require_one_of, whole_number
from matinar.support.text import counted


class _Competitor(FittedModel):
    """A model that forecasts means alone. `LinearMean` explains `carry` and `levels`."""

    order: int

    @abstractmethod
    def carry(self, y: Floats) -> Floats: ...

    @abstractmethod
    def levels(self, periods: Timeline) -> Floats: ...

    @property
    def warm_up(self) -> int:
        return self.order

    @property
    def _mean(self) -> LinearMean:
        return LinearMean(self.series, self.order, self.carry, self.levels)

    def one_step_means(self, series: CountSeries) -> Floats:
        return self._mean.one_step(series)

    def forecast(self, steps: int, *, history: CountSeries | ArrayLike | None = None) -> Forecast:
        start = checked_history(self, history)
        past = start.series
        require_complete(past, "This model")
        mean, future = self._mean.ahead(steps, past)
        reason = "This model forecasts only mean counts, so it gives no intervals or quantiles."
        forecast = Forecast(mean, future, past.rows, past.columns, reason, past)
        return start.labelled(warn_if_far(forecast))


@dataclass(eq=False, repr=False)
class VectorFit(_Competitor):
    """`vec Y[t]` has the mean `vec(Lambda) + Σ Phi[l] @ vec Y[t-1-l]`."""

    series: CountSeries
    Phi: Floats
    Lambda: Floats
    _slopes: int

    def __post_init__(self) -> None:
        self.order = len(self.Phi)
        self.converged = True

    @property
    def n_parameters(self) -> int:
        return self._slopes + self.Lambda.size

    @property
    def n_lag_parameters(self) -> int:
        return self._slopes

    def carry(self, y: Floats) -> Floats:
        stacked = y.swapaxes(1, 2).reshape(len(y), self.Lambda.size, 1)
        total = carried_over(self.Phi, np.ones((self.order, 1, 1)), stacked)
        return unvec(total[..., 0], len(self.Lambda))

    def levels(self, periods: Timeline) -> Floats:
        return np.tile(self.Lambda, (len(periods), 1, 1))


@dataclass(eq=False, repr=False)
class MarFit(_Competitor):
    """`Y[t] - centre` has the mean `Σ A[l] @ (Y[t-1-l] - centre) @ B[l].T`."""

    series: CountSeries
    A: Floats
    B: Floats
    centre: Floats | None
    converged: bool

    def __post_init__(self) -> None:
        self.order = len(self.A)

    @property
    def n_parameters(self) -> int:
        return self.A.size + self.B.size + (0 if self.centre is None else self.centre.size)

    @property
    def n_lag_parameters(self) -> int:
        return lag_parameters(self.order, *self.series.shape[1:])

    def carry(self, y: Floats) -> Floats:
        return carried_over(self.A, self.B, y if self.centre is None else y - self.centre)

    def levels(self, periods: Timeline) -> Floats:
        levels = np.zeros((len(periods), *self.series.shape[1:]))
        return levels if self.centre is None else levels + self.centre


def fit_mginar(y: CountSeries | ArrayLike, order: int) -> VectorFit:
    """Fit MGINAR, the paper's rival with a free effect of every cell on every cell.

    It treats the table as one long vector, and is fitted by least squares.

    Parameters
    ----------
    y : CountSeries, data frame or array
        The counts, of shape `(periods, rows, columns)`. None may be missing.
    order : int
        How many periods the model looks back. With 0, it predicts each cell by its mean.

    Returns
    -------
    FittedModel
        It has `fitted`, `residuals`, `n_parameters` and `forecast(steps).mean`, but no intervals.
    """
    series = as_series(y)
    _require_vector_fit(series, order)
    Phi, Lambda = competitors.mginar(series.values.astype(float), order)
    return VectorFit(series, Phi, Lambda, Phi.size)


def _require_vector_fit(series: CountSeries, order: int) -> None:
    require_complete(series, VECTOR_MODEL)
    if whole_number(order, "order", minimum=0) > 0:
        require_fit(series, order, "vector")


def fit_minar(
    y: CountSeries | ArrayLike, orders: int | Sequence[int], by: Literal["row", "column"] = "row"
) -> VectorFit:
    """Fit MINAR, the paper's rival that treats each row, or each column, as a separate series.

    Each part is fitted as by `fit_mginar`, to all the periods that it can use. The residuals start
    in the first period in which every part has one.

    Parameters
    ----------
    y : CountSeries, data frame or array
        The counts, of shape `(periods, rows, columns)`. None may be missing.
    orders : int or sequence of int
        How many periods the model looks back: one number for all parts, or one for each.
    by : "row" or "column"
        Whether the parts are the rows or the columns.

    Returns
    -------
    FittedModel
        It has `fitted`, `residuals`, `n_parameters` and `forecast(steps).mean`, but no intervals.
    """
    series = as_series(y)
    parts = split(series, by)
    orders = list(orders) if isinstance(orders, Iterable) else [orders] * len(parts)
    if len(orders) != len(parts):
        raise InputError(
            f"orders must be one number, or one for each {by}. It holds {len(orders)}, and the "
            f"table has {counted(len(parts), by)}."
        )
    for part, order in zip(parts, orders, strict=True):
        _require_vector_fit(part, order)
    Phi, Lambda = competitors.minar(series.values.astype(float), orders, by)
    return VectorFit(series, Phi, Lambda, int(sum(orders)) * parts[0].values[0].size ** 2)


def split(series: CountSeries, by: Literal["row", "column"]) -> list[CountSeries]:
    """Each row, or each column, as a series of its own."""
    require_one_of(by, "by", ("row", "column"))
    _, m, n = series.shape
    if by == "row":
        return [subtable(series, [i], range(n)) for i in range(m)]
    return [subtable(series, range(m), [j]) for j in range(n)]


def fit_mar(
    y: CountSeries | ArrayLike, order: int, *, demean: bool = True, starts: int | None = None
) -> MarFit:
    """Fit MAR, the paper's rival that treats the counts as continuous numbers.

    This matrix autoregression has MAT-INAR's `A` and `B` but no `Lambda`, and is fitted by least
    squares.

    Parameters
    ----------
    y : CountSeries, data frame or array
        The counts, of shape `(periods, rows, columns)`. None may be missing.
    order : int
        How many periods the model looks back.
    demean : bool
        Whether to subtract each cell's mean before fitting. It is added back to the predictions.
    starts : int, optional
        The number of starting points for the search. By default there are several.

    Returns
    -------
    FittedModel
        It has `fitted`, `residuals`, `n_parameters` and `forecast(steps).mean`, but no intervals.
    """
    series = as_series(y)
    require_fit(series, whole_number(order, "order"), "icls")
    values = series.values.astype(float)
    centre = values.mean(axis=0) if demean else None
    if starts is not None:
        whole_number(starts, "starts")
    estimates = competitors.mar(values if centre is None else values - centre, order, starts)
    warn_if_unconverged(estimates.converged, estimates.iterations)
    return MarFit(series, estimates.A, estimates.B, centre, estimates.converged)
