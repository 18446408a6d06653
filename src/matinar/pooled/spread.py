"""How far counts scatter around a forecast, and how the cells scatter together.

A count has *noise*, which passes, and its level has *drift*, which lasts and grows with the steps.
"""

from typing import NamedTuple

import numpy as np

from matinar.pooled import settings
from matinar.pooled.filter import Tracker
from matinar.pooled.trials import by_step, centres
from matinar.support.arrays import Bools, Floats

_LEAST_DRIFT = 1e-12


class CellSpread(NamedTuple):
    """The part of `Spread` that each cell has of its own."""

    drift: Floats  # (bands, cells): the variance that the log level has gained since step 1.
    underdispersion: Floats  # (cells,): the variance over the mean, if clearly below 1; else 1.
    noise: Floats | None = None  # (cells,): a factor on the likelihood's extra variance.

    def drift_by_step(self, steps: int) -> Floats:
        """The drift as `(steps, cells)`. Beyond the last band it grows as it did before it."""
        drift, middles = by_step(self.drift, steps), centres(len(self.drift))
        if len(middles) > 1:
            # Between a level that has settled (the power 0) and a random walk (1).
            earlier = max(len(middles) - 3, 1)
            first, last = self.drift[[earlier, -1]].mean(axis=1) + _LEAST_DRIFT
            span = np.log((middles[-1] - 1) / (middles[earlier] - 1))
            power = np.log(last / first) / span if span else 1
            power = np.clip(power + settings.DRIFT_DOUBT, 0, 1)
            drift = drift * np.maximum(np.arange(steps) / (middles[-1] - 1), 1)[:, None] ** power
        return np.asarray(np.minimum(drift, settings.LARGEST_DRIFT))


class Spread(NamedTuple):
    """Each correlation has three parts: among all cells; added within a row; within a column.

    A fit of an earlier release lacks `noise` and `drift_correlation`, and only it has a `wander`.
    """

    inflation: float  # On the variance, for the parameters' own error.
    correlation: Floats  # Of the noise beyond a Poisson's.
    wander: Floats  # The variance of a common log factor, which drift has replaced.
    by_cell: CellSpread | None = None
    drift_correlation: Floats | None = None

    def underdispersed(self, cells: int) -> Bools:
        """The cells that vary less than a Poisson count."""
        return np.zeros(cells, bool) if self.by_cell is None else self.by_cell.underdispersion < 1

    def ratio(self, tracker: Tracker, mean: Floats) -> Floats:
        """The variance of a count's noise, over its `mean`."""
        excess = tracker.excess(mean)
        if (own := self.by_cell) is not None:
            if own.noise is not None:
                excess *= own.noise
            excess[..., own.underdispersion < 1] = own.underdispersion[own.underdispersion < 1] - 1
        return np.asarray((1 + excess) * self.inflation)
