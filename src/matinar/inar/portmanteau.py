"""Sample cross-correlations, and the portmanteau test built on them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.series import CountSeries, as_series, library_of
from matinar.errors import InputError
from matinar.forecast.model import FittedModel
from matinar.inar.algebra import vec
from matinar.inar.moments import Arrangement, arrange
from matinar.support.arrays import Floats, finite_array, whole_number

_MAX_ENTRIES = 100_000_000


@dataclass(frozen=True, eq=False)
class Portmanteau:
    """The result of `portmanteau`. Each array has an entry for each test.

    Attributes
    ----------
    lags : array
        The longest lag in each test: 1, 2, and so on up to `max_lag`.
    statistic : array
        The size of the residuals' correlations at all lags up to that one.
    df : array
        The degrees of freedom of the chi-squared distribution that the statistic is compared with.
    p_value : array
        A small value says that the model has missed some pattern. It is NaN where the lag does not
        exceed the model's order, or `df` is not positive.
    """

    lags: Floats
    statistic: Floats
    df: Floats
    p_value: Floats


def cross_acf(y: CountSeries | ArrayLike, max_lag: int, *, by: Arrangement = "columns") -> Floats:
    """Measure how each cell is correlated with each cell some periods earlier.

    Parameters
    ----------
    y : CountSeries, data frame or array
        Counts or residuals, of shape `(periods, m, n)`. Missing values are skipped.
    max_lag : int
        The largest number of periods to look back.
    by : "columns", "rows" or "kronecker"
        How the cells are arranged. "columns" numbers them column by column, and "rows" row by
        row. "kronecker" gives the paper's arrangement, the mean of the Kronecker product of the
        later table and the transposed earlier one.

    Returns
    -------
    array of shape (max_lag + 1, m * n, m * n)
        By columns or rows, entry `[h, a, b]` is the correlation of cell `a` with cell `b`, `h`
        periods earlier. It is NaN for a constant cell.
    """
    values = finite_array(as_series(y) if library_of(y) else y, "y", gaps=True)
    if values.ndim != 3:
        raise InputError(f"y must have the shape (periods, rows, columns), not {values.shape}.")
    covariances = _autocovariances(values, max_lag)
    spread = np.sqrt(covariances[0].diagonal())
    spread = np.where(spread > 0, spread, np.nan)
    return arrange(covariances / np.outer(spread, spread), (values.shape[1], values.shape[2]), by)


def portmanteau(fit: FittedModel, max_lag: int, *, adjusted: bool = True) -> Portmanteau:
    """Test whether a model's errors are correlated over time, as they are if it missed a pattern.

    There is one test for each lag `h` from 1 to `max_lag`, which covers all lags up to `h`.

    Parameters
    ----------
    fit : FittedModel
        Any fitted model, with more than twice as many fitted periods as cells.
    max_lag : int
        The largest number of periods to look back.
    adjusted : bool
        Whether to correct for short series, as Hosking (1980) does. With `T` fitted periods, that
        weights lag `h` by `T / (T - h)`.

    Returns
    -------
    Portmanteau
        The statistic and the p-value of each test.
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
