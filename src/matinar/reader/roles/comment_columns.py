"""Columns of text that comment on lines, such as "revised", and so give no labels."""

import numpy as np

from matinar.reader.grid.grid import BLANK, Grid
from matinar.reader.parsing.column_names import hints_at, suggests
from matinar.reader.roles.value_columns import Columns
from matinar.support.arrays import Ints

# With a larger share of blanks, a column is no mere label that was forgotten here and there.
_OFTEN_BLANK = 0.2


def find_comment_columns(
    grid: Grid, texts: list[int], slots: Ints | None, taken: set[int]
) -> list[int]:
    """Those of `texts` that the lines do not need, except the ones `taken` by the user.

    `slots` has each line's period, or is None for a list of events.
    """
    blank = {c: float(np.mean(grid.codes[:, c] == BLANK)) for c in texts}
    comments: list[int] = []
    for column in sorted(texts, key=lambda c: -blank[c]):
        name = grid.header[column]
        is_note = suggests(name, "note")
        is_label = hints_at(name, "across") or hints_at(name, "down")
        if column in taken or grid.variety(column) == 1:
            continue
        if slots is None:
            if is_note and blank[column]:
                comments.append(column)
        elif is_note or (blank[column] and not is_label):
            others = [c for c in texts if c not in (column, *comments)]
            # Lines that lack a label are about to be refused or left out.
            named = [c for c in others if not suggests(grid.header[c], "note")]
            labelled = np.asarray(grid.codes[:, named].all(axis=1))
            rest = Columns(grid, slots, others, [])
            if labelled.mean() >= 0.5:
                rest = rest.keep(labelled)
            is_evident = blank[column] > (0 if is_note else _OFTEN_BLANK)
            if rest.is_regular or (rest.is_told_apart and is_evident):
                comments.append(column)
    return comments
