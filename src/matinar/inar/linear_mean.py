"""A conditional mean that is linear in the last few periods, as all but the pooled model have."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from matinar.data.gaps import blank_if_ended, roughly_filled, within_bounds
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.forecast.result import checked_steps
from matinar.support.arrays import Floats
from matinar.support.options import option


@dataclass(frozen=True)
class LinearMean:
    """The mean of a model fitted to `series`.

    `carry` gives what each run of `order` periods adds to the mean of the next period, and
    `levels` gives the rest of the mean.
    """

    series: CountSeries
    order: int
    carry: Callable[[Floats], Floats]
    levels: Callable[[Timeline], Floats]

    def one_step(self, series: CountSeries) -> Floats:
        """The mean of each period from `order` on, given those before it."""
        mean = self.carry(self.completed(series)[:-1]) + self.levels(series.time[self.order :])
        return self.where_counted(mean)

    def path(self, past: CountSeries, future: Timeline) -> Floats:
        """Run the mean forward, feeding each period's to the next."""
        recent = self.completed(past)[len(past) - self.order :]
        path = np.concatenate([recent, self.levels(future)])
        with np.errstate(over="ignore", invalid="ignore"):
            for step in range(len(future)):
                path[self.order + step] += self.carry(path[step : self.order + step])[0]
        if not np.isfinite(path).all():
            raise InputError(
                "The forecast overflows: this model's counts grow without limit (it is not "
                f"stationary), until they are too large to compute. Lower {option('steps')}."
            )
        return self.where_counted(path[self.order :])

    def ahead(self, steps: int, past: CountSeries) -> tuple[Floats, Timeline]:
        """The means of the `steps` periods after `past`, and those periods."""
        future = past.time.following(checked_steps(steps, past.values[0].size))
        return blank_if_ended(self.path(past, future), past), future

    def completed(self, series: CountSeries) -> Floats:
        """The counts as floats. An unknown one is its mean, given the periods before it."""
        y = series.values.astype(float)
        if not series.has_gaps:
            return y
        order, levels = self.order, self.levels(series.time)
        # The first periods have no mean, and counts after the fit must not change their stand-ins.
        opening = roughly_filled(series[: len(self.series)])[:order]
        y[:order] = np.where(np.isnan(y[:order]), opening, y[:order])
        for t in np.flatnonzero(np.isnan(y).any(axis=(1, 2))):
            mean = (self.carry(y[t - order : t])[0] + levels[t]) * self.series.informed.any(axis=0)
            if series.bounds is not None and (held := ~np.isnan(series.bounds[0, t])).any():
                bounds = series.bounds[:, t, held]
                mean[held] = within_bounds(mean[held], np.ones(held.sum()), bounds)
            y[t] = np.where(np.isnan(y[t]), mean, y[t])
        return y

    def where_counted(self, mean: Floats) -> Floats:
        return np.where(self.series.informed.any(axis=0), mean, np.nan)
