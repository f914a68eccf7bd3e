"""One renderer a format, each for any `Document`. Their libraries load only when they are used."""

from importlib import import_module
from typing import IO

from agency.errors import BadInput
from reports.documents.parts import Document

#: Each format's media type.
FORMATS = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
}


class TooLong(BadInput):
    """The format cannot hold all of the document. None is ever cut short."""


def render(document: Document, format: str, out: IO[bytes]) -> None:
    import_module(f"{__name__}.as_{format}").write(document, out)
