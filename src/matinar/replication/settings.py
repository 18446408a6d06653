"""The paper's constants, and the config's scenarios and files. Light enough for the Snakefile."""

from collections.abc import Mapping
from pathlib import Path
from statistics import NormalDist
from typing import Any

from matinar.errors import InputError

Settings = Mapping[str, Any]

PAPER_SCENARIO = "A"
# Of Table 2's scenarios only this one has its shape and innovations stated in the main text.
PAPER_ORDER_SCENARIO = "D"
PRINTED_SCENARIO = "NSW"  # The model of Tables 4 to 6, as a scenario of order 2.
PAPER_REPLICATIONS = 1000
PAPER_APPLICATION: Settings = {
    "rows": ["Domestic violence related assault", "Sexual offences"],
    "columns": ["Waverley", "Ryde"],
    "start": "1996-08",
    "end": "2019-08",
    "holdout": 36,
    "orders": {"matinar": 2, "mginar": 4, "minar_rows": [3, 1], "minar_columns": [1, 3], "mar": 4},
}
PAPER_ACF_LAGS = 4
PANEL_KEYS = ("rows", "columns", "start", "end")
VECTOR_CRITERIA = ("aic", "bic", "hq")
# ICLS that never rescales A, started at the true values or at the projection.
FROM_TRUTH = "icls_unnormalised"
UNNORMALISED_METHODS = FROM_TRUTH, "icls_unnormalised_proj"
AS_ADOPTED = "our settings"
NO_INTERCEPT = "no intercept"
BASELINE = "training mean"
STAND_IN = "simulated stand-in"
RECONSTRUCTED = "our reconstruction"

LEVEL = 0.05
Z_95 = NormalDist().inv_cdf(1 - LEVEL / 2)
FIXED_SD = 1e-12  # An estimate that varies less is fixed by the normalisation, as a 1 x 1 A is.

DEFAULT_SCENARIO = {
    "reconstructed": False,
    "normalise_A": False,
    "innovations": {"family": "poisson"},
    "thinning": "kronecker",
    "burn_in": 0,
}


def scenario(config: Settings, name: str, _seen: tuple[str, ...] = ()) -> dict[str, Any]:
    """A scenario's settings, with `like` followed and the defaults filled in."""
    if name not in config["scenarios"]:
        raise InputError(
            f"There is no scenario {name!r} under the config key 'scenarios'. Define it there, or "
            f"use one of these: {', '.join(config['scenarios'])}."
        )
    if name in _seen:
        raise InputError(
            f"Scenario {name} copies its settings from itself: {' is like '.join((*_seen, name))}. "
            "Change one of these 'like' keys under the config key 'scenarios'."
        )
    stated = dict(config["scenarios"][name])
    like = stated.pop("like", None)
    inherited = DEFAULT_SCENARIO if like is None else scenario(config, like, (*_seen, name))
    return {**inherited, **stated, "name": name}


def other_start(settings: Settings) -> dict[str, Any]:
    """The scenario with a stationary start, or with a start from zero if it has that already."""
    return {**settings, "burn_in": 0 if settings["burn_in"] is None else None}


def other_thinning(settings: Settings) -> dict[str, Any]:
    other = "sequential" if settings["thinning"] == "kronecker" else "kronecker"
    return {**settings, "thinning": other}


def as_written(settings: Settings) -> list[dict[str, Any]]:
    """The readings that the paper's text allows: it equates (3) and (4), and gives no start."""
    return [
        {**settings, "thinning": thinning, "burn_in": burn_in}
        for thinning in ("sequential", "kronecker")
        for burn_in in (None, 0)
    ]


def start_name(settings: Settings) -> str:
    burn_in = settings["burn_in"]
    if burn_in is None:
        return "stationary"
    return f"burn-in {burn_in}" if burn_in else "zero"


def find_data(config: Settings) -> list[str]:
    """BOCSAR's file, as a list of one, where it is configured or lies in a searched folder."""
    return _find(config, "data_file", "rci_offencebymonth", (".csv", ".csv.gz", ".xlsx", ".xlsm"))


def find_boundaries(config: Settings) -> list[str]:
    return _find(config, "boundaries_file", "lga_2023_nsw", (".json",))


def _find(config: Settings, key: str, beginning: str, endings: tuple[str, ...]) -> list[str]:
    if config[key] is not None:
        return [str(Path(config[key]).expanduser())]
    for folder in config["data_folders"]:
        for path in sorted(Path(folder).glob("*")):
            name = path.name.lower()
            if name.startswith(beginning) and name.endswith(endings) and path.is_file():
                return [str(path)]
    return []
