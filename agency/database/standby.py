"""Keeps commits on two servers while a standby answers, and dispatch going when none does.

Replication is PostgreSQL's and promotion is a person's. This only switches the primary between
waiting for a standby and not waiting, and tells the supervisor. See docs/standby.md.
"""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal

import psycopg
from django.conf import settings
from psycopg.sql import SQL

from agency.actors import Actor
from agency.alerts.actions import open_alerts, raise_alert, withdraw_alert
from agency.database import sql
from agency.django_private import connection_options
from agency.journal import Outcome, announce, journalled

State = Literal["none", "synchronous", "alone"]

LOOK_SECONDS = 0.25
#: The longest that commits wait for a standby.
PATIENCE_SECONDS = 2.0
#: How long a standby must keep up before commits wait for it again.
STEADY_SECONDS = 3.0
TOPIC = "standby"

STATE = """
SELECT current_setting('synchronous_standby_names') <> '',
    EXISTS (SELECT FROM pg_stat_replication WHERE sync_state IN ('sync', 'quorum'))
"""
PROGRESS = """
SELECT current_setting('synchronous_standby_names'), pg_current_wal_flush_lsn() - '0/0', (
    SELECT max(flush_lsn) - '0/0' FROM pg_stat_replication
    WHERE state = 'streaming' AND lower(application_name) = ANY(%s))
"""

log = logging.getLogger(__name__)


def state() -> State:
    """`alone` means that there should be a second copy of each commit, and there is not."""
    [(waiting, served)] = sql.execute(STATE)
    if waiting and served:
        return "synchronous"
    return "alone" if waiting or settings.STANDBYS else "none"


def tell_of_change(known: State | None) -> State:
    """Only a change raises the alarm, so that one the supervisor has acknowledged stays so."""
    found = state()
    if found != known and (found == "alone") != open_alerts().filter(topic=TOPIC).exists():
        report_standby(actor=Actor.system("timer"), alone=found == "alone")
    return found


@journalled
def report_standby(*, actor: Actor, alone: bool) -> Outcome:
    if alone:
        text = "NO STANDBY DATABASE: NEW CALLS ARE ON ONE SERVER ONLY"
        raise_alert(text, topic=TOPIC)
    else:
        text = "THE STANDBY DATABASE ALARM IS OVER"
        withdraw_alert(TOPIC)
        announce(text)
    return Outcome(text)


class Guard:
    """Acts while every commit hangs, so it uses no commit, no lock and no pooled connection.

    Any number may run at once: each decides from what the primary says.
    """

    def __init__(self, names: list[str]) -> None:
        self.names = names
        self.quorum = "ANY 1 ({})".format(", ".join(f'"{name}"' for name in names))
        self._kept_up_at = self._lagged_at = time.monotonic()

    def run(self, stop: threading.Event) -> None:
        params = connection_options()
        failing = False
        while not stop.is_set():
            try:
                with psycopg.connect(**params, autocommit=True) as primary:
                    written = 0
                    while not stop.wait(LOOK_SECONDS):
                        written = self._look(primary, written)
                        failing = False
            except psycopg.Error as error:
                if not failing:
                    log.warning("The standby cannot be watched: %s", error)
                failing = True
                stop.wait(LOOK_SECONDS)

    def _look(self, primary: psycopg.Connection[Any], awaited: int) -> int:
        """Takes and returns the position in the log that a standby has to reach.

        Progress is the test, because a frozen standby stays listed as streaming for a minute.
        """
        [(setting, written, copied)] = primary.execute(PROGRESS, [self.names])
        now = time.monotonic()
        reached = copied is not None and copied >= awaited
        if reached:
            self._kept_up_at, awaited = now, written
        away = now - self._kept_up_at
        if copied is None or away > PATIENCE_SECONDS / 2:
            self._lagged_at = now
        if setting and away > PATIENCE_SECONDS:
            _wait_for(primary, "")
        elif setting != self.quorum and now - self._lagged_at > STEADY_SECONDS:
            _wait_for(primary, self.quorum)
        return awaited


def _wait_for(primary: psycopg.Connection[Any], standbys: str) -> None:
    primary.execute(SQL("ALTER SYSTEM SET synchronous_standby_names = {}").format(standbys))
    primary.execute("SELECT pg_reload_conf()")
    log.warning("Commits now wait for %s.", standbys or "no standby")


@contextmanager
def guarded() -> Iterator[None]:
    """Within the block, no commit waits long for a standby that has gone."""
    stop = threading.Event()
    if settings.STANDBYS:
        guard = Guard(settings.STANDBYS)
        threading.Thread(target=guard.run, args=[stop], name="standby", daemon=True).start()
    try:
        yield
    finally:
        stop.set()
