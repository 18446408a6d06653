"""The counts that the replication takes from BOCSAR's file, and their checksum."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from matinar.data.series import CountSeries, subtable
from matinar.reader.read import read_counts
from matinar.replication.application.data import read_panel, timeline
from matinar.replication.records import Records, load_records
from matinar.replication.settings import Settings
from matinar.support.arrays import Ints

# Random panels are drawn from so many of the commonest offences and of the busiest areas.
OFFENCES, AREAS = 20, 60


class UsedCounts(NamedTuple):
    """Each part is in an order that does not depend on the order of the file's lines."""

    panel: CountSeries
    commonest: CountSeries
    large_areas: CountSeries | None  # The panel's offences in the training months.
    with_candidate: CountSeries | None

    def checksum(self) -> str:
        """Offences are known by their places, since BOCSAR has renamed one."""
        digest = hashlib.sha256()
        for name, series in self._asdict().items():
            if series is not None:
                digest.update(f"{name} {series.shape} {series.time[0]} {series.columns}".encode())
                digest.update(series.values.astype("<i8").tobytes())
        return digest.hexdigest()

    def records(self) -> Records:
        return {
            f"{name} {field}": np.array(getattr(series, field))
            for name, series in self._asdict().items()
            if series is not None
            for field in ("values", "rows", "columns")
        }


def select_counts(path: str | Path, settings: Settings) -> UsedCounts:
    """`settings` holds the config's sections `application`, `candidate` and `placebo`."""
    application = settings["application"]
    panel = read_panel(path, application)
    months = {"column": "LGA", "start": application["start"], "end": application["end"]}
    whole = read_counts(path, row="Subcategory", **months)
    by_area = read_counts(path, rows=application["rows"], sum_rest=True, **months)
    training = by_area[: -application["holdout"]]
    is_large = training.values.mean(axis=0).min(axis=0) >= settings["placebo"]["least_mean"]
    large = sorted(np.flatnonzero(is_large).tolist(), key=training.columns.__getitem__)
    offences = _busiest(whole.values.sum(axis=(0, 2)), whole.rows)[:OFFENCES]
    areas = _busiest(whole.values.sum(axis=(0, 1)), whole.columns)[:AREAS]
    return UsedCounts(
        panel,
        subtable(whole, offences, areas),
        subtable(training, range(len(training.rows)), large) if large else None,
        with_candidate(panel, whole, settings["candidate"]),
    )


def load_counts(path: str, application: Settings) -> UsedCounts:
    (stored,) = load_records([path])

    def series(name: str) -> CountSeries | None:
        if f"{name} values" not in stored:
            return None
        values, rows, columns = (stored[f"{name} {key}"] for key in ("values", "rows", "columns"))
        time = timeline(application)[: len(values)]
        return CountSeries(values, time, rows.tolist(), columns.tolist())

    panel, commonest, *optional = map(series, UsedCounts._fields)
    assert panel is not None and commonest is not None
    return UsedCounts(panel, commonest, *optional)


def with_candidate(series: CountSeries, whole: CountSeries, guess: Settings) -> CountSeries | None:
    """The panel with one cell's counts taken from `whole`, if both have the labels for it."""
    try:
        cell = series.rows.index(guess["row"]), series.columns.index(guess["column"])
        source = whole.rows.index(guess["offence"]), whole.columns.index(guess["column"])
    except ValueError:
        return None
    values = series.values.copy()
    values[:, *cell] = whole.values[:, *source]
    return CountSeries(values, series.time, series.rows, series.columns)


def _busiest(totals: Ints, labels: Sequence[str]) -> list[int]:
    return sorted(range(len(labels)), key=lambda k: (-totals[k], labels[k]))
