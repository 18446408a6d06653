"""Results as HTML for a notebook, in which labels stay text."""

from collections.abc import Callable
from functools import singledispatch
from itertools import islice

import numpy as np

from matinar.data.series import CountSeries
from matinar.data.timeline import period_noun, periods, the_last
from matinar.forecast.result import Forecast
from matinar.presentation.backtest import DescribedBacktest
from matinar.presentation.explanations import MEANINGS, Decomposition, ImpulseResponse
from matinar.presentation.model import DescribedModel
from matinar.presentation.pages.html import Item, Listing, Notice, render_fragment
from matinar.presentation.pages.result_tables import block_table, prose, scores_guide, scores_table
from matinar.presentation.tables import TextTable
from matinar.support.text import fixed, rounded, whole

_PERIODS, _CELLS = 6, 12
_MORE = "Call to_frame() for every number, or plot() for a picture."


def to_html(result: object) -> str:
    return render_fragment(_items(result))


@singledispatch
def _items(result: object) -> list[Item]:
    raise NotImplementedError(type(result))


@_items.register
def _scores(tested: DescribedBacktest) -> list[Item]:
    return [scores_table(tested), scores_guide([tested])]


@_items.register
def _estimates(model: DescribedModel) -> list[Item]:
    summary = model.summarise()
    facts = Listing({"Model": summary.title, **summary.facts})
    head: list[Item] = [*prose(summary.opening), facts, *map(Notice, model.problems)]
    return [*head, summary.guide, *map(block_table, summary.blocks), *summary.notes]


@_items.register
def _shares(parts: Decomposition) -> list[Item]:
    shares = [[part, MEANINGS[part], f"{share:.0%}"] for part, share in parts.shares.items()]
    title = "Where the events come from, according to the model"
    return [TextTable(title, ["Part", "Meaning", "Share of events"], shares, 2, [_MORE])]


@_items.register
def _totals(response: ImpulseResponse) -> list[Item]:
    rows = [
        [*source, fixed(total[cell], 2), fixed(total.sum() - total[cell], 2)]
        for source, cell, total in zip(
            response.sources, response.cells, response.total[:, -1], strict=True
        )
    ]
    within = periods(response.mean.shape[1], response.series.time)
    title = f"Further events to expect within {within} of one extra event in a cell"
    header = ["Row", "Column", "In that cell", "In all other cells"]
    return [TextTable(title, header, rows[:_CELLS], 2, [_more(len(rows))])]


@_items.register
def _corner(result: CountSeries | Forecast) -> list[Item]:
    """The last counts or the first means, of the first cells."""
    length, time = min(len(result.time), _PERIODS), result.time
    show: Callable[[float], str]
    if isinstance(result, Forecast):
        values, labels, show = result.mean[:length], time[:length], rounded
        first = period_noun(time) if length == 1 else periods(length, time)
        shown = f"These are the expected counts of the first {first}, rounded."
    else:
        values, labels, show = result.values[-length:], time[-length:], whole
        shown = f"These are the counts of {the_last(length, time)}."
    cells = values[0].size
    rows = [
        [result.rows[i], result.columns[j], *map(show, values[:, i, j])]
        for i, j in islice(np.ndindex(values[0].shape), _CELLS)
    ]
    note = f"{shown} {_more(cells)}"
    return [TextTable(repr(result).strip("<>"), ["Row", "Column", *labels], rows, 2, [note])]


def _more(cells: int) -> str:
    if cells > _CELLS:
        return f"Only the first {_CELLS} of {cells:,} cells are shown. {_MORE}"
    return _MORE
