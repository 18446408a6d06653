"""The pooled model's numbers as a saved fit holds them, and their checks on the way back."""

from datetime import date
from numbers import Real
from typing import Any

import numpy as np

from matinar.api.result import Record
from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries
from matinar.errors import InputError
from matinar.pooled.candidates import CANDIDATES
from matinar.pooled.holidays import Holidays
from matinar.pooled.kernels import POOLS, SPEEDS, Dynamics
from matinar.pooled.median_regression import PREDICTORS
from matinar.pooled.model import PooledModel
from matinar.pooled.seasonal_patterns import Pattern
from matinar.pooled.seasonality import EXTRAS, Design
from matinar.pooled.spread import CellSpread, Spread
from matinar.support.arrays import Floats, Ints, array_of_shape, finite_array

_LARGEST_GROWTH = 30
_SHAPES = {
    "weights": (len(POOLS), SPEEDS),
    "shares": (SPEEDS,),
    "growth": (len(POOLS), SPEEDS - 1),
    "floor": (),
    "dispersion": (2,),
}


def to_record(fit: PooledModel) -> Record:
    def by_cell(values: Floats) -> Any:
        return values.reshape(*fit.series.shape[1:], *values.shape[1:]).tolist()

    record = {
        "season": fit.season,
        "seasons": fit.seasons,
        **{name: by_cell(values) for name, values in fit.dynamics._asdict().items()},
        "effects": by_cell(fit.effects),
        "inflation": float(fit.spread.inflation),
        "correlation": fit.spread.correlation.tolist(),
        "wander": fit.spread.wander.tolist(),
        "iterations": fit.iterations,
    }
    if fit.blend is None or fit.quiet is None or (own := fit.spread.by_cell) is None:
        return record
    if own.noise is not None and fit.spread.drift_correlation is not None:
        record["noise"] = by_cell(own.noise)
        record["drift_correlation"] = fit.spread.drift_correlation.tolist()
    dates = fit.holidays.dates if fit.holidays else None
    return record | {
        "holidays": fit.holidays and {"place": fit.holidays.place, "names": fit.holidays.names},
        "holiday_dates": None if dates is None else [list(map(str, days)) for days in dates],
        "extras": fit.extras,
        "special_days": fit.special or None,
        "patterns": [
            {name: np.asarray(value).tolist() for name, value in pattern._asdict().items()}
            for pattern in fit.patterns
        ],
        "persistence": fit.persistence,
        "slopes": None if fit.slopes is None else fit.slopes.tolist(),
        "quiet": by_cell(fit.quiet),
        "blend": by_cell(fit.blend.swapaxes(0, 1)),
        "drift": by_cell(own.drift.T),
        "steadiness": by_cell(own.underdispersion),
    }


def from_record(record: Record, series: CountSeries, covariates: Covariates | None) -> Record:
    """The fields of `PooledModel`."""
    season, seasons = record["season"], finite_array(record["seasons"], "seasons").ravel()
    dynamics = Dynamics(
        **{name: _by_cell(record, name, series, shape) for name, shape in _SHAPES.items()}
    )
    spread = Spread(
        float(array_of_shape(record["inflation"], "inflation", ())),
        _correlation(record, "correlation"),
        finite_array(record["wander"], "wander").ravel(),
    )
    _require(
        season=(season is None or isinstance(season, Real)) and (seasons >= 2).all(),
        weights=_are_shares(dynamics.weights.reshape(len(dynamics.floor), -1)),
        shares=_are_shares(dynamics.shares),
        growth=np.abs(dynamics.growth).max() < _LARGEST_GROWTH,
        floor=dynamics.floor.min() > 0,
        dispersion=dynamics.dispersion.min() > 0,
        inflation=spread.inflation >= 1,
        wander=len(spread.wander) > 0 and np.diff(spread.wander, prepend=0).min() >= 0,
    )
    holidays, extras = _holidays(record), tuple(record["extras"])
    _require(extras=set(extras) <= set(EXTRAS))
    special, lengths = tuple(map(str, record["special_days"] or ())), tuple(seasons.tolist())
    design = Design(series.time, season, lengths, covariates, holidays, extras, special)
    quiet, blend, persistence = None, None, record["persistence"]
    _require(persistence=persistence is None or 0 < persistence < 1)
    if record["by_cell"]:
        quiet, blend, by_cell = _own_parts(record, series)
        far = None if by_cell.noise is None else _correlation(record, "drift_correlation")
        spread = spread._replace(by_cell=by_cell, drift_correlation=far)
    sizes = {cycle.name: cycle.size for cycle in design.cycles(series.time[:1])}
    return {
        "series": series,
        "season": season,
        "seasons": design.seasons,
        "covariates": covariates,
        "holidays": holidays,
        "extras": extras,
        "special": special,
        "dynamics": dynamics,
        "patterns": tuple(_pattern(one, sizes, len(dynamics.floor)) for one in record["patterns"]),
        "effects": _by_cell(record, "effects", series, (len(design.columns),)),
        "spread": spread,
        "iterations": int(record["iterations"]),
        "quiet": quiet,
        "blend": blend,
        "persistence": persistence,
        "slopes": _slopes(record, design),
    }


