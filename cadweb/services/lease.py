"""A claim on the embedded PostgreSQL, which runs while at least one process holds a claim."""

import os
import subprocess
import sys
import time
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Self

from psycopg import pq

from cadweb.errors import SetupError
from cadweb.folder import DataFolder
from cadweb.services import postgres
from cadweb.services.locks import is_free, try_lock
from cadweb.services.process import PYTHON, Process
from cadweb.services.waiting import waiting_for

START_SECONDS = 300
#: The keeper kills a server that takes 60.
STOP_SECONDS = 80
RESTART_SECONDS = 2


class Lease:
    def __init__(self, folder: DataFolder) -> None:
        self.folder = folder
        self._keeper: Process | None = None
        self._next_start = 0.0
        self._advice = (
            f"See {folder.log_file('postgres')}, and the process in {folder.pid_file('keeper')}."
        )

    def __enter__(self) -> Self:
        self.folder.create()
        for _ in waiting_for("the last run's database to stop", STOP_SECONDS, self._advice):
            if claim := try_lock(self.folder, "lease", shared=True):
                self._claim = claim
                break
        try:
            self._await_server()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *failure: object) -> None:
        """Give up the claim and, if it was the last, stay until the server has gone."""
        self._claim.close()
        for _ in waiting_for("the database to stop", STOP_SECONDS, self._advice):
            if is_free(self.folder, "keeper"):
                break
            if not is_free(self.folder, "lease") and is_free(self.folder, "lease", shared=True):
                return
        if self._keeper:
            self._keeper.wait()

    def tend(self) -> None:
        """Start a keeper unless one is running."""
        if (self._keeper and self._keeper.poll() is None) or time.monotonic() < self._next_start:
            return
        if lock := try_lock(self.folder, "keeper"):
            self._next_start = time.monotonic() + RESTART_SECONDS
            with lock, self.folder.open_log("postgres") as log:
                self._keeper = subprocess.Popen(
                    [*PYTHON, "cadweb.services.keeper", self.folder.path],
                    stdin=subprocess.DEVNULL,
                    stdout=log,
                    stderr=log,
                    pass_fds=[lock.fileno()],
                    start_new_session=True,
                )
            with suppress(OSError):
                self.folder.record_pid("keeper", self._keeper.pid)

    def _await_server(self) -> None:
        if not self.folder.cluster.exists():
            print(f"Making a new database in {self.folder.path}...", file=sys.stderr)
        self.folder.create_sockets()
        address = f"{postgres.url(self.folder)}&connect_timeout=2".encode()
        for _ in waiting_for("the database to start", START_SECONDS, self._advice):
            if self._keeper and self._keeper.poll():
                raise SetupError(f"The database did not start:\n{self.folder.log_tail('postgres')}")
            self.tend()
            if pq.PGconn.ping(address) == pq.Ping.OK:
                return


def database_running(folder: DataFolder) -> AbstractContextManager[Lease | None]:
    """A lease on the embedded server, or nothing when DATABASE_URL names another."""
    return nullcontext() if os.environ.get("DATABASE_URL") else Lease(folder)
