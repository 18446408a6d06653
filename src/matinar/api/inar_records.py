"""MAT-INAR's estimates as JSON: for printing, and for saving and loading."""

import logging
from dataclasses import asdict, replace
from typing import TypeVar, get_args

from matinar.api.result import Record, series_record
from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries
from matinar.errors import InputError
from matinar.inar.drift import Drift, Steps
from matinar.inar.model import Method, ThinningModel
from matinar.inar.predictive import Overdispersion
from matinar.inar.process import coefficient_arrays
from matinar.inar.significance import unreliable_errors
from matinar.inar.specification import Comparison, Specification
from matinar.support.arrays import array_of_shape, as_json, finite_array, whole_number

E = TypeVar("E", bound=ThinningModel)

_ESTIMATES = ("A", "B", "Lambda", "effects")
_LIMITS = ("starts", "max_iterations")

log = logging.getLogger("matinar")


def printed(fit: ThinningModel) -> Record:
    try:
        errors = {name: as_json(getattr(fit.se, name)) for name in _ESTIMATES}
    except InputError as refusal:
        log.info("%s", refusal)
        errors = None
    spec = fit.spec
    return {
        "model": fit.name,
        "method": fit.method,
        "order": fit.order,
        **series_record(fit.series),
        **{name: getattr(fit, name).tolist() for name in _ESTIMATES},
        "terms": fit.terms,
        "se": errors,
        "se_unreliable": unreliable_errors(fit),
        "at_boundary": {name: mask.tolist() for name, mask in fit.at_boundary._asdict().items()},
        "overdispersion": _overdispersion(fit),
        "decay": spec.decay,
        "shrinkage": spec.shrinkage,
        "drift": spec.drift,
        "trend": spec.trend,
        "seasons": spec.seasons,
        "chosen": fit.chosen,
        "converged": bool(fit.converged),
        "valid": fit.is_valid,
        "spectral_radius": fit.spectral_radius,
    }


def saved(fit: ThinningModel) -> Record:
    return {
        "method": fit.method,
        "specification": {key: value for key, value in asdict(fit.spec).items() if key != "drift"},
        **{name: getattr(fit, name).tolist() for name in _ESTIMATES},
        "overdispersion": _overdispersion(fit),
        "converged": bool(fit.converged),
        "iterations": int(fit.iterations),
        "chosen": fit.chosen,
        "compared": fit.compared,
        **({"drift": _saved_drift(fit.drift)} if fit.drift else {}),
        **({"search": search_limits(fit)} if search_limits(fit) else {}),
    }


def search_limits(fit: ThinningModel) -> dict[str, int]:
    """Those that the user gave."""
    return {name: int(limit) for name in _LIMITS if (limit := getattr(fit, name)) is not None}


def restored(
    kind: type[E], record: Record, series: CountSeries, covariates: Covariates | None
) -> E:
    A, B, Lambda = coefficient_arrays(record["A"], record["B"], record["Lambda"])
    drift = None if record.get("drift") is None else _restored_drift(record["drift"], series)
    spec = replace(_specification(record["specification"]), drift=drift is not None)
    if Lambda.shape != series.shape[1:] or not len(A) == spec.order < len(series):
        raise InputError("its estimates do not match its order or the size of its table")
    if record["method"] not in get_args(Method):
        raise InputError(f"its method {record['method']!r} is unknown")
    terms = len(spec.terms(series.time, covariates).columns)
    fit = kind(
        series=series,
        method=record["method"],
        A=A,
        B=B,
        Lambda=Lambda,
        effects=array_of_shape(record["effects"], "effects", (*Lambda.shape, terms)),
        converged=bool(record["converged"]),
        iterations=int(record["iterations"]),
        spec=spec,
        covariates=covariates,
        chosen=tuple(map(str, record["chosen"])),
        compared=tuple(Comparison(str(model), float(by)) for model, by in record["compared"]),
        drift=drift,
    )
    for name in _LIMITS:
        if name in (record.get("search") or ()):
            setattr(fit, name, whole_number(record["search"][name], name))
    if (extra := record["overdispersion"]) is not None:
        # Stored, so that the intervals stay the same if a later release estimates it differently.
        scale, power = array_of_shape(extra["scale"], "scale", Lambda.shape), float(extra["power"])
        if scale.min() < 0 or not 0 <= power <= 2:
            raise InputError("its entry 'overdispersion' holds an impossible value")
        fit.overdispersion = Overdispersion(scale, power)
    return fit


def _specification(saved: Record) -> Specification:
    return Specification(
        order=whole_number(saved["order"], "order"),
        decay=None if saved["decay"] is None else float(saved["decay"]),
        shrinkage=float(saved["shrinkage"]),
        trend=bool(saved["trend"]),
        seasons=tuple(finite_array(saved["seasons"], "seasons").tolist()),
        season_spread=float(saved["season_spread"]),
        trend_spread=float(saved["trend_spread"]),
    )


def _saved_drift(drift: Drift) -> Record:
    arrays = {"base": drift.base, "weights": drift.weights, "scale": drift.scale}
    return {
        **{name: values.tolist() for name, values in arrays.items()},
        "own_variance": drift.steps.own.tolist(),
        "shared_variance": drift.steps.shared,
        "freedom": drift.freedom,
    }


def _restored_drift(saved: Record, series: CountSeries) -> Drift:
    cells, weights = series.shape[1:], finite_array(saved["weights"], "weights")
    base, scale, own = (
        array_of_shape(saved[k], k, cells) for k in ("base", "scale", "own_variance")
    )
    shared, freedom = (float(finite_array(saved[k], k)) for k in ("shared_variance", "freedom"))
    is_positive = min(base.min(), scale.min(), own.min(), shared) > 0 and freedom >= 0
    if not (is_positive and weights.size and weights.shape[:-1] == cells):
        raise InputError("its entry 'drift' holds an impossible value")
    return Drift(series.time, base, weights, Steps(own, shared), scale, freedom)


def _overdispersion(fit: ThinningModel) -> Record | None:
    if not fit.is_valid:
        return None
    return {"scale": fit.overdispersion.scale.tolist(), "power": fit.overdispersion.power}
