"""Where IC1 overfits: its choice between the true order 1 and order 2, over shapes and lengths."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from matinar.inar.order_selection import compare_orders
from matinar.replication.settings import DEFAULT_SCENARIO, Settings
from matinar.replication.simulation.scenarios import drawn_processes, in_parallel, stream
from matinar.support.arrays import Floats


def vary_shapes(shapes: Settings, study: Settings, seed: int, workers: int) -> pd.DataFrame:
    """`gain` is `T` times the fall in IC1's first term from the needless lag, which costs log T."""
    rows, lengths = [], sorted(shapes["lengths"])
    for m, n in shapes["sizes"]:
        task = partial(_gains, m, n, lengths, study, seed)
        gains = np.concatenate(in_parallel(task, range(shapes["replications"]), workers))
        for length, at_length in zip(lengths, gains.T, strict=True):
            rows.append(
                {
                    "rows": m,
                    "columns": n,
                    "length": length,
                    "replications": len(at_length),
                    "correct": (at_length <= np.log(length)).mean(),
                    "gain": at_length.mean(),
                    "expected_gain": m / n + n / m + 1,
                    "penalty": np.log(length),
                }
            )
    return pd.DataFrame(rows)


def _gains(
    m: int, n: int, lengths: Sequence[int], study: Settings, seed: int, indices: range
) -> Floats:
    name = f"{m} x {n}"
    scenario = {**DEFAULT_SCENARIO, "name": name, "Lambda": np.ones((m, n))}
    gains = np.empty((len(indices), len(lengths)))
    for place, process in drawn_processes(scenario, 1, study, seed, indices):
        # The shorter series are the beginnings of the longest.
        y = process.simulate(lengths[-1], stream(seed, name, indices[place])).astype(float)
        for k, length in enumerate(lengths):
            one, two = compare_orders(y[:length], 2, ["ic1"], starts=1)["ic1"].values
            gains[place, k] = length * (one - two) + np.log(length)
    return gains
