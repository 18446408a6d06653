"""An experiment for each explanation that we offer. Each gives one small tidy table."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from matinar.data.series import CountSeries
from matinar.inar.algebra import dense_radius, kronecker
from matinar.replication.printed import printed_process
from matinar.replication.settings import Settings
from matinar.replication.simulation.estimation_summary import KINDS
from matinar.replication.simulation.scenarios import cell_variance, stream, uniform_coefficients

# Rounded coefficients and the ends of the sample move an implied mean by a per cent or so.
MEAN_TOLERANCE = 0.05


def _with_matrix(frame: pd.DataFrame) -> pd.DataFrame:
    """Add the matrix that each parameter belongs to."""
    return frame.assign(matrix=frame.parameter.str[0].map({"a": "A", "b": "B", "l": "Lambda"}))


def lambda_errors(
    runs: pd.DataFrame, printed: pd.DataFrame, method: str, setting: str
) -> pd.DataFrame:
    """The mean standard error of Lambda for each value of `setting`, at lengths that have both."""
    ours, paper = (
        f[(f.method == method) & f.parameter.str.startswith("lambda")] for f in (runs, printed)
    )
    ours = ours[ours.groupby("length")[setting].transform("nunique") > 1]
    means = ours.groupby([setting, "length"], as_index=False)[["se", "se_mcse"]].mean()
    return means.assign(paper=means.length.map(paper.groupby("length").se.mean()))


def thinning_forms(runs: pd.DataFrame, printed: pd.DataFrame, scenario: Settings) -> pd.DataFrame:
    errors = lambda_errors(runs, printed, "proj", "thinning")
    variances = [cell_variance(scenario, thinning=form) for form in errors.thinning]
    return errors.assign(variance=variances)


def standard_error_kinds(estimation: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """At the longest length, averaged over each matrix's entries."""
    keys = ["scenario", "method", "length", "matrix"]
    longest = _with_matrix(estimation[estimation.length == estimation.length.max()])
    measures = ["sd", *(f"{what}_{kind}" for what in ("se", "coverage") for kind in KINDS)]
    means = longest.groupby([*keys, "reconstructed"], as_index=False, sort=False)[measures].mean()
    paper = _with_matrix(printed).groupby(keys).se.mean().rename("paper").reset_index()
    return means.merge(paper, how="left", on=keys)


def stationary_share(
    scenarios: Sequence[Settings], orders: Sequence[int], draws: int, seed: int
) -> pd.DataFrame:
    """How many draws of uniform coefficients, as Table 2 describes them, are stationary."""
    rows = []
    for scenario in scenarios:
        m, n = np.shape(scenario["Lambda"])
        for order in orders:
            rng = stream(seed, "stationarity", m, n, order)
            # For non-negative entries, this radius is below 1 exactly when the companion's is.
            hits = sum(
                dense_radius(kronecker(*uniform_coefficients((m, n), order, rng)).sum(axis=0)) < 1
                for _ in range(draws)
            )
            place = scenario["name"], f"{m} x {n}", order
            rows.append((*place, draws, hits, hits / draws, scenario["reconstructed"]))
    columns = ["scenario", "shape", "order", "draws", "stationary", "share", "reconstructed"]
    return pd.DataFrame(rows, columns=columns)


def common_sample(orders: pd.DataFrame) -> pd.DataFrame:
    """IC1 as printed beside IC1 on a common sample, at the shortest length."""
    keys = ["scenario", "length", "order", "reconstructed"]
    shortest = orders[orders.length == orders.length.min()]
    printed, common = (
        shortest[shortest.criterion == name][[*keys, "correct", "over"]]
        for name in ("ic1", "ic1_common")
    )
    return pd.merge(printed, common, on=keys, suffixes=("_printed", "_common"))


def implied_means(printed_coefficients: pd.DataFrame, training: CountSeries) -> pd.DataFrame:
    """The stationary means of the model in Tables 4 to 6, beside the means of the counts."""
    implied, observed = printed_process(printed_coefficients).mean, training.values.mean(axis=0)
    if implied.shape != observed.shape:
        implied = np.full(observed.shape, np.nan)
    means = pd.DataFrame(product(training.rows, training.columns), columns=["row", "column"])
    matches = np.abs(implied - observed) <= MEAN_TOLERANCE * observed
    return means.assign(implied=implied.ravel(), observed=observed.ravel(), matches=matches.ravel())
