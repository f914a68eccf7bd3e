"""Putting units on events."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.codes.queries import usable_mir
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Role
from complaints.actions.closing import reopen_event
from complaints.actions.combined import call_other_side
from complaints.actions.departments import notify_of_new, notify_of_type
from complaints.actions.editing import (
    event_type,
    fill_new_event,
    on_view_precedence,
    require_open,
    save_new_event,
)
from complaints.actions.queues import sound_if_critical
from complaints.actions.routing import mark_seen, send_new_event
from complaints.form import Edit
from complaints.models import ADMIN_PRECEDENCE, Event, Kind, State
from complaints.queries import home_area
from dispatch.units.actions import require_command_of, require_unassigned, set_status
from dispatch.units.changes import forget, hit_words, tell, tell_new_call
from dispatch.units.models import Assignment, Status, Unit
from dispatch.units.queries import assigned_now, units_named

MAX_UNITS_AN_EVENT = 200
TRAFFIC_STOP = "990"
NEEDS_NO_PLACE = ("922", "931", "932", "933", "934")


@journalled
def dispatch_units(*, actor: Actor, event: Event, names: Sequence[str]) -> Outcome:
    """Send those that can go, and name the rest."""
    actor.require(*DISPATCHERS)
    require_open(event)
    assigned = len(assigned_now(event))
    units, message, causes = _choose(names, room=MAX_UNITS_AN_EVENT - assigned)
    for unit in units:
        assign(unit, event, Status.DISPATCHED)
    event.state, event.seen_at = State.DISPATCHED, event.seen_at or now()
    event.save()
    return Outcome(message, event, causes)


@journalled
def route_and_dispatch(*, actor: Actor, edit: Edit, names: Sequence[str]) -> Outcome:
    """A telephone call that the dispatcher took. Unlike an on-view event, it keeps its urgency."""
    actor.require(*DISPATCHERS)
    own = [area for area in actor.areas if area.on_air]
    if not own:
        refuse("YOU HOLD NO RADIO AREA: ROUTE THE CALL WITH R")
    event = fill_new_event(actor, edit)
    event.precedence = event_type(event.type).precedence
    home = home_area(event.beat, event.dept, event.location)
    area = home if home and home in own else next((a for a in own if a.serves(event.dept)), own[0])
    routed = send_new_event(actor, event, edit, area)
    sent = dispatch_units(actor=actor, event=event, names=names)
    return Outcome(f"{sent.message}; {routed.message}", event, sent.lines)


@journalled
def open_on_view(*, actor: Actor, edit: Edit, names: Sequence[str]) -> Outcome:
    """A unit came upon something. It is at the scene already; any others are sent to join it."""
    event = fill_new_event(actor, edit)
    units, message, causes = _choose(names, room=MAX_UNITS_AN_EVENT)
    for unit in units:
        require_command_of(actor, unit)
    event.kind, event.precedence = Kind.ON_VIEW, on_view_precedence(event)
    open_for(actor, units[0], event, edit, Status.AT_SCENE)
    for unit in units[1:]:
        assign(unit, event, Status.DISPATCHED)
    sound_if_critical(event)
    return Outcome(message + call_other_side(event) + notify_of_new(event, edit), event, causes)


@journalled
def report_sighting(*, actor: Actor, unit: Unit, edit: Edit) -> Outcome:
    """An on-view event for one unit, which is back in service if it was out.

    The command has no DPT, so the type alone says whether the other department is needed.
    """
    require_command_of(actor, unit)
    require_unassigned(unit)
    if unit.status == Status.OUT:
        set_status(unit, Status.AVAILABLE)
    event = open_on_view(actor=actor, edit=edit, names=[unit.name]).subject
    return Outcome(f"{unit} ON VIEW, EVENT {event}{notify_of_type(event)}", event)


@journalled
def open_administrative(*, actor: Actor, unit: Unit, code: str, edit: Edit) -> Outcome:
    """Take a unit out of service on a code from 900 to 999. The edit's LOC is the place."""
    require_command_of(actor, unit)
    mir = usable_mir(code)
    if not edit.fields.get("LOC") and code not in NEEDS_NO_PLACE:
        refuse(f"CODE {code} NEEDS A PLACE, AS IN AD.{unit}.{code}.PLACE")
    require_unassigned(unit)
    blank = Event(kind=Kind.ADMIN, precedence=ADMIN_PRECEDENCE, type=code, type_name=mir.name)
    event = fill_new_event(actor, edit, blank=blank)
    event.dept = unit.dept
    open_for(actor, unit, event, edit, Status.AT_SCENE if code == TRAFFIC_STOP else Status.OUT)
    return Outcome(f"{unit} ON {code} {mir.name.upper()}, EVENT {event}", event)


@journalled
def reopen_with_history(*, actor: Actor, event: Event) -> Outcome:
    """The same as `reopen_event`, under the name that older programs use."""
    return reopen_event(actor=actor, event=event)


def _choose(names: Sequence[str], *, room: int) -> tuple[list[Unit], str, list[str]]:
    """The units that can go, the answer, and a line for each unit that cannot."""
    on_duty = {unit.name: unit for unit in units_named(list(names))}
    causes = {name: cause for name in names if (cause := _cannot_go(on_duty.get(name)))}
    free = [name for name in names if name not in causes]
    causes |= dict.fromkeys(free[room:], f"IS OVER THE LIMIT OF {MAX_UNITS_AN_EVENT} UNITS")
    message = f"DISP: {' '.join(free[:room]) or 'NONE'}"
    if staying := [name for name in names if name in causes]:
        message += f" ERR: {' '.join(staying)}"
    if free[room:]:
        message += f" (LIMIT OF {MAX_UNITS_AN_EVENT} UNITS)"
    lines = [f"{name} {causes[name]}" for name in staying]
    going = [on_duty[name] for name in free[:room]] or refuse(message, lines=lines)
    lines += [f"{unit} WAS SENT, BUT IS STILL IN TROUBLE" for unit in going if unit.trouble_at]
    return going, message, lines


def _cannot_go(unit: Unit | None) -> str:
    if unit is None:
        return "IS NOT LOGGED ON"
    if on := unit.open_assignment:
        return f"IS ON {on.event} {on.event.marked_type} {on.event.place}".strip()
    return "IS OUT OF SERVICE" if unit.status == Status.OUT else ""


def open_for(actor: Actor, unit: Unit, event: Event, edit: Edit, status: Status) -> None:
    event.area, event.state = unit.area, State.DISPATCHED
    mark_seen(actor, event)
    if actor.role == Role.OFFICER:
        event.origin = unit.name
        if event.kind == Kind.ON_VIEW or event.type == TRAFFIC_STOP:
            event.alert_to(f"OPENED BY {unit}")
    save_new_event(actor, event, edit)
    assign(unit, event, status)


def assign(unit: Unit, event: Event, status: Status) -> None:
    """The caller has checked that the unit can go, and saves the event."""
    unit.open_assignment = assignment = Assignment(
        event=event,
        unit=unit,
        unit_name=unit.name,
        dispatched_at=now(),
        arrived_at=None if status == Status.DISPATCHED else now(),
    )
    assignment.save()
    forget(unit, event)
    unit.changes = [one for one in unit.changes if one["kind"] != "held"]
    if assignment.arrived_at:
        unit.location = {}
    else:
        tell_new_call(unit, event)
        if event.hits:
            tell(unit, event, "hit", hit_words(event.hits))
    unit.status_at, unit.overdue = now(), False
    set_status(unit, status)
