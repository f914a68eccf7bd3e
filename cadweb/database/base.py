import select
import time
from collections.abc import Callable
from typing import Any

import psycopg
from psycopg_pool import PoolTimeout

from agency.django_private import PooledBackend

WAIT_SECONDS = 5
TRUSTED_SECONDS = 1


class DatabaseWrapper(PooledBackend):
    def draw(self, pool: Any, connect: Callable[[], Any]) -> Any:
        """Hand out a pooled connection only if it is alive, and as soon as the server is back.

        The pool's own check and reconnection sleep longer after each failure. Here one dead
        connection has all of them checked, and each short wait starts a new attempt to connect.
        """
        deadline = time.monotonic() + WAIT_SECONDS
        while True:
            try:
                return self._checked(pool, connect())
            except psycopg.OperationalError as error:
                if time.monotonic() > deadline or pool.closed:
                    raise PoolTimeout(f"no database connection in {WAIT_SECONDS} s") from error

    def _checked(self, pool: Any, connection: Any) -> Any:
        """A server that stops says so. Only one that may have gone silent has to be asked."""
        if time.monotonic() < getattr(connection, "trusted_until", 0) and not _has_news(connection):
            return connection
        try:
            pool.check_connection(connection)
        except psycopg.OperationalError:
            pool.putconn(connection)
            pool.check()
            raise
        connection.trusted_until = time.monotonic() + TRUSTED_SECONDS
        return connection


def _has_news(connection: psycopg.Connection[Any]) -> bool:
    watch = select.poll()
    watch.register(connection.fileno(), select.POLLIN)
    return bool(watch.poll(0))
