"""The models that can be asked for by name."""

from collections.abc import Callable
from typing import NamedTuple

from matinar.estimation.fitted import CountModel
from matinar.estimation.inar.api import fit
from matinar.estimation.inar.result import Fit


class Family(NamedTuple):
    fit: Callable[..., CountModel]
    result: type[CountModel]


MODELS = {Fit.name: Family(fit, Fit)}
