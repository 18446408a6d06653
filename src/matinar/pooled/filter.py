"""Run the moving averages along a series, one period at a time and never looking ahead.

Each is exponential smoothing: a discounted sum of counts over a discounted sum of seasonal factors,
as in Harvey and Fernandes (1989). Mixing several decays and pooling the cells is ours.
"""

from typing import Self

import numpy as np

from matinar.data.gaps import within_bounds
from matinar.data.series import CountSeries
from matinar.pooled import kernels, level_shifts, settings
from matinar.pooled.kernels import SPEEDS, Dynamics, Layout, Sums
from matinar.support.arrays import Bools, Floats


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
        self._runs = level_shifts.Cusum(np.zeros((cells, 2)), np.zeros((cells, 2), np.int64))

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
        for t in range(self.t, len(self.counts) if stop is None else stop):
            self._take(t, detect)
            self.t = t + 1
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

    def hold(self, season: Floats, cells: slice = slice(None)) -> Floats:
        """How far a period keeps the averages from ageing, from 0 to 1.

        A closed day says nothing of the level, so it must not push out the days that do.
        """
        return np.asarray(np.maximum(1 - season / np.maximum(self.quiet[cells], 1e-300), 0))

    def excess(self, mean: Floats) -> Floats:
        """The variance over the mean, less 1."""
        return np.asarray(self.dynamics.dispersion[:, 0] + self.dynamics.dispersion[:, 1] * mean)

    def staleness(self, gap: Floats) -> Floats:
        """What a gap multiplies the variance by, as more steps ahead do in simple smoothing."""
        gain = self.dynamics.weights.sum(axis=1) @ (1 - np.array(settings.DECAYS))
        return np.asarray(1 + gain**2 * np.minimum(gap, settings.LONGEST_GAP))

    def _take(self, t: int, detect: bool) -> None:
        season, sums = self.season[t], self.sums
        levels = kernels.next_levels(sums, self.layout, self.dynamics)
        mean = np.where(self.counted, levels * season, np.nan)
        self.mean[t], self.gaps[t] = mean, self.gap
        excess = self.excess(mean)
        if self.gap.any():
            excess = (1 + excess) * self.staleness(self.gap) - 1
        if self.bounds is not None and (censored := ~np.isnan(self.bounds[0, t])).any():
            bounds = self.bounds[:, t, censored]
            self.counts[t, censored] = within_bounds(mean[censored], 1 + excess[censored], bounds)
        judged_by = mean if detect else np.full_like(mean, np.nan)
        detection = level_shifts.detect(
            t, self.counts[t], judged_by, excess, self._runs, level_shifts.Limits()
        )
        self.residuals[t], self._runs = detection.residuals, detection.runs
        entering, missing = detection.entering, np.isnan(self.counts[t])
        self.gap = (self.gap + 1) * missing
        if missing.any():
            entering = np.where(missing, self._imputed(entering, mean), entering)
        self.entering[t] = entering
        self.highest_count = np.fmax(self.highest_count, self.counts[t])
        self.highest_season = np.maximum(self.highest_season, season)
        present, hold = ~np.isnan(entering), self.hold(season)
        kernels.absorb(sums.counts, np.where(present, entering, 0), settings.DECAYS, hold)
        kernels.absorb(sums.exposure, season * present, settings.DECAYS, hold)
        for cell in np.flatnonzero(detection.shifted >= 0):
            run = slice(detection.shifted[cell], t + 1)
            # A few counts on closed days would imply an absurd level for the open ones.
            if self.season[run, cell].max() >= self.quiet[cell]:
                self._restart(int(cell), run)

    def _imputed(self, entering: Floats, mean: Floats) -> Floats:
        """Each cell's mean, moved by how its pools' known counts compare with their means."""
        known, pools = ~np.isnan(entering + mean), self.layout.pools
        seen, expected = (
            np.bincount(pools[known].ravel(), np.repeat(part[known], 3), self.layout.n_pools)
            + settings.IMPUTATION_COUNTS
            for part in (entering, mean)
        )
        return np.asarray(mean * (seen / expected)[pools].mean(axis=1))

    def _restart(self, cell: int, run: slice) -> None:
        """Forget all before `run`, and take its counts unclipped."""
        counts = self.counts[run, cell]
        self.entering[run, cell] = np.where(np.isnan(counts), np.nanmean(counts), counts)
        one = slice(cell, cell + 1)
        self.sums.counts[cell] = self.sums.exposure[cell] = 0
        for t in range(run.start, run.stop):
            hold = self.hold(self.season[t, one], one)
            kernels.absorb(self.sums.counts[one], self.entering[t, one], settings.DECAYS, hold)
            kernels.absorb(self.sums.exposure[one], self.season[t, one], settings.DECAYS, hold)
        self.restarts[run.start, cell] = self.shifting[run, cell] = True


def recency(periods: int) -> Floats:
    """Each period's weight: halved for each third of the series that it lies in the past."""
    half_life = max(periods / settings.HALF_LIVES, settings.SHORTEST_HALF_LIFE)
    weights = 0.5 ** (np.arange(periods)[::-1] / half_life)
    weights *= np.minimum(np.arange(periods) / settings.WARM_UP, 1)
    return np.asarray(weights / weights.mean())
