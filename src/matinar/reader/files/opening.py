"""From a file or a frame to its grid, whatever the format and the compression."""

import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath

from matinar.data.series import library_of
from matinar.errors import InputError
from matinar.reader.files.frames import frame_grid, parquet_frame
from matinar.reader.files.text import sampled_lines, text_rows
from matinar.reader.files.workbook import Workbook
from matinar.reader.grid.grid import Grid
from matinar.reader.grid.table_detection import find_grid
from matinar.reader.options import Notes, Options
from matinar.reader.sources import Source, read_bytes, require_size
from matinar.support.options import option
from matinar.support.text import quoted

_TABLE_ENDINGS = (".csv", ".tsv", ".gz", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet")
_ZIP = b"PK\x03\x04"
_WORKBOOK = (_ZIP, b"\xd0\xcf\x11\xe0")


class OpenFile:
    """A source that was read once, and from which any of its tables can be taken.

    `sheets` names these: a workbook's visible sheets, or a zip file's members.
    """

    def __init__(self, source: Source) -> None:
        self._frame = source if library_of(source) else None
        self.name, self.content = read_bytes(source) if self._frame is None else ("", b"")
        self._archive = _archive_of_tables(self.content)
        self._book: Workbook | None = None
        self.sheets: list[str] = []
        if self._archive is not None:
            files = _members(self._archive)
            self.sheets = [file for file in files if file.lower().endswith(_TABLE_ENDINGS)] or files
        elif self.content.startswith(_WORKBOOK):
            self._book = Workbook(self.name, self.content)
            self.sheets = self._book.visible

    def grid(self, options: Options, notes: Notes) -> Grid:
        if self._frame is not None:
            return frame_grid(self._frame)
        name, content, book, sheet = self.name, self.content, self._book, options.sheet
        if self._archive is not None:
            (name, content), sheet = self._member(self._archive, sheet), None
            book = Workbook(name, content) if content.startswith(_WORKBOOK) else None
        if book is not None:
            return find_grid(book.rows(sheet, notes), notes)
        if sheet is not None:
            raise InputError(
                f"{name} is not a workbook, so it has no sheets. Leave {option('sheet')} out."
            )
        if content.startswith(b"PAR1"):
            return frame_grid(parquet_frame(name, content), name)
        return find_grid(text_rows(name, content, options.encoding, notes), notes)

    def sample(self, options: Options) -> Grid | None:
        """Some lines from all over a large text file, which are quick to read; else None."""
        is_text = not self.content.startswith((*_WORKBOOK, b"PAR1"))
        if not is_text or (lines := sampled_lines(self.content)) is None:
            return None
        return find_grid(text_rows(self.name, lines, options.encoding, Notes()), Notes())

    def _member(self, archive: zipfile.ZipFile, wanted: str | None) -> tuple[str, bytes]:
        chosen = self.sheets
        if wanted is not None:
            chosen = [f for f in _members(archive) if wanted in (f, PurePosixPath(f).name)]
        if len(chosen) != 1:
            raise InputError(
                f"{self.name} holds {quoted(self.sheets) or 'no file'}. "
                f"Name the file that you want to read in {option('sheet')}."
            )
        require_size(self.name, archive.getinfo(chosen[0]).file_size)
        try:
            with archive.open(chosen[0]) as member:
                return f"{self.name} ({chosen[0]})", read_bytes(member)[1]
        except (zipfile.BadZipFile, RuntimeError, EOFError, zlib.error) as error:
            raise InputError(f"{self.name} cannot be unpacked ({error}). Unzip it first.") from None


def _archive_of_tables(content: bytes) -> zipfile.ZipFile | None:
    """None if the file is no zip file, is a workbook, or is too damaged to tell."""
    if not content.startswith(_ZIP):
        return None
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except zipfile.BadZipFile:
        return None
    is_book = any(part.startswith("xl/") or part == "content.xml" for part in archive.namelist())
    return None if is_book else archive


def _members(archive: zipfile.ZipFile) -> list[str]:
    return [file for file in archive.namelist() if not re.search(r"/$|^__MACOSX/|(^|/)\.", file)]
