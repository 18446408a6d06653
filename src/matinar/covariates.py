"""Outside variables that act on the innovation mean."""

from dataclasses import dataclass

from matinar.arrays import Floats
from matinar.errors import InputError
from matinar.timeline import Timeline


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
