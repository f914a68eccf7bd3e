"""The write lock: taking it, and seeing that nobody keeps dispatch waiting for it.

Whoever waits for the lock, and each web process, looks at its holder and has PostgreSQL end one
that stays. PostgreSQL's own time limits would not do: before version 17 it has none for a busy
transaction, and a client that is stopped in the middle of a result does not count as idle.
"""

import logging
import math
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, TypeVar

from django.db import InterfaceError, OperationalError, transaction

from agency.database import sql
from agency.django_private import driver_connection, in_transaction
from agency.errors import CadError, Refusal

WRITE_LOCK = 0x636164_01
#: A waiter then leaves the queue and joins it again, so that a stopped one drops out.
TURN_SECONDS = 1.0
#: The longest that the holder waits for a row.
ROW_SECONDS = 0.25
#: How long the lock may be held while another waits for it, and while nobody does.
HOLD_SECONDS, UNWANTED_HOLD_SECONDS = 2.0, 5.0
#: A command's tries for a row, before the one that has the row's holder ended, and that one's wait.
POLITE_TRIES, URGENT_ROW_SECONDS = 3, 1.5
#: A stopped holder is ended after this long, even if its work is lengthy or nobody watches.
LENGTHY_IDLE_SECONDS = 300
#: A connection's application_name, which tells the other processes how to treat it.
LENGTHY, URGENT = "cadweb lengthy", "cadweb urgent"

_LOCKS = f"""pg_locks WHERE locktype = 'advisory' AND objsubid = 1
    AND classid = {WRITE_LOCK >> 32} AND objid = {WRITE_LOCK & 0xFFFFFFFF}
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"""
# A commit is left alone, above all one that waits for a standby: ending it would undo nothing.
_MAY_END = f"""coalesce(usename = session_user AND application_name <> '{LENGTHY}'
    AND wait_event IS DISTINCT FROM 'SyncRep'
    AND NOT (state = 'active' AND query = 'COMMIT'), false)"""
_HOLDER = f"""SELECT pg_stat_clear_snapshot();
WITH locks AS MATERIALIZED (SELECT pid, virtualtransaction, granted FROM {_LOCKS})
SELECT pid, virtualtransaction, EXISTS (SELECT FROM locks WHERE NOT granted), {_MAY_END},
    coalesce(application_name = '{URGENT}' AND wait_event IN ('transactionid', 'tuple'), false)
FROM locks JOIN pg_stat_activity USING (pid) WHERE granted"""
_END = f"SELECT pid, pg_terminate_backend(pid) FROM pg_stat_activity WHERE {_MAY_END} AND "
_END_HOLDER = f"{_END} pid IN (SELECT pid FROM {_LOCKS} AND granted AND virtualtransaction = %s)"
_END_BLOCKERS = f"{_END} pid = ANY(pg_blocking_pids(%s::int))"
_HELD_UP = "NOT CONFIRMED: THE DATABASE IS HELD UP"
_WAITED_OUT = ("55P03", "40P01")  # lock_not_available, deadlock_detected

#: When a waiter gives up. Set in a web process, where someone awaits the answer; a job waits on.
patience_seconds = math.inf
_urgent = ContextVar("urgent", default=False)
#: Whether this code runs in a transaction that began by taking the lock, as a command's does.
in_a_hurry = ContextVar("in_a_hurry", default=False)

Result = TypeVar("Result")
log = logging.getLogger(__name__)


class RowBusy(Refusal, OperationalError):
    """A page shows it as a refusal, and whatever outlasts an absent database tries again."""

    def __init__(self) -> None:
        super().__init__(
            "Nothing was changed: other work, such as an import, is using this record."
            " Try again shortly."
        )


class Stalled(CadError, OperationalError):
    """Nothing was saved, and the same request may be sent again."""

    status = 503


class Holder(NamedTuple):
    pid: int
    transaction: str
    wanted: bool
    may_end: bool
    needs_row: bool


