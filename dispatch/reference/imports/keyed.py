"""Imports of files whose rows each have a key. A second import updates in place."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils import timezone

from addressing.imports import Job, Kind, register
from agency.database.claims import claim
from agency.journal.record import Json, Record
from agency.models import Tracked
from agency.tables import BadRow, Field, Row
from dispatch.reference.spelling import READERS

MAX_CELL = 2000


@dataclass(frozen=True)
class Entry:
    #: By column of the table. One that is absent stays as it is on file.
    values: Json
    number: int = field(repr=False)


@dataclass(frozen=True)
class KeyedFile:
    model: type[Tracked]
    #: The model's fields that tell one row from another.
    key: tuple[str, ...]
    fields: tuple[Field, ...]
    #: Reads a row's values, where the reference files' spellings will not do.
    values: Callable[[Row], Json] | None = None
    #: The file's name for a field of the model, where they differ.
    names: Mapping[str, str] = field(default_factory=dict)
    #: Whether a row that a replacing import lacks is marked `retired` instead of deleted.
    retires: bool = False

    def register(self, name: str) -> None:
        register(Kind(name, self.fields, self.read, self.store))

    def read(self, row: Row) -> Entry:
        """The row once the model's own checks pass, with whatever they tidied."""
        values = (self.values or self._as_spelled)(row)
        new = self.model(**values)
        try:
            new.full_clean(validate_unique=False, validate_constraints=False)
        except ValidationError as error:
            name, (problem, *_) = next(iter(error.message_dict.items()))
            name = "" if name == NON_FIELD_ERRORS else self.names.get(name, name)
            cell = f"{row.text(name, MAX_CELL)[:40]!r}: " if row.has(name) else ""
            raise row.bad(name, f"{cell}{problem}".rstrip(".")) from None
        return Entry({name: getattr(new, name) for name in values}, row.number)

    def _as_spelled(self, row: Row) -> Json:
        values = {}
        for wanted in self.fields:
            if row.has(name := wanted.name):
                column: Any = self.model._meta.get_field(name)
                coded = name in READERS or name == "telephone"
                text = row.code(name, MAX_CELL) if coded else row.text(name, MAX_CELL)
                if wanted.required and not text.strip("-"):
                    raise row.bad(name, "is empty")
                try:
                    values[column.attname] = READERS.get(name, str)(text)
                except ValueError as error:
                    raise row.bad(name, str(error)) from None
        return values

    def store(self, job: Job[Entry]) -> None:
        entries = [entry for _, entry in job.rows]
        claim(self.model)
        rows = self.model._default_manager
        on_file = {self._identity(old): old for old in rows.all()}
        named = []
        first_rows: dict[str, int] = {}
        added, changed = [], []
        for entry in entries:
            new = self.model(**entry.values)
            identity = self._identity(new)
            named.append(new)
            if (first := first_rows.setdefault(identity, entry.number)) != entry.number:
                same = " and ".join(self.names.get(name, name) for name in self.key)
                raise BadRow(
                    entry.number, "", f"has the {same} of row {first}, but differs from it"
                )
            if (old := on_file.pop(identity, None)) is None:
                added.append(new)
            elif edit := _apply(entry.values, old):
                changed.append((old, edit))
        absent = self.missed(list(on_file.values()), named)
        job.report.counts.update(
            {
                "added": len(added),
                "changed": len(changed),
                "unchanged": len(first_rows) - len(added) - len(changed),
                "removed" if job.replace else "on file and not in this file": len(absent),
            }
        )
        removed = absent if job.replace else []
        if self.retires:
            changed += [(old, _apply({"retired": True}, old)) for old in removed]
            removed = []
        rows.filter(pk__in=[old.pk for old in removed]).delete()
        rows.bulk_create(added, batch_size=1000)
        if columns := sorted({name for _, edit in changed for name in edit}):
            rows.bulk_update([old for old, _ in changed], columns, batch_size=200)
        draft = Record(now=timezone.now(), zone=None, action="", changes=job.changes)
        for old, edit in changed:
            old._note(draft, "changed", edit)
        for how, whole in (("added", added), ("removed", removed)):
            for row in whole:
                row._note(draft, how, row._values())

    def missed(self, others: list[Any], named: list[Any]) -> list[Any]:
        """Of the rows on file that the file does not name, those that `--replace` takes away."""
        return [old for old in others if not getattr(old, "retired", False)]

    def _identity(self, row: Tracked) -> str:
        return repr([getattr(row, name) for name in self.key]).upper()


def _apply(values: Json, old: Tracked) -> dict[str, list[Any]]:
    before = dict(vars(old))
    vars(old).update(values)
    return {name: [before[name], value] for name, value in old.unsaved().items()}
