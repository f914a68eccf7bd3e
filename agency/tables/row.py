"""One row's cells, read as text, codes, numbers, dates and shapes."""

import datetime
import math
import re
from decimal import Decimal
from typing import Any, Protocol

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.dates import in_utc, parse_moment

MAX_TEXT = 200
_WHOLE = re.compile(r"([+-]?[0-9]{1,9}|[0-9]{1,3}(?:[, ][0-9]{3}){1,2})(?:[.,]0{1,2}|\.0{4,})?")
_FROM_SPREADSHEET = re.compile(r"([0-9]+)\.0+")
_EXPONENT = re.compile(r"([0-9])\.([0-9]+)E\+([0-9]{1,2})")
SRID = re.compile(r"SRID=([0-9]+);", re.I)


class Orders(Protocol):
    def of(self, field: str, example: str) -> str: ...


class BadRow(BadInput):
    """A fault of one row, which `--skip-bad-rows` may pass over."""

    def __init__(self, number: int, field: str, problem: str) -> None:
        super().__init__(f"Row {number}{f', {field}' if field else ''}: {problem}.")


class Row:
    """Each getter gives "" or None for a blank cell, and for a field that the file lacks."""

    __slots__ = ("_cells", "_orders", "_projection", "number")

    def __init__(self, number: int, cells: dict[str, Any], orders: Orders, projection: str) -> None:
        self._projection = projection
        self._orders = orders
        self.number = number
        self._cells = cells

    def bad(self, field: str, problem: str) -> BadRow:
        return BadRow(self.number, field, problem)

    def fill(self, values: dict[str, str]) -> None:
        self._cells.update(values)

    def has(self, field: str) -> bool:
        return field in self._cells

    def text(self, field: str, limit: int = MAX_TEXT) -> str:
        text = self._cells.get(field, "")
        if not isinstance(text, str):
            raise self.bad(field, "is a shape, not text")
        if len(text) > limit:
            raise self.bad(field, f"is longer than {limit} characters")
        return text

    def code(self, field: str, limit: int = MAX_TEXT) -> str:
        """Upper case, with the 421.0 of a spreadsheet put back to 421."""
        if field not in self._cells:
            return ""
        text = self.text(field, limit).upper()
        if "." not in text:
            return text
        if short := _EXPONENT.fullmatch(text):
            if len(short[2]) < int(short[3]):
                raise self.bad(field, f"{text} has lost digits in a spreadsheet. Format it as text")
            text = f"{Decimal(text):f}"
        whole = _FROM_SPREADSHEET.fullmatch(text)
        return whole[1] if whole else text

    def integer(self, field: str) -> int | None:
        if not (text := self.text(field)):
            return None
        if len(text) < 10 and text.isascii() and text.isdigit():
            return int(text)
        if _EXPONENT.fullmatch(text):
            text = self.code(field)
        if not (whole := _WHOLE.fullmatch(text.replace("\u2212", "-"))):
            raise self.bad(field, f"{text!r} is not a whole number")
        return int(whole[1].replace(",", "").replace(" ", ""))

    def decimal(self, field: str) -> float | None:
        """For quantities under a thousand, where a comma can only be a decimal point."""
        if not (text := self.text(field)):
            return None
        try:
            value = float(text.replace(",", ".").replace("\u2212", "-"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.bad(field, f"{text!r} is not a number")
        return value

    def date(self, field: str, *, past: bool = False) -> datetime.date | None:
        written = self._written_moment(field, past)
        return written.date() if written else None

    def moment(self, field: str, zone: datetime.tzinfo) -> datetime.datetime | None:
        """The cell's date and time in UTC. `zone` is used if the cell names no time zone."""
        written = self._written_moment(field, past=False)
        return in_utc(written, zone) if written else None

    def _written_moment(self, field: str, past: bool) -> datetime.datetime | None:
        if not (text := self.text(field)):
            return None
        try:
            written = parse_moment(text, lambda day: self._orders.of(field, day), past=past)
        except (ValueError, OverflowError):
            raise self.bad(field, f"{text!r} is not a date") from None
        # Records systems write 9999 for "never", which no zone can be applied to on its last day.
        return written.replace(day=1) if written.year == datetime.MAXYEAR else written

    def shape(self, field: str) -> Any:
        """A shapely geometry in degrees: the file's own, or read from WKT."""
        if field not in self._cells:
            return None
        import shapely

        shape = self._cells[field]
        if isinstance(shape, str):
            srid = SRID.match(shape)
            text = shape[srid.end() :] if srid else shape
            if limits.too_deep(text, "()"):
                raise self.bad(field, f"is nested more than {limits.MAX_NESTING} deep")
            try:
                shape = shapely.from_wkt(text)
            except (shapely.errors.ShapelyError, NotImplementedError, UnicodeError):
                raise self.bad(field, f"{text[:60]!r} is not a shape that can be read") from None
            if declared := f"EPSG:{srid[1]}" if srid else self._projection:
                from agency.tables.projection import to_degrees

                shape = to_degrees(declared)(shape)
        if shape.is_empty:
            return None
        if not (abs(shapely.get_coordinates(shape)) <= (180, 90)).all():
            problem = "is not in longitude and latitude, and no projection is declared that fits"
            raise self.bad(field, problem)
        return shape
