import json
from functools import cache

import numpy as np
import pytest
from helpers import DATA, asymmetric, monthly
from statsmodels.tsa.statespace.structural import UnobservedComponents

import matinar
from matinar.data.timeline import Timeline
from matinar.inar.drift import Drift, Steps, cosines
from matinar.inar.qmle.descent import minimise
from matinar.inar.qmle.likelihood import QuasiLikelihood
from matinar.inar.qmle.search import build_likelihood
from matinar.inar.qmle.smoothness import Smoothness, weigh, with_cosines, without_charge
from matinar.inar.specification import Specification
from matinar.presentation.inar.sentences import CLEAR

MONTHS = Timeline("month", 24_000, 120)


def wave(seed, own=0.3, length=120):
    """Two cells whose new events swing between about 20 and 45, and their true means."""
    rng = np.random.default_rng(seed)
    new = 30 * np.exp(0.4 * np.sin(np.arange(length)[:, None, None] / 12 + [[0, 2]]))
    y = rng.poisson(new)
    y[0] = y[0] / (1 - own)
    for t in range(1, length):
        y[t] += rng.binomial(y[t - 1], own)
    return monthly(y), new


@cache
def fitted_wave():
    return matinar.fit(wave(1)[0], 1, drift=True, season=False)


def claims(fit):
    return [text for text in fit.summarise().opening if CLEAR in text]


@pytest.mark.slow
@pytest.mark.parametrize("fit", [matinar.fit, matinar.fit_additive])
def test_a_drifting_level_is_not_taken_for_carry_over(fit):
    result = fit(matinar.read_counts(DATA / "cases/drift_only.csv"))
    assert result.drift and result.decompose().shares["new"] > 0.85 and not claims(result)
    assert "24 months" in result.summarise().opening[0]


@pytest.mark.slow
@pytest.mark.parametrize("fit", [matinar.fit, matinar.fit_additive])
def test_real_effects_are_found_beside_the_drift(fit):
    result = fit(matinar.read_counts(DATA / "cases/drift_and_carry_over.csv"))
    assert result.carryover.own().sum(axis=0).mean() == pytest.approx(0.3, abs=0.05)
    assert result.carryover.between[1][0, 1, 0] == pytest.approx(0.2, abs=0.05)
    (claim,) = claims(result)
    assert claim.index("East") < claim.index("North")


@pytest.mark.slow
def test_the_own_effect_has_little_bias_and_an_honest_error():
    fits = [matinar.fit(wave(seed, 0.5)[0], 1, drift=True, season=False) for seed in range(20)]
    errors = np.array([fit.B[0].diagonal() - 0.5 for fit in fits])
    assert abs(errors.mean()) < 0.06
    assert 0.7 < (errors / [fit.se.B[0].diagonal() for fit in fits]).std() < 1.3


def test_drift_is_off_when_declined_or_when_the_trend_is_given():
    y = wave(1)[0]
    assert matinar.fit(y, 1).drift
    for settings in ({"drift": False}, {"trend": False}, {"trend": True}, {"method": "icls"}):
        result = matinar.fit(y, 1, **settings)
        assert result.drift is None and "drift" not in result.chosen


def test_counts_without_drift_get_the_fit_without_it():
    y = monthly(asymmetric(1).simulate(200, 1))
    np.testing.assert_array_equal(matinar.fit(y).fitted, matinar.fit(y, drift=False).fitted)


@pytest.mark.parametrize(
    ("length", "settings", "named"),
    [(120, {"drift": "yes"}, "yes"), (47, {}, "48"), (120, {"method": "icls"}, "qmle")],
)
def test_a_drift_that_cannot_be_fitted_is_refused(length, settings, named):
    with pytest.raises(matinar.InputError, match=f"drift.*{named}"):
        matinar.fit(wave(1)[0][:length], **{"drift": True} | settings)


def test_lambda_is_the_mean_of_a_course_that_follows_the_truth():
    fit, truth = fitted_wave(), wave(1)[1][1:]
    parts = fit.decompose()
    np.testing.assert_allclose(parts.mean[..., 0].mean(axis=0), fit.Lambda)
    np.testing.assert_allclose(parts.drift, parts.mean[..., 0])
    np.testing.assert_allclose(fit.residuals.mean(axis=0), 0, atol=0.1)
    assert np.corrcoef(parts.drift.ravel(), truth.ravel())[0, 1] > 0.9
    lines = parts.plot().axes[0].lines
    assert any(np.array_equal(line.get_ydata(), parts.drift[:, 0, 0]) for line in lines)


def test_all_the_cosines_together_are_a_random_walk():
    waves = cosines(MONTHS, MONTHS, 20_000)
    # The variance of a walk's change is the number of its steps.
    for steps in (1, 10, 100):
        assert ((waves[:, 5 + steps] - waves[:, 5]) ** 2).sum() == pytest.approx(steps, abs=0.01)


