import json

import numpy as np
import pytest
from helpers import DATA, asymmetric
from statsmodels.tsa.api import VAR

import matinar
from matinar.inar import literal


@pytest.fixture(scope="module")
def y():
    return asymmetric().simulate(400, seed=1).astype(float)


def test_mar_equals_tensorts():
    y = (
        np.loadtxt(DATA / "tensorts_series.csv", delimiter=",", skiprows=1)
        .reshape(-1, 3, 2)
        .swapaxes(1, 2)
    )
    result = matinar.fit_mar(y, 2)
    expected = json.loads((DATA / "tensorts_fit.json").read_text())["kron_B_A_by_lag"]
    np.testing.assert_allclose(
        [np.kron(b, a) for a, b in zip(result.A, result.B, strict=True)],
        expected,
        atol=1e-8,
        rtol=0,
    )


@pytest.mark.parametrize("adjusted", [True, False])
def test_mginar_and_its_portmanteau_equal_statsmodels(y, adjusted):
    ours, theirs = matinar.fit_mginar(y, 2), VAR(literal.vec(y)).fit(2)
    np.testing.assert_allclose(ours.Phi, theirs.coefs, atol=1e-10)
    np.testing.assert_allclose(literal.vec(ours.residuals), theirs.resid, atol=1e-9)
    np.testing.assert_allclose(
        literal.vec(ours.forecast(5).mean), theirs.forecast(literal.vec(y), 5)
    )
    test, expected = (
        matinar.portmanteau(ours, 10, adjusted=adjusted),
        theirs.test_whiteness(10, adjusted=adjusted),
    )
    assert (test.statistic[-1], test.df[-1], test.p_value[-1]) == pytest.approx(
        (expected.test_statistic, expected.df, expected.pvalue)
    )
    assert np.isnan(test.p_value[:2]).all()


def test_minar_is_a_vector_model_for_each_column(y):
    result = matinar.fit_minar(y, [1, 3, 2], by="column")
    for j, order in enumerate([1, 3, 2]):
        np.testing.assert_allclose(
            result.residuals[:, :, j], VAR(y[:, :, j]).fit(order).resid[3 - order :], atol=1e-9
        )
    assert result.n_parameters == 6 * 4 + 6


@pytest.mark.parametrize("orders", [1.5, None, [1, 1.5]])
def test_minar_refuses_an_order_that_is_not_whole(y, orders):
    with pytest.raises(matinar.InputError, match="whole number"):
        matinar.fit_minar(y, orders)
