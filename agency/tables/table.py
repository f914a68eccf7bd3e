"""A file's rows, by field."""

import weakref
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from agency.errors import BadInput
from agency.tables import process
from agency.tables.fields import Field, check_names
from agency.tables.reading import Order
from agency.tables.reading import Suits as Suits
from agency.tables.row import BadRow, Row

_DESCRIPTORS = (("/", "dev"), ("/", "proc"))


class _DateOrders:
    """Asks the child, which reads the file again. Rows hold this, so it keeps the child alive."""

    def __init__(self, reader: process.Reader) -> None:
        self._reader = reader
        self._known: dict[str, str] = {}
        weakref.finalize(self, reader.release)

    def of(self, field: str, example: str) -> str:
        if field not in self._known:
            self._known[field] = self._reader.ask("date order", field, example)
        return self._known[field]


class Table:
    """Iterates once, over rows and over the faults of rows too ragged to read."""

    def __init__(self, order: Order, suits: Suits | None) -> None:
        self._reader = process.Reader(order.path)
        self._orders = _DateOrders(self._reader)
        try:
            found = self._reader.open(order, suits or (lambda fields, shape: True))
        except BaseException:
            self._reader.release()
            raise
        self._projection: str = found["projection"]
        self.layer: str = found["layer"]
        self.columns: list[str] = found["columns"]
        self.warnings: list[str] = found["warnings"]
        #: Each field that was found, and its columns as `--map` would name them.
        self.mapping: dict[str, str] = {
            name: "+".join(self.columns[at] for at in ats) for name, ats in found["mapping"].items()
        }
        self.empty_rows = 0
        self._rows = (row for batch in self._reader.batches() for row in _with_shapes(*batch))

    def __iter__(self) -> Iterator[Row | BadRow]:
        for number, cells in self._rows:
            if cells is None:
                self.empty_rows += 1
            elif isinstance(cells, tuple):
                yield BadRow(number, *cells)
            else:
                yield Row(number, cells, self._orders, self._projection)


def _with_shapes(rows: list[Any], places: list[tuple[int, str]], stored: list[bytes]) -> list[Any]:
    if stored:
        import shapely

        shapes = shapely.from_wkb(stored, on_invalid="ignore").tolist()
        for (at, field), shape in zip(places, shapes, strict=True):
            rows[at][1][field] = "a broken shape" if shape is None else shape
    return rows


def open_table(
    path: Path,
    fields: Sequence[Field],
    *,
    columns: Mapping[str, str] | None = None,
    values: Mapping[str, Mapping[str, str]] | None = None,
    encoding: str = "",
    date_order: str = "",
    layer: str = "",
    subject: str = "",
    suits: Suits | None = None,
) -> Table:
    """`columns` is what `--map` said, and `values` what `--value` said, by field.

    Of several layers or sheets, `layer` names one. Otherwise it is the only one that has the
    required fields and `suits`, or the one of those that is called `subject`.
    """
    columns, values = columns or {}, values or {}
    check_names(fields, list(values), "--value")
    check_names(fields, list(columns), "--map")
    values = {name: dict(changes) for name, changes in values.items()}
    try:
        # The child has descriptors of its own, so /dev/stdin would name another file there.
        whole = path.resolve() if path.parts[:2] in _DESCRIPTORS else path.absolute()
        options = (encoding, date_order, layer, subject)
        return Table(Order(whole, tuple(fields), dict(columns), values, *options), suits)
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror or error}.") from None
