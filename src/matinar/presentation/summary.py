"""A fit in words and labelled tables, for the text summary and the report alike."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from matinar.data.series import CountSeries
from matinar.inar.specification import Comparison
from matinar.presentation.explanations import Decomposition, ImpulseResponse
from matinar.support.arrays import Bools, Floats
from matinar.support.text import counted, printable, readable

TEXT_WIDTH = 100
_WIDEST_TABLE = 8
_LISTED = 15
_FACT_WIDTH = 19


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
        text = readable(round(value, 3) if self.at_boundary[i, j] else value)
        if self.errors is not None:
            text += f" ({readable(self.errors[i, j])})"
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
            if paragraph.startswith("- "):
                lines.append(wrapped(paragraph, indent=2))
            else:
                lines += ["", wrapped(paragraph)]
        if self.opening:
            lines += ["", "The fit"]
        width = max([_FACT_WIDTH, *(len(name) + 2 for name in self.facts)])
        for name, value in self.facts.items():
            lines.append(wrapped(f"  {name + ':':<{width}}{value}", indent=2 + width))
        lines += ["", wrapped(self.guide)]
        for block in self.blocks:
            wide = len(block.columns) > _WIDEST_TABLE
            table = largest_entries(block) if wide else grid(block)
            lines += ["", printable(block.title), *aligned(table)]
        for heading, items in (("Notes", self.notes), ("Warnings", problems)):
            if items:
                lines += ["", heading, *(wrapped(f"- {item}", indent=2) for item in items)]
        return "\n".join(lines)


class Explanation(NamedTuple):
    """What a report says of a model beyond its summary."""

    choice: str = ""
    tried: Sequence[Comparison] = ()
    by_order: Floats | None = None  # The criterion at the orders 1, 2, ...
    drawn: int = 0  # How many of the summary's first blocks to draw.
    caption: str = ""
    parts: Decomposition | None = None
    response: ImpulseResponse | None = None


def describe_data(series: CountSeries) -> str:
    length, m, n = series.shape
    text = (
        f"{counted(m, 'row')} by {counted(n, 'column')}, {counted(length, 'period')} from "
        f"{series.time[0]} to {series.time[-1]}"
    )
    if series.has_gaps:
        text += f", {counted(int(np.isnan(series.values).sum()), 'count')} missing"
    return text


def wrapped(paragraph: str, indent: int = 0) -> str:
    """Lines for a terminal. Dates and options are not broken at their hyphens."""
    return textwrap.fill(
        printable(paragraph), TEXT_WIDTH, subsequent_indent=" " * indent, break_on_hyphens=False
    )


def stars(p: float) -> str:
    for level, mark in ((0.01, "***"), (0.05, "**"), (0.1, "*")):
        if p < level:
            return mark
    return ""


def grid(block: Block) -> list[list[str]]:
    """The whole block as lines of text, under a line of headings."""
    lines = [["", *block.columns]]
    for i, name in enumerate(block.rows):
        lines.append([name, *(block.cell(i, j) for j in range(len(block.columns)))])
    return lines


def largest_entries(block: Block) -> list[list[str]]:
    """A short list, for a matrix that is too wide to print."""
    order = np.argsort(-np.abs(block.values), axis=None, kind="stable")[:_LISTED]
    places = [divmod(int(place), len(block.columns)) for place in order]
    head = ["Row", "Column", f"Largest {len(places)} of {block.values.size:,}"]
    return [head, *([block.rows[i], block.columns[j], block.cell(i, j)] for i, j in places)]


def aligned(table: list[list[str]]) -> list[str]:
    """Indented lines in which each column is padded to one width."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ("   ".join(map(str.ljust, map(printable, line), widths)) for line in table)
    return [f"  {line}".rstrip() for line in lines]
