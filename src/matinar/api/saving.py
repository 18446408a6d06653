"""Fits as versioned JSON."""

import json
import os
from dataclasses import asdict
from typing import Any

from matinar.api.models import MODELS
from matinar.api.result import Record, StoredModel
from matinar.api.upgrades import VERSION, in_earliest_version, upgraded
from matinar.data.covariates import Covariates
from matinar.data.csv_text import as_fields
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.reader.sources import Source, read_bytes
from matinar.support.arrays import array_of_shape, whole_number
from matinar.support.atomic import write_text
from matinar.support.options import function

FORMAT = "matinar-fit"


def save_fit(fit: StoredModel, path: str | os.PathLike[str]) -> None:
    """Save a fit as a JSON file, which this and every later release can load.

    The file **contains the counts** that the model was fitted to, so share it only with those who
    may see them. If the write fails, an existing file is left as it was.

    Parameters
    ----------
    fit : PooledFit, Fit or AdditiveFit
        The result of `fit_pooled`, `fit` or `fit_additive`.
    path : str or path
        The file to write. One that exists is replaced.

    Raises
    ------
    InputError
        If `fit` is anything else, such as one of the paper's rival models.
    """
    if not isinstance(fit, StoredModel):
        raise InputError(
            f"A {type(fit).__name__} cannot be saved. The first argument must be a result of "
            f"{function('fit')}, {function('fit_additive')} or {function('fit_pooled')}."
        )
    write_text(path, fit_text(fit))


def fit_text(fit: StoredModel) -> str:
    """The saved fit, with each entry on a line of its own."""
    series, covariates = fit.series, None
    if outside := fit.covariates:
        time, values = asdict(outside.time), outside.values.tolist()
        covariates = {"names": outside.names, "time": time, "values": values}
    record = {
        "format": FORMAT,
        "version": VERSION,
        "model": fit.name,
        "rows": series.rows,
        "columns": series.columns,
        "time": asdict(series.time),
        **fit.to_record(),
        "covariates": covariates,
        "counts": as_fields(series.values).tolist(),
        "missing": series.values.dtype.kind == "f",
        "bounds": None if series.bounds is None else as_fields(series.bounds).tolist(),
    }
    entries = in_earliest_version(record).items()
    lines = (f" {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in entries)
    return "{\n" + ",\n".join(lines) + "\n}\n"


def load_fit(source: Source) -> StoredModel:
    """Load a fit that `save_fit` or the command wrote, in this or any earlier release.

    Parameters
    ----------
    source : str, path or open file
        The saved fit.

    Returns
    -------
    PooledFit, Fit or AdditiveFit
        The same kind of fit that was saved. It gives the same forecasts as the original.

    Raises
    ------
    InputError
        If the file is not a saved fit, is damaged, or has a format newer than this release.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="scheduled")
    >>> matinar.save_fit(matinar.fit_pooled(y), "fit.json")
    >>> matinar.load_fit("fit.json").forecast(7)
    <Forecast: 3 x 3, 2014-01-01 to 2014-01-07>
    """
    name, content = read_bytes(source)
    try:
        record = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{name} is not a saved fit, or is damaged: it cannot be read as JSON ({error})."
        ) from None
    return fit_from_json(record, name)


def fit_from_json(record: Any, name: str) -> StoredModel:
    """The fit in JSON that is parsed already. Messages call its file `name`."""
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(
            f"{name} is not a saved fit. To make one, use {function('save_fit')}. The JSON of a "
            "fit's estimates cannot be loaded."
        )
    if not isinstance(record.get("version"), int):
        raise InputError(f"{name} is a damaged fit: its version is not a whole number.")
    if not 1 <= record["version"] <= VERSION:
        raise InputError(
            f"{name} was saved in version {record['version']} of the file format, and this matinar "
            f"reads only versions 1 to {VERSION}. Upgrade matinar to open it."
        )
    try:
        return _from_record(upgraded(record))
    except (KeyError, OverflowError, TypeError, ValueError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InputError(f"{name} is a damaged fit: {cause}. Fit and save it again.") from None


def _from_record(record: Record) -> StoredModel:
    counts, time, missing = record["counts"], _timeline(record["time"]), bool(record["missing"])
    series = CountSeries(
        counts, time, record["rows"], record["columns"], missing=missing, bounds=record["bounds"]
    )
    if series.has_gaps and not missing:
        raise InputError("some of its counts are null")
    covariates = None
    if outside := record["covariates"]:
        time, names = _timeline(outside["time"]), tuple(map(str, outside["names"]))
        values = array_of_shape(outside["values"], "values", (len(time), len(names)))
        covariates = Covariates(values, time, names)
    if (model := record["model"]) not in MODELS:
        raise InputError(f"its model {model!r} is unknown")
    return MODELS[model].result.from_record(record, series, covariates)


def _timeline(saved: Record) -> Timeline:
    length, step = whole_number(saved["length"], "length"), whole_number(saved["step"], "step")
    return Timeline(saved["unit"], int(saved["start"]), length, step)
