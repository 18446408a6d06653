"""Plots of correlations, coefficients, criteria and tests."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from matinar.data.series import CountSeries
from matinar.inar.portmanteau import cross_acf
from matinar.presentation.plots import style
from matinar.presentation.summary import Block
from matinar.support.arrays import Floats
from matinar.support.text import fixed

SIGNIFICANCE = 0.05


def _heat_map(axes: Axes, values: Floats, limit: float, font_size: float | None) -> AxesImage:
    image = axes.imshow(values, cmap="RdBu", vmin=-limit, vmax=limit, interpolation="none")
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    if font_size:
        for (i, j), value in np.ndenumerate(values):
            colour = "white" if abs(value) > 0.55 * limit else "black"
            text = fixed(value, 2 if limit < 100 else 0)
            axes.text(j, i, text, ha="center", va="center", color=colour, fontsize=font_size)
    return image


def plot_cross_acf(series: CountSeries, max_lag: int) -> Figure:
    """A heat map for each lag, with the cells grouped by row above and by column below."""
    _, m, n = series.shape
    size = m * n
    width = style.WIDTH + 1.5 if size <= 6 else 11
    side = (width - 3) / (max_lag + 1)
    figure, grid = style.panels(2, max_lag + 1, 2 * side + 1.5, width, sharey="row")
    layouts = (
        (cross_acf(series, max_lag, by="rows"), "By row", list(np.ndindex(m, n)), n),
        (cross_acf(series, max_lag), "By column", [(i, j) for j, i in np.ndindex(n, m)], m),
    )
    small = 7 if size <= 12 else 5.5
    for line, (correlations, title, cells, block) in zip(grid, layouts, strict=True):
        for lag, axes in enumerate(line):
            image = _heat_map(axes, correlations[lag], 1, 6 if size <= 4 else None)
            axes.set_title(f"{title}, lag {lag}")
            axes.set_xticks(range(size), map(str, range(1, size + 1)), fontsize=small)
            for edge in np.arange(block, size, block) - 0.5:
                axes.axhline(edge, color="black", linestyle=":", linewidth=1.2)
                axes.axvline(edge, color="black", linestyle=":", linewidth=1.2)
        names = [
            f"{style.short(series.rows[i], 19)} / {style.short(series.columns[j], 14)} ({k})"
            for k, (i, j) in enumerate(cells, 1)
        ]
        line[0].set_yticks(range(size), names, fontsize=small)
    figure.supxlabel(
        "The cell named at the left, against the earlier value of the cell numbered below"
    )
    figure.colorbar(image, ax=grid, shrink=0.7, aspect=30, pad=0.02, label="Correlation")
    return figure


def plot_coefficients(blocks: Sequence[Block]) -> Figure:
    """Pairs of `A` and `B` side by side; large matrices each get a line of their own."""
    size = max(len(block.rows) for block in blocks)
    across = 2 if size <= 10 else 1
    height = 2.6 + 0.2 * size if across == 2 else 9.0
    figure, grid = style.panels(len(blocks) // across, across, height * len(blocks) / across, 10)
    for axes, block in zip(grid.flat, blocks, strict=True):
        limit = float(np.abs(block.values).max()) or 1.0
        image = _heat_map(axes, block.values, limit, 8 if len(block.rows) <= 8 else None)
        places = range(0, len(block.rows), math.ceil(len(block.rows) / 60))
        names = [style.short(block.rows[k], 24) for k in places]
        axes.xaxis.tick_top()
        axes.xaxis.set_label_position("top")
        slant = {"rotation": 40 if across == 2 else 90, "rotation_mode": "anchor"}
        axes.set_xticks(places, names, ha="left", va="center", **slant)
        axes.set_yticks(places, names)
        axes.tick_params(pad=6)
        axes.set(title=block.title, xlabel="From earlier counts in", ylabel="To later counts in")
        figure.colorbar(image, ax=axes, shrink=0.7)
    return figure


def plot_weights(block: Block) -> Figure:
    figure, ((axes,),) = style.panels(1, 1, 1.3 + 0.5 * len(block.rows), 6)
    _heat_map(axes, block.values, float(block.values.max()), 8)
    axes.set_xticks(range(len(block.columns)), block.columns)
    axes.set_yticks(range(len(block.rows)), block.rows)
    axes.set(title=block.title, aspect="auto")
    return figure


def plot_criterion(values: Floats) -> Figure:
    """An information criterion at the orders 1, 2, ..."""
    figure, ((axes,),) = style.panels(1, 1, 3.2)
    orders, name = np.arange(1, len(values) + 1), "Score above the best"
    axes.plot(orders, values - values.min(), marker="o", color=style.BLUE, label=name)
    label = f"Lowest, at order {values.argmin() + 1}"
    axes.axhline(0, color=style.RED, linestyle="--", label=label)
    axes.set(xlabel="Earlier periods used (the order)", ylabel=name, xticks=orders)
    return style.with_legend(figure, 3)


def plot_p_values(p_values: Floats) -> Figure:
    """Portmanteau p-values from lag 1 on, with gaps where the test is undefined."""
    figure, ((axes,),) = style.panels(1, 1, 3.6)
    lags = np.arange(1, len(p_values) + 1)
    axes.plot(lags, p_values, "o-", color=style.BLUE, label="Portmanteau test", clip_on=False)
    axes.set_xlim(0.5, len(p_values) + 0.5)
    axes.axhline(SIGNIFICANCE, color="#b00020", linewidth=0.9, label=f"{SIGNIFICANCE:.0%} level")
    axes.set(xlabel="Periods apart, at most", ylabel="p-value", ylim=(0, 1))
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    return style.with_legend(figure, 3)


def plot_pit(density: Floats) -> Figure:
    figure, ((axes,),) = style.panels(1, 1, 2.6)
    width = 1 / len(density)
    axes.bar(np.arange(len(density)) * width, density, width, align="edge", color=style.BLUE)
    axes.axhline(1, color=style.INK, linestyle="--")
    axes.set(title="Where the actual counts fell", ylabel="How often (1 is ideal)")
    axes.set(xlabel="Place in the forecast range, from low to high", xlim=(0, 1))
    return figure
