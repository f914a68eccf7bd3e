"""From a file to the cells of each field. It runs in a child process, for a `Table`."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unicodedata import normalize

from agency.errors import BadInput
from agency.tables import limits
from agency.tables.dates import DateOrders
from agency.tables.fields import GEOMETRY, Field, choose_columns, doubts, fields_found, fold
from agency.tables.polygons import is_tangled
from agency.tables.row import SRID
from agency.tables.sheet import Layer, Sheet
from agency.tables.sources import Source

_NOTHING = frozenset(("<NULL>", "NULL", "#N/A", "N/A", "\\N"))
#: In this case only, because Nan is a name.
_NOT_A_NUMBER = ("NaN", "nan")
_FORMULA_ERRORS = frozenset(("#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"))
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)}

#: Whether a layer with these fields, drawn as "point", "line", "polygon" or "", is of use.
Suits = Callable[[Collection[str], str], bool]
#: A row's cells by field, or else the field at fault and its problem. None is an empty row.
Cells = dict[str, Any] | tuple[str, str] | None


@dataclass(frozen=True)
class Order:
    """The arguments of `open_table`."""

    path: Path
    fields: Sequence[Field]
    columns: Mapping[str, str]
    values: Mapping[str, Mapping[str, str]]
    encoding: str
    date_order: str
    layer: str
    subject: str


class Reading:
    def __init__(self, order: Order, suits: Suits) -> None:
        fields, columns = order.fields, order.columns
        headings = {heading for field in fields for heading in field.headings}
        headings |= {fold(name) for text in columns.values() for name in (text, *text.split("+"))}

        def fits(sheet: Sheet) -> bool:
            found = fields_found(fields, sheet.columns, columns)
            needed = {field.name for field in fields if field.required}
            needed |= {name for name, text in columns.items() if text}
            return not sheet.empty and needed <= found and suits(found, sheet.shape)

        source = self._source = Source(order.path, order.encoding, headings - {""})
        chosen = _choose_layer(source.layers, order.layer, order.subject, fits)
        sheet = self.sheet = chosen.read()
        if not sheet.columns:
            raise BadInput("The file is empty.")
        limits.check_count("columns", len(sheet.columns), limits.MAX_COLUMNS)
        mapping = self.mapping = choose_columns(fields, sheet.columns, columns)
        unnamed = [field for field in fields if field.name not in columns]
        sheet.warnings += doubts(unnamed, sheet.columns, mapping)
        if len(source.layers) > 1 and not order.layer:
            sheet.warnings.append(f"Read the layer {chosen.name}. --layer chooses another.")
        self.layer = chosen.name if len(source.layers) > 1 else ""
        self.orders = DateOrders(order.date_order, lambda: _texts(chosen.read(), mapping))
        self._values = {
            name: {old.strip().casefold(): new for old, new in changes.items()}
            for name, changes in order.values.items()
        }
        self._projections: set[str] = set()

    def __iter__(self) -> Iterator[tuple[int, Cells]]:
        columns = self.sheet.columns
        width = len(columns)
        for number, cells in self.sheet.rows:
            limits.check_count("rows", number, limits.MAX_ROWS)
            if cells == columns or _blank(cells):
                yield number, None
            elif len(cells) > width and any(cell.strip() for cell in cells[width:]):
                yield number, ("", f"has {len(cells)} cells under {width} column names")
            else:
                yield number, self._by_field([*cells, *[""] * (width - len(cells))])

    def _by_field(self, cells: Sequence[Any]) -> Cells:
        found = {}
        for name, positions in self.mapping.items():
            value = cells[positions[0]]
            if isinstance(value, str):
                if len(positions) > 1:
                    parts = [str(cells[at]) for at in positions]
                    value = " ".join(p for p in parts if p.strip().upper() not in _NOTHING)
                if "\0" in value:
                    return name, "holds a NUL character"
                if not value.isascii():
                    value = normalize("NFC", value).translate(_FULL_WIDTH)
                value = " ".join(value.split())
                if name in self._values:
                    value = self._values[name].get(value.casefold(), value)
                if value in _FORMULA_ERRORS:
                    return name, f"is the spreadsheet error {value}"
                if not value or value.upper() in _NOTHING or value in _NOT_A_NUMBER:
                    continue
                if ";" in value and (srid := SRID.match(value)):
                    # Each takes the importer's process a long time to look up.
                    self._projections.add(srid[1])
                    count = len(self._projections)
                    limits.check_count("projections", count, limits.MAX_PROJECTIONS)
            if name == GEOMETRY and is_tangled(value):
                return name, f"crosses itself more than {limits.MAX_CROSSINGS:,} times"
            found[name] = value
        return found


def _texts(sheet: Sheet, mapping: dict[str, list[int]]) -> Iterator[tuple[int, str, str]]:
    for number, cells in sheet.rows:
        for name, (at, *_) in mapping.items():
            if at < len(cells) and isinstance(cells[at], str):
                yield number, name, cells[at].strip()


def _blank(cells: Sequence[Any]) -> bool:
    filled = next(filter(None, cells), "")
    return isinstance(filled, str) and not filled.strip() and not "".join(map(str, cells)).strip()


def _choose_layer(
    layers: list[Layer], named: str, subject: str, fits: Callable[[Sheet], bool]
) -> Layer:
    def listed(layers: list[Layer]) -> str:
        return ", ".join(layer.name[:60] for layer in layers)

    if named:
        found = [layer for layer in layers if layer.name == named]
        found = found or [layer for layer in layers if fold(layer.name) == fold(named)]
        if len(found) != 1:
            count = "more than one" if found else "no"
            raise BadInput(f"The file has {count} layer {named}. Its layers are {listed(layers)}.")
        return found[0]
    shown = [layer for layer in layers if not layer.hidden] or layers
    if len(shown) == 1:
        return shown[0]
    fitting, filled = [], []
    for layer in shown:
        try:
            sheet = layer.read()
        except BadInput as error:  # it may be the one that was meant
            raise BadInput(f"Layer {layer.name}: {error} --layer chooses another.") from None
        fitting += [layer] if fits(sheet) else []
        filled += [] if sheet.empty else [layer]
    for found in (fitting, [f for f in fitting if fold(f.name) == fold(subject)], filled):
        if len(found) == 1:
            return found[0]
    if fitting:
        raise BadInput(f"Several layers fit: {listed(fitting)}. Choose one with --layer NAME.")
    raise BadInput(
        "No layer has rows and the columns needed. Choose one with --layer NAME to see what it "
        f"lacks. The layers are {listed(layers)}."
    )
