"""Waits for the switch on a thread of the process that took the command.

So a check needs neither Redis nor a worker, and never queues behind an import. If the process
dies, the watchdog of any other, or of the next, says NO ANSWER.
"""

import logging
from collections.abc import Callable
from functools import partial
from threading import BoundedSemaphore, Lock, Thread
from time import sleep

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection

from agency.actors import Actor
from agency.journal.record import Json, stamp
from dispatch.inquiries import switch
from dispatch.inquiries.answers import record_failure, record_verdict
from dispatch.inquiries.models import Inquiry

#: How long after NO ANSWER the line stays open for a late one.
LATE_SECONDS = 300
MOST_OPEN = 100
#: One a second, so that a hit outlasts a restart of the database.
STORE_ATTEMPTS = 120

log = logging.getLogger(__name__)
_lines = BoundedSemaphore(MOST_OPEN)
#: Answers that come together must not take every pooled connection to wait for the write lock.
_storing = Lock()
_SWITCH = Actor.system("switch")


def forward(inquiry: Inquiry) -> None:
    """Call it after the commit. It returns at once."""
    question = {
        "id": str(inquiry.pk),
        "kind": inquiry.subject,
        "terms": inquiry.terms,
        "asked_by": inquiry.asked_by,
        "position": inquiry.asker.name,
        "asked_at": stamp(inquiry.asked_at),
    }
    if _lines.acquire(blocking=False):
        Thread(target=_consult, args=(inquiry.pk, question), name="switch", daemon=True).start()
    else:
        record_failure(actor=_SWITCH, key=inquiry.pk, cause=f"{MOST_OPEN} INQUIRIES ARE WAITING")


def _consult(key: int, question: Json) -> None:
    seconds = settings.SWITCH_TIMEOUT + LATE_SECONDS
    try:
        verdict = switch.ask(settings.SWITCH_URL, settings.SWITCH_TOKEN, question, seconds=seconds)
    except switch.NoAnswer as cause:
        log.warning("Inquiry %s: %s %r", key, cause, cause.__context__ or "")
        _store(partial(record_failure, actor=_SWITCH, key=key, cause=str(cause)))
    else:
        _store(partial(record_verdict, actor=_SWITCH, key=key, verdict=verdict))
    finally:
        _lines.release()


def _store(write: Callable[[], object]) -> None:
    for left in reversed(range(STORE_ATTEMPTS)):
        try:
            with _storing:
                write()
            return
        except (InterfaceError, OperationalError):
            if not left:
                raise
        finally:
            connection.close()
        sleep(1)
