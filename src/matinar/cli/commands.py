"""What each command does."""

import io
import json
import logging
import re
import sys
import warnings
from argparse import Namespace
from pathlib import Path
from typing import Any

from matinar.cli.account import account
from matinar.errors import InputError, ModelWarning
from matinar.estimation.fitted import CountModel
from matinar.estimation.models import (
    MODELS,
    own_settings,
    settings_for,
)
from matinar.evaluation.backtest import backtest as run_backtest
from matinar.io.atomic import check_writable, write_text
from matinar.io.saved import FORMAT, fit_text, load_fit, save_fit
from matinar.io.sources import read_bytes
from matinar.io.tables.covariates import read_covariates
from matinar.io.tables.periods import read_period
from matinar.io.tables.reader import read_counts, read_table
from matinar.io.writer import counts_csv, long_csv
from matinar.model.process import Process
from matinar.reporting.report import report_page
from matinar.series import CountSeries
from matinar.timeline import Timeline

_EXAMPLE = {
    "rows": ["Assault", "Theft"],
    "columns": ["East", "North", "West"],
    "A": [[0.8, 0.1], [0.3, 0.7]],
    "B": [[0.6, 0.2, 0.0], [0.1, 0.5, 0.2], [0.0, 0.3, 0.6]],
    "Lambda": [[3.0, 2.0, 1.0], [5.0, 8.0, 4.0]],
}
_MAX_WRITTEN_COUNTS = 10_000_000
_FOR_COVARIATES = ("date_order", "decimal", "encoding", "weeks")

log = logging.getLogger("matinar")


def read(args: Namespace) -> None:
    _check_output(args, args.output)
    reading = read_table(_open(args.file), **args.table)
    if args.output is not None:
        _emit(counts_csv(reading.series), args.output)
    if args.output != "-":
        print(account(reading))


def fit(args: Namespace) -> None:
    _check_output(args, args.save)
    result = _model(args, "matinar")
    if args.save == "-":
        _emit(fit_text(result), None)
        return
    if args.save is not None:
        save_fit(result, args.save)
    print(json.dumps(result.estimates(), allow_nan=False) if args.json else result.summary())


def forecast(args: Namespace) -> None:
    _check_output(args, args.output)
    model = _model(args, "pooled")
    if model.name == "pooled":
        log.info("Forecasting with the pooled model; --model matinar takes the paper's.")
    found = model.forecast(args.steps, paths=args.paths, seed=args.seed)
    found = found.totals(args.totals) if args.totals else found
    values = found.fields(args.level, args.quantiles, args.samples)
    if args.above is not None:
        lacking = found.why_no_distribution
        values["probability_above"] = None if lacking else found.probability_above(args.above)
    _emit(long_csv(found.time, found.rows, found.columns, values), args.output)


def backtest(args: Namespace) -> None:
    source = _open(args.file)
    if _is_json(source):
        raise InputError(
            f"{source.name} is JSON. A backtest fits afresh, so give it the table of counts."
        )
    options = {name: getattr(args, name) for name in ("horizon", "refit", "level", "seed")}
    result = run_backtest(
        read_counts(source, **args.table),
        args.holdout,
        model=args.family,
        **options,
        **_settings(args),
    )
    record = {
        "models": {name: scores._asdict() for name, scores in result.models.items()},
        "start": result.observed.time[0],
        "end": result.observed.time[-1],
        "holdout": args.holdout,
        "best": result.best,
        "notes": result.notes,
        **options,
    }
    print(json.dumps(record, allow_nan=False) if args.json else result)


def report(args: Namespace) -> None:
    _check_output(args, args.output)
    source = _open(args.file)
    given: CountModel | CountSeries
    if _is_json(source):
        given, settings = _saved(args, source), {}
    else:
        given, settings = read_counts(source, **args.table), _settings(args)
    name = "standard input" if args.file == "-" else Path(args.file).name
    options = args.steps, args.holdout, args.level, args.seed, args.family
    _emit(report_page(given, *options, name, settings, list(args.cautions)), args.output)
    if args.output != "-":
        log.info("Wrote %s.", args.output)


