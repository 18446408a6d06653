from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from helpers import asymmetric, monthly
from scipy import stats

import matinar
from benchmarks.inference import WITH_EFFECTS, WITHOUT_EFFECTS, share_with_stars
from matinar.inar import significance
from matinar.inar.significance import significance_tests


@pytest.mark.slow
@pytest.mark.parametrize("name", WITHOUT_EFFECTS)
def test_effects_that_do_not_exist_rarely_get_stars(name):
    assert share_with_stars(WITHOUT_EFFECTS[name], 20, order=1, season=False, trend=False) <= 0.15


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_EFFECTS)
def test_real_effects_are_found(name):
    assert share_with_stars(WITH_EFFECTS[name], 10, order=1) >= 0.8


@pytest.mark.parametrize("method", ["qmle", "icls"])
def test_a_lag_that_carries_nothing_says_so(method):
    summary = matinar.fit(np.random.default_rng(1).poisson(9, (200, 3, 3)), 1, method).summarise()
    A, B = summary.blocks[:2]
    assert A.p_values is None and np.isnan(B.p_values).all()
    assert any("lag 1" in note for note in summary.notes)


def test_a_real_effect_keeps_its_stars_under_a_shared_level():
    rng = np.random.default_rng(1)
    y = rng.poisson(30 * np.exp(rng.normal(0, 0.05, (300, 1, 1)).cumsum(axis=0)), (300, 3, 3))
    y[1:, 1] += rng.binomial(y[:-1, 0], 0.6)
    result = matinar.fit(y, 1, trend=False)
    tests = result.to_frame().query("parameter == 'A' and row != column and p_value < 0.01")
    assert ("row 2", "row 1") in zip(tests.row, tests.column, strict=True) and len(tests) <= 2
    withheld = significance_tests(result, result.se).explained
    assert withheld > 0 and any(f" {withheld} effect" in note for note in result.summarise().notes)


def test_errors_that_would_mislead_are_not_printed():
    y = monthly(asymmetric(1).simulate(200, 1))
    for settings, printed in (
        ({"order": 1}, {"Lambda"}),
        ({}, set()),
        ({"order": 1, "trend": True}, set()),
    ):
        frame = matinar.fit(y, **settings).to_frame()
        assert set(frame.parameter[frame.se.notna()]) == {"A", "B", *printed}


def test_p_values_are_two_sided_and_need_an_error():
    p = significance.p_values(np.array([-3.0, 0.5, 1]), np.array([2, 0.2, 0]))
    np.testing.assert_allclose(p, 2 * stats.norm.sf([1.5, 2.5, np.nan]))


def test_smoothing_errors_equal_pandas():
    columns = pd.DataFrame(np.random.default_rng(1).normal(size=(15, 2)))
    by_gain = significance._smoothing_errors(columns.to_numpy())
    for errors, gain in zip(by_gain, significance._SMOOTHING_GAINS, strict=True):
        expected = columns - columns.ewm(alpha=gain).mean().shift()
        np.testing.assert_allclose(errors, expected[1:])


@pytest.mark.parametrize("season", [4, 7])
def test_a_seasons_waves_are_orthogonal_and_repeat(season):
    first, second = np.split(significance._waves(2 * season, season), 2)
    np.testing.assert_allclose(first, second, atol=1e-12)
    np.testing.assert_allclose(np.corrcoef(first.T), np.eye(season - 1), atol=1e-12)


def test_the_tests_beyond_a_shared_level_equal_regressions_cell_by_cell():
    y = asymmetric().simulate(120, 1)
    expected = y.sum(axis=(1, 2), keepdims=True) * y.sum(axis=0) / y.sum()
    departures = (y - expected) / np.sqrt(expected + 0.1)
    tests = significance._beyond_shared_level(matinar.fit(y, 2, trend=False))
    for p, x in zip(tests, (departures, departures.swapaxes(1, 2)), strict=True):
        lags = np.stack([x[1:-1], x[:-2]], axis=-1)
        for lag, i, k in np.argwhere(np.ones(p.shape) - np.eye(len(p[0]))):
            scores = 0
            for j in range(x.shape[2]):
                own, pair = lags[:, i, j], np.c_[x[2:, i, j], lags[:, k, j, lag]]
                scores += (pair - own @ np.linalg.lstsq(own, pair, rcond=None)[0]).prod(axis=1)
            z = scores.sum() / np.linalg.norm(scores)
            assert p[lag, i, k] == pytest.approx(min(2 * stats.norm.sf(z), 1), rel=1e-4)


# A 2 x 3 table has 36 products, or 6 own effects, 2 between rows and 6 between columns.
@pytest.mark.parametrize(("fitter", "effects"), [(matinar.fit, 36), (matinar.fit_additive, 14)])
def test_a_lag_is_empty_by_bonferronis_bound_on_its_distinct_effects(fitter, effects):
    fit = fitter(asymmetric(1).simulate(100, 1), 1, trend=False)
    for level, empty in ((0.049, False), (0.051, True)):
        errors = fit.carryover.dense() / stats.norm.isf(level / effects / 2)
        se = SimpleNamespace(A=fit.se.A, B=fit.se.B, Phi=errors)
        assert significance_tests(fit, se).empty.tolist() == [empty]
