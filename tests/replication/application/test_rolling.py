import numpy as np
import pytest
import statsmodels.api as sm

from matinar.replication.application.rolling import mean_standard_error


def test_the_error_of_a_mean_difference_equals_statsmodels_hac():
    values = np.convolve(np.random.default_rng(0).standard_normal(102), np.ones(3), "valid")
    expected = (
        sm.OLS(values, np.ones(100))
        .fit(cov_type="HAC", cov_kwds={"maxlags": 7, "use_correction": True})
        .bse[0]
    )
    assert mean_standard_error(values, horizon=3) == pytest.approx(expected)
