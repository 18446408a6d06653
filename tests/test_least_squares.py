import json
import tracemalloc

import numpy as np
import pytest
from helpers import DATA, asymmetric, estimates, flat, truth
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.api import VAR

import matinar
from benchmarks import literal
from matinar.estimation import least_squares


@pytest.fixture(scope="module")
def y():
    return asymmetric().simulate(400, seed=1).astype(float)


def jacobian(function, point, step=1e-6):
    return np.array(
        [
            (function(point + step * e) - function(point - step * e)) / (2 * step)
            for e in np.eye(len(point))
        ]
    ).T


def test_projection_and_icls_equal_the_papers_literal_steps(y):
    projected = literal.project(literal.vector_fit(y, 2)[1], 2, 3)
    np.testing.assert_allclose(estimates(matinar.fit(y, 2, "proj")), flat(*projected), atol=1e-9)
    result = matinar.fit(y, 2, "icls", starts=1)
    np.testing.assert_allclose(estimates(result), flat(*literal.icls(y, 2)), atol=2e-6)
    np.testing.assert_allclose(
        result.residuals, literal.residuals(y, result.A, result.B, result.Lambda), atol=1e-10
    )


def test_criteria_equal_their_formulas(y):
    np.testing.assert_allclose(
        matinar.select_order(y, 2, starts=1).values, literal.ic1(y, 2), atol=1e-9
    )
    np.testing.assert_allclose(matinar.select_order(y, 5, "e1").values, literal.e1(y, 5), atol=1e-9)
    common = [
        literal.criterion(matinar.fit(y[3 - p :], p, "icls").residuals, len(y) - 3, p)
        for p in (1, 2, 3)
    ]
    np.testing.assert_allclose(matinar.select_order(y, 3, "ic1_common").values, common, atol=1e-9)


@pytest.mark.parametrize("criterion", ["ic1", "ic1_common", "e1"])
def test_long_series_reveal_the_order(criterion):
    assert matinar.select_order(asymmetric().simulate(20_000, 2), 4, criterion).order == 2


@pytest.mark.parametrize("kind", ["sandwich", "theorem"])
def test_icls_errors_equal_theorem_4_with_numerical_derivatives(y, kind):
    result = matinar.fit(y, 2, "icls")

    def parts(theta):
        return theta[:8].reshape(2, 2, 2), theta[8:26].reshape(2, 3, 3), theta[26:].reshape(2, 3)

    theta, errors = estimates(result), result.residuals.reshape(-1, 6)
    P = jacobian(lambda t: literal.residuals(y, *parts(t)).ravel(), theta).reshape(-1, 6, 32)
    gamma = np.zeros((2, 32))
    gamma[0, :4], gamma[1, 4:8] = theta[:4], theta[4:8]
    inverse = np.linalg.inv(np.einsum("tck,tcl->kl", P, P) + gamma.T @ gamma)
    scores = np.einsum("tck,tc->tk", P, errors)
    meat = (
        scores.T @ scores
        if kind == "sandwich"
        else np.einsum("tck,cd,tdl->kl", P, errors.T @ errors / len(errors), P, optimize=True)
    )
    covariance, found = inverse @ meat @ inverse, result.standard_errors(kind)
    np.testing.assert_allclose(estimates(found), np.sqrt(covariance.diagonal()), rtol=1e-5)
    G = jacobian(
        lambda t: flat(*(np.kron(b, a) for a, b in zip(*parts(t)[:2], strict=True))), theta
    )
    np.testing.assert_allclose(
        found.Phi.ravel(), np.sqrt((G @ covariance @ G.T).diagonal()), rtol=1e-5
    )


@pytest.mark.parametrize("kind", ["sandwich", "theorem"])
def test_projection_errors_equal_the_delta_method_at_a_kronecker_point(y, kind):
    result = matinar.fit(y, 2, "proj")
    X, _, U = literal.vector_fit(y, 2)
    bread = np.linalg.inv(X.T @ X)
    influence = np.einsum("tk,tc->tkc", X @ bread, U).reshape(len(X), -1)
    covariance = (
        influence.T @ influence
        if kind == "sandwich"
        else np.kron(bread, U.T @ U / (len(y) - 6 - 2))
    )
    Psi = np.vstack(
        [
            *(np.kron(b, a).T for a, b in zip(result.A, result.B, strict=True)),
            literal.vec(result.Lambda),
        ]
    )
    G = jacobian(lambda psi: flat(*literal.project(psi.reshape(Psi.shape), 2, 3)), Psi.ravel())
    np.testing.assert_allclose(
        estimates(result.standard_errors(kind)),
        np.sqrt((G @ covariance @ G.T).diagonal()),
        rtol=1e-5,
    )


@pytest.mark.parametrize("thinning", ["kronecker", "sequential"])
@pytest.mark.parametrize("method", ["proj", "icls"])
def test_intervals_cover_at_their_level(method, thinning):
    process = asymmetric(thinning=thinning)
    fits = (matinar.fit(process.simulate(4000, seed), 2, method, starts=1) for seed in range(200))
    covered = np.array(
        [np.abs(estimates(f) - truth(process)) <= 1.96 * estimates(f.se) for f in fits]
    )
    assert 0.935 < covered.mean() < 0.965
    assert covered.mean(axis=0).min() > 0.88


