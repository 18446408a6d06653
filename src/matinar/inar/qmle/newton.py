"""One bounded Newton step, taken in every row at once.

Given `B`, row `i` has the means `μ[j, t] = a @ X[:, j, t] + λ[j] F[j, t]` and any offset, where

- `a` is row `i` of every `A[l]`, side by side: `s = blocks * m` slopes;
- `X` is the likelihood's regressors, of shape `(s, n, t)`, and the same for all rows;
- `λ` is row `i` of `Lambda`, and `F[j] = exp(e[j] @ D)` for the cell's `k` effects and design `D`.

`a` and `λ`, in which the mean is linear, have bounds and are held together as `s + n` values.
With the objective's derivatives `u` and `w` in each mean, a gradient is `Σ u ∂μ` and a Hessian
`Σ w ∂μ ∂μ'`. Every array below has the `m` rows as its first axis.

A Hessian only steers, so a large problem makes do with a rough one. Gradients are always exact.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from matinar.inar.qmle.box_qp import solve_box_qps
from matinar.inar.qmle.likelihood import LAMBDA_FLOOR, Evaluation, Point, QuasiLikelihood
from matinar.support.arrays import Floats, Ints
from matinar.support.threads import in_blocks

_UNBOUNDED = 1e100
# Threads take the rows in blocks of about so many products of a count and a term.
_BLOCK = 600_000
# Above this mean, regressors differ too little from a constant for single precision.
_SINGLE_PRECISION_MEAN = 10_000
# A step in a large problem may lift at least so many of a row's slopes from zero.
_NEWCOMERS = 8


class _Rows:
    """The problem of all rows at a point, with `B` and the effects' common centre held fixed."""

    def __init__(self, problem: QuasiLikelihood, at: Evaluation) -> None:
        self.problem, self.at = problem, at
        point, penalty = at.point, problem.penalty
        self.values = np.hstack([*point.A, point.Lambda])
        self.lower, self.upper, self.movable = _bounds(problem, point)
        self.X = problem.regressors(point.B)
        self.lasso = np.hstack(list(problem.lasso_in_A(point.B)))  # (m, s)
        self.centre = penalty.centre(point.effects)  # (k,)
        u, self.w = problem.derivatives(at.mean)
        self.pull, flat_X = problem.pull(at, u), self.X.reshape(len(self.X), -1)
        in_a = u.reshape(len(u), -1) @ flat_X.T + self.lasso
        in_Lambda = (
            np.vecdot(u, at.level) + penalty.on_Lambda * problem.charged(at)
        ) / point.Lambda
        self.urge = -in_a / (np.sqrt(np.vecdot(flat_X, flat_X)) + 1e-100)
        single = problem.large and at.mean.mean(axis=-1).max() < _SINGLE_PRECISION_MEAN
        precision: Any = np.float32 if single else np.float64
        self.rough_X: Floats = self.X.astype(precision, copy=False)
        self.in_values = np.hstack([in_a, in_Lambda])
        self.in_effects = _times(self.pull, problem.design.T)
        self.in_effects += penalty.precision * (point.effects - self.centre)

    def objectives(self, at: Evaluation) -> Floats:
        (A, _, _, effects), penalty = at.point, self.problem.penalty
        cells = at.half_deviance + penalty.on_effects(effects, self.centre)
        cells += penalty.on_Lambda * self.problem.charged(at)
        return np.asarray(cells.sum(axis=1) + np.vecdot(self.lasso, np.hstack(list(A))))

    def working_set(self, rows: slice) -> Ints:
        """The places of the values to move. Of many slopes at zero, only the most eager do."""
        (m, size), s = self.values[rows].shape, len(self.X)
        every = np.tile(np.arange(size), (m, 1))
        if not self.problem.large:
            return every
        in_use = self.values[rows, :s] > 0
        urge = np.where(self.movable[rows, :s], self.urge[rows], -np.inf)
        ranked = np.argsort(-np.where(in_use, np.inf, urge), kind="stable")
        return np.hstack([ranked[:, : in_use.sum(axis=1).max() + _NEWCOMERS], every[:, s:]])

    def hessians(self, rows: slice, slopes: Ints) -> tuple[Floats, Floats, Floats]:
        """In `(a, λ)`, in each cell's effects, and between those and `a` and the cell's own `λ`.

        `∂μ` is `X` in `a`, `F` in `λ`, and `λ F D` in the effects. The shapes are
        `(m, s + n, s + n)`, `(m, n, k, k)` and `(m, n, k, s + 1)`.
        """
        problem, Lambda = self.problem, self.at.point.Lambda[rows, :, None]
        X = self.rough_X[slopes]
        D, root = problem.design.astype(X.dtype), np.sqrt(self.w[rows], dtype=X.dtype)
        X *= root[:, None]
        F = (self.at.level[rows] / Lambda).astype(X.dtype) * root
        (m, s, n, t), k, wFF = X.shape, len(D), F * F
        values, coupling = np.zeros((m, s + n, s + n)), np.empty((m, n, k, s + 1))
        values[:, :s, :s] = X.reshape(m, s, -1) @ X.reshape(m, s, -1).swapaxes(1, 2)
        X *= F[:, None]
        mixed = _times(X, np.vstack([np.ones(t), D], dtype=X.dtype).T)  # Σ w X F (1, D)
        values[:, :s, s:], values[:, s:, :s] = mixed[..., 0], mixed[..., 0].swapaxes(1, 2)
        values[:, range(s, s + n), range(s, s + n)] = wFF.sum(axis=-1)
        coupling[..., :s], coupling[..., s] = mixed[..., 1:].transpose(0, 2, 3, 1), _times(wFF, D.T)
        # The exponential bends too, by Σ u λ F D D'. Where that adds curvature, leaving it out
        # would overshoot.
        if problem.large:  # Roughly: in each period, take the larger of the two curvatures.
            effects = problem.design_products(np.maximum(wFF * Lambda**2, self.pull[rows]))
        else:
            bends, vectors = np.linalg.eigh(problem.design_products(self.pull[rows]))
            vectors *= np.sqrt(np.maximum(bends, 0))[..., None, :]
            effects = problem.design_products(wFF * Lambda**2) + vectors @ vectors.swapaxes(2, 3)
        effects += problem.penalty.precision[rows, ..., None] * np.eye(k)
        return values, effects, coupling * Lambda[..., None]

    def step(self, rows: slice) -> tuple[Floats, Floats]:
        """The steps in `(a, λ)` and in the effects, by the Schur complement.

        The effects have no bounds. So given a step `d` in the values, their best step is
        `-H⁻¹ g - H⁻¹ C d`, and a quadratic in `d` remains.
        """
        places, (m, n, k) = self.working_set(rows), self.in_effects[rows].shape
        moving, s = (np.arange(len(self.values))[rows, None], places), places.shape[1] - n
        hessian, effects, coupling = self.hessians(rows, places[:, :s])
        inverse = np.linalg.inv(effects)
        alone, response = inverse @ self.in_effects[rows, ..., None], inverse @ coupling
        C, R = (part.reshape(m, n * k, s + 1)[..., :s] for part in (coupling, response))
        of_Lambda = (coupling[..., None, :, s] @ response)[:, :, 0]
        hessian[:, :s, :s] -= C.swapaxes(1, 2) @ R
        hessian[:, s:, :s] -= of_Lambda[..., :s]
        hessian[:, :s, s:] -= of_Lambda[..., :s].swapaxes(1, 2)
        hessian[:, range(s, s + n), range(s, s + n)] -= of_Lambda[..., s]
        taken = (alone.swapaxes(2, 3) @ coupling)[:, :, 0]
        step = solve_box_qps(
            hessian,
            self.in_values[moving] - np.hstack([taken[..., :s].sum(axis=1), taken[..., s]]),
            np.minimum(self.lower[moving] - self.values[moving], 0) * self.movable[moving],
            np.maximum(self.upper[moving] - self.values[moving], 0) * self.movable[moving],
        )
        step[~np.isfinite(step).all(axis=1)] = 0
        follows = (R @ step[:, :s, None]).reshape(m, n, k) + response[..., s] * step[:, s:, None]
        in_values = np.zeros(self.values[rows].shape)
        np.put_along_axis(in_values, places, step, axis=1)
        return in_values, -alone[..., 0] - follows


