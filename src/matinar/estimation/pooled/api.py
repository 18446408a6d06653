"""`matinar.fit_pooled`: check the request, fit, and name what is odd in the counts."""

import warnings
from dataclasses import replace

from numpy.typing import ArrayLike

from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries, as_series
from matinar.errors import DataWarning, InputError
from matinar.estimation.pooled import settings
from matinar.estimation.pooled.blend import estimate_blend
from matinar.estimation.pooled.design import Design, extras_for
from matinar.estimation.pooled.fitting import estimate
from matinar.estimation.pooled.public_holidays import Holidays
from matinar.estimation.pooled.result import PooledFit
from matinar.estimation.pooled.spread import estimate_spread
from matinar.estimation.pooled.tracking import Tracker
from matinar.estimation.requirements import (
    checked_covariates,
    checked_seasons,
    require_room,
    require_variation,
)
from matinar.support.blas import one_blas_thread

_FEWEST_PERIODS = 3
_MOST_COUNTS = 10_000_000


def fit_pooled(
    y: CountSeries | ArrayLike,
    *,
    season: bool | float | None = None,
    covariates: Covariates | ArrayLike | None = None,
    holidays: str | None = None,
) -> PooledFit:
    """Fit the pooled model, which is made for forecasting.

    Parameters
    ----------
    y
        Counts of shape `(T, m, n)`, as an array or from `read_counts`.
    season
        By default the seasons that the dates imply, once about two cycles were seen. True asks
        for them after one, False for none, and a number gives the length in periods.
    covariates
        Variables that act log-linearly on the mean: from `read_covariates`, or of shape
        `(periods, variables)` from the first period on. Further rows serve forecasts.
    holidays
        A country's ISO code, and perhaps a region's, such as "US" or "AU-NSW". The model learns
        what that place's public holidays do to the counts, moving holidays included.

    Raises
    ------
    InputError
        If the data or the settings cannot be used.
    """
    series = as_series(y)
    periods, m, n = series.shape
    require_room(m, n, periods, _MOST_COUNTS)
    if periods < _FEWEST_PERIODS:
        raise InputError(
            f"Too few periods: the pooled model needs at least {_FEWEST_PERIODS}, and the series "
            f"has {periods}."
        )
    require_variation(series)
    seasons = checked_seasons(series, season, settings.CYCLES_FOR_A_SEASON)
    season = season if season is None or isinstance(season, bool) else float(season)
    outside = None if covariates is None else checked_covariates(covariates, series, 1)
    days_off = None if holidays is None else Holidays.of(holidays, series.time)
    design = Design(series.time, season, seasons, outside, days_off)
    design = replace(design, extras=extras_for(series, design))
    # One thread gives one rounding on any machine, and the products are small.
    with one_blas_thread():
        found, terms = estimate(series, design), design.values(series.time)
        factors = design.factors(series.time, found.effects, found.patterns)
        tracker = Tracker.of(
            series, factors, found.dynamics, found.quiet, design.repeating_cycle
        ).advance()
        blend = estimate_blend(tracker)
        spread = estimate_spread(tracker, found, blend, terms, m, n)
    result = PooledFit(
        series=series,
        season=season,
        seasons=seasons,
        covariates=outside,
        holidays=days_off,
        dynamics=found.dynamics,
        effects=found.effects,
        patterns=found.patterns,
        quiet=found.quiet,
        blend=blend,
        extras=design.extras,
        spread=spread,
        iterations=found.iterations,
    )
    for problem in result.problems:
        warnings.warn(problem, DataWarning, stacklevel=2)
    return result
