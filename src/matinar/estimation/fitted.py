"""What every fitted model offers: fitted values, residuals and forecasts."""

from abc import ABC, abstractmethod
from functools import cached_property

from numpy.typing import ArrayLike

from matinar.arrays import Floats
from matinar.errors import InputError
from matinar.forecasting.forecast import Forecast, checked_steps, mean_path
from matinar.series import CountSeries, as_series
from matinar.timeline import Timeline


class FittedModel(ABC):
    """A conditional mean fitted to `series`, which reaches `order` periods back."""

    series: CountSeries
    order: int
    converged: bool

    @property
    @abstractmethod
    def n_parameters(self) -> int:
        """The number of coefficients, counted as the paper's K is."""

    @property
    @abstractmethod
    def n_lag_parameters(self) -> int:
        """The number of free coefficients on lagged counts."""

    @abstractmethod
    def _carry(self, y: Floats) -> Floats:
        """What each run of `order` periods in `y` adds to the mean of the next."""

    @abstractmethod
    def _levels(self, periods: Timeline) -> Floats:
        """The rest of the conditional mean in these periods."""

    @cached_property
    def fitted(self) -> Floats:
        """The one-step means from period `order` on, of shape `(T - order, m, n)`."""
        return self._one_step_means(self.series)

    @cached_property
    def residuals(self) -> Floats:
        """The counts less `fitted`."""
        return self.series.values[self.order :] - self.fitted

    def forecast(self, steps: int, *, history: CountSeries | ArrayLike | None = None) -> Forecast:
        """Forecast means after the fitted series, or after a later `history` of the same cells."""
        past = self._history(history)
        future = past.time.following(checked_steps(steps, past.values[0].size))
        mean = mean_path(self._carry, self.order, past.values.astype(float), self._levels(future))
        reason = "This model describes means only, so it has no forecast distribution."
        return Forecast(mean, future, past.rows, past.columns, reason)

    def _one_step_means(self, series: CountSeries) -> Floats:
        y = series.values[:-1].astype(float)
        return self._carry(y) + self._levels(series.time[self.order :])

    def _history(self, history: CountSeries | ArrayLike | None) -> CountSeries:
        if history is None:
            return self.series
        own, past = self.series, as_series(history)
        if past.shape[1:] != own.shape[1:] or len(past) < self.order:
            raise InputError(
                f"history must hold at least {self.order} periods of shape {own.shape[1:]}, "
                f"but has the shape {past.shape}."
            )
        if not isinstance(history, CountSeries):  # A bare array starts where the fit did.
            time = own.time[:0].following(len(past))
            return CountSeries(past.values, time, own.rows, own.columns)
        if (past.rows, past.columns) != (own.rows, own.columns):
            raise InputError("history must have the fitted rows and columns, in the same order.")
        if (past.time.unit, past.time.step) != (own.time.unit, own.time.step):
            raise InputError(f"history must have periods like the fitted ones ({own.time[0]}).")
        return past
