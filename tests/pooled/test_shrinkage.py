"""The hierarchy and its empirical Bayes step, against dense algebra and scipy."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from matinar.pooled import settings, shrinkage
from matinar.pooled.calendar_terms import Column
from matinar.pooled.filter import Tracker
from matinar.pooled.kernels import SPEEDS, layout_of
from matinar.pooled.shrinkage import CELL, COLUMN, EFFECTS, ROW, SHARED, SIZE, Hierarchy


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def hierarchy(rng):
    return Hierarchy(rng.uniform(1, 50, (2, 3)), EFFECTS.start + 3)


def tracker_at(counts, mean):
    """As if these were the means, with the variance 1.5 μ + 0.01 μ²."""
    dynamics = shrinkage.to_dynamics(np.tile(shrinkage.prior_centre(0), (6, 1)))
    dynamics = dynamics._replace(dispersion=np.tile([0.5, 0.01], (6, 1)))
    tracker = Tracker(counts, np.ones(mean.shape), layout_of(2, 3), dynamics, np.zeros(6))
    tracker.mean = mean
    return tracker


def test_collapse_is_the_transpose_of_expand(hierarchy, rng):
    flat = rng.normal(size=hierarchy.length)
    theta = hierarchy.expand(flat)
    slopes = rng.normal(size=theta.shape)
    assert (theta * slopes).sum() == pytest.approx(flat @ hierarchy.collapse(slopes))


@pytest.mark.parametrize("level", [SIZE, ROW, COLUMN])
def test_deviations_leave_the_weighted_mean_to_the_shared_level(hierarchy, rng, level):
    levels = hierarchy.levels(np.zeros(hierarchy.length))
    levels[level] += rng.normal(size=levels[level].shape)
    theta = hierarchy.expand(hierarchy.joined(levels))
    np.testing.assert_allclose(hierarchy.weight @ theta, 0, atol=1e-12)
    assert theta.all()


def test_smoothed_terms_equal_pandas(rng):
    terms, weights = rng.normal(size=(20, 2)), rng.dirichlet(np.ones(SPEEDS))
    earlier = [pd.DataFrame(terms).ewm(alpha=1 - d).mean().shift() for d in settings.DECAYS]
    expected = np.nan_to_num(np.tensordot(weights, earlier, 1))
    np.testing.assert_allclose(shrinkage.smoothed(terms, weights, settings.DECAYS), expected)


def test_the_information_on_an_effect_is_that_of_a_log_linear_model(hierarchy, rng):
    mean, importance = rng.uniform(1, 50, (20, 6)), rng.random((20, 6))
    terms, tracker = rng.normal(size=(20, 3)), tracker_at(mean, mean)
    flat = shrinkage.approximate_information(tracker, importance, terms, hierarchy)
    weights = (importance * mean**2 / (1.5 * mean + 0.01 * mean**2)).reshape(20, 2, 3)
    for level, units in {SHARED: "", ROW: "i", COLUMN: "j", CELL: "ij"}.items():
        mix = shrinkage.typical_weights(tracker.dynamics, hierarchy, level)
        assert mix.sum() == pytest.approx(1)
        news = terms - shrinkage.smoothed(terms, mix, settings.DECAYS)
        expected = np.einsum(f"tij,tk->{units}k", weights, news**2).reshape(-1, 3)
        np.testing.assert_allclose(hierarchy.levels(flat)[level][:, -3:], expected)


@pytest.mark.parametrize(
    ("shocks", "expected"),
    [((2, 3), (1, 1, 1)), ((1, 1), (6, 1, 1)), ((2, 1), (3, 3, 1)), ((1, 3), (2, 1, 2))],
    ids=["none", "table", "row", "column"],
)
def test_cells_that_err_as_one_count_as_one(rng, shocks, expected):
    mean = np.full((4000, 6), 50.0)
    errors = np.broadcast_to(rng.normal(0, 10, (4000, *shocks)), (4000, 2, 3)).reshape(-1, 6)
    effects = shrinkage.design_effects(tracker_at(mean + errors, mean), np.ones(mean.shape), 2, 3)
    np.testing.assert_allclose([effects[k] for k in (SHARED, ROW, COLUMN)], expected, rtol=0.08)
    assert effects[CELL] == 1


def test_effects_move_to_their_posterior_means(hierarchy, rng):
    columns = [Column("a", "season", 1), Column("b", "season", 3), Column("c", "other")]
    estimates = rng.normal(0, 0.3, hierarchy.length)
    information, precision = rng.uniform(20, 200, (2, hierarchy.length))
    penalised = estimates * information / (information + precision)
    overstated = {SHARED: 2.5, ROW: 1.5}
    result = shrinkage.shrink_effects(
        columns, hierarchy, penalised, precision, information, overstated
    )
    freedom, groups = 0, [([-3, -2], np.array([1, 3])), ([-1], np.ones(1))]
    for (level, factor), (index, harmonics) in product(overstated.items(), groups):
        estimate, known, moved, prior = (
            hierarchy.levels(flat)[level][:, index]
            for flat in (estimates, information, result.coefficients, result.precision)
        )
        noise, total, kept = factor / known, 0, 0
        for spread, fall in product(settings.CANDIDATE_SPREADS, settings.CANDIDATE_FALLS):
            signal = (spread / harmonics**fall) ** 2
            evidence = stats.norm.pdf(estimate, 0, np.sqrt(signal + noise)).prod()
            total, kept = total + evidence, kept + evidence * signal / (signal + noise)
        kept /= total
        np.testing.assert_allclose(moved, kept * estimate)
        np.testing.assert_allclose(known / (known + prior), kept)
        freedom += kept.sum()
    assert result.freedom == pytest.approx(freedom)


@pytest.mark.parametrize(
    ("level", "pools"), [(SHARED, [0, 1, 2, 3]), (ROW, [0, 1]), (COLUMN, [0, 2]), (CELL, [0])]
)
def test_a_change_shows_at_once_in_the_pools_that_it_fills(hierarchy, rng, level, pools):
    dynamics = shrinkage.to_dynamics(np.tile(rng.normal(size=EFFECTS.start), (6, 1)))
    direct = dynamics.weights[0, pools].sum(axis=0)
    expected = direct + (1 - direct.sum()) * dynamics.shares[0]
    np.testing.assert_allclose(shrinkage.typical_weights(dynamics, hierarchy, level), expected)
