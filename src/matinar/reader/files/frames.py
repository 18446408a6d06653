"""The tables of pandas, polars, xarray and Parquet, whose header and types are known."""

import io
import math
from datetime import date
from typing import Any

import numpy as np

from matinar.data.series import library_of
from matinar.data.timeline import ordinal, three_months
from matinar.errors import InputError
from matinar.reader.grid.grid import BLANK, Grid, clean, field_text, require_fields
from matinar.reader.options import Options
from matinar.reader.parsing.column_names import suggests
from matinar.reader.parsing.period_spelling import looks_dated


def parquet_frame(name: str, content: bytes) -> Any:
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        raise InputError(
            f"{name} is a Parquet file. To read it, run: pip install pyarrow"
        ) from None
    try:
        file = parquet.ParquetFile(io.BytesIO(content))
        require_fields(name, file.metadata.num_rows * file.metadata.num_columns)
        return file.read().to_pandas()
    except (ArrowException, OSError) as error:
        raise InputError(f"{name} is a damaged Parquet file ({error}). Fetch it again.") from None


def frame_grid(source: Any, name: str = "the DataFrame") -> Grid:
    import pandas as pd

    frame = source
    implied = Options()
    if library_of(source) == "polars":
        frame = from_polars(source)
    elif library_of(source) == "xarray":
        frame, implied = _from_xarray(source)
    elif isinstance(source, pd.Series):
        frame = source.to_frame("count" if source.name is None else source.name)
    levels = [frame.index.get_level_values(k) for k in range(frame.index.nlevels)]
    if not any(frame.index.names) and frame.index.dtype.kind in "iu" and frame.shape[1] > 1:
        levels = []
    names = [
        level or ("period" if frame.index.nlevels == 1 else f"level {k + 1}")
        for k, level in enumerate(frame.index.names[: len(levels)])
    ]
    parts = _header_parts(frame.columns)
    header = [*map(_text, names), *(" ".join(part) for part in parts)]
    columns = [*levels, *(frame.iloc[:, k] for k in range(frame.shape[1]))]
    require_fields(name, len(frame) * len(header))
    if not len(frame) or len(header) < 2:
        raise InputError(
            f"There is no table in {name}. It needs at least one row, with a period and a count."
        )
    words, orders = {"": BLANK}, {}
    codes = np.zeros((len(frame), len(header)), np.int32)
    for k, column in enumerate(columns):
        try:
            positions, distinct = pd.factorize(column)
        except TypeError:  # Lists and the like, which are neither labels nor counts.
            positions, distinct = pd.factorize(column.astype(str))
        known = [words.setdefault(_text(value), len(words)) for value in distinct]
        codes[:, k] = np.array([*known, BLANK])[positions]
        if isinstance(column.dtype, pd.CategoricalDtype) and column.dtype.ordered:
            orders[k] = [_text(category) for category in column.dtype.categories]
    pairs = {k: (part[0], part[1]) for k, part in enumerate(parts, len(names)) if len(part) == 2}
    # Dates down and nothing but numbers across: each column is a series.
    dates_down = len(names) == 1 and frame.index.dtype.kind not in "iuO"
    all_counts = dates_down and frame.shape[1] > 1 and all(t.kind in "iuf" for t in frame.dtypes)
    return Grid(
        name=name,
        header=header,
        codes=codes,
        lines=np.arange(len(frame)),
        words=list(words),
        orders=orders,
        pairs=pairs,
        implied=implied,
        all_counts=all_counts,
    )


def _text(value: Any) -> str:
    # pandas writes July to September 2020 as 2021Q1, if the year ends in June.
    if hasattr(value, "qyear") and value.freqstr.startswith("Q") and value.freqstr != "Q-DEC":
        return three_months(ordinal("month", value.start_time))
    return clean(field_text(value))


def _header_parts(columns: Any) -> list[list[str]]:
    """Each column's names, less the levels that say nothing, such as a pivot's "count"."""
    parts = [[_text(part) for part in (c if isinstance(c, tuple) else (c,))] for c in columns]
    whole = [names for names in parts if all(names)]
    varying = [k for k in range(columns.nlevels) if len({names[k] for names in whole}) > 1]
    return [
        [names[k] for k in varying or [-1]] if all(names) else [next(filter(None, names[::-1]), "")]
        for names in parts
    ]


def from_polars(source: Any) -> Any:
    """Column by column, which needs no pyarrow."""
    import pandas as pd

    frame = source.collect() if hasattr(source, "collect") else source
    require_fields("the DataFrame", math.prod(frame.shape))
    columns = {}
    for column in frame.get_columns() if hasattr(frame, "get_columns") else [frame]:
        values: Any = pd.Series(column.to_list(), dtype=object)
        if type(column.dtype).__name__ == "Enum":
            values = pd.Categorical(values, column.dtype.categories.to_list(), ordered=True)
        columns[column.name] = values
    return pd.DataFrame(columns)


def _from_xarray(source: Any) -> tuple[Any, Options]:
    """A long table, and the options that the dimensions settle."""
    import pandas as pd

    dims = list(source.dims)
    dated = [d for d in dims if _is_dated(source[d].values.flat[0])]
    named = [d for d in dated or dims if suggests(str(d), "time")]
    times = dated if len(dated) == 1 else named
    require_fields("the array", math.prod(source.sizes.values()) * (len(dims) + 1))
    bare = source.reset_coords(drop=True)
    is_array = hasattr(source, "dtype")
    frame = (bare.to_dataframe("count") if is_array else bare.to_dataframe()).reset_index()
    others = [d for d in dims if d not in times]
    for dim in others:
        frame[dim] = pd.Categorical(frame[dim], pd.unique(source[dim].values), ordered=True)
    time = str(times[0]) if len(times) == 1 else None
    row, column = map(str, others) if time and is_array and len(others) == 2 else (None, None)
    return frame, Options(time=time, row=row, column=column, value="count" if is_array else None)


def _is_dated(first: object) -> bool:
    return isinstance(first, np.datetime64 | date) or looks_dated(field_text(first))
