"""The HELP event, which lets cars be sent to a unit that is in trouble away from any call."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace

from django.db import transaction

from agency.actors import Actor
from agency.journal import now
from agency.journal.record import current
from agency.models import Area, Dept
from complaints.actions.closing import close
from complaints.actions.combined import open_twin
from complaints.actions.editing import fill_new_event, update_event
from complaints.actions.routing import send_new_event
from complaints.form import MAX_FIELD, Edit
from complaints.models import CRITICAL, ClosedAs, Event
from dispatch.units.models import Unit
from dispatch.units.places import Sighting
from dispatch.units.queries import assignments_of
from dispatch.units.whereabouts import described

HELP = "HELP"
UNKNOWN = "UNKNOWN"

log = logging.getLogger(__name__)


@contextmanager
def whatever_happens() -> Iterator[None]:
    """If the block fails, undo it alone. No fault in the HELP event may lose the alarm."""
    record = current()
    before = {name: copy(value) for name, value in vars(record).items()}
    try:
        with transaction.atomic():
            yield
    except Exception:
        vars(record).update(before)
        log.exception("A HELP event could not be opened or changed")


def open_help_event(
    actor: Actor, area: Area, dept: str, place: Sighting | None, remark: str
) -> Event:
    """Not through the form's TYPE, which an agency may have retired. Police go to fire's too."""
    edit = Edit.of({"LOC": loc_of(place), "DPT": "C" if dept == Dept.FIRE else "", "RE": remark})
    blank = Event(type=HELP, type_name="Help the officer", precedence=CRITICAL)
    event = fill_new_event(actor, edit, blank=blank)
    pin(event, place)
    send_new_event(actor, event, edit, area)
    return event


def story_of(unit: Unit) -> str:
    crew = f"OFFICERS {' '.join(unit.officers)}" + (f", CAR {unit.car}" if unit.car else "")
    return f"EMERGENCY OF {unit}, {crew}. LAST KNOWN: {described(unit.last_known, now())}"


def move_help_event(unit: Unit, event: Event) -> None:
    place = next(iter(unit.last_known), None)
    if place and place["loc"] and loc_of(place) != event.loc:
        edit = Edit.of({"LOC": loc_of(place), "RE": story_of(unit)})
        actor = replace(Actor.system("emergency"), serial=unit.name)
        update_event(actor=actor, event=event, edit=edit)
        pin(event, place)
        event.save()


def cancel_help_event(event: Event) -> str:
    """Unless a unit was sent, or it has become more than the button's. Returns what to say."""
    sides = [side for side in (event, open_twin(event)) if side and side.is_open]
    wanted = (s.type != HELP or assignments_of(s.number) or s.duplicates.exists() for s in sides)
    if any(wanted):
        return f", HELP EVENT {' AND '.join(map(str, sides))} STAYS OPEN"
    for side in sides:
        close(side, ClosedAs.CANCELLED)
    return f", {' AND '.join(map(str, sides))} CANCELLED" if sides else ""


def loc_of(place: Sighting | None) -> str:
    return (place["loc"] or place["text"])[:MAX_FIELD] if place else UNKNOWN


def pin(event: Event, place: Sighting | None) -> None:
    """A fix that is near no address still puts the event on the map, and ranks the cars."""
    if place and event.lat is None:
        event.lat, event.lon = place["lat"], place["lon"]
        event.location = event.location | {"lat": event.lat, "lon": event.lon}
