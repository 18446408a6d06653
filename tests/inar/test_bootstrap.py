import json
import re
from functools import partial

import numpy as np
import pytest
from helpers import asymmetric, monthly

import matinar
from matinar.api.bootstrap import Bootstrap, refit, with_dropped_effects
from matinar.inar.bootstrap import _simulate, draw_refits
from matinar.presentation.inar import sentences

Y = monthly(asymmetric(1).simulate(120, 1))


def drifting(seed):
    """Independent cells around one wandering level: no cell affects another."""
    rng = np.random.default_rng(seed)
    return monthly(
        rng.poisson(20 * np.exp(rng.normal(0, 0.04, (200, 1, 1)).cumsum(0)), (200, 2, 2))
    )


@pytest.mark.slow
def test_a_seed_fixes_the_result_whatever_the_workers():
    fit = matinar.fit(Y, 1, "icls", starts=1)
    one, two, other = (
        fit.bootstrap(25, seed, workers=w).to_frame() for seed, w in ((1, 1), (1, 2), (2, 1))
    )
    assert one.equals(two) and not one.equals(other)
    assert one.drop(columns=["lower", "upper"]).equals(fit.to_frame())


@pytest.mark.slow
@pytest.mark.parametrize("valid", [True, False])
def test_intervals_are_as_wide_as_sandwich_ones_where_those_are_right(valid):
    between = 0.25 if valid else 0
    A, B = [[0.8, between], [between, 0.6]], [[0.5, between], [between, 0.5]]
    process = matinar.Process(A, B, [[4, 2], [3, 5]])
    fit = matinar.fit(process.simulate(1000, 3), 1, "icls")
    frame = fit.bootstrap(150, 1, workers=1).to_frame(0.9).dropna(subset="se")
    assert fit.is_valid == valid
    assert ((frame.upper - frame.lower) / (2 * 1.645 * frame.se)).between(0.75, 1.45).all()


def test_intervals_equal_order_statistics_of_refits_widened_by_twice_the_bias():
    fit, simulated = matinar.fit(Y, 1, "icls"), []
    draw_refits(fit, simulated.append, 39, np.random.default_rng(5), 1)
    refits = [matinar.fit(series, 1, "icls") for series in simulated]
    drawn = fit.bootstrap(39, 5, workers=1)

    def own_effect(result):
        return result.A[0, 1, 1] * result.B[0, 2, 2]

    def expected(measure):
        # Of 39 values, the 2nd, 20th and 38th are the 5%, 50% and 95% points.
        low, median, high = np.sort([measure(result) for result in refits], axis=0)[[1, 19, 37]]
        shift = 2 * (measure(fit) - median)
        return np.array([low + np.minimum(shift, 0), high + np.maximum(shift, 0)])

    frame = drawn.to_frame(0.9).query("parameter == 'Lambda'")
    np.testing.assert_allclose([frame.lower, frame.upper], expected(lambda f: f.Lambda.ravel()))
    response, parts = drawn.impulse_response(1, level=0.9), drawn.decompose(0.9)
    ends = response.lower[5, 0, 1, 2], response.upper[5, 0, 1, 2]
    np.testing.assert_allclose(ends, expected(own_effect))
    own = parts.parts.index("own")
    ends = parts.lower[:, 1, 2, own], parts.upper[:, 1, 2, own]
    np.testing.assert_allclose(ends, np.outer(expected(own_effect), Y.values[:-1, 1, 2]))


def test_each_draw_chooses_again_and_a_lag_that_it_leaves_out_counts_as_zero():
    fit = matinar.fit(asymmetric(2).simulate(60, 1), 2, trend=False)
    fit.chosen = ("order",)
    draws = draw_refits(fit, partial(refit, fit), 10, np.random.default_rng(1), 1)
    short = [draw for draw in draws if len(draw.carryover.A) == 1]
    assert len(short) > 1
    second = Bootstrap(fit, short).to_frame().query("lag == 2")
    assert (second.lower == 0).all() and (second.upper >= second.estimate).all()


