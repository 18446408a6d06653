"""Sample cross-correlations, and the portmanteau test built on them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.series import CountSeries, as_series, library_of
from matinar.errors import InputError
from matinar.estimation.fitted import FittedModel
from matinar.model.algebra import vec
from matinar.model.moments import Arrangement, arrange
from matinar.support.arrays import Floats, finite_array, whole_number

_MAX_ENTRIES = 100_000_000


@dataclass(frozen=True, eq=False)
class Portmanteau:
    """The test up to each of `lags`. `p_value` is NaN where the test is undefined."""

    lags: Floats
    statistic: Floats
    df: Floats
    p_value: Floats


def cross_acf(y: CountSeries | ArrayLike, max_lag: int, *, by: Arrangement = "columns") -> Floats:
    """The sample `Corr(Y[t + h], Y[t])` for `h = 0, ..., max_lag`, as `(max_lag + 1, mn, mn)`.

    `by` arranges the cells as in `Process.autocovariance`. A constant cell gives NaN.
    """
    gaps = np.isnan(values := _numbers(y))
    finite_array(np.where(gaps, 0, values), "y")
    if values.ndim != 3:
        raise InputError(f"y must have the shape (periods, rows, columns), not {values.shape}.")
    covariances = _autocovariances(values, max_lag)
    spread = np.sqrt(covariances[0].diagonal())
    spread = np.where(spread > 0, spread, np.nan)
    return arrange(covariances / np.outer(spread, spread), (values.shape[1], values.shape[2]), by)


def portmanteau(fit: FittedModel, max_lag: int, *, adjusted: bool = True) -> Portmanteau:
    """Test a fit's residuals for serial correlation, up to each lag from 1 to `max_lag`.

    The degrees of freedom are `h (mn)²` less the free lag coefficients. The test is defined where
    these are positive and `h` exceeds the order. `adjusted` weights lag `h` by `T / (T - h)`
    (Hosking's small-sample form).
    """
    from scipy.special import chdtrc

    periods, cells = len(fit.residuals), fit.residuals[0].size
    if periods <= 2 * cells:
        raise InputError(
            "The series is too short for the portmanteau test, which needs more than two fitted "
            f"periods for each cell. That is more than {2 * cells:,} here, and the fit has "
            f"{periods:,}."
        )
    covariances = _autocovariances(fit.residuals, whole_number(max_lag, "max_lag"))
    values, vectors = np.linalg.eigh(covariances[0])
    if values[0] <= 1e-12 * values[-1]:
        raise InputError(
            "The portmanteau test cannot be computed, because some cell's residuals are constant "
            "or are a combination of other cells', as those of a total are. Leave that row or "
            "column out."
        )
    whiten = vectors / np.sqrt(values)
    lags = np.arange(1.0, max_lag + 1)
    terms = ((whiten.T @ covariances[1:] @ whiten) ** 2).sum(axis=(1, 2))
    statistic = periods * np.cumsum(terms * periods / (periods - lags) if adjusted else terms)
    df = lags * cells**2 - fit.n_lag_parameters
    defined = (df > 0) & (lags > fit.warm_up)
    return Portmanteau(lags, statistic, df, chdtrc(np.where(defined, df, np.nan), statistic))


def _numbers(y: CountSeries | ArrayLike) -> Floats:
    try:
        return np.array(as_series(y) if library_of(y) else y, float)
    except (TypeError, ValueError) as error:
        raise InputError(f"y must be a rectangular array of numbers: {error}") from None


def _autocovariances(values: Floats, max_lag: int) -> Floats:
    periods = len(values)
    if whole_number(max_lag, "max_lag", minimum=0) >= periods:
        raise InputError(
            f"max_lag is {max_lag}, but must be less than the number of periods, {periods:,}."
        )
    if (max_lag + 1) * values[0].size ** 2 > _MAX_ENTRIES:
        raise InputError(
            f"With {values[0].size:,} cells and max_lag={max_lag}, there are too many correlations "
            f"to compute. The limit is {_MAX_ENTRIES:,}. Choose a lower max_lag, or fewer cells."
        )
    known = ~np.isnan(values)
    centred = np.nan_to_num(values - np.nansum(values, axis=0) / np.maximum(known.sum(axis=0), 1))
    # A missing count adds nothing, and the others make up for it.
    centred = vec(centred / np.sqrt(np.maximum(known.mean(axis=0), 1e-9)))
    return np.array([centred[h:].T @ centred[: periods - h] / periods for h in range(max_lag + 1)])
