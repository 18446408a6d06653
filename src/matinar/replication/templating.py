"""How numbers and names enter the prose, which lives in template files."""

import math
from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from matinar.support.text import fixed, listed, whole

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SMALLEST_P = 0.001


def number(value: float, decimals: int = 2) -> str:
    """A sentence with a missing number would be untrue, so one stops the build."""
    if not math.isfinite(value):
        raise ValueError(
            "The article or a verdict quotes a number that this run does not have, so it cannot be "
            "written. Very few replications or very short series can cause this."
        )
    return fixed(value, decimals)


def percent(share: float, decimals: int = 0) -> str:
    """Never 0% or 100% for a share that is not."""
    for places in range(decimals, decimals + 3):
        if round(100 * share, places) not in (0, 100) or share in (0, 1):
            break
    return f"{number(100 * share, places)}%"


def span(values: Collection[float]) -> str:
    """From the lowest of some whole numbers to the highest."""
    low, high = min(values), max(values)
    return whole(low) if low == high else f"{whole(low)} to {whole(high)}"


def p_equals(p: float) -> str:
    return f"p < {_SMALLEST_P}" if p < _SMALLEST_P else f"p = {number(p, 3 if p < 0.1 else 2)}"


def parameter_text(name: str) -> str:
    """a₂₁ for a_2_1, and a₂₁ at lag 3 for a3_2_1."""
    stem, *place = name.split("_")
    letter, lag = ("λ", "") if stem == "lambda" else (stem[0], stem[1:])
    indices = "".join(place) if max(map(len, place)) == 1 else ",".join(place)
    symbol = letter + indices.translate(_LOWERED)
    return f"{symbol} at lag {lag}" if lag else symbol


def coefficient_text(measure: str, matrix: str, lag: int, i: int, j: int) -> str:
    name = parameter_text(f"{matrix.lower()}{lag or ''}_{i}_{j}")
    return f"the {'SE' if measure == 'se' else 'estimate'} of {name}"


def environment(folder: Path, escape: Callable[[Any], Any] | None = None) -> Environment:
    """`escape` is applied to every value. Comments are `{## ##}`, since Typst has `{#`."""
    jinja = Environment(
        loader=FileSystemLoader(folder),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        comment_start_string="{##",
        comment_end_string="##}",
        finalize=escape,
    )
    filters = number, percent, whole, span, p_equals, listed, parameter_text
    jinja.filters.update({function.__name__: function for function in filters})
    return jinja


def sentence(template: str, **facts: Any) -> str:
    """Plain text on one line."""
    return " ".join(_PLAIN.from_string(template).render(facts).split())


@cache
def wording_beside(module_file: str) -> Any:
    """The YAML file that has a module's name."""
    return yaml.safe_load(Path(module_file).with_suffix(".yaml").read_text(encoding="utf-8"))


_PLAIN = environment(Path(__file__).parent).overlay(trim_blocks=False, lstrip_blocks=False)
