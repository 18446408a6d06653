"""`matinar.fit`: check the request, run an estimator, and say what is wrong with the result."""

import warnings
from dataclasses import replace
from numbers import Real
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

from matinar.arrays import whole_number
from matinar.covariates import Covariates, as_covariates
from matinar.errors import InputError, ModelWarning, option
from matinar.estimation.least_squares import MAX_ITERATIONS, LeastSquares, warn_if_unconverged
from matinar.estimation.order import compare_orders, default_max_order
from matinar.estimation.qmle import MAX_SWEEPS
from matinar.estimation.requirements import require_fit
from matinar.estimation.result import Comparison, Fit, Method
from matinar.estimation.search import Freedom, Search
from matinar.estimation.specification import Specification
from matinar.model.algebra import normalise
from matinar.series import CountSeries, as_series

_PERIODS_FOR_A_TREND = 20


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
    for name, value in (("order", order), ("starts", starts), ("max_iterations", max_iterations)):
        if value is not None:
            whole_number(value, name)
    if method == "qmle":
        base, free = _plan(series, order, trend, season, decay, shrinkage)
        require_fit(series, base.order, method, base.blocks)
        outside = None if covariates is None else _checked_covariates(covariates, series, base)
        # The products are small and many, so BLAS threads cost more than they give.
        with threadpool_limits(1, "blas"):
            result = _fit_qmle(series, outside, base, free, starts, max_iterations or MAX_SWEEPS)
    else:
        extras = {"trend": trend, "season": season, "decay": decay, "shrinkage": shrinkage}
        for name, wanted in {**extras, "covariates": covariates is not None}.items():
            if wanted:
                raise InputError(f"{option(name)} needs the method 'qmle', not {method!r}.")
        require_fit(series, order or 1, method)
        result = fit_least_squares(series, order, method, starts, max_iterations or MAX_ITERATIONS)
    warn_if_unconverged(method.upper(), result.converged, result.iterations)
    for problem in result._problems:
        warnings.warn(problem, ModelWarning, stacklevel=2)
    return result


def settings_of(result: Fit) -> dict[str, Any]:
    """The arguments that repeat a fit on other periods, leaving open what was open."""
    spec = result._spec
    from_dates = set(spec.seasons) <= set(result.series.time.seasons)
    fixed = {
        "order": spec.order,
        "shrinkage": spec.shrinkage,
        "trend": spec.trend,
        "season": bool(spec.seasons) if from_dates else spec.seasons[0],
    }
    return {
        "method": result.method,
        "covariates": result._covariates,
        "decay": None if "order" in result.chosen else spec.decay,
        **{name: value for name, value in fixed.items() if name not in result.chosen},
    }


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
        selection = compare_orders(y, default_max_order(series.shape, method), ["ic1"], starts)[
            "ic1"
        ]
        order, excess = selection.order, selection.values - selection.values.min()
        compared = tuple(Comparison(f"order {k + 1}", float(e)) for k, e in enumerate(excess))
    problem = LeastSquares(y, int(order))
    if method == "proj":
        (A, B, Lambda), iterations, converged = problem.project(), 0, True
    else:
        solution = problem.solve(starts, max_iterations)
        (A, B, _, iterations, converged), Lambda = solution, problem.intercept(solution)
    effects = np.zeros((*Lambda.shape, 0))
    chosen = ("order",) if compared else ()
    spec = Specification(int(order))
    return Fit(
        series,
        method,
        *normalise(A, B),
        Lambda,
        effects,
        converged,
        iterations,
        spec,
        None,
        chosen,
        compared,
    )


def _fit_qmle(
    series: CountSeries,
    covariates: Covariates | None,
    base: Specification,
    free: Freedom,
    starts: int | None,
    max_sweeps: int,
) -> Fit:
    search = Search(series, covariates, base, free)
    search.run()
    point, _, sweeps, converged = search.refine(starts, max_sweeps)
    best = search.best
    A, B = best.spec.expand(*normalise(point.A, point.B))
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
    return Fit(
        series,
        "qmle",
        A,
        B,
        point.Lambda,
        point.effects,
        converged,
        sweeps,
        best.spec,
        covariates,
        chosen,
        compared,
    )


def _plan(
    series: CountSeries,
    order: int | None,
    trend: bool | None,
    season: bool | float | None,
    decay: float | None,
    shrinkage: float | None,
) -> tuple[Specification, Freedom]:
    """Split the settings into what the user fixed and what is left to choose."""
    if trend is not None and not isinstance(trend, bool | np.bool_):
        raise InputError(f"trend must be True, False or None, not {trend!r}.")
    if decay is not None:
        if not (isinstance(decay, Real) and 0 < decay <= 1):
            raise InputError(f"decay must be above 0 and at most 1, not {decay!r}.")
        if order is None:
            raise InputError(f"{option('decay')} needs {option('order')} too, such as 12.")
    if shrinkage is not None and not (isinstance(shrinkage, Real) and 0 <= shrinkage < 1e6):
        raise InputError(f"shrinkage must be a number of at least 0, not {shrinkage!r}.")
    seasons = _seasons(series, season)
    base = Specification(
        int(order or 1),
        None if decay is None else float(decay),
        float(shrinkage or 0),
        bool(trend),
        seasons if season else (),
    )
    free = Freedom(
        trend=trend is None and len(series) - base.order >= _PERIODS_FOR_A_TREND,
        seasons=seasons,
        drop_seasons=season is None and bool(seasons),
    )
    if order is None:
        shrinkable = shrinkage is None and series.values[0].size > 1
        free = replace(
            free, max_order=default_max_order(series.shape, "qmle"), shrinkage=shrinkable
        )
    return base, free


def _seasons(series: CountSeries, season: bool | float | None) -> tuple[float, ...]:
    if season is False:
        return ()
    if season is None or season is True:
        cycles = series.time.seasons
        if season and not cycles:
            raise InputError(
                f"Periods such as {series.time[0]} imply no season. Give its length, such as 12, "
                f"in {option('season')}."
            )
    elif isinstance(season, Real) and 2 <= season < np.inf:
        cycles = (float(season),)
    else:
        raise InputError(f"season must be True, False or a length of at least 2, not {season!r}.")
    # One cycle cannot tell a season from chance, so choosing one takes two.
    seen = tuple(cycle for cycle in cycles if len(series) >= (1 if season else 2) * cycle)
    if season and not seen:
        raise InputError(
            f"A season of {cycles[0]:.4g} periods needs at least that many, and the series has "
            f"{len(series)}."
        )
    return seen


def _checked_covariates(
    given: Covariates | ArrayLike, series: CountSeries, base: Specification
) -> Covariates:
    covariates = as_covariates(given, series.time)
    used = covariates.during(series.time)[base.order :]
    for name, values in zip(covariates.names, used.T, strict=True):
        if values.min() == values.max():
            raise InputError(
                f"The covariate {name!r} is constant over the fitted periods, so its effect "
                "cannot be told from Lambda. Leave it out."
            )
    return covariates
