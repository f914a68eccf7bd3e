"""A sheet a table, with its heads in row 1, and a last sheet that says what the report is."""

import re
import tempfile
from datetime import date, datetime, time
from typing import IO, Any

from xlsxwriter import Workbook

from reports.documents.parts import STYLE, Column, Document, Table
from reports.rendering import TooLong
from reports.rendering.values import NUMERIC, plain

SHEET_ROWS = 1_048_575
LONGEST_CELL = 32_767
PATTERNS = {
    "text": "General",
    "count": "#,##0",
    "number": "#,##0.0#",
    "percent": '0.0"%"',
    "seconds": "#,##0",
    "money": '"$"#,##0.00',
    "date": "yyyy-mm-dd",
    "moment": "yyyy-mm-dd hh:mm:ss",
    "time": "hh:mm:ss",
}


def write(document: Document, out: IO[bytes]) -> None:
    with tempfile.TemporaryDirectory(prefix="cadweb-xlsx-") as folder:
        options = {"constant_memory": True, "remove_timezone": True, "tmpdir": folder}
        book = Workbook(out, options | {"use_zip64": True})
        book.set_properties({"title": document.title})
        try:
            for table in (*document.tables, _about(document)):
                _add(book, table)
            book.close()
        finally:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()


def _about(document: Document) -> Table:
    lines = [
        ("Report", document.title),
        *document.facts.items(),
        *(("Summary", sentence) for sentence in document.summary),
        *((table.name, f"{table.title}. {table.note}".strip()) for table in document.tables),
    ]
    columns = (Column("item", "Item", width=2), Column("text", "Text", width=8))
    return Table("About", "", columns, [{"item": item, "text": text} for item, text in lines])


def _add(book: Any, table: Table) -> None:
    usual, bold = (
        [book.add_format({"num_format": PATTERNS[c.format], "bold": b}) for c in table.columns]
        for b in (False, True)
    )
    sheet, line = _sheet(book, table), 0
    for row in table.rows:
        if line == SHEET_ROWS:
            sheet, line = _sheet(book, table), 0
        line += 1
        looks = bold if row.get(STYLE) else usual
        for at, column in enumerate(table.columns):
            value = plain(row.get(column.key), column.format)
            if isinstance(value, str):
                _text(sheet, line, at, value, looks[at])
            elif isinstance(value, date | time):
                if column.format == "text" or getattr(value, "year", 1900) < 1900:
                    _text(sheet, line, at, str(value), looks[at])
                else:
                    local = value.replace(tzinfo=None) if isinstance(value, datetime) else value
                    sheet.write_datetime(line, at, local, looks[at])
            elif value is not None:
                sheet.write(line, at, value, looks[at])


def _text(sheet: Any, line: int, at: int, text: str, look: Any) -> None:
    if len(text) > LONGEST_CELL:
        raise TooLong(f"A spreadsheet's cell holds {LONGEST_CELL:,} characters. Use CSV.")
    if text:
        sheet.write_string(line, at, text, look)


def _sheet(book: Any, table: Table) -> Any:
    stem = re.sub(r"[][:*?/\\']", " ", table.name).strip() or "Table"
    taken = {sheet.name.lower() for sheet in book.worksheets()}
    names = (stem[:31], *(f"{stem[:26]} ({n})" for n in range(2, len(taken) + 2)))
    sheet = book.add_worksheet(next(name for name in names if name.lower() not in taken))
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_paper(1)  # US Letter.
    for at, column in enumerate(table.columns):
        align = "right" if column.format in NUMERIC else "left"
        head = {"bold": True, "text_wrap": True, "bg_color": "#E4E9EE", "align": align}
        label = f"{column.label} (seconds)" if column.format == "seconds" else column.label
        sheet.set_column(at, at, max(20 if column.format == "moment" else 12, 13 * column.width))
        _text(sheet, 0, at, label, book.add_format(head))
    return sheet
