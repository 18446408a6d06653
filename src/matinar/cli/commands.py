"""What each command does."""

import json
import logging
from argparse import Namespace
from itertools import chain
from pathlib import Path
from typing import Any

from matinar.api.backtest import backtest as run_backtest
from matinar.api.models import as_explaining, own_settings
from matinar.api.report import report_page
from matinar.api.result import StoredModel
from matinar.api.saving import FORMAT, fit_from_json, fit_text, save_fit
from matinar.cli import files
from matinar.cli.flags import flag
from matinar.cli.read_summary import read_summary
from matinar.data.csv_text import counts_csv, long_csv
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.inar.process import AdditiveProcess, Process
from matinar.presentation.hub import LEVELS, hub_csv
from matinar.reader.options import Options
from matinar.reader.parsing.period_inference import read_period
from matinar.reader.read import read_counts
from matinar.reader.remedies import read_table

_EXAMPLE_MODEL = {
    "rows": ["Assault", "Theft"],
    "columns": ["East", "North", "West"],
    "A": [[0.8, 0.1], [0.3, 0.7]],
    "B": [[0.6, 0.2, 0.0], [0.1, 0.5, 0.2], [0.0, 0.3, 0.6]],
    "Lambda": [[3.0, 2.0, 1.0], [5.0, 8.0, 4.0]],
}
_MAX_WRITTEN_COUNTS = 10_000_000
_MODEL_WANTED = (
    "To simulate, give a fit saved by matinar fit --save, or a JSON file with the matrices "
    '"A", "B" and "Lambda".'
)

log = logging.getLogger("matinar")


def read(args: Namespace) -> None:
    files.check_output(args, args.output)
    reading = read_table(files.open_input(args.file), Options(**args.table))
    if args.output is not None:
        files.emit(counts_csv(reading.series), args.output)
    if args.output != "-":
        print(read_summary(reading))


def fit(args: Namespace) -> None:
    files.check_output(args, args.save)
    if args.bootstrap and args.save == "-":
        raise InputError(
            "--save - prints the fit and nothing else, so the intervals of --bootstrap would be "
            "lost. Give --save the name of a file."
        )
    result = files.fitted_model(args, "pooled" if "holidays" in args.model else "matinar")
    explaining = as_explaining(result, "--bootstrap") if args.bootstrap else None
    if args.save == "-":
        files.emit(fit_text(result), None)
        return
    if args.save is not None:
        save_fit(result, args.save)
    drawn = explaining.bootstrap(args.bootstrap, args.seed) if explaining else None
    if args.json:
        intervals = {"bootstrap": drawn.to_record()} if drawn else {}
        print(json.dumps(result.estimates() | intervals, allow_nan=False))
    else:
        summary = result.summarise().text(problems=())  # Standard error has had those.
        print(f"{summary}\n\n{drawn}" if drawn else summary)


def forecast(args: Namespace) -> None:
    files.check_output(args, args.output)
    _check_hub_options(args)
    model = files.fitted_model(args, "pooled")
    if args.family is None and (settings := own_settings(args.model)):
        log.info(
            "Forecasting with MAT-INAR, because the pooled model has no setting %s.",
            flag(settings[0]),
        )
    elif model.name == "pooled":
        log.info("Forecasting with the pooled model.")
    result = model.forecast(args.steps, paths=args.paths, seed=args.seed)
    result = result.totals(args.totals) if args.totals else result
    quantiles = args.quantiles and list(chain.from_iterable(args.quantiles))
    if args.format == "hub":
        text = hub_csv(result, quantiles or LEVELS, args.target)
    else:
        values = result.fields(args.level, quantiles, args.samples)
        if args.above is not None:
            lacking = result.why_no_distribution
            values["probability_above"] = None if lacking else result.probability_above(args.above)
        text = long_csv(result.time, result.rows, result.columns, values)
    files.emit(text, args.output)
    if args.output not in (None, "-"):
        log.info("Wrote %s.", args.output)


