"""Putting in an event's timeline what no changed row would show, and recording who read it."""

from datetime import timedelta

from django.utils import timezone

from agency.actors import Actor
from agency.journal import note, writing
from agency.models import JournalEntry
from complaints.models import Event

#: The action of a reading. A console makes these by itself, so no report counts them as commands.
READING = "read_event"


def tell_timeline(event: Event, kind: str, text: str, *, police_only: bool = False) -> None:
    """Call it inside a journalled action. The text is shown as it is."""
    note("event", event.number, told=text, about=kind, police_only=police_only)


def note_reading(actor: Actor, event: Event) -> None:
    """Under a subject of its own, since a reading is no part of the event's story."""
    with writing(actor, READING):
        note("event_read", event.number)


def has_read(actor: Actor, event: Event, *, within: timedelta) -> bool:
    readings = JournalEntry.objects.filter(subjects__contains=[f"event_read:{event.number}"])
    since = timezone.now() - within
    return any(at > since for at in readings.filter(actor=actor.name).values_list("at", flat=True))
