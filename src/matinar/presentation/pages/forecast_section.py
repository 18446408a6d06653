"""A report's section on the forecasts: a chart to pick from, a figure, a table and a download."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matinar.data.csv_text import as_fields, long_csv
from matinar.data.timeline import span
from matinar.forecast.result import Forecast
from matinar.presentation.model import MODEL_NAMES, DescribedModel
from matinar.presentation.pages.html import Download, Folded, Item, Picker
from matinar.presentation.pages.pictures import picture, shown_cells
from matinar.presentation.plots.forecast_plots import is_dwarfed, plot_fan, recent_periods
from matinar.presentation.tables import TextTable
from matinar.support.arrays import as_json
from matinar.support.text import percent, rounded, with_interval

_PICKER_COUNTS = 500_000


def forecast_section(model: DescribedModel, forecast: Forecast, level: float) -> list[Item]:
    cells, shown = shown_cells(model.series)
    items: list[Item] = [
        f"Forecasts for {span(forecast.time)} come from {MODEL_NAMES[model.name]}. Choose a row "
        "and a column to see the forecast for that cell, or for a total."
    ]
    if forecast.why_no_distribution:
        items.append(forecast.why_no_distribution)
    caption = f"The recent counts of each cell, and then its forecast.{shown}"
    if is_dwarfed(forecast):
        caption += " The scale is logarithmic, since some earlier counts dwarf the forecasts."
    csv = long_csv(forecast.time, forecast.rows, forecast.columns, forecast.fields(level))
    return [
        *items,
        _picker(forecast, level),
        Download("Download every cell's forecasts (CSV)", "forecasts.csv", csv),
        picture(plot_fan(forecast, cells), caption),
        Folded(f"Every cell and total for {forecast.time[0]}", [_first_period(forecast, level)]),
    ]


def _first_period(forecast: Forecast, level: float) -> TextTable:
    title = f"Expected counts for {forecast.time[0]}"
    if not forecast.why_no_distribution:
        title += f", with {percent(level)} intervals in brackets"

    def texts(part: Forecast) -> NDArray[np.object_]:
        means, shown = part.mean[0], np.vectorize(rounded, [object])(part.mean[0])
        if not part.why_no_distribution:
            lower, upper = (end[0] for end in part.interval(level))
            for i, j in np.argwhere(~np.isnan(means)):
                numbers = with_interval(means[i, j], lower[i, j], upper[i, j])
                shown[i, j] = "{} ({} to {})".format(*numbers)
        return np.asarray(shown)

    cells, by_row = texts(forecast), texts(forecast.totals("row"))
    by_column, in_all = texts(forecast.totals("column")), texts(forecast.totals())
    table = np.block([[cells, by_row], [by_column, in_all]])
    rows = [[name, *line] for name, line in zip([*forecast.rows, "Total"], table, strict=True)]
    note = "Each figure is rounded, so the cells may not add up to their total exactly."
    return TextTable(title, ["", *forecast.columns, "Total"], rows, notes=[note])


def _picker(forecast: Forecast, level: float) -> Picker:
    """The series lie in a grid whose first row and column, if there are several, are totals."""
    assert forecast.history is not None
    _, m, n = forecast.mean.shape
    shown = min(recent_periods(forecast), max(_PICKER_COUNTS // (m * n), 24))

    def entries(part: Forecast) -> NDArray[np.object_]:
        assert part.history is not None
        fields = {"counts": part.history.values[-shown:], **part.fields(level)}
        lists = {name: _as_lists(v, name == "mean") for name, v in fields.items() if v is not None}
        cells = np.empty(part.mean.shape[1:], object)
        for i, j in np.ndindex(cells.shape):
            cells[i, j] = {name: values[i][j] for name, values in lists.items()}
        return cells

    in_all, by_column = entries(forecast.totals()), entries(forecast.totals("column"))
    grid = np.block([[in_all, by_column], [entries(forecast.totals("row")), entries(forecast)]])
    rows, columns = ["All rows", *forecast.rows], ["All columns", *forecast.columns]
    if m == 1:
        grid, rows = grid[1:], rows[1:]
    if n == 1:
        grid, columns = grid[:, 1:], columns[1:]
    key = "The black line shows the counts so far, and the blue line the expected counts."
    if not forecast.why_no_distribution:
        key += (
            f" The blue band is the {percent(level)} interval: the model gives each count that "
            "chance of lying between the low and the high end. The median is the middle of the "
            "possible counts."
        )
    return Picker(
        {
            "rows": rows,
            "columns": columns,
            "past": list(forecast.history.time[-shown:]),
            "future": list(forecast.time),
            "key": f"{key} The table is rounded, and the download has every digit.",
            "logarithmic": is_dwarfed(forecast),
            "series": grid.tolist(),
        }
    )


def _as_lists(values: NDArray[Any], is_mean: bool) -> Any:
    """For JSON: nested lists by row, column and period, with None for NaN."""
    by_cell = values.transpose(1, 2, 0)
    return as_json(by_cell.round(4)) if is_mean else as_fields(by_cell).tolist()
