"""Open the pickles of earlier releases, which name their modules and hold their attributes."""

# ruff: noqa: F401

import sys
from functools import partial
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_OLD_MODULES = {"covariates", "series", "timeline"}
_OLD_PACKAGES = {"estimation", "evaluation", "forecasting", "model"}


class _OldModules(MetaPathFinder, Loader):
    """Makes each old module on demand. All hold the same names, since no two shared one."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        top, *parts = name.split(".")
        if top == "matinar" and parts and parts[0] in _OLD_MODULES | _OLD_PACKAGES:
            return ModuleSpec(name, self, is_package=True)
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(_pickled_names())


def install() -> None:
    sys.meta_path.append(_OldModules())


def _pickled_names() -> dict[str, object]:
    """Today's class or function, by the name that it had when a pickle was written.

    Whatever is imported here is offered under its own name. The end lists those that changed.
    """
    from matinar.api.backtest import Backtest
    from matinar.api.bootstrap import Bootstrap
    from matinar.api.competitors import MarFit, VectorFit
    from matinar.api.inar_result import AdditiveFit, Fit
    from matinar.api.pooled_result import PooledFit
    from matinar.data.covariates import Covariates
    from matinar.data.series import CountSeries
    from matinar.data.timeline import Timeline
    from matinar.forecast.result import Forecast
    from matinar.forecast.scores import Scores
    from matinar.inar.bootstrap import Draw
    from matinar.inar.carryover import Additive, Product
    from matinar.inar.covariance import AdditiveErrors, Jacobian, StandardErrors
    from matinar.inar.innovations import CommonShock, NegativeBinomial, Poisson
    from matinar.inar.model import Boundary
    from matinar.inar.order_selection import OrderSelection
    from matinar.inar.portmanteau import Portmanteau
    from matinar.inar.predictive import Overdispersion, Predictive
    from matinar.inar.process import AdditiveProcess, Process
    from matinar.inar.specification import Comparison, Specification
    from matinar.inar.standard_errors import errors_of_kind
    from matinar.inar.terms import Term, Terms
    from matinar.pooled.filter import Tracker
    from matinar.pooled.holidays import Holidays
    from matinar.pooled.kernels import Dynamics, Layout, Sums
    from matinar.pooled.level_shifts import Cusum
    from matinar.pooled.model import Run
    from matinar.pooled.seasonal_patterns import Pattern
    from matinar.pooled.simulation import simulate
    from matinar.pooled.spread import CellSpread, Spread
    from matinar.presentation.explanations import Decomposition, ImpulseResponse

    class StoredPredictive(Predictive):
        """Fits of `8116584` kept `A` and `B` here, in place of their `Carryover`."""

        def __setstate__(self, state: dict[str, Any]) -> None:
            if "A" in state:
                state["carryover"] = Product(state.pop("A"), state.pop("B"))
            vars(self).update(state)
            object.__setattr__(self, "__class__", Predictive)

    return {
        **locals(),
        "Predictive": StoredPredictive,
        "Runs": Cusum,
        "_draw": _draw_old_paths,
        "_errors": errors_of_kind,
        "walk": simulate,
    }


def _draw_old_paths(ahead: partial[Any], shape: tuple[int, ...], *rest: Any) -> Any:
    """Forecasts of `8116584` hold no combination weights, and a tracker with other fields.

    So a new tracker runs through the same counts, with the later parts switched off.
    """
    import numpy as np

    from matinar.pooled.filter import Tracker
    from matinar.pooled.kernels import layout_of
    from matinar.pooled.model import draw_paths

    if len(ahead.args) == 3:
        old, season, spread = ahead.args
        _, m, n = shape
        tracker = Tracker(old.counts, old.season, layout_of(m, n), old.dynamics, np.zeros(m * n))
        ahead = partial(ahead.func, tracker.advance(), season, None, spread)
    return draw_paths(ahead, shape, *rest)
