"""Run the moving averages along a series, one period at a time and never looking ahead."""

from typing import Self

import numpy as np

from matinar.arrays import Bools, Floats, Ints
from matinar.estimation.gaps import within_bounds
from matinar.estimation.pooled import guard, kernels
from matinar.estimation.pooled.kernels import DECAYS, SPEEDS, Dynamics
from matinar.series import CountSeries

# So many expected counts must be seen in a period before they say much about an unseen cell.
_STEADYING_COUNTS = 10.0
_LONGEST_GAP = 12


class Tracker:
    """The state after the first `t` periods of `counts`, and a record of those periods.

    Arrays are `(periods, cells)`. `mean` is NaN until a cell has had a count, and `entering` is
    what the averages took in: the count, a clipped one, or an estimate of a missing one.
    """

    def __init__(
        self,
        counts: Floats,
        season: Floats,
        pools: Ints,
        dynamics: Dynamics,
        bounds: Floats | None = None,
        guarded: bool = True,
    ) -> None:
        self._guarded, self.bounds = guarded, bounds
        # What is known of each count: itself, or else its mean within its bounds.
        counts = counts if bounds is None else counts.copy()
        self.counts, self.season, self.pools, self.dynamics = counts, season, pools, dynamics
        cells = counts.shape[1]
        self.t = 0
        self.Y, self.D = np.zeros((2, cells, SPEEDS))
        self.mean, self.entering = np.full((2, *counts.shape), np.nan)
        self.residuals, self.gaps = np.zeros((2, *counts.shape))
        self.restarts, self.shifting = np.zeros((2, *counts.shape), bool)
        self.gap = np.zeros(cells)  # The periods since each cell's last count.
        self._evidence, self._since = np.zeros((cells, 2)), np.zeros((cells, 2), np.int64)

    @classmethod
    def of(cls, series: CountSeries, season: Floats, dynamics: Dynamics) -> Self:
        counts = series.values.reshape(len(series), -1).astype(float)
        bounds = None if series.bounds is None else series.bounds.reshape(2, *counts.shape)
        return cls(counts, season, kernels.pools_of(*series.shape[1:]), dynamics, bounds)

    def advance(self, stop: int | None = None) -> Self:
        for t in range(self.t, len(self.counts) if stop is None else stop):
            self._take(t)
            self.t = t + 1
        return self

    @property
    def spikes(self) -> Bools:
        """The shocks that no shift in level followed."""
        return np.asarray((np.abs(self.residuals) > guard.SHOCK) & ~self.shifting)

    def excess(self, mean: Floats) -> Floats:
        """The variance over the mean, less 1."""
        return np.asarray(self.dynamics.dispersion[:, 0] + self.dynamics.dispersion[:, 1] * mean)

    def staleness(self, gap: Floats) -> Floats:
        """What a gap multiplies the variance by, as more steps ahead do in simple smoothing."""
        gain = self.dynamics.weights.sum(axis=1) @ (1 - np.array(DECAYS))
        return np.asarray(1 + gain**2 * np.minimum(gap, _LONGEST_GAP))

    def _take(self, t: int) -> None:
        y, season = self.counts[t], self.season[t]
        mean = kernels.next_levels(self.Y[None], self.D, self.pools, self.dynamics, 1.0)[0] * season
        mean[self.D[:, -1] == 0] = np.nan
        self.mean[t], self.gaps[t] = mean, self.gap
        excess = self.excess(mean)
        if self.gap.any():
            excess = (1 + excess) * self.staleness(self.gap) - 1
        if self.bounds is not None and (held := ~np.isnan(self.bounds[0, t])).any():
            y[held] = within_bounds(mean[held], 1 + excess[held], self.bounds[:, t, held])
        self.residuals[t], entering, shifted = guard.screen(
            t, y, mean if self._guarded else mean * np.nan, excess, self._evidence, self._since
        )
        missing = np.isnan(y)
        self.gap = (self.gap + 1) * missing
        if missing.any():
            entering[missing] = self._estimates(entering, mean)[missing]
        self.entering[t] = entering
        present = ~np.isnan(entering)
        kernels.absorb(self.Y, np.where(present, entering, 0))
        kernels.absorb(self.D, season * present)
        for cell in np.flatnonzero(shifted >= 0):
            self._restart(int(cell), slice(shifted[cell], t + 1))

    def _estimates(self, entering: Floats, mean: Floats) -> Floats:
        """Each cell's mean, moved by how its pools' known counts compare with their means."""
        known = ~np.isnan(entering + mean)
        seen, expected = (
            np.bincount(self.pools[known].ravel(), np.repeat(part[known], 3), self.pools[0, 2] + 1)
            + _STEADYING_COUNTS
            for part in (entering, mean)
        )
        return np.asarray(mean * (seen / expected)[self.pools].mean(axis=1))

    def _restart(self, cell: int, run: slice) -> None:
        """Forget all before `run`, and take its counts unclipped."""
        counts = self.counts[run, cell]
        self.entering[run, cell] = np.where(np.isnan(counts), np.nanmean(counts), counts)
        discounts = np.array(DECAYS)[:, None] ** np.arange(len(counts))[::-1]
        self.Y[cell] = discounts @ self.entering[run, cell]
        self.D[cell] = discounts @ self.season[run, cell]
        self.restarts[run.start, cell] = self.shifting[run, cell] = True
