"""The arithmetic behind a decomposition and an impulse response, for a fit or a bootstrap draw."""

from collections.abc import Sequence

import numpy as np

from matinar.inar.carryover import Carryover
from matinar.support.arrays import Floats

Cell = tuple[int, int]


def decompose_mean(carryover: Carryover, before: Floats, new: Floats) -> Floats:
    """The parts `(periods, m, n, parts)` of periods whose new events have the means `new`.

    `before` holds the counts up to the last of them but one. Where it starts too late for the
    order, its first period stands in for the earlier ones.
    """
    needed = len(new) + len(carryover.A) - 1
    stand_ins = np.repeat(before[:1], max(needed - len(before), 0), axis=0)
    before = np.concatenate([stand_ins, before[-needed:]])
    return np.stack([new, *carryover.carry_by_source(before)], axis=-1)


def impulse_responses(carryover: Carryover, cells: Sequence[Cell], steps: int) -> Floats:
    """The further events `(cells, steps, m, n)` that follow one extra event in each of `cells`.

    The mean is linear, so the event runs through the model with no new events beside it.
    """
    order, m, n = len(carryover.A), carryover.A.shape[1], carryover.B.shape[1]
    path = np.zeros((order + steps, len(cells), m, n))
    for source, (i, j) in enumerate(cells):
        path[order - 1, source, i, j] = 1
    for step in range(steps):
        path[order + step] = carryover.carry(path[step : order + step])[0]
    return path[order:].swapaxes(0, 1)