def simulate(args: Namespace) -> None:
    _check_output(args, args.output)
    first = read_period(args.start, "--start")
    process, rows, columns = _process(args.file)
    if args.length * process.Lambda.size > _MAX_WRITTEN_COUNTS:
        raise InputError(
            f"--length {args.length:,} makes more than {_MAX_WRITTEN_COUNTS:,} counts."
        )
    time = Timeline(first.unit, first.number, args.length)
    if time.unit != "index" and len(time[-1].partition("-")[0]) > 4:
        raise InputError(
            f"{args.length:,} periods run past the year 9999. Number them with --start 1."
        )
    series = CountSeries(process.simulate(args.length, args.seed), time, rows, columns)
    _emit(counts_csv(series), args.output)


def _process(file: str | None) -> tuple[Process, Any, Any]:
    model: Any = _EXAMPLE
    if file is not None:
        source = _open(file)
        try:
            model = json.loads(source.getvalue())
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{source.name} is not JSON ({error}). Give a saved fit, or A, B and Lambda."
            ) from None
        if not isinstance(model, dict) or not (
            {"A", "B", "Lambda"} <= set(model) or model.get("format") == FORMAT
        ):
            raise InputError(f"{source.name} must be a saved fit, or hold A, B and Lambda.")
        if not all(isinstance(model.get(key, []), list) for key in ("rows", "columns")):
            raise InputError(f"In {source.name}, rows and columns must be lists of labels.")
        if model.get("format") == FORMAT:
            saved = load_fit(source)
            process = saved.process()
            _mention_terms(saved.terms)
            return process, saved.series.rows, saved.series.columns
        _mention_terms(model.get("terms"))
    return Process(model["A"], model["B"], model["Lambda"]), model.get("rows"), model.get("columns")


def _mention_terms(terms: object) -> None:
    if terms:
        log.info("Simulating at the constant Lambda, without trend, season or covariates.")


class _Content(io.BytesIO):
    """A file that was read once, so that a pipe can be looked at and then parsed."""

    name: str


def _open(file: str) -> _Content:
    name, data = read_bytes(sys.stdin.buffer if file == "-" else file)
    content = _Content(data)
    content.name = name
    return content


def _is_json(source: _Content) -> bool:
    if source.name.lower().endswith(".json"):
        return True
    return re.match(rb'[\xef\xbb\xbf\xff\xfe\s\0]*\{[\s\0]*"', source.getvalue()) is not None


def _settings(args: Namespace) -> dict[str, Any]:
    settings = dict(args.model)
    if "covariates" in settings:
        shared = {k: v for k, v in args.table.items() if k in _FOR_COVARIATES}
        settings["covariates"] = read_covariates(settings["covariates"], **shared)
    return settings


def _model(args: Namespace, default: str) -> CountModel:
    source = _open(args.file)
    if _is_json(source):
        return _saved(args, source)
    name = args.family or ("matinar" if own_settings(args.model) else default)
    settings = settings_for(name, _settings(args))
    return MODELS[name].fit(read_counts(source, **args.table), **settings)


def _saved(args: Namespace, source: _Content) -> CountModel:
    result = load_fit(source)
    reading_covariates = ("covariates", *_FOR_COVARIATES) * ("covariates" in args.model)
    given = [*args.model, *args.table, *["model"] * (args.family not in (None, result.name))]
    if unusable := [name for name in given if name not in reading_covariates]:
        raise InputError(
            f"{source.name} is a saved fit, so --{unusable[0].replace('_', '-')} cannot change it. "
            "Give the table of counts instead."
        )
    for problem in result.problems:
        warnings.warn(problem, ModelWarning, stacklevel=1)
    if "covariates" in args.model:
        return result.with_covariates(_settings(args)["covariates"], result.series)
    return result


def _check_output(args: Namespace, output: str | None) -> None:
    """Refuse before the work is done, and never write over an input."""
    if output is None or output == "-":
        return
    check_writable(output)
    for given in (args.file, getattr(args, "model", {}).get("covariates")):
        if (
            given
            and Path(given).is_file()
            and Path(output).is_file()
            and Path(given).samefile(output)
        ):
            raise InputError(f"{output} is the input file. Choose another name for the output.")


def _emit(text: str, output: str | None) -> None:
    if output is None or output == "-":
        sys.stdout.write(text)
    else:
        write_text(output, text)
