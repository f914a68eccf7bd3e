"""The first table starts on line 1. Each later one follows an empty line and its name."""

import codecs
import csv
from datetime import date, time
from typing import IO, Any

from reports.documents.parts import Document, Format
from reports.rendering.values import plain

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write(document: Document, out: IO[bytes]) -> None:
    lines = csv.writer(codecs.getwriter("utf-8")(out))
    for at, table in enumerate(document.tables):
        if at:
            lines.writerows([[], [_cell(table.name, "text")]])
        lines.writerow(_cell(column.key, "text") for column in table.columns)
        lines.writerows(
            [_cell(row.get(c.key), c.format) for c in table.columns] for row in table.rows
        )


def _cell(value: Any, format: Format) -> Any:
    value = plain(value, format)
    if isinstance(value, str):
        return f"'{value}" if value.startswith(FORMULA_STARTS) else value
    return value.isoformat() if isinstance(value, date | time) else value
