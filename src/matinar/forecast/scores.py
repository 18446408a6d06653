"""Scores of forecasts against the counts that came, and how well they are calibrated."""

from typing import NamedTuple

import numpy as np

from matinar.forecast.distribution import Assessment, tails
from matinar.support.arrays import Bools, Floats


class Scores(NamedTuple):
    """Means over cells and periods. All but `mae` are None for a model without a distribution."""

    rps: float | None
    log_score: float | None
    mae: float
    coverage: float | None


def mean_scores(
    mean: Floats, assessed: Assessment | None, observed: Floats, scored: Bools
) -> Scores:
    """Average each score over the counts that are marked as `scored`."""
    mae = float(np.abs(mean - observed)[scored].mean())
    if assessed is None:
        return Scores(None, None, mae, None)
    covered = (assessed.lower <= observed) & (observed <= assessed.upper)
    rps, log_score, coverage = (
        float(part[scored].mean()) for part in (assessed.rps, assessed.log_score, covered)
    )
    return Scores(rps, log_score, mae, coverage)


def corrected_coverage(below: Floats, up_to: Floats, level: float) -> float:
    """The central interval's coverage, with a count on its edge counted only in part.

    Whole-number ends make an interval cover more than its level; this is `level` when calibrated.
    """
    lower, upper = _mean_pit_cdf(np.array(tails(level)), below, up_to)
    return float(upper - lower)


def pit_histogram(below: Floats, up_to: Floats, bins: int = 10) -> Floats:
    """The non-randomised PIT histogram of Czado, Gneiting and Held (2009); 1 under calibration.

    Each count spreads its weight evenly between `below`, P(Y < y), and `up_to`, P(Y <= y).
    """
    cumulative = _mean_pit_cdf(np.linspace(0, 1, bins + 1)[1:-1], below, up_to)
    return np.asarray(np.diff([0, *cumulative, 1]) * bins)


def _mean_pit_cdf(probabilities: Floats, below: Floats, up_to: Floats) -> Floats:
    below, up_to = below[~np.isnan(below)], up_to[~np.isnan(below)]
    width = np.maximum(up_to - below, 1e-300)
    return np.asarray(np.clip((probabilities[:, None] - below) / width, 0, 1).mean(axis=1))
