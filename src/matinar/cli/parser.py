"""The commands and their options. Nothing heavy is imported, so that help is instant."""

import argparse
import textwrap
from collections.abc import Callable
from typing import Any, NoReturn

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


class _Setting(argparse.Action):
    """Collect an option, if given, in the dictionary of keyword arguments that `const` names."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        args: argparse.Namespace,
        value: Any,
        flag: str | None = None,
    ) -> None:
        settings = dict(getattr(args, self.const))
        if self.nargs == 0:
            value = not (flag or "").startswith("--no-")
        if self.dest == "where":
            earlier = settings.get("where", {})
            value = {**earlier, value[0]: [*earlier.get(value[0], []), value[1]]}
        settings[self.dest] = settings.get(self.dest, []) + value if self.nargs == "+" else value
        setattr(args, self.const, settings)


class _Flattened(argparse.Action):
    def __call__(
        self,
        _: argparse.ArgumentParser,
        args: argparse.Namespace,
        lists: Any,
        flag: str | None = None,
    ) -> None:
        setattr(args, self.dest, [value for own in lists for value in own])


def _checked(
    convert: Callable[[str], float], test: Callable[[float], bool], wanted: str
) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if test(value := convert(text)):
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}")

    return parse


_positive = _checked(int, lambda value: value > 0, "a whole number of at least 1")
_seed = _checked(int, lambda value: value >= 0, "a whole number of at least 0")
_level = _checked(float, lambda value: 0 < value < 1, "a number between 0 and 1, such as 0.9")
_length = _checked(float, lambda value: value >= 2, "yes, no, or a number of periods from 2 up")


_probability = _checked(float, lambda value: 0 <= value <= 1, "a probability, such as 0.05")


def _probabilities(text: str) -> list[float]:
    return [_probability(part) for part in text.split(",")]


def _season(text: str) -> bool | float:
    return text.lower() == "yes" if text.lower() in ("yes", "no") else _length(text)


def _condition(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form COLUMN=VALUE")
    return text.partition("=")[::2]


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
    _add_table_options(read)

    fit = command("fit", "fit a model and print its summary")
    fit.add_argument("file", metavar="FILE", help=_TABLE)
    fit.add_argument("--json", action="store_true", help="print the estimates as JSON")
    fit.add_argument("--save", metavar="FIT", help="save the fit, with its counts, for later use")

    forecast = command("forecast", "print forecasts as CSV")
    forecast.add_argument("file", metavar="FILE_OR_FIT", help=f"a saved fit, or {_TABLE}")
    forecast.add_argument(
        "--steps", type=_positive, required=True, metavar="H", help="periods ahead"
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
        "--paths", type=_positive, metavar="N", help="sample paths (default: up to 5000)"
    )

    backtest = command("backtest", "score forecasts of the last periods against simple rules")
    backtest.add_argument("file", metavar="FILE", help=_TABLE)
    backtest.add_argument(
        "--holdout", type=_positive, required=True, metavar="H", help="periods to forecast"
    )
    backtest.add_argument(
        "--horizon", type=_positive, default=1, metavar="K", help="periods ahead (default: 1)"
    )
    backtest.add_argument(
        "--refit",
        type=_positive,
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
    report.add_argument("--steps", type=_positive, metavar="H", help="periods ahead (default: 12)")
    report.add_argument(
        "--holdout",
        type=_positive,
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
        "--length", type=_positive, default=180, metavar="T", help="periods (default: 180)"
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
    for each in (forecast, backtest, report, simulate):
        each.add_argument("--seed", type=_seed, default=0, help="for the random draws (default: 0)")
    for each in (fit, forecast, backtest, report):
        _add_model_options(each)
        _add_table_options(each)
    return parser


def _settings_group(
    parser: argparse.ArgumentParser, name: str, title: str
) -> Callable[..., object]:
    parser.set_defaults(**{name: {}})
    group = parser.add_argument_group(title)
    return lambda *flags, **details: group.add_argument(
        *flags, action=_Setting, const=name, default=argparse.SUPPRESS, **details
    )


def _add_model_options(parser: argparse.ArgumentParser) -> None:
    add = _settings_group(parser, "model", "the model (what is not given is chosen from the data)")
    parser.add_argument(
        "--model",
        dest="family",
        type=str.lower,
        choices=["pooled", "matinar"],
        help="pooled forecasts and matinar explains; fit takes matinar by default, and forecasts "
        "take pooled unless an option of matinar's is given (any below but --season, --covariates)",
    )
    add("--order", type=_positive, metavar="P", help="number of lags")
    add(
        "--method",
        type=str.lower,
        choices=["qmle", "icls", "proj"],
        help="qmle (default) keeps the model valid; the others are least squares",
    )
    add("--trend", "--no-trend", nargs=0, help="with or without a damped log-linear trend")
    add(
        "--season",
        type=_season,
        metavar="yes|no|N",
        help="the season that the dates imply, none, or one of N periods",
    )
    add(
        "--covariates",
        metavar="FILE",
        help="a table with a line per period and a column per variable",
    )
    add(
        "--decay",
        type=float,
        metavar="D",
        help="with --order: tie lags 2 and up, each D times the one before",
    )
    add(
        "--shrinkage",
        type=float,
        metavar="Z",
        help="lasso on the effects between cells (0 for none)",
    )
    add("--starts", type=_positive, metavar="N", help="starting points to try")
    add("--max-iterations", type=_positive, metavar="N", help="limit for each start")


def _add_table_options(parser: argparse.ArgumentParser) -> None:
    add = _settings_group(parser, "table", "reading the table (columns are inferred where evident)")
    add("--time", metavar="NAME", help="the column of periods, or several: year,month,day")
    add("--row", metavar="NAME", help="the column of row labels")
    add("--column", metavar="NAME", help="the column of column labels")
    add("--value", metavar="NAME", help="the column of counts")
    add(
        "--values",
        nargs="+",
        metavar="NAME",
        help="several columns of counts; their names become labels",
    )
    add(
        "--where",
        type=_condition,
        metavar="COLUMN=VALUE",
        help="keep these lines; repeat it for more values or columns",
    )
    add("--without", nargs="+", metavar="LABEL", help="leave these labels out")
    add("--missing", nargs=0, help="read blank, suppressed, negative and absent counts as unknown")
    add("--events", nargs=0, help="count each line as one event")
    add(
        "--every",
        type=str.lower,
        choices=["hour", "day", "week", "month", "quarter", "year"],
        help="add up to these periods",
    )
    add("--cumulative", nargs=0, help="take the differences of running totals")
    add(
        "--weeks",
        type=str.lower,
        choices=["iso", "mmwr"],
        help="the week calendar; mmwr is the US one",
    )
    for kind in ("row", "column"):
        add(
            f"--{kind}s",
            nargs="+",
            metavar="LABEL",
            help=f"the {kind}s to keep, from any label column",
        )
        add(
            f"--top-{kind}s",
            type=_positive,
            metavar="N",
            help=f"keep the N {kind}s with the most counts",
        )
    add("--start", metavar="PERIOD", help="the first period to keep, such as 2005-01")
    add("--end", metavar="PERIOD", help="the last period to keep")
    add(
        "--sum-rest",
        nargs=0,
        help="add up entries that differ in another column, such as subcategories",
    )
    add("--absent-as-zero", nargs=0, help="read a combination without an entry as zero")
    add("--date-order", choices=["dmy", "mdy"], help="for dates such as 01/02/2020")
    add(
        "--decimal",
        choices=[".", ","],
        metavar="MARK",
        help="the decimal mark, . or , for numbers such as 1.234",
    )
    add("--encoding", metavar="NAME", help="a text file's encoding, such as cp1250")
    add("--sheet", metavar="NAME", help="a workbook's sheet, or a zip file's member")
