"""Putting in an event's timeline what no changed row would show."""

from agency.journal import note
from complaints.models import Event


def tell_timeline(event: Event, kind: str, text: str, *, police_only: bool = False) -> None:
    """Call it inside a journalled action. The text is shown as it is."""
    note("event", event.number, told=text, about=kind, police_only=police_only)
