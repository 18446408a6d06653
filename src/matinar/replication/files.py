"""How the workflow's steps load and save tables."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pandas as pd

from matinar.data.csv_text import to_csv
from matinar.support.atomic import write_text

if TYPE_CHECKING:
    from matinar.presentation.tables import TextTable


def save_frame(frame: pd.DataFrame, path: str) -> None:
    write_text(path, to_csv(list(frame.columns), frame.itertuples(index=False, name=None)))


def load_frame(*paths: str) -> pd.DataFrame:
    names = dict.fromkeys(("scenario", "row", "column"), str)
    frames = [
        pd.read_csv(path, keep_default_na=False, na_values=[""], dtype=names) for path in paths
    ]
    return pd.concat(frames, ignore_index=True)


def save_table(table: "TextTable", paths: Iterable[str]) -> None:
    """Markdown or LaTeX, by each path's ending."""
    for path in paths:
        write_text(path, table.latex() if path.endswith(".tex") else table.markdown())


def save_experiment(frame: pd.DataFrame, table: "TextTable", paths: Iterable[str]) -> None:
    """The tidy CSV first, then the laid-out tables."""
    tidy, *others = paths
    save_frame(frame, tidy)
    save_table(table, others)
