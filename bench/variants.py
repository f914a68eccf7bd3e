"""The web process of the `shortcuts` section: /api/v1/variant/NAME takes one short cut out."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any
from unittest.mock import patch

import psycopg
from django.core.asgi import get_asgi_application
from django.db import connection, models

from bench.shortcuts import VARIANTS
from cadweb.asgi import application as product

# isort: split
from agency.database import sql
from agency.database.prepared import Statements
from agency.django_private import driver_connection


def _rows(cursor: Any, statement: str, params: Any, **options: Any) -> list[Any]:
    with cursor:
        cursor.execute(statement, params, **options)
        while cursor.nextset():
            pass
        return list(cursor.fetchall()) if cursor.description else []


def _by_django(_: object, statement: str, params: Sequence[Any] | None = None) -> list[Any]:
    return _rows(connection.cursor(), statement, params)


def _by_psycopg(_: object, statement: str, params: Sequence[Any]) -> list[Any]:
    wire = driver_connection()
    wire.prepare_threshold = 0
    try:
        return _rows(psycopg.Cursor(wire), statement, params, prepare=True)
    finally:
        wire.prepare_threshold = None


_REPLACEMENTS: dict[str, list[tuple[Any, str, Any]]] = {
    "all": [],
    "again": [],
    "compiled": [(sql.compiled, "__call__", lambda self, *args: list(self._build(*args)))],
    "prepared": [(Statements, "run", _by_django), (Statements, "run_script", _by_django)],
    "libpq": [(Statements, "run", _by_psycopg), (Statements, "run_script", _by_django)],
    "writes": [
        (sql, "insert", lambda row: models.Model.save(row, force_insert=True)),
        (sql, "update", lambda row, names: models.Model.save(row, update_fields=list(names))),
    ],
    "handler": [
        (
            product,
            "application_mapping",
            product.application_mapping | {"http": get_asgi_application()},
        )
    ],
}
_in_force = ExitStack()


async def application(scope: Any, receive: Any, send: Any) -> None:
    name = scope.get("path", "").removeprefix("/api/v1/variant/")
    if name not in VARIANTS:
        await product(scope, receive, send)
        return
    _in_force.close()
    for replacement in _REPLACEMENTS[name]:
        _in_force.enter_context(patch.object(*replacement))
    await send({"type": "http.response.start", "status": 204})
    await send({"type": "http.response.body"})
