"""The page that `matinar report` writes."""

import warnings
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from matinar.errors import InputError, MatinarWarning
from matinar.estimation.fitted import CountModel
from matinar.estimation.summary import Explanation, Summary, grid, largest_entries
from matinar.evaluation.backtest import Backtest, backtest
from matinar.evaluation.calibration import pit_histogram
from matinar.evaluation.correlation import portmanteau
from matinar.forecasting.forecast import Forecast
from matinar.reporting import model_plots, series_plots
from matinar.reporting.html import Folded, Item, Listing, Notice, Picture, Section, render_page
from matinar.reporting.style import embedded
from matinar.reporting.tables import TextTable
from matinar.text import fixed


def fit_report(
    models: Sequence[CountModel],
    name: str,
    forecast: Forecast,
    level: float,
    holdout: int | None,
    cautions: Sequence[str],
) -> str:
    """`cautions` are the warnings met while reading and fitting, which the reader should see."""
    fit = models[-1]
    tested = _backtest(fit, holdout, level)
    summary, explanation = fit.summarise(), fit.explain()
    facts = Listing([Listing.Entry(*fact) for fact in summary.facts.items()])
    notices = [Notice(text) for text in dict.fromkeys([*cautions, *fit.problems])]
    sections = [
        Section("Model", [*notices, facts]),
        Section("Series", _series(fit)),
        Section("Order choice", _choice(explanation)),
        Section("Coefficients", _coefficients(summary, explanation)),
        Section("Diagnostics", _diagnostics(fit, tested)),
        Section("Backtest", _scores(tested)),
        Section("Forecasts", _forecasts(fit, forecast, level)),
    ]
    return render_page(
        f"matinar report: {name}",
        f"The forecasts are those of this model: {models[0].describe()}.",
        sections,
    )


def _picture(figure: Figure, caption: str) -> Picture:
    return Picture(embedded(figure), caption)


def _coverage(fit: CountModel, cells: series_plots.Cells) -> str:
    shown = len(cells.rows), len(cells.columns)
    whole = shown == fit.series.shape[1:]
    return "" if whole else " Shown: the busiest {} rows and {} columns.".format(*shown)


