"""The top of a report: a few computed sentences, and the forecasts for the reader to pick from."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matinar.data.series import CountSeries
from matinar.evaluation.backtest import NAMES, Backtest
from matinar.forecasting.forecast import Forecast
from matinar.io.writer import long_csv
from matinar.reporting.html import Download, Picker

_MOST_RECENT = 400
_PICKER_COUNTS = 500_000
_RULES = ("naive", "seasonal_naive", "smoothing")
_CLEAR_LOSS = 0.05  # Of error, to a simple rule.
_CLEAR_SHORTFALL = 0.07  # Of coverage.
_WEAK_TEST = 12  # Periods.


def recent_periods(forecast: Forecast) -> int:
    """Enough history to read a forecast: two short seasons or a long one, and thrice its length."""
    cycle = next(iter(forecast.time.seasons), 0)
    return int(min(max(3 * len(forecast.time), 36, 1.5 * cycle), _MOST_RECENT))


def is_dwarfed(forecast: Forecast) -> bool:
    """Whether recent counts tower so over the forecast that only a log scale shows both."""
    assert forecast.history is not None
    recent = forecast.history.values[-recent_periods(forecast) :]
    tallest = np.nansum(recent, axis=(1, 2)).max()
    return bool(tallest > 8 * np.nansum(forecast.mean, axis=(1, 2)).max() + 10)


def expectation(forecast: Forecast, level: float) -> str:
    total = forecast.totals()
    assert total.history is not None
    past, steps, time = total.history.values.ravel(), len(forecast.time), forecast.time

    def amount(periods: slice) -> str:
        text = f"about {total.mean[periods].sum():,.0f}"
        if total.why_no_distribution:
            return text
        sums = total.paths[:, periods].sum(axis=(1, 2, 3))
        low, high = np.quantile(sums, [(1 - level) / 2, (1 + level) / 2], method="inverted_cdf")
        return f"{text} ({100 * level:g}% interval: {low:,} to {high:,})"

    def against(counts: NDArray[Any], when: str) -> str:
        return "" if np.isnan(counts).any() else f", against {counts.sum():,.0f} in {when}"

    text = f"In {time[0]} the total is expected to be {amount(slice(1))}"
    text += f"{against(past[-1:], total.history.time[-1])}."
    if steps > 1:
        text += f" Over the {steps} periods to {time[-1]} it is {amount(slice(None))}"
        if steps <= len(past):
            text += against(past[-steps:], f"the last {steps}")
        text += "."
    return text


def trust(tests: Sequence[Backtest | str], name: str, steps: int) -> tuple[str, bool]:
    """What backtests say of the model `name`'s forecasts, and whether it lost to a simple rule."""
    texts, lost, furthest = [], False, 0
    for tested in tests:
        if isinstance(tested, str):
            texts.append(tested)
        elif name not in tested.models:
            texts.append("It could not be backtested.")
        else:
            text, beaten = _verdict(tested, name)
            texts.append(text)
            lost, furthest = lost or beaten, tested.horizon
    if 1 < furthest < steps:
        texts.append(f"Too few periods could be held out to test all {steps} steps.")
    return " ".join(texts), lost


def _verdict(tested: Backtest, name: str) -> tuple[str, bool]:
    own = tested.models[name]
    field = "mae" if own.rps is None else "rps"
    errors = {other: getattr(scores, field) or 1e-12 for other, scores in tested.models.items()}
    rule = min((rule for rule in _RULES if rule in errors), key=errors.__getitem__)
    change = errors[name] / errors[rule] - 1
    compared = f"{abs(change):.0%} {'larger' if change > 0 else 'smaller'} than"
    measure = "absolute error" if own.rps is None else "error (RPS)"
    periods = "period" if len(tested.observed) == 1 else f"{len(tested.observed)} periods"
    ahead = "one step" if tested.horizon == 1 else f"{tested.horizon} steps"
    text = (
        f"Tried on the last {periods}, {ahead} ahead, the {measure} of "
        f"{NAMES[name]} was {compared if abs(change) >= 0.005 else 'level with'} that of the best "
        f"simple rule, which was {NAMES[rule]}."
    )
    if own.coverage is not None:
        text += f" Its {100 * tested.level:g}% intervals held {own.coverage:.0%} of the counts"
        narrow = own.coverage < tested.level - _CLEAR_SHORTFALL
        text += ", so they are too narrow." if narrow else "."
    lost = change > _CLEAR_LOSS
    if lost:
        text += f" Do not rely on these forecasts {ahead} ahead: {NAMES[tested.best]} did better."
    if len(tested.observed) < _WEAK_TEST:
        text += " So few periods are a weak test."
    return text, lost


def picker(forecast: Forecast, level: float) -> Picker:
    """The series lie in a grid whose first row and column, if there are several, are totals."""
    assert forecast.history is not None
    _, m, n = forecast.mean.shape
    shown = min(recent_periods(forecast), max(_PICKER_COUNTS // (m * n), 24))

    def entries(part: Forecast) -> list[list[dict[str, Any]]]:
        assert part.history is not None
        fields = {"counts": part.history.values[-shown:], **part.fields(level)}
        arrays = {name: _plain(v, name == "mean") for name, v in fields.items() if v is not None}
        return [
            [{name: own[i][j] for name, own in arrays.items()} for j in range(len(part.columns))]
            for i in range(len(part.rows))
        ]

    grid = entries(forecast)
    if n > 1:
        grid = [a + b for a, b in zip(entries(forecast.totals("row")), grid, strict=True)]
    if m > 1:
        grid = [
            entries(forecast.totals())[0] * (n > 1) + entries(forecast.totals("column"))[0],
            *grid,
        ]
    band = "" if forecast.why_no_distribution else f" and its {100 * level:g}% interval"
    return Picker(
        {
            "rows": ["All rows"] * (m > 1) + list(forecast.rows),
            "columns": ["All columns"] * (n > 1) + list(forecast.columns),
            "past": list(forecast.history.time[-shown:]),
            "future": list(forecast.time),
            "key": f"Black: the counts. Blue: the forecast mean{band}.",
            "logarithmic": is_dwarfed(forecast),
            "series": grid,
        }
    )


def _plain(values: NDArray[Any], is_mean: bool) -> Any:
    """As nested lists by row, column and period, with None for NaN."""
    known = np.nan_to_num(values)
    plain = (known.round(2) if is_mean else known.astype(np.int64)).astype(object)
    plain[np.isnan(values)] = None
    return plain.transpose(1, 2, 0).tolist()


def download(forecast: Forecast, level: float) -> Download:
    text = long_csv(forecast.time, forecast.rows, forecast.columns, forecast.fields(level))
    return Download("Download every cell's forecasts (CSV)", "forecasts.csv", text)


def oddities(series: CountSeries) -> list[str]:
    """What no warning has named."""
    found = []
    if series.has_gaps:
        unknown = np.isnan(series.values)
        found.append(f"{unknown.sum():,} of the {unknown.size:,} counts are missing.")
    if (zeros := np.mean(series.values == 0)) > 0.5:
        found.append(f"{zeros:.0%} of the counts are zero, so totals say more than single cells.")
    if series.time.seasons and len(series) < 1.9 * series.time.seasons[-1]:
        found.append("The counts cover less than two years, too little to learn a yearly season.")
    return found
