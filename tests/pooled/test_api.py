import numpy as np
import pytest
from helpers import asymmetric, monthly
from hypothesis import given
from hypothesis import strategies as st

import matinar
from matinar.data.timeline import Timeline
from matinar.pooled import settings

pytestmark = pytest.mark.filterwarnings("ignore::matinar.errors.DataWarning")


@pytest.mark.slow
@given(
    st.integers(1, 3),
    st.integers(1, 3),
    st.sampled_from([3, 5, 30, 90]),
    st.sampled_from([0.05, 3, 1e3, 1e9]),
    st.sampled_from([0, 0.1, 0.7]),
    st.integers(0, 99),
)
def test_any_counts_give_bounded_forecasts_at_any_horizon(m, n, length, level, roughness, seed):
    rng = np.random.default_rng(seed)
    walk = rng.normal(roughness / 3, roughness, (length, m, n)).cumsum(axis=0).clip(-9, 9)
    y = rng.poisson(level * np.exp(walk))
    y[0, 0, 0] += 1 + y[1, 0, 0]
    forecast = matinar.fit_pooled(monthly(y)).forecast(300, paths=200)
    largest = y.max(axis=0) + 1
    assert (forecast.mean > 0).all() and (forecast.mean <= 10.01 * largest).all()
    assert (forecast.interval()[1] <= 100 * largest).all() and forecast.paths.min() >= 0


@pytest.mark.slow
def test_paths_are_seeded_and_centred_on_the_mean():
    model = matinar.fit_pooled(asymmetric().simulate(200, 1))
    one, again, other = (model.forecast(6, seed=seed) for seed in (1, 1, 2))
    np.testing.assert_array_equal(one.paths, again.paths)
    np.testing.assert_array_equal(one.mean, other.mean)
    np.testing.assert_allclose(one.paths.mean(axis=0), one.mean, rtol=0.03)
    assert (one.paths != other.paths).any() and len(model.forecast(2, paths=3).paths) == 3


def test_history_continues_the_fitted_means():
    y = monthly(asymmetric().simulate(80, 1))
    model = matinar.fit_pooled(y[:60])
    np.testing.assert_allclose(model.forecast(1, history=y[:40]).mean[0], model.fitted[39])
    later = model.forecast(2, history=y)
    assert later.time[0] == "2007-09" and (later.mean != model.forecast(2).mean).all()


@pytest.mark.slow
def test_totals_carry_a_shock_that_cells_share():
    rng = np.random.default_rng(1)
    y = rng.poisson(100 * rng.gamma(25, 1 / 25, (300, 1, 1)), (300, 3, 4))
    spread = matinar.fit_pooled(y).forecast(1).totals().paths.std()
    assert spread == pytest.approx((1200 + 1200**2 / 25) ** 0.5, rel=0.2)


def test_a_rare_covariate_is_an_effect_and_no_outlier():
    sale = (np.arange(130) % 41 == 40).astype(float)
    y = np.random.default_rng(1).poisson(20 * 5 ** sale[:120, None, None], (120, 2, 2))
    model = matinar.fit_pooled(y, covariates=sale[:120])
    mean = model.forecast(3, covariates=sale[120:]).mean.mean(axis=(1, 2))
    np.testing.assert_allclose(mean, [20, 20, 100], rtol=0.15)
    with pytest.raises(matinar.InputError, match=r"\b121\b"):
        model.forecast(1)


def test_weekdays_keep_their_phase():
    week = np.array([50, 52, 50, 55, 70, 20, 10])
    y = np.random.default_rng(1).poisson(np.tile(week, 20)[:138, None, None], (138, 2, 2))
    model = matinar.fit_pooled(matinar.CountSeries(y, Timeline("day", 737500, 138)))
    np.testing.assert_allclose(model.forecast(7).mean.mean((1, 2)), np.roll(week, 2), rtol=0.12)


def test_a_matrix_past_matinars_limit_is_forecast_and_backtested():
    y = np.random.default_rng(1).poisson(4, (20, 1, 600))
    with pytest.warns(matinar.ModelWarning, match="1 x 600"):
        tested = matinar.backtest(y, 3)
    assert "matinar" not in tested.models and tested.fit.forecast(1).mean.mean() == pytest.approx(
        4, 0.1
    )
    with pytest.raises(matinar.InputError, match=r"600.*pooled"):
        matinar.backtest(y, 3, model="matinar")


def test_a_forecast_far_from_the_counts_warns():
    y = np.random.default_rng(1).poisson(1.1 ** np.arange(60)).reshape(-1, 1, 1)
    with pytest.warns(matinar.ModelWarning, match="row 1 / column 1"):
        matinar.fit_mginar(y, 1).forecast(24)


def test_a_covariates_units_change_nothing():
    rng = np.random.default_rng(1)
    celsius = rng.normal(10, 5, 33)
    y = rng.poisson(20 * np.exp(celsius[:30, None, None] / 20))
    means = [
        matinar.fit_pooled(y, covariates=x[:30]).forecast(3, covariates=x[30:], paths=1).mean
        for x in (celsius, 32 + 1.8 * celsius)
    ]
    np.testing.assert_allclose(*means, rtol=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("periods", "error"), [(36, 0.2), (120, 0.07)])
def test_rare_events_are_not_overestimated(periods, error):
    ratios = []
    for seed in range(10, 16):
        y = np.random.default_rng(seed).poisson(0.15, (periods, 5, 8))
        ratios.append(matinar.fit_pooled(monthly(y)).forecast(3).mean.mean() / y.mean())
    assert np.mean(ratios) == pytest.approx(1, abs=error)


def test_a_vast_table_is_fitted_to_its_last_periods(monkeypatch):
    rng = np.random.default_rng(1)
    shape = np.where(np.arange(200) < 130, 4, 1e4)[:, None, None]  # Noisy at first, then Poisson.
    y = rng.poisson(100 * rng.gamma(shape, 1 / shape, (200, 2, 2)))
    whole = matinar.fit_pooled(y).dynamics.dispersion @ [1, 100]
    monkeypatch.setattr(settings, "ENOUGH_COUNTS", 200)
    assert (matinar.fit_pooled(y).dynamics.dispersion @ [1, 100]).max() < 1 < whole.min()
