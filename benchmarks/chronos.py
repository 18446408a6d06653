"""The pooled model against stored scores of Chronos-2, Amazon's pretrained forecaster."""

from collections.abc import Iterator

import numpy as np

import matinar
from benchmarks.panels import CHRONOS, at_hand
from matinar.pooled.calendar_terms import is_daily
from matinar.presentation.tables import TextTable
from matinar.support.progress import track

_LEVELS = np.arange(1, 10) / 10
_ORIGINS = 6


def pinball(forecast: matinar.Forecast, observed: np.ndarray) -> float:
    """Twice the mean pinball loss of the deciles."""
    levels, errors = _LEVELS[:, None, None, None], observed - forecast.quantile(_LEVELS)
    return float(2 * np.maximum(levels * errors, (levels - 1) * errors).mean())


def quantile_score(y: matinar.CountSeries, origin: int, horizon: int) -> float:
    forecast = matinar.fit_pooled(y[:origin]).forecast(horizon)
    return pinball(forecast, y.values[origin : origin + horizon])


def panel_score(y: matinar.CountSeries, holdout: int, horizon: int) -> float:
    origins = np.linspace(len(y) - holdout, len(y) - horizon, _ORIGINS).round().astype(int)
    return float(np.mean([quantile_score(y, origin, horizon) for origin in origins]))


def chronos() -> Iterator[TextTable]:
    groups: dict[str, dict[str, float]] = {"weekly and monthly": {}, "daily and hourly": {}}
    for name, y in track(at_hand(CHRONOS).items(), "Chronos-2"):
        panel = CHRONOS[name]
        group = groups["daily and hourly" if is_daily(y.time) else "weekly and monthly"]
        group[name] = panel_score(y, panel["holdout"], panel["horizon"]) / panel["chronos"]
    every = {name: ratio for group in groups.values() for name, ratio in group.items()}
    rows = [[name, f"{ratio:.2f}"] for name, ratio in every.items()]
    for kind, group in (groups | {"in all": every}).items():
        if group:
            mean = np.exp(np.log([*group.values()]).mean())
            rows.append([f"Geometric mean of {len(group)} {kind}", f"{mean:.3f}"])
    if rows:
        yield TextTable(
            "The pooled model's quantile score over Chronos-2's", ["Panel", "Ratio"], rows
        )
