"""The forecasts that are combined: the pooled path, and each cell's simple rules.

`season` is `S` in the periods after the tracker's state, as `(steps, cells)`.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matinar.pooled import kernels, settings
from matinar.pooled.filter import Tracker
from matinar.support.arrays import MAX_COUNT, Bools, Floats, Ints
from matinar.support.jit import compiled, inner

_RULES = ("last count", "recent level", "long level", "recent trend", "long trend", "same slot")
CANDIDATES = ("pooled", *_RULES)

_TINY = 1e-12
_MEMORIES = 4  # A line's weights are negligible beyond this many times its memory.
_LINE_PARAMETERS = 3  # A level, a slope and the noise.


def candidates(tracker: Tracker, season: Floats, steps: Ints) -> Floats:
    """Each of `CANDIDATES` at these `steps`, counted from 0, as `(steps, cells, candidates)`.

    The rules read a cell's own counts as the averages took them in, back to its last restart.
    """
    past = slice(tracker.t)
    record = tracker.entering[past], tracker.season[past], tracker.restarts[past]
    levels = np.empty((len(_RULES), len(steps), season.shape[1]))
    levels[:3] = tracker.levels.T[list(settings.RULE_LEVELS), None]
    for k, (decay, damping) in enumerate(settings.TRENDS, 3):
        # The slope fades by the share `damping` in each step (Gardner and McKenzie, 1985).
        reach = damping * (1 - damping ** (steps + 1)) / (1 - damping)
        levels[k] = _linear_trend(*record, decay, settings.TREND_DOUBT, reach)
    same_slot = _same_slot(*record, tracker.cycle, steps)
    levels[-1] = np.where(np.isnan(same_slot), levels[_RULES.index("recent level")], same_slot)
    rules = np.minimum(levels * season[steps], ceiling(tracker, season[steps]))
    return np.dstack([pooled_path(tracker, season)[steps], *rules])


@compiled
def _linear_trend(
    counts: Floats, season: Floats, restarts: Bools, decay: float, doubt: float, reach: Floats
) -> Floats:
    """A line through count / S, at each `reach` beyond the last period, as `(reach, cells)`.

    It is least squares with the weights S decay^age. The slope is shrunk by t² / (t² + doubt),
    where t is its t statistic.
    """
    cells = counts.shape[1]
    weight, ages, squared_ages = np.zeros(cells), np.zeros(cells), np.zeros(cells)
    total, products, squares = np.zeros(cells), np.zeros(cells), np.zeros(cells)
    periods, discount = np.zeros(cells), np.ones(cells)
    for age in range(min(len(counts), int(_MEMORIES / (1 - decay)))):
        t = len(counts) - 1 - age
        for c in range(cells):
            y, exposure = counts[t, c] * discount[c], season[t, c] * discount[c]
            if not math.isnan(y):
                periods[c] += discount[c]
                weight[c] += exposure
                ages[c] += exposure * age
                squared_ages[c] += exposure * age * age
                total[c] += y
                products[c] += y * age
                squares[c] += y * counts[t, c] / season[t, c]
            discount[c] *= 0.0 if restarts[t, c] else decay
    path = np.zeros((len(reach), cells))
    for c in range(cells):
        slope = 0.0
        mean, mean_age = total[c] / (weight[c] + _TINY), ages[c] / (weight[c] + _TINY)
        if periods[c] > _LINE_PARAMETERS:
            spread = max(squared_ages[c] - mean_age * ages[c], _TINY)
            rise = (mean_age * total[c] - products[c]) / spread
            explained = rise**2 * spread
            left = max(squares[c] - mean * total[c] - explained, 0.0)
            noise = left / (periods[c] - _LINE_PARAMETERS)
            slope = rise * explained / (explained + doubt * noise + _TINY)
        level = _moved(mean, slope * mean_age)
        for step in range(len(reach)):
            path[step, c] = _moved(level, slope * reach[step])
    return path


@inner
def _moved(level: float, change: float) -> float:
    """`level + change`, but a fall beyond half of the level slows, and never reaches 0."""
    half = level / 2
    return level + change if change >= -half else half * math.exp(1 + change / (half + _TINY))


def _same_slot(counts: Floats, season: Floats, restarts: Bools, cycle: int, steps: Ints) -> Floats:
    """The slot's level over the last few cycles, scaled to the last one's. NaN without a cycle."""
    cycles = min(settings.SLOT_CYCLES, len(counts) // cycle) if cycle else 0
    if not cycles:
        return np.full((len(steps), counts.shape[1]), np.nan)

    def latest_first(values: NDArray[Any]) -> NDArray[Any]:
        return values[-cycles * cycle :].reshape(cycles, cycle, -1)[::-1]

    counts, season, restarts = latest_first(counts), latest_first(season), latest_first(restarts)
    totals, exposures = counts.sum(axis=1), season.sum(axis=1)
    complete = ~np.logical_or.accumulate(restarts.any(axis=1) | np.isnan(totals))
    weights = settings.SLOT_DECAY ** np.arange(cycles)[:, None] * complete
    levels = np.where(complete, totals / exposures, 0)
    slots = steps % cycle
    seen = np.where(complete[:, None], weights[:, None] * counts[:, slots], 0).sum(axis=0)
    due = ((weights * levels)[:, None] * season[:, slots]).sum(axis=0)
    return np.where(complete[0], levels[0] * seen / (due + _TINY), np.nan)


def ceiling(tracker: Tracker, season: Floats) -> Floats:
    """The most that a mean may be. It rises with an `S` beyond any seen, as covariates can give."""
    beyond = np.maximum(season / np.maximum(tracker.highest_season, 1), 1)
    return np.asarray(
        np.minimum(settings.CEILING * (tracker.highest_count + 1) * beyond, MAX_COUNT)
    )


def pooled_path(tracker: Tracker, season: Floats) -> Floats:
    """The path on which every count equals its pooled mean."""
    steps = np.arange(len(season), dtype=np.float64)
    ahead = kernels.Ahead(
        season=season * tracker.counted,
        hold=tracker.hold(season),
        limit=ceiling(tracker, season),
        growth_left=np.power(settings.GROWTH_FADE, steps),
        floor_left=np.power(settings.FLOOR_FADE, steps),
    )
    return kernels.mean_path(tracker.sums.copy(), tracker.layout, tracker.dynamics, ahead)
