"""Labelled arrays as long data frames. pandas loads only when one is asked for."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from matinar.data.timeline import Timeline, opening

if TYPE_CHECKING:
    import pandas as pd


def long_frame(
    time: Timeline,
    rows: Sequence[str],
    columns: Sequence[str],
    values: Mapping[str, NDArray[Any] | None],
) -> "pd.DataFrame":
    """A line for each entry of `values`, which are `(periods, m, n, ...)`, or None if unknown.

    `time` holds the moment at which each period starts. The labels keep their order.
    """
    import pandas as pd

    shape = next(array.shape for array in values.values() if array is not None)
    t, i, j = np.unravel_index(np.arange(np.prod(shape)), shape)[:3]
    starts = np.array(time.ordinals)
    if time.unit != "index":
        starts = np.array([opening(time.unit, k) for k in time.ordinals], "datetime64[s]")
    labels = {"row": ordered_labels(rows, i), "column": ordered_labels(columns, j)}
    numbers = {name: np.nan if array is None else array.ravel() for name, array in values.items()}
    return pd.DataFrame({"time": starts[t], **labels, **numbers})


def ordered_labels(names: Sequence[str], places: NDArray[Any]) -> "pd.Series[Any]":
    """A frame's column that has the names at these places, and sorts them in their given order."""
    import pandas as pd

    return pd.Series(pd.Categorical.from_codes(places, pd.Index(names), ordered=True))
