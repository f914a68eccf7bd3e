"""Opens an import's file, with the fields that have one value in every row."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from unicodedata import normalize

from agency.errors import BadInput
from agency.tables import BadRow, Field, Row, Suits, Table, open_table
from agency.tables.fields import check_names, fields_found


@dataclass(frozen=True)
class Opened:
    source: Table
    fixed: dict[str, str]
    warnings: list[str]

    @property
    def mapping(self) -> dict[str, str]:
        """A value stands in quotes where a column's name would."""
        return self.source.mapping | {name: f'"{text}"' for name, text in self.fixed.items()}

    def __iter__(self) -> Iterator[Row | BadRow]:
        for row in self.source:
            if isinstance(row, Row):
                row.fill(self.fixed)
            yield row


def open_file(
    path: Path,
    fields: Sequence[Field],
    *,
    columns: Mapping[str, str] | None,
    fixed: Mapping[str, str] | None,
    suits: Suits | None = None,
    **options: Any,
) -> Opened:
    given = {name: " ".join(normalize("NFC", text).split()) for name, text in (fixed or {}).items()}
    check_names(fields, list(given), "--set")
    for name, text in given.items():
        if not text or not text.isprintable():
            raise BadInput(f"--set {name} is empty, or holds a character that cannot be shown.")
    table = open_table(
        path,
        [replace(field, required=False) if field.name in given else field for field in fields],
        columns={**(columns or {}), **dict.fromkeys(given, "")},
        suits=suits and (lambda found, shape: suits({*found, *given}, shape)),
        **options,
    )
    overruled = fields_found([f for f in fields if f.name in given], table.columns, columns or {})
    warnings = [
        f"--set {name} overrules the file's own column for it." for name in sorted(overruled)
    ]
    return Opened(table, given, [*table.warnings, *warnings])
