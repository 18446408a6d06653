"""How each of the workflow's scripts begins. This module loads no numerical library."""

import sys
from pathlib import Path
from types import TracebackType
from typing import Any

from matinar.errors import InputError
from matinar.support.start_up import collect_garbage_rarely


def start_job(job: Any) -> None:
    """Send warnings and errors to the rule's log. `job` is the `snakemake` object of a script.

    Call this before the script's other imports, which it makes quicker.
    """
    collect_garbage_rarely()
    sys.stderr = Path(job.log[0]).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115
    sys.excepthook = _log_error


def _log_error(
    kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """A mistake in the settings or the data needs its message. Only a bug needs a traceback."""
    if isinstance(error, InputError):
        print(error, file=sys.stderr)
    else:
        sys.__excepthook__(kind, error, trace)
