"""Run the moving averages along a series, one period at a time and never looking ahead.

Each is exponential smoothing: a discounted sum of counts over a discounted sum of seasonal factors,
as in Harvey and Fernandes (1989). Mixing several decays and pooling the cells is ours.
"""

import math
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from matinar.data.gaps import within_bounds
from matinar.data.series import CountSeries
from matinar.pooled import kernels, settings
from matinar.pooled.kernels import SPEEDS, Dynamics, Layout, Sums, combine, forget, pool, take_in
from matinar.pooled.level_shifts import Cusum, Limits, clipped, deviance_residual, shift_start
from matinar.support.arrays import Bools, Floats
from matinar.support.jit import compiled, inner


class Tracker:
    """The state after the first `t` periods of `counts`, and a record of those periods.

    Arrays are `(periods, cells)`. `mean` is NaN until a cell has had a count, and `entering` is
    what the averages took in: the count, a clipped one, or an estimate of a missing one. A period
    whose `season` is below the cell's `quiet` holds its averages back from ageing. `cycle`
    is the season, in periods, whose slots a simple rule repeats; 0 for none.
    """

    slopes: Floats | None = None  # Of the median regression, if there is one: (bands, predictors).
    persistence: float | None = None  # Of a jump. None switches off all of `regimes`.

    def __init__(
        self,
        counts: Floats,
        season: Floats,
        layout: Layout,
        dynamics: Dynamics,
        quiet: Floats,
        cycle: int = 0,
        bounds: Floats | None = None,
    ) -> None:
        self.quiet, self.bounds = quiet, bounds
        # What is known of each count: itself, or else its mean within its bounds.
        counts = counts if bounds is None else counts.copy()
        self.counts, self.season, self.layout, self.dynamics = counts, season, layout, dynamics
        cells = counts.shape[1]
        self.t, self.cycle = 0, cycle
        self.highest_count, self.highest_season = np.zeros(cells), np.zeros(cells)
        self.sums = Sums(np.zeros((cells, SPEEDS)), np.zeros((cells, SPEEDS)))
        self.mean, self.entering = np.full((2, *counts.shape), np.nan)
        self.residuals, self.gaps = np.zeros((2, *counts.shape))
        self.restarts, self.shifting = np.zeros((2, *counts.shape), bool)
        self.gap = np.zeros(cells)  # The periods since each cell's last count.
        self._runs = Cusum(np.zeros((cells, 2)), np.zeros((cells, 2), np.int64))

    @classmethod
    def of(
        cls, series: CountSeries, season: Floats, dynamics: Dynamics, quiet: Floats, cycle: int = 0
    ) -> Self:
        counts = series.values.reshape(len(series), -1).astype(float)
        bounds = None if series.bounds is None else series.bounds.reshape(2, *counts.shape)
        return cls(
            counts, season, kernels.layout_of(*series.shape[1:]), dynamics, quiet, cycle, bounds
        )

    def afresh(self) -> "Tracker":
        """A new tracker at the start of the same counts."""
        new = Tracker(self.counts, self.season, self.layout, self.dynamics, self.quiet, self.cycle)
        new.slopes, new.persistence = self.slopes, self.persistence
        return new

    @property
    def shape(self) -> tuple[int, int]:
        """The table's rows and columns."""
        m = int(self.layout.pools[-1, 0]) + 1
        return m, len(self.gap) // m

    @property
    def levels(self) -> Floats:
        """Each moving average, without the season, as `(cells, speeds)`."""
        return np.asarray(self.sums.counts / (self.sums.exposure + 1e-300))

    def advance(self, stop: int | None = None, *, detect: bool = True) -> Self:
        """Take in the periods before `stop`, with or without detecting outliers and shifts."""
        stop = len(self.counts) if stop is None else stop
        if self.bounds is not None:
            censored = ~np.isnan(self.bounds[0, self.t : stop])
            for t, cells in enumerate(censored, self.t):
                if cells.any():
                    self._run(t, detect)
                    self._fill(cells, self.bounds[:, t, cells])
        self._run(stop, detect)
        return self

    @property
    def counted(self) -> Bools:
        """The cells that have had a count."""
        return np.asarray(self.sums.exposure[:, -1] > 0)

    @property
    def usable(self) -> Bools:
        """The counts that are known, had a mean, and are neither outliers nor part of a shift."""
        return np.asarray(~(np.isnan(self.counts + self.mean) | self.shifting | self.outliers))

    @property
    def outliers(self) -> Bools:
        """The extreme counts that are no part of a level shift."""
        return np.asarray((np.abs(self.residuals) > settings.OUTLIER) & ~self.shifting)

    def hold(self, season: Floats) -> Floats:
        """How far a period keeps the averages from ageing, from 0 to 1.

        A closed day says nothing of the level, so it must not push out the days that do.
        """
        return np.asarray(np.maximum(1 - season / np.maximum(self.quiet, 1e-300), 0))

    def excess(self, mean: Floats) -> Floats:
        """The variance over the mean, less 1."""
        return np.asarray(self.dynamics.dispersion[:, 0] + self.dynamics.dispersion[:, 1] * mean)

    def staleness(self, gap: Floats) -> Floats:
        """What a gap multiplies the variance by, as more steps ahead do in simple smoothing."""
        return np.asarray(1 + self._gain**2 * np.minimum(gap, settings.LONGEST_GAP))

    @cached_property
    def _gain(self) -> Floats:
        return np.asarray(self.dynamics.weights.sum(axis=1) @ (1 - np.array(settings.DECAYS)))

    def _run(self, stop: int, detect: bool) -> None:
        if stop <= self.t:
            return
        new = slice(self.t, stop)
        record = _Record(*(getattr(self, name) for name in _Record._fields))
        rules = _Rules(detect, settings.LONGEST_GAP, settings.IMPUTATION_COUNTS, self._gain)
        model = self.layout, self.dynamics
        _filter(self.t, stop, record, self.sums, self._runs, *model, rules, Limits())
        self.highest_count = np.fmax(self.highest_count, np.fmax.reduce(self.counts[new]))
        self.highest_season = np.maximum(self.highest_season, self.season[new].max(axis=0))
        self.t = stop

    def _fill(self, cells: Bools, bounds: Floats) -> None:
        """Replace the next counts of these `cells` by their means within their `bounds`."""
        season = (self.season[self.t] * self.counted)[None]
        unlimited, unfaded = np.full(season.shape, np.inf), np.ones(1)
        ahead = kernels.Ahead(season, self.hold(season), unlimited, unfaded, unfaded)
        path = kernels.mean_path(self.sums.copy(), self.layout, self.dynamics, ahead)
        mean = np.where(self.counted, path[0], np.nan)
        ratio = (1 + self.excess(mean)) * self.staleness(self.gap)
        self.counts[self.t, cells] = within_bounds(mean[cells], ratio[cells], bounds)