@pytest.mark.slow
def test_the_parts_and_the_response_get_intervals_despite_gaps():
    values = Y.values.astype(float)
    values[30:33, 0, 0] = np.nan
    fit = matinar.fit_additive(matinar.CountSeries(values, Y.time, missing=True), 1, season=True)
    drawn = fit.bootstrap(20, 1, workers=1)
    for own, result in (
        (fit.decompose(), drawn.decompose()),
        (fit.impulse_response(4), drawn.impulse_response(4)),
    ):
        frame = result.to_frame()
        assert frame[list(own.to_frame())].equals(own.to_frame())
        assert frame[["lower", "upper"]].notna().all(axis=None)
        assert (frame.upper > frame.lower).mean() > 0.7
    narrow = drawn.impulse_response(4, level=0.5)
    assert (narrow.total_upper - narrow.total_lower).sum() < (
        result.total_upper - result.total_lower
    ).sum()


@pytest.mark.slow
@pytest.mark.parametrize("fit", [matinar.fit, matinar.fit_additive])
def test_a_shared_drift_fools_neither_the_sentences_nor_the_intervals(fit):
    for seed in range(3):
        result = fit(drifting(seed), 1, trend=False, season=False)
        frame = result.bootstrap(20, 1, workers=1).to_frame()
        between = frame[frame.parameter.isin(["A", "B"]) & (frame.row != frame.column)]
        assert between.estimate.max() > 0.1 and not between.lower.any()
        assert not any(sentences.CLEAR in text for text in result.summarise().opening)


@pytest.mark.parametrize("fit", [matinar.fit, matinar.fit_additive])
def test_a_real_effect_is_named_with_its_direction_and_size(fit):
    process = matinar.Process([[1]], [[0.3, 0], [0.4, 0.3]], [[10, 5]])
    result = fit(
        monthly(process.simulate(3000, 1), ["Theft"], ["East", "West"]),
        1,
        trend=False,
        season=False,
    )
    first = next(text for text in result.summarise().opening if text.startswith("- "))
    size = result.carryover.dense()[0, 1, 0]
    assert size == pytest.approx(0.4, abs=0.04)
    assert re.search(rf"East.* {100 * size:.0f} more .*West.*month", first)
    assert first.endswith(sentences.CLEAR)


@pytest.mark.slow
def test_the_command_prints_the_intervals_and_refuses_the_pooled_model(run):
    Y.to_frame().to_csv("counts.csv", index=False)
    command = "fit", "counts.csv", "--order", 1, "--method", "icls", "--bootstrap", 10, "--seed", 4
    assert re.search(r"95%.* 10 ", run(*command)[1])
    first = json.loads(run(*command, "--json")[1])["bootstrap"]["intervals"][0]
    expected = matinar.fit(Y, 1, "icls").bootstrap(10, 4).to_frame().lower[:4]
    np.testing.assert_allclose(np.ravel(first["lower"]), expected)
    status, _, message = run("fit", "counts.csv", "--model", "pooled", "--bootstrap", 10)
    assert status == 1 and "--model matinar" in message


def test_the_draws_keep_a_lag_that_the_choice_dropped():
    second = np.eye(2) * 0.12
    process = matinar.Process([np.eye(2)] * 2, [np.eye(2) * 0.3, second], np.full((2, 2), 5))
    fits = [matinar.fit(process.simulate(150, seed), trend=False) for seed in range(8)]
    short = [fit for fit in fits if fit.order == 1]
    sources = [with_dropped_effects(fit) for fit in short]
    assert len(short) > 3 and not any(source.spec.shrinkage for source in sources)
    longer = [fit for fit, source in zip(short, sources, strict=True) if source.order > 1]
    assert 0 < len(longer) < len(short)
    response = longer[0].bootstrap(20, 1, workers=1).impulse_response(2)
    assert (response.lower <= response.mean).all() and (response.mean <= response.upper).all()
    assert response.upper[0, 1, 0, 0] > 0.3**2 + 0.12 > response.mean[0, 1, 0, 0]


def test_what_the_user_gave_is_drawn_from_as_it_is():
    fit = matinar.fit(Y, 1, shrinkage=2, trend=False)
    np.testing.assert_array_equal(with_dropped_effects(fit).B, fit.B)


