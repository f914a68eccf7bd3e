"""A combined call is two events, police and fire, each the other's twin.

They share what is known of the place and the people. Each has its own type, precedence, area,
units and ending. Call these inside a journalled action, once the event is saved.
"""

from collections import Counter

from agency.actors import Actor
from agency.errors import refuse
from agency.journal import announce, now
from agency.models import Area, Dept
from agency.queries import all_areas, types_coded
from complaints.actions.flags import search_lists
from complaints.actions.numbering import next_number
from complaints.actions.queues import enqueue, report_route
from complaints.form import CALLER_FIELDS, DESCRIPTION_FIELDS, PLACE_FIELDS
from complaints.models import ON_VIEW_PRECEDENCE, Event, Kind, Remark, Series
from complaints.queries import home_area, last_resort, remarks_of

SHARED_FIELDS = (*PLACE_FIELDS, *CALLER_FIELDS, *DESCRIPTION_FIELDS)
INHERITED = ("type", "type_name", "beat", "origin", "taken_by", "opened_at", "late")
IMMEDIATE = 2


def call_other_side(event: Event, *, was: str = "") -> str:
    """Give a DPT C event its twin, and return the words to add to the answer.

    It stays one event where the agency lacks one of the sides, and in a joint-powers city, which
    has its own police. `was` is the department that the event had until now.
    """
    if event.dept != Dept.COMBINED or event.kind == Kind.ADMIN or event.location["city"]:
        return ""
    sides = {area.dept == Dept.FIRE for area in all_areas() if area.on_air}
    if len(sides) < 2:
        return ""
    on_fire_side = Dept.FIRE in (was, event.area.dept)
    event.dept, other = (Dept.FIRE, Dept.POLICE) if on_fire_side else (Dept.POLICE, Dept.FIRE)
    routed_at = event.routed_at if event.late and not was else now()
    twin = Event(dept=other, twin=event, precedence=event.precedence, routed_at=routed_at)
    for name in INHERITED:
        setattr(twin, name, getattr(event, name))
    if twin.precedence == ON_VIEW_PRECEDENCE:
        twin.precedence = next((t.precedence for t in types_coded(event.type)), IMMEDIATE)
    _copy_fields(event, twin)
    home = home_area(twin.beat, other, twin.location)
    own_side = home and (home.dept == Dept.FIRE) == (other == Dept.FIRE)
    enqueue(twin, (home if own_side else None) or last_resort(other) or event.area)
    twin.number = next_number(Series.EVENT, routed_at)
    twin.save(force_insert=True)
    _copy_remarks(event, twin)
    event.twin = twin
    event.save()
    return f", {_side(twin)} {report_route(twin)}"


def share_with_twin(actor: Actor, event: Event) -> None:
    """Bring an open twin up to date with this event, and alert its dispatcher to any news."""
    if not (twin := open_twin(event)):
        return
    changed, remarked = _copy_fields(event, twin), _copy_remarks(event, twin)
    if not (changed or remarked):
        return
    twin.touch(*changed)
    twin.alert_to_edit(actor, changed)
    if set(changed) & set(PLACE_FIELDS) and not actor.works(twin.area):
        announce(f"{twin} IS NOW AT {twin.place}", areas=twin.area.shown_at, alert=True)
    twin.save()


def tell_twin(event: Event, news: str) -> None:
    if twin := open_twin(event):
        twin.alert_to(f"{_side(event)} {event} {news}")
        twin.save()


def catch_up(event: Event) -> None:
    """A reopened event learns what its twin was told while it was closed."""
    if twin := open_twin(event):
        event.touch(*_copy_fields(twin, event))
        _copy_remarks(twin, event)


def part_from_twin(event: Event) -> None:
    """One side cannot call off the other, nor cut it off from corrections of the address."""
    if twin := open_twin(event):
        refuse(f"DPT STAYS C UNTIL {_side(twin)} EVENT {twin} IS CLOSED", field="DPT")
    if twin := event.twin:
        event.twin = twin.twin = None
        twin.save()


def require_own_side(event: Event, area: Area) -> None:
    if (twin := open_twin(event)) and area.kind == twin.area.kind and area.dept == twin.dept:
        refuse(f"AREA {area} IS ON THE {_side(twin)} SIDE, WHICH HAS THIS CALL AS {twin}")


def open_twin(event: Event) -> Event | None:
    return event.twin if event.twin and event.twin.is_open else None


def _side(event: Event) -> str:
    return Dept(event.dept).label.upper()


def _copy_fields(source: Event, twin: Event) -> list[str]:
    """Returns the form fields that changed. A hazard mark is passed on, and never taken off."""
    before, told = twin.form, source.form
    for name in SHARED_FIELDS:
        setattr(twin, name.lower(), told[name])
    twin.hazard |= source.hazard
    if twin.location != source.location:
        if twin.site != source.site:
            twin.beat = source.beat
        twin.location, twin.site = source.location, source.site
        twin.lat, twin.lon = source.lat, source.lon
        search_lists(twin)
    return [name for name, text in twin.form.items() if text != before[name]]


def _copy_remarks(source: Event, twin: Event) -> bool:
    def said(event: Event) -> Counter[tuple[object, ...]]:
        return Counter((r.at, r.position, r.author, r.text) for r in remarks_of(event.number))

    missing = said(source) - said(twin)
    for values in missing.elements():
        told = dict(zip(("at", "position", "author", "text"), values, strict=True))
        Remark(event=twin, **told).save()
    return bool(missing)
