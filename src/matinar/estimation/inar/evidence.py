"""Which of MAT-INAR's estimates can be tested, and what each test can claim.

Three things make a plain t test mislead. `A` has norm 1 even where its lag carries nothing. A level
or a season that all cells share makes each cell predict the others. And shrinkage biases estimates.
"""

import math
from typing import NamedTuple

import numpy as np

from matinar.arrays import Bools, Floats
from matinar.estimation.covariance import StandardErrors
from matinar.estimation.inar.estimates import Estimates
from matinar.estimation.summary import p_values
from matinar.model.algebra import kronecker

_LEVEL = 0.05
# In units of deviance. A fit gains up to about this much on a random walk by mere chance.
_CLEAR_GAIN = 10.0
_GAINS = (0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1.0)
_USUAL_SEASONS = (4.0, 7.0, 12.0, 52.0)


class Evidence(NamedTuple):
    """`A` and `B` hold p-values for each block of lags, and NaN where no test applies."""

    A: Floats
    B: Floats
    empty: Bools  # The blocks that carry nothing.
    explained: int  # The effects between cells that lose stars to a shared level or season.


def weigh(fit: Estimates, se: StandardErrors) -> Evidence:
    blocks, (_, m, n) = fit.spec.blocks, fit.series.shape
    A, B = fit.A[:blocks], fit.B[:blocks]
    # Only the products are identified. As (block, j, i, c, k), for B[j, c] A[i, k]:
    products = p_values(kronecker(A, B), se.Phi[:blocks]).reshape(blocks, n, m, n, m)
    smallest = np.fmin.reduce(products.reshape(blocks, -1), axis=1)
    empty = ~(smallest * (m * n) ** 2 < _LEVEL)
    in_A, in_B = p_values(A, se.A[:blocks]), p_values(B, se.B[:blocks])
    for block in range(blocks):
        (i, k), (j, c) = (divmod(int(np.abs(M[block]).argmax()), len(M[block])) for M in (A, B))
        in_A[block] = np.maximum(in_A[block], products[block, j, :, c, :])
        in_B[block] = np.maximum(in_B[block], products[block, :, i, :, k])
    in_A[empty], in_B[empty] = np.nan, np.nan
    explained = 0
    if m * n > 1 and not empty.all() and _shared_level_suffices(fit):
        for found, left in zip((in_A, in_B), _beyond_shared_level(fit), strict=True):
            between = ~np.eye(found.shape[-1], dtype=bool)
            lost = between & (found < 0.1) & (left >= 0.01)
            explained += int(lost.sum())
            found[:, between] = np.where(lost, np.nan, np.maximum(found, left))[:, between]
    return Evidence(in_A, in_B, empty, explained)


def without_errors(fit: Estimates) -> list[str]:
    """The estimates whose standard errors give intervals that cover far too little."""
    pulled_together = fit.spec.trend and fit.Lambda.size > 1
    selected = fit.method == "qmle" and (fit.spec.shrinkage or "order" in fit.chosen)
    return ["Lambda"] * bool(selected or pulled_together) + ["trend"] * pulled_together


def _shared_level_suffices(fit: Estimates) -> bool:
    """Whether a drifting level, with or without a season, predicts the total as the fit does."""
    logs = np.log1p(fit.completed(fit.series).sum(axis=(1, 2)))
    errors = logs[fit.order :] - np.log1p(np.maximum(np.nansum(fit.fitted, axis=(1, 2)), 0))
    periods, time = len(errors), fit.series.time
    outside = fit.covariates.during(time) if fit.covariates else np.zeros((len(time), 0))
    seasons = dict.fromkeys((*time.seasons, *fit.spec.seasons) or _USUAL_SEASONS)
    waves = [_waves(len(time), season) for season in seasons if 2 * season <= periods]
    best = math.inf
    for terms in (
        np.zeros((len(time), 0)),
        *waves,
        *([np.hstack(waves[:2])] if time.seasons and waves[1:] else []),
    ):
        columns = np.column_stack([logs, terms, outside])
        for news in _news(columns)[:, fit.order :]:
            x = np.column_stack([news[:, 1:], np.ones(periods)])
            left = news[:, 0] - x @ np.linalg.lstsq(x, news[:, 0], rcond=None)[0]
            best = min(best, periods * math.log(left.var() + 1e-12) + terms.shape[1])
    own = periods * math.log(errors.var() + 1e-12) + sum(
        name[:4] in ("cos(", "sin(") for name in fit.terms
    )
    # Each row and column of each block is one more way for the fit to follow the total by chance.
    own += fit.spec.blocks * (sum(fit.series.shape[1:]) - 1)
    return best - own < _CLEAR_GAIN


def _waves(length: int, season: float) -> Floats:
    harmonics = np.arange(1, min(int(season / 2), 12) + 1)
    angles = 2 * np.pi * np.outer(np.arange(length), harmonics) / season
    return np.hstack([np.cos(angles), np.sin(angles[:, 2 * harmonics < season])])


def _news(columns: Floats) -> Floats:
    """Each column less its exponential smoothing, at each gain: `(gains, periods, columns)`."""
    kept = 1 - np.array(_GAINS)[:, None]
    found, sums, weight = (
        np.zeros((len(kept), *columns.shape)),
        columns[:1] + 0 * kept,
        1 + 0 * kept,
    )
    for t in range(1, len(columns)):
        found[:, t] = columns[t] - sums / weight
        sums, weight = kept * sums + columns[t], kept * weight + 1
    return found


def _beyond_shared_level(fit: Estimates) -> tuple[Floats, Floats]:
    """P-values of the effects between rows, and columns, with each period's total divided out."""
    y = fit.completed(fit.series)
    expected = y.mean(axis=0) * y.sum(axis=(1, 2), keepdims=True) / y.sum(axis=(1, 2)).mean()
    departures = (y - expected) / np.sqrt(expected + 0.1)
    now, lags = departures[fit.order :].transpose(1, 2, 0), fit.spec.regressors(departures)
    # What a cell's own past explains is no effect between cells.
    own = lags.transpose(1, 2, 3, 0)
    inverse = np.linalg.pinv(own).astype(float)
    now = now - (own @ (inverse @ now[..., None]))[..., 0]
    signs = [
        np.sign(M[: len(lags)] * np.trace(other[: len(lags)], axis1=1, axis2=2)[:, None, None])
        for M, other in ((fit.A, fit.B), (fit.B, fit.A))
    ]
    down = _score_tests(now, lags, own, inverse)
    across = _score_tests(
        now.swapaxes(0, 1), lags.swapaxes(1, 2), own.swapaxes(0, 1), inverse.swapaxes(0, 1)
    )
    in_A, in_B = (
        np.where(sign * z > 0, p_values(z, np.ones(z.shape)), 1.0)
        for sign, z in zip(signs, (down, across), strict=True)
    )
    return in_A, in_B


def _score_tests(now: Floats, lags: Floats, own: Floats, inverse: Floats) -> Floats:
    """Robust z statistics `(block, i, k)` for row `k`'s lag on row `i`, over all columns."""
    blocks, m = lags.shape[:2]
    found = np.zeros((blocks, m, m))
    sources = lags.reshape(blocks * m, *lags.shape[2:]).transpose(1, 2, 0)  # (n, t, blocks m)
    for i in range(m):
        fresh = sources - own[i] @ (inverse[i] @ sources)
        scores = np.einsum("jt,jts->ts", now[i], fresh)
        found[:, i] = (scores.sum(axis=0) / (np.linalg.norm(scores, axis=0) + 1e-6)).reshape(
            blocks, m
        )
    return found
