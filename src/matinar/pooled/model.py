"""The pooled model's estimates, and the laws and forecasts that follow from them."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.forecast.distribution import CountDistribution, from_moments
from matinar.forecast.model import CountModel, Outlook
from matinar.forecast.result import path_count
from matinar.pooled.combination import one_step_means
from matinar.pooled.filter import Tracker
from matinar.pooled.holidays import Holidays
from matinar.pooled.kernels import Dynamics
from matinar.pooled.regimes import jump_shares
from matinar.pooled.seasonal_patterns import Pattern
from matinar.pooled.seasonality import Design
from matinar.pooled.simulation import Step, simulate, up_to_date
from matinar.pooled.spread import Spread
from matinar.support.arrays import Floats, Ints
from matinar.support.progress import track


class Run(NamedTuple):
    """A tracker that has run through a series, and the one-step means of its last periods."""

    tracker: Tracker
    means: Floats


@dataclass(eq=False, repr=False, kw_only=True)
class PooledModel(CountModel):
    """The numbers of a fit, with the cells numbered by rows.

    The last fields are optional parts, which their defaults switch off.
    """

    warm_up = 1

    series: CountSeries
    season: bool | float | None
    seasons: tuple[float, ...]
    covariates: Covariates | None
    dynamics: Dynamics
    effects: Floats  # (cells, terms)
    spread: Spread
    iterations: int
    holidays: Holidays | None = None
    extras: tuple[str, ...] = ()
    special: tuple[str, ...] = ()
    patterns: tuple[Pattern, ...] = ()
    quiet: Floats | None = None  # (cells,); see `Tracker`.
    blend: Floats | None = None  # The weights of the combination: (bands, cells, candidates).
    slopes: Floats | None = None  # See `Tracker`, for this and the next.
    persistence: float | None = None

    @property
    def design(self) -> Design:
        return Design(
            self.series.time,
            self.season,
            self.seasons,
            self.covariates,
            self.holidays,
            self.extras,
            self.special,
        )

    @cached_property
    def path_spread(self) -> Spread:
        if self.spread.drift_correlation is not None:
            return self.spread
        return up_to_date(self.spread, self._tracker(self.series).advance(), self.blend)

    @property
    def terms(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.design.columns)

    @property
    def n_lag_parameters(self) -> int:
        return 0  # The weights are shared and shrunk, so tests take none away for them.

    @property
    def reads_only_recent_counts(self) -> bool:
        return False

    def factors(self, periods: Timeline) -> Floats:
        """`S` in these periods, as `(periods, cells)`."""
        return self.design.factors(periods, self.effects, self.patterns)

    def one_step_means(self, series: CountSeries) -> Floats:
        return self.run(series, len(series)).means

    def one_step_laws(self, series: CountSeries) -> CountDistribution:
        run = self.run(series, len(series))
        tracker, mean = run.tracker, run.means.reshape(len(run.means), -1)
        variance = mean * self.spread.ratio(tracker, mean) * tracker.staleness(tracker.gaps[1:])
        if (chance := self.persistence) is not None:
            for t in range(1, len(series)):
                back = jump_shares(tracker, t, tracker.season[t], mean[t - 1])
                variance[t - 1] += (1 - chance) / chance * (mean[t - 1] * (1 - back)) ** 2
        return from_moments(run.means, variance.reshape(run.means.shape))

    def look_ahead(
        self,
        series: CountSeries,
        origins: Sequence[int],
        horizon: int,
        paths: int,
        streams: Sequence[np.random.Generator],
    ) -> Iterator[Outlook]:
        tracker, shape = self._tracker(series), series.shape[1:]
        for origin, rng in zip(origins, streams, strict=True):
            season = tracker.advance(origin).season[origin : origin + horizon]
            ahead = simulate(tracker, season, self.blend, self.path_spread, paths, rng, horizon - 1)
            mean, law, counts = next(ahead)
            law = from_moments(law.mean.reshape(-1, *shape), law.variance.reshape(-1, *shape))
            yield Outlook(mean.reshape(shape), law, counts.reshape(-1, *shape))

    def _tracker(self, series: CountSeries) -> Tracker:
        quiet = np.zeros(len(self.effects)) if self.quiet is None else self.quiet
        season, cycle = self.factors(series.time), self.design.repeating_cycle
        tracker = Tracker.of(series, season, self.dynamics, quiet, cycle)
        tracker.slopes, tracker.persistence = self.slopes, self.persistence
        return tracker

    def run(self, series: CountSeries, periods: int) -> Run:
        """Filter `series`, and keep the means of its last `periods`. The very first has none."""
        tracker = self._tracker(series)
        means = one_step_means(tracker, self.blend, max(len(series) - periods, 1))
        return Run(tracker, means.reshape(len(means), *series.shape[1:]))


def draw_paths(
    ahead: Callable[[int, np.random.Generator], Iterator[Step]],
    shape: tuple[int, ...],
    paths: int | None,
    rng: np.random.Generator,
) -> Ints:
    """Collect the counts that `ahead` simulates, as `(paths, steps, m, n)`."""
    paths = path_count(paths, math.prod(shape))
    counts = np.empty((paths, *shape), np.int64)
    steps = track(ahead(paths, rng), "Simulating the future", shape[0])
    for k, step in enumerate(steps):
        counts[:, k] = step.counts.reshape(paths, *shape[1:])
    return counts
