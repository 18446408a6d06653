"""Tell a spike from a shift in level, as each period arrives."""

import math

import numpy as np

from matinar.arrays import Floats, Ints
from matinar.jit import compiled

# In deviance residuals: a count beyond SHOCK enters the averages as if it lay at _CLIP.
SHOCK = 5.0
_CLIP = 4.0
# A CUSUM adds up what successive residuals exceed _SLACK by. Two shocks in a row pass _ALARM.
_SLACK = 1.5
_ALARM = 5.5


@compiled
def deviation(y: float, mean: float, excess: float) -> float:
    """The deviance residual for a negative binomial with the variance `mean (1 + excess)`."""
    size = mean / excess
    half = -(y + size) * math.log1p(max((y - mean) / (mean + size), 1e-15 - 1))
    half += y * math.log(y / mean) if y > 0 else 0.0
    return math.copysign(math.sqrt(2 * max(half, 0.0)), y - mean)


@compiled
def _clipped(y: float, mean: float, excess: float) -> float:
    near, far = mean, y
    for _ in range(60):
        middle = (near + far) / 2
        if abs(deviation(middle, mean, excess)) > _CLIP:
            far = middle
        else:
            near = middle
    return near


@compiled
def screen(
    t: int, y: Floats, mean: Floats, excess: Floats, evidence: Floats, since: Ints
) -> tuple[Floats, Floats, Ints]:
    """Each cell's residual, its clipped count, and the period at which its level shifted, or -1.

    `evidence` and `since` are `(cells, 2)`: the CUSUMs of a fall and of a rise, and their starts.
    """
    residuals, entering, shifted = np.zeros(len(y)), y.copy(), np.full(len(y), -1)
    for c in range(len(y)):
        if math.isnan(y[c]) or math.isnan(mean[c]):
            continue
        z = residuals[c] = deviation(y[c], mean[c], excess[c])
        if abs(z) > SHOCK:
            entering[c] = _clipped(y[c], mean[c], excess[c])
        for side in range(2):
            if evidence[c, side] == 0:
                since[c, side] = t
            push = min(z if side else -z, SHOCK)
            evidence[c, side] = max(evidence[c, side] + push - _SLACK, 0.0) if push > 0 else 0.0
            if evidence[c, side] > _ALARM:
                shifted[c], evidence[c, side] = since[c, side], 0.0
    return residuals, entering, shifted
