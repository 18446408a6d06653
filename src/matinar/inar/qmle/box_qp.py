"""Many small quadratic programs with bounds, by the primal active-set method.

See Nocedal and Wright (2006, chapter 16). SciPy's bounded solvers take one problem a call, at a
cost that would dwarf the rest of a fit.
"""

import math

import numpy as np

from matinar.support.arrays import Bools, Floats, Ints
from matinar.support.jit import compiled

_Box = tuple[Floats, Floats, Bools]  # The two bounds, and which variables they hold.
_Work = tuple[Ints, Floats, Floats]  # Room for the free variables, their factor and their move.


def solve_box_qps(hessians: Floats, gradients: Floats, lower: Floats, upper: Floats) -> Floats:
    """Minimise `d'Hd / 2 + g'd` over `lower <= d <= upper`, where 0 is feasible, for each row."""
    steps, size = np.zeros(gradients.shape), gradients.shape[1]
    held = ((lower >= 0) & (gradients >= 0)) | ((upper <= 0) & (gradients <= 0))
    work = np.empty(size, np.int64), np.empty((size, size)), np.empty(size)
    # Copies have one memory layout, and so need one compiled version.
    hessians, lower, upper, held = hessians.copy(), lower.copy(), upper.copy(), held.copy()
    for k, gradient in enumerate(gradients.copy()):
        _solve(hessians[k], gradient, (lower[k], upper[k], held[k]), steps[k], work)
    return steps


@compiled
def _solve(hessian: Floats, gradient: Floats, box: _Box, step: Floats, work: _Work) -> None:
    """Step in the free variables; hold one that meets a bound, or release one that pulls inward."""
    (lower, upper, held), (free, _, move), size = box, work, len(step)
    for _round in range(10 * size):
        count = _newton_move(hessian, gradient, held, work)
        fraction, blocking, bound = 1.0, -1, 0.0
        for a in range(count):
            e = free[a]
            limit = lower[e] if move[a] < 0 else upper[e]
            if move[a] != 0 and (limit - step[e]) / move[a] < fraction:
                fraction, blocking, bound = (limit - step[e]) / move[a], e, limit
        for a in range(count):
            step[free[a]] += fraction * move[a]
            for e in range(size):
                gradient[e] += hessian[free[a], e] * fraction * move[a]
        if blocking >= 0:
            step[blocking], held[blocking] = bound, True
            continue
        gain, release = 1e-18, -1  # A release would gain g² / H.
        for e in range(size):
            inward = step[e] < upper[e] if gradient[e] < 0 else step[e] > lower[e]
            square = gradient[e] * gradient[e]
            if held[e] and inward and square > gain * hessian[e, e]:
                gain, release = square / hessian[e, e], e
        if release < 0:
            return
        held[release] = False


@compiled
def _newton_move(hessian: Floats, gradient: Floats, held: Bools, work: _Work) -> int:
    """Solve `H move = -g` in the free variables, by a Cholesky factor, and count them.

    The factor holds the inverses of its diagonal. A trace of damping copes with collinear
    variables, and a flat one stays put.
    """
    (free, factor, move), count = work, 0
    for e in range(len(held)):
        if not held[e]:
            free[count] = e
            count += 1
    for a in range(count):
        for b in range(a + 1):
            value = hessian[free[a], free[b]]
            for c in range(b):
                value -= factor[a, c] * factor[b, c]
            if a > b:
                factor[a, b] = value * factor[b, b]
            else:
                damping = 1e-11 * hessian[free[a], free[a]]
                usable = damping > 0 and value > -damping / 2
                factor[a, a] = 1 / math.sqrt(value + damping) if usable else 0.0
        value = -gradient[free[a]]
        for c in range(a):
            value -= factor[a, c] * move[c]
        move[a] = value * factor[a, a]
    for a in range(count - 1, -1, -1):
        move[a] *= factor[a, a]
        for c in range(a):
            move[c] -= factor[a, c] * move[a]
    return count
