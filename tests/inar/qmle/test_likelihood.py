"""The objective against its formula, and its derivatives against finite differences."""

from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pytest
from helpers import LAMBDA, A, B, flat
from scipy import linalg, optimize, stats

from matinar.inar.additive import AdditiveLikelihood
from matinar.inar.qmle import newton
from matinar.inar.qmle.descent import _extrapolate, minimise
from matinar.inar.qmle.likelihood import Point, QuasiLikelihood
from matinar.inar.qmle.penalty import Penalty
from matinar.inar.qmle.standard_errors import qmle_errors
from matinar.inar.specification import Specification

PERIODS = 150
POINT = Point(A, B, 4 * LAMBDA, np.random.default_rng(0).normal(0.3, 0.2, (2, 3, 2)))


@pytest.fixture(params=[QuasiLikelihood, AdditiveLikelihood], ids=["product", "additive"])
def problem(request):
    """With two lags, two terms, gaps, a lasso and priors."""
    rng = np.random.default_rng(1)
    lags, design = rng.gamma(0.5, 6, (2, 2, 3, PERIODS)), rng.normal(size=(2, PERIODS))
    shapes = (2, 3), (2, 2, 3), (2, 3, 2), (2,)
    penalty = Penalty(*(rng.uniform(0.5, 3, shape) for shape in shapes))
    known = rng.random((2, 3, PERIODS)) > 0.1
    empty = request.param(np.zeros(known.shape), lags, design, penalty, known)
    return replace(empty, y=rng.poisson(empty.evaluate(POINT).mean).astype(float))


def objective(problem, point):
    return problem.objective(problem.evaluate(point))


def means(problem):
    return problem.evaluate(POINT).mean, slopes(lambda near: problem.evaluate(near).mean, POINT)


def slopes(function, point, step=1e-5):
    """By central differences, with the parameters in the first axis."""
    theta, edges = flat(*point), np.cumsum([part.size for part in point])[:-1]

    def at(values):
        parts = zip(np.split(values, edges), point, strict=True)
        return function(Point(*(part.reshape(like.shape) for part, like in parts)))

    return np.array([at(theta + d) - at(theta - d) for d in step * np.eye(len(theta))]) / (2 * step)


def test_the_objective_is_poisson_deviance_with_a_lasso_and_normal_priors(problem):
    penalty, lasso = problem.penalty, 0
    mean = POINT.Lambda[..., None] * np.exp(POINT.effects @ problem.design)
    for lag, i, j, k, c in product(*map(range, (2, 2, 3, 2, 3))):
        a, b = A[lag, i, k], B[lag, j, c]
        effect = a * (j == c) + b * (i == k) if type(problem) is AdditiveLikelihood else a * b
        mean[i, j] += effect * problem.lags[lag, k, c]
        if (i, j) != (k, c):
            lasso += effect * penalty.receiver[i, j] * penalty.sender[lag, k, c]

    def priors(centre):
        around = (penalty.precision * (POINT.effects - centre) ** 2).sum()
        return (around + penalty.centre_precision @ centre**2) / 2

    lost = stats.poisson.logpmf(problem.y, problem.y) - stats.poisson.logpmf(problem.y, mean)
    expected = lost[problem.known].sum() + lasso + optimize.minimize(priors, np.zeros(2)).fun
    assert objective(problem, POINT) == pytest.approx(expected, rel=1e-9)
    assert objective(problem.transposed(), POINT.transposed()) == pytest.approx(expected, rel=1e-9)


