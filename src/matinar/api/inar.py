"""`fit`, `fit_additive` and `select_order`: the paper's model and its additive relative."""

import warnings
from typing import TypeVar, get_args

from numpy.typing import ArrayLike

from matinar.api.inar_checks import require_fit, warn_if_unconverged
from matinar.api.inar_estimation import estimate
from matinar.api.inar_result import AdditiveFit, Fit
from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries, as_series
from matinar.errors import ConvergenceWarning, ModelWarning
from matinar.inar.model import Method
from matinar.inar.order_selection import Criterion, OrderSelection, compare_orders, overfits
from matinar.inar.requirements import default_max_order
from matinar.support.arrays import require_one_of, whole_number

F = TypeVar("F", bound=Fit)


def fit(
    y: CountSeries | ArrayLike,
    order: int | None = None,
    method: Method = "qmle",
    *,
    drift: bool | None = None,
    trend: bool | None = None,
    season: bool | float | None = None,
    covariates: Covariates | ArrayLike | None = None,
    decay: float | None = None,
    shrinkage: float | None = None,
    starts: int | None = None,
    max_iterations: int | None = None,
) -> Fit:
    """Fit MAT-INAR, the paper's model, to learn how events carry over between cells.

    The expected table in period `t` is `Lambda + sum(A[l] @ Y[t-1-l] @ B[l].T)`, summed over the
    lags `l`. `A` passes events between rows, `B` passes them between columns, and `Lambda` is the
    mean number of new events. Settings that you leave out are chosen from the data. For forecasts,
    `fit_pooled` usually does better.

    Parameters
    ----------
    y : CountSeries, data frame or array
        The counts, of shape `(periods, rows, columns)`. Only "qmle" allows missing counts.
    order : int, optional
        The number of lags, that is, how many periods the model looks back.
    method : "qmle", "icls" or "proj"
        "qmle" (quasi-maximum likelihood) always gives a valid count model. "icls" (iterated
        conditional least squares) and "proj" (projection) are the paper's methods. They may give
        negative effects, and take no drift, trend, season, covariates, decay or shrinkage.
    drift : bool, optional
        Whether the mean number of new events may move slowly, in each cell. Without it, a level
        that drifts passes for carry-over. If you give `trend`, the default is False.
    trend : bool, optional
        Whether the number of new events grows or falls by a steady percentage. Forecasts let the
        trend level off.
    season : bool or number, optional
        True for the season that the dates imply, False for none, or the number of periods after
        which the pattern repeats.
    covariates : Covariates, data frame or array, optional
        Outside variables, such as rainfall, that raise or lower the number of new events. Those
        from `read_covariates` are matched by date. An array has the shape `(periods, variables)`
        and starts in the first period. Values after the last count are kept for forecasts.
    decay : float, optional
        A number above 0 and at most 1, which needs `order`. The lags from 2 on then share one `A`
        and `B`, and each has `decay` times the effect of the one before. So the model can look far
        back with few parameters.
    shrinkage : float, optional
        How far effects between different cells are pulled towards 0, in rough standard errors, so
        that weak ones vanish (a lasso). With drift, the others are then fitted without the pull.
        If you give `order`, the default is 0.
    starts : int, optional
        The number of starting points from which to search for the best estimates. By default there
        are several. With "icls", 1 is the paper's procedure.
    max_iterations : int, optional
        The limit for each starting point: by default 2,000 for "qmle" and 20,000 for "icls".

    Returns
    -------
    Fit
        The estimates. Print it for a summary in words.

    Raises
    ------
    InputError
        If the counts or the settings cannot be used.

    Warns
    -----
    ConvergenceWarning
        If the estimates were still changing after `max_iterations`.
    ModelWarning
        If the model is not stationary or not valid, or the counts have outliers or shifts in level.
    DataWarning
        If a cell is constant, or two cells are identical.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="late")
    >>> fit = matinar.fit(y, order=1, trend=False, season=False)
    >>> fit.series.rows
    ('ExpressJet', 'JetBlue', 'United')
    >>> fit.A[0].round(2)
    array([[0.44, 0.  , 0.28],
           [0.  , 0.66, 0.05],
           [0.  , 0.  , 0.54]])

    The paper's own procedure is least squares from one starting point:

    >>> paper = matinar.fit(y, order=1, method="icls", starts=1)
    >>> paper.is_valid
    False
    """
    return _with_warnings(estimate(Fit, **locals()))


