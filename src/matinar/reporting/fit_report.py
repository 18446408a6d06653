"""The page that `matinar report` writes."""

import warnings
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from matinar.arrays import Floats
from matinar.errors import InputError, MatinarWarning
from matinar.estimation import summary
from matinar.estimation.api import settings_of
from matinar.estimation.order import select_order
from matinar.estimation.result import Fit
from matinar.evaluation.backtest import Backtest, backtest
from matinar.evaluation.calibration import pit_histogram
from matinar.evaluation.correlation import portmanteau
from matinar.forecasting.forecast import Forecast
from matinar.reporting import model_plots, series_plots
from matinar.reporting.html import Folded, Item, Listing, Notice, Picture, Section, render_page
from matinar.reporting.style import embedded
from matinar.reporting.tables import TextTable, fixed

_DRAWN_BLOCKS = 6


def fit_report(
    fit: Fit,
    name: str,
    forecast: Forecast,
    level: float,
    holdout: int | None,
    cautions: Sequence[str],
) -> str:
    """`cautions` are the warnings met while reading and fitting, which the reader should see."""
    tested = _backtest(fit, holdout, level)
    facts = Listing([Listing.Entry(*fact) for fact in summary.facts(fit).items()])
    notices = [Notice(text) for text in dict.fromkeys([*cautions, *fit._problems])]
    sections = [
        Section("Model", [*notices, facts]),
        Section("Series", _series(fit)),
        Section("Order choice", _choice(fit)),
        Section("Coefficients", _coefficients(fit)),
        Section("Diagnostics", _diagnostics(fit, tested)),
        Section("Backtest", _scores(tested)),
        Section("Forecasts", _forecasts(fit, forecast, level)),
    ]
    lead = "Each count is modelled as what carries over from earlier counts, plus new events."
    return render_page(f"MAT-INAR report: {name}", lead, sections)


def _picture(figure: Figure, caption: str) -> Picture:
    return Picture(embedded(figure), caption)


def _coverage(fit: Fit, cells: series_plots.Cells) -> str:
    shown = len(cells.rows), len(cells.columns)
    whole = shown == fit.series.shape[1:]
    return "" if whole else " Shown: the busiest {} rows and {} columns.".format(*shown)


def _series(fit: Fit) -> list[Item]:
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


def _choice(fit: Fit) -> list[Item]:
    chosen = "order" in fit.chosen
    items: list[Item] = [
        f"The model has {fit._spec.describe_lags()}, "
        f"{'chosen from the data' if chosen else 'as requested'}."
    ]
    if fit.method == "qmle" and len(fit._compared) > 1:
        rows = [
            [model, fixed(excess, 1)]
            for model, excess in sorted(fit._compared, key=lambda c: c.excess)
        ]
        note = "The search is stepwise and judges every model on the same periods. Lower is better."
        items.append(
            TextTable("Models tried", ["Model", "BIC above the chosen"], rows, notes=[note])
        )
    if fit.method != "qmle" or not chosen:
        values = np.array([excess for _, excess in fit._compared])
        if not chosen:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", MatinarWarning)
                values = select_order(fit.series).values
        figure = model_plots.plot_criterion(values - values.min(), "IC1 above its minimum")
        items.append(_picture(figure, "The least squares criterion IC1 at each order."))
    return items


def _coefficients(fit: Fit) -> list[Item]:
    blocks, notes = summary.blocks(fit)
    drawn = blocks[: 2 * min(fit._spec.blocks, _DRAWN_BLOCKS)]
    tables: list[Item] = []
    for block in blocks:
        wide = len(block.columns) > 12
        header, *rows = summary.largest_entries(block) if wide else summary.grid(block)
        tables.append(TextTable(block.title, header, rows, labels=1 + wide))
    return [
        "A passes counts between rows and B between columns: one more count in row k and column c "
        "adds A[i, k] × B[j, c] to the expected count in row i and column j, that many lags "
        "later. Lambda is the mean of the new events. These are associations, not causes.",
        Listing(_meaning(fit)),
        _picture(
            model_plots.plot_coefficients(drawn),
            "Each A is scaled to norm 1, so compare its entries with each other; B carries the "
            "strength.",
        ),
        Folded("All estimates, with standard errors", [*tables, *notes]),
    ]


def _meaning(fit: Fit) -> list[Listing.Entry]:
    def summed(own: Floats, other: Floats) -> Floats:
        return np.asarray(np.tensordot(other.diagonal(axis1=1, axis2=2).mean(axis=1), own, 1))

    down, across = summed(fit.A, fit.B), summed(fit.B, fit.A)
    text = f"One more count adds {fixed(down.diagonal().mean(), 2)} to its own cell"
    entries = [
        Listing.Entry("Persistence", f"{text}, summed over the lags and averaged over cells.")
    ]
    for kind, same, effects, labels in (
        ("rows", "column", down, fit.series.rows),
        ("columns", "row", across, fit.series.columns),
    ):
        if len(labels) > 1:
            between = effects - np.diag(effects.diagonal())
            to, source = divmod(int(np.abs(between).argmax()), len(labels))
            text = (
                f"The largest: one more count in “{labels[source]}” adds "
                f"{fixed(between[to, source], 2)} to “{labels[to]}” in the same {same}."
            )
            entries.append(
                Listing.Entry(
                    f"Between {kind}",
                    text if np.abs(between).max() >= 0.005 else "None to speak of.",
                )
            )
    return entries


def _diagnostics(fit: Fit, tested: Backtest | str) -> list[Item]:
    residuals = fit.pearson_residuals if fit.is_valid else fit.residuals
    caption = (
        "Pearson residuals; about 95% should lie in the band." if fit.is_valid else "Residuals."
    )
    figure = series_plots.plot_residuals(fit.series, residuals, fit.is_valid)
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
    if fit.is_valid:
        assessed = fit._laws(fit._predictive, fit.series).assess(
            fit.series.values[fit.order :], 0.9
        )
        histograms = {"Fitted periods": pit_histogram(assessed.below, assessed.up_to)}
        if isinstance(tested, Backtest) and tested.pit is not None:
            histograms["Backtest"] = tested.pit
        caption = (
            "Non-randomised PIT histogram. Flat is calibrated; a U means that intervals are too "
            "narrow, a hump that they are too wide, and a slope that forecasts are biased."
        )
        items.append(_picture(model_plots.plot_pit(histograms), caption))
    return items


def _backtest(fit: Fit, holdout: int | None, level: float) -> Backtest | str:
    """The result, or why a backtest that nobody asked for is not possible."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MatinarWarning)
            periods = holdout or max(min(36, len(fit.series) // 5), 1)
            return backtest(fit.series, periods, level=level, **settings_of(fit))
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
        f"The model was fitted afresh to the periods before {time[0]}: "
        f"{tested.fit._spec.describe()}.",
        "Lower scores are better, and coverage should be near its level. RPS is the ranked "
        "probability score. Naive repeats the last count, seasonal naive that of a season ago.",
    ]
    return [TextTable(f"One-step forecasts of {time[0]} to {time[-1]}", header, rows, notes=notes)]


def _forecasts(fit: Fit, forecast: Forecast, level: float) -> list[Item]:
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
