"""Shrink the cells' parameters towards each other, by hierarchical priors and empirical Bayes.

A cell's parameters form one unconstrained vector. It holds the logits of the weights and of the
shares, the growth slopes, the logarithms of the floor and of the two dispersions, and last the
effects on `log S`. Each is a sum of five levels: shared, by the cell's size, by row, by column,
and the cell's own. The effects' priors are estimated from the counts (Efron and Morris, 1973).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matinar.pooled import settings
from matinar.pooled.calendar_terms import Column
from matinar.pooled.filter import Tracker
from matinar.pooled.kernels import POOLS, SPEEDS, Dynamics
from matinar.support.arrays import Floats
from matinar.support.jit import compiled

_EDGES = np.cumsum([0, len(POOLS) * SPEEDS, SPEEDS, len(POOLS) * (SPEEDS - 1), 1, 2]).tolist()
WEIGHTS, SHARES, GROWTH, FLOOR, DISPERSION = map(slice, _EDGES, _EDGES[1:])
EFFECTS = slice(_EDGES[-1], None)
SHARED, SIZE, ROW, COLUMN, CELL = range(5)

_LARGEST_LOGARITHM = 30.0
# Only the dispersions and the effects have a part of their own in each cell.
_OWN = slice(DISPERSION.start, None)
# The pools whose ratios follow a change in each level's coefficients: cell, row, column, total.
_FOLLOWING = np.array([[1, 1, 1, 1], [1, 0, 0, 0], [1, 1, 0, 0], [1, 0, 1, 0], [1, 0, 0, 0]])


def prior_centre(terms: int) -> Floats:
    """The vector that every cell has before any count is seen."""
    return np.concatenate(
        [
            np.add.outer(settings.WEIGHT_LOGITS_BY_POOL, settings.WEIGHT_LOGITS_BY_DECAY).ravel(),
            settings.SHARE_LOGITS,
            np.zeros(GROWTH.stop - GROWTH.start),
            np.log([settings.FLOOR_CENTRE, *settings.DISPERSION_CENTRE]),
            np.zeros(terms),
        ]
    )


def prior_spreads(columns: Sequence[Column], m: int, n: int) -> Floats:
    """Standard deviations, of shape `(5, parameters)`, for the levels of `Hierarchy`.

    A zero leaves that level out. Those of the effects only start the fit, which estimates them.
    """
    # With one row or one column, a cell's row and column are the cell itself and the total.
    by_pool = [1, 1, 1, 1] if min(m, n) > 1 else [1, 0, 0, 1]
    by_term = [max(column.harmonic, 1) ** -0.5 for column in columns]
    return np.hstack(
        [
            np.outer(settings.LOGIT_SPREADS, np.ones(SHARES.stop)),
            np.outer(settings.GROWTH_SPREADS, np.repeat(by_pool, SPEEDS - 1)),
            np.outer(settings.FLOOR_SPREADS, [1]),
            np.outer(settings.DISPERSION_SPREADS, [1, 1]),
            np.outer(settings.EFFECT_SPREADS, by_term),
        ]
    )


def to_dynamics(theta: Floats) -> Dynamics:
    """Constrain the vectors, of shape `(cells, parameters)`, to weights and positive numbers."""

    def softmax(logits: Floats) -> Floats:
        raised = np.exp(logits - logits.max(axis=1, keepdims=True))
        return np.asarray(raised / raised.sum(axis=1, keepdims=True))

    def positive(logarithms: Floats) -> Floats:
        return np.asarray(np.exp(logarithms.clip(-_LARGEST_LOGARITHM, _LARGEST_LOGARITHM)))

    by_pool = len(theta), len(POOLS), -1
    return Dynamics(
        weights=softmax(theta[:, WEIGHTS]).reshape(by_pool),
        shares=softmax(theta[:, SHARES]),
        growth=theta[:, GROWTH].copy().reshape(by_pool),
        floor=positive(theta[:, FLOOR.start]),
        dispersion=positive(theta[:, DISPERSION]),
    )


def to_gradient(dynamics: Dynamics, slopes: Dynamics, in_effects: Floats) -> Floats:
    """The gradient in the vectors, from the `slopes` in what `to_dynamics` made of them."""
    cells = len(in_effects)

    def softmax_back(shares: Floats, slope: Floats) -> Floats:
        shares, slope = shares.reshape(cells, -1), slope.reshape(cells, -1)
        return np.asarray(shares * (slope - (shares * slope).sum(axis=1, keepdims=True)))

    return np.column_stack(
        [
            softmax_back(dynamics.weights, slopes.weights),
            softmax_back(dynamics.shares, slopes.shares),
            slopes.growth.reshape(cells, -1),
            slopes.floor * dynamics.floor,
            slopes.dispersion * dynamics.dispersion,
            in_effects,
        ]
    )


class Hierarchy:
    """The five levels' coefficients lie end to end in one flat vector.

    Deviations are centred, with more weight on cells that hold more information, so that the levels
    hardly compete for the same signal.
    """

    def __init__(self, typical: Floats, parameters: int) -> None:
        """`typical` holds each cell's mean count, as `(m, n)`."""
        self._m, self._n = m, n = typical.shape
        damping = 1 + settings.CENTRING_DISPERSION * typical
        weight = (typical + settings.EMPTY_CELL_WEIGHT) / damping
        self.weight = (weight / weight.sum()).ravel()
        self._by_row, self._by_column = (weight.sum(axis=k) / weight.sum() for k in (1, 0))
        size = np.log(typical + settings.SIZE_OFFSET).ravel()
        self._size = (size - size @ self.weight) / settings.SIZE_UNIT
        self._shapes = [(units, parameters) for units in (1, 1, m, n)]
        self._shapes.append((m * n, parameters - _OWN.start))
        self._edges = np.cumsum([units * width for units, width in self._shapes])
        self.length = int(self._edges[-1])

    def levels(self, flat: Floats) -> list[Floats]:
        """A copy of each level, as `(units, parameters)`; the cells' has only the last ones."""
        parts = np.split(flat.copy(), self._edges[:-1])
        return [part.reshape(shape) for part, shape in zip(parts, self._shapes, strict=True)]

    def joined(self, levels: list[Floats]) -> Floats:
        """Undo `levels`."""
        return np.concatenate([level.ravel() for level in levels])

    def repeated(self, by_level: Floats) -> Floats:
        """The flat vector in which all units of a level have that level's line of `by_level`."""
        lines = zip(by_level, self._shapes, strict=True)
        return np.concatenate([np.tile(line[-width:], units) for line, (units, width) in lines])

    def expand(self, flat: Floats) -> Floats:
        """The sum in each cell, as `(cells, parameters)`."""
        shared, by_size, row, column, own = self.levels(flat)
        theta = (shared + self._size[:, None] * by_size).reshape(self._m, self._n, -1)
        theta += (row - self._by_row @ row)[:, None] + (column - self._by_column @ column)
        own = own.reshape(self._m, self._n, -1)
        own = own - (self._by_column @ own)[:, None]
        theta[..., _OWN] += own - np.tensordot(self._by_row, own, 1)
        return np.asarray(theta.reshape(self._m * self._n, -1))

    def collapse(self, gradient: Floats) -> Floats:
        """The transpose of `expand`, which carries a gradient back to the flat vector."""
        cells = gradient.reshape(self._m, self._n, -1)
        total, own = gradient.sum(axis=0), cells[..., _OWN]
        own = own - self._by_row[:, None, None] * own.sum(axis=0)
        parts = [
            total,
            self._size @ gradient,
            cells.sum(axis=1) - self._by_row[:, None] * total,
            cells.sum(axis=0) - self._by_column[:, None] * total,
            own - self._by_column[:, None] * own.sum(axis=1)[:, None],
        ]
        return self.joined(parts)

    def gather(self, information: Floats, level: int) -> Floats:
        """The information on one level's coefficients, from that in each cell."""
        if level in (ROW, COLUMN):
            cells = information.reshape(self._m, self._n, -1)
            return np.asarray(cells.sum(axis=1 if level == ROW else 0))
        if level == CELL:
            return information[:, _OWN]
        weights = self._size**2 if level == SIZE else np.ones(len(information))
        return np.asarray(weights @ information)[None]


