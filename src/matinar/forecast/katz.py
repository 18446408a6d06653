"""Compiled probabilities for the family of Katz (1965): binomial, Poisson and negative binomial.

A member is given by its mean and its `ratio` of variance to mean, below, at or above 1. In all
three, P(k + 1) / P(k) = (mean + (ratio - 1) k) / (ratio (k + 1)).
"""

import math

import numpy as np

from matinar.support.arrays import Floats, Ints
from matinar.support.jit import compiled

_LEAST_MASS = math.exp(-700)
_TAIL = 1e-13


@compiled
def _log_mass(k: int, mean: float, ratio: float) -> float:
    if mean <= 0:
        return 0.0 if k == 0 else -np.inf
    if abs(ratio - 1) < 1e-7:
        return k * math.log(mean) - mean - math.lgamma(k + 1)
    size = mean / abs(ratio - 1)
    if k == 0 and ratio > 1:  # The commonest case by far, and it needs no gamma function.
        return -size * math.log(ratio)
    if ratio > 1:
        ways = math.lgamma(size + k) - math.lgamma(size)
        return ways - math.lgamma(k + 1) + k * math.log(ratio - 1) - (size + k) * math.log(ratio)
    if k > size + 0.5:
        return -np.inf
    ways = math.lgamma(size + 1) - math.lgamma(size - k + 1)
    return ways - math.lgamma(k + 1) + k * math.log1p(-ratio) + (size - k) * math.log(ratio)


@compiled
def _lowest(mean: float, ratio: float) -> int:
    """A count below which the mass is negligible, yet whose own mass does not underflow."""
    if mean < 10 or (ratio >= 1 and mean < 100):  # From zero is quicker, up to there.
        return 0
    if ratio < 1:
        low = mean - 8 * math.sqrt(mean * ratio)
    else:  # Wilson and Hilferty's quantile, 8 deviations down.
        root = 1 - ratio / mean / 9 - 8 * math.sqrt(ratio / mean) / 3
        low = mean * root * root * root
    return int(low - 10) if low > 10 else 0


@compiled
def _next_mass(mass: float, k: int, mean: float, ratio: float) -> float:
    rise = mean + (ratio - 1) * k
    return mass * (rise / (ratio * (k + 1))) if rise > 0 else 0.0


@compiled
def _masses(mean: float, ratio: float) -> tuple[int, Floats]:
    """The lowest count that matters, and the probabilities from there on."""
    first = last = _lowest(mean, ratio)
    opening = mass = total = math.exp(_log_mass(first, mean, ratio))
    while last < mean or mass > _TAIL or mass * ratio > _TAIL:
        mass = _next_mass(mass, last, mean, ratio)
        total += mass
        last += 1
    masses, mass = np.empty(last + 1 - first), opening
    for k in range(first, last + 1):
        masses[k - first] = mass / total
        mass = _next_mass(mass, k, mean, ratio)
    return first, masses


@compiled
def invert(means: Floats, ratios: Floats, normals: Floats, counts: Ints) -> None:
    """Add to `counts` the quantiles at the probabilities of standard normal draws."""
    for e in range(len(means)):
        mean, ratio = means[e], ratios[e]
        if mean > 0:
            left = 0.5 * math.erfc(-normals[e] / math.sqrt(2))
            k = _lowest(mean, ratio)
            mass = math.exp(_log_mass(k, mean, ratio))
            while left > mass and (k < mean or mass > _TAIL):
                left -= mass
                mass = _next_mass(mass, k, mean, ratio)
                k += 1
            counts[e] += k


@compiled
def log_probabilities(parts: Floats, observed: Ints) -> Floats:
    """log P(Y = y) for sums of two members; `parts` holds mean, ratio, mean, ratio."""
    logs = np.empty(len(observed))
    for e in range(len(observed)):
        first, masses = _masses(parts[0, e], parts[1, e])
        total = _LEAST_MASS
        for k in range(first, first + len(masses)):
            if k <= observed[e]:
                rest = _log_mass(observed[e] - k, parts[2, e], parts[3, e])
                total += masses[k - first] * math.exp(rest)
        logs[e] = math.log(total)
    return logs


@compiled
def assess(parts: Floats, observed: Ints, low: float, high: float, scores: Floats) -> None:
    """For the same sums: ranked probability score, P(Y < y), P(Y <= y), and two quantiles."""
    for e in range(len(observed)):
        first, one = _masses(parts[0, e], parts[1, e])
        offset, other = _masses(parts[2, e], parts[3, e])
        first += offset
        y, stop = observed[e], first + len(one) + len(other) - 1
        rps = float(first - y if y < first else y - stop if y > stop else 0)
        cumulative, below, up_to, lower, upper = 0.0, 0.0, 0.0, first, first
        for k in range(first, stop):
            for a in range(len(one)):
                if 0 <= k - first - a < len(other):
                    cumulative += one[a] * other[k - first - a]
            miss = cumulative - (k >= y)
            rps += miss * miss
            below, up_to = cumulative if k < y else below, cumulative if k <= y else up_to
            lower += cumulative < low
            upper += cumulative < high
        scores[0, e], scores[1, e], scores[2, e] = rps, below, up_to
        scores[3, e], scores[4, e] = lower, upper
