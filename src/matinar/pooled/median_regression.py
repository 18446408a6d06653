"""A forecast of daily or hourly counts that one-off days do not disturb.

Such counts have many: storms, strikes, festivals. A slot of the week is *usually* the median of its
last few counts, and a *departure* is the log ratio of a count to that. A median regression (Koenker
and Bassett, 1978) for each band of steps learns how much of the recent departures will last. All
cells share its slopes. Arrays are `(periods, cells)`.
"""

import numpy as np

from matinar.pooled import settings
from matinar.pooled.filter import Tracker
from matinar.pooled.trials import Trials
from matinar.support.arrays import Bools, Floats, Ints

PREDICTORS = 7

_WEEKS_IN_A_YEAR = 52
_WINDOWS = 4
_REWEIGHTINGS = 10


def predictors(
    tracker: Tracker, origins: Ints, targets: Ints, season: Floats
) -> tuple[Floats, Floats]:
    """For pairs of an origin and a target: the usual counts, and `(pairs, cells, PREDICTORS)`.

    Those are the median departures over four windows that end at the origin; how far the usual
    level of all slots lies from this slot's, which may be mere noise; and the slot's departures in
    the last week and a year before. What is unknown has not departed.
    """
    week = tracker.cycle
    longest = max(week, settings.DEPARTURE_WINDOW)
    first = origins.min() - longest
    usual_levels, departures = _usual_and_departures(tracker, np.arange(first, origins.max()))
    distinct, of_pair = np.unique(origins, return_inverse=True)
    recent = distinct - first - np.arange(1, longest + 1)[:, None]  # The latest comes first.
    windows = np.geomspace(1, longest, _WINDOWS).round().astype(int)
    x = [_median(departures[recent[:window]])[of_pair] for window in windows]
    latest = origins - week + (targets - origins) % week  # The last pass through the slot.
    usual = _usual_levels(tracker, latest + week) * season
    factors = tracker.season[np.maximum(recent[:week] + first, 0)]
    level = np.average(usual_levels[recent[:week]], axis=0, weights=factors)[of_pair]
    year_before = targets - _WEEKS_IN_A_YEAR * week
    x += [
        np.log1p(level * season) - np.log1p(usual),
        departures[latest - first],
        _usual_and_departures(tracker, np.where(year_before < origins, year_before, -1))[1],
    ]
    return usual, np.nan_to_num(np.dstack(x))


def _usual_and_departures(tracker: Tracker, periods: Ints) -> tuple[Floats, Floats]:
    usual, season = _usual_levels(tracker, periods), tracker.season[np.maximum(periods, 0)]
    return usual, np.log1p(_levels(tracker, periods) * season) - np.log1p(usual * season)


def _usual_levels(tracker: Tracker, periods: Ints) -> Floats:
    weeks = np.arange(1, settings.USUAL_WEEKS + 1)[:, None]
    return _median(_levels(tracker, periods - tracker.cycle * weeks))


def _levels(tracker: Tracker, periods: Ints) -> Floats:
    """Count over `S`, with the filter's estimate for an unknown count. NaN before the start."""
    t = np.maximum(periods, 0)
    counts = np.where(np.isnan(tracker.counts[t]), tracker.entering[t], tracker.counts[t])
    return np.where((periods >= 0)[..., None], counts / tracker.season[t], np.nan)


def _median(values: Floats) -> Floats:
    """Of the known values along the first axis. NumPy's `nanmedian` is far slower."""
    known = (~np.isnan(values)).sum(axis=0)
    middle = np.array([(known - 1) // 2, known // 2])
    return np.asarray(np.take_along_axis(np.sort(values, axis=0), middle, axis=0).mean(axis=0))


def median_slopes(x: Floats, y: Floats, weight: Floats) -> Floats:
    """Minimise Σ weight |y - x slopes|, with a slight ridge, by reweighted least squares."""
    scale = np.average(np.abs(y), weights=weight) + 1e-9
    ridge = settings.SLOPE_RIDGE * weight.mean() * scale * np.eye(x.shape[1])
    errors = np.full(len(y), scale)
    for _ in range(_REWEIGHTINGS):
        weighted = x.T * (weight / np.maximum(np.abs(errors), scale / 10))
        slopes = np.linalg.solve(weighted @ x + ridge, weighted @ y)
        errors = y - x @ slopes
    return np.asarray(slopes)


def fit_regression(fitted: Tracker, trials: Trials, means: Floats) -> tuple[Floats | None, Floats]:
    """The slopes `(bands, PREDICTORS)`, if there are trials enough, and the trials' new `means`."""
    if fitted.t < max(settings.REGRESSION_PERIODS, settings.USUAL_WEEKS / 2 * fitted.cycle):
        return None, means
    slopes, moved = np.zeros((len(means), PREDICTORS)), means.copy()
    for band, targets in enumerate(trials.targets):
        tried = targets >= 0
        origins, targets = trials.origins[tried], targets[tried]
        usual, x = predictors(fitted, origins, targets, fitted.season[targets])
        departures = np.log1p(fitted.counts[targets]) - np.log1p(usual)  # Outliers count too.
        if not (known := (usual > 0) & ~np.isnan(departures)).any():
            return None, means
        slopes[band] = median_slopes(x[known], departures[known], np.sqrt(usual[known]))
        moved[band, tried] = _moved(fitted, origins, usual, x, x @ slopes[band], means[band, tried])
    return slopes, moved


def with_regression(tracker: Tracker, season: Floats, slopes: Floats, path: Floats) -> Floats:
    """`path`, moved towards the regression's forecast for `slopes` by step."""
    origins = np.full(len(season), tracker.t)
    usual, x = predictors(tracker, origins, origins + np.arange(len(season)), season)
    return _moved(tracker, origins, usual, x, np.einsum("sck,sk->sc", x, slopes), path)


def _moved(
    tracker: Tracker, origins: Ints, usual: Floats, x: Floats, departures: Floats, means: Floats
) -> Floats:
    """`means`, moved towards the counts that have these `departures` from the `usual` ones.

    The weight is not learnt, since the fitted periods flatter the seasons that were fitted to them.
    It falls where medians do badly: they waste counts that are nearly Poisson, say little of the
    mean of small or bursty ones, and lag behind a shift in level.
    """
    forecast = np.maximum(np.expm1(np.log1p(usual) + departures), 0)
    excess = tracker.excess(means)
    # From a median to a mean, as for a gamma distribution (Wilson and Hilferty, 1931).
    forecast /= (1 - excess / np.maximum(means, excess) / 9) ** 3
    weight = settings.REGRESSION_WEIGHT * ~_has_shifted(tracker, origins, x) * excess / (1 + excess)
    weight *= means / (means + settings.SPARSE_COUNTS * (1 + excess))
    return np.asarray(means + weight * np.nan_to_num(forecast - means))


def _has_shifted(tracker: Tracker, origins: Ints, x: Floats) -> Bools:
    """Where a cell restarted within the usual weeks, and still departs in both middle windows."""
    starts = np.maximum(origins - settings.USUAL_WEEKS * tracker.cycle, 0)
    first = starts.min()
    restarts = np.pad(tracker.restarts[first : origins.max()], ((1, 0), (0, 0))).cumsum(axis=0)
    departs = np.abs(x[..., 1:3]).min(axis=-1) > settings.LASTING_SHIFT
    return np.asarray((restarts[origins - first] > restarts[starts - first]) & departs)
