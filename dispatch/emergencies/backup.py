"""Sending units to back up another, wherever it is."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.codes.queries import types_coded
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from complaints.actions.combined import IMMEDIATE
from complaints.actions.editing import fill_new_event
from complaints.actions.timeline import tell_timeline
from complaints.form import Edit
from complaints.models import Event, Kind
from dispatch.emergencies.help import loc_of, pin
from dispatch.units.assigning import dispatch_units, open_for
from dispatch.units.backing import send_to
from dispatch.units.clearing import is_downtime, leave_event
from dispatch.units.models import Status, Unit
from dispatch.units.places import Sighting
from dispatch.units.queries import units_on
from dispatch.units.whereabouts import described, last_known

ASSIST = "SVC S"
ON_THE_WAY = (Status.DISPATCHED, Status.ENROUTE, Status.STAGED)


@journalled
def back_up(
    *, actor: Actor, unit: Unit, names: Sequence[str], fix: Sighting | None = None
) -> Outcome:
    """They join its HELP event if it has one, else its call. For an idle unit, an event opens."""
    actor.require(*DISPATCHERS)
    if unit.name in names:
        refuse(f"{unit} CANNOT BACK ITSELF UP")
    on, lines = unit.open_assignment, []
    if unit.help_event and unit.help_event.is_open:
        event = unit.help_event
        if on and on.event != event:
            _leave_for_help(actor, on.event, event, names)
    elif on and not is_downtime(on.event):
        event = on.event
        if not unit.location and unit.status in (Status.TRANSPORTING, Status.TO_STATION):
            known = described(last_known(unit, fix), now())
            lines.append(f"{unit} HAS LEFT THERE: GIVE ITS PLACE WITH UL.{unit}.PLACE")
            lines.append(f"LAST KNOWN: {known}")
    else:
        event = _open_assist(actor, unit, fix)
        if not unit.location and not event.site and event.lat is None:
            lines.append(f"NOBODY KNOWS WHERE {unit} IS: GIVE ITS PLACE WITH UL.{unit}.PLACE")
    before = set(units_on(event.number))
    # One that is still driving to the event's address must be turned toward the unit.
    turned = {one.name for one in before if one.name in names and one.status in ON_THE_WAY}
    sent = Outcome(f"TURNED: {' '.join(sorted(turned))}")
    if others := [name for name in names if name not in turned]:
        sent = dispatch_units(actor=actor, event=event, names=others)
    going = [one for one in units_on(event.number) if one not in before or one.name in turned]
    where = send_to(unit, going, event)
    tell_timeline(event, "unit", f"{' '.join(map(str, going))} SENT TO BACK UP {unit} AT {where}")
    also = f", TURNED: {' '.join(sorted(turned))}" if turned and others else ""
    return Outcome(f"{sent.message}{also}, BACKING {unit} AT {where}", event, [*lines, *sent.lines])


def _leave_for_help(actor: Actor, call: Event, help_event: Event, names: Sequence[str]) -> None:
    """The others on its call are the nearest help, and must not be refused as busy."""
    for one in units_on(call.number):
        if one.name in names and not one.trouble_at and one.status != Status.TRANSPORTING:
            leave_event(actor, one)
            tell_timeline(call, "unit", f"{one} LEFT FOR HELP EVENT {help_event.number}")


def _open_assist(actor: Actor, unit: Unit, fix: Sighting | None) -> Event:
    known = last_known(unit, fix)
    if unit.open_assignment:
        leave_event(actor, unit)
    place = next(iter(known), None)
    remark = f"BACKUP FOR {unit}. LAST KNOWN: {described(known, now())}"
    edit = Edit.of({"LOC": loc_of(place), "DPT": unit.dept, "RE": remark})
    # Not through the form's TYPE, which an agency may have retired.
    blank = Event(kind=Kind.ON_VIEW, type=ASSIST, type_name="Assist an officer")
    blank.precedence = next((kind.precedence for kind in types_coded(ASSIST)), IMMEDIATE)
    event = fill_new_event(actor, edit, blank=blank)
    pin(event, place)
    open_for(actor, unit, event, edit, Status.AT_SCENE)
    return event
