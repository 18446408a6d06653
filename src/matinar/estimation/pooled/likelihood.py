"""The penalised likelihood of one round of fitting, in which the shocks are taken as known."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from matinar.arrays import Floats, Ints
from matinar.estimation.pooled import kernels
from matinar.estimation.pooled.design import seasonal_factor
from matinar.estimation.pooled.hierarchy import Hierarchy
from matinar.estimation.pooled.kernels import Dynamics, Sample
from matinar.estimation.pooled.parameters import EFFECTS, prior_centre, to_dynamics, to_gradient

# A large sample is cut into a fixed number of blocks, so that the cores do not affect the rounding.
_BLOCKS, _LARGE = 4, 100_000


@dataclass(frozen=True, eq=False)
class Likelihood:
    """`terms` is the design, `(periods, terms)`. Coefficients are `hierarchy`'s flat vector."""

    terms: Floats
    pools: Ints
    hierarchy: Hierarchy

    def parameters(self, flat: Floats) -> tuple[Dynamics, Floats]:
        """Each cell's dynamics and effects."""
        theta = prior_centre(self.terms.shape[1]) + self.hierarchy.expand(flat)
        return to_dynamics(theta), theta[:, EFFECTS].copy()

    def objective(self, flat: Floats, sample: Sample, precision: Floats) -> tuple[float, Floats]:
        """The negative log posterior under normal priors around zero, and its gradient."""
        dynamics, effects = self.parameters(flat)
        season = seasonal_factor(self.terms, effects)
        in_log_season, in_sums = np.zeros(season.shape), np.zeros((*season.shape, kernels.SPEEDS))
        blocks = _BLOCKS if season.size > _LARGE else 1
        edges = np.linspace(0, len(season), blocks + 1).astype(int)
        by_block = [np.zeros((blocks, *part.shape)) for part in dynamics]

        def block(k: int) -> float:
            slopes = Dynamics(*(part[k] for part in by_block))
            return kernels.objective(
                sample,
                season,
                self.pools,
                dynamics,
                edges[k],
                edges[k + 1],
                slopes,
                in_log_season,
                in_sums,
            )

        with ThreadPoolExecutor(min(blocks, os.cpu_count() or 1)) as threads:
            loss = sum((threads.map if blocks > 1 else map)(block, range(blocks)))
        kernels.sums_back(sample, season, in_sums, in_log_season)
        slopes = Dynamics(*(part.sum(axis=0) for part in by_block))
        gradient = self.hierarchy.collapse(
            to_gradient(dynamics, slopes, in_log_season.T @ self.terms)
        )
        return loss + float(precision @ flat**2) / 2, gradient + precision * flat
