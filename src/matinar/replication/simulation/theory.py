"""What the paper's propositions and theorems say, checked by simulation and by arithmetic."""

from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np
import pandas as pd
from scipy.special import ndtr

from matinar.inar.algebra import carried_over, vec
from matinar.inar.process import Process
from matinar.replication.records import Records
from matinar.replication.settings import FIXED_SD, Z_95, Settings
from matinar.replication.simulation.scenarios import stated_process, stream
from matinar.support.arrays import Floats, Ints

THINNINGS = ("kronecker", "sequential")
METHODS = ("proj", "icls")
PROBABILITIES = np.array([0.005, 0.01, 0.025, *np.linspace(0.05, 0.95, 19), 0.975, 0.99, 0.995])

_SERIES_LENGTH = 2000


def check_moments(scenario: Settings, count: int, seed: int) -> pd.DataFrame:
    """Each formula against `count` independent series, whose spread gives the Monte Carlo error."""
    rows = []
    for thinning in THINNINGS:
        process = stated_process({**scenario, "thinning": thinning})
        streams = (stream(seed, f"moments of {scenario['name']}", k) for k in range(count))
        samples = [_sample_moments(process, process.simulate(_SERIES_LENGTH, s)) for s in streams]
        for name, exact in _exact_moments(process).items():
            drawn = np.array([sample[name] for sample in samples])
            noise = drawn.std(axis=0, ddof=1) / np.sqrt(count)
            gaps = np.abs(drawn.mean(axis=0) - exact)[noise > 0] / noise[noise > 0]
            rows.append(
                {
                    "scenario": scenario["name"],
                    "thinning": thinning,
                    "moment": name,
                    "entries": exact.size,
                    "formula": exact.mean(),
                    "simulated": drawn.mean(),
                    "largest_gap": gaps.max(initial=0),
                    "replications": count,
                }
            )
    return pd.DataFrame(rows)


def _exact_moments(process: Process) -> dict[str, Floats]:
    cells = process.Lambda.size
    return {
        "mean": vec(process.mean),
        "variance": process.autocovariance(0).diagonal(),
        "covariance at lag 1": process.autocovariance(1).ravel(),
        # If the conditional mean is right, its error is uncorrelated with every lagged cell.
        "error times the past": np.zeros(process.order * cells**2),
    }


def _sample_moments(process: Process, counts: Ints) -> dict[str, Floats]:
    y, order = counts.astype(float), process.order
    centred = vec(y - process.mean)
    errors = vec(y[order:] - process.Lambda - carried_over(process.A, process.B, y[:-1]))
    past = np.hstack([centred[order - lag : -lag] for lag in range(1, order + 1)])
    return {
        "mean": vec(y).mean(axis=0),
        "variance": (centred**2).mean(axis=0),
        "covariance at lag 1": (centred[1:].T @ centred[:-1]).ravel() / (len(y) - 1),
        "error times the past": (errors.T @ past).ravel() / len(errors),
    }


def check_normality(
    name: str, chunks: Iterable[Records], most: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A line for each estimate, and the quantiles of its error over its SD, for plotting.

    `chunks` come grouped by length, and the first `most` replications of each are used.
    """
    lines, quantiles = [], []
    for place, errors, theorem, sandwich in _errors_by_estimate(chunks, most):
        sd = errors.std(ddof=1)
        scaled = np.sort(errors / sd)
        steps = np.arange(len(scaled) + 1) / len(scaled)
        normal = ndtr(scaled)
        measures = {
            "replications": len(errors),
            "bias": errors.mean(),
            "sd": sd,
            "se_theorem": theorem.mean(),
            "se_sandwich": sandwich.mean(),
            "coverage_theorem": (np.abs(errors) <= Z_95 * theorem).mean(),
            "distance": max((steps[1:] - normal).max(), (normal - steps[:-1]).max()),
        }
        lines.append({"scenario": name, **place, **measures})
        points = {"probability": PROBABILITIES, "quantile": np.quantile(scaled, PROBABILITIES)}
        quantiles.append(pd.DataFrame({"scenario": name, **place, **points}))
    return pd.DataFrame(lines), pd.concat(quantiles, ignore_index=True)


def _errors_by_estimate(
    chunks: Iterable[Records], most: int
) -> Iterator[tuple[dict[str, object], Floats, Floats, Floats]]:
    for length, group in groupby(chunks, lambda chunk: int(chunk["length"])):
        parts: list[Floats] = []
        for chunk in group:
            parts.append(chunk["values"][: most - sum(map(len, parts))].copy())
        values = np.concatenate(parts)
        for method in METHODS:
            by_method = values[:, chunk["methods"].tolist().index(method)]
            fitted = by_method[~np.isnan(by_method).any(axis=(1, 2))]
            estimates, sandwich, theorem = fitted.transpose(1, 2, 0)
            for k, parameter in enumerate(chunk["parameters"].tolist()):
                if estimates[k].std() > FIXED_SD:
                    place = {"method": method, "length": length, "parameter": parameter}
                    yield place, estimates[k] - chunk["truth"][k], theorem[k], sandwich[k]


def arrangement_identities(process: Process) -> dict[str, bool]:
    """Whether each statement of section 2.3 about the permutation 𝒯 is true of `process`."""
    m, n = process.shape
    permutation = np.zeros((m * n, m * n))
    for column, row in np.ndindex(n, m):
        permutation[column * m + row, column + row * n] = 1
    now, later, earlier = (process.autocovariance(lag, by="kronecker") for lag in (0, 1, -1))
    by_columns, by_rows = process.autocovariance(0), process.autocovariance(0, by="rows")
    # Each as (block down, line, block across, place in the line).
    pairs = [
        ((permutation @ now).reshape(n, m, n, m), by_columns.reshape(n, m, n, m)),
        ((now @ permutation).reshape(m, n, m, n), by_rows.reshape(m, n, m, n)),
    ]
    return {
        "blocks": all(np.allclose(product, wanted) for product, wanted in pairs),
        "transposed": all(np.allclose(product, wanted.swapaxes(1, 3)) for product, wanted in pairs),
        "lags": bool(np.allclose(later, (permutation @ earlier @ permutation).T)),
    }
