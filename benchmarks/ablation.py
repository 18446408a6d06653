"""What each part of the pooled model gains: its score with that part switched off.

Only origins before each panel's holdout are used, and not the two panels that tuning never sees.
"""

import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import partial
from unittest.mock import patch

import numpy as np
from joblib import Parallel, delayed

import matinar
from benchmarks.chronos import pinball
from benchmarks.panels import CHRONOS, at_hand
from matinar.api import pooled
from matinar.pooled import calendar_terms, combination, dispersion, likelihood, settings
from matinar.pooled import filter as smoothing
from matinar.pooled.level_shifts import Limits
from matinar.presentation.tables import TextTable

_ORIGINS, _PATHS = 8, 1_000
_FIRST_ORIGIN = 0.6  # As a share of the periods before the holdout.
_UNTUNED = ("bike_rentals", "transit_malaysia")
_NEVER = 1e9


def _set(**values):
    return partial(patch.multiple, settings, **values)


def _give(module, name, value):
    return partial(patch.object, module, name, lambda *_: value)


def _alter(module, name, change):
    """Pass a function's result through `change`."""
    real = getattr(module, name)
    return partial(patch.object, module, name, lambda *given: change(real(*given)))


def _own_spread(**values):
    def change(spread):
        own = {name: np.full_like(getattr(spread.by_cell, name), v) for name, v in values.items()}
        return spread._replace(by_cell=spread.by_cell._replace(**own))

    return _alter(pooled, "estimate_spread", change)


def _only_shared():
    names = [f"{kind}_SPREADS" for kind in ("LOGIT", "GROWTH", "FLOOR", "DISPERSION")]
    return _set(**{name: (getattr(settings, name)[0], 0, 0, 0, 0) for name in names})


# These change the likelihood's estimates, so the whole fit is repeated.
FIRST_STAGE = {
    "Pooling of levels": _set(WEIGHT_LOGITS_BY_POOL=(25, 0, 0, 0)),
    "Growth terms": _set(GROWTH_SPREADS=(0,) * 5),
    "Weights and noise that differ between cells": _only_shared(),
    "More weight on recent periods": _set(SHORTEST_HALF_LIFE=_NEVER),
    "Seasons": _give(pooled, "checked_seasons", ()),
    "Lengths of months, and the New Year": _give(calendar_terms, "of_year", {}),
    "Days of the month, and weekend hours": _give(pooled, "extras_for", ()),
    "Special days": _give(pooled, "special_days_for", ()),
    "A cell's own pattern": _give(likelihood, "find_patterns", ()),
    "Skipping closed periods": _set(QUIET=0),
    "Shrinking the effects": _set(CANDIDATE_SPREADS=np.array([2.0]), CANDIDATE_FALLS=np.zeros(1)),
    "Shrinking more if cells err together": _alter(
        likelihood, "design_effects", lambda effects: dict.fromkeys(effects, 1)
    ),
    "Clipping outliers": _give(smoothing, "Limits", Limits(clip=_NEVER)),
    "Shifts in level": _give(smoothing, "Limits", Limits(threshold=_NEVER)),
    "Leaving plain spikes out of the first round": _alter(likelihood, "find_spikes", np.zeros_like),
    "Starting the first round afresh at plain steps": _alter(
        likelihood, "find_steps", np.zeros_like
    ),
    "Lowering the floor": partial(
        patch.object, likelihood, "_needed_floor", lambda floor, _: floor
    ),
}
LATER_STAGES = {
    "The blend": _set(LEAST_POOLED=1.0),
    "Learning its weights": _set(COMBINATION_FIRMNESS=_NEVER),
    "Weights for each cell": partial(
        patch.object,
        combination,
        "_best_weights",
        lambda products, samples, prior, best=combination._best_weights: best(  # noqa: SLF001
            products, samples * (samples.ndim == 1), prior
        ),
    ),
    "The median regression": _set(REGRESSION_PERIODS=_NEVER),
    "Its pause after a shift": _set(LASTING_SHIFT=_NEVER),
    "Fresh jumps": _set(JUMP_LENGTHS=()),
    "Steady growth": _set(LEAST_GROWTH=_NEVER),
    "Fading of growth": _set(GROWTH_FADE=1),
    "Drift": _own_spread(drift=0),
    "Noise measured in the trials": _own_spread(noise=1),
    "A spread for each cell": _set(SPREAD_FIRMNESS=_NEVER),
    "Very steady cells": _alter(dispersion, "underdispersion", np.ones_like),
    "Correlation between cells": _give(dispersion, "_correlations", np.zeros((2, 3))),
    "Allowing for the estimates' error": _alter(
        pooled, "estimate_spread", lambda spread: spread._replace(inflation=1)
    ),
    "Allowing for optimism": _set(OPTIMISM=0),
}
PARTS = FIRST_STAGE | LATER_STAGES


def _scores(y: matinar.CountSeries, origin: int, horizon: int) -> list[list[float]]:
    """Of the cells and of the total: for the whole model, and then without each part."""
    observed = y.values[origin : origin + horizon]

    def score(switch: AbstractContextManager) -> list[float]:
        with switch, warnings.catch_warnings(action="ignore"):
            forecast = matinar.fit_pooled(y[:origin]).forecast(horizon, paths=_PATHS)
            total = observed.sum(axis=(1, 2), keepdims=True)
            return [pinball(forecast, observed), pinball(forecast.totals(), total)]

    estimates = []
    scores = [score(_alter(pooled, "estimate", lambda e: estimates.append(e) or e)())]
    scores += [score(switch()) for switch in FIRST_STAGE.values()]
    with _give(pooled, "estimate", estimates[0])():
        return scores + [score(switch()) for switch in LATER_STAGES.values()]


def ablation() -> Iterator[TextTable]:
    panels = at_hand(name for name in CHRONOS if name not in _UNTUNED)
    if not panels:
        return
    jobs = []
    for name, y in panels.items():
        stop, horizon = len(y) - CHRONOS[name]["holdout"], CHRONOS[name]["horizon"]
        origins = np.linspace(_FIRST_ORIGIN * stop, stop - horizon, _ORIGINS).round().astype(int)
        jobs += [delayed(_scores)(y, origin, horizon) for origin in origins]
    scores = np.reshape(Parallel(-1)(jobs), (len(panels), _ORIGINS, -1, 2)).mean(axis=1)
    logs = np.log(scores[:, 1:] / scores[:, :1])
    daily = np.array([calendar_terms.is_daily(y.time) for y in panels.values()])
    columns = logs[~daily, :, 0], logs[daily, :, 0], logs[..., 1]
    rows = [
        [name, *(f"{np.expm1(column[:, k].mean()):+.1%}" for column in columns)]
        for k, name in enumerate(PARTS)
    ]
    header = ["Without", "Weekly and monthly", "Daily and hourly", "Totals"]
    yield TextTable("The rise in the pooled model's quantile score", header, rows)
