"""Figures that set our results beside the printed ones."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from matinar.replication.layout import scenario_name
from matinar.replication.verdicts import AGREES, DIFFERS
from matinar.reporting import style


@style.styled
def plot_agreement(audit: pd.DataFrame) -> Figure:
    own = audit[audit.table == 1].dropna(subset="tolerance")
    figure, (grid,) = style.panels(1, 3, 3.1, sharey=True)
    looks = {AGREES: (style.BLUE, "o", 9), DIFFERS: (style.RED, "X", 30)}
    for axes, measure, name in zip(grid, ("bias", "sd", "se"), ("bias", "SD", "SE"), strict=True):
        cells = own[own.cell.str.endswith(f" {measure}")]
        axes.axhspan(-1, 1, color=style.BLUE, alpha=0.12, linewidth=0, label="Tolerance")
        axes.axhline(0, color=style.INK, linewidth=0.6)
        for verdict, (colour, marker, size) in looks.items():
            shown = cells[cells.verdict == verdict]
            gap = (shown.ours - shown.paper) / shown.tolerance
            axes.scatter(
                shown.paper,
                gap,
                size,
                colour,
                marker=marker,
                linewidths=0,
                label=verdict.capitalize(),
            )
        axes.set(
            xlabel=f"Printed {name}",
            title=f"{(cells.verdict == AGREES).sum()} of {len(cells)} agree",
        )
    grid[0].set_ylabel("(Ours − printed) / tolerance")
    style.legend_below(figure, grid[0])
    return figure


@style.styled
def plot_selection(orders: pd.DataFrame, printed: pd.DataFrame) -> Figure:
    rows, columns = orders.scenario.nunique(), orders.order.nunique()
    figure, grid = style.panels(rows, columns, 1 + 1.6 * rows, sharex=True, sharey=True)
    names = {
        "ic1": "IC1",
        "ic1_common": "IC1, common sample",
        "aic": "Vector AIC",
        "bic": "Vector BIC",
        "hq": "Vector HQ",
    }
    for axes, ((name, order), own) in zip(
        grid.flat, orders.groupby(["scenario", "order"]), strict=True
    ):
        for k, (criterion, label) in enumerate(names.items()):
            rates = own[own.criterion == criterion]
            axes.plot(
                rates.length,
                rates.correct,
                marker=style.MARKERS[k],
                label=label,
                **style.series_style(k),
            )
            if k == 0:
                axes.fill_between(
                    rates.length,
                    rates.correct_low,
                    rates.correct_high,
                    color=style.BLUE,
                    alpha=0.15,
                    linewidth=0,
                )
        paper = printed[(printed.scenario == name) & (printed.order == order)]
        axes.plot(
            paper.length, paper.correct, "x", color="black", markersize=5, label="IC1, printed"
        )
        axes.set(ylim=(-0.03, 1.05), xticks=orders.length.unique())
        axes.set_ylabel(scenario_name(str(name), own.reconstructed.iloc[0]).replace(" (", "\n("))
        axes.label_outer()
    for axes, order in zip(grid[0], np.sort(orders.order.unique()), strict=True):
        axes.set_title(f"True order {order}")
    for axes in grid[-1]:
        axes.set_xlabel("Length T")
    figure.supylabel("Share of runs with the true order")
    style.legend_below(figure, grid[0, 0], 6)
    return figure
