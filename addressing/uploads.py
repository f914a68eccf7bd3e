"""An uploaded file in the worker: what an import would make of it, and the import itself."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from addressing.imports import Kind, import_file
from addressing.imports.opening import open_file
from addressing.imports.run import kind_named
from agency.errors import BadInput
from agency.jobs import files
from agency.jobs.runs import Run
from agency.models import StoredFile
from agency.tables import BadRow, Field, Row, open_table
from agency.tables.fields import choose_columns

FIRST_ROWS = 8
SAMPLED_ROWS = 500
_FAULT = re.compile(r"Row (\d+)(?:, (\w+))?: (.*)", re.DOTALL)


@contextmanager
def _opened(run: Run) -> Iterator[tuple[Kind[Any], Path]]:
    kind = kind_named(run.params["kind"])
    run.actor.require(*kind.roles)
    file = StoredFile.objects.filter(pk=run.params["file"], owner=run.job.owner).first()
    if not file:
        raise BadInput("The upload is no longer kept. Upload the file again.")
    run.progress("Opening the file")
    with files.on_disk(file) as path:
        yield kind, path


def preview(run: Run) -> dict[str, Any]:
    """Goes as far as it can, so that whatever stops it can be fixed beside what was found."""
    found: dict[str, Any] = {"columns": [], "fields": [], "rows": []}
    reading, chosen = run.params["reading"], run.params["columns"]
    fixed = run.params.get("fixed", {})
    with _opened(run) as (kind, path):
        try:
            optional = [replace(field, required=False) for field in kind.fields]
            try:
                table = open_file(
                    path,
                    kind.fields,
                    columns=chosen,
                    fixed=fixed,
                    subject=kind.name,
                    suits=kind.suits,
                    **reading,
                ).source
            except BadInput:
                unmapped = {field.name: "" for field in optional}
                table = open_table(path, optional, columns=unmapped, **reading)
            columns, reading = table.columns, reading | {"layer": table.layer}
            found["columns"] = [column.replace("\0", "") for column in columns]
            found["samples"] = _samples(path, columns, reading)
            for field in kind.fields:
                own = {name: text for name, text in chosen.items() if name == field.name}
                try:
                    places = choose_columns([field], columns, own)
                except BadInput:
                    places = {}
                mapped = [columns[at] for at in places.get(field.name, [])]
                found["fields"].append(
                    {
                        "name": field.name,
                        "required": field.required and field.name not in fixed,
                        "columns": mapped,
                    }
                )
            mapping = {field["name"]: "+".join(field["columns"]) for field in found["fields"]}
            opened = open_file(
                path, optional, columns=mapping, values=run.params["values"], fixed=fixed, **reading
            )
            found["heads"] = list(opened.mapping)
            found["rows"] = [
                [row.number, *(_shown(row, name) for name in found["heads"])]
                for row in islice(opened, FIRST_ROWS)
                if isinstance(row, Row)
            ]
            found |= _import(run, path, dry_run=True, skip_bad_rows=True)
        except BadInput as error:
            faults, rest = _sorted(str(error).replace(f"{path.parent}/", "").splitlines())
            found |= {"faults": faults, "problem": " ".join(rest) or "The file cannot be loaded."}
    return found


def _samples(path: Path, columns: list[str], reading: dict[str, Any]) -> list[list[str]]:
    """A few of each column's values, since a name such as CADRA does not say what it holds."""
    named = {f"column{at}": column for at, column in enumerate(columns)}
    try:
        table = open_table(path, [Field(name, False) for name in named], columns=named, **reading)
        rows = [row for row in islice(table, SAMPLED_ROWS) if isinstance(row, Row)]
    except BadInput:
        rows = []
    values = (dict.fromkeys(_shown(row, name) for row in rows if row.has(name)) for name in named)
    return [[text.replace("\0", "") for text in islice(distinct, 3)] for distinct in values]


def load(run: Run) -> dict[str, Any]:
    with _opened(run) as (_, path):
        return _import(run, path, dry_run=False, skip_bad_rows=run.params["skip_bad_rows"])


def _import(run: Run, path: Path, *, dry_run: bool, skip_bad_rows: bool) -> dict[str, Any]:
    total = run.params.get("rows")

    def on_row(count: int) -> None:
        if count == total:
            run.progress(f"Saving {count:,} rows", 0.8)
        elif count % 100 == 1:
            stage = f"Row {count:,} of {total:,}" if total else f"Checking row {count:,}"
            run.progress(stage, 0.8 * count / total if total else None)

    report = import_file(
        run.params["kind"],
        path,
        actor=run.actor,
        columns=run.params["columns"],
        values=run.params["values"],
        fixed=run.params.get("fixed"),
        replace=run.params["replace"],
        dry_run=dry_run,
        skip_bad_rows=skip_bad_rows,
        on_row=on_row,
        **run.params["reading"],
    )
    faults, warnings = _sorted(report.warnings)
    return {
        "counts": list((+report.counts).items()),
        "read": report.counts["rows read"],
        "bad": report.counts["bad"],
        "faults": faults,
        "warnings": warnings,
    }


def _sorted(lines: list[str]) -> tuple[list[Any], list[str]]:
    """The faults of rows, as row, field and problem, and all other lines."""
    lines = [line.replace("\0", "") for line in lines]
    faults = [found.groups("") for line in lines if (found := _FAULT.fullmatch(line))]
    return faults, [line for line in lines if not _FAULT.fullmatch(line)]


def _shown(row: Row, field: str) -> str:
    try:
        text = row.text(field, limit=1 << 30)
    except BadRow:
        return "(shape)"
    return text if len(text) <= 60 else f"{text[:59]}…"
