"""Rolling-origin forecasts: one origin cannot separate the models, so use many."""

from collections import defaultdict

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from matinar.arrays import Floats
from matinar.errors import InputError
from matinar.evaluation.accuracy import frobenius
from matinar.replication.application.analysis import fit_models
from matinar.replication.settings import Settings
from matinar.series import CountSeries

_YEAR = 12


def compare_rolling(
    series: CountSeries, orders: Settings, rolling: Settings, starts: int | None = None
) -> pd.DataFrame:
    """Mean errors by model and horizon, and their excess over MAT-INAR's with a 95% interval."""
    steps, first = max(rolling["horizons"]), len(series) - rolling["periods"]
    if first < 3 * _YEAR:
        raise InputError(f"Config key 'rolling.periods' must leave {3 * _YEAR} months to fit.")
    forecasts: dict[str, list[Floats]] = defaultdict(list)
    kinds = {}
    for origin in range(first, len(series)):
        past = series[:origin]
        fitted = {
            name: model.forecast(steps).mean
            for name, model in fit_models(past, orders, starts).items()
        }
        year = past.values[-_YEAR:].astype(float)
        naive = {
            "last month": np.repeat(year[-1:], steps, axis=0),
            "same month last year": year[np.arange(steps) % _YEAR],
            "mean of last 12 months": np.repeat(year.mean(axis=0, keepdims=True), steps, axis=0),
        }
        for place, (name, mean) in enumerate((fitted | naive).items()):
            forecasts[name].append(mean)
            kinds[name] = "model" if place < len(fitted) - 1 else "baseline"

    rows = []
    for horizon in rolling["horizons"]:
        observed = series.values[first + horizon - 1 :]
        losses = {
            name: frobenius(np.array(means)[: len(observed), horizon - 1] - observed)
            for name, means in forecasts.items()
        }
        own = next(iter(losses.values()))
        for name, loss in losses.items():
            difference, error = (loss - own).mean(), mean_standard_error(loss - own, horizon)
            margin = stdtrit(len(loss) - 1, 0.975) * error
            interval = difference - margin, difference + margin
            rows.append(
                (horizon, name, kinds[name], len(loss), loss.mean(), difference, error, *interval)
            )
    columns = [
        "horizon",
        "model",
        "kind",
        "origins",
        "error",
        "difference",
        "difference_se",
        "low",
        "high",
    ]
    return pd.DataFrame(rows, columns=columns)


def mean_standard_error(values: Floats, horizon: int) -> float:
    """Newey and West's, wide enough for the overlap of forecasts `horizon` steps ahead."""
    count, centred = len(values), values - values.mean()
    lags = min(horizon - 1 + int(np.ceil(count ** (1 / 3))), count - 1)
    variance = centred @ centred + 2 * sum(
        (1 - lag / (lags + 1)) * (centred[lag:] @ centred[:-lag]) for lag in range(1, lags + 1)
    )
    return float(np.sqrt(variance / (count * (count - 1))))
