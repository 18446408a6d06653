"""The top of a report: what to expect, how far to trust that, and what is odd in the data."""

from collections.abc import Sequence

import numpy as np

from matinar.data.series import CountSeries
from matinar.data.timeline import periods, the_last
from matinar.forecast.distribution import tails
from matinar.forecast.result import Forecast
from matinar.presentation.backtest import NAMES, DescribedBacktest
from matinar.presentation.model import DescribedModel
from matinar.presentation.pages.html import Item, Listing, Notice
from matinar.support.text import capital, counted, percent, rounded, whole, with_interval

_RULES = {
    "naive": "repeats the latest count",
    "seasonal_naive": "repeats the count of one season earlier",
    "smoothing": "averages recent counts",
}
_CLEAR_LOSS = 0.05  # Of error, to a simple rule.
_WEAK_TEST = 12  # Periods.


def overview_section(
    model: DescribedModel,
    forecast: Forecast | str,
    tests: Sequence[DescribedBacktest | str],
    level: float,
    cautions: Sequence[str],
) -> list[Item]:
    expected = forecast if isinstance(forecast, str) else _expectation(forecast, level)
    steps = 0 if isinstance(forecast, str) else len(forecast.time)
    trust, lost = _trust(tests, model.name, steps)
    odd = [*_oddities(model.series), *dict.fromkeys([*cautions, *model.problems])]
    things = f"{counted(len(odd), 'thing')} that you should know:" if odd else "nothing odd."
    entries = {
        "What to expect": expected,
        "How far to trust it": trust,
        "What is odd in the data": f"The automatic checks found {things}",
    }
    badges = {"How far to trust it": "lost to a simple rule"} if lost else {}
    return [Listing(entries, badges), *map(Notice, odd)]


def _expectation(forecast: Forecast, level: float) -> list[str]:
    """A paragraph on the first period's total, and one on the total of all periods."""
    total = forecast.totals()
    assert total.history is not None
    past, steps, time = total.history.values.ravel(), len(forecast.time), forecast.time

    def paragraph(when: str, length: int, earlier: str) -> str:
        mean = total.mean[:length].sum()
        if total.why_no_distribution:
            text = f"{when}, expect a total of about {rounded(mean)}."
        else:
            sums = total.paths[:, :length].sum(axis=(1, 2, 3))
            ends = np.quantile(sums, tails(level), method="inverted_cdf")
            about, low, high = with_interval(mean, *ends)
            text = (
                f"{when}, expect a total of about {about}. The model gives it a {percent(level)} "
                f"chance of lying between {low} and {high}."
            )
        if length <= len(past) and not np.isnan(past[-length:]).any():
            text += f" The total for {earlier} was {whole(past[-length:].sum())}."
        return text

    paragraphs = [paragraph(f"For {time[0]}", 1, total.history.time[-1])]
    if steps > 1:
        when = f"Over the {periods(steps, time)} to {time[-1]}"
        paragraphs.append(paragraph(when, steps, the_last(steps, time)))
    return paragraphs


def _trust(
    tests: Sequence[DescribedBacktest | str], name: str, steps: int
) -> tuple[list[str], bool]:
    """What backtests say of the model `name`'s forecasts, and whether it lost to a simple rule."""
    texts, lost, furthest = [], False, 0
    for tested in tests:
        if isinstance(tested, str):
            texts.append(tested)
        elif tested.totals:  # It follows the test of its cells.
            texts += [_verdict_on_total(tested, name)] if name in tested.models else []
        elif name not in tested.models:
            texts.append(f"{capital(NAMES[name])} could not be tested on past counts.")
        else:
            text, beaten = _verdict(tested, name)
            texts.append(text)
            lost, furthest = lost or beaten, tested.horizon
    if 1 < furthest < steps:
        texts.append(
            "The forecasts that look further ahead than this are untested, because the test had "
            "too few periods to work with."
        )
    return texts, lost


def _beside_best_rule(tested: DescribedBacktest, name: str) -> tuple[str, float]:
    """How the model's error compares, in words and as a relative change."""
    field = "mae" if tested.models[name].rps is None else "rps"
    errors = {other: getattr(scores, field) or 1e-12 for other, scores in tested.models.items()}
    rule = min((rule for rule in _RULES if rule in errors), key=errors.__getitem__)
    change = errors[name] / errors[rule] - 1
    if abs(change) < 0.005:
        compared = "about the same as"
    else:
        compared = f"{abs(change):,.0%} {'larger' if change > 0 else 'smaller'} than"
    return f"{compared} that of the best simple rule, which {_RULES[rule]}", change


def _on_intervals(tested: DescribedBacktest, name: str) -> str:
    if (coverage := tested.models[name].coverage) is None:
        return ""
    level, noun = ("", "totals") if tested.totals else (f"{percent(tested.level)} ", "counts")
    end = ", so they are too narrow." if tested.is_too_narrow(name) else "."
    return f" The model's {level}intervals contained {coverage:.0%} of the actual {noun}{end}"


def _verdict_on_total(tested: DescribedBacktest, name: str) -> str:
    error = f"the model's error was {_beside_best_rule(tested, name)[0]}"
    return f"For the total in that test, {error}.{_on_intervals(tested, name)}"


def _verdict(tested: DescribedBacktest, name: str) -> tuple[str, bool]:
    time = tested.observed.time
    compared, change = _beside_best_rule(tested, name)
    ahead = f"{periods(tested.horizon, time)} ahead"
    text = (
        f"Forecasts {ahead} were tested on {the_last(len(time), time)}. For single cells, "
        f"the model's error was {compared}.{_on_intervals(tested, name)}"
    )
    lost = change > _CLEAR_LOSS
    if lost:
        text += f" Do not rely on these forecasts {ahead}, since that rule did better."
        if tested.best not in _RULES:
            text += f" Another model, {NAMES[tested.best]}, did best of all."
    if len(time) < _WEAK_TEST:
        text += " So short a test is weak evidence, and a longer one could come out differently."
    return text, lost


def _oddities(series: CountSeries) -> list[str]:
    """Sentences on gaps, many zeros and a short series, which no warning has named."""
    notes = []
    if series.has_gaps:
        unknown = np.isnan(series.values)
        verb = "is" if unknown.sum() == 1 else "are"
        notes.append(f"{unknown.sum():,} of the {unknown.size:,} counts {verb} missing.")
    if (zeros := np.mean(series.values == 0)) > 0.5:
        notes.append(
            f"{zeros:.0%} of the counts are zero. With so few events, the forecasts of totals say "
            "more than those of single cells."
        )
    if series.time.seasons and len(series) < 1.9 * series.time.seasons[-1]:
        notes.append(
            "The counts cover less than two years. That is too little to learn a yearly pattern, "
            "so the forecasts may miss a rise or fall that comes every year."
        )
    return notes
