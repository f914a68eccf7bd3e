"""A combined call is two events, police and fire, each the other's twin.

They share what is known of the place and the people. Each has its own type, precedence, area,
units and ending. Call these inside a journalled action, once the event is saved.
"""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

from agency.actors import Actor
from agency.areas.queries import all_areas
from agency.codes.queries import types_coded
from agency.errors import refuse
from agency.journal import announce, now
from agency.models import Area, Dept
from complaints.actions.flags import search_lists
from complaints.actions.hits import add_hits, search_hot_list
from complaints.actions.numbering import next_number
from complaints.actions.queues import enqueue, report_route, sound_if_critical
from complaints.fields import FORM_FIELDS
from complaints.form import PLACE_FIELDS
from complaints.models import CRITICAL, ON_VIEW_PRECEDENCE, Event, Kind, Remark, Series, State
from complaints.queries import home_area, last_resort, remarks_of

SHARED_FIELDS = tuple(name for name, row in FORM_FIELDS.items() if row.shared)
INHERITED = ("beat", "origin", "taken_by", "opened_at", "late")
IMMEDIATE = 2


class Need(NamedTuple):
    """What a department is called for."""

    type: str
    type_name: str
    precedence: int


def has_both_sides() -> bool:
    return len({area.dept == Dept.FIRE for area in all_areas() if area.on_air}) == 2


def can_combine(event: Event) -> bool:
    """Not where the agency lacks a side, nor in a joint-powers city, which has its own police."""
    return event.kind != Kind.ADMIN and not event.location["city"] and has_both_sides()


def call_other_side(event: Event, *, was: str = "") -> str:
    """Give a DPT C event its twin, and return the words to add to the answer.

    `was` is the department that the event had until now.
    """
    if event.dept != Dept.COMBINED or not can_combine(event):
        return ""
    other = Dept.POLICE if Dept.FIRE in (was, event.area.dept) else Dept.FIRE
    precedence = event.precedence
    if precedence == ON_VIEW_PRECEDENCE:
        precedence = next((t.precedence for t in types_coded(event.type)), IMMEDIATE)
    routed_at = event.routed_at if event.late and not was else now()
    return open_other_side(event, other, Need(event.type, event.type_name, precedence), routed_at)


def open_other_side(event: Event, side: Dept, need: Need, routed_at: datetime) -> str:
    """Queue a twin for that department, and return the words to add to the answer."""
    event.dept, event.unnotified = opposite(side), ""
    if event.location["dept"] != Dept.COMBINED:
        # Each list is searched for some departments only, and now both are going.
        event.location = event.location | {"dept": Dept.COMBINED.value}
        search_lists(event)
        event.touch("DPT")
    twin = Event(dept=side, twin=event, routed_at=routed_at, **need._asdict())
    for name in INHERITED:
        setattr(twin, name, getattr(event, name))
    _copy_fields(event, twin)
    twin.parties = event.parties
    enqueue(twin, area_for(twin, side) or event.area)
    twin.number = next_number(Series.EVENT, routed_at)
    twin.save(force_insert=True)
    _copy_remarks(event, twin)
    event.twin = twin
    event.save()
    if event.precedence != CRITICAL:
        sound_if_critical(twin)
    return f", {side_name(twin)} {report_route(twin)}"


def opposite(side: str) -> Dept:
    return Dept.POLICE if side == Dept.FIRE else Dept.FIRE


def area_for(event: Event, side: Dept) -> Area | None:
    """Where that department works a call at the event's place."""
    home = home_area(event.beat, side, event.location)
    own_side = home and (home.dept == Dept.FIRE) == (side == Dept.FIRE)
    return home if own_side else last_resort(side)


def reopen(event: Event) -> None:
    """A closed event waits again, and learns what it missed. The caller alerts and saves it."""
    closed_at = event.closed_at
    event.state, event.closed_as, event.closed_at = State.WAITING, "", None
    event.duplicate_of, event.checked_at = None, now()
    catch_up(event, since=closed_at)
    search_lists(event)
    search_hot_list(event)
    event.alert_afresh()
    for remark in remarks_of(event.number):
        remark.publish()


def share_with_twin(actor: Actor, event: Event) -> None:
    """Bring an open twin up to date with this event, and alert its dispatcher to any news."""
    if not (twin := open_twin(event)):
        return
    changed, remarked = _copy_fields(event, twin), _copy_remarks(event, twin)
    if not (changed or remarked):
        twin.save()
        return
    twin.touch(*changed)
    twin.alert_to_edit(actor, changed)
    if set(changed) & set(PLACE_FIELDS) and not actor.works(twin.area):
        announce(f"{twin} IS NOW AT {twin.place}", areas=twin.area.shown_at, alert=True)
    twin.save()


def tell_twin(event: Event, news: str) -> None:
    if twin := open_twin(event):
        twin.alert_to(f"{side_name(event)} {event} {news}")
        twin.save()


def catch_up(event: Event, *, since: datetime | None = None) -> None:
    """A reopened event learns what its twin was told since it closed, even if that closed too."""
    twin = event.twin
    if twin and (twin.closed_at is None or (since and twin.closed_at > since)):
        event.touch(*_copy_fields(twin, event))
        _copy_remarks(twin, event)


def part_from_twin(event: Event) -> None:
    """One side cannot call off the other, nor cut it off from corrections of the address."""
    if twin := open_twin(event):
        refuse(f"DPT STAYS C UNTIL {side_name(twin)} EVENT {twin} IS CLOSED", field="DPT")
    if twin := event.twin:
        event.twin = twin.twin = None
        twin.save()


def require_own_side(event: Event, area: Area) -> None:
    if (twin := open_twin(event)) and area.kind == twin.area.kind and area.dept == twin.dept:
        refuse(f"AREA {area} IS ON THE {side_name(twin)} SIDE, WHICH HAS THIS CALL AS {twin}")


def open_twin(event: Event) -> Event | None:
    return event.twin if event.twin and event.twin.is_open else None


def side_name(event: Event) -> str:
    return Dept(event.dept).label.upper()


def _copy_fields(source: Event, twin: Event) -> list[str]:
    """Returns the form fields that changed. A hazard mark is passed on, and never taken off."""
    before, told = twin.form, source.form
    for name in SHARED_FIELDS:
        setattr(twin, name.lower(), told[name])
    twin.hazard |= source.hazard
    add_hits(twin, source.hits)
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
