"""Fits as versioned JSON."""

import json
import os
from dataclasses import asdict
from typing import Any, get_args

from matinar.arrays import Floats, finite_array, whole_number
from matinar.covariates import Covariates
from matinar.errors import InputError
from matinar.estimation.result import Comparison, Fit, Method
from matinar.estimation.specification import Specification
from matinar.forecasting.predictive import Overdispersion
from matinar.io.atomic import write_text
from matinar.io.sources import Source, read_bytes
from matinar.model.process import coefficient_arrays
from matinar.series import CountSeries
from matinar.timeline import Timeline

FORMAT = "matinar-fit"
VERSION = 1


def save_fit(fit: Fit, path: str | os.PathLike[str]) -> None:
    """Write a fit, with the counts it was fitted to, whole or not at all."""
    outside = fit._covariates
    record = {
        "format": FORMAT,
        "version": VERSION,
        "method": fit.method,
        "rows": fit.series.rows,
        "columns": fit.series.columns,
        "time": asdict(fit.series.time),
        "specification": asdict(fit._spec),
        "A": fit.A.tolist(),
        "B": fit.B.tolist(),
        "Lambda": fit.Lambda.tolist(),
        "effects": fit.effects.tolist(),
        "overdispersion": overdispersion_record(fit),
        "converged": bool(fit.converged),
        "iterations": int(fit.iterations),
        "chosen": fit.chosen,
        "compared": fit._compared,
        "covariates": outside
        and {
            "names": outside.names,
            "time": asdict(outside.time),
            "values": outside.values.tolist(),
        },
        "counts": fit.series.values.tolist(),
    }
    lines = (f" {json.dumps(k)}: {json.dumps(v, allow_nan=False)}" for k, v in record.items())
    write_text(path, "{\n" + ",\n".join(lines) + "\n}\n")


def overdispersion_record(fit: Fit) -> dict[str, Any] | None:
    if not fit.is_valid:
        return None
    return {"scale": fit.overdispersion.scale.tolist(), "power": fit.overdispersion.power}


def load_fit(source: Source) -> Fit:
    """Read what `save_fit` or `matinar fit --save` wrote, with this or any earlier release."""
    name, content = read_bytes(source)
    try:
        record = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not a saved fit, or is damaged: {error}.") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(
            f"{name} is not a saved fit. `matinar fit --save` writes one; `--json` does not."
        )
    if not isinstance(record.get("version"), int):
        raise InputError(f"{name} is a damaged fit: its version is not a whole number.")
    if record["version"] != VERSION:
        raise InputError(
            f"{name} has the format version {record.get('version')!r}, and this matinar reads "
            f"version {VERSION}. Upgrade matinar."
        )
    try:
        return _from_version_1(record)
    except (KeyError, TypeError, ValueError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InputError(f"{name} is a damaged fit: {cause}. Fit and save it again.") from None


def _from_version_1(record: dict[str, Any]) -> Fit:
    series = CountSeries(
        record["counts"], _timeline(record["time"]), record["rows"], record["columns"]
    )
    A, B, Lambda = coefficient_arrays(record["A"], record["B"], record["Lambda"])
    saved = record["specification"]
    spec = Specification(
        whole_number(saved["order"], "order"),
        None if saved["decay"] is None else float(saved["decay"]),
        float(saved["shrinkage"]),
        bool(saved["trend"]),
        tuple(finite_array(saved["seasons"], "seasons").tolist()),
        float(saved["season_spread"]),
        float(saved["trend_spread"]),
    )
    if Lambda.shape != series.shape[1:] or not len(A) == spec.order < len(series):
        raise InputError("its coefficients do not match its order or its counts")
    if record["method"] not in get_args(Method):
        raise InputError(f"its method {record['method']!r} is unknown")
    covariates = None
    if outside := record["covariates"]:
        time, names = _timeline(outside["time"]), tuple(map(str, outside["names"]))
        covariates = Covariates(_array(outside, "values", (len(time), len(names))), time, names)
    terms = len(spec.terms(series.time, covariates).columns)
    fit = Fit(
        series,
        record["method"],
        A,
        B,
        Lambda,
        _array(record, "effects", (*Lambda.shape, terms)),
        bool(record["converged"]),
        int(record["iterations"]),
        spec,
        covariates,
        tuple(map(str, record["chosen"])),
        tuple(Comparison(str(model), float(excess)) for model, excess in record["compared"]),
    )
    if (extra := record["overdispersion"]) is not None:
        # Stored, so that the intervals stay the same if a later release estimates it differently.
        scale, power = _array(extra, "scale", Lambda.shape), float(extra["power"])
        if scale.min() < 0 or not 0 <= power <= 2:
            raise InputError("its overdispersion is out of range")
        fit.overdispersion = Overdispersion(scale, power)
    return fit


def _timeline(saved: dict[str, Any]) -> Timeline:
    length, step = whole_number(saved["length"], "length"), whole_number(saved["step"], "step")
    return Timeline(saved["unit"], int(saved["start"]), length, step)


def _array(record: dict[str, Any], key: str, shape: tuple[int, ...]) -> Floats:
    array = finite_array(record[key], key)
    if array.shape != shape:
        raise InputError(f"{key} has the shape {array.shape}, not {shape}")
    return array