def _check_hub_options(args: Namespace) -> None:
    if args.format == "hub" and (args.samples or args.above is not None):
        raise InputError(
            "--format hub writes only quantiles, so it cannot go with --samples or --above. "
            "Leave one of them out."
        )
    if args.target is not None and (args.format != "hub" or not args.target.strip()):
        raise InputError(
            "--target names the target of a hub's file. Give it a name and --format hub."
        )


def backtest(args: Namespace) -> None:
    source = files.open_input(args.file)
    if files.is_json(source):
        raise InputError(
            f"{source.name} is a JSON file. A backtest cannot use a saved fit, since it must fit "
            "the models without the last periods. Give it the table of counts."
        )
    names = "horizon", "refit", "level", "seed", "totals"
    options = {name: getattr(args, name) for name in names}
    result = run_backtest(
        read_counts(source, **args.table),
        args.holdout,
        model=args.family,
        **options,
        **files.model_settings(args),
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
    files.check_output(args, args.output)
    source = files.open_input(args.file)
    given: StoredModel | CountSeries
    if files.is_json(source):
        given, settings = files.saved_model(args, source), {}
    else:
        given, settings = read_counts(source, **args.table), files.model_settings(args)
    name = "standard input" if args.file == "-" else Path(args.file).name
    options = args.steps, args.holdout, args.level, args.seed, args.family
    files.emit(report_page(given, *options, name, settings, list(args.cautions)), args.output)
    if args.output != "-":
        log.info("Wrote %s. Open it in a web browser.", args.output)


def simulate(args: Namespace) -> None:
    files.check_output(args, args.output)
    first = read_period(args.start, "--start")
    process, rows, columns = _process(args.file)
    if args.length > (longest := _MAX_WRITTEN_COUNTS // process.Lambda.size):
        raise InputError(
            f"That would be more than {_MAX_WRITTEN_COUNTS:,} counts, which is the most that this "
            f"command writes. For this model, --length can be at most {longest}."
        )
    time = Timeline(first.unit, first.number, args.length)
    if time.unit != "index" and len(time[-1].partition("-")[0]) > 4:
        raise InputError(
            f"With --length {args.length}, the dates would run past the year 9999. Give --start 1 "
            "to number the periods instead."
        )
    series = CountSeries(process.simulate(args.length, args.seed), time, rows, columns)
    files.emit(counts_csv(series), args.output)


def _process(file: str | None) -> tuple[Process, Any, Any]:
    model: Any = _EXAMPLE_MODEL
    if file is not None:
        source = files.open_input(file)
        try:
            model = json.loads(source.getvalue())
        except (ValueError, RecursionError) as error:
            raise InputError(f"{source.name} is not JSON ({error}). {_MODEL_WANTED}") from None
        if not isinstance(model, dict) or not (
            {"A", "B", "Lambda"} <= set(model) or model.get("format") == FORMAT
        ):
            raise InputError(f"{source.name} does not describe a model. {_MODEL_WANTED}")
        if not all(isinstance(model.get(key, []), list) for key in ("rows", "columns")):
            raise InputError(
                f'In {source.name}, "rows" and "columns" must be lists of labels, such as '
                '["East", "West"].'
            )
        if model.get("format") == FORMAT:
            saved = as_explaining(fit_from_json(model, source.name), "Simulating")
            process = saved.process()
            _mention_terms(saved.terms or saved.drift)
            return process, saved.series.rows, saved.series.columns
        _mention_terms(model.get("terms") or model.get("drift"))
    # What `fit --json` prints names its model, whose A and B may combine in another way.
    kind = AdditiveProcess if model.get("model") == "additive" else Process
    return kind(model["A"], model["B"], model["Lambda"]), model.get("rows"), model.get("columns")


def _mention_terms(terms: object) -> None:
    if terms:
        log.info(
            "The simulation leaves out the fit's drift, trend, season and covariates, so new "
            "events arrive at a constant rate."
        )
