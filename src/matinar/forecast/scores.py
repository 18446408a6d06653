"""Scores of forecasts against the counts that came."""

from typing import NamedTuple

import numpy as np

from matinar.forecast.distribution import Assessment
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
