"""Fetch one file, whole and checked, or leave nothing behind."""

import time
import urllib.request
from collections.abc import Callable
from http.client import HTTPException
from pathlib import Path

from matinar.errors import InputError
from matinar.io.atomic import replacing
from matinar.io.sources import MAX_BYTES


class DownloadError(Exception):
    """The file could not be had; the message says why."""


def download(url: str, target: Path, timeout: float, check: Callable[[Path], object]) -> None:
    """`check` raises `InputError` if what arrived is not the file that was wanted."""
    deadline = time.monotonic() + 10 * timeout
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as scratch:
            with (
                urllib.request.urlopen(url, timeout=timeout) as response,
                scratch.open("wb") as file,
            ):
                while block := response.read1(2**16):
                    file.write(block)
                    if file.tell() > MAX_BYTES:
                        raise DownloadError(f"the file is larger than {MAX_BYTES:,} bytes")
                    if time.monotonic() > deadline:
                        raise DownloadError(
                            "it took too long; the config key 'download_timeout' sets the limit"
                        )
                announced = response.headers.get("Content-Length", "")
                if announced.isdigit() and file.tell() < int(announced):
                    raise DownloadError(
                        f"the transfer was cut off at {file.tell():,} of {int(announced):,} bytes"
                    )
            try:
                check(scratch)
            except InputError as error:
                reason = str(error).replace(str(scratch), "it").rstrip(".")
                raise DownloadError(
                    f"what arrived is not the table of crime counts: {reason}"
                ) from None
    except (OSError, HTTPException, InputError) as error:
        raise DownloadError(str(error) or type(error).__name__) from None
