"""Quantile forecasts in the columns that forecast hubs, such as the CDC's FluSight, ask for."""

import math
import warnings
from collections.abc import Sequence
from datetime import timedelta
from itertools import product

import numpy as np

from matinar.data.csv_text import to_csv
from matinar.data.series import NO_LABEL
from matinar.data.timeline import Timeline, closing
from matinar.errors import DataWarning, InputError
from matinar.forecast.result import Forecast
from matinar.support.options import option
from matinar.support.text import quoted

LEVELS = (0.01, 0.025, *(k / 20 for k in range(1, 20)), 0.975, 0.99)
COLUMNS = (
    "reference_date",
    "target",
    "horizon",
    "target_end_date",
    "location",
    "output_type",
    "output_type_id",
    "value",
)


def hub_csv(forecast: Forecast, levels: Sequence[float] = LEVELS, target: str | None = None) -> str:
    """Rows are the targets, and columns the locations. The first period has the horizon 0.

    A hub refuses blanks and repeats, so cells without a forecast are left out, and each level
    stands once.
    """
    dates, targets = end_dates(forecast.time), forecast.rows if target is None else (target,)
    if len(targets) != len(forecast.rows):
        raise InputError(
            f"{option('target')} names one target, but the table has several rows: "
            f"{quoted(forecast.rows, 3)}. Keep one with {option('rows')}. If they are the "
            f"locations, name their column of the file in {option('column')}."
        )
    _warn_of_placeholders("target", targets, f"For a single row, name it in {option('target')}.")
    _warn_of_placeholders("location", forecast.columns, "Label the counts as the hub does.")
    wanted = sorted(set(levels))
    values = np.moveaxis(forecast.quantile(wanted), 0, -1).ravel().tolist()
    places = product(enumerate(dates), targets, forecast.columns, wanted)
    lines = (
        (dates[0], row, horizon, date, location, "quantile", level, value)
        for ((horizon, date), row, location, level), value in zip(places, values, strict=True)
        if not math.isnan(value)
    )
    return to_csv(COLUMNS, lines, digits=12)


def _warn_of_placeholders(kind: str, labels: Sequence[str], advice: str) -> None:
    placeholders = {NO_LABEL, "total", "row 1", "column 1"}
    if found := [label for label in labels if label.lower() in placeholders]:
        warnings.warn(
            f"The {kind} is written as {quoted(found)}, which a hub will probably refuse: it takes "
            f"only the {kind}s on its own list. {advice}",
            DataWarning,
            stacklevel=3,
        )


def end_dates(time: Timeline) -> list[str]:
    """Each period's last day. A period that is labelled by a date keeps that date."""
    if time.unit in ("index", "minute", "hour"):
        raise InputError(
            "A forecast hub dates its forecasts by the day, so its format cannot hold periods "
            f"such as {time[0]}. Give counts by day, week or month, or choose another format."
        )
    span = 0 if time.unit in ("day", "business_day") else time.step - 1
    ends = (closing(time.unit, number + span) - timedelta(days=1) for number in time.ordinals)
    return [end.date().isoformat() for end in ends]
