"""The page that `matinar report` writes: the answer first, then the models behind it."""

from collections.abc import Sequence

from matinar.data.series import CountSeries, subtable
from matinar.data.timeline import period_noun, periods, span
from matinar.forecast.result import Forecast
from matinar.presentation.backtest import NAMES, DescribedBacktest
from matinar.presentation.model import DescribedModel
from matinar.presentation.pages.forecast_section import forecast_section
from matinar.presentation.pages.html import Folded, Item, render_page
from matinar.presentation.pages.model_section import model_section
from matinar.presentation.pages.overview_section import overview_section
from matinar.presentation.pages.pictures import picture, shown_cells
from matinar.presentation.pages.result_tables import scores_guide, scores_table
from matinar.presentation.plots import model_plots, series_plots, style
from matinar.support.text import capital, counted, first_few


@style.styled()
def fit_report(
    models: Sequence[DescribedModel],
    name: str,
    forecast: Forecast | str,
    tests: Sequence[DescribedBacktest | str],
    level: float,
    cautions: Sequence[str],
) -> str:
    """The first model made `forecast`, and the first of `tests` is one step ahead.

    A text says why there is no forecast, or no backtest.
    """
    first, series = models[0], models[0].series
    sections = {"In short": overview_section(first, forecast, tests, level, cautions)}
    if isinstance(forecast, Forecast):
        sections["Forecasts"] = forecast_section(first, forecast, level)
    sections["Tests on past counts"] = _backtests(tests)
    sections["The counts"] = _counts(series)
    for model in models:
        sections[capital(NAMES[model.name])] = model_section(model, tests[0])
    return render_page(f"Report on {name}", _lead(series), sections)


def _lead(series: CountSeries) -> str:
    covered = f"The counts cover {periods(len(series), series.time)}, from {span(series.time)}."
    if series.values[0].size == 1:
        return covered
    return (
        f"{covered} They form a table of {counted(len(series.rows), 'row')} "
        f"({first_few(series.rows)}) and {counted(len(series.columns), 'column')} "
        f"({first_few(series.columns)}). A cell is one row in one column."
    )


def _backtests(tests: Sequence[DescribedBacktest | str]) -> list[Item]:
    items: list[Item] = [test if isinstance(test, str) else scores_table(test) for test in tests]
    if not (done := [test for test in tests if isinstance(test, DescribedBacktest)]):
        return items
    purpose = (
        "To test the forecasts, each model was fitted again without the latest periods. Those "
        "periods were then forecast from the counts before them, and compared with what happened. "
        "This is called a backtest. A model is worth using if it beats the simple rules."
    )
    return [purpose, *items, Folded("What the scores and the rules are", [scores_guide(done)])]


def _counts(series: CountSeries) -> list[Item]:
    cells, shown = shown_cells(series)
    few = subtable(series, cells.rows, cells.columns)
    lags = min(3 if few.values[0].size <= 6 else 2, len(series) - 1)
    noun = period_noun(series.time)
    return [
        picture(series_plots.plot_series(few), f"The count of each cell, {noun} by {noun}.{shown}"),
        picture(
            model_plots.plot_cross_acf(few, lags),
            "How the cells move together. Each square is the correlation between two cells: blue "
            "if they are high at the same time, and red if one is high when the other is low. "
            f"Lag 0 compares counts from the same {noun}, and lag 1 compares counts that are one "
            f"{noun} apart. Colour that lasts beyond lag 0 means that past counts help to "
            f"forecast. Values within ±{2 / len(series) ** 0.5:.2f} may be chance. The lower "
            f"panels repeat the upper ones, with the cells grouped by column.{shown}",
        ),
    ]
