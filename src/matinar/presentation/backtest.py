"""A backtest in words: its verdict, its table of scores, and what they mean."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from matinar.data.series import CountSeries
from matinar.data.timeline import span
from matinar.forecast.scores import Scores
from matinar.presentation.model import MODEL_NAMES, DescribedModel
from matinar.presentation.summary import TEXT_WIDTH
from matinar.support.arrays import Floats, Ints
from matinar.support.shown import Shown
from matinar.support.text import capital, counted, percent

NAMES = {
    **MODEL_NAMES,
    "smoothing": "exponential smoothing",
    "naive": "the naive rule",
    "seasonal_naive": "the seasonal naive rule",
}
TOTALS = {
    "all": "the total of all cells",
    "row": "each row's total",
    "column": "each column's total",
}
_CLOSE = 0.02  # Of error.
_CLEAR_SHORTFALL = 0.07  # Of coverage.
_RULES = {
    "naive": "Repeats the latest known count.",
    "seasonal_naive": "Repeats the count of one season earlier, such as a week or a year.",
    "smoothing": "Averages each cell's own recent counts, and allows for its season.",
}


@dataclass(frozen=True, eq=False, repr=False)
class DescribedBacktest(Shown):
    """A backtest's numbers, which the public `Backtest` documents, and their words and table."""

    models: dict[str, Scores]
    observed: CountSeries
    mean: Floats
    lower: Ints | None
    upper: Ints | None
    pit: Floats | None
    fit: DescribedModel
    horizon: int
    level: float
    notes: tuple[str, ...] = ()
    pits: dict[str, Floats] = field(default_factory=dict)
    totals: str | None = None

    def __repr__(self) -> str:
        periods = counted(len(self.observed), "period")
        return f"<Backtest: {periods}, {self.horizon} ahead, best: {self.best}>"

    @property
    def best(self) -> str:
        """The name with the lowest RPS, or the lowest absolute error if one has no distribution."""
        return min(self.models, key=self._errors().__getitem__)

    def is_too_narrow(self, name: str) -> bool:
        coverage, margin = self.models[name].coverage, _CLEAR_SHORTFALL
        if self.totals:  # These are few, so their coverage must fall two standard errors short.
            outcomes = int(np.isfinite(self.observed.values).sum())
            margin = max(margin, 2 * (self.level * (1 - self.level) / outcomes) ** 0.5)
        return coverage is not None and coverage < self.level - margin

    def _all_have_rps(self) -> bool:
        return all(scores.rps is not None for scores in self.models.values())

    def _errors(self) -> dict[str, float]:
        score = "rps" if self._all_have_rps() else "mae"
        return {name: getattr(scores, score) for name, scores in self.models.items()}

    def verdict(self) -> str:
        """Which did best, and by how much, in words."""
        errors = self._errors()
        measure = "error (RPS)" if self._all_have_rps() else "absolute error"
        (best, lowest), *others = sorted(errors.items(), key=lambda entry: entry[1])
        gains = {name: 1 - lowest / error if error else 0.0 for name, error in others}
        runner_up = others[0][0]

        def margin(name: str) -> str:
            gain = f"{gains[name]:.0%}" if gains[name] >= 0.01 else "less than 1%"
            return f"{gain} below that of {NAMES[name]}"

        text = f"{NAMES[best]} did best: its {measure} is {margin(runner_up)}"
        if "naive" not in (best, runner_up):
            text += f", and {margin('naive')}"
        text += "."
        if gains[runner_up] < _CLOSE:
            text += " So small a lead over the runner-up may be chance."
        if self.is_too_narrow(best):
            text += (
                f" Yet its {percent(self.level)} intervals are too narrow: they held only "
                f"{self.models[best].coverage:.0%} of the {'totals' if self.totals else 'counts'}."
            )
        if best in _RULES and (models := [name for name, _ in others if name in MODEL_NAMES]):
            text += " No model beat the simple rules"
            if models[0] != runner_up and lowest:
                excess = errors[models[0]] / lowest - 1
                text += f": the error of {NAMES[models[0]]} is {excess:,.0%} above the best"
            text += "."
        nearest = min(self.models, key=lambda name: self.models[name].mae)
        if self.models[nearest].mae < (1 - _CLOSE) * self.models[best].mae:
            text += f" By absolute error, which judges the means alone, {NAMES[nearest]} did best."
        return capital(text)

    def table(self) -> list[list[str]]:
        head = ["Model", "RPS", "Log score", "Absolute error", f"{percent(self.level)} coverage"]
        rps, log_score, mae, coverage = zip(*self.models.values(), strict=True)
        shares = ["n/a" if share is None else f"{share:.0%}" for share in coverage]
        columns = self.models, _formatted(rps), _formatted(log_score), _formatted(mae), shares
        return [head, *map(list, zip(*columns, strict=True))]

    def __str__(self) -> str:
        time = self.observed.time
        last = "period" if len(time) == 1 else counted(len(time), "period")
        subject = capital(TOTALS[self.totals]) if self.totals else "Each count"
        opening = (
            f"Backtest of the last {last}, {span(time)}. {subject} was forecast "
            f"{counted(self.horizon, 'period')} ahead from earlier counts alone, and then "
            "compared with what happened."
        )
        table = [
            f"{name:<16}" + "".join(f"{cell:>16}" for cell in cells)
            for name, *cells in self.table()
        ]
        entries = [
            textwrap.fill(f"  {term:<16}{text}", TEXT_WIDTH, subsequent_indent=18 * " ")
            for term, text in legend([self]).items()
        ]
        notes = [f"The table's first line is {self.fit.describe()}.", *self.notes]
        paragraphs = [
            textwrap.fill(opening, TEXT_WIDTH),
            textwrap.fill(self.verdict(), TEXT_WIDTH),
            "\n".join(table),
            "\n".join(["How to read the table", *entries]),
            "\n".join(textwrap.fill(note, TEXT_WIDTH, break_on_hyphens=False) for note in notes),
        ]
        return "\n\n".join(paragraphs)


def legend(tests: Sequence[DescribedBacktest]) -> dict[str, str]:
    """What the columns of the tests' tables mean, and the simple rules among their rows."""
    terms = {
        "RPS": "The ranked probability score: a typical error, in counts, that judges the "
        "whole range of a forecast and not only its mean. Lower is better.",
        "Log score": "How unlikely the forecasts found the counts that came. Lower is better.",
        "Absolute error": "The average distance from the forecast mean to the count. Lower is "
        "better.",
        "Coverage": f"The share of counts that fell within their {percent(tests[0].level)} "
        "forecast interval. If it is much lower than that, the intervals are too narrow.",
    }
    if any(scores.rps is None for tested in tests for scores in tested.models.values()):
        terms["n/a"] = "This model forecasts only means, so it has no such score."
    tried = {name for tested in tests for name in tested.models}
    return terms | {name: text for name, text in _RULES.items() if name in tried}


def _formatted(scores: tuple[float | None, ...]) -> list[str]:
    """With the decimals, up to three, that give the lowest score three significant digits."""
    lowest = min((score for score in scores if score is not None and score > 0), default=1)
    decimals = 0 if lowest >= 100 else min(2 - math.floor(math.log10(lowest)), 3)
    return ["n/a" if score is None else f"{score:,.{decimals}f}" for score in scores]
