"""What the replication's figures share: each model's colour and marker, and the data's credit."""

from functools import partial
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.figure import Figure

from matinar.data.series import CountSeries
from matinar.inar.portmanteau import cross_acf
from matinar.presentation.plots import style
from matinar.replication.layout import CREDIT
from matinar.replication.settings import BASELINE, PAPER_ACF_LAGS, STAND_IN

BLUE, ORANGE, GREEN, RED, PINK, GREY, SKY, BROWN, *_ = style.COLOURS
# By the beginning of a model's name, which ends in its order.
_MODELS = {
    "MAT-INAR": (BLUE, "o"),
    "MGINAR": (ORANGE, "s"),
    "MINAR row": (GREEN, "^"),
    "MINAR col": (RED, "v"),
    "MAR": (PINK, "D"),
    BASELINE: (GREY, "X"),
}

with_legend = partial(style.with_legend, columnspacing=1.2, handletextpad=0.5)


def model_look(name: str) -> dict[str, Any]:
    colour, marker = next(look for start, look in _MODELS.items() if name.startswith(start))
    return {"color": colour, "marker": marker}


def plot_correlations(series: CountSeries) -> Figure:
    """The paper's Figures 2 and 4. The cells' names go in a key, to leave room for the numbers."""
    _, m, n = series.shape
    numbers = np.arange(1, m * n + 1).reshape(m, n)
    layouts = {"By row": numbers, "By column": numbers.T}
    by_rows = cross_acf(series, PAPER_ACF_LAGS, by="rows")
    figure, grid = style.panels(2, PAPER_ACF_LAGS + 1, 3.9)
    for line, (title, cells) in zip(grid, layouts.items(), strict=True):
        order, edges = cells.ravel(), np.arange(cells.shape[1], cells.size, cells.shape[1])
        look = {"vmin": -1, "vmax": 1, "cmap": "RdBu", "cbar": False, "fmt": ".0f"}
        for lag, axes in enumerate(line):
            values = by_rows[lag][np.ix_(order - 1, order - 1)]
            text = np.round(100 * values) + 0 if m * n <= 6 else False
            labels = {"xticklabels": order, "yticklabels": order if lag == 0 else False}
            sns.heatmap(values, annot=text, ax=axes, **labels, **look)
            for draw in (axes.hlines, axes.vlines):
                draw(edges, 0, m * n, "black", ":")
            axes.set_title(f"{title}, lag {lag}")
            axes.tick_params(length=0, labelrotation=0)
    key = ";  ".join(f"{k}: {series.cell_name(i, j)}" for (i, j), k in np.ndenumerate(numbers))
    meaning = "Correlation × 100 of the cell at the left with the earlier value of the cell below."
    figure.supxlabel(f"{meaning}\n{style.short(key, 110, 4)}")
    return figure


def not_run(reason: str) -> Figure:
    figure, ((axes,),) = style.panels(1, 1, 1)
    axes.set_axis_off()
    axes.text(0.5, 0.5, f"Not run: {reason}.", ha="center")
    return figure


def credited(figure: Figure, stand_in: bool) -> Figure:
    if stand_in:
        figure.suptitle(f"{STAND_IN.capitalize()}: not real counts", color=RED, fontweight="bold")
        return figure
    return with_credit(figure, CREDIT)


def with_credit(figure: Figure, credit: str) -> Figure:
    figure.suptitle(credit, x=0.995, ha="right", fontsize=6.5, color="#666666")
    return figure
