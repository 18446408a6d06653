"""The errors and warnings that matinar raises on purpose."""

import warnings
from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import Any, NamedTuple


class InputError(ValueError):
    """The data or the settings cannot be used as they are.

    The message says what is wrong, where, and what to do about it. When `read_counts` raises it,
    the message may end in arguments that have been tried, and that do read the table.

    It is a kind of `ValueError`. The `matinar` command prints its message after "error:".
    """


class SpreadsheetError(InputError):
    """A field that is needed holds a failed formula's error, such as #REF!."""


class MatinarWarning(UserWarning):
    """The base class of `DataWarning`, `ConvergenceWarning` and `ModelWarning`.

    A warning means that you get a result, but should read the message before you rely on it.
    Filter on this class to treat all three alike. For instance,
    `warnings.simplefilter("error", matinar.MatinarWarning)` makes a script stop at any of them.
    """


class DataWarning(MatinarWarning):
    """The data can be used, but something in them may not be what you meant.

    For instance, one row of the table is the total of the others, an incomplete last month was
    left out, or a cell has no recent counts to forecast from. The message names the place, so
    that you can check it.
    """


class ConvergenceWarning(MatinarWarning):
    """The search for the best estimates stopped before they had settled.

    You get the estimates that it had reached, which may not be the best ones. A simpler model,
    such as one that looks back fewer periods, is usually easier to fit.
    """


class ModelWarning(MatinarWarning):
    """A model was fitted, but there is a reason to doubt it or what is computed from it.

    For instance, it may not be stationary, which means that its forecasts grow without limit
    instead of settling at a level. Or it may have estimates that no model of counts can have,
    such as a negative rate of new events.
    """


def quietly() -> AbstractContextManager[None]:
    """Hold back our own warnings within a block, as for a fit that no user asked to see."""
    return warnings.catch_warnings(action="ignore", category=MatinarWarning)


class Remedy(NamedTuple):
    """Options of the reader that settle a problem, and the reading that they give."""

    purpose: str
    options: Mapping[str, Any]


class HasRemedies(Exception):
    """A message that ends in ways to read the table. The command line shows them as commands."""

    def __init__(self, cause: str, *remedies: Remedy) -> None:
        super().__init__(cause, *remedies)
        self.cause, self.remedies = cause, remedies

    def __str__(self) -> str:
        lines = [
            f"To read it {purpose}, add these arguments: "
            + ", ".join(f"{name}={value!r}" for name, value in options.items())
            for purpose, options in self.remedies
        ]
        return "\n".join([self.cause, *lines])


class TableError(HasRemedies, InputError):
    """The table cannot be read without more options."""


class NoTimeColumnError(TableError):
    """No single column of the table evidently holds the periods."""


class TableWarning(HasRemedies, DataWarning):
    """The table was read, but perhaps not as it was meant."""