class Shrinkage(NamedTuple):
    """The effects' new priors, and what follows from them."""

    coefficients: Floats  # The flat vector, with the effects moved to suit their priors.
    precision: Floats  # Of each coefficient's prior.
    freedom: float  # The effective number of effects.


@compiled
def smoothed(terms: Floats, weights: Floats, decays: tuple[float, ...]) -> Floats:
    """The mix of the terms' moving averages before each period, for a weight on each decay."""
    averages = np.zeros(terms.shape)
    for k in range(len(decays)):
        sums, periods = np.zeros(terms.shape[1]), 0.0
        for t in range(1, len(terms)):
            periods = decays[k] * periods + 1
            for j in range(len(sums)):
                sums[j] = decays[k] * sums[j] + terms[t - 1, j]
                averages[t, j] += weights[k] / periods * sums[j]
    return averages


def typical_weights(dynamics: Dynamics, hierarchy: Hierarchy, level: int) -> Floats:
    """The weight of each decay in following a change in that level's coefficients."""
    weights = np.tensordot(hierarchy.weight, dynamics.weights, 1)
    through_size = (1 - _FOLLOWING[level]) @ weights.sum(axis=1)
    return np.asarray(
        _FOLLOWING[level] @ weights + through_size * hierarchy.weight @ dynamics.shares
    )


