"""Detect outliers and level shifts as each period arrives, from its deviance residuals.

An outlier is clipped before it is smoothed, as in Gelper, Fried and Croux (2010). A level shift is
found by a two-sided CUSUM (Page, 1954), and `Tracker` then restarts that cell's averages.
"""

import math
from typing import NamedTuple

from matinar.pooled import settings
from matinar.support.arrays import Floats, Ints
from matinar.support.jit import inner

_BISECTIONS = 60
_LEAST_RATIO = 1e-15


class Limits(NamedTuple):
    """In deviance residuals; `settings` explains each."""

    outlier: float = settings.OUTLIER
    clip: float = settings.CLIP
    slack: float = settings.CUSUM_SLACK
    threshold: float = settings.CUSUM_THRESHOLD


class Cusum(NamedTuple):
    """Each cell's current runs of low and of high counts, as `(cells, 2)`."""

    evidence: Floats  # The sum of what the run's residuals exceed the slack by.
    since: Ints  # The run's first period.


@inner
def deviance_residual(y: float, mean: float, excess: float) -> float:
    """For a negative binomial with the variance `mean (1 + excess)` (McCullagh and Nelder, 1989).

    ±sqrt(2 (y log(y / mean) - (y + r) log((y + r) / (mean + r)))),  r = mean / excess
    """
    size = mean / excess
    half = -(y + size) * math.log1p(max((y - mean) / (mean + size), _LEAST_RATIO - 1))
    half += y * math.log(y / mean) if y > 0 else 0.0
    return math.copysign(math.sqrt(2 * max(half, 0.0)), y - mean)


@inner
def clipped(y: float, mean: float, excess: float, limit: float) -> float:
    """The count between `mean` and `y` whose residual is ±`limit`."""
    near, far = mean, y
    for _ in range(_BISECTIONS):
        middle = (near + far) / 2
        if abs(deviance_residual(middle, mean, excess)) > limit:
            far = middle
        else:
            near = middle
    return near


@inner
def shift_start(t: int, c: int, z: float, runs: Cusum, limits: Limits) -> int:
    """Update a cell's CUSUMs: evidence = max(evidence + min(|z|, outlier) - slack, 0).

    Evidence beyond the threshold is a level shift, whose first period is returned; otherwise -1.
    The cap on the residual `z` is ours, and keeps one outlier from being a shift. So is the rule
    that a residual on the other side ends a run.
    """
    start = -1
    for side in range(2):
        if runs.evidence[c, side] == 0:
            runs.since[c, side] = t
        push = min(z if side else -z, limits.outlier)
        evidence = max(runs.evidence[c, side] + push - limits.slack, 0.0) if push > 0 else 0.0
        if evidence > limits.threshold:
            start, evidence = runs.since[c, side], 0.0
        runs.evidence[c, side] = evidence
    return start
