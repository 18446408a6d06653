import numpy as np

from matinar.evaluation.calibration import pit_histogram


def test_pit_spreads_each_count_over_its_own_step():
    np.testing.assert_allclose(
        pit_histogram(np.array([0.0, 0.5]), np.array([0.25, 1.0]), 4), [2, 0, 1, 1]
    )
