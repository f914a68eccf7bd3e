"""Excel workbooks. Each sheet is a layer."""

import re
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import IO

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.archives import open_zip, unpacked_size
from agency.tables.sheet import HEADER_WITHIN, Layer, Sheet, as_text, header_score

# It looks for the tag's end first and once, or a tag that never closes would take quadratic time.
_FILLED_CELL = re.compile(
    rb"""<(?:\w++:)?c\s(?=[^<>]*+(?<!/)>)[^<>]*?\br=["']([A-Za-z]++)([0-9]{1,12})"""
)


def workbook_layers(path: Path, headings: set[str]) -> list[Layer]:
    with open_zip(path) as archive:
        limits.check_size("Unpacked, the workbook", unpacked_size(archive), limits.MAX_WORKBOOK)
        _check_extents(archive)
    try:
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
    except CalamineError as error:
        raise BadInput(f"The workbook is damaged: {error}.") from None
    return [
        Layer(
            sheet.name,
            partial(_read, book, sheet.name, headings),
            hidden=sheet.visible != SheetVisibleEnum.Visible,
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _check_extents(archive: zipfile.ZipFile) -> None:
    """One stray cell in a far corner would have the whole rectangle set aside in memory."""
    for member in archive.infolist():
        with archive.open(member) as file:
            columns, rows = _extent(file)
        if columns * rows > limits.MAX_WORKBOOK_CELLS:
            raise BadInput(
                f"A sheet spans {rows:,} rows and {columns:,} columns, over the limit of "
                f"{limits.MAX_WORKBOOK_CELLS:,} cells. Clear any stray cell, or save it as CSV."
            )


def _extent(file: IO[bytes]) -> tuple[int, int]:
    letters, rows, tail = {b""}, 0, b""
    while chunk := file.read(limits.MB):
        if cells := _FILLED_CELL.findall(tail + chunk):
            letters |= {column for column, _ in cells}
            rows = max(rows, *(int(row) for _, row in cells))
        tail = chunk[-1000:]
    widths = (sum((c & 31) * 26**at for at, c in enumerate(name[:-9:-1])) for name in letters)
    return max(widths), rows


def _read(book: CalamineWorkbook, name: str, headings: set[str]) -> Sheet:
    try:
        sheet = book.get_sheet_by_name(name)
    except CalamineError as error:
        raise BadInput(f"The workbook is damaged: {error}.") from None
    if not sheet.height:
        return Sheet([], iter(()), empty=True)
    rows: Iterator[tuple[int, list[str]]] = (
        (number, [as_text(cell) for cell in cells])
        for number, cells in enumerate(sheet.iter_rows(), 1)
    )
    top = list(islice(rows, HEADER_WITHIN))
    header, cells = max(top, key=lambda row: header_score(row[1], headings))
    return Sheet([" ".join(cell.split()) for cell in cells], chain(top[header:], rows))
