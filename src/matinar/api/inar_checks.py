"""The checks around a fit of MAT-INAR or its rivals: what is refused, and what is warned of."""

import warnings

import numpy as np

from matinar.data.requirements import require_complete, require_variation
from matinar.data.series import CountSeries
from matinar.errors import ConvergenceWarning, DataWarning, InputError
from matinar.inar import requirements as limits
from matinar.inar.requirements import MAX_CELLS, MAX_ROWS, MAX_VECTOR_REGRESSORS, VECTOR_MODEL
from matinar.support.options import function, option
from matinar.support.text import counted, first_few

_NAMES = {
    "proj": "The method 'proj'",
    "icls": "The method 'icls'",
    "qmle": "The model",
    "vector": VECTOR_MODEL,
}


def require_fit(
    series: CountSeries, order: int, method: str, blocks: int | None = None, stacklevel: int = 3
) -> None:
    """Refuse what `method` cannot fit, and warn of cells that it can but that look wrong."""
    length, m, n = series.shape
    unrestricted = method in limits.UNRESTRICTED
    if max(m, n) > MAX_ROWS or m * n > MAX_CELLS:
        raise InputError(
            f"A table of {m:,} x {n:,} cells is too large for MAT-INAR and the additive model. "
            f"Their limit is {MAX_ROWS} rows, {MAX_ROWS} columns and {MAX_CELLS:,} cells. Choose "
            f"fewer rows or columns, or use the pooled model ({function('fit_pooled')})."
        )
    if method != "qmle":
        require_complete(series, _NAMES[method])
    needed = limits.periods_needed(order, m, n, method, blocks)
    if length < needed:
        fits = limits.largest_order(length, m, n, method)
        if fits:
            remedy = f"The largest order that fits is {fits}."
        else:
            remedy = "No order fits, so use more periods, or fewer rows or columns."
        if unrestricted and length >= limits.periods_needed(order, m, n, "icls"):
            remedy += " The methods 'icls' and 'qmle' need fewer periods."
        raise InputError(
            f"Too few periods for a model of order {order:,}, which looks back "
            f"{counted(order, 'period')}, on a table of {m} x {n} cells. {_NAMES[method]} needs at "
            f"least {needed:,}, and the series has {length:,}. {remedy}"
        )
    if not limits.has_room(order, length, m, n):
        raise InputError(
            f"A model of order {order:,} is past the size limit for this table ({m} x {n} cells "
            f"over {length:,} periods). Choose a lower order, fewer periods, or fewer rows or "
            "columns."
        )
    if unrestricted and order * m * n > MAX_VECTOR_REGRESSORS:
        raise InputError(
            f"{_NAMES[method]} is too large here: it would predict each cell from "
            f"{order * m * n:,} earlier counts, and the limit is {MAX_VECTOR_REGRESSORS:,}. Choose "
            "a lower order, or fit MAT-INAR by the method 'icls' or 'qmle'."
        )
    require_variation(series)
    for problem in _degenerate_cells(series):
        if unrestricted:
            raise InputError(
                f"{problem}. {_NAMES[method]} then has no unique solution. Leave those rows or "
                "columns out, or fit MAT-INAR by the method 'icls' or 'qmle'."
            )
        warnings.warn(
            f"{problem}. The fit goes ahead, but its estimates for those rows and columns may mean "
            "little. Check the counts, or leave those rows or columns out.",
            DataWarning,
            stacklevel=stacklevel,
        )


def _degenerate_cells(series: CountSeries) -> list[str]:
    cells = np.ascontiguousarray(series.values.reshape(len(series), -1).T)
    constant = cells.min(axis=1) == cells.max(axis=1)

    def name(cell: int) -> str:
        return series.cell_name(*divmod(cell, len(series.columns)))

    flat, twins = [], []
    first_with: dict[bytes, int] = {}
    for cell, values in enumerate(cells):
        if constant[cell]:
            count = f"{values[0]:,.0f}" if values[0] else "zero"
            flat.append(f"{name(cell)} (always {count})")
        elif np.isnan(values).all():
            continue
        elif (first := first_with.setdefault(values.tobytes(), cell)) != cell:
            twins.append(f"{name(first)} and {name(cell)}")
    problems = []
    if flat:
        subject = "One cell is" if len(flat) == 1 else "Some cells are"
        problems.append(f"{subject} constant over time: {first_few(flat)}")
    if twins:
        problems.append(f"The counts of some cells are identical: {first_few(twins)}")
    return problems


def warn_if_unconverged(converged: bool, iterations: int) -> None:
    if not converged:
        warnings.warn(
            f"The fit did not converge: after {counted(iterations, 'iteration')} the estimates "
            "were still changing, so they may be wrong. The model may look further back than the "
            f"counts can support. Try a lower {option('order')}, or allow more iterations.",
            ConvergenceWarning,
            stacklevel=3,
        )
