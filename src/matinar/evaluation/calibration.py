"""Whether forecast distributions are as wide as the errors, and centred on them."""

import numpy as np

from matinar.arrays import Floats


def pit_histogram(below: Floats, up_to: Floats, bins: int = 10) -> Floats:
    """The non-randomised PIT histogram, as densities that are 1 under calibration.

    Each count spreads its weight evenly between `P(Y < y)` and `P(Y <= y)`.
    """
    inner_edges = np.linspace(0, 1, bins + 1)[1:-1, None]
    width = np.maximum(up_to.ravel() - below.ravel(), 1e-300)
    cumulative = np.clip((inner_edges - below.ravel()) / width, 0, 1).mean(axis=1)
    return np.asarray(np.diff([0, *cumulative, 1]) * bins)
