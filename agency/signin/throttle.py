"""Keeps the checking of passwords, which is slow by design, from taking dispatch's threads."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore, Lock

from agency.errors import CadError

#: Every failure takes this long, so that its speed does not tell which accounts exist.
FAILURE_SECONDS = 0.5

#: Requests admitted at once. Strangers cannot use up the places of those already at work.
STRANGERS, SIGNED_IN = BoundedSemaphore(3), BoundedSemaphore(2)
#: One hash at a time in a process: each takes 100 MB and a core.
hashing = Lock()


class Busy(CadError):
    status = 429


class NotProved(CadError):
    """A password or code was wrong, or the account is locked."""


@contextmanager
def admitted(*, signed_in: bool) -> Iterator[None]:
    places = SIGNED_IN if signed_in else STRANGERS
    if not places.acquire(blocking=False):
        raise Busy("Too many people are signing in at once. Try again in a moment.")
    began = time.monotonic()
    try:
        yield
    except NotProved:
        time.sleep(max(0, began + FAILURE_SECONDS - time.monotonic()))
        raise
    finally:
        places.release()