def _correlation(record: Record, name: str) -> Floats:
    parts = array_of_shape(record[name], name, (3,))
    _require(**{name: parts.min() >= 0 and parts.sum() < 1 + 1e-9})
    return parts


def _holidays(record: Record) -> Holidays | None:
    if not (saved := record["holidays"]):
        return None
    names, dates = tuple(map(str, saved["names"])), record["holiday_dates"]
    if dates is not None:
        dates = tuple(tuple(map(date.fromisoformat, days)) for days in dates)
        _require(holiday_dates=len(dates) == len(names))
    return Holidays(str(saved["place"]), names, dates)


def _slopes(record: Record, design: Design) -> Floats | None:
    if record["slopes"] is None:
        return None
    _require(slopes=design.has_short_week and record["by_cell"])
    bands = np.shape(record["drift"])[-1]
    return array_of_shape(record["slopes"], "slopes", (bands, PREDICTORS))


def _own_parts(record: Record, series: CountSeries) -> tuple[Floats, Floats, CellSpread]:
    """Each cell's quiet level, combination weights and spread."""
    bands = finite_array(record["drift"], "drift").shape[-1:]
    blend = _by_cell(record, "blend", series, (*bands, len(CANDIDATES)))
    drift = _by_cell(record, "drift", series, bands)
    quiet, ratio = (_by_cell(record, name, series, ()) for name in ("quiet", "steadiness"))
    noise = None if record["noise"] is None else _by_cell(record, "noise", series, ())
    _require(
        noise=noise is None or noise.min() >= 0,
        blend=_are_shares(blend) and blend[..., 0].min() > 0,
        drift=drift.min() >= 0,
        quiet=quiet.min() >= 0,
        steadiness=ratio.min() > 0 and ratio.max() <= 1,
    )
    # The same memory layout as a new fit's gives the same rounding.
    return quiet, blend.swapaxes(0, 1).copy(), CellSpread(drift.T.copy(), ratio, noise)


def _pattern(saved: Record, sizes: dict[str, int], all_cells: int) -> Pattern:
    _require(patterns=saved["cycle"] in sizes)
    cells: Ints = finite_array(saved["cells"], "cells").ravel().astype(np.int64)
    now, before, since = (
        array_of_shape(saved[name], name, (sizes[saved["cycle"]], len(cells)))
        for name in ("now", "before", "since")
    )
    _require(
        patterns=min(now.min(), before.min()) > 0 and 0 <= cells.min() <= cells.max() < all_cells
    )
    return Pattern(saved["cycle"], cells, now, before, since.astype(np.int64))


def _by_cell(record: Record, name: str, series: CountSeries, shape: tuple[int, ...]) -> Floats:
    _, m, n = series.shape
    return array_of_shape(record[name], name, (m, n, *shape)).reshape(m * n, *shape)


def _require(**is_sound: object) -> None:
    if broken := [name for name, sound in is_sound.items() if not sound]:
        raise InputError(f"its entry {broken[0]!r} is out of range")


def _are_shares(values: Floats) -> bool:
    return bool(values.min() >= 0 and np.allclose(values.sum(axis=-1), 1))
