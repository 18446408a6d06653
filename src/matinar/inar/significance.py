"""Which of MAT-INAR's estimates can be tested, and what each test can claim.

Three things make a plain t test mislead. `A` has norm 1 even where its lag carries nothing. A level
or a season that all cells share makes each cell predict the others. And shrinkage biases estimates.
The guards against them here are our own.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matinar.forecast.baselines import smoothed_levels
from matinar.inar.carryover import Additive
from matinar.inar.covariance import StandardErrors
from matinar.inar.model import ThinningModel
from matinar.support.arrays import Bools, Floats

_LEVEL, _DRIFT_LEVEL = 0.05, 0.01
# In units of deviance. A fit gains up to about this much on a random walk by mere chance.
_CLEAR_GAIN = 10.0
_SMOOTHING_GAINS = (0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1.0)
_USUAL_SEASONS = (4.0, 7.0, 12.0, 52.0)


class Significance(NamedTuple):
    """`A` and `B` hold p-values for each block of lags, and NaN where no test applies."""

    A: Floats
    B: Floats
    empty: Bools  # The blocks that carry nothing.
    explained: int  # The effects between cells that lose stars to a shared level or season.


def p_values(estimates: Floats | float, errors: Floats | float) -> Floats:
    """Two-sided, against zero, from the normal distribution. NaN where there is no error."""
    z = estimates / np.where(errors > 1e-12, errors, np.nan)
    return np.asarray(np.vectorize(math.erfc, [float])(np.abs(z) / math.sqrt(2)))


def significance_tests(fit: ThinningModel, se: StandardErrors) -> Significance:
    in_A, in_B, empty = _plain_tests(fit, se)
    explained, beyond = 0, _beyond_drift(fit)
    for plain, robust in zip((in_A, in_B), beyond, strict=True):
        lost = (plain < 0.1) & (robust >= _DRIFT_LEVEL)
        explained += int(lost.sum())
        plain[:] = np.where(lost, np.nan, np.maximum(plain, robust))
    return Significance(in_A, in_B, empty, explained)


def confounded_by_drift(fit: ThinningModel) -> list[Bools]:
    """For each block of `A` and of `B`, the effects that a shared level or season could explain."""
    return [p >= _DRIFT_LEVEL for p in _beyond_drift(fit)]


def _plain_tests(fit: ThinningModel, se: StandardErrors) -> tuple[Floats, Floats, Bools]:
    """Wald tests of `A` and `B`, and the blocks that a Bonferroni test finds to be empty."""
    blocks, (_, m, n) = fit.spec.blocks, fit.series.shape
    A, B = fit.A[:blocks], fit.B[:blocks]
    # Only effects of cell on cell are identified. As (block, j, i, c, k), from (k, c) to (i, j):
    dense = replace(fit.carryover, A=A, B=B).dense()
    products = p_values(dense, se.Phi[:blocks]).reshape(blocks, n, m, n, m)
    smallest = np.fmin.reduce(products.reshape(blocks, -1), axis=1)
    in_A, in_B = p_values(A, se.A[:blocks]), p_values(B, se.B[:blocks])
    if isinstance(fit.carryover, Additive):
        empty = ~(smallest * (m * n + m * (m - 1) + n * (n - 1)) < _LEVEL)
        in_B[:, range(n), range(n)] = np.nan  # Each is measured from the smallest, so is biased.
    else:
        empty = ~(smallest * (m * n) ** 2 < _LEVEL)
        for block in range(blocks):
            (i, k), (j, c) = (divmod(int(np.abs(M[block]).argmax()), len(M[block])) for M in (A, B))
            in_A[block] = np.maximum(in_A[block], products[block, j, :, c, :])
            in_B[block] = np.maximum(in_B[block], products[block, :, i, :, k])
    in_A[empty], in_B[empty] = np.nan, np.nan
    return in_A, in_B, empty


def _beyond_drift(fit: ThinningModel) -> list[Floats]:
    """P-values of the effects between cells, and 0 where a shared level is no rival to them."""
    blocks, (_, m, n) = fit.spec.blocks, fit.series.shape
    if m * n == 1 or not (fit.drift or _shared_level_suffices(fit)):
        return [np.zeros((blocks, size, size)) for size in (m, n)]
    return [p * (1 - np.eye(p.shape[1])) for p in _beyond_shared_level(fit)]


def unreliable_errors(fit: ThinningModel) -> list[str]:
    """The estimates whose standard errors give intervals that cover far too little."""
    pulled_together = fit.spec.trend and fit.Lambda.size > 1
    selected = fit.method == "qmle" and (fit.spec.shrinkage or fit.drift or "order" in fit.chosen)
    if pulled_together:
        return ["Lambda", "trend"]
    return ["Lambda"] if selected else []


def _shared_level_suffices(fit: ThinningModel) -> bool:
    """Whether a drifting level, with or without a season, predicts the total as the fit does."""
    logs = np.log1p(fit.completed(fit.series).sum(axis=(1, 2)))
    errors = logs[fit.order :] - np.log1p(np.maximum(np.nansum(fit.fitted, axis=(1, 2)), 0))
    periods, time = len(errors), fit.series.time
    outside = fit.covariates.during(time) if fit.covariates else np.zeros((len(time), 0))
    seasons = dict.fromkeys((*time.seasons, *fit.spec.seasons) or _USUAL_SEASONS)
    waves = [_waves(len(time), season) for season in seasons if 2 * season <= periods]
    no_season = np.zeros((len(time), 0))
    candidates = [no_season, *waves]
    if time.seasons and len(waves) > 1:
        candidates.append(np.hstack(waves[:2]))
    best = math.inf
    for terms in candidates:
        columns = np.column_stack([logs, terms, outside])
        for surprises in _smoothing_errors(columns)[:, -periods:]:
            x = np.column_stack([surprises[:, 1:], np.ones(periods)])
            residuals = surprises[:, 0] - x @ np.linalg.lstsq(x, surprises[:, 0], rcond=None)[0]
            best = min(best, periods * math.log(residuals.var() + 1e-12) + terms.shape[1])
    seasonal_terms = sum(name.startswith(("cos(", "sin(")) for name in fit.terms)
    of_fit = periods * math.log(errors.var() + 1e-12) + seasonal_terms
    # Each row and column of each block is one more way for the fit to follow the total by chance.
    of_fit += fit.spec.blocks * (sum(fit.series.shape[1:]) - 1)
    return best - of_fit < _CLEAR_GAIN


def _waves(length: int, season: float) -> Floats:
    harmonics = np.arange(1, min(int(season / 2), 12) + 1)
    angles = 2 * np.pi * np.outer(np.arange(length), harmonics) / season
    return np.hstack([np.cos(angles), np.sin(angles[:, 2 * harmonics < season])])


def _smoothing_errors(columns: Floats) -> Floats:
    """Each column less its smoothed past, at each gain: `(gains, periods - 1, columns)`."""
    y = np.repeat(columns[:, None], len(_SMOOTHING_GAINS), axis=1)
    levels = smoothed_levels(y, 1.0, np.array(_SMOOTHING_GAINS)[:, None])
    return (y[1:] - levels[:-1]).swapaxes(0, 1)


def _beyond_shared_level(fit: ThinningModel) -> tuple[Floats, Floats]:
    """P-values of the effects between rows, and columns, with each period's total divided out."""
    y = fit.completed(fit.series)
    expected = y.mean(axis=0) * y.sum(axis=(1, 2), keepdims=True) / y.sum(axis=(1, 2)).mean()
    if fit.drift:
        usual = y.mean(axis=0) * fit.drift.factor(fit.series.time)
        expected = usual * (y.sum(axis=(1, 2)) / usual.sum(axis=(1, 2)))[:, None, None]
    departures = (y - expected) / np.sqrt(expected + 0.1)
    now, lags = departures[fit.order :].transpose(1, 2, 0), fit.spec.regressors(departures)
    # What a cell's own past explains is no effect between cells.
    own_lags = lags.transpose(1, 2, 3, 0)
    inverse = np.linalg.pinv(own_lags).astype(float)
    now = now - (own_lags @ (inverse @ now[..., None]))[..., 0]
    # An estimate of zero is tested in the one direction that a count model allows.
    signs = [np.where(between[: len(lags)] < 0, -1, 1) for between in fit.carryover.between]
    down = _score_tests(now, lags, own_lags, inverse)
    across = _score_tests(
        now.swapaxes(0, 1), lags.swapaxes(1, 2), own_lags.swapaxes(0, 1), inverse.swapaxes(0, 1)
    )
    in_A, in_B = (
        np.where(sign * z > 0, p_values(z, 1), 1.0)
        for sign, z in zip(signs, (down, across), strict=True)
    )
    return in_A, in_B


def _score_tests(now: Floats, lags: Floats, own_lags: Floats, inverse: Floats) -> Floats:
    """Robust z statistics `(block, i, k)` for row `k`'s lag on row `i`, over all columns."""
    blocks, m = lags.shape[:2]
    z = np.zeros((blocks, m, m))
    sources = lags.reshape(blocks * m, *lags.shape[2:]).transpose(1, 2, 0)  # (n, t, blocks m)
    for i in range(m):
        fresh = sources - own_lags[i] @ (inverse[i] @ sources)
        scores = np.einsum("jt,jts->ts", now[i], fresh)
        z[:, i] = (scores.sum(axis=0) / (np.linalg.norm(scores, axis=0) + 1e-6)).reshape(blocks, m)
    return z
