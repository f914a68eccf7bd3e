"""The timers. Every web process runs them, so they need neither Redis nor Celery."""

import logging
from collections.abc import Callable, Collection
from typing import TypeVar

from django.db import connection
from django.utils import timezone

from agency.actors import Actor
from agency.areas.queries import all_areas
from agency.database import lock
from agency.django_private import in_transaction
from agency.models import Settings
from complaints.actions.collapse import is_due, review_areas
from dispatch.emergencies.actions import follow_fixes
from dispatch.failure.alerts import watch_records
from dispatch.inquiries.answers import record_silence, unanswered_by
from dispatch.lookouts.actions import expire_lookouts
from dispatch.lookouts.queries import expired_by
from dispatch.scheduled.opening import open_due_calls
from dispatch.timers.actions import mark_overdue, newly_overdue

#: A longer wait between two ticks means that the service was down, and counts for nothing.
LONGEST_TICK_SECONDS = 5

TICK = """
INSERT INTO agency_serviceclock AS clock (id, seconds, ticked_at) VALUES (1, 0, now())
ON CONFLICT (id) DO UPDATE SET ticked_at = now(), seconds = clock.seconds + CASE
    WHEN now() - clock.ticked_at BETWEEN interval '0' AND make_interval(secs => %s)
    THEN extract(epoch FROM now() - clock.ticked_at) ELSE 0 END
RETURNING seconds
"""
# Skipping locked rows keeps this write, which bypasses the write lock, out of any deadlock.
HEARD = """
UPDATE agency_area SET heard_at = %s WHERE name IN (
    SELECT name FROM agency_area WHERE operator_id = ANY(%s) AND heard_at IS NOT NULL
    FOR NO KEY UPDATE SKIP LOCKED)
"""

#: The timers that raised when they last ran, each with its SQLSTATE if the database refused.
failing: dict[str, str] = {}

Result = TypeVar("Result")
log = logging.getLogger(__name__)


def tick(heard: Collection[int] = ()) -> None:
    """Advance the service clock, note whose consoles were heard, and act on what is due."""
    clock = run_alone(_advance_clock, heard)
    run_alone(follow_fixes)
    run_alone(_mark_overdue)
    run_alone(_record_silence)
    run_alone(_expire_lookouts)
    run_alone(open_due_calls)
    if clock is not None:
        run_alone(_review_areas, clock)
        run_alone(watch_records, clock)


def run_alone(timer: Callable[..., Result], *args: object) -> Result | None:
    """A timer's failure is logged once, shows in health, and keeps no other from running."""
    name = timer.__name__
    try:
        result = lock.insisting(lambda: timer(*args))
    except Exception as error:
        if name not in failing:
            log.warning("The timer %s failed and will be retried.", name, exc_info=True)
        failing[name] = getattr(error.__cause__, "sqlstate", None) or ""
        if not in_transaction():
            connection.close()  # it may be broken
        return None
    failing.pop(name, None)
    return result


def writes_are_refused() -> bool:
    """The clock is written each second, so it is the first to meet a full or read-only database."""
    return failing.get(_advance_clock.__name__) in ("53100", "25006")


def _advance_clock(heard: Collection[int]) -> float:
    with connection.cursor() as cursor:
        cursor.execute(TICK, [LONGEST_TICK_SECONDS])
        clock: float = cursor.fetchone()[0]
        if heard:
            cursor.execute(HEARD, [clock, list(heard)])
    return clock


def _review_areas(clock: float) -> None:
    settings = Settings.current()
    if any(is_due(area, clock, settings) for area in all_areas()):
        review_areas(actor=Actor.system("timer"), clock=clock)


def _mark_overdue() -> None:
    if newly_overdue(timezone.now()):
        mark_overdue(actor=Actor.system("timer"))


def _record_silence() -> None:
    if unanswered_by(timezone.now()):
        record_silence(actor=Actor.system("timer"))


def _expire_lookouts() -> None:
    if expired_by(timezone.now()):
        expire_lookouts(actor=Actor.system("timer"))
