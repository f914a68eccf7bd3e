"""Putting an event in an area's queue, and telling the sender who will see it."""

from agency.areas.queries import all_areas
from agency.journal import announce, now
from agency.models import Area, Vacancy
from complaints.models import CRITICAL, Event, State


def enqueue(event: Event, area: Area) -> None:
    event.area, event.state, event.queued_at = area, State.QUEUED, now()
    event.alert_afresh()


def sound_if_critical(event: Event) -> None:
    if event.precedence == CRITICAL:
        on_air = [area.name for area in all_areas() if area.on_air]
        text = f"PRECEDENCE 0: {event} {event.marked_type} {event.place}"
        announce(text, areas=on_air, alert=True)


def report_route(event: Event) -> str:
    """`0123 TO N`. A route to a collapsed area is announced to everyone as well."""
    area = event.area
    message = f"{event} TO {area}"
    if not area.staffed:
        stand_ins = " ".join(area.covered_by)
        shown = f"SHOWN AT {stand_ins}" if stand_ins else "NO DISPATCHER IS LOGGED ON"
        message += f": NO OPERATOR, {shown}"
    if area.vacancy == Vacancy.COLLAPSED:
        announce(f"{event} {event.marked_type} ROUTED TO COLLAPSED AREA {area}", alert=True)
    return message
