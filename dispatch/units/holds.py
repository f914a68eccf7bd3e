"""Events that are held for a unit. A hold never sends a unit, and never keeps one away."""

from django.db.models import QuerySet

from agency.database.sql import compiled
from complaints.models import Event
from complaints.queries import open_events
from dispatch.units.changes import tell
from dispatch.units.models import Unit


@compiled
def held_for(name: str) -> QuerySet[Event]:
    """The most urgent first."""
    return open_events().filter(held_for=name).order_by("precedence", "routed_at")


def offer_held(unit: Unit) -> list[str]:
    """The unit has come clear. Tell its car and the dispatcher, and return lines for the answer."""
    if unit.trouble_at:
        return []
    events = held_for(unit.name)
    for event in events[:1]:
        tell(unit, event, "held", f"HELD FOR YOU: {event} {event.marked_type} {event.place}")
        unit.save()
        event.alert_to(f"HELD FOR {unit}, WHICH IS NOW CLEAR")
        event.save()
    return [f"HELD FOR {unit}: {e} {e.marked_type} {e.place} (D.{e}.{unit})" for e in events]


def end_holds(unit: Unit) -> list[Event]:
    events = held_for(unit.name)
    for event in events:
        event.held_for = ""
        event.alert_to(f"NO LONGER HELD: {unit} LOGGED OFF")
        event.save()
    return events
