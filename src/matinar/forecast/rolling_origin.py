"""Forecast a series' last periods with a model or a rule, each from the counts before it.

This is evaluation on a rolling origin (Tashman, 2000).
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matinar.data.gaps import ended_cells
from matinar.data.series import CountSeries, totals_layout
from matinar.errors import InputError
from matinar.forecast.baselines import Rule
from matinar.forecast.distribution import Assessment, assess_sample, from_moments
from matinar.forecast.model import CountModel, Outlook
from matinar.support.arrays import Floats, Ints, require_one_of
from matinar.support.options import option
from matinar.support.progress import track

_PATHS, _FEWEST_PATHS = 1_000, 200
_USUAL_DRAWS = 1_000_000  # In one step of all paths.


class Forecasts(NamedTuple):
    """Of shape `(targets, m, n)`; a model without a distribution has no assessment."""

    mean: Floats
    assessed: Assessment | None


class Totals:
    """Sums over the same `cells` in every period. One that takes in an unknown count is unknown."""

    def __init__(self, counts: CountSeries, by: str, train: int) -> None:
        require_one_of(by, option("totals"), ("row", "column", "all"))
        self.counts, self.by, past = counts, by, counts[:train]
        # As in a forecast, a cell is left out if it has ended, or the fit saw no count of it.
        self.cells = past.informed.any(axis=0) & ~ended_cells(past) & ~ended_cells(counts)
        self._axes, self._rows, self._columns = totals_layout(by, counts.rows, counts.columns)

    @property
    def series(self) -> CountSeries:
        sums = self.add_up(self.counts.values)
        return CountSeries(sums, self.counts.time, self._rows, self._columns)

    def add_up(self, values: NDArray[Any]) -> Floats:
        """Over the last two axes; NaN for a total that has no cells."""
        sums = np.where(self.cells, values, 0).sum(self._axes, keepdims=True)
        return np.where(self.cells.any(self._axes, keepdims=True), sums, np.nan)

    def assess(self, draws: Ints, counts: Ints, level: float) -> Assessment:
        """Score the totals of `draws`, `(paths, m, n)`, against those of `counts`, `(1, m, n)`.

        Too few paths hit a large total exactly, so the log score is that of the count distribution
        with their mean and variance.
        """
        sums, observed = np.nan_to_num(self.add_up(draws))[:, None], self.add_up(counts)
        least = 0.5 / len(sums)  # No total is impossible just because no path reached it.
        law = from_moments(np.maximum(sums.mean(0), least), np.maximum(sums.var(0), least))
        log_probability = law.log_probability(observed)
        return assess_sample(sums.astype(np.int64), log_probability, observed, level)


@dataclass(frozen=True, eq=False)
class RollingOrigin:
    """Each of `targets` is forecast `horizon` periods ahead; a fit serves `every` of them."""

    series: CountSeries
    targets: Ints
    horizon: int
    every: int
    level: float
    streams: Sequence[np.random.Generator]
    paths: int | None = None

    def of_model(
        self, fit: Callable[[CountSeries], CountModel], totals: Totals | None = None
    ) -> tuple[CountModel, *tuple[Forecasts, ...]]:
        """The first fit, and all the fits' forecasts: of the cells, and then of any totals."""
        of_cells: list[Forecasts] = []
        of_totals: list[Forecasts] = []
        for train, targets in track(self._refits(), "Backtest"):
            try:
                model = fit(self.series[:train])
            except InputError as error:
                raise InputError(
                    f"The model could not be fitted to the {train:,} periods before the holdout "
                    f"(the last periods, on which it is tested). {error}"
                ) from None
            if not of_cells:
                first = model
            if self.horizon == 1:
                of_cells.append(self._one_step(model, targets))
                if not totals:
                    continue
            for observed, outlook in self._outlooks(model, targets):
                if self.horizon > 1:
                    of_cells.append(self._of_cells(observed, outlook))
                if totals:
                    of_totals.append(self._of_totals(totals, observed, outlook))
        return first, *(_joined(parts) for parts in (of_cells, of_totals) if parts)

    def of_rule(self, rule: Rule) -> Forecasts:
        """The forecasts of one of the `baselines`, which is refitted as often as a model."""
        forecasts = []
        for train, targets in self._refits():
            mean, law = rule(self.series, train, targets)
            forecasts.append(Forecasts(mean, law.assess(self.series.values[targets], self.level)))
        return _joined(forecasts)

    def _refits(self) -> list[tuple[int, Ints]]:
        """For each fit, the number of periods that it may see, and the targets that it serves."""
        runs = np.split(self.targets, range(self.every, len(self.targets), self.every))
        return [(int(targets[0]) - self.horizon + 1, targets) for targets in runs]

    def _one_step(self, model: CountModel, targets: Ints) -> Forecasts:
        known, last = self.series[: targets[-1] + 1], slice(-len(targets), None)
        if model.why_no_distribution:
            return Forecasts(model.one_step_means(known)[last], None)
        law = model.one_step_laws(known).part(last)
        return Forecasts(law.mean, law.assess(known.values[last], self.level))

    def _outlooks(self, model: CountModel, targets: Ints) -> Iterator[tuple[Ints, Outlook]]:
        """Each target's counts, and its simulated forecast."""
        usual = int(np.clip(_USUAL_DRAWS // self.series.values[0].size, _FEWEST_PATHS, _PATHS))
        origins = (targets - self.horizon + 1).tolist()
        streams = [self.streams[target - self.targets[0]] for target in targets]
        known = self.series[: targets[-1] + 1]
        outlooks = model.look_ahead(known, origins, self.horizon, self.paths or usual, streams)
        for target, outlook in zip(track(targets, "Forecasting"), outlooks, strict=True):
            yield known.values[target : target + 1], outlook

    def _of_cells(self, observed: Ints, outlook: Outlook) -> Forecasts:
        mean, law, draws = outlook
        if law is None or draws is None:
            return Forecasts(mean[None], None)
        # Averaging each path's last-step probability is far less noisy than counting hits.
        by_path = np.nan_to_num(law.log_probability(observed))
        log_probability = np.logaddexp.reduce(by_path) - np.log(len(draws))
        assessed = assess_sample(draws[:, None], log_probability[None], observed, self.level)
        return Forecasts(mean[None], assessed.without(np.isnan(observed), np.isnan(mean[None])))

    def _of_totals(self, totals: Totals, observed: Ints, outlook: Outlook) -> Forecasts:
        mean = totals.add_up(outlook.mean[None])
        if outlook.draws is None:
            return Forecasts(mean, None)
        assessed = totals.assess(outlook.draws, observed, self.level)
        return Forecasts(mean, assessed.without(np.isnan(totals.add_up(observed)), np.isnan(mean)))


def _joined(parts: list[Forecasts]) -> Forecasts:
    mean = np.concatenate([part.mean for part in parts])
    assessed = [part.assessed for part in parts if part.assessed is not None]
    if len(assessed) < len(parts):
        return Forecasts(mean, None)
    return Forecasts(mean, Assessment(*map(np.concatenate, zip(*assessed, strict=True))))
