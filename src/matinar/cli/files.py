"""The files that commands name: opening tables and saved fits, and writing results."""

import io
import re
import sys
import warnings
from argparse import Namespace
from pathlib import Path
from typing import Any

from matinar.api.models import MODELS, own_settings, settings_for
from matinar.api.result import StoredModel
from matinar.api.saving import load_fit
from matinar.cli.flags import flag
from matinar.data.timeline import Timeline
from matinar.errors import InputError, ModelWarning
from matinar.reader.covariates import covariates_from
from matinar.reader.options import Options
from matinar.reader.remedies import read_table
from matinar.reader.sources import read_bytes
from matinar.support.atomic import check_writable, write_text

_FOR_COVARIATES = ("date_order", "decimal", "encoding", "weeks", "year_starts")


class _Content(io.BytesIO):
    """A file that was read once, so that a pipe can be looked at and then parsed."""

    name: str


def open_input(file: str) -> _Content:
    name, data = read_bytes(sys.stdin.buffer if file == "-" else file)
    content = _Content(data)
    content.name = name
    return content


def is_json(source: _Content) -> bool:
    if source.name.lower().endswith(".json"):
        return True
    return re.match(rb'[\xef\xbb\xbf\xff\xfe\s\0]*\{[\s\0]*"', source.getvalue()) is not None


def model_settings(args: Namespace, time: Timeline | None = None) -> dict[str, Any]:
    """`time` has the periods of the counts, where they are known already."""
    settings = dict(args.model)
    if "covariates" in settings:
        shared = {k: v for k, v in args.table.items() if k in _FOR_COVARIATES}
        settings["covariates"] = covariates_from(settings["covariates"], Options(**shared), time)
    return settings


def fitted_model(args: Namespace, default: str) -> StoredModel:
    source = open_input(args.file)
    if is_json(source):
        return saved_model(args, source)
    name = args.family or ("matinar" if own_settings(args.model) else default)
    settings = settings_for(name, model_settings(args))
    reading = read_table(source, Options(**_reading_options(args, source)))
    return MODELS[name].fit(reading.series, **settings)


def _reading_options(args: Namespace, source: _Content) -> dict[str, Any]:
    """A hub wants each location's code and not its name, and asks for the national total too."""
    if getattr(args, "format", None) != "hub":
        return dict(args.table)
    # With --totals, a published total would still be counted twice.
    options = {**args.table, "wants_totals": not args.totals}
    first_line = source.readline()
    source.seek(0)
    has_both = {b"location", b"location_name"} <= set(re.findall(rb"\w+", first_line))
    has_chosen = {"row", "column", "rows", "columns"} & set(args.table)
    return {**options, "column": "location"} if has_both and not has_chosen else options


def saved_model(args: Namespace, source: _Content) -> StoredModel:
    result = load_fit(source)
    reading_covariates = ("covariates", *_FOR_COVARIATES) if "covariates" in args.model else ()
    given = [*args.model, *args.table]
    if args.family not in (None, result.name):
        given.append("model")
    if unusable := [name for name in given if name not in reading_covariates]:
        name = flag(unusable[0])
        raise InputError(
            f"{source.name} is a saved fit, so {name} cannot change it. Leave {name} out, or give "
            "the table of counts to fit a new model."
        )
    for problem in result.problems:
        warnings.warn(problem, ModelWarning, stacklevel=1)
    if "covariates" in args.model:
        future = model_settings(args, result.series.time)["covariates"]
        return result.with_covariates(future, result.series)
    return result


def check_output(args: Namespace, output: str | None) -> None:
    """Refuse before the work is done, and never write over an input."""
    if output is None or output == "-":
        return
    check_writable(output)
    for given in filter(None, (args.file, getattr(args, "model", {}).get("covariates"))):
        if Path(given).is_file() and Path(output).is_file() and Path(given).samefile(output):
            raise InputError(
                f"{output} is the input file, and writing there would destroy it. Choose another "
                "name for the output."
            )


def emit(text: str, output: str | None) -> None:
    if output is None or output == "-":
        sys.stdout.write(text)
    else:
        write_text(output, text)
