from collections.abc import Mapping
from typing import IO, Any

import orjson

from reports.documents.parts import Document
from reports.rendering.values import plain


def write(document: Document, out: IO[bytes]) -> None:
    head = {"title": document.title, "facts": dict(document.facts), "summary": [*document.summary]}
    out.write(_opening(head, "tables"))
    for at, table in enumerate(document.tables):
        columns = [{"key": c.key, "label": c.label, "format": c.format} for c in table.columns]
        about = {"name": table.name, "title": table.title, "note": table.note, "columns": columns}
        out.write((b",\n" if at else b"\n") + _opening(about, "rows"))
        for number, row in enumerate(table.rows):
            values = {c.key: plain(row.get(c.key), c.format) for c in table.columns}
            out.write((b",\n" if number else b"\n") + orjson.dumps(values))
        out.write(b"]}")
    out.write(b"]}\n")


def _opening(members: Mapping[str, Any], last: str) -> bytes:
    """An object whose last member is a list that is left open, to be streamed."""
    return orjson.dumps({**members, last: []}).removesuffix(b"]}")