def improve_rows(problem: QuasiLikelihood, at: Evaluation) -> Evaluation:
    """A step in `A`, `Lambda` and the effects that makes no row worse."""
    rows, point, (m, n, t) = _Rows(problem, at), at.point, problem.y.shape
    height = max(_BLOCK // (n * t * (len(rows.X) + len(problem.design))), 1)
    step, effect_step = map(np.vstack, zip(*in_blocks(rows.step, m, height), strict=True))

    def moved(size: Floats) -> Evaluation:
        values = np.clip(rows.values + size[:, None] * step, rows.lower, rows.upper)
        A = values[:, :-n].reshape(m, -1, m).swapaxes(0, 1)
        effects = point.effects + size[:, None, None] * effect_step
        return problem.evaluate(Point(A, point.B, values[:, -n:], effects), rows.X)

    end = _backtrack(moved, rows.objectives, at)
    return end._replace(point=problem.with_A(end.point._replace(A=point.A), end.point.A))


def _times(stack: Floats, matrix: Floats) -> Floats:
    """`stack @ matrix` as one large product, which is faster than many small ones."""
    return (stack.reshape(-1, len(matrix)) @ matrix).reshape(*stack.shape[:-1], matrix.shape[1])


def _bounds(problem: QuasiLikelihood, point: Point) -> tuple[Floats, Floats, Floats]:
    """The valid `a`, a floor under `λ`, and which may move; each `(m, s + n)`."""
    ceiling = np.hstack(list(problem.ceiling_of_A(point.B)))
    levels = np.ones(point.Lambda.shape)
    movable = np.isfinite(ceiling)
    if problem.support:
        ceiling = np.where(np.hstack(list(problem.support[0])), ceiling, 0)
        movable &= ceiling > 0
    return (
        np.hstack([np.zeros(ceiling.shape), LAMBDA_FLOOR * levels]),
        np.hstack([np.where(movable, ceiling, _UNBOUNDED), np.inf * levels]),
        np.hstack([movable, levels]),
    )


def improve_shared_effects(problem: QuasiLikelihood, at: Evaluation) -> Evaluation:
    """Move all cells' effects together, which their pull on each other resists one by one.

    Every Lambda is rescaled in the same step, since a wider swing needs a lower base. So the step
    has `1 + k` entries, and multiplies the innovation mean by `exp(step @ (1, D))`.
    """
    point, level, mean, _ = at
    u, w = problem.derivatives(mean)
    design = np.vstack([np.ones(level.shape[-1]), problem.design])
    centre = np.append(0, problem.penalty.centre(point.effects))
    prior = np.append(1e-9, problem.penalty.centre_precision)
    gradient = design @ problem.pull(at, u).sum(axis=(0, 1)) + prior * centre
    if not problem.large:
        gradient[0] += (problem.penalty.on_Lambda * point.Lambda).sum()
    hessian = design * (w * level**2).sum(axis=(0, 1)) @ design.T
    step = -np.linalg.solve(hessian + np.diag(prior), gradient)
    step /= max(np.abs(step @ design).max(), 1)

    def moved(size: Floats) -> Evaluation:
        scaled = np.maximum(point.Lambda * np.exp(size * step[0]), LAMBDA_FLOOR)
        Lambda = np.where(point.Lambda > 2 * LAMBDA_FLOOR, scaled, point.Lambda)
        return problem.evaluate(Point(point.A, point.B, Lambda, point.effects + size * step[1:]))

    return _backtrack(moved, lambda end: np.array([problem.objective(end)]), at)


def _backtrack(
    moved: Callable[[Floats], Evaluation],
    objectives: Callable[[Evaluation], Floats],
    start: Evaluation,
) -> Evaluation:
    """Shorten the step of each separate problem until it is no worse, beyond rounding."""
    before = objectives(start)
    size = np.ones(len(before))
    for _ in range(20):
        end = moved(size)
        worse = ~(objectives(end) <= before + 1e-12 * (np.abs(before) + 1))
        if not worse.any():
            return end
        size[worse] *= 0.4
    return moved(np.where(worse, 0, size))
