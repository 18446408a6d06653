"""Outside variables that act on the innovation mean."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from matinar.arrays import Floats, finite_array
from matinar.errors import InputError
from matinar.timeline import Timeline, ordinal


@dataclass(frozen=True, eq=False)
class Covariates:
    """Values of shape `(periods, variables)`, shared by all cells.

    They may run past the end of the counts, and must do so for a forecast.
    """

    values: Floats
    time: Timeline
    names: tuple[str, ...]

    def during(self, periods: Timeline) -> Floats:
        """The values for `periods`, all of which must be covered."""
        if (periods.unit, periods.step) != (self.time.unit, self.time.step):
            raise InputError(
                f"The covariates' periods ({self.time[0]}, ...) are not of the same kind and "
                f"spacing as the counts' ({periods[0]}, ...)."
            )
        known = self.time.ordinals
        for position, number in enumerate(periods.ordinals):
            if number not in known:
                raise InputError(
                    f"The covariates run from {self.time[0]} to {self.time[-1]} and have no value "
                    f"for {periods[position]}. Give one for every period fitted or forecast."
                )
        first = known.index(periods.start)
        return self.values[first : first + len(periods)]

    def followed_by(self, future: "Covariates", keep: Timeline) -> "Covariates":
        """Take `future`'s values wherever it has some after the periods in `keep`."""
        future.during(replace(self.time, start=future.time.start, length=1))  # Same spacing?
        start = max(future.time.start, keep.following(1).start)
        stop = future.time.following(1).start
        if start >= stop:
            raise InputError(
                f"The covariates end in {future.time[-1]}, before the forecast starts."
            )
        own = replace(self.time, length=len(range(self.time.start, start, self.time.step)))
        new = replace(future.time, start=start, length=len(range(start, stop, self.time.step)))
        values = np.concatenate([self.during(own), future.during(new)])
        return Covariates(values, replace(own, length=len(values)), self.names)


def as_covariates(
    given: Covariates | ArrayLike, first: Timeline, names: tuple[str, ...] | None = None
) -> Covariates:
    """Date an array or a DataFrame from the first period of `first`; match it to `names`."""
    if not isinstance(given, Covariates):
        values = finite_array(given, "covariates")
        values = values[:, None] if values.ndim == 1 else values
        if values.ndim != 2 or not values.size:
            raise InputError(f"covariates must be (periods, variables), not {values.shape}.")
        unnamed = names or tuple(f"x{k + 1}" for k in range(values.shape[1]))
        own = tuple(map(str, getattr(given, "columns", unnamed)))
        if len(own) != values.shape[1]:
            raise InputError(f"The model has {len(own)} covariates, not {values.shape[1]}.")
        _require_same_start(given, first)
        given = Covariates(values, replace(first, length=len(values)), own)
    if names is None:
        return given
    if missing := [name for name in names if name not in given.names]:
        raise InputError(f"The covariates lack {missing[0]!r}, which the model was fitted with.")
    return Covariates(
        given.values[:, [given.names.index(name) for name in names]], given.time, names
    )


def _require_same_start(given: object, first: Timeline) -> None:
    """A pandas object's own dates must not be overruled in silence."""
    if not hasattr(given, "iloc") or first.unit == "index":
        return
    label = given.index[0]  # type: ignore[attr-defined]
    day = getattr(label, "start_time", label)
    if isinstance(day, date) and ordinal(first.unit, day) != first.start:
        raise InputError(
            f"The covariates start in {label}, not in {first[0]}. Pass them through "
            "read_covariates, which aligns them by date."
        )
