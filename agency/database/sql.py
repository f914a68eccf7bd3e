"""Queries for the path of a command, compiled once and prepared on the server.

The ORM spends several times longer building a small query than PostgreSQL spends running it, and
a command runs a dozen of them while it holds the write lock. Elsewhere, use the ORM as it is.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cache, cached_property
from typing import Any, Generic, ParamSpec, TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import DEFAULT_DB_ALIAS, connections, models

from agency.database.prepared import Statements
from agency.django_private import Plan, past_the_cursor, plan_of

_STORED_AS_IS: dict[type, type] = {models.CharField: str, models.TextField: str}

Arguments = ParamSpec("Arguments")
Row = TypeVar("Row", bound=models.Model)


def execute(sql: str, params: Sequence[Any] = ()) -> list[Any]:
    """Run one statement, and return its rows."""
    wire, djangos_errors = past_the_cursor(sql)
    with djangos_errors:
        return Statements.of(wire).run(sql, params)


def script(sql: str) -> list[Any]:
    """Run statements that take no parameters in one round trip, and return the last one's rows."""
    wire, djangos_errors = past_the_cursor(sql)
    with djangos_errors:
        return Statements.of(wire).run_script(sql)


class _Slot(models.Expression):
    """Stands for an argument while a query is compiled."""

    def __init__(self, at: int) -> None:
        super().__init__(models.Field())
        self.at = at

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return "%s", [self]


@models.Field.register_lookup
@models.ForeignKey.register_lookup
class AnyOf(models.Lookup[Any]):
    """`name__any=names` is `name__in` with one parameter, however many names there are."""

    lookup_name = "any"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, column_params = self.process_lhs(compiler, connection)
        values, value_params = self.process_rhs(compiler, connection)
        return f"{column} = ANY({values})", (*column_params, *value_params)


class compiled(Generic[Arguments, Row]):
    """Decorates a function that builds a queryset, and makes it return the rows.

    The function runs once, with stand-ins for its arguments, so it may only pass them to `filter`.
    Call it with plain values (keys, not rows), by position.
    """

    def __init__(self, build: Callable[Arguments, models.QuerySet[Row]]) -> None:
        self._build: Any = build

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> list[Row]:
        sql, params, read = self._plan
        return read(execute(sql, [args[p.at] if isinstance(p, _Slot) else p for p in params]))

    def first(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Row | None:
        return next(iter(self(*args, **kwargs)), None)

    @cached_property
    def _plan(self) -> Plan:
        return plan_of(self._build(*map(_Slot, range(self._build.__code__.co_argcount))))


def insert(row: models.Model) -> None:
    """Add a row whose columns hold plain values, and give it its key."""
    sql, fields = _insert_sql(type(row), row.pk is None)
    [(row.pk,)] = execute(sql, _values(row, fields, adding=True))
    row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS


def update(row: models.Model, attnames: Collection[str]) -> None:
    sql, fields = _update_sql(type(row), tuple(attnames))
    if not execute(sql, [*_values(row, fields, adding=False), row.pk]):
        raise ObjectDoesNotExist(f"{row._meta.verbose_name} {row.pk} has been deleted")


def _values(row: models.Model, fields: Sequence[Any], *, adding: bool) -> list[Any]:
    database, held = connections[DEFAULT_DB_ALIAS], vars(row)
    return [
        value
        if type(value := held.get(field.attname)) is _STORED_AS_IS.get(type(field))
        else field.get_db_prep_save(field.pre_save(row, adding), database)
        for field in fields
    ]


@cache
def _insert_sql(model: Any, needs_key: bool) -> tuple[str, list[Any]]:
    meta = model._meta
    fields = [field for field in meta.concrete_fields if not (field.primary_key and needs_key)]
    columns = ", ".join(f'"{field.column}"' for field in fields)
    slots = ", ".join("%s" for _ in fields)
    sql = f'INSERT INTO "{meta.db_table}" ({columns}) VALUES ({slots}) RETURNING "{meta.pk.column}"'
    return sql, fields


@cache
def _update_sql(model: Any, attnames: tuple[str, ...]) -> tuple[str, list[Any]]:
    meta = model._meta
    fields = [field for field in meta.concrete_fields if field.attname in attnames]
    sets = ", ".join(f'"{field.column}" = %s' for field in fields)
    return f'UPDATE "{meta.db_table}" SET {sets} WHERE "{meta.pk.column}" = %s RETURNING 1', fields
