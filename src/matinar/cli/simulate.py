"""The simulate command."""

import json
import logging
from argparse import Namespace
from typing import Any

from matinar.api.models import as_explaining
from matinar.api.saving import FORMAT, fit_from_json
from matinar.cli.files import check_output, emit, open_input
from matinar.data.csv_text import counts_csv
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.inar.process import AdditiveProcess, Process
from matinar.reader.periods import read_period

_EXAMPLE = {
    "rows": ["Assault", "Theft"],
    "columns": ["East", "North", "West"],
    "A": [[0.8, 0.1], [0.3, 0.7]],
    "B": [[0.6, 0.2, 0.0], [0.1, 0.5, 0.2], [0.0, 0.3, 0.6]],
    "Lambda": [[3.0, 2.0, 1.0], [5.0, 8.0, 4.0]],
}
_MAX_WRITTEN_COUNTS = 10_000_000
_WANTED = (
    "To simulate, give a fit saved by matinar fit --save, or a JSON file with the matrices "
    '"A", "B" and "Lambda".'
)

log = logging.getLogger("matinar")


def simulate(args: Namespace) -> None:
    check_output(args, args.output)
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
    emit(counts_csv(series), args.output)


def _process(file: str | None) -> tuple[Process, Any, Any]:
    model: Any = _EXAMPLE
    if file is not None:
        source = open_input(file)
        try:
            model = json.loads(source.getvalue())
        except (ValueError, RecursionError) as error:
            raise InputError(f"{source.name} is not JSON ({error}). {_WANTED}") from None
        if not isinstance(model, dict) or not (
            {"A", "B", "Lambda"} <= set(model) or model.get("format") == FORMAT
        ):
            raise InputError(f"{source.name} does not describe a model. {_WANTED}")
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
