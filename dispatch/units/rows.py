"""A unit as a summary shows it."""

from agency.journal.record import Json
from dispatch.units.models import Unit


def unit_row(unit: Unit) -> Json:
    event = unit.open_assignment.event if unit.open_assignment else None
    return (unit.live_state() or {}) | {
        "event": event.number if event else None,
        "type": event.marked_type if event else "",
        "place": event.place if event else "",
    }
