"""The only module that touches Django's private parts: those that its documentation leaves out.

Read it against Django's source before raising the bound in pyproject.toml. A model's `_meta`,
`_state` and `_default_manager` are documented, and may be used anywhere. This module is loaded
before the apps are, so it imports no model.
"""

from collections.abc import Awaitable, Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import IO, Any

import psycopg
from django.core.handlers.asgi import ASGIHandler
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.postgresql import base
from django.db.models import QuerySet
from django.db.models.query import get_related_populators
from django.http import HttpRequest, HttpResponseBase

#: A query's SQL, its parameters, and the function that makes its records into model rows.
Plan = tuple[str, Sequence[Any], Callable[[list[Any]], list[Any]]]


def plan_of(queryset: QuerySet[Any]) -> Plan:
    """It follows `select_related`, but sets no annotations and prefetches nothing."""
    compiler: Any = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
    sql, params = compiler.as_sql()
    columns = [column for column, *_ in compiler.select]
    names = [columns[at].target.attname for at in compiler.klass_info["select_fields"]]
    converters = compiler.get_converters(columns)
    # The stubs describe Django 6, where this takes one more argument.
    related = get_related_populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]

    def read(records: list[Any]) -> list[Any]:
        rows = []
        for record in compiler.apply_converters(records, converters):
            row = queryset.model.from_db(DEFAULT_DB_ALIAS, names, record[: len(names)])
            for populator in related:
                populator.populate(record, row)
            rows.append(row)
        return rows

    return sql, params, read


def sql_of(queryset: QuerySet[Any, Any]) -> tuple[str, Sequence[Any]]:
    return queryset.query.sql_with_params()


def past_the_cursor(sql: str) -> tuple[psycopg.Connection[Any], AbstractContextManager[None]]:
    """Do what a cursor does before a statement.

    Returns psycopg's connection, and a context that turns its errors into Django's.
    """
    database: Any = connections[DEFAULT_DB_ALIAS]
    if database.connection is None or database.needs_rollback:
        database.validate_no_broken_transaction()
        database.ensure_connection()
    if database.force_debug_cursor:
        database.queries_log.append({"sql": sql, "time": "0"})
    return database.connection, database.wrap_database_errors


def driver_connection() -> Any:
    """psycopg's connection for this thread, or None if it has none."""
    return connection.connection


def connection_options() -> dict[str, Any]:
    """The arguments with which psycopg can open another connection to the same database."""
    return connection.get_connection_params()


def in_transaction() -> bool:
    return connection.in_atomic_block


def server_side_cursor() -> Any:
    return connection.chunked_cursor()


def check_deferred_constraints() -> None:
    connection.check_constraints()


def table_names() -> list[str]:
    return connection.introspection.table_names()


def quoted(name: str) -> str:
    return connection.ops.quote_name(name)


def sequence_resets(models: list[Any]) -> list[str]:
    """The statements that move each table's sequence past its highest key."""
    return connection.ops.sequence_reset_sql(no_style(), models)


def forget_key(session: Any) -> None:
    """What Django's own session stores do when they find no row."""
    session._session_key = None


def mark_as_typed(command: Any) -> None:
    """A mistake in its arguments then prints the usage and exits, as under `manage.py`."""
    command._called_from_command_line = True


class PooledBackend(base.DatabaseWrapper):
    """Django's PostgreSQL backend, with a say in how a connection is drawn from the pool."""

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        connect = partial(super().get_new_connection, conn_params)
        return self.draw(self.pool, connect) if self.pool else connect()

    def draw(self, pool: Any, connect: Callable[[], Any]) -> Any:
        raise NotImplementedError


class SteppedHandler(ASGIHandler):
    """The steps of Django's ASGI handler, for a subclass that picks the thread for each."""

    def __init__(self) -> None:
        self.load_middleware(is_async=False)

    async def take_body(self, receive: Callable[[], Awaitable[Any]]) -> IO[bytes]:
        return await self.read_body(receive)

    def answer(
        self, scope: dict[str, Any], body: IO[bytes]
    ) -> tuple[HttpRequest | None, HttpResponseBase]:
        """Run the middleware and the view in this thread. A malformed request comes back None."""
        request, refusal = self.create_request(scope, body)
        response = self.get_response(request) if request else refusal
        assert response is not None
        return request, response

    async def deliver(
        self, response: HttpResponseBase, send: Callable[[Any], Awaitable[None]]
    ) -> None:
        await self.send_response(response, send)
