"""From a file or a DataFrame to rows of text: compression, encoding, separator, sheet."""

import codecs
import csv
import io
import logging
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import islice
from numbers import Real
from typing import Any, NamedTuple

from matinar.errors import DataWarning, InputError, option
from matinar.io.sources import Source, read_bytes, require_size
from matinar.progress import track

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

log = logging.getLogger("matinar")


class Rows(NamedTuple):
    """Numbered rows of text, and what the source says about how to read them."""

    name: str
    row_word: str
    rows: Iterable[tuple[int, Sequence[str]]]
    separator: str = ""


def open_rows(source: Source, encoding: str | None, sheet: str | None) -> Rows:
    if hasattr(source, "itertuples"):
        return Rows("the DataFrame", "row", _frame_rows(source))
    name, content = read_bytes(source)
    if content.startswith(b"PK\x03\x04"):
        return Rows(name, "row", _workbook_rows(name, content, sheet))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old or protected Excel file. Save it as .xlsx or CSV.")
    if sheet is not None:
        raise InputError(f"{name} is not a workbook, so {option('sheet')} does not apply.")
    text = _decode(name, content, encoding)
    if text.lstrip()[:15].lower().startswith(("<!doctype", "<html", "<?xml")):
        raise InputError(f"{name} is a web page or XML, not a table. Save the table as CSV.")
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    separator = declared[1] if declared else _separator(text)
    return Rows(name, "line", _text_rows(name, text, separator), separator)


def _decode(name: str, content: bytes, encoding: str | None) -> str:
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None)
    head = content[:400]
    if marked is None and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    codec = encoding or marked
    if codec is None and b"\0" in head:
        raise InputError(f"{name} is not a text table or a workbook. Save it as CSV or .xlsx.")
    try:
        return content.decode(codec or "utf-8").lstrip("\ufeff").rstrip("\x1a\0")
    except LookupError:
        raise InputError(f"{encoding!r} is not a known text encoding; try cp1252.") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
    if codec is None and not set(content) & {0x81, 0x8D, 0x8F, 0x90, 0x9D}:
        warnings.warn(
            f"{name} is not UTF-8 (line {line}), so it was read as Windows-1252. If labels look "
            f"wrong, name its code page in {option('encoding')}.",
            DataWarning,
            stacklevel=2,
        )
        return content.decode("cp1252")
    raise InputError(
        f"{name}, line {line}: the text is not {codec or 'UTF-8 or Windows-1252'}. "
        f"Name its encoding in {option('encoding')}."
    )


def _separator(text: str) -> str:
    """The separator that cuts most lines into the same number of fields."""

    def evidence(separator: str) -> int:
        sample = csv.reader(io.StringIO(text[:2_000_000], newline=""), delimiter=separator)
        try:
            widths = Counter(len(row) for row in islice(sample, 200))
        except csv.Error:
            return 0
        return max((lines * min(width - 1, 3) for width, lines in widths.items()), default=0)

    best = max("\t;|,", key=evidence)
    return best if evidence(best) > 0 else ","


def _text_rows(name: str, text: str, separator: str) -> Iterator[tuple[int, Sequence[str]]]:
    lines = (found[0] for found in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line + 20:
                raise csv.Error
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{name}, line {line}: a field runs on and on. Is a quotation mark left open?"
        ) from None


def _workbook_rows(
    name: str, content: bytes, wanted: str | None
) -> Iterator[tuple[int, Sequence[str]]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_size(name, sum(part.file_size for part in archive.infolist()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Styles and extensions do not concern the values.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheet = _choose_sheet(name, book.worksheets, wanted)
        sheet.reset_dimensions()  # Some programs record them wrongly.
        for number, row in enumerate(track(sheet.iter_rows(values_only=True), "Reading"), 1):
            yield number, [_as_text(value) for value in row]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError(
            f"{name} is not a readable .xlsx workbook ({error}). Save it as .xlsx or CSV."
        ) from None


def _choose_sheet(name: str, sheets: Sequence[Any], wanted: str | None) -> Any:
    for sheet in sheets:
        if sheet.title.strip().casefold() == (wanted or "data").strip().casefold():
            break
    else:
        if wanted is not None:
            titles = ", ".join(repr(sheet.title) for sheet in sheets)
            raise InputError(f"{name} has no sheet {wanted!r}. Its sheets are {titles}.")
        sheet = max(sheets, key=lambda sheet: (sheet.max_row or 1) * (sheet.max_column or 1))
    if wanted is None and len(sheets) > 1:
        log.info("Read the sheet %r of %d; --sheet names another.", sheet.title, len(sheets))
    return sheet


def _frame_rows(frame: Any) -> Iterator[tuple[int, Sequence[str]]]:
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    labels = (c[-1] or c[0] if isinstance(c, tuple) else c for c in frame.columns)
    yield -1, [_as_text(label) for label in labels]
    present = frame.astype(object).where(frame.notna(), None)
    for number, row in enumerate(present.itertuples(index=False, name=None)):
        yield number, [_as_text(value) for value in row]


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, Real) and not isinstance(value, bool | int):
        return f"{float(value):.15g}"  # As a spreadsheet shows it, so 12.0 is "12".
    return str(value)
