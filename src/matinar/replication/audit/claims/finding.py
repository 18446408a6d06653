"""What a test of a claim returns."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from matinar.replication.verdicts import FAILS, HOLDS, NOT_SHOWN, PARTLY

Facts = dict[str, Any]


class Finding(NamedTuple):
    """`facts` are the numbers that the claim's evidence, and the article, put into words."""

    verdict: str
    facts: Facts


def holds_if(passed: ArrayLike) -> str:
    """Of one check, or of several. A claim holds in part if only some of its checks pass."""
    if np.all(passed):
        return HOLDS
    return PARTLY if np.any(passed) else FAILS


def unless_it_flips(readings: Iterable[ArrayLike]) -> str:
    """The verdict on the checks of every reasonable reading. If they differ, it is not shown."""
    verdicts = set(map(holds_if, readings))
    return verdicts.pop() if len(verdicts) == 1 else NOT_SHOWN
