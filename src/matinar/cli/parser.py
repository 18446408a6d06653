"""The commands and their options. Nothing heavy is imported, so that help is instant."""

import argparse
import shutil
import textwrap
from collections.abc import Sequence
from typing import Any, NoReturn

from matinar.cli.arguments import checked, number, positive
from matinar.cli.descriptions import COMMANDS, PROGRAM
from matinar.cli.model_options import add_model_options
from matinar.cli.table_options import add_table_options

_WIDEST_HELP = 100
_TABLE = (
    "a table of counts, as CSV or TSV (zipped or not), an Excel workbook or Parquet. "
    "Give - to read standard input"
)


class Formatter(argparse.HelpFormatter):
    """Keeps paragraphs apart and examples as they are, and never breaks a flag at its dash."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=min(shutil.get_terminal_size().columns - 2, _WIDEST_HELP))

    def _split_lines(self, text: str, width: int) -> list[str]:
        return textwrap.wrap(text, width, break_on_hyphens=False)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        paragraphs = (
            part if "\n" in part else "\n".join(self._split_lines(part, width - len(indent)))
            for part in text.split("\n\n")
        )
        return textwrap.indent("\n\n".join(paragraphs), indent)


def _examples(commands: Sequence[str]) -> str:
    return "examples:\n" + textwrap.indent("\n".join(commands), "  ")


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, formatter_class=Formatter, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}. See {self.prog} --help.\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"matinar {version('matinar')}")
        parser.exit()


_seed = checked(int, lambda value: value >= 0, "a whole number of at least 0")
_draws = checked(int, lambda value: value >= 2, "a whole number of at least 2")
_level = checked(float, lambda value: 0 < value < 1, "a number between 0 and 1, such as 0.9")
_probability = checked(float, lambda value: 0 <= value <= 1, "a number from 0 to 1, such as 0.05")


def _probabilities(text: str) -> list[float]:
    return [_probability(part) for part in text.split(",")]


def build_parser() -> Parser:
    parser = Parser(
        prog="matinar",
        description="\n\n".join(PROGRAM),
        epilog=_examples([about.examples[0] for about in COMMANDS.values()]),
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, about in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=about.purpose,
            usage=f"%(prog)s {about.usage} [options]",
            description="\n\n".join(about.paragraphs),
            epilog=_examples(about.examples),
        )
        OWN_OPTIONS[name](command)
        if name not in ("read", "simulate", "replicate"):
            add_model_options(command)
        if name not in ("simulate", "replicate"):
            add_table_options(command)
    return parser


def _read(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_TABLE)
    parser.add_argument(
        "-o",
        "--output",
        metavar="CSV",
        help="also write the counts to this file, with a line for each period and cell. "
        "Give - to print that table and nothing else",
    )


def _forecast(parser: argparse.ArgumentParser) -> None:
    _add_table_or_fit(parser)
    parser.add_argument(
        "--steps",
        type=positive,
        required=True,
        metavar="H",
        help="how many periods to forecast, such as 12 for a year of monthly counts (required)",
    )
    _add_level(parser)
    _add_totals(parser, "forecast")
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--above",
        type=number,
        metavar="COUNT",
        help="add a column with the probability that the count will be greater than COUNT",
    )
    form.add_argument(
        "--quantiles",
        type=_probabilities,
        nargs="+",
        metavar="P",
        help="print these quantiles in place of the mean and interval, such as 0.1 0.5 0.9. The "
        "quantile 0.9 is the count that has a 90%% chance of not being exceeded",
    )
    form.add_argument(
        "--samples",
        action="store_true",
        help="print every simulated future (sample path) in place of the mean and interval",
    )
    parser.add_argument(
        "--format",
        type=str.lower,
        choices=["csv", "hub"],
        default="csv",
        help="give hub to print quantiles in the layout that forecast hubs, such as the CDC's "
        "FluSight, ask for (default: csv)",
    )
    parser.add_argument(
        "--target",
        metavar="NAME",
        help="the target that --format hub writes for a table of one row, such as "
        '"wk inc flu hosp" (default: the label of each row)',
    )
    parser.add_argument(
        "--paths",
        type=positive,
        metavar="N",
        help="how many futures to simulate. Everything but the mean comes from them, so more "
        "give steadier intervals (default: 5,000, or fewer for a large forecast)",
    )
    _add_seed(parser, "the simulated futures")
    _add_csv_output(parser)


def _backtest(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=_TABLE)
    parser.add_argument(
        "--holdout",
        type=positive,
        required=True,
        metavar="H",
        help="how many of the last periods to keep out of the fit and test on, such as a fifth of "
        "them (required)",
    )
    parser.add_argument(
        "--horizon",
        type=positive,
        default=1,
        metavar="K",
        help="test forecasts that look K periods ahead. The first K - 1 periods of the holdout "
        "are then not scored, since their forecasts would come before the fit (default: 1)",
    )
    parser.add_argument(
        "--refit",
        type=positive,
        nargs="?",
        const=1,
        metavar="N",
        help="choose and fit the models again after every N periods of the test, or after every "
        "period if you give no N (default: fit once)",
    )
    _add_level(parser)
    _add_totals(parser, "score")
    _add_seed(parser, "forecasts of totals, or of more than one period ahead")
    parser.add_argument(
        "--json", action="store_true", help="print the scores as JSON, for a program to read"
    )


def _fit(parser: argparse.ArgumentParser) -> None:
    _add_table_or_fit(parser)
    parser.add_argument(
        "--save",
        metavar="FIT",
        help="save the fit in this JSON file, which other commands take in place of the table. "
        "The file contains your counts. Give - to print it and nothing else",
    )
    parser.add_argument(
        "--bootstrap",
        type=_draws,
        metavar="N",
        help="add 95%% intervals to the estimates, by simulating N tables from the fit and "
        "fitting each one. Use 500 or more. It takes about as long as N fits",
    )
    _add_seed(parser, "--bootstrap")
    parser.add_argument(
        "--json", action="store_true", help="print the estimates as JSON, for a program to read"
    )


def _report(parser: argparse.ArgumentParser) -> None:
    _add_table_or_fit(parser)
    parser.add_argument(
        "-o",
        "--output",
        default="report.html",
        metavar="PAGE",
        help="write the page to this file, or give - to print it (default: report.html)",
    )
    parser.add_argument(
        "--steps", type=positive, metavar="H", help="how many periods to forecast (default: 12)"
    )
    parser.add_argument(
        "--holdout",
        type=positive,
        metavar="H",
        help="how many of the last periods to test the forecasts on (default: a fifth of the "
        "periods, and at most 36)",
    )
    _add_level(parser)
    _add_seed(parser, "the forecasts' intervals")


def _simulate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        metavar="MODEL",
        help="a saved fit of MAT-INAR or the additive model, or a JSON file with MAT-INAR's "
        "matrices A, B and Lambda (default: an example with 2 rows and 3 columns)",
    )
    parser.add_argument(
        "--length",
        type=positive,
        default=180,
        metavar="T",
        help="how many periods to simulate (default: 180)",
    )
    parser.add_argument(
        "--start",
        default="2010-01",
        metavar="PERIOD",
        help="the first period, which also sets their kind: 2024-03-01 gives days, 2024-W09 "
        "weeks, and 1 numbered periods (default: 2010-01, which gives months)",
    )
    _add_seed(parser, "the counts")
    _add_csv_output(parser)


def _replicate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "targets",
        nargs="*",
        metavar="TARGET",
        help="the parts to make, such as table1 or figure3. The option --list-target-rules names "
        "them all (default: everything)",
    )


OWN_OPTIONS = {
    "read": _read,
    "forecast": _forecast,
    "backtest": _backtest,
    "fit": _fit,
    "report": _report,
    "simulate": _simulate,
    "replicate": _replicate,
}


def _add_table_or_fit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE_OR_FIT", help=f"a fit saved by matinar fit --save, or {_TABLE}"
    )


def _add_level(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--level",
        type=_level,
        default=0.9,
        metavar="L",
        help="the probability that a count falls in its forecast interval (default: 0.9, for "
        "90%% intervals)",
    )


def _add_totals(parser: argparse.ArgumentParser, verb: str) -> None:
    parser.add_argument(
        "--totals",
        choices=["row", "column", "all"],
        help=f"{verb} totals in place of single cells: the total of each row, of each column, or "
        "of all cells",
    )


def _add_seed(parser: argparse.ArgumentParser, drawn: str) -> None:
    parser.add_argument(
        "--seed",
        type=_seed,
        default=0,
        metavar="S",
        help=f"a whole number that fixes the random draws for {drawn}. The same seed gives the "
        "same result (default: 0)",
    )


def _add_csv_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="CSV", help="write the table to this file in place of printing it"
    )
