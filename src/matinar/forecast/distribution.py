"""Predictive distributions of counts: their draws, probabilities and scores."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from matinar.errors import InputError
from matinar.forecast import katz
from matinar.support.arrays import MAX_COUNT, Bools, Floats, Ints
from matinar.support.threads import in_blocks

# Above this variance, single counts are too fine to matter for the shape of a distribution.
_WIDE = 400.0
_LEAST_POISSON = 1e-4
# Up to this skewness, a cubed normal is as good as a gamma.
_SKEWED = 0.8
# Above this standard deviation, a distribution is scored as a gamma.
_VAST = 3000.0
_BLOCK = 15_000  # Of draws, for one thread.


class Assessment(NamedTuple):
    """Forecast distributions against what was observed, each array in the shape of the counts."""

    rps: Floats  # The ranked probability score (Epstein, 1969).
    log_score: Floats
    below: Floats  # P(Y < y)
    up_to: Floats  # P(Y <= y)
    lower: Floats
    upper: Floats

    def without(self, unobserved: Bools, unforecast: Bools) -> "Assessment":
        """NaN where there was no forecast, and for the scores also where there was no count."""
        *scores, lower, upper = (np.where(unforecast, np.nan, part) for part in self)
        rps, log_score, below, up_to = np.where(unobserved, np.nan, scores)
        return Assessment(rps, log_score, below, up_to, lower, upper)


@dataclass(frozen=True, eq=False)
class CountDistribution:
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

    def part(self, index: Any) -> "CountDistribution":
        """The laws at `index`, which is anything that picks from `mean`."""
        arrays = {
            name: np.broadcast_to(getattr(self, name), self.mean.shape)[index]
            for name in ("mean", "variance", "chance", "survivors")
        }
        return CountDistribution(**arrays, least_mean=self.least_mean)

    def where_known(self) -> "CountDistribution":
        """With a harmless law in place of each one that is NaN."""
        unknown = np.isnan(self.mean)
        if not unknown.any():
            return self
        mean, variance = (np.where(unknown, 1.0, part) for part in (self.mean, self.variance))
        return replace(self, mean=mean, variance=variance, survivors=np.nan_to_num(self.survivors))

    def parts(self) -> Floats:
        """Mean and variance ratio of the binomial and of the rest, as `(4, counts)`."""
        mean, variance = self.mean.ravel(), self.variance.ravel()
        chance = np.clip(np.broadcast_to(self.chance, self.mean.shape).ravel(), 1e-4, 1 - 1e-9)
        narrow = variance <= _WIDE
        wanted = np.maximum((mean - variance) / chance, np.ravel(self.survivors))
        survivors = np.floor(wanted / chance + 1e-6) * chance * narrow
        ratio = (variance - survivors * (1 - chance)) / np.maximum(mean - survivors, 1e-6)
        ratio = np.where(narrow, np.maximum(ratio, 1), ratio)
        rest = np.maximum(mean - survivors, self.least_mean)
        return np.array([survivors, 1 - chance, rest, ratio])

    def sample(self, normals: Floats, more_normals: Floats) -> Ints:
        """Turn two arrays of standard normal draws into counts, keeping their dependence."""
        survivors, survivor_ratio, mean, ratio = self.parts()
        counts = draw_counts(mean, ratio, normals.ravel())
        katz.invert(survivors, survivor_ratio, more_normals.ravel(), counts)
        return counts.reshape(self.mean.shape)

    def log_probability(self, observed: Ints | Floats) -> Floats:
        """log P(Y = observed); NaN where the count or its distribution is unknown."""
        flat = np.broadcast_to(np.nan_to_num(observed), self.mean.shape).astype(np.int64).ravel()
        logs = katz.log_probabilities(self.where_known().parts(), flat)
        return np.where(np.isnan(observed + self.mean), np.nan, logs.reshape(self.mean.shape))

    def assess(self, observed: Ints, level: float) -> Assessment:
        """Scores, and the central interval of probability `level`."""
        if np.isnan(observed + self.mean).any():
            known = self.where_known().assess(np.nan_to_num(observed), level)
            return known.without(np.isnan(observed), np.isnan(self.mean))
        parts, flat = self.parts(), observed.astype(np.int64).ravel()
        # Summing count by count takes as long as the spread, or a skewed tail, is wide.
        vast = np.maximum(np.sqrt(self.variance.ravel()), parts[3]) > _VAST
        scores = np.empty((5, len(flat)))
        katz.assess(np.where(vast, 0, parts), flat, *tails(level), scores)
        if vast.any():
            mean, variance = self.mean.ravel()[vast], self.variance.ravel()[vast]
            scores[:, vast] = _assess_as_gamma(mean, variance, flat[vast], level)
        rps, below, up_to, lower, upper = scores.reshape(5, *observed.shape)
        return Assessment(rps, -self.log_probability(observed), below, up_to, lower, upper)


def from_moments(mean: Floats, variance: Floats) -> CountDistribution:
    """Laws that keep a `variance` below the mean, as nearly as whole numbers allow.

    Such a count is a binomial with about `mean` trials, plus a Poisson, so none is impossible.
    """
    below = variance < mean
    if not below.any():
        return CountDistribution(mean, variance)
    trials = np.maximum(np.rint(mean), 1)
    # mean - variance = trials * chance², and the binomial's mean must leave some for the Poisson.
    wanted = np.sqrt(np.maximum(mean - variance, 0) / trials)
    chance = np.where(below, np.minimum(wanted, np.minimum(mean / trials, 1)), 0)
    variance = np.where(below, mean - trials * chance**2, variance)
    return CountDistribution(mean, variance, chance, _LEAST_POISSON, trials * chance)


def draw_counts(mean: Floats, ratio: Floats, normals: Floats) -> Ints:
    """The counts at the probabilities of standard normal draws, for variances `mean * ratio`."""
    wide = mean * ratio > _WIDE
    counts = np.zeros(mean.shape, np.int64)
    flat: list[Any] = [a.ravel() for a in (np.where(wide, 0, mean), ratio, normals, counts)]
    in_blocks(lambda part: katz.invert(*(array[part] for array in flat)), mean.size, _BLOCK)
    # Walking a wide distribution count by count is slow. A shifted gamma matches three moments,
    # and is nearly a cubed normal (Wilson and Hilferty, 1931).
    mean, ratio, z = mean[wide], ratio[wide], normals[wide]
    spread = np.sqrt(mean * ratio)
    skew = (2 * ratio - 1) / spread
    root = z / 6 - skew / 36
    draws = mean + spread * 2 * root * (3 + 3 * skew * root + (skew * root) ** 2)
    if (far := skew > _SKEWED).any():
        from scipy.special import gammainccinv, ndtr

        shape = 4 / skew[far] ** 2
        gamma = gammainccinv(shape, ndtr(-z[far]))
        draws[far] = mean[far] + spread[far] * (gamma - shape) / shape**0.5
    counts[wide] = np.rint(np.clip(draws, 0, MAX_COUNT))
    return counts


def _assess_as_gamma(mean: Floats, variance: Floats, observed: Ints, level: float) -> Floats:
    """As `katz.assess`, by the closed form for a gamma law (Scheuerer and Möller, 2015)."""
    from scipy.special import betaln, gammainc, gammaincinv

    shape, scale = mean**2 / variance, variance / mean
    rps = observed * (2 * gammainc(shape, observed / scale) - 1)
    rps -= mean * (2 * gammainc(shape + 1, observed / scale) - 1)
    rps -= scale * np.exp(-betaln(0.5, shape))
    below, up_to = (gammainc(shape, np.maximum(observed + k, 0) / scale) for k in (-0.5, 0.5))
    ends = (np.rint(np.minimum(scale * gammaincinv(shape, p), MAX_COUNT)) for p in tails(level))
    return np.array([rps, below, up_to, *ends])


def assess_sample(
    draws: Ints, log_probability: Floats, observed: Ints | Floats, level: float
) -> Assessment:
    """Score distributions that are known by `draws`, which run along the first axis.

    The RPS is E|X - y| - E|X - X'| / 2 (Gneiting and Raftery, 2007), over pairs of distinct draws.
    """
    count = len(draws)
    ranks = (2 * np.arange(count) - count + 1).reshape(-1, *[1] * observed.ndim)
    half_spread = (ranks * np.sort(draws, axis=0).astype(float)).sum(axis=0) / (count * (count - 1))
    lower, upper = np.quantile(draws, tails(level), axis=0, method="inverted_cdf")
    return Assessment(
        np.abs(draws - observed).mean(axis=0) - half_spread,
        -log_probability,
        (draws < observed).mean(axis=0),
        (draws <= observed).mean(axis=0),
        lower.astype(float),
        upper.astype(float),
    )


def tails(level: float) -> tuple[float, float]:
    """The probabilities at the ends of a central interval."""
    if not 0 < level < 1:
        raise InputError(f"level must lie between 0 and 1, such as 0.9, not {level!r}.")
    return round((1 - level) / 2, 12), round((1 + level) / 2, 12)