def fit_additive(
    y: CountSeries | ArrayLike,
    order: int | None = None,
    *,
    drift: bool | None = None,
    trend: bool | None = None,
    season: bool | float | None = None,
    covariates: Covariates | ArrayLike | None = None,
    decay: float | None = None,
    shrinkage: float | None = None,
    max_iterations: int | None = None,
) -> AdditiveFit:
    """Fit the additive model, in which a cell receives events only from its row and its column.

    The expected table in period `t` is `Lambda + sum(A[l] @ Y[t-1-l] + Y[t-1-l] @ B[l].T)`, summed
    over the lags `l`. It is fitted by quasi-maximum likelihood, so the estimates are always a valid
    count model. Settings that you leave out are chosen from the data. The errors and warnings are
    those of `fit`.

    Parameters
    ----------
    y : CountSeries, data frame or array
        The counts, of shape `(periods, rows, columns)`.
    order, drift, trend, season, covariates, decay, shrinkage, max_iterations : optional
        As for `fit`.

    Returns
    -------
    AdditiveFit
        The estimates, with all the attributes and methods of a `Fit`.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="late")
    >>> fit = matinar.fit_additive(y, order=1, trend=False, season=False)
    >>> fit.B[0].round(2)
    array([[0.24, 0.  , 0.  ],
           [0.04, 0.  , 0.01],
           [0.  , 0.  , 0.16]])
    """
    return _with_warnings(estimate(AdditiveFit, **locals()))


def select_order(
    y: CountSeries | ArrayLike,
    max_order: int | None = None,
    criterion: Criterion = "ic1",
    *,
    starts: int | None = None,
) -> OrderSelection:
    """Choose the order of MAT-INAR, that is, how many periods it looks back.

    Each order is fitted by least squares, and scored by a criterion: its squared errors, plus a
    penalty for each lag. Use `criterion="bic"` unless you are repeating the paper. You need not
    call this before `fit`, which chooses an order itself.

    Parameters
    ----------
    y : CountSeries, data frame or array
        The counts, of shape `(periods, rows, columns)`. None may be missing.
    max_order : int, optional
        The largest order to try. By default it is 6, or less for a short series or a large table.
    criterion : "ic1", "bic", "ic1_common" or "e1"
        "bic" is our own, and suits a table of any shape. Despite its name it is not Schwarz's BIC,
        which charges `log(T)` for each parameter and so misses weak lags in a large table. A lag
        pays what its parameters would gain from noise, and a margin that grows with their root.
        "ic1" is the paper's, `log(RSS / T) + order * log(T) / T` for `T` periods and the sum of
        squared errors `RSS`. It picks too many lags on a long, thin table. "ic1_common" is "ic1"
        with every order fitted to the same periods. "e1" is "ic1" on the errors of `fit_mginar`.
    starts : int, optional
        The number of starting points for each fit. By default there are several, and 1 is the
        paper's procedure.

    Returns
    -------
    OrderSelection
        The chosen `order`, and the criterion's `values`.

    Warns
    -----
    ModelWarning
        If the criterion often picks too many lags on a table of this shape and length.
    ConvergenceWarning
        If the fit of some order did not converge.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="late")
    >>> matinar.select_order(y, max_order=4, criterion="bic").order
    1
    """
    series = as_series(y)
    require_one_of(criterion, "criterion", get_args(Criterion))
    method = "vector" if criterion == "e1" else "icls"
    if max_order is None:
        max_order = default_max_order(series.shape, method)
    require_fit(series, whole_number(max_order, "max_order"), method)
    if starts is not None:
        whole_number(starts, "starts")
    counts = series.values.astype(float)
    selection = compare_orders(counts, max_order, [criterion], starts)[criterion]
    if max_order > 1 and overfits(criterion, *series.shape):
        length, m, n = series.shape
        warnings.warn(
            f"On {length:,} periods of a {m} x {n} table, the criterion {criterion!r} often picks "
            "too many lags, because it ignores how many parameters a lag adds. "
            'Use criterion="bic".',
            ModelWarning,
            stacklevel=2,
        )
    if not selection.converged:
        warnings.warn(
            "The fit did not converge at some of the orders that were tried, so the criterion may "
            "be slightly too high for those. A lower max_order usually avoids this.",
            ConvergenceWarning,
            stacklevel=2,
        )
    return selection


def _with_warnings(result: F) -> F:
    warn_if_unconverged(result.converged, result.iterations)
    for problem in result.problems:
        warnings.warn(problem, ModelWarning, stacklevel=3)
    return result
