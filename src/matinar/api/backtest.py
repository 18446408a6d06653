"""Forecast the last periods of a series from those before them, and score the result."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matinar.api.models import (
    MODELS,
    matinar_settings,
    own_settings,
    pooled_settings,
    settings_for,
    why_not_matinar,
)
from matinar.api.result import StoredModel
from matinar.data.requirements import checked_seasons
from matinar.data.series import CountSeries, as_series
from matinar.data.tidy import long_frame
from matinar.errors import InputError, ModelWarning, quietly
from matinar.forecast import baselines
from matinar.forecast.distribution import tails
from matinar.forecast.rolling_origin import Forecasts, RollingOrigin, Totals
from matinar.forecast.scores import mean_scores, pit_histogram
from matinar.presentation.backtest import DescribedBacktest
from matinar.support.arrays import Bools, Floats, Seed, generator, whole_number
from matinar.support.options import option
from matinar.support.text import counted, first_few

if TYPE_CHECKING:
    import pandas as pd


class Backtest(DescribedBacktest):
    """The result of `backtest`. Printing it shows the scores, and says which model did best.

    `mean`, `lower`, `upper`, `pit` and `fit` belong to the first model in `models`. That is
    MAT-INAR, unless you chose another model or MAT-INAR was left out.

    Attributes
    ----------
    models : dict
        The scores of each model and simple rule, by name, as in `result.models["pooled"].rps`.
        Each has `rps`, `log_score`, `mae` and `coverage`, which `backtest` defines. A model that
        gives only means has None for all but `mae`.
    best : str
        The name with the lowest `rps`, or with the lowest `mae` if some model has no `rps`.
    observed : CountSeries
        The counts that were forecast, or their totals.
    mean : array of shape (periods, m, n)
        The forecast means of those counts.
    lower, upper : array of shape (periods, m, n), or None
        The ends of the forecast intervals. None if the model gives only means.
    pit : array of 10 floats, or None
        Where the counts fell within their forecasts, from the lowest tenth of the probability to
        the highest (the non-randomised PIT histogram). All ten are near 1 if the forecasts are
        sound. High values at both ends mean that the intervals are too narrow.
    fit : Fit, AdditiveFit or PooledFit
        The model as it was fitted before the first forecast.
    totals : str or None
        Which totals were scored. None for single cells.
    """

    fit: StoredModel

    def to_frame(self) -> "pd.DataFrame":
        """The first model's forecasts beside the counts, with a line for each period and cell.

        Returns
        -------
        pandas.DataFrame
            The columns are `time` (the moment at which the period starts), `row`, `column`,
            `observed`, `mean`, `lower` and `upper`.
        """
        seen, ends = self.observed, {"lower": self.lower, "upper": self.upper}
        values = {"observed": seen.values, "mean": self.mean, **ends}
        return long_frame(seen.time, seen.rows, seen.columns, values)


def backtest(
    y: CountSeries | ArrayLike,
    holdout: int,
    *,
    horizon: int = 1,
    refit: int | None = None,
    level: float = 0.9,
    seed: Seed = 0,
    model: str | None = None,
    totals: Literal["row", "column", "all"] | None = None,
    **settings: Any,
) -> Backtest:
    """Test how well the models would have forecast the last periods of your counts.

    The last periods, called the *holdout*, are hidden while the models are chosen and fitted.
    Each of those periods is then forecast from earlier counts alone, and the forecast is compared
    with what happened. Three simple rules take the same test, as a yardstick.

    Parameters
    ----------
    y : CountSeries, data frame or array of shape (T, m, n)
        The counts, usually from `read_counts`.
    holdout : int
        How many of the last periods to test on.
    horizon : int, default 1
        How many periods ahead each forecast looks. The first `horizon - 1` periods of the holdout
        are not scored, since their forecasts would have to be made before the fit.
    refit : int, optional
        Choose and fit the models afresh each time this many periods have passed. By default they
        are fitted once, though each forecast still starts from the latest counts.
    level : float, default 0.9
        The probability of the intervals whose coverage is measured.
    seed : int, numpy.random.Generator or None, default 0
        Fixes the simulations behind totals, and behind a horizon above 1.
    model : {"matinar", "pooled", "additive"}, optional
        By default both MAT-INAR and the pooled model are tested. If MAT-INAR would take minutes
        and you gave none of its own settings, it is left out with a warning; "matinar" waits
        for it. "pooled" always leaves it out, and "additive" puts the additive model in its place.
    totals : {"all", "row", "column"}, optional
        Score the grand total, each row's total or each column's, in place of single cells. The
        models are fitted to the cells and their sample paths are added up, as in
        `Forecast.totals`. The simple rules forecast the totals directly.
    **settings : keyword arguments
        Passed on to `fit`, such as `order=1`. `season` and `covariates` go to the pooled model
        too, and `holidays` goes to it alone.

    Returns
    -------
    Backtest
        Print it for a table of the scores.

    Raises
    ------
    InputError
        If the holdout leaves too few periods to fit, or a setting cannot be used.

    Notes
    -----
    Each score is an average over all cells and tested periods. Missing counts are skipped, and
    every model is scored on the same counts. Czado, Gneiting and Held (2009) review these scores.

    `rps`
        The ranked probability score, which decides who did best. It is an error in counts, like
        `mae`, but it judges the whole forecast distribution: both a wrong centre and a wrong
        width raise it. It is the sum over all counts `k` of `(F(k) - [y <= k]) ** 2`. Here `F(k)`
        is the forecast probability of `k` or fewer, and the bracket is 1 if the observed count
        `y` is at most `k`, else 0. Lower is better.
    `log_score`
        Minus the natural logarithm of the probability that the forecast gave to the observed
        count. It punishes surprises hard. Lower is better. For a model's total, the probability
        is that of a count distribution with the mean and variance of the sample paths.
    `mae`
        The mean absolute error: the distance from the forecast mean to the count. Lower is better.
    `coverage`
        The share of counts within their intervals, which should be near `level`. It is often
        higher for small counts, since an interval's ends are whole numbers.

    Each simple rule gives a mean. Its distribution is a negative binomial around that mean, as
    wide as the rule's errors before the holdout.

    `naive`
        Repeats the latest count that was known when the forecast was made.
    `seasonal_naive`
        Repeats the count of one season earlier. It takes the shortest season that the dates
        imply, such as a week for daily counts, and is left out if there is none. If that count
        is unknown, it goes back another season.
    `smoothing`
        Exponential smoothing: an average of the cell's own counts in which recent ones weigh
        most, times a seasonal factor. Each cell has its own weights and season.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="scheduled")
    >>> result = matinar.backtest(y, holdout=28, model="pooled")
    >>> for name, scores in result.models.items():
    ...     print(name, round(scores.rps, 1))
    pooled 2.9
    naive 4.8
    seasonal_naive 4.2
    smoothing 2.9
    """
    plan = plan_backtest(as_series(y), holdout, horizon, refit, level, seed)
    contest = Contest(plan, model, settings, totals)
    for note in contest.notes:
        warnings.warn(note, ModelWarning, stacklevel=2)
    return contest.result(of_totals=totals is not None)


def plan_backtest(
    series: CountSeries, holdout: int, horizon: int, refit: int | None, level: float, seed: Seed
) -> RollingOrigin:
    tails(level)
    train = len(series) - whole_number(holdout, "holdout")
    if whole_number(horizon, "horizon") > holdout:
        raise InputError(
            f"A forecast {horizon:,} periods ahead cannot be tested on a holdout of only the last "
            f"{counted(holdout, 'period')}: the horizon cannot exceed the holdout. Raise "
            f"{option('holdout')} or lower {option('horizon')}."
        )
    if train <= horizon + 1:
        raise InputError(
            f"The table has {counted(len(series), 'period')}, so holding out the last {holdout:,} "
            f"for the test leaves too few to fit a model to. Lower {option('holdout')}."
        )
    every = holdout if refit is None else whole_number(refit, "refit")
    targets = np.arange(train + horizon - 1, len(series))
    return RollingOrigin(series, targets, horizon, every, level, generator(seed).spawn(holdout))


class Contest:
    """The models' forecasts of a holdout. Cells and totals share the fits and the sample paths.

    `earlier` has fits that saw none of the holdout, by name. They are used in place of new ones.
    """

    def __init__(
        self,
        plan: RollingOrigin,
        model: str | None,
        settings: Mapping[str, Any],
        totals: str | None,
        earlier: Mapping[str, StoredModel] | None = None,
    ) -> None:
        self.plan, self.train = plan, int(plan.targets[0]) - plan.horizon + 1
        self.season = settings.get("season")
        self.totals = None if totals is None else Totals(plan.series, totals, self.train)
        self.fits, self.notes = dict(earlier or {}), list[str]()
        self.forecasts: dict[str, list[Forecasts]] = {}
        self.main = model or "matinar"
        if model in (None, "matinar"):
            main_settings = matinar_settings(settings)
        else:
            main_settings = settings_for(str(model), settings)
        asked = own_settings(settings) or model is not None
        refits = math.ceil(len(plan.targets) / plan.every)
        if not asked and (too_slow := why_not_matinar(plan.series, refits)):
            self.main, main_settings, self.notes = "pooled", pooled_settings(settings), [too_slow]
        self._forecast(self.main, main_settings)
        if self.main == "matinar" and settings.get("holidays") is not None:
            self.notes.append(
                "Only the pooled model was given the holidays, since MAT-INAR cannot use them."
            )
        if self.main != "pooled":
            try:
                with quietly():
                    self._forecast("pooled", pooled_settings(settings))
            except InputError as refusal:
                self.notes.append(f"The pooled model was left out. {refusal}")

    def _forecast(self, name: str, settings: Mapping[str, Any]) -> None:
        def fit(past: CountSeries) -> StoredModel:
            return self.fits.get(name) or MODELS[name].fit(past, **settings)

        first, *self.forecasts[name] = self.plan.of_model(fit, self.totals)
        self.fits[name] = cast(StoredModel, first)

    def _with_rules(
        self, plan: RollingOrigin, models: dict[str, Forecasts]
    ) -> dict[str, Forecasts]:
        """In the order of the table."""
        past, horizon = plan.series[: self.train], plan.horizon
        forecasts = {self.main: models[self.main]}
        forecasts["naive"] = plan.of_rule(partial(baselines.naive, lag=horizon))
        if seasonal := baselines.seasonal_naive(past, horizon):
            forecasts["seasonal_naive"] = plan.of_rule(seasonal)
        seasons = checked_seasons(past, self.season)
        smoothing = plan.of_rule(partial(baselines.smoothing, horizon=horizon, seasons=seasons))
        return forecasts | models | {"smoothing": smoothing}

    def result(self, of_totals: bool) -> Backtest:
        """The scores of the models and the simple rules, all on the same counts or totals."""
        totals = self.totals if of_totals else None
        plan = replace(self.plan, series=totals.series) if totals else self.plan
        models = {name: parts[-1 if totals else 0] for name, parts in self.forecasts.items()}
        forecasts, observed = self._with_rules(plan, models), plan.series[plan.targets[0] :]
        scored = ~np.isnan(observed.values + sum(mean for mean, _ in forecasts.values()))
        notes = [*self.notes, *_skipped(scored, totals)]
        pits = {
            name: pit_histogram(assessment.below, assessment.up_to)
            for name, (_, assessment) in models.items()
            if assessment is not None
        }
        mean, assessed = models[self.main]
        return Backtest(
            models={k: mean_scores(*forecasts[k], observed.values, scored) for k in forecasts},
            observed=observed,
            mean=mean,
            lower=None if assessed is None else _as_integers(assessed.lower),
            upper=None if assessed is None else _as_integers(assessed.upper),
            pit=pits.get(self.main),
            pits=pits,
            fit=self.fits[self.main],
            horizon=plan.horizon,
            level=plan.level,
            notes=tuple(notes),
            totals=totals.by if totals else None,
        )


def _skipped(scored: Bools, totals: Totals | None) -> list[str]:
    """Notes on what was not scored, unless that is everything."""
    noun, unknown = ("total", "takes in a missing count") if totals else ("count", "is missing")
    if not scored.any():
        raise InputError(
            f"There is nothing to score: each {noun} in the periods held out for the test "
            f"{unknown}, or has no earlier {noun} to forecast it from. Raise {option('holdout')}."
        )
    notes = []
    if not scored.all():
        notes.append(
            f"Skipped {(~scored).sum():,} of the {scored.size:,} {noun}s in the test. A {noun} "
            f"cannot be scored if it {unknown}, or has no earlier {noun} to forecast it from."
        )
    if totals and not totals.cells.all():
        names = [totals.counts.cell_name(i, j) for i, j in np.argwhere(~totals.cells).tolist()]
        notes.append(
            "The totals leave out the cells that have ended, or had no count before the test: "
            f"{first_few(names)}."
        )
    return notes


def _as_integers(ends: Floats) -> NDArray[Any]:
    """Integers cannot hold the NaN of a cell without a forecast, so such ends stay floats."""
    return ends if np.isnan(ends).any() else ends.astype(np.int64)
