import numpy as np
import pytest
from helpers import asymmetric

import matinar
from benchmarks import literal


@pytest.fixture(scope="module")
def y():
    return asymmetric().simulate(400, seed=1).astype(float)


def test_criteria_equal_their_formulas(y):
    np.testing.assert_allclose(
        matinar.select_order(y, 2, starts=1).values, literal.ic1(y, 2), atol=1e-9
    )
    np.testing.assert_allclose(matinar.select_order(y, 5, "e1").values, literal.e1(y, 5), atol=1e-9)
    common = [
        literal.criterion(matinar.fit(y[3 - p :], p, "icls").residuals, len(y) - 3, p)
        for p in (1, 2, 3)
    ]
    np.testing.assert_allclose(matinar.select_order(y, 3, "ic1_common").values, common, atol=1e-9)


@pytest.mark.parametrize("criterion", ["ic1", "ic1_common", "e1"])
def test_long_series_reveal_the_order(criterion):
    assert matinar.select_order(asymmetric().simulate(20_000, 2), 4, criterion).order == 2
