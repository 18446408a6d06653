"""The page that `matinar report` writes: the answer first, then the models behind it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from matinar.data.series import CountSeries
from matinar.errors import InputError
from matinar.estimation.fitted import CountModel
from matinar.estimation.summary import Explanation, first_few
from matinar.evaluation.backtest import NAMES, Backtest
from matinar.evaluation.correlation import portmanteau
from matinar.forecasting.forecast import Forecast
from matinar.reporting import explanation_plots, forecast_plots, model_plots, outlook, series_plots
from matinar.reporting.html import Folded, Item, Listing, Notice, Picture, Section, render_page
from matinar.reporting.result_tables import block_table, prose, scores_guide, scores_table
from matinar.reporting.style import embedded
from matinar.reporting.tables import TextTable
from matinar.reporting.wording import capital, percent, period_noun, periods, span, with_interval
from matinar.support.text import counted, fixed, rounded

# Panels are slow to lay out, and the picker shows the rest.
_ROWS, _COLUMNS = 3, 4
_ABOUT = {  # The pooled model's summary introduces itself.
    "matinar": "MAT-INAR is made for explaining. It splits each count into new events and events "
    "that follow from earlier counts, in the same cell or in others.",
    "additive": "The additive model is made for explaining. It splits each count into new events "
    "and events that follow from earlier counts in the same row or the same column.",
}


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
    sections.append(Section("Tests on past counts", _backtests(tests)))
    sections.append(Section("The counts", _counts(series)))
    for model in models:
        sections.append(Section(capital(NAMES[model.name]), _model(model, tests[0])))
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
        Listing.Entry("How far to trust it", trust, "lost to a simple rule" if lost else "", "bad"),
        Listing.Entry("What is odd in the data", _count_of(odd)),
    ]
    return [Listing(entries), *map(Notice, odd)]


def _count_of(oddities: Sequence[str]) -> str:
    if not oddities:
        return "The automatic checks found nothing odd."
    return f"The automatic checks found {counted(len(oddities), 'thing')} that you should know:"


def _backtests(tests: Sequence[Backtest | str]) -> list[Item]:
    items: list[Item] = [each if isinstance(each, str) else scores_table(each) for each in tests]
    if not (done := [each for each in tests if isinstance(each, Backtest)]):
        return items
    purpose = (
        "To test the forecasts, each model was fitted again without the latest periods. Those "
        "periods were then forecast from the counts before them, and compared with what happened. "
        "This is called a backtest. A model is worth using if it beats the simple rules."
    )
    return [purpose, *items, Folded("What the scores and the rules are", [scores_guide(done)])]


def _picture(figure: Figure, caption: str) -> Picture:
    return Picture(embedded(figure), caption)


def _shown(series: CountSeries) -> tuple[series_plots.Cells, str]:
    cells = series_plots.busiest(series, _ROWS, _COLUMNS)
    sizes = len(cells.rows), len(cells.columns)
    if sizes == series.shape[1:]:
        return cells, ""
    return cells, " Only the rows and columns with the most events are shown."


def _forecasts(model: CountModel, forecast: Forecast, level: float) -> list[Item]:
    cells, shown = _shown(model.series)
    items: list[Item] = [
        f"Forecasts for {span(forecast.time)} come from {NAMES[model.name]}. Choose a row and a "
        "column to see the forecast for that cell, or for a total."
    ]
    if forecast.why_no_distribution:
        items.append(forecast.why_no_distribution)
    caption = f"The recent counts of each cell, and then its forecast.{shown}"
    if outlook.is_dwarfed(forecast):
        caption += " The scale is logarithmic, since recent counts are far above the forecasts."
    return [
        *items,
        outlook.picker(forecast, level),
        outlook.download(forecast, level),
        _picture(forecast_plots.plot_fan(forecast, cells), caption),
        Folded(f"Every cell and total for {forecast.time[0]}", [_first_period(forecast, level)]),
    ]


def _first_period(forecast: Forecast, level: float) -> TextTable:
    title = f"Expected counts for {forecast.time[0]}"
    if not forecast.why_no_distribution:
        title += f", with {percent(level)} intervals in brackets"

    def texts(part: Forecast) -> list[list[str]]:
        fields = part.fields(level)
        lower, upper = fields["lower"], fields["upper"]
        return [
            [
                rounded(mean)
                if lower is None or upper is None or np.isnan(mean)
                else "{} ({} to {})".format(*with_interval(mean, lower[0, i, j], upper[0, i, j]))
                for j, mean in enumerate(line)
            ]
            for i, line in enumerate(part.mean[0])
        ]

    lines = zip(forecast.rows, texts(forecast), texts(forecast.totals("row")), strict=True)
    rows = [[name, *cells, *total] for name, cells, total in lines]
    rows.append(["Total", *texts(forecast.totals("column"))[0], *texts(forecast.totals())[0]])
    note = "Each figure is rounded, so the cells may not add up to their total exactly."
    return TextTable(title, ["", *forecast.columns, "Total"], rows, notes=[note])


def _counts(series: CountSeries) -> list[Item]:
    cells, shown = _shown(series)
    few = cells.of(series)
    lags = min(3 if few.values[0].size <= 6 else 2, len(series) - 1)
    noun = period_noun(series.time)
    return [
        _picture(
            series_plots.plot_series(few), f"The count of each cell, {noun} by {noun}.{shown}"
        ),
        _picture(
            model_plots.plot_cross_acf(few, lags),
            "How the cells move together. Each square is the correlation between two cells: blue "
            "if they are high at the same time, and red if one is high when the other is low. "
            f"Lag 0 compares counts from the same {noun}, and lag 1 compares counts that are one "
            f"{noun} apart. Colour that lasts beyond lag 0 means that past counts help to "
            f"forecast. Values within ±{2 / len(series) ** 0.5:.2f} may be chance. The lower "
            f"panels repeat the upper ones, with the cells grouped by column.{shown}",
        ),
    ]


def _model(model: CountModel, tested: Backtest | str) -> list[Item]:
    summary = model.summarise()
    explanation = model.explain(summary)
    entries = {**explanation.findings, **summary.facts}
    items: list[Item] = [_ABOUT[model.name]] if model.name in _ABOUT else []
    items += [*map(Notice, model.problems), *prose(summary.opening)]
    items += [*_answers(explanation, model.series), explanation.reading]
    if drawn := summary.blocks[: explanation.drawn]:
        items.append(_picture(model_plots.plot_coefficients(drawn), explanation.caption))
    items.append(Listing([Listing.Entry(*entry) for entry in entries.items()]))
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
            "Where the counts come from. The colours add up to the count that the model expected "
            f"for each {period_noun(series.time)}, and the dots are the actual counts.{shown}",
        ),
        _picture(
            explanation_plots.plot_response(explanation.response, 0, cells),
            "What follows one extra event in the busiest cell. Each panel shows the further "
            "events to expect in one cell, so 0.1 means one further event for every ten extra "
            "ones. These are estimates, and the sentences above say which effects could be "
            f"chance.{shown}",
        ),
    ]


def _choice(explanation: Explanation) -> list[Item]:
    items: list[Item] = [explanation.choice]
    if len(explanation.tried) > 1:
        ranked = sorted(explanation.tried, key=lambda tried: tried.excess)
        rows = [[model, fixed(excess, 1)] for model, excess in ranked]
        note = (
            "The score is the Bayesian information criterion (BIC), which rewards a close fit and "
            "charges for each estimate. Lower is better, and the chosen model is set to 0. The "
            "search changed one choice at a time, and judged every model on the same periods. A "
            "lag is one earlier period that a count depends on."
        )
        items.append(TextTable("Models tried", ["Model", "Score"], rows, notes=[note]))
    if (values := explanation.by_order) is not None:
        figure = model_plots.plot_criterion(values - values.min(), "Score above the best")
        caption = (
            "How many earlier periods the model should look back. The score rewards a close fit "
            "and charges for each estimate, and the lowest one was chosen."
        )
        items.append(_picture(figure, caption))
    return items


def _diagnostics(model: CountModel, tested: Backtest | str) -> list[Item]:
    has_laws, (cells, shown) = model.why_no_distribution is None, _shown(model.series)
    residuals = model.pearson_residuals if has_laws else model.residuals
    caption = "The model's errors: each count minus the count that the model expected"
    if has_laws:
        caption += (
            ", in standard deviations (Pearson residuals). If the model suits the counts, about "
            "95% of them lie in the band."
        )
    else:
        caption += ". If the model suits the counts, they scatter around zero without a pattern."
    figure = series_plots.plot_residuals(model.series, residuals, has_laws, cells)
    checks = [_picture(figure, caption + shown), *_leftover_pattern(model)]
    if isinstance(tested, Backtest) and model.name in tested.pits:
        caption = (
            "Whether the intervals have the right width (a PIT histogram). The bars show how often "
            "the actual counts fell low or high in their forecast range, in the test on past "
            "counts. Level bars are ideal. A U shape means that the intervals are too narrow, a "
            "hump that they are too wide, and a slope that the forecasts run too high or too low."
        )
        figure = model_plots.plot_pit({"Where the actual counts fell": tested.pits[model.name]})
        checks.append(_picture(figure, caption))
    return [Folded("Checks of the model's errors", checks)]


def _leftover_pattern(model: CountModel) -> list[Item]:
    untested = "The errors were not tested for a pattern that the model has missed."
    try:
        p_values = portmanteau(model, max(min(24, len(model.residuals) // 4), 1)).p_value
    except InputError as refusal:
        return [f"{untested} {refusal}"]
    if not len(defined := p_values[~np.isnan(p_values)]):
        return [f"{untested} There are too few periods, for a model that looks this far back."]
    failed = int((defined < model_plots.SIGNIFICANCE).sum())
    if failed:
        finding = (
            f"It found such a pattern in {failed} of {counted(len(defined), 'test')}. It also "
            "raises false alarms where the counts vary much more at some times than at others."
        )
    else:
        finding = "It found no such pattern."
    caption = (
        "Each point is one test, of the errors up to that many periods apart. A point below the "
        "red line suggests a pattern. No test is possible within the periods that the model "
        "itself looks back."
    )
    return [
        "If one period's errors help to predict later ones, the model has missed a pattern. The "
        f"portmanteau test looks for that. {finding}",
        _picture(model_plots.plot_p_values({"Portmanteau test": p_values}), caption),
    ]
