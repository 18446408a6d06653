"""The rows of a text table: its encoding, its separator and its quotation marks."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from matinar.errors import InputError
from matinar.reader.grid.factorize import Rows
from matinar.reader.grid.grid import MAX_FIELDS, require_fields
from matinar.reader.options import Notes
from matinar.support.options import option

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_CHUNK = 2**22
# A file above this size is sampled, in so many pieces of so many bytes.
_LARGE, _PIECES, _PIECE = 2**26, 2000, 2**10


def text_rows(name: str, content: bytes, encoding: str | None, notes: Notes) -> Rows:
    text = _decode(name, content, encoding, notes)
    if text[:1000].lstrip().lower().startswith(("<!doctype", "<html", "<?xml")):
        raise InputError(f"{name} is a web page or XML, not a table. Save the table as CSV.")
    declared = re.match(r'"?sep=(.)"?\r?\n', text)
    separator = declared[1] if declared else _separator(text)
    _require_few_fields(name, text, separator)
    return Rows(name, "line", _split(name, text, separator), separator)


def sampled_lines(content: bytes) -> bytes | None:
    """The top of a large file and lines from all over it; None if it cannot be cut at line ends."""
    if len(content) <= _LARGE or b"\0" in content[:_PIECE]:
        return None
    step = len(content) // _PIECES
    lines = content[:step].split(b"\n")[:-1]
    # At random, since a stride may keep meeting the same labels.
    jitter = np.random.default_rng(0).integers(step, size=_PIECES - 1)
    starts = np.arange(1, _PIECES) * step + jitter
    for first in starts.tolist():
        lines += content[first : first + _PIECE].split(b"\n")[1:-1]
    return None if any(line.count(b'"') % 2 for line in lines) else b"\n".join(lines)


def _require_few_fields(name: str, text: str, separator: str) -> None:
    """Refuse a text with too many separators outside quotation marks, before it is parsed."""
    if text.count(separator) + text.count("\n") <= MAX_FIELDS:
        return
    fields, in_quotes = 0, False
    for first in range(0, len(text), _CHUNK):
        chunk = np.frombuffer(text[first : first + _CHUNK].encode("latin-1", "replace"), np.uint8)
        quoted = np.logical_xor.accumulate(chunk == ord('"')) ^ in_quotes
        ends_field = (chunk == ord(separator)) | (chunk == ord("\n"))
        fields += int(np.count_nonzero(ends_field & ~quoted))
        in_quotes = quoted[-1]
        require_fields(name, fields)


def _decode(name: str, content: bytes, encoding: str | None, notes: Notes) -> str:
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
        raise InputError(
            f"{encoding!r} in {option('encoding')} is not a known text encoding. Common ones are "
            "utf-8, cp1252 (Western Europe) and cp1250 (Central Europe)."
        ) from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
    if codec is None and not any(byte in content for byte in (0x81, 0x8D, 0x8F, 0x90, 0x9D)):
        notes.warn(
            f"{name} is not in the encoding UTF-8 (see line {line}), so it was read as "
            f"Windows-1252. If letters look wrong, name the right one in {option('encoding')}."
        )
        return content.decode("cp1252")
    raise InputError(
        f"{name}, line {line}: the text is not in the encoding {codec or 'UTF-8 or Windows-1252'}. "
        f"Save the file as UTF-8, or name its encoding in {option('encoding')}."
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


def _split(name: str, text: str, separator: str) -> Iterator[tuple[int, Sequence[str]]]:
    # StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="")
    del text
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
            f"{name}, line {line}: a field starts here and does not end. Look for a quotation mark "
            "that is opened and never closed."
        ) from None
