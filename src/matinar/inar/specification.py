"""Which model is fitted: its lags, its terms, and how far estimates are pulled in."""

from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from matinar.data.covariates import Covariates
from matinar.data.timeline import Timeline
from matinar.inar.carryover import Carryover
from matinar.inar.terms import Terms
from matinar.support.arrays import Floats

C = TypeVar("C", bound=Carryover)

# Prior standard deviations of a cell's seasonal or trend effects around those of all cells.
SHARED_SPREAD = 0.05
SEPARATE_SPREAD = 0.5


@dataclass(frozen=True)
class Specification:
    """With `decay`, the lags from 2 on share one `A` and one `B`, which shrinks by that factor.

    `shrinkage` is the lasso threshold on effects between different cells, in rough standard
    errors.
    """

    order: int
    decay: float | None = None
    shrinkage: float = 0.0
    trend: bool = False
    seasons: tuple[float, ...] = ()
    season_spread: float = SHARED_SPREAD
    trend_spread: float = SHARED_SPREAD
    drift: bool = False

    @property
    def blocks(self) -> int:
        """The number of distinct pairs `(A, B)`."""
        return self.order if self.decay is None else min(self.order, 2)

    @property
    def block_of_lag(self) -> list[int]:
        return [min(lag, self.blocks - 1) for lag in range(self.order)]

    @property
    def lag_weights(self) -> Floats:
        """What each lag's `B` is multiplied by, of shape `(order, 1, 1)`."""
        beyond = np.arange(self.order) - self.block_of_lag
        return np.asarray((self.decay or 1.0) ** beyond)[:, None, None]

    def regressors(self, y: Floats) -> Floats:
        """The weighted sum of lags that each block acts on, as `(block, row, column, t)`."""
        sums = np.zeros((self.blocks, *y.shape[1:], len(y) - self.order))
        for lag, weight in enumerate(self.lag_weights):
            lagged_counts = y[self.order - 1 - lag : len(y) - 1 - lag].transpose(1, 2, 0)
            sums[self.block_of_lag[lag]] += weight * lagged_counts
        return sums

    def expand(self, by_block: C) -> C:
        """From one pair `(A, B)` for each block to one for each lag."""
        return by_block.weighted(self.block_of_lag, self.lag_weights)

    def terms(self, time: Timeline, covariates: Covariates | None) -> Terms:
        return Terms(time, self.trend, self.seasons, covariates)


class Comparison(NamedTuple):
    """A model that was tried, and how far its criterion lay above the chosen one's."""

    model: str
    excess: float
