"""The application again, with a guess in place of the series that we could not identify."""

import pandas as pd

from matinar.replication.application.analysis import analyse
from matinar.replication.application.rolling import compare_rolling
from matinar.replication.audit import claims
from matinar.replication.audit.experiments import implied_means
from matinar.replication.settings import BASELINE, Settings
from matinar.replication.verdicts import records
from matinar.series import CountSeries

COLUMNS = ["question", "printed", "described", "guessed", "moves", "offence"]


def with_candidate(series: CountSeries, every: CountSeries, guess: Settings) -> CountSeries | None:
    """The panel with one cell's counts taken from `every`, if both have the labels for it."""
    try:
        cell = series.rows.index(guess["row"]), series.columns.index(guess["column"])
        source = every.rows.index(guess["offence"]), every.columns.index(guess["column"])
    except ValueError:
        return None
    values = series.values.copy()
    values[:, *cell] = every.values[:, *source]
    return CountSeries(values, series.time, series.rows, series.columns)


def compare_candidate(
    guessed: CountSeries,
    described: dict[str, pd.DataFrame],
    printed: dict[str, pd.DataFrame],
    settings: Settings,
    rolling: Settings,
    offence: str,
) -> pd.DataFrame:
    """`described` holds the results on the panel as the paper describes it."""
    found = analyse(guessed, settings)
    found["rolling"] = compare_rolling(guessed, settings["orders"], rolling, starts=1)
    found["means"] = implied_means(printed["coefficients"], guessed[: -settings["holdout"]])
    one, other = _conclusions(described), _conclusions(found)
    rows = [(name, claims.HOLDS, one[name], other[name], one[name] != other[name]) for name in one]
    theirs, one, other = map(
        _numbers, (printed["errors"], described["comparison"], found["comparison"])
    )
    rows += [(name, theirs.get(name, ""), one[name], other[name], False) for name in one]
    return pd.DataFrame([(*row, offence) for row in rows], columns=COLUMNS)


def _conclusions(found: dict[str, pd.DataFrame]) -> dict[str, str]:
    models = found["comparison"][found["comparison"].model != BASELINE]
    verdicts = [verdict for verdict, _ in claims.on_application(found)]
    checks = {
        "The printed coefficients imply the data's means": found["means"].matches.all(),
        "MAT-INAR has the lowest MSPE from the single origin": models.mspe.argmin() == 0,
    }
    words = {name: claims.HOLDS if passed else claims.FAILS for name, passed in checks.items()}
    return words | dict(zip(claims.ABOUT_DATA, verdicts, strict=True))


def _numbers(comparison: pd.DataFrame) -> dict[str, str]:
    return {
        f"{r.model} {measure.upper()}": f"{getattr(r, measure):.3f}"
        for r in records(comparison[comparison.model != BASELINE])
        for measure in ("mrss", "mspe")
    }