def test_the_cost_of_a_drift_is_that_of_a_gaussian_marginal_likelihood():
    rng, own, shared = np.random.default_rng(1), 2e-6, 5e-6
    waves = cosines(MONTHS, MONTHS[1:], 10)
    y = monthly(rng.poisson(1e4 * np.exp(np.sin(np.arange(120) / 15) / 50), (2, 1, 120)).T)
    scale, spec = np.ones((1, 2)), Specification(1)
    smoothness = Smoothness(Steps(own * scale, shared))
    problem = build_likelihood(QuasiLikelihood, y, None, spec, scale, 1, y.values * 1.0)
    problem = with_cosines(problem, waves, smoothness, scale)
    start = next(problem.starts())
    problem = type(problem)(**vars(problem) | {"lags": 0 * problem.lags})
    at = minimise(problem, start, 1e-12).end
    deviance = 2 * at.half_deviance.sum()
    # Large counts have normal logarithms, with the variance 1 / mean.
    logs = np.log(problem.y / at.point.Lambda[..., None]).ravel() * 100
    covariance = np.eye(len(logs)) + 1e4 * np.kron(own * np.eye(2) + shared, waves.T @ waves)
    exact = logs @ np.linalg.solve(covariance, logs) + np.linalg.slogdet(covariance)[1]
    cost = weigh(problem, at, 10, smoothness, scale).cost
    assert cost > 20 and deviance + cost == pytest.approx(exact, abs=1)


@pytest.mark.parametrize("charge", [1, 1e5], ids=["mild", "down to the floor"])
def test_taking_the_charge_back_gives_means_at_the_level_of_the_counts(charge):
    y, scale = monthly(np.random.default_rng(0).poisson(50, (120, 1, 2))), np.ones((1, 2))
    smoothness = Smoothness(Steps(1e-4 * scale, 1e-4), on_Lambda=charge * scale)
    problem = build_likelihood(QuasiLikelihood, y, None, Specification(1), scale, 1, y.values * 1.0)
    problem = with_cosines(problem, cosines(MONTHS, MONTHS[1:], 10), smoothness, scale)
    point = without_charge(problem, minimise(problem, next(problem.starts()), 1e-9).end)
    np.testing.assert_allclose(problem.evaluate(point).mean.mean(-1), problem.y.mean(-1), 0.03)


def test_new_counts_move_the_level_as_a_kalman_filter_does():
    counts = 1e4 + np.random.default_rng(1).normal(0, 100, 200)
    one = np.ones((1, 1))
    drift = Drift(MONTHS, one, np.zeros((1, 1, 4)), Steps(3e-6 * one, 1e-6), one, 0)
    levels = np.full((200, 1, 1), 1e4)
    ours = 1e4 * drift.corrections(counts[:, None, None], 0 * levels, levels).ravel()
    theirs = UnobservedComponents(counts, "llevel").filter([1e4, 400]).predicted_state[0]
    np.testing.assert_allclose(ours[100:], theirs[100:], atol=0.3)


def test_forecasts_go_on_from_the_latest_level_and_grow_less_sure():
    fit = fitted_wave()
    last, forecast = fit.decompose().drift[-1].ravel(), fit.forecast(60, paths=2000)
    settled = np.linalg.solve(np.eye(2) - fit.carryover.dense()[0], last)
    np.testing.assert_allclose(forecast.mean[-1].ravel(), settled)
    np.testing.assert_allclose(forecast.paths[:, -1].mean(axis=0).ravel(), settled, rtol=0.04)
    assert (forecast.paths[:, -1].std(axis=0) > 1.2 * forecast.paths[:, 5].std(axis=0)).all()


def test_the_level_follows_newer_counts_and_never_looks_ahead():
    fit = fitted_wave()
    values = np.concatenate([fit.series.values, np.full((40, 1, 2), 90.0)])
    values[130, 0, 0] = np.nan
    longer = monthly(values)
    np.testing.assert_allclose(fit.forecast(1, history=longer).mean, 90, rtol=0.03)
    means = fit.one_step_means(longer)
    for origin in (120, 121, 131, 140):
        ahead = fit.forecast(1, history=longer[:origin]).mean[0]
        np.testing.assert_allclose(ahead, means[origin - 1])


@pytest.mark.slow
def test_the_bootstrap_follows_the_drift():
    fit = fitted_wave()
    parts = fit.bootstrap(15, 1, workers=1).decompose()
    middle = (parts.lower + parts.upper)[..., 0] / 2
    assert np.corrcoef(middle.ravel(), parts.drift.ravel())[0, 1] > 0.95
    assert (parts.upper - parts.lower)[..., 0].mean() < fit.Lambda.mean()


@pytest.mark.slow
@pytest.mark.parametrize("model", ["matinar", "additive"])
def test_the_command_fits_and_saves_a_drift(model, run):
    wave(1)[0].to_frame().to_csv("counts.csv", index=False)
    command = "fit", "counts.csv", "--model", model, "--order", 1, "--json"
    assert not json.loads(run(*command, "--no-drift")[1])["drift"]
    assert json.loads(run(*command, "--drift", "--save", "fit.json")[1])["drift"]
    original = (matinar.fit if model == "matinar" else matinar.fit_additive)(
        matinar.read_counts("counts.csv"), 1, drift=True
    )
    loaded = matinar.load_fit("fit.json")
    np.testing.assert_array_equal(loaded.forecast(5).paths, original.forecast(5).paths)
    assert loaded.summary() == original.summary()


@pytest.mark.parametrize("damage", [{"weights": [[1]]}, {"shared_variance": -1}, {"base": 1}])
def test_a_saved_drift_loads_unless_it_is_damaged(damage, tmp_path):
    record = json.loads((DATA / "fit_v6_drift.json").read_text())
    assert record["version"] == 6 and matinar.load_fit(DATA / "fit_v6_drift.json").spec.drift
    record["drift"] |= damage
    (tmp_path / "fit.json").write_text(json.dumps(record))
    with pytest.raises(matinar.InputError, match="damaged"):
        matinar.load_fit(tmp_path / "fit.json")
