"""Simple rules that a model must beat.

Each is fitted on the first `train` periods of a series. It returns the point forecasts and the
distributions of the periods `targets`, from what was known some periods before each.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from matinar.data.series import CountSeries
from matinar.forecast.distribution import CountDistribution
from matinar.support.arrays import Floats, Ints

Rule = Callable[[CountSeries, int, Ints], tuple[Floats, CountDistribution]]

_GAINS = np.array([0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.55, 0.7, 0.85, 1.0])
_LONGEST_FULL_SEASON = 24
_HARMONICS = 4
# A season is fitted to the periods that judge it, so it must win by a margin.
_SEASON_HANDICAP = 1.05


def naive(
    series: CountSeries, train: int, targets: Ints, lag: int, season: int = 1
) -> tuple[Floats, CountDistribution]:
    """The naive or seasonal naive rule (Hyndman and Athanasopoulos, 2021): repeat an earlier count.

    We put a negative binomial around the count `lag` periods back, as wide as the rule's errors.
    If that count is unknown, the rule goes further back, by whole seasons.
    """
    y = series.values.astype(float)
    earlier = y.copy()
    for t in range(season, len(y)):
        np.copyto(earlier[t], earlier[t - season], where=np.isnan(y[t]))
    squares = (y[lag:train] - earlier[: train - lag]) ** 2
    # Half a count keeps a zero from forecasting zero with certainty.
    base = np.where(np.isnan(squares), 0, np.maximum(earlier[: train - lag], 0.5)).sum(axis=0)
    ratio = np.nansum(squares, axis=0) / np.maximum(base, 0.5)
    mean = np.maximum(earlier[targets - lag], 0.5)
    return earlier[targets - lag], CountDistribution(mean, mean * np.maximum(ratio, 1))


def seasonal_naive(past: CountSeries, horizon: int) -> Rule | None:
    """The naive rule whose lag is the fewest whole seasons that span `horizon`.

    It takes the shortest season. None if there is none, or `past` shows fewer than two errors.
    """
    if not past.time.seasons:
        return None
    season = round(past.time.seasons[0])
    lag = season * math.ceil(horizon / season)
    return partial(naive, lag=lag, season=season) if len(past) > lag + 1 else None


def smoothing(
    series: CountSeries, train: int, targets: Ints, horizon: int, seasons: tuple[float, ...]
) -> tuple[Floats, CountDistribution]:
    """Exponential smoothing of each cell apart, with its own gain and multiplicative season.

    The level is a ratio of discounted sums, as in Harvey and Fernandes (1989). The choice of gain
    and season, by one-step errors between square roots, is ours.
    """
    y = series.values.reshape(len(series), -1).astype(float)
    seasonal = np.ones(y.shape)
    for period in seasons:
        if train >= 2 * period:
            seasonal = seasonal * _seasonal_factors(y / seasonal, train, period)
    candidates = [(np.ones(y.shape), 1.0)]
    if (seasonal != 1).any():
        candidates.append((seasonal, _SEASON_HANDICAP))
    best, means = np.full(y.shape[1], np.inf), np.zeros(y.shape)
    for factors, handicap in candidates:
        for gain in _GAINS:
            levels = smoothed_levels(y, factors, gain)
            one_step = levels[: train - 1] * factors[1:train]
            loss = handicap * np.nansum((np.sqrt(y[1:train]) - np.sqrt(one_step)) ** 2, axis=0)
            better = loss < best
            means[horizon:, better] = (levels[:-horizon] * factors[horizon:])[:, better]
            best = np.minimum(loss, best)
    means = np.maximum(means, 0.5 / train)
    past = slice(horizon, train)
    # The variance is μ + φ μ (μ + 1), with φ by moments from the errors at this horizon.
    excess = ((y[past] - means[past]) ** 2 - means[past]) / (means[past] + 1) ** 2
    exposure = np.where(np.isnan(excess), 0, means[past] / (means[past] + 1))
    phi = np.maximum(np.nansum(excess, axis=0), 0) / (exposure.sum(axis=0) + 0.1)
    mean, shape = means[targets], (-1, *series.shape[1:])
    variance = mean + phi * mean * (mean + 1)
    return mean.reshape(shape), CountDistribution(mean.reshape(shape), variance.reshape(shape))


def smoothed_levels(y: Floats, factors: Floats | float, gain: Floats | float) -> Floats:
    """After each period, the discounted sum of the counts over that of their seasonal factors."""
    known = ~np.isnan(y)
    discount = 1 - gain * known
    sums = np.stack([np.nan_to_num(y), factors * known], axis=1)
    for t in range(1, len(y)):
        sums[t] += discount[t] * sums[t - 1]
    return np.asarray(sums[:, 0] / np.where(sums[:, 1] > 0, sums[:, 1], np.nan))


def _seasonal_factors(y: Floats, train: int, period: float) -> Floats:
    """Harmonics of the log ratios to a moving average, shrunk as by James and Stein (1961)."""
    logs, width = np.log(y[:train] + 0.5), round(period)
    sums = np.pad([np.nan_to_num(logs), np.isfinite(logs)], ((0, 0), (1, 0), (0, 0))).cumsum(axis=1)
    total, known = sums[:, width:] - sums[:, :-width]
    inner = slice(width // 2, width // 2 + len(total))
    ratios = np.nan_to_num(logs[inner] - total / np.maximum(known, 1))
    harmonics = width // 2 if period <= _LONGEST_FULL_SEASON else _HARMONICS
    angles = 2 * np.pi * np.outer(np.arange(len(y)), np.arange(1, harmonics + 1)) / period
    waves = np.hstack([np.cos(angles), np.sin(angles)])
    effects, _, rank, _ = np.linalg.lstsq(waves[inner], ratios, rcond=1e-8)
    fitted = waves[inner] @ effects
    noise = rank * ((ratios - fitted) ** 2).sum(axis=0) / max(len(ratios) - rank, 1)
    shrinkage = np.maximum(1 - noise / ((fitted**2).sum(axis=0) + 1e-12), 0)
    return np.asarray(np.exp(waves @ (effects * shrinkage)))
