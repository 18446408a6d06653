"""A long workbook, written as XML in seconds where a library takes minutes."""

import io
import zipfile
from pathlib import Path

import openpyxl


def write_workbook(path: Path, lines: int) -> None:
    """Monthly counts of 40 kinds in 100 areas."""

    def row(k: int) -> str:
        texts = (
            f"{2000 + k // 48_000}-{k // 4000 % 12 + 1:02d}",
            f"kind {k % 40}",
            f"area {k // 40 % 100}",
        )
        cells = "".join(
            f'<c r="{letter}{k + 2}" t="inlineStr"><is><t>{text}</t></is></c>'
            for letter, text in zip("ABC", texts, strict=True)
        )
        return f'<row r="{k + 2}">{cells}<c r="D{k + 2}"><v>{k * 7 % 31}</v></c></row>'

    book = openpyxl.Workbook()
    book.active.append(["month", "kind", "area", "count"])
    book.save(empty := io.BytesIO())
    rows = "".join(map(row, range(lines))).encode() + b"</sheetData>"
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", rows))
