import numpy as np
import pytest
import statsmodels.api as sm
from helpers import LAMBDA, A, B, asymmetric, estimates, flat, monthly, truth
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special

import matinar
from benchmarks import literal
from matinar.estimation.box_qp import solve_box_qps


def with_level(log_factor, seed, scale=4):
    """Order 1, with Lambda multiplied by exp(log_factor[t])."""
    rng, y = np.random.default_rng(seed), [np.zeros((2, 3), int)]
    for factor in np.exp([log_factor[0]] * 20 + list(log_factor)):
        carried = rng.binomial(y[-1], A[0][:, None, :, None] * B[0][None, :, None, :]).sum(
            axis=(2, 3)
        )
        y.append(carried + rng.poisson(scale * LAMBDA * factor))
    return np.array(y[21:])


def loss(y, *parameters):
    mean = y[len(parameters[0]) :] - literal.residuals(y, *parameters)
    return (mean - special.xlogy(y[len(parameters[0]) :], mean)).sum()


@given(st.integers(1, 9), st.integers(0, 999))
def test_box_qp_equals_scipy(size, seed):
    rng = np.random.default_rng(seed)
    X, target = rng.standard_normal((size + 3, size)), 2 * rng.standard_normal(size + 3)
    lower, upper = -rng.random(size) * rng.integers(2, size=size), rng.random(size)
    found = solve_box_qps((X.T @ X)[None], -(target @ X)[None], lower[None], upper[None])[0]
    np.testing.assert_allclose(
        found, optimize.lsq_linear(X, target, (lower, upper), "bvls").x, atol=1e-8
    )


def test_box_qp_copes_with_more_variables_than_observations():
    rng = np.random.default_rng(0)
    X, target = rng.random((5, 80)), rng.standard_normal(5)
    bound = np.full((1, 80), 0.5)
    found = solve_box_qps((X.T @ X)[None], -(target @ X)[None], -bound, bound)[0]
    np.testing.assert_allclose(X @ found, target, atol=1e-6)


@pytest.mark.parametrize("scale", [0.03, 1, 500], ids=["sparse", "usual", "thousands"])
def test_a_general_optimiser_finds_nothing_better(scale):
    y = matinar.Process(A, B, scale * LAMBDA).simulate(200, 1).astype(float)
    result = matinar.fit(y, 2, trend=False)
    assert result.converged and result.is_valid and result.method == "qmle"

    def objective(theta):
        return loss(
            y,
            theta[:8].reshape(2, 2, 2),
            theta[8:26].reshape(2, 3, 3),
            scale * theta[26:].reshape(2, 3),
        )

    for start in (flat(A, B, LAMBDA), flat(result.A, result.B, result.Lambda / scale)):
        other = optimize.minimize(objective, start, bounds=[(0, 1)] * 26 + [(1e-8, None)] * 6)
        assert loss(y, result.A, result.B, result.Lambda) <= other.fun + 1e-4


def test_scalar_fit_and_errors_equal_statsmodels():
    y = matinar.Process([[[0.4]], [[0.3]]], np.ones((2, 1, 1)), [[2.0]]).simulate(500, 1)
    result, x = matinar.fit(y, 2, trend=False), y.ravel()
    with pytest.warns(UserWarning, match="Identity link"):
        model = sm.GLM(
            x[2:],
            np.c_[x[1:-1], x[:-2], np.ones(498)],
            sm.families.Poisson(sm.families.links.Identity()),
        )
    other = model.fit(tol=1e-12)
    bread, scores = other.normalized_cov_params, model.score_obs(other.params)
    np.testing.assert_allclose(flat(result.B, result.Lambda), other.params, rtol=1e-5)
    np.testing.assert_allclose(
        flat(result.se.B, result.se.Lambda),
        np.sqrt((bread @ scores.T @ scores @ bread).diagonal()),
        rtol=1e-4,
    )


def test_intervals_cover_with_overdispersed_innovations():
    process = asymmetric(1, innovations=matinar.NegativeBinomial(2))
    fits = (
        matinar.fit(process.simulate(1500, seed), 1, trend=False, starts=1) for seed in range(100)
    )
    covered = [np.abs(estimates(f) - truth(process)) <= 1.96 * estimates(f.se) for f in fits]
    assert 0.93 < np.mean(covered) < 0.97


