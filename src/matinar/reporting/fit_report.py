"""The page that `matinar report` writes: the answer first, then the models behind it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from matinar.data.series import CountSeries
from matinar.errors import InputError
from matinar.estimation.fitted import CountModel
from matinar.estimation.summary import Explanation
from matinar.evaluation.backtest import NAMES, Backtest
from matinar.evaluation.correlation import portmanteau
from matinar.forecasting.forecast import Forecast
from matinar.reporting import explanation_plots, forecast_plots, model_plots, outlook, series_plots
from matinar.reporting.html import Folded, Item, Listing, Notice, Picture, Section, render_page
from matinar.reporting.result_tables import block_table, prose, scores_table
from matinar.reporting.style import embedded
from matinar.reporting.tables import TextTable
from matinar.support.text import fixed

# Panels are slow to lay out, and the picker shows the rest.
_ROWS, _COLUMNS = 3, 4


def fit_report(
    models: Sequence[CountModel],
    name: str,
    forecast: Forecast | str,
    tests: Sequence[Backtest | str],
    level: float,
    cautions: Sequence[str],
) -> str:
    """The first model made `forecast`, and the first of `tests` is one step ahead.

    A text says why there is no forecast, or no backtest.
    """
    first, series = models[0], models[0].series
    sections = [Section("In short", _in_short(first, forecast, tests, level, cautions))]
    if isinstance(forecast, Forecast):
        sections.append(Section("Forecasts", _forecasts(first, forecast, level)))
    tables: list[Item] = [each if isinstance(each, str) else scores_table(each) for each in tests]
    sections.append(Section("Backtest", tables))
    sections.append(Section("The counts", _counts(series)))
    for model in models:
        title = NAMES[model.name]
        sections.append(Section(title[0].upper() + title[1:], _model(model, tests[0])))
    _, m, n = series.shape
    lead = f"{m} x {n} counts over {len(series):,} periods, {series.time[0]} to {series.time[-1]}."
    return render_page(f"matinar report: {name}", lead, sections)


def _in_short(
    model: CountModel,
    forecast: Forecast | str,
    tests: Sequence[Backtest | str],
    level: float,
    cautions: Sequence[str],
) -> list[Item]:
    expected = forecast if isinstance(forecast, str) else outlook.expectation(forecast, level)
    steps = 0 if isinstance(forecast, str) else len(forecast.time)
    trust, lost = outlook.trust(tests, model.name, steps)
    odd = [*outlook.oddities(model.series), *dict.fromkeys([*cautions, *model.problems])]
    entries = [
        Listing.Entry("What to expect", expected),
        Listing.Entry("How far to trust it", trust, "beaten" if lost else "", "bad"),
        Listing.Entry("What is odd in the data", _count_of(odd)),
    ]
    return [Listing(entries), *map(Notice, odd)]


def _count_of(oddities: Sequence[str]) -> str:
    if not oddities:
        return "The checks found nothing."
    return "1 thing to know:" if len(oddities) == 1 else f"{len(oddities)} things to know:"


def _picture(figure: Figure, caption: str) -> Picture:
    return Picture(embedded(figure), caption)


def _shown(series: CountSeries) -> tuple[series_plots.Cells, str]:
    cells = series_plots.busiest(series, _ROWS, _COLUMNS)
    sizes = len(cells.rows), len(cells.columns)
    if sizes == series.shape[1:]:
        return cells, ""
    return cells, " Shown: the busiest {} x {} cells.".format(*sizes)


def _forecasts(model: CountModel, forecast: Forecast, level: float) -> list[Item]:
    cells, shown = _shown(model.series)
    span = f"Forecasts for {forecast.time[0]} to {forecast.time[-1]}"
    reason = forecast.why_no_distribution
    return [
        f"{span}, from {NAMES[model.name]}. Pick any row, column or cell.",
        *([reason] if reason else []),
        outlook.picker(forecast, level),
        outlook.download(forecast, level),
        _picture(forecast_plots.plot_fan(forecast, cells), f"{span}.{shown}"),
        Folded(f"All cells and totals in {forecast.time[0]}", [_first_period(forecast, level)]),
    ]


def _first_period(forecast: Forecast, level: float) -> TextTable:
    what = "mean" if forecast.why_no_distribution else f"mean ({100 * level:g}% interval)"

    def texts(part: Forecast) -> list[list[str]]:
        fields = part.fields(level)
        lower, upper = fields["lower"], fields["upper"]
        return [
            [
                fixed(mean, 1)
                if lower is None or upper is None or np.isnan(mean)
                else f"{fixed(mean, 1)} ({lower[0, i, j]:.0f}–{upper[0, i, j]:.0f})"
                for j, mean in enumerate(line)
            ]
            for i, line in enumerate(part.mean[0])
        ]

    lines = zip(forecast.rows, texts(forecast), texts(forecast.totals("row")), strict=True)
    rows = [[name, *cells, *total] for name, cells, total in lines]
    rows.append(["Total", *texts(forecast.totals("column"))[0], *texts(forecast.totals())[0]])
    return TextTable(f"{forecast.time[0]}: {what}", ["", *forecast.columns, "Total"], rows)


def _counts(series: CountSeries) -> list[Item]:
    cells, shown = _shown(series)
    few = cells.of(series)
    lags = min(3 if few.values[0].size <= 6 else 2, len(series) - 1)
    return [
        _picture(series_plots.plot_series(few), f"The counts.{shown}"),
        _picture(
            model_plots.plot_cross_acf(few, lags),
            "Cross-correlations. Colour that lasts from lag to lag is what a model can use; "
            f"values within ±{2 / len(series) ** 0.5:.2f} may be chance.{shown}",
        ),
    ]


def _model(model: CountModel, tested: Backtest | str) -> list[Item]:
    summary = model.summarise()
    explanation = model.explain(summary)
    entries = {**explanation.findings, **summary.facts}
    items: list[Item] = [*map(Notice, model.problems), *prose(summary.opening)]
    items += [*_answers(explanation, model.series), explanation.reading]
    items.append(Listing([Listing.Entry(*entry) for entry in entries.items()]))
    if drawn := summary.blocks[: explanation.drawn]:
        items.append(_picture(model_plots.plot_coefficients(drawn), explanation.caption))
    items.append(Folded("All estimates", [*map(block_table, summary.blocks), *summary.notes]))
    if explanation.choice:
        items.append(Folded("How the model was chosen", _choice(explanation)))
    return [*items, *_diagnostics(model, tested)]


def _answers(explanation: Explanation, series: CountSeries) -> list[Item]:
    if explanation.parts is None or explanation.response is None:
        return []
    cells, shown = _shown(series)
    return [
        _picture(
            explanation_plots.plot_decomposition(explanation.parts, cells),
            "Where the counts come from. The colours add up to what the model expected in each "
            f"period, and the dots are what happened.{shown}",
        ),
        _picture(
            explanation_plots.plot_response(explanation.response, 0, cells),
            "What follows one extra event in the busiest cell. These are estimates, and the "
            f"sentences above say which effects could be chance.{shown}",
        ),
    ]


def _choice(explanation: Explanation) -> list[Item]:
    items: list[Item] = [explanation.choice]
    if len(explanation.tried) > 1:
        ranked = sorted(explanation.tried, key=lambda tried: tried.excess)
        rows = [[model, fixed(excess, 1)] for model, excess in ranked]
        note = "The search is stepwise and judges every model on the same periods. Lower is better."
        items.append(
            TextTable("Models tried", ["Model", "BIC above the chosen"], rows, notes=[note])
        )
    if (values := explanation.by_order) is not None:
        figure = model_plots.plot_criterion(values - values.min(), "Criterion above its lowest")
        items.append(_picture(figure, "The criterion that chose the order. Lower is better."))
    return items


def _diagnostics(model: CountModel, tested: Backtest | str) -> list[Item]:
    has_laws, (cells, shown) = model.why_no_distribution is None, _shown(model.series)
    residuals = model.pearson_residuals if has_laws else model.residuals
    caption = "Pearson residuals; about 95% should lie in the band." if has_laws else "Residuals."
    figure = series_plots.plot_residuals(model.series, residuals, has_laws, cells)
    plots: list[Item] = [_picture(figure, caption + shown)]
    try:
        p_values = portmanteau(model, max(min(24, len(residuals) // 4), 1)).p_value
        defined = p_values[~np.isnan(p_values)]
        if not len(defined):
            raise InputError("The series is too short for a portmanteau test at this order.")
        verdict = (
            f"Portmanteau test: {(defined < model_plots.SIGNIFICANCE).sum()} of {len(defined)} "
            "p-values lie below 5%, where correlation is left in the residuals. The test is "
            "undefined up to the order, and rejects too often when the variance changes a lot."
        )
        figure = model_plots.plot_p_values({"Portmanteau test": p_values})
        plots.append(_picture(figure, "The portmanteau test's p-values."))
    except InputError as refusal:
        verdict = str(refusal)
    if isinstance(tested, Backtest) and model.name in tested.pits:
        caption = (
            "Non-randomised PIT histogram. Flat is calibrated; a U means that intervals are too "
            "narrow, a hump that they are too wide, and a slope that forecasts are biased."
        )
        plots.append(_picture(model_plots.plot_pit({"Backtest": tested.pits[model.name]}), caption))
    return [verdict, Folded("Diagnostic plots", plots)]
