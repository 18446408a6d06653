"""The words of the verdicts, and the names of the cells that get one."""

from typing import Any

import pandas as pd

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"


def cell_name(*parts: object) -> str:
    return " ".join(map(str, parts))


def records(frame: pd.DataFrame) -> list[Any]:
    return list(frame.itertuples(index=False))
