"""Check the workflow's config, and spell out its scenarios. Light enough for the Snakefile."""

import contextlib
import difflib
import json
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
UNNORMALISED_METHODS = FROM_TRUTH, FROM_PROJECTION = "icls_unnormalised", "icls_unnormalised_proj"
AS_ADOPTED, AS_WRITTEN = "our settings", "as written"
BASELINE = "training mean"
STAND_IN = "simulated stand-in"
RECONSTRUCTED = "our reconstruction"

LEVEL = 0.05
Z_95 = NormalDist().inv_cdf(1 - LEVEL / 2)
FIXED_SD = 1e-12  # An estimate that varies less is fixed by the normalisation, as a 1 x 1 A is.

_DEFAULTS = {
    "reconstructed": False,
    "normalise_A": False,
    "innovations": {"family": "poisson"},
    "thinning": "kronecker",
    "burn_in": 0,
}
_KINDS = {
    "integer": "a whole number",
    "number": "a number",
    "string": "text",
    "boolean": "true or false",
    "array": "a list in square brackets",
    "object": "keys of its own under it",
    "null": "null",
}


def as_typed(value: Any, schema: Settings, root: Settings | None = None) -> Any:
    """Read what `--config` passed on as text, such as false, null or 1e3, as the schema wants."""
    import yaml

    root = root or schema
    if "$ref" in schema:
        schema = root["$defs"][schema["$ref"].rpartition("/")[2]]
    kinds = schema.get("type", [])
    kinds = {kinds} if isinstance(kinds, str) else set(kinds)
    if isinstance(value, str) and kinds - {"string"}:
        with contextlib.suppress(yaml.YAMLError):
            parsed = yaml.safe_load(value)
            value = parsed if parsed is None or "string" not in kinds else value
    if isinstance(value, str) and kinds & {"integer", "number"}:
        with contextlib.suppress(ValueError):
            value = float(value)  # To YAML, 1e3 is text.
    if isinstance(value, float) and "integer" in kinds and value.is_integer():
        return int(value)
    if type(value) is int and kinds - {"null"} == {"string"}:
        return str(value)
    if isinstance(value, list):
        return [as_typed(each, schema.get("items", schema), root) for each in value]
    if isinstance(value, dict):
        known, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
        return {key: as_typed(each, known.get(key, other), root) for key, each in value.items()}
    return value


def check_config(config: Settings, schema: Settings) -> None:
    from jsonschema import Draft202012Validator

    for error in Draft202012Validator(schema).iter_errors(config):
        raise InputError(_explained(error))
    for study, needs in (("estimation", ("A", "B", "Lambda")), ("order_selection", ("Lambda",))):
        for name in config[study]["scenarios"]:
            if lacking := [key for key in needs if key not in scenario(config, name)]:
                raise InputError(
                    f"Scenario {name} is listed in '{study}.scenarios', but it has no matrix "
                    f"{lacking[0]!r} to simulate from. Add that under the config key "
                    f"'scenarios.{name}', or add 'like: A' there to copy it from Scenario A."
                )
    highest, tried = (
        max(config["order_selection"]["orders"]),
        config["order_selection"]["max_order"],
    )
    if highest > tried:
        raise InputError(
            f"Config key 'order_selection.max_order' is {tried}, so the true order {highest} in "
            "'order_selection.orders' could never be chosen. Raise 'max_order', or drop that order."
        )
    horizon, periods = max(config["rolling"]["horizons"]), config["rolling"]["periods"]
    if 2 * horizon > periods:
        raise InputError(
            f"Config key 'rolling.periods' is {periods}, which leaves too few forecasts to compare "
            f"at {horizon} months ahead. Raise it to at least {2 * horizon}, or shorten the "
            "longest of 'rolling.horizons'."
        )
    for key in ("data_file", "boundaries_file"):
        if config[key] is not None and not Path(config[key]).expanduser().is_file():
            raise InputError(
                f"Config key {key!r}: there is no file {config[key]}. Correct the path, or leave "
                "the key out to search the folders in 'data_folders'."
            )


def _explained(error: Any) -> str:
    """One of jsonschema's errors, in the words of someone who edits a config."""
    path = [str(part) for part in error.absolute_path]
    if error.validator == "additionalProperties":
        known = list(error.schema["properties"])
        key = next(str(key) for key in error.instance if key not in known)
        unknown = f"Unknown config key {'.'.join([*path, key])!r}."
        if close := difflib.get_close_matches(key, known, n=1):
            return f"{unknown} Did you mean {close[0]!r}?"
        return f"{unknown} The keys allowed there are: {', '.join(known)}."
    place = f"Config key {'.'.join(path)!r}"
    if error.validator == "required":
        return f"{place} needs the key {error.validator_value[0]!r} under it."
    wanted = _wanted(error.validator, error.validator_value, error.schema)
    if wanted is None:
        return f"{place}: {error.message}."
    given = json.dumps(error.instance, ensure_ascii=False, default=str)
    return f"{place} has {given}, but needs {wanted}. config/config.yaml explains each key."


def _wanted(rule: str, limit: Any, schema: Settings) -> str | None:
    if rule == "type":
        return " or ".join(_KINDS[kind] for kind in ([limit] if isinstance(limit, str) else limit))
    if rule == "enum":
        return " or ".join(limit)
    if rule == "pattern":
        return str(schema["description"])
    if rule in ("minItems", "maxItems") and "maxItems" in schema:
        return f"a list of {limit} entries"
    return {
        "minimum": f"a number of at least {limit}",
        "exclusiveMinimum": f"a number above {limit}",
        "exclusiveMaximum": f"a number below {limit}",
        "minItems": "a list that is not empty",
        "uniqueItems": "a list without repeats",
    }.get(rule)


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
    own = dict(config["scenarios"][name])
    inherited = scenario(config, own.pop("like"), (*_seen, name)) if "like" in own else _DEFAULTS
    return {**inherited, **own, "name": name}


def other_start(settings: Settings) -> dict[str, Any]:
    """The scenario with a stationary start, or with a start from zero if it has that already."""
    return {**settings, "burn_in": 0 if settings["burn_in"] is None else None}


def other_thinning(settings: Settings) -> dict[str, Any]:
    other = "sequential" if settings["thinning"] == "kronecker" else "kronecker"
    return {**settings, "thinning": other}


def as_written(settings: Settings) -> dict[str, Any]:
    """The scenario as the paper's text defines it: equation (3), and a stationary series."""
    return {**settings, "thinning": "sequential", "burn_in": None}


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
