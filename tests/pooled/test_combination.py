"""The simple rules, and the weights that combine them with the pooled path."""

import numpy as np
import pytest
from helpers import monthly
from scipy import optimize

import matinar
from matinar.pooled import candidates, combination, settings
from matinar.pooled.filter import Tracker, recency
from matinar.pooled.kernels import layout_of
from matinar.pooled.shrinkage import prior_centre, to_dynamics

pytestmark = pytest.mark.filterwarnings("ignore::matinar.errors.DataWarning")


def test_one_cells_trend_goes_on_and_is_damped():
    means = np.full((108, 2, 3), 300.0)
    means[:, 0, 0] += 8 * np.arange(108)
    y, truth = monthly(np.random.default_rng(1).poisson(means[:-12])), means[-12:]
    mean = matinar.fit_pooled(y).forecast(240).mean
    np.testing.assert_allclose(mean[:12], truth, rtol=0.06)
    assert mean[-1, 0, 0] - mean[-13, 0, 0] < 8


def test_the_line_is_weighted_least_squares_since_the_restart():
    rng = np.random.default_rng(1)
    season, age = rng.uniform(0.5, 2, (30, 1)), np.arange(30)[::-1]
    counts = rng.poisson(season * (200 - 3 * age[:, None])).astype(float)
    level, slope = candidates._linear_trend(counts, season, (age == 19)[:, None], 0.9, 0.0)
    weights = np.sqrt(season[:, 0] * 0.9**age * (age <= 19))
    expected = np.polyfit(-age, (counts / season)[:, 0], 1, w=weights)
    np.testing.assert_allclose([slope[0], level[0]], expected)


@pytest.mark.parametrize("seed", range(4))
def test_the_weights_minimise_the_stated_objective(seed):
    errors = np.random.default_rng(seed).normal(size=(12, 4)) * [1, 0.5, 2, 1]
    products, prior = errors.T @ errors, np.array([0.7, 0.1, 0.1, 0.1])

    def objective(w):
        return 20 * np.log(w @ products @ w) + 50 * 0.25 * np.log1p(((w - prior) ** 2).sum() / 0.25)

    whole = optimize.LinearConstraint(np.ones(4), 1, 1)
    best = optimize.minimize(objective, prior, bounds=[(0, 1)] * 4, constraints=whole, tol=1e-10)
    weights = combination._best_weights(products[None], np.array([20.0]), prior, 50.0, 0.5)[0]
    np.testing.assert_allclose(weights, best.x, atol=1e-3)


def test_no_forecast_reads_a_later_count():
    means = np.full((130, 2, 2), 50.0) * np.tile([1] * 11 + [3], 11)[:130, None, None]
    y = monthly(np.random.default_rng(1).poisson(means[:-1]))
    model = matinar.fit_pooled(y[:100])
    outlook = next(model.look_ahead(y, [110], 14, 50, [np.random.default_rng(0)]))
    np.testing.assert_allclose(outlook.mean, model.forecast(14, history=y[:110]).mean[-1])
    means = model.one_step_means(y)
    np.testing.assert_allclose(means[109], model.forecast(1, history=y[:110]).mean[0])
    assert len(means) == len(y) - model.warm_up


def test_a_bands_value_holds_at_its_mean_step_and_beyond_the_last():
    assert combination.band_of(8).tolist() == [0, 1, 1, 2, 2, 2, 2, 3]
    table = np.array([[3.0], [1], [7]])
    expected = np.interp(np.arange(1, 10), [1, 2.5, 5.5], table[:, 0])
    np.testing.assert_allclose(combination.by_step(table, 9)[:, 0], expected)


def test_the_same_slot_is_its_share_of_whole_cycles_at_the_last_level(monkeypatch):
    monkeypatch.setattr(settings, "SLOT_CYCLES", 4)
    rng = np.random.default_rng(1)
    season = rng.uniform(0.5, 2, (14, 4))
    counts, restarts = rng.poisson(30 * season).astype(float), np.zeros(season.shape, bool)
    restarts[6, 1], counts[3, 2], counts[12, 3] = True, np.nan, np.nan
    forecast = candidates._same_slot(counts, season, restarts, 3, 5)
    for cell, cycles in enumerate([4, 2, 3]):
        y, S = (x[-3 * cycles :, cell].reshape(cycles, 3) for x in (counts, season))
        levels, weights = y.sum(axis=1) / S.sum(axis=1), settings.SLOT_DECAY ** -np.arange(cycles)
        expected = levels[-1] * (weights @ y) / (weights * levels @ S)
        np.testing.assert_allclose(forecast[:, cell], expected[[0, 1, 2, 0, 1]])
    assert np.isnan(forecast[:, 3]).all()


@pytest.fixture(scope="module")
def fitted():
    counts = np.random.default_rng(1).poisson([[20, 60]], (40, 2)).astype(float)
    dynamics = to_dynamics(np.tile(prior_centre(0), (2, 1)))
    return Tracker(counts, np.ones((40, 2)), layout_of(1, 2), dynamics, np.zeros(2)).advance()


def test_trials_weigh_each_step_as_if_every_origin_had_tried_it(fitted):
    fading, total = recency(40) / recency(40)[-1], np.zeros(7)
    for trial in combination.trials(fitted, ""):
        ahead = np.arange(len(trial.counts)) + trial.tracker.t
        np.testing.assert_array_equal(trial.counts, fitted.counts[ahead])
        if trial.tracker.t in range(20, 32):
            total[: len(ahead)] += (trial.weight[:, 0] / fading[ahead])[:7]
    np.testing.assert_allclose(total, 12)


def test_errors_are_multiplied_with_hubers_weights(fitted, monkeypatch):
    monkeypatch.setattr(settings, "DISAGREEMENT", 0)
    monkeypatch.setattr(settings, "HUBER_LIMIT", 1)
    products, seen = combination._error_products(fitted, np.eye(len(candidates.CANDIDATES))[0])
    expected, weight = np.zeros((2, *seen.shape))
    for trial in combination.trials(fitted, ""):
        mean = combination.pooled_path(trial.tracker, trial.season)
        variance = mean * (1 + fitted.excess(mean)) + settings.SIZE_OFFSET
        for step, z in enumerate(np.abs(trial.counts - mean) / np.sqrt(variance)):
            band = (step + 1).bit_length() - 1
            expected[band] += trial.weight[step] * np.minimum(z, z**2)
            weight[band] += trial.weight[step]
    np.testing.assert_allclose([products[..., 0, 0], seen], [expected, weight])


def test_weights_are_shares_and_what_is_not_trusted_stays_pooled(fitted, monkeypatch):
    monkeypatch.setattr(settings, "LEAST_POOLED", 0.9)
    weights = combination.combination_weights(fitted)
    np.testing.assert_allclose(weights.sum(axis=-1), 1)
    assert weights.min() >= 0 and weights[..., candidates.CANDIDATES.index("pooled")].min() >= 0.9
