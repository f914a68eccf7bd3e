"""The log: each event as it was first routed, and in full when it closed."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

import orjson

from agency.actors import Actor
from agency.database import sql
from agency.database.snapshots import one_instant
from agency.errors import BadInput
from agency.journal import note, writing
from agency.models import Settings
from complaints.models import Event
from dispatch.failure.text import Stories
from dispatch.history.readers import Reader
from dispatch.history.timeline import timeline_of

BATCH = 500
# `+ 0` keeps the planner on the index of subjects, and off a walk of the journal from its start.
_FIRST_ENTRIES = """
SELECT number, (SELECT body FROM agency_journalentry WHERE seq = (
    SELECT min(seq + 0) FROM agency_journalentry WHERE subjects @> ARRAY['event:' || number]))
FROM unnest(%s::text[]) AS number
"""


class Mark(NamedTuple):
    """Where an entry stands in the log."""

    at: datetime
    closing: bool
    number: str


def day_bounds(day: date) -> tuple[datetime, datetime]:
    if not 1900 < day.year < 9000:
        raise BadInput("Enter a date of this era.")
    start = datetime.combine(day, time(), Settings.current().zone)
    return start, start + timedelta(days=1)


def marks_of_day(day: date) -> list[Mark]:
    start, end = day_bounds(day)
    return sorted(
        Mark(at, column == "closed_at", number)
        for column in ("routed_at", "closed_at")
        for at, number in Event.objects.filter(
            **{f"{column}__gte": start, f"{column}__lt": end}
        ).values_list(column, "number")
    )


def marks_of(events: Iterable[Event]) -> list[Mark]:
    return sorted(
        Mark(at, closing, event.number)
        for event in events
        for at, closing in ((event.routed_at, False), (event.closed_at, True))
        if at
    )


def entries(marks: Sequence[Mark], actor: Actor | None = None) -> Iterator[list[str]]:
    """Each is a heading and the lines under it. With no actor, fire staff may read all of it."""
    reader = Reader(actor or Actor.system("log"))
    numbers = {mark.number for mark in marks}
    events, stories = Event.objects.in_bulk(numbers), Stories(numbers, Settings.current().zone)
    routed = _as_first_routed([mark.number for mark in marks if not mark.closing])
    for at, closing, number in marks:
        event, head = events[number], f"{stories.dated(at)}  {number}"
        if closing:
            how = [event.closed_as.upper(), event.mir + event.disposition]
            how += [(event.duplicate_of_id and f"OF {event.duplicate_of_id}") or ""]
            how += [f"(ROUTED {stories.clock(event.routed_at, at)})"]
            timeline = stories.timeline(event, timeline_of(event, reader))
            told = [*stories.form(event), *stories.units(event), *timeline]
            yield [f"{head}  CLOSED {' '.join(filter(None, how))}", *told]
        else:
            event = routed.get(number, event)
            yield [f"{head}  ROUTED", *stories.form(event), *stories.narrative(event, until=at)]


def export_day(actor: Actor, day: date) -> str:
    with one_instant():
        marks = marks_of_day(day)
        parts = [f"LOG OF {day}  {len(marks)} ENTRIES"]
        for start in range(0, len(marks), BATCH):
            parts += map("\n".join, entries(marks[start : start + BATCH], actor))
    with writing(actor, "export_log"):
        note("log", "export", day=day)
    return "\n\n".join(parts) + "\n"


def _as_first_routed(numbers: list[str]) -> dict[str, Event]:
    """From the journal, since the row has later edits. It lacks events loaded in bulk."""
    columns = {column.attname for column in Event._meta.concrete_fields}
    found = {}
    for number, body in sql.execute(_FIRST_ENTRIES, [numbers]):
        for change in orjson.loads(body)["changes"] if body else ():
            if (change["kind"], change["key"]) == ("event", number) and "added" in change:
                event = Event(**{k: v for k, v in change["added"].items() if k in columns})
                event.routed_at = datetime.fromisoformat(change["added"]["routed_at"])
                found[number] = event
    return found
