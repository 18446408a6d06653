"""The one way up through the layers: for conveniences, such as taking a DataFrame for a series."""

from importlib import import_module
from typing import Any


def later(module: str) -> Any:
    """A module of a higher layer, loaded on first use so that the lower ones stay light."""
    return import_module(f"matinar.{module}")
