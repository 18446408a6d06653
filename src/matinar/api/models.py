"""The models that can be asked for by name."""

import difflib
import inspect
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from matinar.api.inar import fit, fit_additive
from matinar.api.inar_result import AdditiveFit, Fit
from matinar.api.pooled import fit_pooled
from matinar.api.pooled_result import PooledFit
from matinar.api.result import StoredModel
from matinar.data.series import CountSeries
from matinar.errors import InputError
from matinar.inar.requirements import MAX_CELLS, MAX_ROWS
from matinar.support.arrays import require_one_of
from matinar.support.options import function, option
from matinar.support.text import listed


class Family(NamedTuple):
    fit: Callable[..., StoredModel]
    result: type[StoredModel]


MODELS = {
    Fit.name: Family(fit, Fit),
    PooledFit.name: Family(fit_pooled, PooledFit),
    AdditiveFit.name: Family(fit_additive, AdditiveFit),
}
POOLED_SETTINGS = ("season", "covariates", "holidays")

# Measured: a default fit of 20 x 50 cells over 303 periods is 21 million, and takes 40 seconds.
_QUICK_WORK = 40_000_000


def own_settings(settings: Mapping[str, Any]) -> list[str]:
    """The given settings that MAT-INAR alone takes. One that no model takes is refused."""
    known = [*list(inspect.signature(fit).parameters)[1:], "holidays"]
    if unknown := [name for name in settings if name not in known]:
        close = difflib.get_close_matches(unknown[0], known, 1)
        hint = f"Did you mean {option(close[0])}?" if close else f"There are {listed(known)}."
        raise InputError(f"There is no setting {option(unknown[0])}. {hint}")
    return [k for k, value in settings.items() if k not in POOLED_SETTINGS and value is not None]


def pooled_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: settings[name] for name in POOLED_SETTINGS if name in settings}


def matinar_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name != "holidays"}


def settings_for(model: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Refuse an unknown model, and settings that are not the model's."""
    require_one_of(model, "model", list(MODELS))
    foreign = own_settings(settings)
    if model == AdditiveFit.name:
        implied = {"method": "qmle", "starts": 1}
        for name, value in implied.items():
            if settings.get(name) not in (None, value):
                raise InputError(
                    f"{option(name)} cannot be {settings[name]!r} here, because the additive model "
                    "is always fitted by the method 'qmle', from one starting point. Leave the "
                    "option out, or choose the model 'matinar'."
                )
        settings = {name: value for name, value in settings.items() if name not in implied}
    if model != PooledFit.name:
        if settings.get("holidays") is not None:
            raise InputError(
                f"{option('holidays')} belongs to the pooled model. Either choose the model "
                "'pooled' and leave out the options that only MAT-INAR has, such as the order, or "
                "give the holidays as a covariate that is 1 on a holiday and 0 on other days."
            )
        return matinar_settings(settings)
    if foreign:
        raise InputError(
            f"{option(foreign[0])} belongs to MAT-INAR, and the pooled model takes only the "
            "season, covariates and holidays. Leave it out, or choose the model 'matinar'."
        )
    return pooled_settings(settings)


def as_explaining(model: StoredModel, wanted: str) -> Fit:
    """Refuse the pooled model for what only a model with `A` and `B` can do."""
    if not isinstance(model, Fit):
        raise InputError(
            f"{wanted} needs MAT-INAR or the additive model, and this is the pooled model. "
            f"Fit with {function('fit')} or {function('fit_additive')}."
        )
    return model


def why_not_matinar(series: CountSeries, fits: int = 1) -> str | None:
    """Why work that does not ask for MAT-INAR by name goes on without it, if it does."""
    length, m, n = series.shape
    if max(m, n) > MAX_ROWS or m * n > MAX_CELLS:
        return f"MAT-INAR was left out, because a table of {m:,} x {n:,} cells is too large for it."
    if fits * length * m * n * (m + n) <= _QUICK_WORK:
        return None
    return (
        "MAT-INAR was left out, because it would take minutes to fit on a table this large "
        f"({m} x {n} cells over {length:,} periods). To include it anyway, give 'matinar' in "
        f"{option('model')}."
    )
