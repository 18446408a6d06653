"""Intervals are as wide as each cell needs, near and far ahead."""

import numpy as np
import pytest
from helpers import monthly
from scipy import stats

import matinar
from matinar.pooled import settings
from matinar.pooled.dispersion import underdispersion

pytestmark = pytest.mark.filterwarnings("ignore::matinar.errors.DataWarning")


@pytest.mark.slow
@pytest.mark.parametrize("level", [3, 40, 5000])
def test_a_timetable_beside_noisy_cells_gets_narrow_intervals(level):
    rng = np.random.default_rng(1)
    y = rng.poisson(200 * rng.gamma(20, 1 / 20, (160, 1, 1)), (160, 1, 3))
    y[:, 0, 0] = rng.binomial(level, 0.97, 160)
    for horizon in (1, 6):
        tested = matinar.backtest(monthly(y), 60, horizon=horizon, model="pooled")
        lower, upper, seen = (
            a[:, 0, 0] for a in (tested.lower, tested.upper, tested.observed.values)
        )
        assert (upper - lower).mean() < 1.5 * 3.3 * (level * 0.03) ** 0.5 + 1
        assert np.mean((lower <= seen) & (seen <= upper)) >= 0.8
        assert tested.models["pooled"].log_score < 6


@pytest.mark.slow
def test_intervals_hold_far_ahead_where_levels_wander():
    rng = np.random.default_rng(11)
    y = rng.poisson(100 * np.exp(rng.normal(0, 0.05, (460, 6, 8)).cumsum(axis=0)))
    model, held = matinar.fit_pooled(y[:200]), []
    for origin in range(200, 409, 26):
        lower, upper = model.forecast(52, history=y[:origin], paths=300).interval()
        held.append((lower <= y[origin : origin + 52]) & (y[origin : origin + 52] <= upper))
    coverage = np.mean(held, axis=(0, 2, 3))[[0, 11, 25, 51]]
    assert ((coverage >= 0.85) & (coverage <= 0.95)).all()


def test_intervals_stay_narrow_far_ahead_where_levels_do_not():
    y = np.random.default_rng(1).poisson(100, (200, 3, 4))
    lower, upper = matinar.fit_pooled(y).forecast(100, paths=500).interval()
    assert (upper - lower)[-1].mean() == pytest.approx(33, rel=0.15)


def test_underdispersion_needs_a_likelihood_ratio_beyond_the_threshold(monkeypatch):
    monkeypatch.setattr(settings, "UNDERDISPERSION_DOUBT", 0)
    periods, ratios = 100 - settings.UNDERDISPERSION_PARAMETERS, np.linspace(0.05, 3, 500)
    errors = np.sqrt(ratios)
    deviance = 2 * periods * (stats.norm.logpdf(errors, 0, errors) - stats.norm.logpdf(errors))
    clear = (ratios < 1) & (deviance > settings.UNDERDISPERSION_EVIDENCE)
    estimate = underdispersion(periods * ratios, np.full(500, 100.0))
    np.testing.assert_allclose(estimate, np.where(clear, periods * ratios / 100, 1))


@pytest.mark.slow
def test_a_settled_cell_does_not_get_the_drift_of_its_wandering_neighbours():
    rng = np.random.default_rng(1)
    logs = rng.normal(0, 0.05, (200, 1, 4)).cumsum(axis=0) * [0, 1, 1, 1]
    forecast = matinar.fit_pooled(rng.poisson(400 * np.exp(logs))).forecast(24)
    settled, *wandering = (forecast.paths.std(axis=0) / forecast.mean)[-1, 0]
    assert settled < 0.08 and min(wandering) > 0.15  # Poisson noise alone gives 0.05.
