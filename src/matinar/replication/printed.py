"""The model that the paper's Tables 4 to 6 print."""

import pandas as pd

from matinar.inar.process import Process
from matinar.replication.settings import DEFAULT_SCENARIO, PRINTED_SCENARIO, Settings
from matinar.support.arrays import Floats


def printed_matrix(coefficients: pd.DataFrame, name: str) -> Floats:
    """Of shape `(lags, rows, columns)`."""
    entries = coefficients[coefficients.matrix == name].sort_values(["lag", "i", "j"])
    return entries.estimate.to_numpy().reshape(-1, entries.i.max(), entries.j.max())


def printed_process(coefficients: pd.DataFrame) -> Process:
    A, B, Lambda = (printed_matrix(coefficients, name) for name in ("A", "B", "Lambda"))
    return Process(A, B, Lambda[0])


def printed_scenario(coefficients: pd.DataFrame) -> Settings:
    """That model as a stationary scenario with Poisson innovations."""
    process = printed_process(coefficients)
    stated = {"A": process.A, "B": process.B, "Lambda": process.Lambda, "burn_in": None}
    return {**DEFAULT_SCENARIO, **stated, "name": PRINTED_SCENARIO}
