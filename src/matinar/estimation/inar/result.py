"""A fitted MAT-INAR model, as users and the rest of the package meet it."""

from typing import Any, Self

import numpy as np

from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries
from matinar.estimation.explanations import Decomposition, ImpulseResponse
from matinar.estimation.fitted import Record
from matinar.estimation.inar import description, effects, records
from matinar.estimation.inar.bootstrap import Bootstrap, bootstrap
from matinar.estimation.inar.thinning_model import Boundary, ThinningModel
from matinar.estimation.qmle.additive import AdditiveLikelihood
from matinar.estimation.summary import Explanation, Summary
from matinar.model.process import AdditiveProcess
from matinar.support.arrays import Seed
from matinar.support.deferred import later

ADDITIVE_VERSION = 5  # The first format of saved fits that knows the additive model.
_FITTED_BY = {"qmle": "quasi-likelihood", "icls": "least squares", "proj": "projection"}


class Fit(ThinningModel):
    """The result of `matinar.fit` or `matinar.load_fit`. Printing it shows the summary.

    Attributes
    ----------
    A, B, Lambda
        Of shapes `(p, m, m)`, `(p, n, n)` and `(m, n)`; each `A[l]` has norm 1 and a positive sum.
    effects
        Of shape `(m, n, terms)`: each term's effect on the logarithm of the innovation mean.
    chosen
        The names of the settings that were chosen from the data.
    """

    name = "matinar"

    def __repr__(self) -> str:
        _, m, n = self.series.shape
        return f"<{type(self).__name__}: {m} x {n}, order {self.order}, {self.method}>"

    @property
    def settings(self) -> dict[str, Any]:
        spec = self.spec
        from_dates = set(spec.seasons) <= set(self.series.time.seasons)
        fixed = {
            "order": spec.order,
            "shrinkage": spec.shrinkage,
            "trend": spec.trend,
            "season": bool(spec.seasons) if from_dates else spec.seasons[0],
        }
        return {
            "method": self.method,
            "covariates": self.covariates,
            "decay": None if "order" in self.chosen else spec.decay,
            **{name: value for name, value in fixed.items() if name not in self.chosen},
        }

    def decompose(self) -> Decomposition:
        """Split each fitted mean by where its events come from.

        Returns
        -------
        Decomposition
            New events, and those that carry over from the cell itself, its row, its column and
            the other cells. It has `to_frame()`, `plot()` and `shares`.
        """
        return effects.decomposition(self)

    def impulse_response(
        self, steps: int = 12, source: tuple[str, str] | None = None
    ) -> ImpulseResponse:
        """The extra events to expect in every cell after one extra event.

        Parameters
        ----------
        steps
            How many periods to follow it for.
        source
            The row's and the column's label of the cell with the extra event. By default, each
            cell in turn.

        Returns
        -------
        ImpulseResponse
            The extra events by step and in total. It has `to_frame()` and `plot()`.
        """
        return effects.impulse_response(self, steps, source)

    def bootstrap(
        self, draws: int = 500, seed: Seed = 0, *, workers: int | None = None
    ) -> Bootstrap:
        """Find intervals by simulating series from this fit, and fitting each in the same way.

        What this fit chose from the data, such as the order, is chosen again in each draw. So the
        work is that of `draws` fits.

        Parameters
        ----------
        draws
            The number of series.
        seed
            It fixes the result, whatever the number of workers.
        workers
            The number of processes. By default, one for each core if the work is long.

        Returns
        -------
        Bootstrap
            Its `to_frame()`, `decompose()` and `impulse_response()` add intervals to this fit's.
        """
        refit = later("estimation.models").MODELS[self.name].fit
        return bootstrap(self, refit, draws, seed, workers)

    def describe(self) -> str:
        return f"MAT-INAR by {_FITTED_BY[self.method]}, with {self.spec.describe()}"

    def summarise(self) -> Summary:
        return description.summarise(self)

    def explain(self, summary: Summary) -> Explanation:
        return description.explain(self, summary)

    def estimates(self) -> Record:
        return records.printed(self)

    def to_record(self) -> Record:
        return records.saved(self)

    @classmethod
    def from_record(
        cls, record: Record, series: CountSeries, covariates: Covariates | None
    ) -> Self:
        return records.restored(cls, record, series, covariates)


class AdditiveFit(Fit):
    """The result of `matinar.fit_additive`. It is a `Fit` whose `A` and `B` add.

    Attributes
    ----------
    A, B
        `A[l, i, k]` is the effect of row `k` on row `i` within a column, and `B[l, j, c]` that of
        column `c` on column `j` within a row. A cell's effect on itself is the sum
        `A[l, i, i] + B[l, j, j]`. Only that sum is identified, so the smallest diagonal entry of
        each `B[l]` is set to 0.
    """

    name = "additive"
    likelihood, process_type = AdditiveLikelihood, AdditiveProcess

    @property
    def settings(self) -> dict[str, Any]:
        return {name: value for name, value in super().settings.items() if name != "method"}

    @property
    def earliest_format(self) -> int:
        return ADDITIVE_VERSION

    @property
    def at_boundary(self) -> Boundary:
        """The estimates that a constraint holds in place. No test applies to them."""
        full = self.carryover.own() > 1 - 1e-9
        in_A, in_B = (
            (M == 0)
            | (M > 1 - 1e-9)
            | (np.expand_dims(full.any(axis=axis), -1) & np.eye(M.shape[1], dtype=bool))
            for M, axis in ((self.A, 2), (self.B, 1))
        )
        return Boundary(in_A, in_B, super().at_boundary.Lambda)

    def describe(self) -> str:
        return f"the additive model, with {self.spec.describe()}"