class _Record(NamedTuple):
    """The arrays of a `Tracker` that the compiled filter reads and writes."""

    counts: Floats
    season: Floats
    quiet: Floats
    mean: Floats
    entering: Floats
    residuals: Floats
    restarts: Bools
    shifting: Bools
    gaps: Floats
    gap: Floats


class _Rules(NamedTuple):
    detect: bool
    longest_gap: int
    imputation_counts: float
    gain: Floats


@compiled
def _filter(
    first: int,
    stop: int,
    record: _Record,
    sums: Sums,
    runs: Cusum,
    layout: Layout,
    dynamics: Dynamics,
    rules: _Rules,
    limits: Limits,
) -> None:
    """Take the periods from `first` to `stop` into `record`, `sums` and `runs`."""
    cells, work = len(record.gap), kernels.new_work(layout)
    starts = np.zeros(cells)
    for t in range(first, stop):
        pool(sums, layout, dynamics.shares, work)
        combine(sums, layout, dynamics, 1.0, work)
        for c in range(cells):
            y, gap = record.counts[t, c], record.gap[c]
            record.entering[t, c], record.gaps[t, c], starts[c] = y, gap, -1
            record.gap[c] = gap + 1 if math.isnan(y) else 0.0
            if sums.exposure[c, SPEEDS - 1] > 0:
                record.mean[t, c] = work.base[c] * work.boost[c] * record.season[t, c]
            if rules.detect and not math.isnan(y + record.mean[t, c]):
                mean = record.mean[t, c]
                excess = dynamics.dispersion[c, 0] + dynamics.dispersion[c, 1] * mean
                excess += (1 + excess) * rules.gain[c] ** 2 * min(gap, rules.longest_gap)
                z = record.residuals[t, c] = deviance_residual(y, mean, excess)
                if abs(z) > limits.outlier:
                    record.entering[t, c] = clipped(y, mean, excess, limits.clip)
                starts[c] = shift_start(t, c, z, runs, limits)
        _impute(t, record, layout, rules.imputation_counts)
        for c in range(cells):
            since = t
            if starts[c] >= 0 and _restart(int(starts[c]), t + 1, c, record):
                since = int(starts[c])
                forget(sums, c)
            for u in range(since, t + 1):
                if not math.isnan(record.entering[u, c]):
                    hold = max(1 - record.season[u, c] / max(record.quiet[c], 1e-300), 0.0)
                    take_in(sums, c, layout, record.entering[u, c], record.season[u, c], hold)


@inner
def _impute(t: int, record: _Record, layout: Layout, added: float) -> None:
    """A missing count enters as its mean, moved by how its pools' counts compare with theirs."""
    seen, due = np.zeros(layout.n_pools), np.zeros(layout.n_pools)
    for c in range(len(record.gap)):
        if not math.isnan(record.entering[t, c] + record.mean[t, c]):
            for which in range(3):
                seen[layout.pools[c, which]] += record.entering[t, c]
                due[layout.pools[c, which]] += record.mean[t, c]
    for c in range(len(record.gap)):
        if math.isnan(record.counts[t, c]):
            ratio = 0.0
            for which in range(3):
                p = layout.pools[c, which]
                ratio += (seen[p] + added) / (due[p] + added) / 3
            record.entering[t, c] = record.mean[t, c] * ratio


@inner
def _restart(first: int, stop: int, c: int, record: _Record) -> bool:
    """Mark a cell's shift in level, whose counts then enter unclipped, if it is to be believed."""
    total, known, busiest = 0.0, 0, 0.0
    for t in range(first, stop):
        busiest = max(busiest, record.season[t, c])
        if not math.isnan(record.counts[t, c]):
            total, known = total + record.counts[t, c], known + 1
    if busiest < record.quiet[c]:  # A few counts on closed days would imply an absurd level.
        return False
    for t in range(first, stop):
        y = record.counts[t, c]
        record.entering[t, c], record.shifting[t, c] = total / known if math.isnan(y) else y, True
    record.restarts[first, c] = True
    return True


def recency(periods: int) -> Floats:
    """Each period's weight: halved for each third of the series that it lies in the past."""
    half_life = max(periods / settings.HALF_LIVES, settings.SHORTEST_HALF_LIFE)
    weights = 0.5 ** (np.arange(periods)[::-1] / half_life)
    weights *= np.minimum(np.arange(periods) / settings.WARM_UP, 1)
    return np.asarray(weights / weights.mean()) if periods > 1 else np.ones(1)
