"""How fast the drift may move, and what it costs in the criterion: both by marginal likelihood.

We use Laplace's approximation, and take the cosines as orthogonal. A curve that is fitted to the
counts also follows their noise, which makes the carry-over too small (the bias of Nickell 1981).
The marginal likelihood corrects that, since it charges a drift more the more events it moves.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matinar.inar.drift import Steps
from matinar.inar.qmle.likelihood import Evaluation, Point, QuasiLikelihood
from matinar.inar.qmle.penalty import Penalty
from matinar.support.arrays import Floats

# Loose, so that the search starts where the drift explains the slow movements.
_FIRST_STEP = 0.15
_STEP_VARIANCES = 1e-8, 0.25
# A cell's variance is pulled towards that of all cells, which counts as this many weights.
_POOLED_WEIGHTS = 2.0


class Smoothness(NamedTuple):
    """`echo` is how many times noisier the cells' sum is than if their noise were independent.

    `on_Lambda` is the slope of the marginal likelihood's charge, in each cell's `Lambda`.
    """

    steps: Steps
    echo: float = 1.0
    on_Lambda: Floats | float = 0.0


class Evidence(NamedTuple):
    """`cost` is in units of deviance, and `freedom` is the effective weights in an average cell."""

    cost: float
    freedom: float
    better: Smoothness


def first_guess(shape: tuple[int, ...]) -> Smoothness:
    return Smoothness(Steps(np.full(shape, _FIRST_STEP**2), _FIRST_STEP**2))


def with_cosines(
    problem: QuasiLikelihood, cosines: Floats, smoothness: Smoothness, scale: Floats
) -> QuasiLikelihood:
    """The drift's weights follow the other effects, and the shared walk is their common centre."""
    old, (steps, echo, on_Lambda), each = problem.penalty, smoothness, np.ones(len(cosines))
    precision = np.concatenate([old.precision, (scale / steps.own)[..., None] * each], axis=-1)
    of_centre = np.append(old.centre_precision, scale.mean() * echo / steps.shared * each)
    penalty = Penalty(old.receiver, old.sender, precision, of_centre, on_Lambda)
    return replace(problem, design=np.vstack([problem.design, cosines]), penalty=penalty)


def weigh(
    problem: QuasiLikelihood, at: Evaluation, count: int, smoothness: Smoothness, scale: Floats
) -> Evidence:
    """Judge the last `count` effects, and update their variances as MacKay (1992) does."""
    (own, shared), echo, _ = smoothness
    point, level, mean, _ = at
    centre = problem.penalty.centre(point.effects)[-count:]
    squares = ((point.effects[..., -count:] - centre) ** 2).sum(axis=-1)
    information = problem.masked(level**2 / mean) @ problem.design[-count:].T ** 2
    in_own = information * (own / scale)[..., None]
    # What each cell tells of the shared walk, beside the prior's 1.
    in_shared = information / (1 + in_own) / scale[..., None] * shared / echo
    total = in_shared.sum(axis=(0, 1))
    cost = (squares / own).sum() + np.log1p(in_own).sum()
    cost += echo * (centre @ centre / shared + np.log1p(total).sum())
    slope = ((in_own + echo * in_shared / (1 + total)) / (1 + in_own)).sum(axis=-1)

    own_freedom = (in_own / (1 + in_own) * (1 - in_shared / (1 + total))).sum(axis=-1)
    shared_freedom = (total / (1 + total)).sum()
    pooled = squares.sum() / (own_freedom.sum() + 1e-12)
    own = (squares + _POOLED_WEIGHTS * pooled) / (own_freedom + _POOLED_WEIGHTS)
    shared = np.clip(centre @ centre / (shared_freedom + 1e-12), *_STEP_VARIANCES)
    scores = problem.masked((problem.y - mean) * level / mean) / scale[..., None]
    echo = max((scores.sum(axis=(0, 1)) ** 2).sum() / ((scores**2).sum() + 1e-12), 1)
    steps = Steps(own.clip(*_STEP_VARIANCES), float(shared))
    better = Smoothness(steps, float(echo), scale * slope / problem.charged(at))
    return Evidence(float(cost), float(own_freedom.mean() + shared_freedom / own.size), better)


def without_charge(problem: QuasiLikelihood, at: Evaluation) -> Point:
    """The charge is meant for `A` and `B`, and leaves `Lambda` low. A scoring step undoes that."""
    point, level, mean, _ = at
    information = problem.masked(level**2 / mean).sum(axis=-1)
    # The score equals the charge, except where Lambda is at its floor. There it may be far less.
    score = problem.masked((problem.y - mean) * level / mean).sum(axis=-1)
    rise = np.maximum(score, 0) / np.maximum(information, 1e-100)
    return point._replace(Lambda=point.Lambda * (1 + rise))
