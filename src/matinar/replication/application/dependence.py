"""Does either area's past help to predict the other? Two tests, each with a residual bootstrap."""

import numpy as np
import pandas as pd

from matinar.data.series import CountSeries
from matinar.inar import competitors, icls
from matinar.inar.algebra import unvec, vec
from matinar.inar.least_squares import LeastSquares
from matinar.inar.standard_errors import icls_errors
from matinar.replication.simulation.scenarios import stream
from matinar.support.arrays import Floats

DRAWS = 999


def dependence_tests(training: CountSeries, order: int, seed: int) -> pd.DataFrame:
    """Granger's (1969) joint test, and the largest t statistic among B's entries between areas.

    The bootstrap (Efron and Tibshirani 1993) rebuilds the series from a model of each area alone,
    drawing whole months of residuals, so that the areas still move together within a month.
    """
    y = training.values.astype(float)
    Phi, level = competitors.minar(y, [order] * y.shape[2], "column")
    errors, rng = _residuals(y, Phi, level), stream(seed, "dependence")
    drawn = np.repeat(vec(y)[:, None], DRAWS, axis=1)
    for t in range(order, len(y)):
        carried = sum(drawn[t - 1 - lag] @ Phi[lag].T for lag in range(order))
        drawn[t] = vec(level) + carried + rng.choice(errors, DRAWS)
    rebuilt = np.ascontiguousarray(unvec(drawn.swapaxes(0, 1), y.shape[1]))
    rows = []
    for name, statistic in {"joint": _likelihood_ratio, "largest entry": _largest_t}.items():
        observed = statistic(y, order)
        as_large = sum(statistic(series, order) >= observed for series in rebuilt)
        rows.append((name, observed, (1 + as_large) / (1 + DRAWS), DRAWS))
    return pd.DataFrame(rows, columns=["test", "statistic", "p_value", "draws"])


def between_areas(y: Floats, order: int) -> tuple[Floats, Floats]:
    """The entries of B off its diagonal, and their t statistics, as in the paper's Table 5."""
    A, B, Lambda, *_ = icls.estimate(LeastSquares(y, order), 1)
    between = ~np.eye(y.shape[2], dtype=bool)
    errors = icls_errors(A, B, Lambda, y)("sandwich").B
    with np.errstate(all="ignore"):
        return B[:, between].ravel(), np.nan_to_num(B / errors)[:, between].ravel()


def _largest_t(y: Floats, order: int) -> float:
    return float(np.abs(between_areas(y, order)[1]).max(initial=0))


def _likelihood_ratio(y: Floats, order: int) -> float:
    fits = competitors.minar(y, [order] * y.shape[2], "column"), competitors.mginar(y, order)
    apart, joint = (_residuals(y, *fit) for fit in fits)
    logs = np.linalg.slogdet([apart.T @ apart, joint.T @ joint])[1]
    return float(len(joint) * (logs[0] - logs[1]))


def _residuals(y: Floats, Phi: Floats, level: Floats) -> Floats:
    flat, order = vec(y), len(Phi)
    carried = sum(flat[order - 1 - lag : -1 - lag] @ Phi[lag].T for lag in range(order))
    return np.asarray(flat[order:] - vec(level) - carried)
