"""The options that say which model to fit."""

import argparse

from matinar.cli.arguments import checked, positive, settings_group

_length = checked(float, lambda value: value >= 2, "yes, no, or a number of periods from 2 up")


def _season(text: str) -> bool | float:
    return text.lower() == "yes" if text.lower() in ("yes", "no") else _length(text)


def add_model_options(parser: argparse.ArgumentParser) -> None:
    add = settings_group(parser, "model", "the model (what is not given is chosen from the data)")
    parser.add_argument(
        "--model",
        dest="family",
        type=str.lower,
        choices=["pooled", "matinar", "additive"],
        help="pooled forecasts best; matinar and additive explain how cells affect each other. By "
        "default fit takes matinar. Forecasts take pooled, unless you give one of the options "
        "below other than --season, --covariates and --holidays",
    )
    add("--order", type=positive, metavar="P", help="number of lags")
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
        "--holidays",
        metavar="COUNTRY[-REGION]",
        help="the pooled model learns these public holidays, such as US or AU-NSW",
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
    add("--starts", type=positive, metavar="N", help="starting points to try")
    add("--max-iterations", type=positive, metavar="N", help="limit for each start")
