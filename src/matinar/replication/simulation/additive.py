"""A small Monte Carlo study of the additive model, which the paper's conclusion proposes."""

import numpy as np
import pandas as pd

from matinar.api.inar import fit_additive
from matinar.errors import quietly
from matinar.inar.carryover import Additive
from matinar.inar.process import AdditiveProcess
from matinar.replication.settings import Z_95, Settings
from matinar.replication.simulation.scenarios import stream


def study_additive(settings: Settings, seed: int) -> pd.DataFrame:
    """By length and matrix: the largest bias, and the mean SD, standard error and coverage."""
    process = AdditiveProcess(settings["A"], settings["B"], settings["Lambda"])
    identified = Additive(process.A, process.B).normalised()
    truth = {"A": identified.A, "B": identified.B, "Lambda": process.Lambda}
    rows = []
    for length in sorted(settings["lengths"]):
        streams = (stream(seed, "additive", length, k) for k in range(settings["replications"]))
        with quietly():
            series = (process.simulate(length, rng) for rng in streams)
            fits = [fit_additive(y, process.order, trend=False, drift=False) for y in series]
        for name, true in truth.items():
            free = true > 0  # The convention holds one entry of B at zero.
            errors = np.array([getattr(fit, name)[free] for fit in fits]) - true[free]
            widths = np.array([getattr(fit.se, name)[free] for fit in fits])
            rows.append(
                {
                    "length": length,
                    "matrix": name,
                    "replications": len(fits),
                    "bias": np.abs(errors.mean(axis=0)).max(),
                    "sd": errors.std(axis=0, ddof=1).mean(),
                    "se": widths.mean(),
                    "coverage": (np.abs(errors) <= Z_95 * widths).mean(),
                }
            )
    return pd.DataFrame(rows)