def test_estimates_on_the_boundary_are_marked_and_get_no_stars():
    result = matinar.fit(matinar.Process(np.eye(2), 0.5 * np.eye(3), LAMBDA).simulate(300, 1), 1)
    assert result.at_boundary.B.any() and (result.B[result.at_boundary.B] == 0).all()
    assert not result.at_boundary.B[0].diagonal().any()
    assert ")b" in result.summary() and "on the boundary" in result.summary()


def test_explosive_counts_stop_at_a_probability_of_one():
    y = np.rint(3 * 1.15 ** np.arange(40)).reshape(-1, 1, 1)
    with pytest.warns(matinar.ModelWarning, match="not stationary"):
        result = matinar.fit(y, 1, trend=False)
    assert result.is_valid and result.at_boundary.B.all() and result.B.item() == pytest.approx(1)


@pytest.mark.parametrize("order", [1, 2])
def test_defaults_find_the_order_and_invent_no_terms(order):
    fits = [matinar.fit(monthly(asymmetric(order).simulate(1200, seed))) for seed in range(6)]
    assert [(f.order, f.terms) for f in fits] == [(order, ())] * 6
    assert "chosen by BIC" in fits[0].summary()


def test_season_is_found_and_keeps_its_phase():
    t = np.arange(245)
    result = matinar.fit(monthly(with_level(0.8 * np.cos(2 * np.pi * (t - 2) / 12), 1)))
    assert result.terms[:2] == ("cos(1/12)", "sin(1/12)") and result.order == 1
    np.testing.assert_allclose(result.effects.mean(axis=(0, 1)), [0.4, 0.693, 0, 0], atol=0.12)
    forecast = result.forecast(24)
    assert forecast.time[12 + forecast.mean[12:].sum(axis=(1, 2)).argmax()][-2:] in ("03", "04")


def test_trend_is_found_and_levels_off_in_forecasts():
    result = matinar.fit(monthly(with_level(0.01 * np.arange(200), 2)))
    assert result.terms == ("trend",)
    assert np.median(result.effects) == pytest.approx(0.01, abs=0.001)
    total = result.forecast(600).mean.sum(axis=(1, 2))
    assert total[0] < total[-1] < 1.2 * total[0] and total[-1] == pytest.approx(total[300])


def test_covariate_effects_are_recovered_with_honest_errors():
    x = 50 + 10 * np.random.default_rng(0).standard_normal(303)
    fits = [
        matinar.fit(with_level(0.04 * (x[:300] - 50), seed), 1, covariates=x, trend=False)
        for seed in range(40)
    ]
    z = np.array([(f.effects - 0.04) / f.se.effects for f in fits])
    assert abs(z.mean()) < 0.3 and 0.85 < z.std() < 1.2
    known = fits[0].forecast(3).mean
    np.testing.assert_allclose(fits[0].forecast(3, covariates=x[300:]).mean, known)
    assert (fits[0].forecast(3, covariates=x[300:] + 10).mean > known).all()
    with pytest.raises(matinar.InputError, match="no value for 304"):
        fits[0].forecast(4)


def test_tied_lags_decay_and_shrinkage_removes_cross_effects():
    y = asymmetric().simulate(300, 1)
    result = matinar.fit(y, 5, decay=0.5, shrinkage=1000, trend=False)
    np.testing.assert_allclose(result.B[4], result.B[1] / 8)
    np.testing.assert_allclose(result.se.B[4], result.se.B[1] / 8)
    assert result.B[1].any() and not (result.B * (1 - np.eye(3))).any()
    np.testing.assert_allclose(
        result.residuals, literal.residuals(y, result.A, result.B, result.Lambda), atol=1e-9
    )


@pytest.mark.filterwarnings("ignore::matinar.errors.DataWarning")
@given(
    st.integers(1, 3),
    st.integers(1, 4),
    st.integers(10, 70),
    st.sampled_from([0.05, 0.2, 3, 5000]),
    st.floats(0, 2),
    st.integers(0, 999),
)
def test_any_counts_give_a_valid_model_and_finite_forecasts(m, n, length, level, roughness, seed):
    rng = np.random.default_rng(seed)
    y = rng.poisson(level * np.exp(roughness * rng.standard_normal((length, m, n))))
    y[length // 2, 0, 0] += 1
    result = matinar.fit(monthly(y))
    lower, upper = result.forecast(3, paths=50).interval()
    assert result.is_valid and result.converged and "MAT-INAR" in result.summary()
    assert (
        (lower >= 0).all()
        and (lower <= upper).all()
        and np.isfinite(result.pearson_residuals).all()
    )
