"""Outside variables that act on the innovation mean."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.series import library_of
from matinar.data.timeline import Timeline, opening, ordinal
from matinar.errors import InputError
from matinar.support.arrays import Floats, finite_array
from matinar.support.text import counted

# The periods that a label of each unit may stand for.
_STANDS_FOR = {
    "day": ("minute", "hour", "business_day", "week", "mmwr_week", "month", "quarter", "year"),
    "business_day": ("day",),
    "hour": ("minute",),
    "minute": ("hour",),
    "month": ("quarter", "year"),
}


@dataclass(frozen=True, eq=False)
class Covariates:
    """Outside variables that may explain the counts, such as the temperature or a school term.

    `read_covariates` makes these from a file or a data frame. Pass them to a fit as
    `covariates=`, which matches them to the counts by date. Each variable has one value in each
    period, which all cells share. To forecast, the model needs the values in the forecast periods
    too, so they may run past the end of the counts.

    Parameters
    ----------
    values : array of shape (periods, variables)
        The value of each variable in each period.
    time : Timeline
        The periods.
    names : tuple of str
        The names of the variables.
    """

    values: Floats
    time: Timeline
    names: tuple[str, ...]

    def require_periods_like(self, periods: Timeline) -> None:
        if (periods.unit, periods.step) != (self.time.unit, self.time.step):
            raise InputError(
                f"The covariates' periods ({', '.join(self.time[:2])}, ...) are not of the same "
                f"kind and spacing as the counts' ({', '.join(periods[:2])}, ...). Give one line "
                "for each period of the counts."
            )

    def during(self, periods: Timeline) -> Floats:
        """The values for `periods`, all of which must be covered."""
        self.require_periods_like(periods)
        known = self.time.ordinals
        for position, number in enumerate(periods.ordinals):
            if number not in known:
                raise InputError(
                    f"The covariates run from {self.time[0]} to {self.time[-1]} and have no value "
                    f"for {periods[position]}. The model needs their values in every period that "
                    "it fits or forecasts, so extend them or use fewer periods."
                )
        first = known.index(periods.start)
        return self.values[first : first + len(periods)]

    def in_periods_like(self, other: Timeline) -> "Covariates":
        """Give the lines the periods of `other` that hold them, if these follow each other.

        A line or two cannot show their spacing, nor whether a date means a day or its month.
        """
        time = self.time
        is_same = (time.unit, time.step) == (other.unit, other.step)
        if is_same or other.unit not in (time.unit, *_STANDS_FOR.get(time.unit, ())):
            return self
        numbers = list(time.ordinals)
        if other.unit != time.unit:
            numbers = [ordinal(other.unit, opening(time.unit, k)) for k in numbers]
        matched = replace(other, start=numbers[0], length=len(numbers))
        is_in_step = (matched.start - other.start) % other.step == 0
        is_match = is_in_step and numbers == list(matched.ordinals)
        return replace(self, time=matched) if is_match else self

    def followed_by(self, future: "Covariates", keep: Timeline) -> "Covariates":
        """Take `future`'s values wherever it has some after the periods in `keep`."""
        future.require_periods_like(self.time)
        start = max(future.time.start, keep.following(1).start)
        stop = future.time.following(1).start
        if start >= stop:
            raise InputError(
                f"The covariates end in {future.time[-1]}, before the forecast starts. Give their "
                "values for every period to be forecast."
            )
        past = replace(self.time, length=len(range(self.time.start, start, self.time.step)))
        new = replace(future.time, start=start, length=len(range(start, stop, self.time.step)))
        values = np.concatenate([self.during(past), future.during(new)])
        return Covariates(values, replace(past, length=len(values)), self.names)


def as_covariates(
    given: Covariates | ArrayLike, first: Timeline, names: tuple[str, ...] | None = None
) -> Covariates:
    """In the periods of `first`, and with the variables in `names`.

    What has dates is matched by them. Anything else starts in the first period of `first`.
    """
    covariates = given if isinstance(given, Covariates) else None
    if covariates is None and library_of(given) and first.unit != "index":
        from matinar.reader.covariates import dated_covariates

        covariates = dated_covariates(given, first, names)
    covariates = (covariates or numbered_covariates(given, first, names)).in_periods_like(first)
    if names is None:
        # A frame that starts earlier may be meant to lead the counts, so that is not guessed.
        if library_of(given) and covariates.time[0] != first[0]:
            raise InputError(
                f"The covariates start in {covariates.time[0]}, not in {first[0]}. Start them with "
                "the counts, or pass them through read_covariates, which takes any span of dates."
            )
        return covariates
    if missing := [name for name in names if name not in covariates.names]:
        raise InputError(
            f"The covariates lack {missing[0]!r}, which the model was fitted with. Add a column "
            "of that name."
        )
    columns = [covariates.names.index(name) for name in names]
    return Covariates(covariates.values[:, columns], covariates.time, names)


def numbered_covariates(given: Any, first: Timeline, names: tuple[str, ...] | None) -> Covariates:
    """A line for each period, from the first of `first` on."""
    values = finite_array(given, "covariates")
    values = values[:, None] if values.ndim == 1 else values
    if values.ndim != 2 or not values.size:
        raise InputError(
            f"covariates must have the shape (periods, variables), not {values.shape}."
        )
    unnamed = names or tuple(f"x{k + 1}" for k in range(values.shape[1]))
    labels = tuple(map(str, getattr(given, "columns", unnamed)))
    if len(labels) != values.shape[1]:
        raise InputError(
            f"The model has {counted(len(labels), 'covariate')}, not {values.shape[1]}. Give one "
            f"column for each, in this order: {', '.join(labels)}."
        )
    return Covariates(values, replace(first, length=len(values)), labels)
