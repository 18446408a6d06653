"""`matinar.fit_pooled`: check the request, fit, and name what is odd in the counts."""

import warnings
from dataclasses import replace

from numpy.typing import ArrayLike

from matinar.api.pooled_result import PooledFit
from matinar.data.covariates import Covariates
from matinar.data.requirements import (
    checked_covariates,
    checked_seasons,
    require_room,
    require_variation,
)
from matinar.data.series import CountSeries, as_series
from matinar.errors import DataWarning, InputError
from matinar.pooled import settings
from matinar.pooled.combination import combination_weights, trial_means
from matinar.pooled.dispersion import estimate_spread
from matinar.pooled.filter import Tracker
from matinar.pooled.holidays import Holidays
from matinar.pooled.likelihood import estimate
from matinar.pooled.median_regression import fit_regression
from matinar.pooled.regimes import persistence
from matinar.pooled.seasonality import Design, extras_for, special_days_for
from matinar.pooled.trials import run_trials
from matinar.presentation.pooled import name_regional_holidays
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

    The model follows each cell's level, season and recent growth. It steadies them with the
    counts of the cell's row, its column and the whole table, which helps most where counts are
    small. It copes with missing counts, outliers and shifts in level, and needs no tuning.

    Parameters
    ----------
    y : CountSeries, data frame or array of shape (T, m, n)
        The counts, usually from `read_counts`. There must be at least 3 periods.
    season : bool or number, optional
        By default the model has each season that the dates imply (daily, weekly or yearly), once
        the counts cover about two of its cycles. True asks for them after one cycle, and False
        for no season. A number gives the season's length in periods, such as 12.
    covariates : Covariates, data frame or array of shape (periods, variables), optional
        Outside variables, such as the temperature. Each extra unit of one multiplies a cell's
        mean by a factor that the model learns. Those with dates are matched to the counts by
        date, and an array starts in the first period. Values after the last count serve the
        forecasts.
    holidays : str, optional
        A country's ISO code, which a region's may follow, such as "US" or "AU-NSW". The model
        learns what that place's public holidays do to the counts, moving holidays included.

    Returns
    -------
    PooledFit
        Call its `forecast`, or print it for a summary.

    Raises
    ------
    InputError
        If the data or the settings cannot be used.

    Warns
    -----
    DataWarning
        Names large outliers, recent shifts in level, and cells that will get no forecast.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="scheduled")
    >>> model = matinar.fit_pooled(y, holidays="US")
    >>> model
    <PooledFit: 3 x 3, with a season (weekly) and holidays (US)>
    >>> model.forecast(7).mean.shape
    (7, 3, 3)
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
    design = replace(design, special=special_days_for(series, design))
    # One thread gives one rounding on any machine, and the products are small.
    with one_blas_thread():
        estimates = estimate(series, design)
        factors = design.factors(series.time, estimates.effects, estimates.patterns)
        cycle = design.repeating_cycle
        tracker = Tracker.of(series, factors, estimates.dynamics, estimates.quiet, cycle)
        trials = run_trials(tracker, periods)
        blend = combination_weights(tracker, trials)
        means = trial_means(trials, blend)
        if design.has_short_week:
            tracker.slopes, means = fit_regression(tracker, trials, means)
        if series.time.unit not in ("minute", "hour"):  # There, a few odd counts are no jump.
            tracker.persistence = persistence(tracker, trials.origins)
        spread = estimate_spread(tracker, trials, means, estimates.inflation)
    result = PooledFit(
        series=series,
        season=season,
        seasons=seasons,
        covariates=outside,
        holidays=days_off,
        dynamics=estimates.dynamics,
        effects=estimates.effects,
        patterns=estimates.patterns,
        quiet=estimates.quiet,
        blend=blend,
        persistence=tracker.persistence,
        slopes=tracker.slopes,
        extras=design.extras,
        special=design.special,
        spread=spread,
        iterations=estimates.iterations,
    )
    for problem in result.problems + name_regional_holidays(result):
        warnings.warn(problem, DataWarning, stacklevel=2)
    return result
