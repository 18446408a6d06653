import numpy as np
import pytest
from helpers import asymmetric, monthly

import matinar


@pytest.mark.parametrize("options", [{}, {"refit": 2}, {"horizon": 3, "refit": 4}], ids=str)
def test_later_values_cannot_change_an_earlier_forecast(options):
    y = asymmetric().simulate(90, 1)
    changed = y.copy()
    changed[-6:] += 40
    one, other = (matinar.backtest(monthly(z), 10, **options) for z in (y, changed))
    # The origins up to the last unchanged period.
    for name in ("mean", "lower", "upper"):
        np.testing.assert_array_equal(getattr(one, name)[:5], getattr(other, name)[:5])
    assert (other.mean[5] > one.mean[5]).all()


def test_baselines_repeat_earlier_counts():
    y = asymmetric().simulate(90, 1)
    models = matinar.backtest(monthly(y), 10, order=1).models
    assert models["naive"].mae == pytest.approx(np.abs(y[-10:] - y[-11:-1]).mean())
    assert models["seasonal_naive"].mae == pytest.approx(np.abs(y[-10:] - y[-22:-12]).mean())
