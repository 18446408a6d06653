"""`fit` and `fit_additive`: check the request, run an estimator, and say what is wrong."""

import warnings
from functools import partial
from typing import TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries, as_series
from matinar.errors import InputError, ModelWarning, option
from matinar.estimation.inar.result import AdditiveFit, Fit
from matinar.estimation.inar.thinning_model import Method
from matinar.estimation.least_squares.kernels import MAX_ITERATIONS
from matinar.estimation.least_squares.order import compare_orders, default_max_order
from matinar.estimation.least_squares.solver import LeastSquares, warn_if_unconverged
from matinar.estimation.qmle.descent import MAX_SWEEPS, Descent
from matinar.estimation.qmle.plan import plan
from matinar.estimation.qmle.search import Freedom, Search
from matinar.estimation.requirements import checked_covariates, require_fit
from matinar.estimation.specification import Specification
from matinar.estimation.summary import Comparison
from matinar.estimation.words import counted
from matinar.model.algebra import normalise
from matinar.support.arrays import whole_number
from matinar.support.blas import one_blas_thread

F = TypeVar("F", bound=Fit)

_REFILLS = 3


def fit(
    y: CountSeries | ArrayLike,
    order: int | None = None,
    method: Method = "qmle",
    *,
    trend: bool | None = None,
    season: bool | float | None = None,
    covariates: Covariates | ArrayLike | None = None,
    decay: float | None = None,
    shrinkage: float | None = None,
    starts: int | None = None,
    max_iterations: int | None = None,
) -> Fit:
    """Fit a MAT-INAR model. Settings left as None are chosen from the data.

    This is the paper's model, which explains. For forecasts, `fit_pooled` usually does better.

    Parameters
    ----------
    y
        Counts of shape `(T, m, n)`, as an array or from `read_counts`.
    order
        The number of lags.
    method
        "qmle" maximises the Poisson quasi-likelihood over valid models. "icls" and "proj" are
        the paper's least squares estimators, which take none of the next five settings.
    trend
        Whether the innovation mean has a log-linear trend, which forecasts damp.
    season
        False for none, True for the season that the dates imply, or its length in periods.
    covariates
        Variables that act log-linearly on the innovation mean: from `read_covariates`, or of
        shape `(periods, variables)` from the first period on. Further rows serve forecasts.
    decay
        With `order`, ties the lags from 2 on: they share `A`, and `B` shrinks by this factor.
    shrinkage
        The lasso threshold on effects between cells, in rough standard errors. Where `order`
        is given, the default is 0.
    starts
        The number of starting points. By default several; for "icls", 1 is the paper's.
    max_iterations
        The limit for each start. A fit that reaches it warns and has `converged` False.

    Raises
    ------
    InputError
        If the data or the settings cannot be used.
    """
    series = as_series(y)
    if method not in get_args(Method):
        raise InputError(f"method must be 'qmle', 'icls' or 'proj', not {method!r}.")
    _require_whole(order=order, starts=starts, max_iterations=max_iterations)
    if method == "qmle":
        base, free = plan(series, order, trend, season, decay, shrinkage)
        result = _fit_qmle(Fit, series, covariates, base, free, starts, max_iterations)
    else:
        extras = {"trend": trend, "season": season, "decay": decay, "shrinkage": shrinkage}
        for name, wanted in {**extras, "covariates": covariates is not None}.items():
            if wanted:
                raise InputError(
                    f"{option(name)} needs the method 'qmle', and you asked for {method!r}. Leave "
                    "out either that option or the method."
                )
        require_fit(series, order or 1, method)
        result = fit_least_squares(series, order, method, starts, max_iterations or MAX_ITERATIONS)
    return _with_warnings(result)


