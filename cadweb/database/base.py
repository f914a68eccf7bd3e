import select
import time
from typing import Any

import psycopg
from django.db.backends.postgresql import base
from psycopg_pool import PoolTimeout

WAIT_SECONDS = 5
TRUSTED_SECONDS = 1


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        """Hand out a pooled connection only if it is alive, and as soon as the server is back.

        The pool's own check and reconnection sleep longer after each failure. Here one dead
        connection has all of them checked, and each short wait starts a new attempt to connect.
        """
        if not self.pool:
            return super().get_new_connection(conn_params)
        deadline = time.monotonic() + WAIT_SECONDS
        while True:
            try:
                return self._checked(super().get_new_connection(conn_params))
            except psycopg.OperationalError as error:
                if time.monotonic() > deadline or self.pool.closed:
                    raise PoolTimeout(f"no database connection in {WAIT_SECONDS} s") from error

    def _checked(self, connection: Any) -> Any:
        """A server that stops says so. Only one that may have gone silent has to be asked."""
        assert self.pool
        if time.monotonic() < getattr(connection, "trusted_until", 0) and not _has_news(connection):
            return connection
        try:
            self.pool.check_connection(connection)
        except psycopg.OperationalError:
            self.pool.putconn(connection)
            self.pool.check()
            raise
        connection.trusted_until = time.monotonic() + TRUSTED_SECONDS
        return connection


def _has_news(connection: psycopg.Connection[Any]) -> bool:
    watch = select.poll()
    watch.register(connection.fileno(), select.POLLIN)
    return bool(watch.poll(0))
