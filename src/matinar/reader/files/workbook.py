"""The rows of a workbook's sheet: xlsx, xlsm, xlsb, xls or ods."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from matinar.errors import InputError
from matinar.reader.files import hidden_cells
from matinar.reader.files.hidden_cells import Cells
from matinar.reader.grid.factorize import Rows
from matinar.reader.options import Notes
from matinar.reader.parsing.number_spelling import is_error
from matinar.reader.sources import require_size
from matinar.support.options import option
from matinar.support.text import quoted

# A workbook's XML may be this many times larger than a text file.
_MARKUP = 4
_SHEETS_LISTED = 20


class Workbook:
    """A workbook whose sheets are checked, and then loaded, one at a time."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name = name
        self._xlsx: zipfile.ZipFile | None = None
        self._hidden: dict[str, Cells] = {}
        with self._reading():
            if content.startswith(b"PK"):
                archive = zipfile.ZipFile(io.BytesIO(content))
                require_size(name, sum(part.file_size for part in archive.infolist()), _MARKUP)
                if "xl/workbook.xml" in archive.namelist():
                    self._xlsx = archive
                elif "content.xml" in archive.namelist():
                    self._hidden = hidden_cells.ods_cells(name, archive)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.titles = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
        if not content.startswith(b"PK"):
            self._hidden = hidden_cells.xls_cells(content, self.titles)

    def rows(self, wanted: str | None, notes: Notes) -> Rows:
        """The rows of that sheet; by default of "Data", or else of the largest."""
        titles = self.titles if wanted is not None else self.visible or self.titles
        named = [t for t in titles if t.strip().casefold() == (wanted or "data").strip().casefold()]
        if wanted is not None and not named:
            raise InputError(
                f"{self.name} has no sheet {wanted!r}, which {option('sheet')} asks for. "
                f"It has {quoted(titles, len(titles))}."
            )
        with self._reading():
            sheet = max(map(self._load, named or titles), key=lambda s: s.height * s.width)
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            merged = sheet.merged_cell_ranges or []
        for (row, column), text in self._hidden.get(sheet.name, {}).items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            if not is_error(text) or not rows[row][column]:
                rows[row][column] = text
        _spread_merged_labels(rows, merged)
        if wanted is None and (others := [title for title in self.titles if title != sheet.name]):
            notes.tell(
                f"Read the sheet {sheet.name!r}. To read another, name it in {option('sheet')}: "
                f"{quoted(others, _SHEETS_LISTED)}."
            )
        return Rows(self.name, "row", enumerate(rows, 1), sheet=sheet.name)

    def _load(self, title: str) -> CalamineSheet:
        if self._xlsx is not None:
            self._hidden[title] = hidden_cells.xlsx_cells(self.name, self._xlsx, title)
        return self._book.get_sheet_by_name(title)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, MemoryError):
            raise
        except BaseException as error:  # A panic in the Rust parser is no Exception.
            raise InputError(
                f"{self.name} is not a readable .xlsx, .xls or .ods workbook, or zip file "
                f"({error}). Remove any password, and save it as .xlsx or CSV."
            ) from None


def _spread_merged_labels(
    rows: list[list[Any]], merged: list[tuple[tuple[int, int], tuple[int, int]]]
) -> None:
    """A merged label holds for its range. A merged count or title does not."""
    for (top, left), (bottom, right) in merged:
        value = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
        is_count = isinstance(value, int | float) and not 1900 <= value <= 2100
        is_title = right > left and value != "" and sum(field != "" for field in rows[top]) == 1
        if not is_count and not is_title:
            for row in rows[top : bottom + 1]:
                row[left : right + 1] = [value] * len(row[left : right + 1])
