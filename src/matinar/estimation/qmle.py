"""Poisson quasi-likelihood, constrained to a valid model.

Given `B`, the objective splits into one small problem for each row: that row of every `A[l]`,
with the innovation parameters of its cells. Given `A` it splits by column. A sweep takes a
bounded Newton step in all rows, then in all columns, then in the effects that all cells share.
No array has `(mn)²` entries, and the size of the counts does not affect the conditioning.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from matinar.arrays import Floats
from matinar.estimation.box_qp import solve_box_qps
from matinar.estimation.penalty import Penalty
from matinar.forecasting.terms import multiplier
from matinar.progress import track

# Keeps the logarithm finite. An estimate at this floor is on the boundary.
LAMBDA_FLOOR = 1e-8
MAX_SWEEPS = 2_000


class Point(NamedTuple):
    """Parameters, with a pair `(A, B)` for each block of lags."""

    A: Floats
    B: Floats
    Lambda: Floats
    effects: Floats

    def transposed(self) -> "Point":
        return Point(self.B, self.A, self.Lambda.T, self.effects.swapaxes(0, 1))


class Descent(NamedTuple):
    point: Point
    objective: float
    sweeps: int
    converged: bool


@dataclass(frozen=True, eq=False)
class QuasiLikelihood:
    """`y` is `(m, n, t)`, `lags` is `(blocks, m, n, t)` and `design` is `(terms, t)`."""

    y: Floats
    lags: Floats
    design: Floats
    penalty: Penalty

    def transposed(self) -> "QuasiLikelihood":
        y, lags = self.y.swapaxes(0, 1).copy(), self.lags.swapaxes(1, 2).copy()
        return replace(self, y=y, lags=lags, penalty=self.penalty.transposed())

    def innovation_mean(self, point: Point) -> Floats:
        return point.Lambda[..., None] * multiplier(point.effects, self.design)

    def mean(self, point: Point) -> Floats:
        carried = np.hstack(list(point.A)) @ self._regressors(point.B).reshape(-1, self.y[0].size)
        return np.asarray(carried.reshape(self.y.shape) + self.innovation_mean(point))

    def half_deviance(self, mean: Floats) -> Floats:
        """Each cell's negative quasi-log-likelihood, measured from a perfect fit."""
        ratio = mean / np.maximum(self.y, 1)
        return np.asarray((mean - self.y - self.y * np.log(ratio, out=ratio)).sum(axis=-1))

    def objective(self, point: Point) -> float:
        return float(self.half_deviance(self.mean(point)).sum()) + self.penalty.value(point)

    def minimise(self, point: Point, tolerance: float, max_sweeps: int = MAX_SWEEPS) -> Descent:
        """Descend until a sweep gains less than the share `tolerance` of the objective.

        Alternating steps zigzag along valleys, so every third sweep starts from an extrapolation,
        which is kept only if it ends lower.
        """
        flipped = self.transposed()
        objective, reach = np.inf, 4.0
        path: list[Point] = []
        for sweep in track(range(1, max_sweeps + 1), "QMLE", total=False):
            start, step = _extrapolate(path, reach) if len(path) == 3 else (point, 1.0)
            found = self._improve_rows(flipped._improve_rows(start.transposed()).transposed())
            if len(self.design):
                found = self._improve_shared_effects(found)
            value = self.objective(found)
            if step > 1 and not value < objective:
                path, reach = [point], max(step / 4, 2)
                continue
            point, gain, objective = found, objective - value, value
            if step == 1 and gain < tolerance * (objective + 1):
                return Descent(point, objective, sweep, True)
            path = [point] if len(path) == 3 else [*path, point]
            reach *= 4 if step == reach else 1
        return Descent(point, objective, max_sweeps, False)

    def _regressors(self, B: Floats) -> Floats:
        """`Y B'` for every block, as `(blocks * m, n, t)`."""
        return (B[:, None] @ self.lags).reshape(-1, *self.y.shape[1:])

    def _derivatives(self, mean: Floats) -> tuple[Floats, Floats]:
        """The first and second derivative of the objective in each mean."""
        ratio = self.y / mean
        # A zero count has no curvature; a little of the expected information stands in.
        return 1 - ratio, (ratio + 0.01) / mean

    def _improve_rows(self, point: Point) -> Point:
        A, B, Lambda, effects = point
        blocks, m, n = len(A), *Lambda.shape
        slopes = blocks * m
        regressors = self._regressors(B)
        flat = regressors.reshape(slopes, -1)
        lasso = np.hstack(list(self.penalty.gradient_in_A(B)))
        centre = self.penalty.centre(effects)

        def row_objectives(values: Floats, effects: Floats) -> tuple[Floats, Floats, Floats]:
            factor = multiplier(effects, self.design)
            mean = (values[:, :slopes] @ flat).reshape(factor.shape)
            mean += values[:, slopes:, None] * factor
            cells = self.half_deviance(mean) + self.penalty.on_effects(effects, centre)
            return cells.sum(axis=1) + (lasso * values[:, :slopes]).sum(axis=1), mean, factor

        values = np.hstack([*A, Lambda])
        before, mean, factor = row_objectives(values, effects)
        first, second = self._derivatives(mean)

        hessian = np.zeros((m, slopes + n, slopes + n))
        for row, root in enumerate(np.sqrt(second).reshape(m, -1)):
            weighted = flat * root
            hessian[row, :slopes, :slopes] = weighted @ weighted.T
        by_column = regressors.swapaxes(0, 1)
        levels = np.arange(slopes, slopes + n)
        weighted = second * factor
        hessian[:, :slopes, slopes:] = (by_column @ weighted.transpose(1, 2, 0)).transpose(2, 1, 0)
        hessian[:, slopes:, :slopes] = hessian[:, :slopes, slopes:].swapaxes(1, 2)
        hessian[:, levels, levels] = (weighted * factor).sum(axis=-1)
        gradient = np.hstack([first.reshape(m, -1) @ flat.T + lasso, (first * factor).sum(axis=-1)])

        # The effects are unbounded and each belongs to one cell, so they are eliminated first.
        terms = len(self.design)
        own_gradient, coupling = np.zeros((m, n, terms)), np.zeros((m, n, terms, slopes + n))
        if terms:
            level = Lambda[..., None] * factor
            own_gradient = (first * level) @ self.design.T + self.penalty.precision * (
                effects - centre
            )
            own_hessian = self._effect_curvature(first, second, level)
            own_hessian += self.penalty.precision[..., None] * np.eye(terms)
            weighted = second * level
            for column in range(n):
                products = (weighted[:, column, None] * self.design).reshape(m * terms, -1)
                coupling[:, column, :, :slopes] = (products @ by_column[column].T).reshape(
                    m, terms, -1
                )
                own = weighted[:, column] * factor[:, column]
                coupling[:, column, :, slopes + column] = own @ self.design.T
            inverse = np.linalg.inv(own_hessian)
            stacked = coupling.reshape(m, n * terms, -1).swapaxes(1, 2)
            own_gradient, coupling = (inverse @ own_gradient[..., None])[..., 0], inverse @ coupling
            hessian -= stacked @ coupling.reshape(m, n * terms, -1)
            gradient -= (stacked @ own_gradient.reshape(m, -1, 1))[..., 0]

        largest = np.repeat(B.max(axis=(1, 2)), m)
        lower = np.concatenate([np.zeros(slopes), np.full(n, LAMBDA_FLOOR)])
        upper = np.concatenate([1 / np.maximum(largest, 1e-100), np.full(n, np.inf)])
        # A block whose B is zero says nothing about its A, which then stays where it is.
        active = np.concatenate([largest > 0, np.ones(n, bool)])
        step = solve_box_qps(
            hessian,
            gradient,
            np.minimum(lower - values, 0) * active,
            np.maximum(upper - values, 0) * active,
        )
        step[~np.isfinite(step).all(axis=1)] = 0
        effect_step = -own_gradient - (coupling @ step[:, None, :, None])[..., 0]

        def moved(size: Floats) -> tuple[Floats, Floats]:
            bounded = np.clip(values + size[:, None] * step, lower, upper)
            return bounded, effects + size[:, None, None] * effect_step

        values, effects = moved(_backtrack(lambda size: row_objectives(*moved(size))[0], before))
        found = values[:, :slopes].reshape(m, blocks, m).swapaxes(0, 1)
        # A vanished block keeps its old A and a zero B, from where the next step can revive it.
        scale = found.max(axis=(1, 2), keepdims=True)
        A = np.where(scale > 0, found / np.where(scale > 0, scale, 1), A)
        return Point(A, B * scale, values[:, slopes:], effects)

    def _effect_curvature(self, first: Floats, second: Floats, level: Floats) -> Floats:
        terms = len(self.design)
        pairs = (self.design[:, None] * self.design).reshape(terms * terms, -1)
        weights = second * level**2
        curvature = (weights @ pairs.T).reshape(*level.shape[:2], terms, terms)
        # The exponential bends too. Where that adds curvature, leaving it out would overshoot.
        values, vectors = np.linalg.eigh(((first * level) @ pairs.T).reshape(curvature.shape))
        bend = vectors * np.maximum(values, 0)[..., None, :] @ vectors.swapaxes(-1, -2)
        return np.asarray(curvature + bend)

    def _improve_shared_effects(self, point: Point) -> Point:
        """Move all cells' effects together, which their pull on each other resists one by one.

        Every Lambda is rescaled in the same step, since a wider swing needs a lower base.
        """
        level, mean = self.innovation_mean(point), self.mean(point)
        first, second = self._derivatives(mean)
        design = np.vstack([np.ones(level.shape[-1]), self.design])
        centre = np.append(0, self.penalty.centre(point.effects))
        prior = np.append(1e-9, self.penalty.centre_precision)
        gradient = design @ (first * level).sum(axis=(0, 1)) + prior * centre
        hessian = design * (second * level**2).sum(axis=(0, 1)) @ design.T
        step = -np.linalg.solve(hessian + np.diag(prior), gradient)
        step /= max(np.abs(step @ design).max(), 1)

        def value(size: Floats) -> Floats:
            deviance = self.half_deviance(mean + level * np.expm1(size * step @ design)).sum()
            return np.array([deviance + prior @ (centre + size * step) ** 2 / 2])

        step *= _backtrack(value, value(np.zeros(1)))
        scaled = np.maximum(point.Lambda * np.exp(step[0]), LAMBDA_FLOOR)
        Lambda = np.where(point.Lambda > 2 * LAMBDA_FLOOR, scaled, point.Lambda)
        return point._replace(Lambda=Lambda, effects=point.effects + step[1:])