def test_newtons_step_equals_one_from_numerical_derivatives(problem, monkeypatch):
    monkeypatch.setattr(
        newton, "solve_box_qps", lambda H, g, *_: -np.linalg.solve(H[0], g[0])[None]
    )
    (mean, P), at = means(problem), problem.evaluate(POINT)
    (u, w), gradient = problem.derivatives(mean), slopes(partial(objective, problem), POINT)
    hessian = np.einsum("aijt,ijt,bijt->ab", P, w, P)
    effects = np.arange(32, 44).reshape(2, 3, 2)
    for cell in np.ndindex(2, 3):
        bend = problem.design * (u * at.level)[cell] @ problem.design.T
        upward = (bend + linalg.sqrtm(bend @ bend)) / 2
        own = np.ix_(effects[cell], effects[cell])
        hessian[own] += upward + np.diag(problem.penalty.precision[cell])
    values = np.hstack([*np.arange(8).reshape(A.shape), np.arange(26, 32).reshape(2, 3)])
    for i in range(2):
        row = np.append(values[i], effects[i])
        step = flat(*newton._Rows(problem, at).step(slice(i, i + 1)))
        np.testing.assert_allclose(hessian[row][:, row] @ step, -gradient[row], atol=1e-3)


def test_threads_take_the_step_that_one_block_does(problem, monkeypatch):
    whole = newton.improve_rows(problem, problem.evaluate(POINT))
    monkeypatch.setattr(newton, "_BLOCK", 1)
    by_row = newton.improve_rows(problem, problem.evaluate(POINT))
    np.testing.assert_allclose(flat(*by_row.point), flat(*whole.point), atol=1e-10)


def test_newtons_steps_converge_quickly(problem):
    at = problem.evaluate(POINT)
    for _ in range(12):
        at = newton.improve_rows(problem, at)
    assert np.abs(slopes(partial(objective, problem), at.point)[32:]).max() < 1e-3

    at = problem.evaluate(POINT._replace(Lambda=1.3 * POINT.Lambda, effects=POINT.effects + 0.2))
    for _ in range(6):
        at = newton.improve_shared_effects(problem, at)
    shared = at.point
    gradient = slopes(partial(objective, problem), shared)
    together = [gradient[26:32] @ shared.Lambda.ravel(), *gradient[32:].reshape(6, 2).sum(axis=0)]
    np.testing.assert_allclose(together, 0, atol=1e-2)


@pytest.mark.parametrize("large", [False, True])
def test_descent_ends_where_no_free_parameter_has_a_slope(problem, large, monkeypatch):
    monkeypatch.setattr(newton, "_NEWCOMERS", 1)
    charged = replace(problem.penalty, on_Lambda=np.full((2, 3), 0.5))
    problem = replace(problem, penalty=charged, large=large)
    descent = minimise(problem, next(problem.starts()), 1e-13, max_sweeps=100)
    gradient, theta = (
        slopes(partial(objective, problem), descent.end.point),
        flat(*descent.end.point),
    )
    assert descent.converged and gradient[theta == 0].min(initial=0) > -0.01
    np.testing.assert_allclose(gradient[26:], 0, atol=0.01)
    assert descent.objective < objective(problem, POINT)


def test_extrapolation_finds_the_limit_of_a_geometric_path():
    path = [Point(*(part * (1 + 0.2 * 0.75**k) for part in POINT)) for k in range(3)]
    limit, step = _extrapolate(path, reach=10)
    np.testing.assert_allclose(flat(*limit), flat(*POINT))
    assert step == pytest.approx(4) and _extrapolate(path, reach=2)[1] == 2


def test_the_errors_of_identified_quantities_equal_a_numerical_sandwich(problem):
    mean, P = means(problem)
    weights = problem.known / mean
    bread = np.einsum("aijt,ijt,bijt->ab", P, weights, P)

    def prior_slopes(point):
        return slopes(lambda near: problem.penalty.priors(near.effects), point, step=1)

    bread += slopes(prior_slopes, POINT, step=1)
    influence = np.linalg.pinv(bread, 1e-11) @ np.einsum(
        "aijt,ijt->at", P, weights * (problem.y - mean)
    )

    def identified(point):
        return flat(problem.form(point.A, point.B).dense(), point.Lambda, point.effects)

    expected = np.linalg.norm(slopes(identified, POINT).T @ influence, axis=1)
    se = qmle_errors(problem, Specification(2), POINT, mean.transpose(2, 0, 1))
    np.testing.assert_allclose(flat(se.Phi, se.Lambda, se.effects), expected, 1e-4, 1e-7)
