"""A fitted pooled model, as users and the rest of the package meet it."""

import warnings
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from matinar.api import pooled_records
from matinar.api.history import checked_history
from matinar.api.result import Record, StoredModel, series_record
from matinar.data.covariates import Covariates
from matinar.data.gaps import blank_if_ended
from matinar.data.series import CountSeries
from matinar.errors import DataWarning
from matinar.forecast.result import Forecast, checked_steps
from matinar.pooled.combination import combined_path
from matinar.pooled.model import PooledModel, Run, draw_paths
from matinar.pooled.simulation import simulate
from matinar.presentation import pooled
from matinar.presentation.summary import Summary
from matinar.presentation.warnings import (
    name_unforecast,
    periods_judged,
    warn_if_far,
    warn_of_cells,
)
from matinar.support.arrays import Seed, generator


class PooledFit(PooledModel, StoredModel):
    """A fitted pooled model, as `fit_pooled` returns it. Printing it shows the summary.

    It is a `FittedModel`, and `save_fit` can store it.

    Attributes
    ----------
    series : CountSeries
        The counts that the model was fitted to.
    fitted : array of shape (T - 1, m, n)
        The mean that the model expects in each period, given the periods before it. The first
        period has none.
    residuals : array of shape (T - 1, m, n)
        The counts minus `fitted`.
    pearson_residuals : array of shape (T - 1, m, n)
        The residuals divided by the standard deviations that the model expects. If the model
        suits the counts, most lie between -2 and 2.
    """

    name = "pooled"

    def __repr__(self) -> str:
        _, m, n = self.series.shape
        return f"<PooledFit: {m} x {n}, with {self._calendar_effects()}>"

    @property
    def settings(self) -> dict[str, Any]:
        holidays = {"holidays": self.holidays.place} if self.holidays else {}
        return {"season": self.season, "covariates": self.covariates, **holidays}

    @cached_property
    def fitted_run(self) -> Run:
        return self.run(self.series, periods_judged(self.series))

    @property
    def problems(self) -> list[str]:
        odd = pooled.name_odd_counts(self, self.series, self.fitted_run.tracker, first=0)
        return (
            name_unforecast(self.series) + odd + pooled.name_unknown_years(self, self.series.time)
        )

    def forecast(
        self,
        steps: int,
        *,
        history: CountSeries | ArrayLike | None = None,
        covariates: Covariates | ArrayLike | None = None,
        paths: int | None = None,
        seed: Seed = 0,
    ) -> Forecast:
        start = checked_history(self, history)
        past = start.series
        model = self if covariates is None else self.with_covariates(covariates, past)
        future = past.time.following(checked_steps(steps, past.values[0].size))
        run = self.fitted_run if past is self.series else model.run(past, periods_judged(past))
        tracker, season = run.tracker, model.factors(future)
        cautions = pooled.name_lost_holidays(self) + pooled.name_unknown_years(self, future)
        cautions += pooled.name_doubtful_end(past, tracker)
        if history is not None:
            first_new = sum(k <= self.series.time.ordinals[-1] for k in past.time.ordinals)
            cautions += pooled.name_odd_counts(self, past, tracker, first_new)
        for text in cautions:
            warnings.warn(text, DataWarning, stacklevel=2)
        warn_of_cells(self.series, past, run.means)
        mean = np.where(tracker.counted, combined_path(tracker, season, self.blend), np.nan)
        mean = blank_if_ended(mean.reshape(steps, *past.shape[1:]), past)
        ahead = partial(simulate, tracker, season, self.blend, self.path_spread)
        draw = partial(draw_paths, ahead, mean.shape, paths, generator(seed))
        forecast = Forecast(mean, future, past.rows, past.columns, draw, past)
        return warn_if_far(start.labelled(forecast))

    def describe(self) -> str:
        return f"the pooled model, with {self._calendar_effects()}"

    def _calendar_effects(self) -> str:
        season = f"a season ({pooled.describe_season(self)})" if self.seasons else "no season"
        return f"{season} and holidays ({self.holidays.place})" if self.holidays else season

    def summarise(self) -> Summary:
        return pooled.summarise(self, self.fitted_run.tracker)

    def estimates(self) -> Record:
        return {
            "model": self.name,
            **series_record(self.series),
            "terms": self.terms,
            **self.to_record(),
        }

    def to_record(self) -> Record:
        return pooled_records.to_record(self)

    @classmethod
    def from_record(
        cls, record: Record, series: CountSeries, covariates: Covariates | None
    ) -> Self:
        return cls(**pooled_records.from_record(record, series, covariates))
