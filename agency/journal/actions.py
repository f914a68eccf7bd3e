"""The one way to change anything: one lock, one transaction, one hash-chained entry."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import wraps
from typing import Any, ParamSpec, Protocol, TypeVar, cast

import orjson
from django.db import transaction
from django.utils import timezone

from agency.database import lock, sql
from agency.journal import feed
from agency.journal.models import JournalEntry
from agency.journal.record import Record, current, open_record

WRITE_LOCK = lock.WRITE_LOCK
FIRST_HASH = "0" * 64

_NEWEST = "SELECT seq, hash FROM agency_journalentry ORDER BY seq DESC LIMIT 1"
_OPENING = f"""SELECT seq, hash, time_zone FROM (SELECT) AS always
    LEFT JOIN ({_NEWEST}) AS newest ON true LEFT JOIN agency_settings ON true"""


class Author(Protocol):
    """Whom an entry names. It is an `Actor`, which this layer lies too low to import."""

    @property
    def name(self) -> str: ...

    @property
    def position(self) -> str: ...


@dataclass(frozen=True)
class Outcome:
    """The line that answers an action, and the row that it was about."""

    message: str
    subject: Any = None
    #: What the answer has to say beyond its one line.
    lines: Sequence[str] = ()


Arguments = ParamSpec("Arguments")
Result = TypeVar("Result", bound=Outcome)


def journalled(action: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Run an action inside `writing`. The entry takes its name and its outcome's message."""

    @wraps(action)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with writing(cast(Author, kwargs["actor"]), action.__name__) as record:
            outcome = action(*args, **kwargs)
            record.message = outcome.message
            return outcome

    return run


@contextmanager
def writing(actor: Author, action: str = "", *, lengthy: bool = False) -> Iterator[Record]:
    """Hold the write lock, and journal whatever the block changes. Nested blocks share an entry.

    The lock lasts until the commit, so numbers are gapless and in commit order, and rows read
    inside the block cannot change under it. Do slow work first: a block that keeps dispatch
    waiting is ended, and one that meets a locked row is refused. `lengthy` lifts both limits, for
    filling a system that nobody works on yet.
    """
    if outer := open_record.get():
        outer.action = outer.action or action
        outer.position = outer.position or actor.position
        yield outer
        return
    with feed.expecting(), lock.held(_OPENING, lengthy=lengthy) as [(seq, digest, zone)]:
        record = Record(now=timezone.now(), zone=zone, action=action, position=actor.position)
        token = open_record.set(record)
        try:
            yield record
        finally:
            open_record.reset(token)
        if not record.empty and not transaction.get_rollback():
            entry = _append(actor, record, seq or 0, digest or FIRST_HASH)
            # Not a partial: Django logs a failure under the function's __qualname__.
            transaction.on_commit(lambda: feed.publish(entry), robust=True)


def now() -> datetime:
    """The time of the action in progress: every row that it stamps gets the same one."""
    return current().now


def note(kind: str, key: str, **facts: Any) -> None:
    """Journal something that no tracked row shows, such as an import or a read."""
    current().changes.append({"kind": kind, "key": key, "noted": facts})
    current().subjects.add(f"{kind}:{key}")


def announce(text: str, *, areas: Iterable[str] = (), alert: bool = False) -> None:
    """Tell the operators of these areas, or everyone if there are none."""
    notice = {"text": text, "areas": list(areas), "tone": "alert" if alert else "info"}
    current().notices.append(notice)


def head() -> tuple[int, str]:
    """The newest entry's number and hash."""
    newest = sql.execute(_NEWEST)
    return newest[0] if newest else (0, FIRST_HASH)


def _append(actor: Author, record: Record, seq: int, previous_hash: str) -> JournalEntry:
    rows = [
        {"kind": kind, "key": key, "state": state} for (kind, key), state in record.rows.items()
    ]
    content = {"changes": record.changes, "rows": rows, "notices": record.notices}
    entry = JournalEntry(
        seq=seq + 1,
        at=record.now,
        actor=actor.name,
        position=record.position,
        action=record.action,
        message=record.message,
        subjects=sorted(record.subjects),
        body=orjson.dumps(content, default=str).decode(),
        previous_hash=previous_hash,
    )
    entry.hash = entry.digest()
    sql.insert(entry)
    return entry


def first_time(form_id: object) -> bool:
    """Whether a page's form is being sent for the first time. A double click sends its id twice."""
    subject = f"form:{form_id}"
    current().subjects.add(subject)
    return not JournalEntry.objects.filter(subjects__contains=[subject]).exists()
