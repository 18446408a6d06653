"""Whether forecast distributions are as wide as the errors, and centred on them."""

import numpy as np

from matinar.arrays import Floats, Ints
from matinar.forecasting.law import Assessment, tails


def pit_histogram(below: Floats, up_to: Floats, bins: int = 10) -> Floats:
    """The non-randomised PIT histogram, as densities that are 1 under calibration.

    Each count spreads its weight evenly between `P(Y < y)` and `P(Y <= y)`.
    """
    inner_edges = np.linspace(0, 1, bins + 1)[1:-1, None]
    width = np.maximum(up_to.ravel() - below.ravel(), 1e-300)
    cumulative = np.clip((inner_edges - below.ravel()) / width, 0, 1).mean(axis=1)
    return np.asarray(np.diff([0, *cumulative, 1]) * bins)


def assess_sample(draws: Ints, log_probability: Floats, observed: Ints, level: float) -> Assessment:
    """Score distributions that are known by `draws`, which run along the first axis."""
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
