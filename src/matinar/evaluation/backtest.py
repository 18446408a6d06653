"""Forecast the last periods of a series from those before them, and score the result."""

from collections import deque
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from matinar.arrays import Floats, Ints, Seed, generator, whole_number
from matinar.errors import InputError, option
from matinar.estimation.fitted import CountModel
from matinar.estimation.models import MODELS
from matinar.evaluation.calibration import pit_histogram
from matinar.forecasting.law import Assessment, CountLaw, assess_sample, tails
from matinar.progress import track
from matinar.series import CountSeries, as_series

_PATHS = 1_000


class Scores(NamedTuple):
    """Means over cells and periods. All but `mae` are None for a model without a distribution."""

    rps: float | None
    log_score: float | None
    mae: float
    coverage: float | None


@dataclass(frozen=True, eq=False)
class Backtest:
    """The result of `matinar.backtest`. Printing it shows the scores.

    Attributes
    ----------
    models
        The `Scores` of "matinar", "naive" and, where the dates imply a season, "seasonal_naive".
    observed
        The counts that were forecast.
    mean, lower, upper
        The model's forecasts of them; the interval ends are None without a distribution.
    pit
        The ten densities of the model's non-randomised PIT histogram, or None.
    fit
        The model fitted before the first forecast.
    """

    models: dict[str, Scores]
    observed: CountSeries
    mean: Floats
    lower: Ints | None
    upper: Ints | None
    pit: Floats | None
    fit: CountModel
    horizon: int
    level: float

    def table(self) -> list[list[str]]:
        head = ["Model", "RPS", "Log score", "Absolute error", f"{100 * self.level:g}% coverage"]
        return [head] + [
            [name, *("n/a" if value is None else f"{value:.3f}" for value in scores)]
            for name, scores in self.models.items()
        ]

    def __str__(self) -> str:
        time = self.observed.time
        lines = [
            f"{self.horizon}-step forecasts of {len(time)} periods, {time[0]} to {time[-1]}",
            f"First fit: {self.fit.describe()}",
            "",
        ]
        lines += [
            f"{name:<16}" + "".join(f"{c:>16}" for c in cells) for name, *cells in self.table()
        ]
        return "\n".join(
            [*lines, "", "Lower scores are better; coverage should be near its level."]
        )


def backtest(
    y: CountSeries | ArrayLike,
    holdout: int,
    *,
    horizon: int = 1,
    refit: int | None = None,
    level: float = 0.9,
    seed: Seed = 0,
    **settings: Any,
) -> Backtest:
    """Score forecasts of the last `holdout` periods, each made from earlier periods alone.

    Parameters
    ----------
    horizon
        How many periods ahead each forecast is. The first `horizon - 1` periods of the holdout
        are then left out, since their forecasts would predate the fit.
    refit
        Fit afresh, choices included, after this many periods. By default the parameters stay.
    level
        The probability of the intervals whose coverage is reported.
    seed
        For the sample paths behind horizons above 1. One-step scores need none.
    settings
        Passed on to `matinar.fit`.
    """
    series = as_series(y)
    tails(level)
    train = len(series) - whole_number(holdout, "holdout")
    if whole_number(horizon, "horizon") > holdout:
        raise InputError(
            f"{option('horizon')} is {horizon}, and cannot exceed the holdout of {holdout}."
        )
    if train <= horizon + 1:
        raise InputError(
            f"A holdout of {holdout} leaves too few of the {len(series)} periods to fit. "
            f"Lower {option('holdout')}."
        )
    every = holdout if refit is None else whole_number(refit, "refit")
    season = round(series.time.seasons[0]) if series.time.seasons else 0
    back = {"naive": horizon}
    if season and train > (seasonal := season * -(-horizon // season)) + 1:
        back["seasonal_naive"] = seasonal
    streams = generator(seed).spawn(holdout)

    results: dict[str, list[tuple[Floats, Assessment | None]]] = {n: [] for n in ("matinar", *back)}
    first = model = _fit_before(series, train, settings)
    for step in track(range(holdout - horizon + 1), "Backtest"):
        past = series[: train + step]
        if step and step % every == 0:
            model = _fit_before(series, len(past), settings)
        observed = series.values[len(past) + horizon - 1]
        results["matinar"].append(_forecast(model, past, horizon, observed, level, streams[step]))
        for name, lag in back.items():
            mean = series.values[len(past) + horizon - 1 - lag].astype(float)
            results[name].append(
                (mean, _naive_law(model.series, mean, lag).assess(observed, level))
            )

    targets = series[train + horizon - 1 :]
    stacked = {name: _stack(found) for name, found in results.items()}
    scores = {name: _scores(*found, targets.values) for name, found in stacked.items()}
    mean, own = stacked["matinar"]
    if own is None:
        return Backtest(scores, targets, mean, None, None, None, first, horizon, level)
    lower, upper = own.lower.astype(np.int64), own.upper.astype(np.int64)
    pit = pit_histogram(own.below, own.up_to)
    return Backtest(scores, targets, mean, lower, upper, pit, first, horizon, level)


def _fit_before(series: CountSeries, end: int, settings: dict[str, Any]) -> CountModel:
    try:
        return MODELS["matinar"].fit(series[:end], **settings)
    except InputError as error:
        raise InputError(f"Fitting the {end} periods before the holdout: {error}") from None


def _forecast(
    model: CountModel,
    past: CountSeries,
    horizon: int,
    observed: Ints,
    level: float,
    rng: np.random.Generator,
) -> tuple[Floats, Assessment | None]:
    mean = model.forecast(horizon, history=past).mean[-1]
    if model.why_no_distribution:
        return mean, None
    walk = model.walk(past, horizon, 1 if horizon == 1 else _PATHS, rng)
    law, draws = deque(walk, maxlen=1).pop()
    if horizon == 1:
        return mean, Assessment(*(part[0, 0] for part in law.assess(observed[None, None], level)))
    # Averaging each path's last-step probability is far less noisy than counting hits.
    log_probability = np.logaddexp.reduce(law.log_probability(observed)[0]) - np.log(_PATHS)
    return mean, assess_sample(draws[0], log_probability, observed, level)


def _naive_law(training: CountSeries, value: Floats, lag: int) -> CountLaw:
    """Negative binomial around an earlier count, as dispersed as that rule's training errors."""
    y = training.values.astype(float)
    # Half a count keeps a zero from forecasting zero with certainty.
    ratio = ((y[lag:] - y[:-lag]) ** 2).sum(axis=0) / np.maximum(y[:-lag], 0.5).sum(axis=0)
    mean = np.maximum(value, 0.5)
    return CountLaw(mean, mean * np.maximum(ratio, 1))


def _stack(found: list[tuple[Floats, Assessment | None]]) -> tuple[Floats, Assessment | None]:
    means = np.array([mean for mean, _ in found])
    assessed = [assessment for _, assessment in found if assessment is not None]
    if len(assessed) < len(found):
        return means, None
    return means, Assessment(*(np.array(part) for part in zip(*assessed, strict=True)))


def _scores(mean: Floats, assessed: Assessment | None, observed: Ints) -> Scores:
    mae = float(np.abs(mean - observed).mean())
    if assessed is None:
        return Scores(None, None, mae, None)
    covered = (assessed.lower <= observed) & (observed <= assessed.upper)
    return Scores(
        float(assessed.rps.mean()), float(assessed.log_score.mean()), mae, float(covered.mean())
    )