def approximate_information(
    tracker: Tracker, importance: Floats, terms: Floats, hierarchy: Hierarchy
) -> Floats:
    """The diagonal of the Fisher information, as a flat vector.

    An effect shows only in what the moving averages have not absorbed of its term. The other
    entries are rules of thumb, which only scale the optimiser's steps.
    """
    dynamics, mean = tracker.dynamics, np.nan_to_num(tracker.mean, nan=1.0)
    ratio = 1 + tracker.excess(mean)
    on_log_mean = importance * mean / ratio
    active = importance * np.minimum(mean, 1)
    periods = active.sum(axis=0)[:, None]
    logits = np.repeat(settings.LOGIT_INFORMATION * periods, SHARES.stop, axis=1)
    growth = np.repeat(settings.GROWTH_INFORMATION * periods, GROWTH.stop - GROWTH.start, axis=1)
    floor = (on_log_mean * (dynamics.floor * tracker.season / mean) ** 2).sum(axis=0)
    dispersions = [
        (active * ((part / ratio) ** 2 / 2 + settings.LEAST_DISPERSION_INFORMATION)).sum(axis=0)
        for part in (dynamics.dispersion[:, 0], dynamics.dispersion[:, 1] * mean)
    ]
    others = np.column_stack([logits, growth, floor, *dispersions])
    levels = []
    for level in range(len(_FOLLOWING)):
        news = terms - smoothed(terms, typical_weights(dynamics, hierarchy, level), settings.DECAYS)
        levels.append(hierarchy.gather(np.hstack([others, on_log_mean.T @ news**2]), level))
    return hierarchy.joined(levels)


def design_effects(tracker: Tracker, importance: Floats, m: int, n: int) -> dict[int, float]:
    """By how much cells that err together overstate each level's information (Kish, 1965)."""
    mean = np.nan_to_num(tracker.mean, nan=1.0)
    ratio = 1 + tracker.excess(mean)
    pearson = np.nan_to_num((tracker.counts - mean) / np.sqrt(mean * ratio))
    pearson = pearson.clip(-settings.PEARSON_LIMIT, settings.PEARSON_LIMIT)
    scores = (importance * pearson * np.sqrt(mean / ratio)).reshape(-1, m, n)
    information = (importance * mean / ratio).reshape(-1, m, n)
    total = scores.sum(axis=(1, 2))[:, None]

    def of_deviations(axis: int) -> float:
        share = information.sum(axis) / (information.sum(axis=(1, 2))[:, None] + 1e-12)
        independent = ((scores**2).sum(axis) * (1 - share)).sum()
        return float(((scores.sum(axis) - share * total) ** 2).sum() / (independent + 1e-9))

    effects = {SHARED: float((total**2).sum() / ((scores**2).sum() + 1e-9))}
    if m > 1:
        effects[ROW] = of_deviations(axis=2)
    if n > 1:
        effects[COLUMN] = of_deviations(axis=1)
    if min(m, n) > 1:
        effects[CELL] = 1
    return {level: max(effect, 1) for level, effect in effects.items()}


def shrink_effects(
    columns: Sequence[Column],
    hierarchy: Hierarchy,
    flat: Floats,
    flat_precision: Floats,
    flat_information: Floats,
    overstated: dict[int, float],
) -> Shrinkage:
    """Empirical Bayes: estimate each group of effects' prior at each level."""
    coefficients, precision = hierarchy.levels(flat), hierarchy.levels(flat_precision)
    information = hierarchy.levels(flat_information)
    freedom = 0.0
    for group in dict.fromkeys(column.group for column in columns):
        members = np.array([k for k, column in enumerate(columns) if column.group == group])
        harmonics = np.array([max(columns[k].harmonic, 1) for k in members], float)
        index = members - len(columns)
        for level, factor in overstated.items():
            known = information[level][:, index] + 1e-9
            unshrunk = coefficients[level][:, index] * (1 + precision[level][:, index] / known)
            kept = _share_to_keep(unshrunk, factor / known, harmonics)
            precision[level][:, index] = known * (1 - kept) / kept
            coefficients[level][:, index] = unshrunk * kept
            freedom += kept.sum()
    return Shrinkage(hierarchy.joined(coefficients), hierarchy.joined(precision), freedom)


def _share_to_keep(estimates: Floats, noise: Floats, harmonics: Floats) -> Floats:
    """`signal / (signal + noise)`, averaged over the priors by how well each explains estimates."""
    signals = (
        settings.CANDIDATE_SPREADS[:, None, None] / harmonics ** settings.CANDIDATE_FALLS[:, None]
    ).reshape(-1, len(harmonics)) ** 2
    fits = np.array([-(np.log(s + noise) + estimates**2 / (s + noise)).sum() / 2 for s in signals])
    posterior = np.exp(fits - fits.max())
    kept = sum(p * s / (s + noise) for p, s in zip(posterior, signals, strict=True))
    return np.asarray(np.clip(kept / posterior.sum(), 1e-9, 1 - 1e-9))
