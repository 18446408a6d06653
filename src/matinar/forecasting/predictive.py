"""From a valid model to distributions: overdispersion, dependence between cells, and paths."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from matinar.arrays import Floats, Ints
from matinar.forecasting.law import CountLaw
from matinar.model.algebra import carried_over
from matinar.series import MAX_COUNT

# Variance beyond the model's grows as the mean to this power, between quasi-Poisson (1) and the
# usual negative binomial (2). It scored best on offence panels.
POWER = 1.5


@dataclass(frozen=True, eq=False)
class Predictive:
    """One-step laws with the thinning model's variance plus `dispersion * mean ** POWER`."""

    A: Floats
    B: Floats
    dispersion: Floats
    least_mean: float

    def law(self, y: Floats, innovation_mean: Floats) -> CountLaw:
        """The law of each period that follows `order` periods of `y`."""
        carried = carried_over(self.A, self.B, y)
        squares = carried_over(self.A**2, self.B**2, y)
        mean = np.minimum(carried + innovation_mean, MAX_COUNT)
        variance = np.maximum(mean - squares, 0) + self.dispersion * mean**POWER
        return CountLaw(mean, variance, squares / np.maximum(carried, 1e-300), self.least_mean)

    def walk(
        self,
        history: Floats,
        innovation_means: Floats,
        loadings: Floats,
        paths: int,
        rng: np.random.Generator,
    ) -> Iterator[tuple[CountLaw, Ints]]:
        """Each future period's laws and counts, of shape `(1, paths, m, n)`.

        Cells are tied by a Gaussian copula with the correlation `loadings' loadings`.
        """
        recent = np.repeat(history[-len(self.A) :, None], paths, axis=1)
        silent = ~loadings.any(axis=0)
        for level in innovation_means:
            normals = rng.standard_normal((2 * paths, len(loadings))) @ loadings
            normals[:, silent] = rng.standard_normal((2 * paths, silent.sum()))
            law = self.law(recent, level)
            counts = law.sample(normals[:paths], normals[paths:])
            yield law, counts
            recent = np.concatenate([recent[1:], counts])


def estimate_dispersion(observed: Floats, mean: Floats, variance: Floats, used: float) -> Floats:
    """Each cell's variance beyond `variance`, by moments; `used` counts its share of parameters.

    Spread drifts in real series, so a period's weight halves for each quarter of the sample that
    it lies in the past.
    """
    periods = len(observed)
    recency = 0.5 ** (4 * np.arange(periods)[::-1, None, None] / periods)
    weights = recency / (mean + 0.5) ** POWER
    # Fitting shrinks the residuals, and the same error then widens the forecasts.
    inflation = (periods + used) / max(periods - used, periods / 2)
    excess = (weights * (inflation * (observed - mean) ** 2 - variance)).sum(axis=0)
    exposure = (weights * mean**POWER).sum(axis=0)
    return np.asarray(np.maximum(excess, 0) / np.maximum(exposure, 1e-3))


def correlation_loadings(pearson_residuals: Floats) -> Floats:
    """A factor of the residuals' correlation that is no larger than the residuals themselves."""
    flat = pearson_residuals.reshape(len(pearson_residuals), -1)
    flat = flat - flat.mean(axis=0)
    norms = np.linalg.norm(flat, axis=0)
    flat = flat / np.where(norms > 1e-9, norms, np.inf)
    return np.linalg.qr(flat, mode="r") if len(flat) > flat.shape[1] else flat
