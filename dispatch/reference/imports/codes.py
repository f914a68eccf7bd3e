"""The code tables. A code that a replacing import lacks is retired, so old events stay readable."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from agency.journal.record import Json
from agency.models import Disposition, EventType, MirCode
from agency.tables import Field, Row
from dispatch.reference.imports.keyed import MAX_CELL, KeyedFile

YES, NO = ("Y", "YES", "TRUE", "1"), ("N", "NO", "FALSE", "0")
MONTH = "(JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)"
#: What becomes of 10-4 or 10-50 in a spreadsheet.
AS_A_DATE = re.compile(rf"\d\d?-{MONTH}|{MONTH}-\d\d|\d{{4}}-\d\d-\d\d.*|\d\d?/\d\d?/\d{{4}}")
Reader = Callable[[Row, str], Any]


def _yes(row: Row, field: str) -> bool:
    if (text := row.code(field)) not in YES + NO:
        raise row.bad(field, f"{text!r} is not yes or no")
    return text in YES


def _type(row: Row, field: str) -> str:
    if AS_A_DATE.fullmatch(text := row.code(field)):
        raise row.bad(field, f"{text} is a code that a spreadsheet made a date. Format it as text")
    return text


def _words(row: Row, field: str) -> list[str]:
    return row.code(field).replace(",", " ").split()


def _phrases(row: Row, field: str) -> list[str]:
    return [one.strip() for one in re.split("[,;]", row.text(field, MAX_CELL)) if one.strip()]


def _lines(row: Row, field: str) -> str:
    parts = re.split(r"[|\n]", row.text(field, MAX_CELL))
    return "\n".join(part.strip() for part in parts if part.strip())


def _mir(row: Row, field: str) -> str:
    """The row's MIR code, with any leading zero that a spreadsheet removed put back."""
    return row.code(field).zfill(3) if row.has(field) else ""


def _values(code: Reader, optional: dict[str, Reader], row: Row) -> Json:
    given = {name: read(row, name) for name, read in optional.items() if row.has(name)}
    return {"code": code(row, "code"), "name": row.text("name"), "retired": False} | given


def _register(kind: str, model: Any, code: Reader, **optional: Reader) -> None:
    optional["retired"] = _yes
    fields = (Field("code", True), Field("name", True, "Description"), *map(Field, optional))
    values = partial(_values, code, optional)
    KeyedFile(model, ("code",), fields, values, retires=True).register(kind)


_register(
    "types",
    EventType,
    _type,
    precedence=Row.integer,
    mir_group=_mir,
    dept=Row.code,
    hazard=_yes,
    officers=Row.integer,
    equipment=_words,
    search_words=_phrases,
    questions=_lines,
)
_register("mir", MirCode, _mir, heading=_yes)
_register("dispositions", Disposition, Row.code, issues_case=_yes)
