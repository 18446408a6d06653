"""A fitted MAT-INAR model, as users and the rest of the package meet it."""

from typing import Any, Self

from matinar.covariates import Covariates
from matinar.estimation.fitted import Record
from matinar.estimation.inar import description, records
from matinar.estimation.inar.estimates import Estimates
from matinar.estimation.summary import Explanation, Summary
from matinar.series import CountSeries


class Fit(Estimates):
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
        return f"<Fit: {m} x {n}, order {self.order}, {self.method}>"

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

    def describe(self) -> str:
        return f"{self.method}, {self.spec.describe()}"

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
