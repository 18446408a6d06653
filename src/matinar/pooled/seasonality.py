"""The seasonal factor `S`: harmonics, the calendar, holidays, covariates and own patterns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from matinar.data.covariates import Covariates
from matinar.data.gaps import roughly_filled
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.pooled import calendar_terms, settings, special_days
from matinar.pooled.calendar_terms import MONTH, Column, Cycle, Term, cycles_of, is_daily
from matinar.pooled.holidays import Holidays
from matinar.pooled.seasonal_patterns import Pattern, find_patterns, with_patterns
from matinar.support.arrays import Bools, Floats

WEEKEND = "weekend hours"
EXTRAS = (MONTH, WEEKEND)

_LARGEST_EXPONENT = 15.0


@dataclass(frozen=True, eq=False)
class Design:
    """For a model fitted on the periods `fitted`. `season` is the user's choice of `seasons`."""

    fitted: Timeline
    season: bool | float | None
    seasons: tuple[float, ...]
    covariates: Covariates | None
    holidays: Holidays | None = None
    extras: tuple[str, ...] = ()  # Those of `EXTRAS` that have terms.
    special: tuple[str, ...] = ()  # The rules of the special days.

    @property
    def calendar(self) -> bool:
        """Whether the seasons come from the dates, which then give further terms."""
        return bool(self.seasons) and (self.season is None or self.season is True)

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        return tuple(column for column, _ in self._terms(self.fitted))

    @property
    def repeating_cycle(self) -> int:
        """The longest season of a whole number of periods, else the nearest to one, else 0."""
        whole = [int(season) for season in self.seasons if season == int(season)]
        return max(whole, default=round(self.seasons[0]) if self.seasons else 0)

    @property
    def has_short_week(self) -> bool:
        """Whether the repeating cycle is of days or hours, as the median regression needs."""
        return (
            self.calendar
            and is_daily(self.fitted)
            and 1 < self.repeating_cycle <= settings.LONGEST_WEEK
        )

    def values(self, periods: Timeline) -> Floats:
        """The design matrix, of shape `(periods, terms)`."""
        rows = [values for _, values in self._terms(periods)]
        return np.array(rows).reshape(len(rows), len(periods)).T.copy()

    def cycles(self, periods: Timeline) -> list[Cycle]:
        return cycles_of(periods, self.seasons, self.calendar)

    def factors(self, periods: Timeline, effects: Floats, patterns: Sequence[Pattern]) -> Floats:
        """`S` of shape `(periods, cells)`."""
        pooled = seasonal_factor(self.values(periods), effects)
        if not patterns:
            return pooled
        return with_patterns(pooled, patterns, self.cycles(periods), periods)

    def eventful(self) -> Bools:
        """The fitted periods at which a term that is no wave jumps, and may explain an outlier."""
        others = self.values(self.fitted)[:, [not column.harmonic for column in self.columns]]
        jumps = np.diff(others, axis=0, prepend=others[:1]) ** 2
        return np.asarray((jumps > settings.EVENTFUL_JUMP * jumps.mean(axis=0)).any(axis=1))

    def _terms(self, periods: Timeline) -> list[Term]:
        """In the order of a saved fit's effects. Covariates come last."""
        terms = []
        position = np.array(periods.ordinals) / periods.step
        for period in self.seasons:
            for k in _harmonics(period, self.seasons):
                angle = 2 * np.pi * k * (position % period) / period
                # At two periods a wave, the sine is always 0.
                for wave in (np.cos, np.sin) if 2 * k < period else (np.cos,):
                    name = f"{wave.__name__}({k}/{period:.4g})"
                    terms.append((Column(name, f"season {period}", k), wave(angle)))
        if self.calendar:
            for name, values in calendar_terms.of_year(periods).items():
                terms.append((Column(name, name), values))
        if MONTH in self.extras:
            terms += calendar_terms.of_month(periods)
        if WEEKEND in self.extras:
            terms += calendar_terms.of_weekend(periods)
        if self.special:
            terms += special_days.terms(self.special, periods)
        if self.holidays:
            terms += self.holidays.terms(periods, self.fitted)
        if self.covariates:
            fitted = self.covariates.during(self.fitted)
            scaled = (self.covariates.during(periods) - fitted.mean(axis=0)) / fitted.std(axis=0)
            for name, values in zip(self.covariates.names, scaled.T, strict=True):
                terms.append((Column(name, f"covariate {name}"), values))
        return terms


def extras_for(series: CountSeries, design: Design) -> tuple[str, ...]:
    """Which of `EXTRAS` the series calls for."""
    time, extras = series.time, []
    if not (design.calendar and is_daily(time)):
        return ()
    # Terms for the day of the month do harm where there is nothing to find, so the total decides.
    total = roughly_filled(series).sum(axis=(1, 2))[:, None]
    flat = np.ones(total.shape)
    patterns = find_patterns(total, flat, design.cycles(time), time, flat[:, 0])
    if any(pattern.cycle == MONTH for pattern in patterns):
        extras.append(MONTH)
    if time.unit in ("minute", "hour") and len(design.seasons) > 1:
        extras.append(WEEKEND)
    return tuple(extras)


def special_days_for(series: CountSeries, design: Design) -> tuple[str, ...]:
    """The special days that the holidays, the covariates and the month's terms leave over."""
    if not design.has_short_week or series.time.unit not in ("day", "business_day"):
        return ()
    total = roughly_filled(series).sum(axis=(1, 2))
    explained = replace(design, seasons=()).eventful() | np.isnan(series.values).all(axis=(1, 2))
    return special_days.find(total, series.time, design.repeating_cycle, explained)


def seasonal_factor(values: Floats, effects: Floats) -> Floats:
    """The pooled part of `S`, as `(periods, cells)`, for `effects` of shape `(cells, terms)`."""
    exponent = values @ effects.T
    np.clip(exponent, -_LARGEST_EXPONENT, _LARGEST_EXPONENT, out=exponent)
    return np.exp(exponent, out=exponent)


def _harmonics(period: float, seasons: tuple[float, ...]) -> list[int]:
    """All for a short cycle, and the first few for a long one, less those of a cycle within it."""
    inner = [period / other for other in seasons if other < period and period % other == 0]
    most = settings.HARMONICS if period == int(period) else settings.HARMONICS_IF_FRACTIONAL
    most = settings.HARMONICS_IF_NESTED if inner else most
    last = min(int(period / 2), most)
    return [k for k in range(1, last + 1) if all(k % ratio != 0 for ratio in inner)]