class Watch:
    """Times each holder from when it was first seen, for PostgreSQL does not say when it began."""

    def __init__(self) -> None:
        self._seen, self._since = "", 0.0

    def look(self, *, waiting: bool = False) -> bool:
        """End whoever is in the way. Returns whether the lock is stuck with one that cannot be."""
        found = sql.script(_HOLDER)
        if not found:
            return False
        holder, now = Holder(*found[0]), time.monotonic()
        if holder.transaction != self._seen:
            self._seen, self._since = holder.transaction, now
        held = now - self._since
        if holder.needs_row:
            _end(_END_BLOCKERS, holder.pid, "held a row that a command needs")
        elif held >= (HOLD_SECONDS if waiting or holder.wanted else UNWANTED_HOLD_SECONDS):
            _end(_END_HOLDER, holder.transaction, f"held the write lock for {held:.0f} s")
        # A backend that is stuck in the kernel, as on a failing disk, ignores being ended.
        return held > (UNWANTED_HOLD_SECONDS if holder.may_end else HOLD_SECONDS) + TURN_SECONDS


def _end(statement: str, whom: object, why: str) -> None:
    for pid, _ in sql.execute(statement, [whom]):
        log.warning("Ended database process %s, which %s.", pid, why)


@contextmanager
def held(query: str, *, lengthy: bool = False) -> Iterator[list[Any]]:
    """A transaction that has the lock, and the rows of a query sent in the same round trip."""
    try:
        with ExitStack() as stack:
            hurry = not (lengthy or in_transaction())
            rows = _take(stack, query, lengthy)
            stack.callback(in_a_hurry.reset, in_a_hurry.set(hurry))
            began = time.monotonic()
            try:
                yield rows
            except (OperationalError, InterfaceError) as error:
                seconds, wire = time.monotonic() - began, driver_connection()
                if seconds >= HOLD_SECONDS and (wire is None or wire.closed):
                    raise Stalled(
                        f"Nothing was changed: this work kept dispatch waiting for {seconds:.0f} s,"
                        " and the database ended it."
                    ) from error
                raise
    except OperationalError as error:
        # Outside the transaction, because foreign keys are checked, and wait, at the commit.
        if waited_out(error):
            raise RowBusy from error
        raise


def _take(stack: ExitStack, query: str, lengthy: bool) -> list[Any]:
    row_seconds, terms = ROW_SECONDS, ""
    if lengthy:
        row_seconds = 0
        terms = f"""SET LOCAL application_name = '{LENGTHY}';
            SET LOCAL idle_in_transaction_session_timeout = '{LENGTHY_IDLE_SECONDS}s';"""
    elif _urgent.get():
        row_seconds, terms = URGENT_ROW_SECONDS, f"SET LOCAL application_name = '{URGENT}';"
    # The query is a statement of its own, so that it sees what was committed during the wait.
    script = f"""SET LOCAL lock_timeout = '{TURN_SECONDS}s';
        SELECT pg_advisory_xact_lock({WRITE_LOCK});
        SET LOCAL lock_timeout = '{row_seconds}s'; {terms} {query}"""
    watch, deadline = Watch(), time.monotonic() + patience_seconds
    while True:
        try:
            with ExitStack() as attempt:
                attempt.enter_context(transaction.atomic())
                rows = sql.script(script)
                stack.push(attempt.pop_all())
                return rows
        except OperationalError as error:
            if not waited_out(error):
                raise
        if not lengthy and time.monotonic() > deadline:
            raise Stalled(_HELD_UP)
        watch.look(waiting=True)


def waited_out(error: Exception) -> bool:
    return isinstance(error, RowBusy) or getattr(error.__cause__, "sqlstate", None) in _WAITED_OUT


def insisting(attempt: Callable[[], Result]) -> Result:
    """For a command, which outranks other work: try again, and at last have the row's holder ended.

    The lock is free between the tries, so other commands go by.
    """
    for _ in range(POLITE_TRIES):
        try:
            return attempt()
        except RowBusy:
            time.sleep(ROW_SECONDS)
    token = _urgent.set(True)
    try:
        return attempt()
    except RowBusy as error:
        raise Stalled(_HELD_UP) from error
    finally:
        _urgent.reset(token)