def fit_additive(
    y: CountSeries | ArrayLike,
    order: int | None = None,
    *,
    trend: bool | None = None,
    season: bool | float | None = None,
    covariates: Covariates | ArrayLike | None = None,
    decay: float | None = None,
    shrinkage: float | None = None,
    max_iterations: int | None = None,
) -> AdditiveFit:
    """Fit the additive model, in which rows and columns act separately.

    Its mean is `Lambda + Σ (A[l] @ Y[t-1-l] + Y[t-1-l] @ B[l].T)`. It is fitted by Poisson
    quasi-likelihood, and the estimates are always a valid count model.

    Parameters
    ----------
    y, order, trend, season, covariates, decay, shrinkage, max_iterations
        As for `fit`. Settings left as None are chosen from the data.

    Returns
    -------
    AdditiveFit
        It offers all that a `Fit` does.
    """
    series = as_series(y)
    _require_whole(order=order, max_iterations=max_iterations)
    base, free = plan(series, order, trend, season, decay, shrinkage)
    return _with_warnings(_fit_qmle(AdditiveFit, series, covariates, base, free, 1, max_iterations))


def _require_whole(**settings: int | None) -> None:
    for name, value in settings.items():
        if value is not None:
            whole_number(value, name)


def _with_warnings(result: F) -> F:
    warn_if_unconverged(result.converged, result.iterations)
    for problem in result.problems:
        warnings.warn(problem, ModelWarning, stacklevel=3)
    return result


def fit_least_squares(
    series: CountSeries,
    order: int | None,
    method: Method,
    starts: int | None,
    max_iterations: int = MAX_ITERATIONS,
) -> Fit:
    """PROJ or ICLS without checks or warnings."""
    y = series.values.astype(float)
    compared: tuple[Comparison, ...] = ()
    if order is None:
        largest = default_max_order(series.shape, method)
        selection = compare_orders(y, largest, ["bic"], starts)["bic"]
        order, excess = selection.order, selection.values - selection.values.min()
        compared = tuple(Comparison(counted(k + 1, "lag"), float(e)) for k, e in enumerate(excess))
    problem = LeastSquares(y, int(order))
    if method == "proj":
        (A, B, Lambda), iterations, converged = problem.project(), 0, True
    else:
        solution = problem.solve(starts, max_iterations)
        (A, B, _, iterations, converged), Lambda = solution, problem.intercept(solution)
    A, B = normalise(A, B)
    return Fit(
        series=series,
        method=method,
        A=A,
        B=B,
        Lambda=Lambda,
        effects=np.zeros((*Lambda.shape, 0)),
        converged=converged,
        iterations=iterations,
        spec=Specification(int(order)),
        chosen=("order",) if compared else (),
        compared=compared,
    )


def _fit_qmle(
    kind: type[F],
    series: CountSeries,
    given: Covariates | ArrayLike | None,
    base: Specification,
    free: Freedom,
    starts: int | None,
    max_sweeps: int | None,
) -> F:
    require_fit(series, base.order, "qmle", base.blocks)
    covariates = None if given is None else checked_covariates(given, series, base.order)
    # The products are small and many, so BLAS threads cost more than they give.
    with one_blas_thread():
        search = Search(kind.likelihood, series, covariates, base, free)
        search.run()
        as_fit = partial(_as_fit, kind, series, covariates, free, search)
        result = as_fit(search.refine(starts, max_sweeps or MAX_SWEEPS))
        # Missing lags were filled in roughly. The model's own means do better, and settle quickly.
        for _ in range(_REFILLS if series.has_gaps else 0):
            search.completed = result.completed(series)
            result = as_fit(search.refine(1, max_sweeps or MAX_SWEEPS))
    return result


def _as_fit(
    kind: type[F],
    series: CountSeries,
    covariates: Covariates | None,
    free: Freedom,
    search: Search,
    found: Descent,
) -> F:
    point, _, sweeps, converged = found
    best = search.best
    carryover = best.spec.expand(kind.likelihood.form(point.A, point.B).normalised())
    lowest = best.criterion(best.scale)
    compared = tuple(
        Comparison(spec.describe(), candidate.criterion(best.scale) - lowest)
        for spec, candidate in search.tried.items()
    )
    open_settings = {
        "order": free.max_order,
        "shrinkage": free.shrinkage,
        "trend": free.trend,
        "season": free.drop_seasons,
    }
    chosen = tuple(name for name, is_open in open_settings.items() if is_open)
    return kind(
        series=series,
        method="qmle",
        A=carryover.A,
        B=carryover.B,
        Lambda=point.Lambda,
        effects=point.effects,
        converged=converged,
        iterations=sweeps,
        spec=best.spec,
        covariates=covariates,
        chosen=chosen,
        compared=compared,
    )
