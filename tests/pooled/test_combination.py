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
from matinar.pooled.trials import by_step, run_trials

pytestmark = pytest.mark.filterwarnings("ignore::matinar.errors.DataWarning")


@pytest.mark.parametrize("shape", [(2, 3), (6, 8)], ids=str)
def test_one_cells_trend_goes_on_and_is_damped(shape):
    means = np.full((108, *shape), 300.0)
    means[:, 0, 0] += 8 * np.arange(108)
    y, truth = monthly(np.random.default_rng(1).poisson(means[:-12])), means[-12:]
    mean = matinar.fit_pooled(y).forecast(240).mean
    np.testing.assert_allclose(mean[:12], truth, rtol=0.06)
    assert mean[-1, 0, 0] - mean[-13, 0, 0] < 8


def test_the_line_is_weighted_least_squares_since_the_restart():
    rng = np.random.default_rng(1)
    season, age = rng.uniform(0.5, 2, (30, 1)), np.arange(30)[::-1]
    counts = rng.poisson(season * (200 - 3 * age[:, None])).astype(float)
    reach = np.array([0.0, 3])
    line = candidates._linear_trend(counts, season, (age == 19)[:, None], 0.9, 0.0, reach)
    weights = np.sqrt(season[:, 0] * 0.9**age * (age <= 19))
    expected = np.polyfit(-age, (counts / season)[:, 0], 1, w=weights)
    np.testing.assert_allclose(line[:, 0], np.polyval(expected, reach))


@pytest.mark.parametrize("seed", range(4))
def test_the_weights_minimise_the_stated_objective(seed, monkeypatch):
    monkeypatch.setattr(settings, "COMBINATION_FIRMNESS", 50)
    errors = np.random.default_rng(seed).normal(size=(12, 4)) * [1, 0.5, 2, 1]
    products, prior = errors.T @ errors, np.array([0.7, 0.1, 0.1, 0.1])

    def objective(w):
        return 20 * np.log(w @ products @ w) + 50 * ((w - prior) ** 2).sum()

    whole = optimize.LinearConstraint(np.ones(4), 1, 1)
    best = optimize.minimize(objective, prior, bounds=[(0, 1)] * 4, constraints=whole, tol=1e-10)
    weights = combination._best_weights(products[None], np.array([20.0]), prior)[0]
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
    table = np.array([[3.0], [1], [7]])
    expected = np.interp(np.arange(1, 10), [1, 2.5, 5.5], table[:, 0])
    np.testing.assert_allclose(by_step(table, 9)[:, 0], expected)


def test_the_same_slot_is_its_share_of_whole_cycles_at_the_last_level(monkeypatch):
    monkeypatch.setattr(settings, "SLOT_CYCLES", 4)
    rng = np.random.default_rng(1)
    season = rng.uniform(0.5, 2, (14, 4))
    counts, restarts = rng.poisson(30 * season).astype(float), np.zeros(season.shape, bool)
    restarts[6, 1], counts[3, 2], counts[12, 3] = True, np.nan, np.nan
    forecast = candidates._same_slot(counts, season, restarts, 3, np.arange(5))
    for cell, cycles in enumerate([4, 2, 3]):
        y, S = (x[-3 * cycles :, cell].reshape(cycles, 3) for x in (counts, season))
        levels, weights = y.sum(axis=1) / S.sum(axis=1), settings.SLOT_DECAY ** -np.arange(cycles)
        expected = levels[-1] * (weights @ y) / (weights * levels @ S)
        np.testing.assert_allclose(forecast[:, cell], expected[[0, 1, 2, 0, 1]])
    assert np.isnan(forecast[:, 3]).all()


def tracker():
    counts = np.random.default_rng(1).poisson([[20, 60]], (48, 2)).astype(float)
    dynamics = to_dynamics(np.tile(prior_centre(0), (2, 1)))
    return Tracker(counts, np.ones((48, 2)), layout_of(1, 2), dynamics, np.zeros(2))


@pytest.fixture(scope="module")
def tried():
    fitted = tracker()
    return fitted, run_trials(fitted, 48)


def test_each_band_forecasts_each_period_once_from_the_counts_before_its_origin(tried):
    fitted, trials = tried
    for band, targets in enumerate(trials.targets):
        within = targets >= 0
        steps = (targets - trials.origins + 1)[within]
        assert (steps >= 2**band).all() and (steps < 2 ** (band + 1)).all()
        assert np.sort(targets)[-20:].tolist() == [*range(28, 48)]
        fading = recency(48)[targets] / recency(48)[-1] * within
        np.testing.assert_allclose(trials.weight[band, :, 0], fading)
        origin, step = trials.origins[5], steps[5]
        alone = candidates.candidates(
            tracker().advance(origin), np.ones((step, 2)), np.arange(step)
        )
        np.testing.assert_allclose(trials.forecasts[band, 5], alone[-1])
        np.testing.assert_array_equal(trials.counts[band, within], fitted.counts[targets[within]])


def test_a_candidate_that_never_errs_gets_most_weight_in_its_band(tried):
    fitted, trials = tried
    forecasts = trials.forecasts.copy()
    forecasts[0, :, 1, 3] = trials.counts[0, :, 1]
    weights = combination.combination_weights(fitted, trials._replace(forecasts=forecasts))
    assert weights[0, 1, 3] > 0.9 and weights[1:, :, 3].max() < 0.5


def test_weights_are_shares_and_what_is_not_trusted_stays_pooled(tried, monkeypatch):
    monkeypatch.setattr(settings, "LEAST_POOLED", 0.9)
    weights = combination.combination_weights(*tried)
    np.testing.assert_allclose(weights.sum(axis=-1), 1)
    assert weights.min() >= 0 and weights[..., candidates.CANDIDATES.index("pooled")].min() >= 0.9
