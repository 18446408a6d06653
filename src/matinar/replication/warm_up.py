"""Compile the workflow's hot loops once, before parallel jobs would each do so."""

import numpy as np

from matinar.api.inar import fit
from matinar.errors import quietly
from matinar.inar.least_squares import LeastSquares
from matinar.inar.process import Process
from matinar.replication.simulation.estimation_study import least_squares
from matinar.replication.simulation.order_study import replicate_once
from matinar.support.start_up import collect_garbage_rarely

if __name__ == "__main__":
    collect_garbage_rarely()
    replicate_once(Process([[0.5]], [[1]], [[1]]), 99, 0, 2, np.random.default_rng(1))
    y = Process([[0.5]], [[1]], [[1]], thinning="sequential").simulate(99, 1)
    least_squares(LeastSquares(y.astype(float), 1), Process([[0.5]], [[1]], [[1]]), "icls")
    with quietly():
        fit(Process(np.eye(2), np.eye(2) / 2, np.ones((2, 2))).simulate(99, 1)).to_frame()
