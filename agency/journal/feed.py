"""Hands each committed journal entry to the web processes.

Delivery is a shortcut, never a promise: each web process also polls the journal, so a lost
message only delays a screen, and a command never waits on Redis for long.
"""

import asyncio
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer

from agency.journal.models import JournalEntry
from agency.journal.record import Json

GROUP = "journal"
SEND_SECONDS = 0.25

log = logging.getLogger(__name__)

#: Set in a web process, which delivers to its own consoles first and then tells the others.
local_delivery: Callable[[Json], None] | None = None
#: This process's transactions that hold the write lock or wait for it.
_writers: set[object] = set()


@contextmanager
def expecting() -> Iterator[None]:
    """Around a transaction that may publish an entry."""
    _writers.add(writer := object())
    try:
        yield
    finally:
        _writers.discard(writer)


def more_coming() -> bool:
    """Asked during a delivery: whether another writer is right behind this one."""
    return len(_writers) > 1


def message(entry: JournalEntry) -> Json:
    """The part of an entry that consoles may be sent. The audit detail stays in the database."""
    content = entry.content
    chain = {"seq": entry.seq, "hash": entry.hash, "previous_hash": entry.previous_hash}
    return chain | {"rows": content["rows"], "notices": content["notices"]}


def publish(entry: JournalEntry) -> None:
    if local_delivery:
        local_delivery(message(entry))
    else:
        async_to_sync(_send_once)(message(entry))


async def send(change: Json) -> None:
    try:
        async with asyncio.timeout(SEND_SECONDS):
            await get_channel_layer().group_send(GROUP, change)
    except Exception as error:  # whatever Redis does, the entry is on disk and will be polled
        log.debug("entry %s was not published: %r", change["seq"], error)


async def _send_once(change: Json) -> None:
    await send(change)
    with suppress(Exception):  # the connection belongs to this short-lived event loop
        await get_channel_layer().flush()
