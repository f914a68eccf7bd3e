"""The base of every row whose changes are journalled."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from types import SimpleNamespace
from typing import Any, ClassVar, Self

from django.contrib.postgres.fields import ArrayField
from django.db import models

from agency.database import sql
from agency.journal.actions import writing
from agency.journal.record import Json, Record, current, open_record


class Tracked(models.Model):
    """A row that tells the open journal record what `save` and `delete` did to it.

    `save` writes only the columns that changed since loading, so it never undoes another's edit to
    a different column. It takes plain values, not expressions. Bulk writes are not seen: add a
    `journal.note` for those.
    """

    #: Names the row in the journal and on the live feed. The default is the model's name.
    journal_kind: ClassVar[str] = ""
    #: Columns journalled as changed, without their values.
    secret_fields: ClassVar[tuple[str, ...]] = ()
    #: Columns journalled in full, whose values the admin's journal page does not show.
    restricted_fields: ClassVar[tuple[str, ...]] = ()
    #: Whether `live_state` goes out to the consoles.
    live: ClassVar[bool] = False

    _loaded: Json

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        adding = self._state.adding
        loaded = {} if adding else getattr(self, "_loaded", {})
        changed = self.unsaved(options.get("update_fields"))
        if not adding:
            changed.pop(self._meta.pk.attname, None)
            if not changed:
                return
        with _record() as record:
            if adding:
                sql.insert(self)
            else:
                sql.update(self, changed)
            self._loaded = loaded | changed | {self._meta.pk.attname: self.pk}
            if adding:
                self._note(record, "added", {k: v for k, v in changed.items() if v or v == 0})
            else:
                self._note(record, "changed", {k: [loaded.get(k), v] for k, v in changed.items()})
            self.publish()

    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        with _record() as record:
            self._note(record, "removed", self._values())
            if self.live:
                record.rows[self.kind_name(), self.journal_key] = None
            return super().delete(*args, **options)

    @classmethod
    def from_db(
        cls, db: str | None, field_names: Collection[str], values: Collection[Any], **options: Any
    ) -> Self:
        row = super().from_db(db, field_names, values, **options)
        row._loaded = _kept(cls, dict(zip(field_names, values, strict=True)))
        return row

    def refresh_from_db(self, using: Any = None, fields: Any = None, *args: Any, **kw: Any) -> None:
        super().refresh_from_db(using, fields, *args, **kw)
        self._loaded = getattr(self, "_loaded", {}) | self._values(fields)

    def unsaved(self, only: Collection[str] | None = None) -> Json:
        """The columns that differ from what was loaded or last saved."""
        loaded = {} if self._state.adding else getattr(self, "_loaded", {})
        return {k: v for k, v in self._values(only).items() if k not in loaded or loaded[k] != v}

    @classmethod
    def kind_name(cls) -> str:
        return cls.journal_kind or str(cls._meta.model_name)

    @property
    def journal_key(self) -> str:
        return str(self.pk)

    def journal_subjects(self) -> list[str]:
        """What the history can be searched by, such as `event:26-000123`."""
        return [f"{self.kind_name()}:{self.journal_key}"]

    def live_state(self) -> Mapping[str, Any] | None:
        """The row as consoles hold it, or None once it has left the board."""
        return None

    def publish(self) -> None:
        """Send the row to the consoles with this action's entry, changed or not."""
        if self.live:
            current().rows[self.kind_name(), self.journal_key] = self.live_state()

    def _values(self, only: Collection[str] | None = None) -> Json:
        held = self.__dict__
        columns = _columns(type(self))
        if only is not None:
            columns = {key: name for key, name in columns.items() if key in only or name in only}
        return _kept(type(self), {key: held[key] for key in columns if key in held})

    def _note(self, record: Record, how: str, values: Json) -> None:
        shown = {k: "(secret)" if k in self.secret_fields else v for k, v in values.items()}
        record.changes.append({"kind": self.kind_name(), "key": self.journal_key, how: shown})
        record.subjects.update(self.journal_subjects())


@cache
def _columns(model: Any) -> dict[str, str]:
    return {column.attname: column.name for column in model._meta.concrete_fields}


@cache
def _mutable(model: Any) -> list[str]:
    kinds = ArrayField | models.JSONField
    return [column.attname for column in model._meta.concrete_fields if isinstance(column, kinds)]


def _kept(model: Any, values: Json) -> Json:
    """With copies of its lists and objects, so that a change made in place shows."""
    for name in _mutable(model):
        if isinstance(value := values.get(name), list | dict):
            values[name] = value.copy()
    return values


@contextmanager
def _record() -> Iterator[Record]:
    """The open record. Django's own stray writes, such as a password's rehash, get their own."""
    if record := open_record.get():
        yield record
        return
    with writing(SimpleNamespace(name="(system)", position=""), "save") as record:
        yield record
