"""Statements that are prepared once on a connection, and then run with one call into libpq.

A psycopg cursor gives up the interpreter several times in each statement, and the holder of the
write lock has to wait for it each time. It also forgets all that it has prepared at any rollback,
which is every refused command.

This is the only module that touches psycopg's private parts: its `Transformer`, its
`error_from_result`, and the libpq connection underneath its own.
"""

import re
from collections.abc import Sequence
from itertools import count
from typing import Any

import psycopg
from psycopg.adapt import PyFormat, Transformer
from psycopg.errors import error_from_result
from psycopg.pq import ConnStatus, ExecStatus, Format, TransactionStatus
from psycopg.pq.abc import PGresult

#: An update has a statement for each set of columns. Any beyond these are planned at each run.
MOST_PREPARED = 300

_SUCCEEDED = (ExecStatus.TUPLES_OK, ExecStatus.COMMAND_OK)
_IDLE = TransactionStatus.IDLE
_UNNAMED = b""


class Statements:
    """The statements prepared on one connection."""

    def __init__(self, connection: psycopg.Connection[Any]) -> None:
        self._connection, self._wire = connection, connection.pgconn
        context = connection.cursor()
        # Django's loader wraps this one in Python, to name the zone that the connection has anyway.
        moment = context.adapters.types["timestamptz"].oid
        plain = psycopg.adapters.get_loader(moment, Format.TEXT)
        assert plain
        context.adapters.register_loader(moment, plain)
        self._codec = Transformer(context)
        self._names: dict[tuple[str, tuple[int, ...] | None], bytes] = {}

    @staticmethod
    def of(connection: psycopg.Connection[Any]) -> "Statements":
        held = vars(connection)
        found: Statements = held.get("statements") or held.setdefault(
            "statements", Statements(connection)
        )
        return found

    def run(self, sql: str, params: Sequence[Any]) -> list[Any]:
        if self._must_begin():
            self._checked(self._wire.exec_(b"BEGIN"))
        codec = self._codec
        values: Any = codec.dump_sequence(params, [PyFormat.AUTO] * len(params))
        name = self._names.get((sql, codec.types)) or self._prepare(sql, codec.types)
        return self._rows(self._wire.exec_prepared(name, values, codec.formats))

    def run_script(self, sql: str) -> list[Any]:
        return self._rows(self._wire.exec_(f"{'BEGIN;' * self._must_begin()}{sql}".encode()))

    def _must_begin(self) -> bool:
        """psycopg leaves a transaction's BEGIN to its first statement."""
        return self._wire.transaction_status == _IDLE and not self._connection.autocommit

    def _rows(self, result: PGresult) -> list[Any]:
        self._codec.set_pgresult(self._checked(result))
        try:
            return self._codec.load_rows(0, result.ntuples, tuple)
        finally:
            self._codec.set_pgresult(None)

    def _prepare(self, sql: str, types: tuple[int, ...] | None) -> bytes:
        name = b"cadweb%d" % len(self._names) if len(self._names) < MOST_PREPARED else _UNNAMED
        places = count(1)
        numbered = re.sub("%[s%]", lambda mark: "%" if mark[0] == "%%" else f"${next(places)}", sql)
        self._checked(self._wire.prepare(name, numbered.encode(), types))
        if name:
            self._names[sql, types] = name
        return name

    def _checked(self, result: PGresult) -> PGresult:
        if result.status in _SUCCEEDED:
            return result
        error = error_from_result(result)
        # libpq's own report of a lost connection carries no SQLSTATE to tell its class by.
        if self._wire.status == ConnStatus.BAD and not isinstance(error, psycopg.OperationalError):
            raise psycopg.OperationalError(str(error))
        raise error
