"""Spikes and steps that are plain to see without a model. Counts are `(periods, cells)`."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from matinar.data.series import CountSeries
from matinar.estimation.summary import first_few
from matinar.support.arrays import Bools, Floats

_NEIGHBOURS = 3
_WINDOW = 12
_CLEAR = 6.0  # In standard deviations.
_POISSON_NOISE = 0.5  # Of a count's square root.


def find_spikes(counts: Floats, seasons: Sequence[float]) -> Bools:
    """Rare counts of over twice, or under half, all their neighbours and their season's others."""
    roots = np.sqrt(counts)
    highest, lowest = np.full((2, *counts.shape), np.nan)
    lags = {*range(1, _NEIGHBOURS + 1), *(f(s) for s in seasons for f in (math.floor, math.ceil))}
    for lag in lags:
        for own, other in ((np.s_[lag:], np.s_[:-lag]), (np.s_[:-lag], np.s_[lag:])):
            highest[own] = np.fmax(highest[own], roots[other])
            lowest[own] = np.fmin(lowest[own], roots[other])
    margin = _CLEAR * np.fmax(_median(np.abs(np.diff(roots, axis=0))), _POISSON_NOISE)
    spikes = (roots > np.maximum(highest * 2**0.5, highest + margin)) | (
        roots < np.minimum(lowest / 2**0.5, lowest - margin)
    )
    return np.asarray(spikes & (spikes.sum(axis=0) <= max(0.03 * len(counts), 1)))


def find_steps(counts: Floats) -> Bools:
    """The first periods of new levels, by a t statistic between the windows before and after."""
    roots, t = np.sqrt(counts), np.arange(len(counts))
    powers = np.array([~np.isnan(roots), *np.nan_to_num([roots, counts])])
    sums = np.concatenate([np.zeros_like(powers[:, :1]), powers.cumsum(axis=1)], axis=1)
    n0, s0, q0 = sums[:, t] - sums[:, np.maximum(t - _WINDOW, 0)]
    n1, s1, q1 = sums[:, np.minimum(t + _WINDOW, len(t))] - sums[:, t]
    n0, n1 = np.where(n0 >= 4, n0, np.nan), np.where(n1 >= 2, n1, np.nan)
    scatter = np.maximum((q0 - s0**2 / n0 + q1 - s1**2 / n1) / (n0 + n1 - 2), _POISSON_NOISE**2)
    size = np.abs(s1 / n1 - s0 / n0) / np.sqrt(scatter * (1 / n0 + 1 / n1))
    # Where the level is always on the move, a large statistic is no event.
    steps = size > _CLEAR * np.fmax(_median(size), 1)
    for lag in range(1, _WINDOW):
        steps[lag:] &= ~(size[:-lag] >= size[lag:])
        steps[:-lag] &= ~(size[lag:] > size[:-lag])
    return np.asarray(steps)


def name_shocks(
    series: CountSeries, spikes: Bools, steps: Bools, outcomes: tuple[str, str]
) -> list[str]:
    """A warning for each kind that occurs, ending in what the model makes of it."""
    counts = series.values.reshape(len(series), -1).astype(float)

    def typical(values: Floats) -> float:
        return float(_median(values[:, None])[0])

    def listed(mask: Bools, describe: Callable[[int, int], tuple[float, str]]) -> str:
        found = [(describe(t, c), t, c) for t, c in np.argwhere(mask).tolist()]
        # What is within twice the Poisson noise of its surroundings was a passing burst.
        texts = [
            f"{text} {series.cell_name(*divmod(c, len(series.columns)))} in {series.time[t]}"
            for (size, text), t, c in sorted(found, reverse=True)
            if size > 2 * _POISSON_NOISE
        ]
        return first_few(texts)

    def spike(t: int, c: int) -> tuple[float, str]:
        usual = typical(counts[max(t - _WINDOW // 2, 0) : t + _WINDOW // 2 + 1, c])
        return abs(
            counts[t, c] ** 0.5 - usual**0.5
        ), f"{counts[t, c]:.0f} among counts near {usual:.0f}, for"

    def step(t: int, c: int) -> tuple[float, str]:
        before, after = (
            typical(counts[max(t - _WINDOW, 0) : t, c]),
            typical(counts[t : t + _WINDOW, c]),
        )
        return abs(after**0.5 - before**0.5), f"from about {before:.0f} to {after:.0f}, for"

    kinds = (("Some counts stand far apart", spikes, spike), ("The level shifts", steps, step))
    return [
        f"{opening}: {text}. {outcome}"
        for (opening, mask, describe), outcome in zip(kinds, outcomes, strict=True)
        if (text := listed(mask, describe))
    ]


def _median(values: Floats) -> Floats:
    """Down each column, of what is not NaN; NaN where nothing is."""
    known = (~np.isnan(values)).sum(axis=0)
    if not len(values):
        return np.full(values.shape[1], np.nan)
    return np.asarray(np.take_along_axis(np.sort(values, axis=0), known[None] // 2, axis=0)[0])
