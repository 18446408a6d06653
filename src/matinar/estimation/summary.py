"""A fit in words and labelled tables, for the text summary and the report alike."""

import math
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matinar.data.series import CountSeries
from matinar.estimation.explanations import Decomposition, ImpulseResponse
from matinar.support.arrays import Bools, Floats
from matinar.support.text import printable

TEXT_WIDTH = 100
_WIDEST_TABLE = 8
_LISTED = 15
_NAMED = 3


class Block(NamedTuple):
    """One matrix of estimates with its labels."""

    title: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Floats
    errors: Floats | None
    at_boundary: Bools
    p_values: Floats | None = None  # NaN where no test applies.
    name: str = ""  # With `lag`, what a data frame calls it.
    lag: int | None = None

    def cell(self, i: int, j: int) -> str:
        value = self.values[i, j]
        if np.isnan(value):
            return "n/a"
        text = f"{value:.3f}" if abs(value) >= 0.01 or self.at_boundary[i, j] else f"{value:.2g}"
        error = None if self.errors is None else self.errors[i, j]
        if error is not None:
            text += (
                " (n/a)" if np.isnan(error) else f" ({error:{'.3f' if error >= 0.01 else '.2g'}})"
            )
        if self.at_boundary[i, j]:
            return text + "b"
        return text + ("" if self.p_values is None else stars(self.p_values[i, j]))


class Summary(NamedTuple):
    """`opening` is the fit in plain words. `guide` says how to read the blocks."""

    title: str
    facts: dict[str, str]
    guide: str
    blocks: list[Block]
    notes: list[str]
    opening: Sequence[str] = ()

    def text(self, problems: Sequence[str]) -> str:
        lines = [self.title]
        for paragraph in self.opening:
            is_item = paragraph.startswith("- ")
            filled = textwrap.fill(
                printable(paragraph), TEXT_WIDTH, subsequent_indent="  " if is_item else ""
            )
            lines += [filled] if is_item else ["", filled]
        lines += ["", "The fit"] if self.opening else []
        lines += [f"  {name + ':':<19}{printable(value)}" for name, value in self.facts.items()]
        lines += ["", textwrap.fill(self.guide, TEXT_WIDTH)]
        for block in self.blocks:
            wide = len(block.columns) > _WIDEST_TABLE
            lines += ["", block.title, *aligned(largest_entries(block) if wide else grid(block))]
        lines += ["", *(textwrap.fill(note, TEXT_WIDTH) for note in [*self.notes, *problems])]
        return "\n".join(lines)


class Comparison(NamedTuple):
    """A model that was tried, and how far its criterion lay above the chosen one's."""

    model: str
    excess: float


class Explanation(NamedTuple):
    """What a report says of a model beyond its summary."""

    choice: str
    tried: Sequence[Comparison]
    by_order: Floats | None  # The criterion at the orders 1, 2, ...
    reading: str
    findings: dict[str, str]
    drawn: int  # How many of the summary's first blocks to draw.
    caption: str
    parts: Decomposition | None = None
    response: ImpulseResponse | None = None


def describe_data(series: CountSeries) -> str:
    length, m, n = series.shape
    gaps = f", {np.isnan(series.values).sum():,} counts missing" if series.has_gaps else ""
    return f"{m} x {n} counts, {length} periods, {series.time[0]} to {series.time[-1]}{gaps}"


def first_few(names: Sequence[str]) -> str:
    """A short list for a message, which counts what it leaves out."""
    shown = "; ".join(names[:_NAMED])
    return f"{shown}; and {len(names) - _NAMED:,} more" if names[_NAMED:] else shown


def p_value(estimate: float, error: float) -> float:
    """Two-sided, against zero, from the normal distribution."""
    return math.erfc(abs(estimate / error) / math.sqrt(2)) if error > 1e-12 else math.nan


def p_values(estimates: Floats, errors: Floats) -> Floats:
    return np.asarray(np.vectorize(p_value, [float])(estimates, np.nan_to_num(errors)))


def stars(p: float) -> str:
    return "*" * sum(bool(p < level) for level in (0.1, 0.05, 0.01))


def grid(block: Block) -> list[list[str]]:
    cells = [[block.cell(i, j) for j in range(len(block.columns))] for i in range(len(block.rows))]
    return [
        ["", *block.columns],
        *([name, *line] for name, line in zip(block.rows, cells, strict=True)),
    ]


def largest_entries(block: Block) -> list[list[str]]:
    """A short list, for a matrix that is too wide to print."""
    order = np.argsort(-np.abs(block.values), axis=None, kind="stable")[:_LISTED]
    places = [divmod(int(place), len(block.columns)) for place in order]
    head = ["Line", "Column", f"Largest {len(places)} of {block.values.size:,}"]
    return [head, *([block.rows[i], block.columns[j], block.cell(i, j)] for i, j in places)]


def aligned(table: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [
        (
            "  " + "   ".join(printable(c).ljust(w) for c, w in zip(line, widths, strict=True))
        ).rstrip()
        for line in table
    ]
