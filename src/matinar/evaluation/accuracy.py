"""The paper's measures of fit and forecast error: means of Frobenius norms, not of squares."""

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.series import CountSeries, as_series, library_of
from matinar.errors import InputError
from matinar.estimation.fitted import FittedModel
from matinar.estimation.requirements import require_complete
from matinar.forecasting.forecast import Forecast
from matinar.support.arrays import Floats, finite_array


def frobenius(errors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(errors, axis=(-2, -1)))


def mrss(fit: FittedModel) -> float:
    """The mean norm of the residuals, over the periods that have one."""
    require_complete(fit.series, "mrss")
    return float(frobenius(fit.residuals).mean())


def cmpe(forecast: Forecast, observed: CountSeries | ArrayLike) -> Floats:
    """The mean norm of the forecast errors over the first 1, 2, ... steps."""
    actual = finite_array(as_series(observed) if library_of(observed) else observed, "observed")
    if actual.shape != forecast.mean.shape:
        raise InputError(
            f"observed must have the forecast's shape, {forecast.mean.shape} as (periods, rows, "
            f"columns), but has {actual.shape}. Give the counts of the forecast periods only."
        )
    return np.cumsum(frobenius(forecast.mean - actual)) / np.arange(1, len(actual) + 1)


def mspe(forecast: Forecast, observed: CountSeries | ArrayLike) -> float:
    """The mean norm of the forecast errors over all steps."""
    return float(cmpe(forecast, observed)[-1])