def _extrapolate(path: list[Point], reach: float) -> tuple[Point, float]:
    """A valid point on the parabola through three iterates (SQUAREM), and the step length."""
    speeds = [second - first for first, second, _ in zip(*path, strict=True)]
    bends = [third - 2 * second + first for first, second, third in zip(*path, strict=True)]
    last = path[-1]
    units = 1, 1, last.Lambda + last.Lambda.mean(), 1
    speed, bend = (
        sum(((part / unit) ** 2).sum() for part, unit in zip(parts, units, strict=True))
        for parts in (speeds, bends)
    )
    step = float(np.clip(np.sqrt(speed / bend), 1, reach)) if bend > 0 else 1.0
    A, B, Lambda, effects = (
        first + 2 * step * speed + step**2 * bend
        for first, speed, bend in zip(path[0], speeds, bends, strict=True)
    )
    # A Lambda thrown onto its floor would take many sweeps to climb back.
    Lambda = np.maximum(Lambda, np.maximum(last.Lambda / 10, LAMBDA_FLOOR))
    return Point(A.clip(0, 1), B.clip(0, 1), Lambda, effects), step


def _backtrack(objectives: Callable[[Floats], Floats], before: Floats) -> Floats:
    """A step size for each separate problem that does not make it worse beyond rounding."""
    size = np.ones(len(before))
    for _ in range(20):
        worse = ~(objectives(size) <= before + 1e-12 * (np.abs(before) + 1))
        if not worse.any():
            return size
        size[worse] *= 0.4
    return np.where(worse, 0, size)
