"""Minimise the quasi-likelihood objective over valid models.

Given `B`, the objective splits into one small problem for each row: that row of every `A[l]`,
with the innovation parameters of its cells. Given `A` it splits by column. A sweep takes a
bounded Newton step in all columns, then in all rows, then in the effects that all cells share.
No array has `(mn)²` entries, and the size of the counts does not affect the conditioning.
"""

from typing import NamedTuple

import numpy as np

from matinar.inar.qmle.likelihood import LAMBDA_FLOOR, Evaluation, Point, QuasiLikelihood
from matinar.inar.qmle.newton import improve_rows, improve_shared_effects
from matinar.support.progress import track

MAX_SWEEPS = 2_000


class Descent(NamedTuple):
    end: Evaluation
    objective: float
    sweeps: int
    converged: bool


def minimise(
    problem: QuasiLikelihood, point: Point, tolerance: float, max_sweeps: int = MAX_SWEEPS
) -> Descent:
    """Descend until a sweep gains less than the share `tolerance` of the objective.

    Alternating steps zigzag along valleys, so every third sweep starts from an extrapolation,
    which is kept only if it ends lower (SQUAREM: Varadhan and Roland 2008).
    """
    flipped = problem.transposed()
    at, objective, reach = problem.evaluate(point), np.inf, 4.0
    path: list[Point] = []
    for sweep in track(iter(range(1, max_sweeps + 1)), "Improving the estimates"):
        start, step = _extrapolate(path, reach) if len(path) == 3 else (point, 1.0)
        trial = problem.evaluate(start) if step > 1 else at
        trial = improve_rows(problem, improve_rows(flipped, trial.transposed()).transposed())
        if len(problem.design):
            trial = improve_shared_effects(problem, trial)
        value = problem.objective(trial)
        if step > 1 and not value < objective:
            path, reach = [at.point], max(step / 4, 2)
            continue
        at, gain, objective = trial, objective - value, value
        if step == 1 and gain < tolerance * (objective + 1):
            return Descent(at, objective, sweep, True)
        path = [at.point] if len(path) == 3 else [*path, at.point]
        if step == reach:
            reach *= 4
    return Descent(at, objective, max_sweeps, False)


def _extrapolate(path: list[Point], reach: float) -> tuple[Point, float]:
    """A valid point on the parabola through three iterates, and the step length."""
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