def _series(fit: CountModel) -> list[Item]:
    series = fit.series
    few = series_plots.busiest(series, 4, 5)
    lags = min(3 if len(few.rows) * len(few.columns) <= 6 else 2, len(series) - 1)
    return [
        _picture(
            series_plots.plot_series(series),
            "The counts." + _coverage(fit, series_plots.busiest(series)),
        ),
        _picture(
            model_plots.plot_cross_acf(few.of(series), lags),
            "Cross-correlations. Colour that lasts from lag to lag is what the model can use; "
            f"values within ±{2 / len(series) ** 0.5:.2f} may be chance." + _coverage(fit, few),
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
    if (values := explanation.ic1) is not None:
        figure = model_plots.plot_criterion(values - values.min(), "IC1 above its minimum")
        items.append(_picture(figure, "The least squares criterion IC1 at each order."))
    return items


def _coefficients(summary: Summary, explanation: Explanation) -> list[Item]:
    tables: list[Item] = []
    for block in summary.blocks:
        wide = len(block.columns) > 12
        header, *rows = largest_entries(block) if wide else grid(block)
        tables.append(TextTable(block.title, header, rows, labels=1 + wide))
    return [
        explanation.reading,
        Listing([Listing.Entry(*finding) for finding in explanation.findings.items()]),
        *(
            [_picture(model_plots.plot_coefficients(explanation.drawn), explanation.caption)]
            if explanation.drawn
            else []
        ),
        Folded("All estimates, with standard errors", [*tables, *summary.notes]),
    ]


def _diagnostics(fit: CountModel, tested: Backtest | str) -> list[Item]:
    has_laws = fit.why_no_distribution is None
    residuals = fit.pearson_residuals if has_laws else fit.residuals
    caption = "Pearson residuals; about 95% should lie in the band." if has_laws else "Residuals."
    figure = series_plots.plot_residuals(fit.series, residuals, has_laws)
    items: list[Item] = [
        _picture(figure, caption + _coverage(fit, series_plots.busiest(fit.series)))
    ]
    try:
        p_values = portmanteau(fit, max(min(24, len(residuals) // 4), 1)).p_value
        defined = p_values[~np.isnan(p_values)]
        if not len(defined):
            raise InputError("The series is too short for a portmanteau test at this order.")
        caption = (
            f"Portmanteau test: {(defined < model_plots.SIGNIFICANCE).sum()} of {len(defined)} "
            "p-values lie below the line, where correlation is left in the residuals. The test is "
            "undefined up to the order, and rejects too often when the variance changes a lot."
        )
        items.append(_picture(model_plots.plot_p_values({"Portmanteau test": p_values}), caption))
    except InputError as refusal:
        items.append(str(refusal))
    if has_laws:
        assessed = fit.one_step_laws(fit.series).assess(fit.series.values[fit.order :], 0.9)
        histograms = {"Fitted periods": pit_histogram(assessed.below, assessed.up_to)}
        if isinstance(tested, Backtest) and tested.pit is not None:
            histograms["Backtest"] = tested.pit
        caption = (
            "Non-randomised PIT histogram. Flat is calibrated; a U means that intervals are too "
            "narrow, a hump that they are too wide, and a slope that forecasts are biased."
        )
        items.append(_picture(model_plots.plot_pit(histograms), caption))
    return items


def _backtest(fit: CountModel, holdout: int | None, level: float) -> Backtest | str:
    """The result, or why a backtest that nobody asked for is not possible."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MatinarWarning)
            periods = holdout or max(min(36, len(fit.series) // 5), 1)
            return backtest(fit.series, periods, level=level, model=fit.name, **fit.settings)
    except InputError as refusal:
        if holdout:
            raise
        return f"No backtest. {refusal}"


def _scores(tested: Backtest | str) -> list[Item]:
    if isinstance(tested, str):
        return [tested]
    time = tested.observed.time
    header, *rows = tested.table()
    notes = [
        tested.verdict(),
        f"The model was fitted afresh to the periods before {time[0]}: {tested.fit.describe()}.",
        "Lower scores are better, and coverage should be near its level. RPS is the ranked "
        "probability score. Naive repeats the last count, seasonal naive that of a season ago.",
    ]
    return [TextTable(f"One-step forecasts of {time[0]} to {time[-1]}", header, rows, notes=notes)]


def _forecasts(fit: CountModel, forecast: Forecast, level: float) -> list[Item]:
    caption = f"Forecasts for {forecast.time[0]} to {forecast.time[-1]}."
    caption += _coverage(fit, series_plots.busiest(fit.series))
    items: list[Item] = [_picture(series_plots.plot_fan(fit.series, forecast), caption)]
    if forecast.why_no_distribution:
        items.append(forecast.why_no_distribution)
    what = "mean" if forecast.why_no_distribution else f"mean ({100 * level:g}% interval)"

    def texts(part: Forecast) -> list[list[str]]:
        ends = None if part.why_no_distribution else part.interval(level)
        return [
            [
                fixed(mean, 1) + (f" ({ends[0][0, i, j]}–{ends[1][0, i, j]})" if ends else "")
                for j, mean in enumerate(line)
            ]
            for i, line in enumerate(part.mean[0])
        ]

    rows = [
        [name, *cells, *total]
        for name, cells, total in zip(
            forecast.rows, texts(forecast), texts(forecast.totals("row")), strict=True
        )
    ]
    rows.append(["Total", *texts(forecast.totals("column"))[0], *texts(forecast.totals())[0]])
    return [
        *items,
        TextTable(f"{forecast.time[0]}: {what}", ["", *forecast.columns, "Total"], rows),
    ]
