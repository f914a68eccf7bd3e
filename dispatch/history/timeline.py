"""An event's one timeline: which journal entries make it, and what a reader gets of them."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, TypedDict

from django.db.models import Model, Q
from django.utils import timezone

from agency.journal.record import Json, Stamp, stamp
from agency.models import JournalEntry
from complaints.models import Event, Kind, State
from complaints.queries import remarks_of
from dispatch.history.readers import Reader
from dispatch.history.steps import Step, read_steps
from dispatch.history.story import Story
from dispatch.messages.models import Message, MessageKind
from dispatch.units.models import Assignment
from dispatch.units.queries import assignments_of


class TimelineEntry(TypedDict):
    seq: Annotated[int, "Its journal entry. The lines of one action share it."]
    at: Stamp
    who: Annotated[str, "The position and the serial, as far as they are known"]
    kind: Annotated[str, "remark for a remark"]
    text: str


def timeline_of(event: Event, reader: Reader, *, after: int | None = None) -> list[TimelineEntry]:
    """In order of time. Call it inside `one_instant`, so that the rows fit the journal."""
    assignments = assignments_of(event.number)
    wanted, messages = Q(subjects__contains=[f"event:{event.number}"]), []
    if assignments:
        # Messages do not name the event, and neither do the first release's entries about units.
        span = _span(assignments)
        messages = _messages(assignments, span)
        others = {f"unit:{one.unit_name}" for one in assignments}
        others |= {f"message:{message.pk}" for message in messages}
        wanted |= Q(at__range=span, subjects__overlap=sorted(others))
    if after is not None and not JournalEntry.objects.filter(wanted, seq__gt=after).exists():
        return []
    steps = read_steps(wanted)
    if not any(event.number in step.new("event") for step in steps):
        steps.insert(0, _as_loaded(event, assignments, steps))
    story, entries = Story(event.number, assignments, messages), []
    for step in steps:
        for line in story.tell(step):
            if (after is None or step.seq > after) and (text := reader.text(line)):
                at, who = line.at or step.at, step.who if line.who is None else line.who
                entries.append(
                    TimelineEntry(seq=step.seq, at=stamp(at), who=who, kind=line.kind, text=text)
                )
    return sorted(entries, key=lambda entry: entry["at"])


def _span(assignments: Sequence[Assignment]) -> tuple[datetime, datetime]:
    start = min(one.dispatched_at for one in assignments)
    return start, max(one.ended_at or timezone.now() for one in assignments)


def _messages(assignments: Sequence[Assignment], span: tuple[datetime, datetime]) -> list[Message]:
    """Between the room and these units. An inquiry's answer and an AK have lines of their own."""
    tours = {one.unit_id for one in assignments}
    up = Q(from_unit__in=tours, to_unit=None)
    down = Q(to_unit__in=tours, from_unit=None, kind=MessageKind.TEXT)
    messages = Message.objects.filter(up | down, sent_at__range=span, to_all=False)
    return list(messages.prefetch_related("from_unit", "to_unit"))


def _as_loaded(event: Event, assignments: Sequence[Assignment], later: Sequence[Step]) -> Step:
    """An event that was loaded in bulk has no entry of its making, so its rows stand in for one."""
    values = _values(event)
    for step in reversed(later):
        values |= {name: old for name, (old, _) in step.edits("event").get(event.pk, {}).items()}
    if values["kind"] == Kind.CALL:
        values["state"] = State.QUEUED
    first = Step(0, event.routed_at, "", added={"event": {event.number: values}})
    for kind, rows in (("remark", remarks_of(event.number)), ("assignment", assignments)):
        known = {key for step in later for key in step.new(kind)}
        first.added[kind] = {str(row.pk): _values(row) for row in rows if str(row.pk) not in known}
    return first


def _values(row: Model) -> Json:
    return {column.attname: getattr(row, column.attname) for column in row._meta.concrete_fields}
