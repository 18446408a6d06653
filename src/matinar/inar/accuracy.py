"""The paper's measures of fit and forecast error: means of Frobenius norms, not of squares."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.series import NO_LABEL, CountSeries, as_series, library_of
from matinar.data.timeline import span
from matinar.errors import InputError
from matinar.forecast.model import FittedModel
from matinar.forecast.result import Forecast
from matinar.support.arrays import Floats, finite_array


def frobenius(errors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(errors, axis=(-2, -1)))


def mrss(fit: FittedModel) -> float:
    """Measure how closely a model fits its own counts, by the paper's MRSS.

    A period's error is the square root of the sum of its cells' squared residuals (the Frobenius
    norm). MRSS is the mean of these errors, and not of their squares.

    Parameters
    ----------
    fit : FittedModel
        Any model that was fitted to a table without missing counts.

    Returns
    -------
    float
        The mean error over the periods that have residuals. Lower is better.
    """
    if fit.series.has_gaps:
        raise InputError(
            "mrss adds up the errors of all cells, so it cannot be used when counts are missing. "
            f"The first is {fit.series.first_of(np.isnan(fit.series.values))}. Fit a stretch of "
            "periods without gaps."
        )
    return float(frobenius(fit.residuals).mean())


def cmpe(forecast: Forecast, observed: CountSeries | ArrayLike) -> Floats:
    """Show how a forecast's error develops with the steps ahead, by the paper's CMPE.

    Parameters
    ----------
    forecast, observed : Forecast and counts
        The forecast to judge and the counts that came, as for `mspe`.

    Returns
    -------
    array of shape (steps,)
        The `mspe` of the first step, of the first two steps, and so on.
    """
    if isinstance(observed, CountSeries) or library_of(observed):
        observed = _matched(forecast, as_series(observed))
    actual = finite_array(observed, "observed")
    if actual.shape != forecast.mean.shape:
        raise InputError(
            f"observed must have the forecast's shape, {forecast.mean.shape} as (periods, rows, "
            f"columns), but has {actual.shape}. Give the counts of the forecast periods only."
        )
    return np.cumsum(frobenius(forecast.mean - actual)) / np.arange(1, len(actual) + 1)


def mspe(forecast: Forecast, observed: CountSeries | ArrayLike) -> float:
    """Measure a forecast's error, by the paper's MSPE.

    A period's error is the square root of the sum of its cells' squared errors (the Frobenius
    norm). MSPE is the mean of these errors, and not of their squares.

    Parameters
    ----------
    forecast : Forecast
        The forecast to judge, by its means.
    observed : CountSeries, data frame or array
        The counts that came. Their dates and labels are matched to the forecast's, and must cover
        them. An array is matched by position, and must have the shape `(steps, rows, columns)`.

    Returns
    -------
    float
        The mean error over all steps. Lower is better.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="late")
    >>> rival = matinar.fit_mginar(y[:-14], order=1)
    >>> round(matinar.mspe(rival.forecast(14), y[-14:]), 1)
    17.6
    """
    return float(cmpe(forecast, observed)[-1])


def _matched(forecast: Forecast, observed: CountSeries) -> Floats:
    """The counts in the forecast's order, along each axis that both of them label."""
    values, wanted, given = observed.values, forecast.time, observed.time
    undated = (wanted.unit == "index") != (given.unit == "index")
    if not undated and (given.unit, given.start) != ("index", 1):
        alike = (given.unit, given.step) == (wanted.unit, wanted.step)
        if not alike or any(k not in given.ordinals for k in wanted.ordinals):
            raise InputError(
                f"The forecast is for {span(wanted)}, but the observed counts are for "
                f"{span(given)}. Give the counts of the forecast periods."
            )
        values = values[[given.ordinals.index(k) for k in wanted.ordinals]]
    values = values[:, _places(forecast.rows, observed.rows, "row")]
    return np.asarray(values[:, :, _places(forecast.columns, observed.columns, "column")])


def _places(wanted: Sequence[str], given: Sequence[str], kind: str) -> list[int]:
    if lacking := [label for label in wanted if label not in given]:
        if {wanted[0], given[0]} & {f"{kind} 1", NO_LABEL}:  # These only stand in for labels.
            return list(range(len(given)))
        raise InputError(
            f"The forecast has the {kind} {lacking[0]!r}, which the observed counts lack. Give the "
            "counts of the same cells."
        )
    return [given.index(label) for label in wanted]
