"""The errors and warnings that matinar raises on purpose."""


class InputError(ValueError):
    """The data or the settings cannot be used. The message names the cause and the remedy."""


class MatinarWarning(UserWarning):
    """Base class of matinar's warnings."""


class DataWarning(MatinarWarning):
    """The data can be used, but something in them is probably unintended."""


class ConvergenceWarning(MatinarWarning):
    """An estimator stopped before it met its tolerance."""


class ModelWarning(MatinarWarning):
    """The fitted model is not stationary, or is not a valid thinning model."""


def option(name: str) -> str:
    """Name a setting for users of both the command line and Python."""
    return f"--{name.replace('_', '-')} (in Python, {name}=)"