@given(st.integers(1, 3), st.integers(1, 3), st.integers(1, 2), st.integers(0, 999))
def test_transposing_the_data_swaps_the_coefficients(m, n, order, seed):
    y = matinar.Process(np.eye(m), 0.6 * np.eye(n), np.full((m, n), 3)).simulate(150, seed)
    one, other = (matinar.fit(z, order, "icls") for z in (y, y.swapaxes(1, 2)))
    np.testing.assert_allclose(one.fitted, other.fitted.swapaxes(1, 2), atol=1e-5)
    np.testing.assert_allclose(np.linalg.norm(one.A, axis=(1, 2)), 1)
    assert (one.A.sum(axis=(1, 2)) > 0).all()


def test_passes_over_the_series_give_the_same_fit_as_moments(y, monkeypatch):
    expected = estimates(matinar.fit(y, 2, "icls"))
    monkeypatch.setattr(least_squares, "largest_moment_order", lambda shape: 0)
    np.testing.assert_allclose(estimates(matinar.fit(y, 2, "icls")), expected, atol=1e-6)


def test_further_starts_escape_local_minima():
    drifts = (
        np.random.default_rng(seed).normal(0, 0.1, (120, 3, 3)).cumsum(axis=0) for seed in range(20)
    )
    drifting = [np.random.default_rng(0).poisson(20 * np.exp(drift)) for drift in drifts]
    one, many = (
        np.array([(matinar.fit(y, 3, "icls", starts=k).residuals ** 2).sum() for y in drifting])
        for k in (1, None)
    )
    assert (many <= one + 1e-6).all() and (many < one - 1).any()


def test_counts_in_the_millions_lose_no_accuracy(y):
    shifted = matinar.fit(y + 10**7, 2, "icls")
    assert shifted.converged
    np.testing.assert_allclose(shifted.B, matinar.fit(y, 2, "icls").B, atol=1e-7)


@pytest.mark.parametrize("method", ["icls", "qmle"])
def test_an_unconverged_fit_says_so(y, method):
    with pytest.warns(matinar.ConvergenceWarning, match="did not converge"):
        result = matinar.fit(y, 2, method, max_iterations=1)
    assert not result.converged and "NO, after" in result.summary()


@pytest.mark.parametrize("method", ["icls", "qmle"])
def test_a_large_matrix_needs_no_array_of_cells_squared(method):
    y = np.random.default_rng(1).poisson(2.0, (31, 50, 60))
    y = y[1:] + y[:-1]
    matinar.fit(y[:, :8, :8], 1, method)  # Loads the compiled code outside the measurement.
    tracemalloc.start()
    result = matinar.fit(y, 1, method, trend=False)
    result.forecast(2), result.summary()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.converged and peak < 8 * 3000**2 / 2
    with pytest.raises(matinar.InputError, match="up to 2,000 parameters"):
        result.standard_errors()


def test_mar_equals_tensorts():
    y = (
        np.loadtxt(DATA / "tensorts_series.csv", delimiter=",", skiprows=1)
        .reshape(-1, 3, 2)
        .swapaxes(1, 2)
    )
    result = matinar.fit_mar(y, 2)
    expected = json.loads((DATA / "tensorts_fit.json").read_text())["kron_B_A_by_lag"]
    np.testing.assert_allclose(
        [np.kron(b, a) for a, b in zip(result.A, result.B, strict=True)],
        expected,
        atol=1e-8,
        rtol=0,
    )


@pytest.mark.parametrize("adjusted", [True, False])
def test_mginar_and_its_portmanteau_equal_statsmodels(y, adjusted):
    ours, theirs = matinar.fit_mginar(y, 2), VAR(literal.vec(y)).fit(2)
    np.testing.assert_allclose(ours.Phi, theirs.coefs, atol=1e-10)
    np.testing.assert_allclose(literal.vec(ours.residuals), theirs.resid, atol=1e-9)
    np.testing.assert_allclose(
        literal.vec(ours.forecast(5).mean), theirs.forecast(literal.vec(y), 5)
    )
    test, expected = (
        matinar.portmanteau(ours, 10, adjusted=adjusted),
        theirs.test_whiteness(10, adjusted=adjusted),
    )
    assert (test.statistic[-1], test.df[-1], test.p_value[-1]) == pytest.approx(
        (expected.test_statistic, expected.df, expected.pvalue)
    )
    assert np.isnan(test.p_value[:2]).all()


def test_minar_is_a_vector_model_for_each_column(y):
    result = matinar.fit_minar(y, [1, 3, 2], by="column")
    for j, order in enumerate([1, 3, 2]):
        np.testing.assert_allclose(
            result.residuals[:, :, j], VAR(y[:, :, j]).fit(order).resid[3 - order :], atol=1e-9
        )
    assert result.n_parameters == 6 * 4 + 6


def test_forecast_means_follow_the_recursion_and_errors_are_norms(y):
    result = matinar.fit(y[:-3], 2, "icls")
    path = list(y[:-3])
    for _ in range(3):
        path.append(
            result.Lambda + sum(result.A[k] @ path[-1 - k] @ result.B[k].T for k in range(2))
        )
    np.testing.assert_allclose(result.forecast(3).mean, path[-3:])
    norms = [np.linalg.norm(a - b) for a, b in zip(path[-3:], y[-3:], strict=True)]
    np.testing.assert_allclose(
        matinar.cmpe(result.forecast(3), y[-3:]), np.cumsum(norms) / [1, 2, 3]
    )
