"""The options that say which model to fit."""

import argparse

from matinar.cli.arguments import checked, number, positive, settings_group

_length = checked(float, lambda value: value >= 2, "yes, no, or a number of periods from 2 up")


def _season(text: str) -> bool | float:
    return text.lower() == "yes" if text.lower() in ("yes", "no") else _length(text)


def add_model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument_group("choosing the model").add_argument(
        "--model",
        dest="family",
        type=str.lower,
        choices=["pooled", "matinar", "additive"],
        help="the model to use. The pooled model is made for forecasting. MAT-INAR (matinar) and "
        "the additive model explain how cells affect each other. By default the fit command uses "
        "MAT-INAR. Forecasts use the pooled model, unless you give one of MAT-INAR's settings",
    )

    add = settings_group(parser, "model", "seasons and outside influences")
    add(
        "--season",
        type=_season,
        metavar="yes|no|N",
        help="allow for a pattern that repeats. Give yes for the one that the dates imply, such "
        "as the year in monthly counts, no for none, or N for one that repeats every N periods "
        "(default: chosen from the data)",
    )
    add(
        "--covariates",
        metavar="FILE",
        help="allow for outside variables, such as rainfall. FILE has a line for each period and a "
        "column for each variable, whose values serve all cells. It must cover the periods to "
        "forecast too. Beside a saved fit, it needs only those",
    )
    add(
        "--holidays",
        metavar="COUNTRY[-REGION]",
        help="learn the effect of a place's public holidays, such as US or AU-NSW. Only the "
        "pooled model can, so with this option the fit command uses that model too",
    )

    add = settings_group(parser, "model", "settings of MAT-INAR and the additive model")
    add(
        "--order",
        type=positive,
        metavar="P",
        help="how many earlier periods (lags) a count depends on (default: chosen from the data)",
    )
    add(
        "--drift",
        "--no-drift",
        nargs=0,
        help="let the mean number of new events move slowly in each cell, or do not. Without "
        "drift, a level that wanders passes for carry-over (default: none with --trend or "
        "--no-trend, and otherwise chosen from the data)",
    )
    add(
        "--trend",
        "--no-trend",
        nargs=0,
        help="include or leave out a steady percentage rise or fall, which levels off in "
        "forecasts (default: chosen from the data)",
    )
    add(
        "--decay",
        type=number,
        metavar="D",
        help="give a long memory with few estimates: from the third lag on, each lag has D times "
        "the effect of the one before. D is above 0 and at most 1. It needs --order",
    )
    add(
        "--shrinkage",
        type=number,
        metavar="Z",
        help="pull the effects between cells towards zero (a lasso), which drops those within "
        "about Z standard errors of it; 0 turns this off (default: 0 with --order, and otherwise "
        "chosen from the data)",
    )
    add(
        "--method",
        type=str.lower,
        choices=["qmle", "icls", "proj"],
        help="how to estimate MAT-INAR. The default, qmle (Poisson quasi-likelihood), always "
        "gives a model that can produce counts. The paper's least squares methods are icls "
        "(iterated) and proj (by projection). They usually give forecasts without intervals, and "
        "take no season, covariates, drift, trend, decay or shrinkage",
    )
    add(
        "--starts",
        type=positive,
        metavar="N",
        help="search for MAT-INAR's estimates from N starting points, and keep the best. With "
        "--method icls, 1 is the paper's procedure (default: several, and fewer for a large table)",
    )
    add(
        "--max-iterations",
        type=positive,
        metavar="N",
        help="stop each search for the estimates after N rounds. Raise it if a warning says that "
        "the fit stopped early (default: 2,000, or 20,000 with --method icls)",
    )
