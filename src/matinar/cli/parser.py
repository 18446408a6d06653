"""The commands and their options. Nothing heavy is imported, so that help is instant."""

import argparse
import textwrap
from typing import Any, NoReturn

from matinar.cli.arguments import checked, positive
from matinar.cli.model_options import add_model_options
from matinar.cli.table_options import add_table_options

_EXAMPLES = {
    "simulate": [
        "matinar simulate -o counts.csv",
        "matinar simulate fit.json --length 600 --seed 2",
    ],
    "read": [
        "matinar read counts.csv",
        "matinar read events.zip --events --every week --where year=2024 -o counts.csv",
    ],
    "fit": [
        "matinar fit counts.csv",
        "matinar fit counts.xlsx --order 2 --method icls --json",
        "matinar fit offences.csv --rows Robbery Fraud --columns Ryde Waverley --sum-rest",
        "matinar fit counts.csv --save fit.json",
    ],
    "forecast": [
        "matinar forecast counts.csv --steps 12",
        "matinar forecast fit.json --steps 3 --totals row --level 0.8",
        "matinar forecast daily.csv --steps 28 --holidays AU-NSW",
        "matinar forecast weekly.csv --steps 4 --format hub -o submission.csv",
    ],
    "backtest": ["matinar backtest counts.csv --holdout 24"],
    "report": ["matinar report counts.csv -o report.html"],
}
_TABLE = "a table of counts (CSV or TSV, also zipped; a workbook; Parquet), or - for standard input"


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}. See {self.prog} --help.\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"matinar {version('matinar')}")
        parser.exit()


class _Flattened(argparse.Action):
    def __call__(
        self,
        _: argparse.ArgumentParser,
        args: argparse.Namespace,
        lists: Any,
        flag: str | None = None,
    ) -> None:
        setattr(args, self.dest, [value for own in lists for value in own])


_seed = checked(int, lambda value: value >= 0, "a whole number of at least 0")
_draws = checked(int, lambda value: value >= 2, "a whole number of at least 2")
_level = checked(float, lambda value: 0 < value < 1, "a number between 0 and 1, such as 0.9")
_probability = checked(float, lambda value: 0 <= value <= 1, "a probability, such as 0.05")


def _probabilities(text: str) -> list[float]:
    return [_probability(part) for part in text.split(",")]


def _examples(lines: list[str]) -> str:
    return "examples:\n" + textwrap.indent("\n".join(lines), "  ")


def build_parser() -> Parser:
    parser = Parser(
        prog="matinar",
        description="Fit and forecast tables of counts, such as offences by area by month.",
        epilog=_examples([lines[0] for lines in _EXAMPLES.values()]),
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        description = f"{purpose[0].upper()}{purpose[1:]}."
        return commands.add_parser(
            name, help=purpose, description=description, epilog=_examples(_EXAMPLES[name])
        )

    read = command("read", "show how a table is understood, and write it as a clean one")
    read.add_argument("file", metavar="FILE", help=_TABLE)
    add_table_options(read)

    fit = command("fit", "fit a model and print its summary")
    fit.add_argument("file", metavar="FILE", help=_TABLE)
    fit.add_argument("--json", action="store_true", help="print the estimates as JSON")
    fit.add_argument("--save", metavar="FIT", help="save the fit, with its counts, for later use")

    fit.add_argument(
        "--bootstrap",
        type=_draws,
        metavar="N",
        help="add 95%% intervals, by fitting again to N simulated tables (500 is usual)",
    )

    forecast = command("forecast", "print forecasts as CSV")
    forecast.add_argument("file", metavar="FILE_OR_FIT", help=f"a saved fit, or {_TABLE}")
    forecast.add_argument(
        "--steps", type=positive, required=True, metavar="H", help="periods ahead"
    )
    forecast.add_argument(
        "--totals", choices=["row", "column", "all"], help="forecast these totals, not the cells"
    )
    form = forecast.add_mutually_exclusive_group()
    form.add_argument(
        "--quantiles",
        type=_probabilities,
        nargs="+",
        action=_Flattened,
        metavar="P",
        help="print a line for each of these quantiles",
    )
    form.add_argument("--samples", action="store_true", help="print a line for each sample path")
    form.add_argument(
        "--above", type=float, metavar="COUNT", help="add the probability of exceeding COUNT"
    )
    forecast.add_argument(
        "--format",
        type=str.lower,
        choices=["csv", "hub"],
        default="csv",
        help="hub writes quantiles in the columns of forecast hubs, such as FluSight",
    )
    forecast.add_argument(
        "--paths", type=positive, metavar="N", help="sample paths (default: up to 5000)"
    )

    backtest = command("backtest", "score forecasts of the last periods against simple rules")
    backtest.add_argument("file", metavar="FILE", help=_TABLE)
    backtest.add_argument(
        "--holdout", type=positive, required=True, metavar="H", help="periods to forecast"
    )
    backtest.add_argument(
        "--horizon", type=positive, default=1, metavar="K", help="periods ahead (default: 1)"
    )
    backtest.add_argument(
        "--refit",
        type=positive,
        nargs="?",
        const=1,
        metavar="N",
        help="fit afresh every period, or every N",
    )
    backtest.add_argument("--json", action="store_true", help="print the scores as JSON")

    report = command("report", "write one offline page with plots, diagnostics and forecasts")
    report.add_argument("file", metavar="FILE_OR_FIT", help=f"a saved fit, or {_TABLE}")
    report.add_argument(
        "-o",
        "--output",
        default="report.html",
        metavar="PAGE",
        help="- for standard output (default: report.html)",
    )
    report.add_argument("--steps", type=positive, metavar="H", help="periods ahead (default: 12)")
    report.add_argument(
        "--holdout",
        type=positive,
        metavar="H",
        help="periods to backtest (default: a fifth, up to 36)",
    )

    simulate = command("simulate", "print a simulated table of counts as CSV")
    simulate.add_argument(
        "file",
        nargs="?",
        metavar="MODEL",
        help="a saved fit, or JSON with A, B and Lambda (default: a 2 x 3 example)",
    )
    simulate.add_argument(
        "--length", type=positive, default=180, metavar="T", help="periods (default: 180)"
    )
    simulate.add_argument(
        "--start", default="2010-01", metavar="PERIOD", help="the first period (default: 2010-01)"
    )

    for each in (read, forecast, simulate):
        each.add_argument(
            "-o", "--output", metavar="CSV", help="write to this file, or - for standard output"
        )
    for each in (forecast, backtest, report):
        each.add_argument(
            "--level", type=_level, default=0.9, help="probability of the intervals (default: 0.9)"
        )
    for each in (fit, forecast, backtest, report, simulate):
        each.add_argument("--seed", type=_seed, default=0, help="for the random draws (default: 0)")
    for each in (fit, forecast, backtest, report):
        add_model_options(each)
        add_table_options(each)
    return parser
