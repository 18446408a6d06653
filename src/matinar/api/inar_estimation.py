"""Check a request and run its estimator.

The class of the result is an argument, so that a result can refit itself for the bootstrap.
"""

from numbers import Real
from typing import Any, NamedTuple, TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from matinar.api.inar_checks import require_fit
from matinar.data.covariates import Covariates
from matinar.data.requirements import checked_covariates, checked_seasons
from matinar.data.series import CountSeries, as_series
from matinar.errors import InputError
from matinar.inar import icls
from matinar.inar.drift import PERIODS_FOR_DRIFT
from matinar.inar.least_squares import LeastSquares
from matinar.inar.least_squares_kernels import MAX_ITERATIONS
from matinar.inar.model import Method, ThinningModel
from matinar.inar.order_selection import compare_orders
from matinar.inar.projection import project
from matinar.inar.qmle.descent import MAX_SWEEPS
from matinar.inar.qmle.search import Search, SearchSpace
from matinar.inar.requirements import default_max_order
from matinar.inar.specification import Comparison, Specification
from matinar.presentation.inar.sentences import describe
from matinar.support.arrays import require_one_of, whole_number
from matinar.support.blas import one_blas_thread
from matinar.support.options import option

F = TypeVar("F", bound=ThinningModel)

_REFILLS = 3
_PERIODS_FOR_A_TREND = 20


class Settings(NamedTuple):
    """The arguments of `fit`, whose docstring explains them."""

    order: int | None = None
    method: Method = "qmle"
    drift: bool | None = None
    trend: bool | None = None
    season: bool | float | None = None
    covariates: Covariates | ArrayLike | None = None
    decay: float | None = None
    shrinkage: float | None = None
    starts: int | None = None
    max_iterations: int | None = None


def estimate(kind: type[F], y: CountSeries | ArrayLike, **settings: Any) -> F:
    """The work of `fit` and `fit_additive`."""
    series, asked = as_series(y), Settings(**settings)
    for name in ("drift", "trend"):
        if not isinstance(switch := settings.get(name), bool | np.bool_ | None):
            raise InputError(f"{name} must be True, False or None, not {switch!r}.")
    require_one_of(asked.method, "method", get_args(Method))
    for name in ("order", "starts", "max_iterations"):
        if settings.get(name) is not None:
            whole_number(settings[name], name)
    if asked.method == "qmle":
        base, free = _search_space(series, asked)
        require_fit(series, base.order, "qmle", base.blocks, stacklevel=4)
        given = asked.covariates
        dated = None if given is None else checked_covariates(given, series, base.order)
        # The products are small and many, so BLAS threads cost more than they give.
        with one_blas_thread():
            search = Search(kind.likelihood, series, dated, base, free)
            search.run()
            fit = _by_qmle(kind, search, asked)
            # Missing lags were filled in roughly. The model's means do better, and settle quickly.
            for _ in range(_REFILLS if series.has_gaps else 0):
                search.completed = fit.completed(series)
                fit = _by_qmle(kind, search, asked._replace(starts=1))
    else:
        extras = settings | {"covariates": asked.covariates is not None}
        for name in ("trend", "season", "decay", "shrinkage", "drift", "covariates"):
            if extras.get(name):
                raise InputError(
                    f"{option(name)} needs the method 'qmle', and you asked for {asked.method!r}. "
                    "Leave out either that option or the method."
                )
        require_fit(series, asked.order or 1, asked.method, stacklevel=4)
        fit = _by_least_squares(kind, series, asked)
    fit.starts, fit.max_iterations = asked.starts, asked.max_iterations
    return fit


def _by_least_squares(kind: type[F], series: CountSeries, asked: Settings) -> F:
    order, method, starts = asked.order, asked.method, asked.starts
    y = series.values.astype(float)
    compared: tuple[Comparison, ...] = ()
    if order is None:
        longest = default_max_order(series.shape, method)
        selection = compare_orders(y, longest, ["bic"], starts)["bic"]
        order, excess = selection.order, (selection.values - selection.values.min()).tolist()
        compared = tuple(Comparison(describe(Specification(p)), e) for p, e in enumerate(excess, 1))
    problem = LeastSquares(y, int(order))
    if method == "proj":
        estimates = project(problem)
    else:
        estimates = icls.estimate(problem, starts, asked.max_iterations or MAX_ITERATIONS)
    return kind(
        series=series,
        method=method,
        **estimates._asdict(),
        effects=np.zeros((*estimates.Lambda.shape, 0)),
        spec=Specification(int(order)),
        chosen=("order",) if compared else (),
        compared=compared,
    )


def _search_space(series: CountSeries, asked: Settings) -> tuple[Specification, SearchSpace]:
    """Split the settings into what the user fixed and what is left to choose."""
    order, drift, trend, season = asked.order, asked.drift, asked.trend, asked.season
    decay, shrinkage = asked.decay, asked.shrinkage
    if drift and len(series) < PERIODS_FOR_DRIFT:
        raise InputError(
            f"{option('drift')} needs at least {PERIODS_FOR_DRIFT} periods, and the series has "
            f"{len(series)}. For a steady rise or fall, use {option('trend')}."
        )
    if decay is not None:
        if not (isinstance(decay, Real) and 0 < decay <= 1):
            raise InputError(f"decay must be above 0 and at most 1, not {decay!r}.")
        if order is None:
            raise InputError(
                f"{option('decay')} needs {option('order')} too, to say how many periods the model "
                "looks back. Try an order of 12."
            )
    if shrinkage is not None and not (isinstance(shrinkage, Real) and 0 <= shrinkage < 1e6):
        raise InputError(
            f"shrinkage must be at least 0 and below a million, not {shrinkage!r}. A usual value "
            "is 2."
        )
    seasons = checked_seasons(series, season)
    base = Specification(
        int(order or 1),
        None if decay is None else float(decay),
        float(shrinkage or 0),
        bool(trend),
        seasons if season else (),
        drift=bool(drift),
    )
    return base, SearchSpace(
        max_order=default_max_order(series.shape, "qmle") if order is None else 0,
        shrinkage=order is None and shrinkage is None and series.values[0].size > 1,
        drift=drift is None and trend is None and len(series) - base.order >= PERIODS_FOR_DRIFT,
        trend=trend is None and not drift and len(series) - base.order >= _PERIODS_FOR_A_TREND,
        seasons=seasons,
        drop_seasons=season is None and bool(seasons),
    )


def _by_qmle(kind: type[F], search: Search, asked: Settings) -> F:
    point, drift, descent = search.refine(asked.starts, asked.max_iterations or MAX_SWEEPS)
    best = search.best
    carryover = best.spec.expand(kind.likelihood.form(point.A, point.B).normalised())
    lowest = best.criterion(best.scale)
    compared = tuple(
        Comparison(describe(spec), candidate.criterion(best.scale) - lowest)
        for spec, candidate in search.tried.items()
    )
    return kind(
        series=search.series,
        method="qmle",
        A=carryover.A,
        B=carryover.B,
        Lambda=point.Lambda,
        effects=point.effects,
        converged=descent.converged,
        iterations=descent.sweeps,
        spec=best.spec,
        covariates=search.covariates,
        chosen=search.free.names,
        compared=compared,
        drift=drift,
    )
