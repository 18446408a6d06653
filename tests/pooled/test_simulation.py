"""Paths have the moments that their `Spread` states, and the estimates give those back."""

import numpy as np
import pytest

from matinar.pooled import dispersion, settings, simulation
from matinar.pooled.filter import Tracker
from matinar.pooled.kernels import layout_of
from matinar.pooled.shrinkage import prior_centre, to_dynamics
from matinar.pooled.spread import CellSpread, Spread
from matinar.pooled.trials import Trials, centres

LAYOUT, CORRELATION = layout_of(2, 3), np.array([0.2, 0.4, 0.1])
SAME_ROW, SAME_COLUMN = np.kron(np.eye(2), np.ones((3, 3))), np.kron(np.ones((2, 2)), np.eye(3))
BETWEEN_CELLS = (0.2 + 0.4 * SAME_ROW + 0.1 * SAME_COLUMN) * (1 - np.eye(6))


def steady(periods):
    """Counts of 1000 with the variance 3000, whose level is a plain mean of long memory."""
    dynamics = to_dynamics(np.tile(prior_centre(0), (6, 1)))
    weights = np.zeros(dynamics.weights.shape)
    weights[:, 0, -1] = 1
    dynamics = dynamics._replace(weights=weights, dispersion=np.tile([1, 0.001], (6, 1)))
    counts = np.full((periods, 6), 1000.0)
    return Tracker(counts, np.ones(counts.shape), LAYOUT, dynamics, np.zeros(6))


RATES, NONE = np.linspace(0.01, 0.03, 6), np.zeros(3)


def paths(steps, rates=0 * RATES, near=NONE, far=NONE, inflation=1.0, first=0, gap=0, **own):
    own = {"underdispersion": np.ones(6), "noise": np.ones(6)} | own
    by_cell = CellSpread(np.outer(centres(4) - 1, rates), **own)
    spread, tracker = Spread(inflation, near, np.zeros(1), by_cell, far), steady(100)
    tracker.counts[100 - gap :, 0] = np.nan
    season, rng = np.ones((steps, 6)), np.random.default_rng(1)
    ahead = simulation.simulate(tracker.advance(), season, None, spread, 20_000, rng, first)
    return np.array([step.counts for step in ahead])


def test_only_the_variance_beyond_a_poissons_is_correlated():
    (counts,) = paths(1, near=CORRELATION, inflation=1.5)
    np.testing.assert_allclose(counts.mean(axis=0), 1000, atol=4)
    np.testing.assert_allclose(np.cov(counts.T), 4500 * np.eye(6) + 3500 * BETWEEN_CELLS, atol=150)


def test_each_cell_has_its_own_noise():
    (counts,) = paths(1, noise=np.arange(6.0), underdispersion=np.array([0.3, 1, 1, 1, 1, 1]))
    np.testing.assert_allclose(counts.var(axis=0), [300, 3000, 5000, 7000, 9000, 11_000], rtol=0.04)


def test_paths_spread_as_far_as_each_cells_drift():
    counts = paths(8, RATES)
    gained = np.log(counts).var(axis=1) - 0.003
    np.testing.assert_allclose(gained, np.outer(np.arange(8), RATES), rtol=0.05, atol=0.001)
    np.testing.assert_allclose(counts.mean(axis=1), 1000, rtol=0.015)


@pytest.mark.parametrize("first", [0, 7])
def test_drift_has_its_own_correlation_even_if_the_first_steps_are_skipped(first):
    last = paths(8, np.full(6, 0.02), far=CORRELATION, first=first)[-1]
    expected = 0.143 * np.eye(6) + 0.14 * BETWEEN_CELLS
    np.testing.assert_allclose(np.cov(np.log(last).T), expected, atol=0.006)


def test_a_periods_noise_moves_the_level_as_in_simple_smoothing():
    gain, noise = 0.5, 0.003
    logs = np.log(paths(4, np.full(6, gain**2 * noise))[..., 0])
    # The error at step h is ε[h] + gain (ε[1] + ... + ε[h - 1]).
    weights = np.eye(4) + gain * np.tri(4, k=-1)
    np.testing.assert_allclose(np.cov(logs), noise * weights @ weights.T, rtol=0.06)


def test_a_short_series_keeps_part_of_the_drift_that_its_smoothing_implies():
    tracker = steady(2 * settings.OPTIMISM)
    tracker.dynamics.weights[:, 0] = [0, 1, 0, 0, 0]  # The decay 0.5, so the gain is 0.5 too.
    spread = Spread(1.0, NONE, np.zeros(1), CellSpread(np.zeros((3, 6)), np.ones(6)), NONE)
    drift = simulation._drift(tracker.advance(), spread, 5)[:, 0]
    np.testing.assert_allclose(drift, 0.5**2 * 0.003 * np.arange(5) / 2, rtol=0.01)


def test_drift_counts_from_a_cells_last_known_count():
    gained = np.log(paths(3, RATES, gap=5)).var(axis=1) - 0.003
    np.testing.assert_allclose(gained[:, 0], RATES[0] * np.arange(5, 8), rtol=0.05)
    np.testing.assert_allclose(gained[:, 1], RATES[1] * np.arange(3), atol=0.001)


@pytest.mark.parametrize("power", [0, 0.5, 1])
def test_drift_goes_on_by_its_own_power_beyond_the_last_band(monkeypatch, power):
    monkeypatch.setattr(settings, "DRIFT_DOUBT", 0)
    drift = 0.001 * (centres(5)[:, None] - 1) ** power
    far = CellSpread(drift, np.ones(1)).drift_by_step(60)[30:, 0]
    np.testing.assert_allclose(far, 0.001 * np.arange(30, 60) ** power, rtol=1e-6)


def test_the_spread_is_recovered_from_many_errors():
    rng, origins = np.random.default_rng(1), 20_000
    noise, drift = np.linspace(0.5, 2, 6), np.outer([0, 0.1, 0.3], RATES)
    errors = []
    for lasting in drift:
        near, far = np.sqrt(2000 * noise), 1000 * np.sqrt(lasting)
        covariance = 1000 * np.eye(6) + np.outer(near, near) * (np.eye(6) + BETWEEN_CELLS)
        covariance += np.outer(far, far) * (0.4 * np.eye(6) + 0.6)
        errors.append(rng.multivariate_normal(np.zeros(6), covariance, origins))
    means = np.full((3, origins, 6), 1000.0)
    trials = Trials(None, None, None, means + errors, np.ones(means.shape))
    tracker = steady(2)
    tracker.slopes = np.zeros((3, 7))  # Noise is measured again only after a median regression.
    spread = dispersion.estimate_spread(tracker, trials, means, 1.0)
    np.testing.assert_allclose(spread.by_cell.noise, noise, rtol=0.06)
    np.testing.assert_allclose(spread.by_cell.drift, np.log1p(drift), rtol=0.1)
    np.testing.assert_allclose(spread.correlation, CORRELATION, atol=0.03)
    np.testing.assert_allclose(spread.drift_correlation, [0.6, 0, 0], atol=0.04)
