"""`matinar.write_report`: fit, backtest and forecast, and put it all on one page."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from matinar.api.backtest import Backtest, Contest, plan_backtest
from matinar.api.models import MODELS, matinar_settings, own_settings, settings_for, why_not_matinar
from matinar.api.result import StoredModel
from matinar.data.series import CountSeries, as_series
from matinar.errors import InputError, MatinarWarning, ModelWarning, quietly
from matinar.forecast.distribution import tails
from matinar.forecast.result import Forecast
from matinar.support.arrays import Seed
from matinar.support.atomic import check_writable, write_text

_STEPS = 12
_LONGEST_HOLDOUT = 36
# The test at the horizon forecasts fewer periods once periods x steps x cells would pass this.
_TEST_WORK, _FEWEST_TESTED, _ENOUGH_TESTED = 300_000, 3, 24
# Each test simulates about so many counts, within these numbers of paths. Its scores average over
# many counts, so a large table needs fewer paths than a forecast does.
_TEST_DRAWS, _TEST_PATHS = 5_000_000, (100, 1_000)
_NOT_THE_FORECASTS = "This concerns the report's section on MAT-INAR, and not its forecasts."
_UNTESTED = "Forecasts of more than one period ahead were not tested."


def write_report(
    source: StoredModel | CountSeries | ArrayLike,
    path: str | os.PathLike[str],
    *,
    steps: int | None = None,
    holdout: int | None = None,
    level: float = 0.9,
    seed: Seed = 0,
    model: str | None = None,
    name: str = "counts",
    **settings: Any,
) -> None:
    """Write a web page with forecasts, tests of them on past counts, and the models behind them.

    The page opens with what to expect, how far to trust that, and what is odd in the data. It is
    a single file that needs no network. `matinar report` writes the same page.

    Parameters
    ----------
    source : CountSeries, array, data frame or fitted model
        The counts, or a result of `fit`, `fit_additive`, `fit_pooled` or `load_fit`.
    path : str or path
        The HTML file to write. An existing file is replaced.
    steps : int, optional
        How many periods to forecast. The default is 12, or fewer if the covariates end sooner.
    holdout : int, optional
        How many of the last periods to test the forecasts on. The default is a fifth of the
        periods, and at most 36. The cells and their total are tested one period ahead, and `steps`
        ahead.
    level : float, default 0.9
        The probability that a count falls in its forecast interval.
    seed : int or numpy.random.Generator, default 0
        Fixes the random draws behind the intervals.
    model : {"pooled", "matinar", "additive"}, optional
        The model that makes the forecasts. By default the pooled model forecasts, and MAT-INAR
        is fitted too, to explain the counts. If you give a setting that only MAT-INAR has, such
        as `order`, it does both.
    name : str, default "counts"
        What the page's title calls the counts.
    **settings : keyword arguments
        Settings of the model, as for `fit` or `fit_pooled`, such as `order=2` or
        `holidays="US"`. A model that is already fitted takes none.

    Raises
    ------
    InputError
        If the counts or the settings cannot be used, or `path` cannot be written.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="scheduled")
    >>> matinar.write_report(y[-90:], "report.html", steps=7, model="pooled", name="flights")
    """
    check_writable(path)
    write_text(path, report_page(source, steps, holdout, level, seed, model, name, settings))


def report_page(
    source: StoredModel | CountSeries | ArrayLike,
    steps: int | None,
    holdout: int | None,
    level: float,
    seed: Seed,
    model: str | None,
    name: str,
    settings: dict[str, Any],
    cautions: Sequence[str] = (),
) -> str:
    """The HTML of `write_report`. `cautions` are earlier warnings that it should show too."""
    from matinar.presentation.pages.fit_report import fit_report

    tails(level)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MatinarWarning)
        if not isinstance(source, StoredModel):
            models = _fitted(as_series(source), model, settings)
        elif settings or model not in (None, source.name):
            raise InputError(
                "This model is already fitted, so its settings cannot be changed. Leave them out, "
                "or give the counts to fit a new model."
            )
        else:
            models, settings = [source], source.settings
        forecast = _forecast(models[0], steps, seed)
    # What only concerns the explaining model stands in its own section.
    apart = {problem for other in models[1:] for problem in other.problems}
    apart -= set(models[0].problems)
    for warning in caught:
        if (text := str(warning.message)) in apart:
            warnings.warn(f"{_NOT_THE_FORECASTS} {text}", warning.category, stacklevel=3)
        else:
            warnings.warn(warning.message, stacklevel=3)
            if issubclass(warning.category, MatinarWarning):
                cautions = [*cautions, text]
    steps = len(forecast.time) if isinstance(forecast, Forecast) else 0
    with quietly():
        tests = _backtests(models, steps, holdout, level, seed, settings)
    return fit_report(models, name, forecast, list(dict.fromkeys(tests)), level, cautions)


def _fitted(series: CountSeries, model: str | None, settings: dict[str, Any]) -> list[StoredModel]:
    """The model that forecasts, and then MAT-INAR if it is there to explain."""
    first = model or ("matinar" if own_settings(settings) else "pooled")
    settings = settings_for(first, settings)
    models = [MODELS[first].fit(series, **settings)]
    if first == "pooled" and model is None:
        try:
            if not (why_not := why_not_matinar(series, fits=2)):
                models.append(MODELS["matinar"].fit(series, **matinar_settings(settings)))
        except InputError as refusal:
            why_not = f"The report leaves out MAT-INAR, which would explain the counts. {refusal}"
        if why_not:
            warnings.warn(why_not, ModelWarning, stacklevel=1)
    return models


def _forecast(model: StoredModel, steps: int | None, seed: Seed) -> Forecast | str:
    time, known = model.series.time, _STEPS
    if model.covariates:
        known = (model.covariates.time.ordinals[-1] - time.ordinals[-1]) // time.step
    if known < 1:
        return (
            "There are no forecasts, because the model needs future values of its outside "
            f"variables (covariates), and they end in {time[-1]}. Add their values for the periods "
            "to forecast, and make the report again."
        )
    return model.forecast(min(_STEPS, known) if steps is None else steps, seed=seed)


def _backtests(
    models: Sequence[StoredModel],
    steps: int,
    holdout: int | None,
    level: float,
    seed: Seed,
    settings: dict[str, Any],
) -> list[Backtest | str]:
    """The tests of cells and of the total, one period and `steps` ahead, or why one is lacking."""
    series = models[0].series
    usual = max(min(_LONGEST_HOLDOUT, len(series) // 5), 1)
    cells = series.values[0].size

    def run(model: StoredModel, periods: int, horizon: int, earlier: Contest | None) -> Contest:
        plan = plan_backtest(series, periods, horizon, None, level, seed)
        paths = np.clip(_TEST_DRAWS // (len(plan.targets) * horizon * cells), *_TEST_PATHS)
        fits = earlier.fits if earlier and earlier.train <= len(series) - periods else None
        totals = "all" if cells > 1 else None
        return Contest(replace(plan, paths=int(paths)), model.name, settings, totals, fits)

    try:
        first = run(models[-1], usual if holdout is None else holdout, 1, None)
        tests = _results(first)
    except InputError as refusal:
        if holdout is not None:
            raise
        return [f"The forecasts could not be tested on past counts. {refusal}"]
    if steps < 2:
        return tests
    if holdout is None:  # It grows by the steps, but leaves at least half of the series to fit.
        tested = min(usual, max(_TEST_WORK // (steps * cells), _FEWEST_TESTED))
        if usual - steps + 1 >= _ENOUGH_TESTED:  # Then the first test's fit serves both.
            tested = min(tested, usual - steps + 1)
        holdout = min(tested + steps - 1, len(series) // 2)
        horizon = min(steps, holdout - min(tested, _FEWEST_TESTED) + 1)
    else:
        horizon = min(steps, holdout)
    if horizon < 2:
        return [*tests, f"{_UNTESTED} The test had too few periods to work with."]
    try:
        return tests + _results(run(models[0], holdout, horizon, first))
    except InputError as refusal:
        return [*tests, f"{_UNTESTED} {refusal}"]


def _results(contest: Contest) -> list[Backtest | str]:
    tests: list[Backtest | str] = [contest.result(of_totals=False)]
    if contest.totals:
        try:
            tests.append(contest.result(of_totals=True))
        except InputError:
            tests.append("The total could not be tested, because some of its counts are missing.")
    return tests
