"""The bytes of a path or an open file, within the size limit."""

import gzip
import io
import os
import zlib
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from matinar.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | IO[bytes] | IO[str] | pd.DataFrame | pd.Series[Any]"

MAX_BYTES = 256 * 2**20


def read_bytes(source: Any) -> tuple[str, bytes]:
    """The name and the content of a path or an open file, unpacked if it is gzipped."""
    if hasattr(source, "read"):
        name, content = str(getattr(source, "name", "the input")), source.read(MAX_BYTES + 1)
        content = content.encode("utf-8-sig") if isinstance(content, str) else content
    elif isinstance(source, str | os.PathLike):
        name = str(source)
        try:
            require_size(name, Path(source).stat().st_size)
            with Path(source).open("rb") as file:
                content = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"Cannot read {name}: {error.strerror}.") from None
    else:
        raise InputError(
            f"Expected a path, an open file or a DataFrame, not {type(source).__name__}."
        )
    require_size(name, len(content))
    if content.startswith(b"\x1f\x8b"):
        try:
            # Measure first, so that a file that unpacks past the limit costs no memory.
            with gzip.open(io.BytesIO(content)) as unpacked:
                require_size(name, unpacked.seek(MAX_BYTES + 1))
            content = gzip.decompress(content)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{name} is a damaged or cut-off gzip file. Fetch it again.") from None
    return name, content


def require_size(name: str, size: int, allowance: int = 1) -> None:
    """`allowance` multiplies the limit, for a format that is mostly markup."""
    if size > allowance * MAX_BYTES:
        raise InputError(
            f"{name} holds more than the limit of {allowance * MAX_BYTES // 2**20:,} MB once it is "
            "unpacked. Make a smaller file, with only the lines and columns that you need."
        )