@pytest.mark.parametrize("method", ["qmle", "icls"])
def test_refits_keep_the_limits_of_the_search(method, tmp_path):
    with pytest.warns(matinar.ConvergenceWarning):
        fit = matinar.fit(Y, 1, method, trend=False, starts=1, max_iterations=1)
    matinar.save_fit(fit, tmp_path / "fit.json")
    for original in (fit, matinar.load_fit(tmp_path / "fit.json")):
        np.testing.assert_array_equal(refit(original, Y).carryover.B, fit.B)
    assert not np.allclose(matinar.fit(Y, 1, method, trend=False).B, fit.B, rtol=1e-6, atol=0)


def simulated_from(values, bounds):
    y = matinar.CountSeries(values, bounds=bounds)
    drawn = []
    draw_refits(matinar.fit(y, 1, trend=False), drawn.append, 5, np.random.default_rng(1), 1)
    return drawn


def test_draws_are_suppressed_by_the_rule_that_hid_the_counts():
    counts = np.random.default_rng(1).poisson([[4, 8]], (200, 1, 2))
    values = np.where(counts < 5, np.nan, counts)
    bounds = np.where(counts < 5, np.reshape([0, 4], (2, 1, 1, 1)), np.nan)
    bounds[:, 7], values[7] = np.nan, np.nan
    for series in simulated_from(values, bounds):
        hidden = ~np.isnan(series.bounds[0])
        assert np.nanmin(series.values) == 5 and not series.informed[7].any()
        assert np.unique(series.bounds[:, hidden], axis=1).tolist() == [[0], [4]]
        np.testing.assert_allclose(hidden.mean(axis=0), (counts < 5).mean(axis=0), atol=0.12)
        assert (hidden != (counts < 5)).mean() > 0.1


def test_a_sum_with_a_hidden_part_stays_hidden_in_a_range_as_wide():
    values = np.random.default_rng(1).poisson(30, (100, 1, 1)).astype(float)
    bounds = np.full((2, *values.shape), np.nan)
    bounds[:, ::3] = values[::3] - 1, values[::3] + 3
    values[::3] = np.nan
    for series in simulated_from(values, bounds):
        np.testing.assert_array_equal(np.diff(series.bounds, axis=0), np.diff(bounds, axis=0))
        assert np.nanmean(series.bounds) == pytest.approx(30, abs=4)


@pytest.mark.parametrize("method", ["qmle", "icls"])
def test_no_limit_of_the_normalised_A_lies_beyond_one(method):
    y = np.random.default_rng(2).poisson(5, (60, 2, 2))
    frame = matinar.fit(y, 1, method, trend=False).bootstrap(10, 1, workers=1).to_frame()
    ends = frame.query("parameter == 'A'")
    assert ends.upper.max() == 1 and ends.lower.min() >= -1


def test_a_fit_that_explodes_is_refused():
    growing = np.random.default_rng(1).poisson(5 * 1.05 ** np.arange(80))[:, None, None]
    fit = matinar.fit(growing, 1, "icls")
    with pytest.raises(matinar.InputError, match=f"{fit.spectral_radius:.3f}"):
        fit.bootstrap(10)


def test_series_from_an_invalid_fit_have_the_moments_of_the_counts():
    y = np.random.default_rng(1).poisson([[8, 30], [100, 400]], (200, 2, 2))
    fit = matinar.fit(y, 1, "icls", starts=1)
    drawn = _simulate(fit, 100, np.random.default_rng(1))
    assert not fit.is_valid and (drawn[:, 0] == y[0]).all()
    np.testing.assert_allclose(drawn.mean(axis=(0, 1)), y.mean(axis=0), atol=0.4)
    np.testing.assert_allclose(drawn.var(axis=(0, 1)), y.var(axis=0), rtol=0.1)


def test_an_interval_that_no_draw_gives_is_null_in_json():
    fit = matinar.fit(asymmetric(1).simulate(5000, 1), 1, "icls", starts=1)
    noise = refit(fit, monthly(np.random.default_rng(0).poisson(5, (80, 2, 3))))
    assert fit.is_valid and "overdispersion" not in noise.by_cell
    printed = json.dumps(Bootstrap(fit, [noise, noise]).to_record(), allow_nan=False)
    lower = {each["parameter"]: each["lower"] for each in json.loads(printed)["intervals"]}
    assert lower["overdispersion"] == [[None] * 3] * 2 and np.isfinite(lower["Lambda"]).all()
