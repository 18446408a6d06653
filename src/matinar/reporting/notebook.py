"""Results as HTML for a notebook, in which labels stay text."""

from matinar.data.series import CountSeries
from matinar.estimation.explanations import Decomposition, ImpulseResponse
from matinar.estimation.fitted import CountModel
from matinar.evaluation.backtest import Backtest
from matinar.forecasting.forecast import Forecast
from matinar.reporting.html import Item, Listing, Notice, render_fragment
from matinar.reporting.result_tables import block_table, prose, scores_table
from matinar.reporting.tables import TextTable
from matinar.support.text import fixed

_PERIODS, _CELLS = 6, 12
_MORE = "to_frame() and plot() show more."


def to_html(
    result: CountSeries | CountModel | Forecast | Backtest | Decomposition | ImpulseResponse,
) -> str:
    items: list[Item]
    if isinstance(result, Backtest):
        items = [scores_table(result)]
    elif isinstance(result, CountModel):
        summary = result.summarise()
        facts = [Listing.Entry(*fact) for fact in {"Model": summary.title, **summary.facts}.items()]
        items = [
            *prose(summary.opening),
            Listing(facts),
            *map(Notice, result.problems),
            summary.guide,
        ]
        items += [*map(block_table, summary.blocks), *summary.notes]
    elif isinstance(result, Decomposition):
        shares = [[part, f"{share:.0%}"] for part, share in result.shares.items()]
        items = [
            TextTable("Where the fitted events come from", ["Part", "Share"], shares, 1, [_MORE])
        ]
    elif isinstance(result, ImpulseResponse):
        items = [_totals(result)]
    else:
        items = [_corner(result)]
    return render_fragment(items)


def _totals(response: ImpulseResponse) -> TextTable:
    rows = [
        [*source, fixed(total[cell], 2), fixed(total.sum() - total[cell], 2)]
        for source, cell, total in zip(
            response.sources, response.cells, response.total[:, -1], strict=True
        )
    ]
    title = f"Extra events within {response.mean.shape[1]} periods of one extra event"
    return TextTable(title, ["", "", "In that cell", "In the others"], rows[:_CELLS], 2, [_MORE])


def _corner(result: CountSeries | Forecast) -> TextTable:
    """The last counts or the first means, of the first cells."""
    is_forecast = isinstance(result, Forecast)
    part = slice(_PERIODS) if is_forecast else slice(-_PERIODS, None)
    values = (result.mean if isinstance(result, Forecast) else result.values)[part]
    cells = values[0].size
    rows = [
        [result.rows[i], result.columns[j], *(fixed(v, int(is_forecast)) for v in values[:, i, j])]
        for i, j in (divmod(k, len(result.columns)) for k in range(min(cells, _CELLS)))
    ]
    shown = f"{'Means of the first' if is_forecast else 'The last'} {len(values)} periods"
    note = f"{shown}, in {len(rows)} of {cells:,} cells; to_frame() has all."
    return TextTable(repr(result).strip("<>"), ["", "", *result.time[part]], rows, 2, [note])
