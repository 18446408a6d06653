"""The distribution of next period's counts, given the past."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from matinar.arrays import Floats, Ints
from matinar.errors import InputError
from matinar.forecasting import count_kernels
from matinar.series import MAX_COUNT

# Above this variance, single counts are too fine to matter for the shape of a distribution.
_WIDE = 400.0
_MAX_SCORED_SPREAD = 1e6


class Assessment(NamedTuple):
    """Forecast distributions against what was observed, each array in the shape of the counts."""

    rps: Floats
    log_score: Floats
    below: Floats  # P(Y < y)
    up_to: Floats  # P(Y <= y)
    lower: Floats
    upper: Floats


@dataclass(frozen=True, eq=False)
class CountLaw:
    """Distributions on the non-negative integers with given means and variances.

    Where the variance exceeds the mean, each is negative binomial. Thinning can push it below
    the mean; then each is a binomial of success probability `chance` plus a Poisson, which for a
    1 x 1 model of order 1 is the exact law.
    """

    mean: Floats
    variance: Floats
    chance: Floats | float = 0.0
    least_mean: float = 0.0  # No count is impossible just because none has been seen.
    survivors: Floats | float = 0.0  # The mean of a binomial part to keep whatever the variance.

    def _parts(self) -> Floats:
        """Mean and variance ratio of the binomial and of the rest, a row for each count."""
        mean, variance = self.mean.ravel(), self.variance.ravel()
        chance = np.clip(np.broadcast_to(self.chance, self.mean.shape).ravel(), 1e-4, 1 - 1e-9)
        narrow = variance <= _WIDE
        wanted = np.maximum((mean - variance) / chance, np.ravel(self.survivors))
        survivors = np.floor(wanted / chance + 1e-6) * chance * narrow
        ratio = (variance - survivors * (1 - chance)) / np.maximum(mean - survivors, 1e-6)
        ratio = np.where(narrow, np.maximum(ratio, 1), ratio)
        rest = np.maximum(mean - survivors, self.least_mean)
        return np.column_stack([survivors, 1 - chance, rest, ratio])

    def sample(self, normals: Floats, more_normals: Floats) -> Ints:
        """Turn two arrays of standard normal draws into counts, keeping their dependence."""
        survivors, survivor_ratio, mean, ratio = self._parts().T.copy()
        z = normals.ravel()
        wide = mean * ratio > _WIDE
        counts = count_kernels.invert(np.where(wide, 0, mean), ratio, z)
        counts += count_kernels.invert(survivors, survivor_ratio, more_normals.ravel())
        if wide.any():
            from scipy.stats import norm, pearson3

            # Walking a wide distribution count by count is slow; match three moments instead.
            spread = np.sqrt(mean[wide] * ratio[wide])
            skew = (2 * ratio[wide] - 1) / spread
            draws = mean[wide] + spread * pearson3.ppf(norm.cdf(z[wide]), skew)
            counts[wide] = np.rint(np.clip(draws, 0, MAX_COUNT))
        return counts.reshape(self.mean.shape)

    def log_probability(self, observed: Ints) -> Floats:
        flat = np.broadcast_to(observed, self.mean.shape).flatten()
        return count_kernels.log_probabilities(self._parts(), flat).reshape(self.mean.shape)

    def assess(self, observed: Ints, level: float) -> Assessment:
        """Exact scores, and the central interval of probability `level`."""
        parts = self._parts()
        # The work grows with the standard deviation, or with the length of a skewed tail.
        spread = max(self.variance.max() ** 0.5, parts[:, 3].max())
        if spread > _MAX_SCORED_SPREAD:
            raise InputError(
                f"A forecast spreads over some {spread:.3g} counts, and scores are computed up to "
                f"{_MAX_SCORED_SPREAD:,.0f}. Check for a stray value, or count in thousands."
            )
        found = count_kernels.assess(parts, observed.flatten(), np.array(tails(level)))
        rps, below, up_to, lower, upper = found.T.reshape(-1, *observed.shape)
        return Assessment(rps, -self.log_probability(observed), below, up_to, lower, upper)


def tails(level: float) -> tuple[float, float]:
    """The probabilities at the ends of a central interval."""
    if not 0 < level < 1:
        raise InputError(f"level must lie between 0 and 1, such as 0.9, not {level!r}.")
    return round((1 - level) / 2, 12), round((1 + level) / 2, 12)
