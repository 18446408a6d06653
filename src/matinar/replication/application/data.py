"""Getting the NSW series: BOCSAR's file where it can be had, and else a simulated stand-in."""

from pathlib import Path

from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.reader.parsing.period_inference import read_period
from matinar.reader.read import read_counts
from matinar.replication.application.download import DataFile
from matinar.replication.settings import PANEL_KEYS, STAND_IN, Settings


def counts_file(url: str, panel: Settings) -> DataFile:
    return DataFile(
        "the NSW crime counts", "RCI_offencebymonth", url, lambda path: read_panel(path, panel)
    )


def read_panel(path: str | Path, panel: Settings) -> CountSeries:
    series = read_counts(path, **{key: panel[key] for key in PANEL_KEYS}, sum_rest=True)
    if series.time != timeline(panel):
        raise InputError(
            f"The study needs every month from {panel['start']} to {panel['end']}, but of those "
            f"{path} has only {series.time[0]} to {series.time[-1]}. Use a file that has them all, "
            "or change the config keys 'application.start' and 'application.end'."
        )
    return series


def load_series(path: str, panel: Settings) -> CountSeries:
    """Read back the panel that the workflow wrote, in the configured order."""
    return read_counts(path, rows=panel["rows"], columns=panel["columns"])


def source_of(suffix: str) -> str:
    """What a table's `data` column says, given the suffix of its file name."""
    return STAND_IN if suffix else "BOCSAR"


def stand_in(printed_coefficients: str, panel: Settings, seed: int) -> CountSeries:
    """A series simulated from the paper's Tables 4 to 6."""
    from matinar.replication.files import load_frame
    from matinar.replication.printed import printed_process
    from matinar.replication.simulation.scenarios import stream

    process, time = printed_process(load_frame(printed_coefficients)), timeline(panel)
    if process.shape != (len(panel["rows"]), len(panel["columns"])):
        raise InputError(
            "The NSW crime counts were not found, and the simulated stand-in for them has only "
            "two offences and two areas. For other sizes of 'application.rows' and "
            "'application.columns', get the real counts as docs/how-to/nsw-data.md describes."
        )
    values = process.simulate(len(time), stream(seed, "stand-in"))
    return CountSeries(values, time, panel["rows"], panel["columns"])


def timeline(panel: Settings) -> Timeline:
    first, last = (
        read_period(panel[key], f"Config key application.{key}") for key in ("start", "end")
    )
    return Timeline(first.unit, first.number, last.number - first.number + 1)
