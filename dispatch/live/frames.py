"""What goes down a socket, as text. docs/api.md describes each frame."""

import threading
from typing import cast

import orjson
from django.db.models import QuerySet
from django.utils import timezone

from agency import journal
from agency.database import sql
from agency.journal import feed
from agency.journal.record import Json, stamp
from agency.models import JournalEntry
from dispatch.audience import Audience
from dispatch.live.board import snapshot
from dispatch.live.shapes import Board, Change, Heartbeat, RowChange, Snapshot
from dispatch.mobile.queries import CarView, FieldView
from dispatch.mobile.surroundings import Around

#: Further behind than this, a fresh snapshot is the quicker way to catch up.
MOST_REPLAYED = 500
HASH_SHOWN = 16

_snapshots: dict[Audience, tuple[tuple[int, str], int, bytes]] = {}
_snapshot_lock = threading.Lock()


def change(audience: Audience, message: Json) -> str:
    seq = message["seq"]
    frame = Change(
        type="change",
        seq=seq,
        hash=message["hash"][:HASH_SHOWN],
        after=seq - 1,
        rows=cast(list[RowChange], audience.rows(message["rows"])),
        notices=message["notices"],
    )
    return _text(frame)


def heartbeat(seq: int, *, stalled: bool = False) -> str:
    return _text(Heartbeat(type="beat", seq=seq, now=stamp(timezone.now()), stalled=stalled))


def field(view: CarView) -> str:
    return _text({**view, "now": stamp(timezone.now())})


def around(frame: Around) -> str:
    return _text(frame)


def whole_board(seq: int, rows: dict[str, Json] | orjson.Fragment) -> Snapshot:
    digest, now = hash_at(seq)[:HASH_SHOWN], stamp(timezone.now())
    return Snapshot(type="snapshot", seq=seq, hash=digest, now=now, rows=cast(Board, rows))


@sql.compiled
def _entries_after(seq: int) -> QuerySet[JournalEntry]:
    entries = JournalEntry.objects.filter(seq__gt=seq).order_by("seq")
    return entries.only("body", "hash", "previous_hash")[:MOST_REPLAYED]


def entries_after(seq: int) -> list[Json]:
    return [feed.message(entry) for entry in _entries_after(seq)]


def hash_at(seq: int) -> str:
    found = sql.execute("SELECT hash FROM agency_journalentry WHERE seq = %s", [seq])
    return str(found[0][0]) if found else journal.FIRST_HASH


def catch_up(audience: Audience, after: int | None, digest: str = "") -> tuple[int, list[str]]:
    """The frames that bring a client up to date, and the number that they bring it to.

    After a promotion or a restore, a number may belong to another entry than the one that the
    client was sent. The start of that entry's hash, `digest`, tells them apart.
    """
    head = journal.head()
    if (
        after is not None
        and 0 <= head[0] - after <= MOST_REPLAYED
        and hash_at(after).startswith(digest)
    ):
        missed = entries_after(after)
        return after + len(missed), [change(audience, message) for message in missed]
    # After a restart every console asks at once, and all but the first get the same bytes.
    with _snapshot_lock:
        if audience not in _snapshots or _snapshots[audience][0] != head:
            seq, rows = snapshot(audience)
            _snapshots[audience] = head, seq, orjson.dumps(rows)
        _, seq, encoded = _snapshots[audience]
    return seq, [_text(whole_board(seq, orjson.Fragment(encoded)))]


def _text(frame: Snapshot | Change | Heartbeat | FieldView | Around) -> str:
    return orjson.dumps(frame).decode()


#: The released name of `heartbeat`.
beat = heartbeat
