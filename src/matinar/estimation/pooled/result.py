"""A fitted pooled model, as users and the rest of the package meet it."""

from numbers import Real
from typing import Any, NoReturn, Self

import numpy as np

from matinar.arrays import Floats, array_of_shape, finite_array
from matinar.covariates import Covariates
from matinar.errors import InputError
from matinar.estimation.fitted import Record
from matinar.estimation.pooled import description
from matinar.estimation.pooled.estimates import Estimates, design_for
from matinar.estimation.pooled.kernels import POOLS, SPEEDS, Dynamics
from matinar.estimation.pooled.paths import Spread
from matinar.estimation.summary import Explanation, Summary
from matinar.series import CountSeries

_SHAPES = {
    "weights": (len(POOLS), SPEEDS),
    "shares": (SPEEDS,),
    "growth": (len(POOLS), SPEEDS - 1),
    "floor": (),
    "dispersion": (2,),
}


class PooledFit(Estimates):
    """The result of `matinar.fit_pooled`. Printing it shows the summary."""

    name = "pooled"

    def __repr__(self) -> str:
        _, m, n = self.series.shape
        return f"<PooledFit: {m} x {n}, {self.describe()}>"

    @property
    def settings(self) -> dict[str, Any]:
        return {"season": self.season, "covariates": self.covariates}

    def process(self) -> NoReturn:
        raise InputError(
            "The pooled model is no MAT-INAR process, and is simulated only onwards from its "
            "counts: draw the sample paths of a forecast, or fit with --model matinar."
        )

    def describe(self) -> str:
        return f"pooled, season ({description.describe_season(self)})" if self.seasons else "pooled"

    def summarise(self) -> Summary:
        return description.summarise(self)

    def explain(self, summary: Summary) -> Explanation:
        return description.explain(self)

    def estimates(self) -> Record:
        series = self.series
        return {
            "model": self.name,
            "rows": series.rows,
            "columns": series.columns,
            "start": series.time[0],
            "end": series.time[-1],
            "periods": len(series),
            "terms": self.terms,
            **self.to_record(),
        }

    def to_record(self) -> Record:
        by_cell = {**self.dynamics._asdict(), "effects": self.effects}
        return {
            "season": self.season,
            "seasons": self.seasons,
            **{
                name: values.reshape(*self.series.shape[1:], *values.shape[1:]).tolist()
                for name, values in by_cell.items()
            },
            **{name: np.asarray(value).tolist() for name, value in self.spread._asdict().items()},
            "iterations": self.iterations,
        }

    @classmethod
    def from_record(
        cls, record: Record, series: CountSeries, covariates: Covariates | None
    ) -> Self:
        _, m, n = series.shape

        def by_cell(name: str, shape: tuple[int, ...]) -> Floats:
            return array_of_shape(record[name], name, (m, n, *shape)).reshape(m * n, *shape)

        season, seasons = record["season"], finite_array(record["seasons"], "seasons").ravel()
        dynamics = Dynamics(**{name: by_cell(name, shape) for name, shape in _SHAPES.items()})
        spread = Spread(
            float(array_of_shape(record["inflation"], "inflation", ())),
            array_of_shape(record["correlation"], "correlation", (3,)),
            finite_array(record["wander"], "wander").ravel(),
        )
        sound = {
            "season": (season is None or isinstance(season, Real)) and (seasons >= 2).all(),
            "weights": _are_shares(dynamics.weights.reshape(m * n, -1)),
            "shares": _are_shares(dynamics.shares),
            "growth": np.abs(dynamics.growth).max() < 30,
            "floor": dynamics.floor.min() > 0,
            "dispersion": dynamics.dispersion.min() > 0,
            "inflation": spread.inflation >= 1,
            "correlation": spread.correlation.min() >= 0 and spread.correlation.sum() < 1 + 1e-9,
            "wander": len(spread.wander) and np.diff(spread.wander, prepend=0).min() >= 0,
        }
        if broken := [name for name, is_sound in sound.items() if not is_sound]:
            raise InputError(f"its entry {broken[0]!r} is out of range")
        cycles = tuple(seasons.tolist())
        terms = len(design_for(series.time, season, cycles, covariates).columns)
        return cls(
            series=series,
            season=season,
            seasons=cycles,
            covariates=covariates,
            dynamics=dynamics,
            effects=by_cell("effects", (terms,)),
            spread=spread,
            iterations=int(record["iterations"]),
        )


def _are_shares(values: Floats) -> bool:
    return bool(values.min() >= 0 and np.allclose(values.sum(axis=1), 1))
