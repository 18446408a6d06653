import numpy as np
import pytest
from scipy import stats

from matinar.forecast.scores import corrected_coverage, pit_histogram


def test_pit_spreads_each_count_over_its_own_step():
    np.testing.assert_allclose(
        pit_histogram(np.array([0.0, 0.5]), np.array([0.25, 1.0]), 4), [2, 0, 1, 1]
    )


def test_corrected_coverage_is_the_level_even_for_tiny_counts():
    law = stats.poisson(0.3)
    y = law.rvs(100_000, random_state=1)
    assert corrected_coverage(law.cdf(y - 1), law.cdf(y), 0.9) == pytest.approx(0.9, abs=0.003)
