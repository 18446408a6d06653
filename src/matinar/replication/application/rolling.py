"""Rolling-origin forecasts: one origin cannot separate the models, so use many.

The tests are Diebold and Mariano's (1995), with our own degrees of freedom.
"""

from collections import defaultdict

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit
from statsmodels.stats.multitest import multipletests

from matinar.data.series import CountSeries
from matinar.errors import InputError
from matinar.inar.accuracy import frobenius
from matinar.replication.application.analysis import fit_models
from matinar.replication.application.newey_west import degrees_of_freedom, mean_standard_error
from matinar.replication.settings import BASELINE, LEVEL, Settings
from matinar.support.arrays import Floats

_YEAR = 12


def compare_rolling(
    series: CountSeries, orders: Settings, rolling: Settings, starts: int | None = None
) -> pd.DataFrame:
    """Mean errors by model and horizon, and their excess over MAT-INAR's with a 95% interval."""
    steps, first = max(rolling["horizons"]), len(series) - rolling["periods"]
    if first < 3 * _YEAR:
        raise InputError(
            f"Config key 'rolling.periods' asks for forecasts of the last {rolling['periods']} "
            f"months, but the series has only {len(series)}. The models need {3 * _YEAR} months "
            "before the first forecast, so lower that key or use a longer series."
        )
    forecasts: dict[str, list[Floats]] = defaultdict(list)
    for origin in range(first, len(series)):
        past = series[:origin]
        models = fit_models(past, orders, starts)
        for name, model in models.items():
            forecasts[name].append(model.forecast(steps).mean)
        year = past.values[-_YEAR:].astype(float)
        forecasts["last month"].append(np.stack([year[-1]] * steps))
        forecasts["same month last year"].append(year[np.arange(steps) % _YEAR])
        forecasts["mean of last 12 months"].append(np.stack([year.mean(axis=0)] * steps))

    rows = []
    for horizon in rolling["horizons"]:
        observed = series.values[first + horizon - 1 :]
        losses = {
            name: frobenius(np.array(means)[: len(observed), horizon - 1] - observed)
            for name, means in forecasts.items()
        }
        reference = next(iter(losses.values()))
        freedom = degrees_of_freedom(len(reference), horizon)
        for name, loss in losses.items():
            difference = (loss - reference).mean()
            error = mean_standard_error(loss - reference, horizon)
            margin = stdtrit(freedom, 1 - LEVEL / 2) * error
            rows.append(
                {
                    "horizon": horizon,
                    "model": name,
                    "kind": "model" if name in models and name != BASELINE else "baseline",
                    "origins": len(loss),
                    "error": loss.mean(),
                    "difference": difference,
                    "difference_se": error,
                    "low": difference - margin,
                    "high": difference + margin,
                    "df": freedom,
                }
            )
    scores = pd.DataFrame(rows)
    return scores.join(adjusted_tests(scores, scores.df))


def adjusted_tests(rolling: pd.DataFrame, freedom: "pd.Series[float]") -> pd.DataFrame:
    """Holm's (1979) adjustment, over the comparisons with models and apart over the baselines."""
    rivals = rolling[rolling.difference_se > 0]
    statistic = (rivals.difference / rivals.difference_se).abs()
    tests = pd.Series(2 * stdtr(freedom[rivals.index], -statistic), rivals.index)
    adjusted = tests.groupby(rivals.kind).transform(lambda p: multipletests(p, method="holm")[1])
    return pd.DataFrame({"p_value": tests, "p_adjusted": adjusted})
