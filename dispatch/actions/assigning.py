"""Putting units on events."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Role
from agency.queries import usable_mir
from complaints.actions.closing import reopen_event
from complaints.actions.combined import call_other_side
from complaints.actions.editing import (
    fill_new_event,
    on_view_precedence,
    require_open,
    save_new_event,
    sound_if_critical,
)
from complaints.actions.routing import mark_seen
from complaints.form import Edit
from complaints.models import ADMIN_PRECEDENCE, Event, Kind, State
from dispatch.actions.units import require_command_of, require_unassigned, set_status
from dispatch.models import Assignment, Status, Unit
from dispatch.queries import assigned_now, units_named

MAX_UNITS_AN_EVENT = 20
TRAFFIC_STOP = "990"
NEEDS_NO_PLACE = ("922", "931", "932", "933", "934")


@journalled
def dispatch_units(*, actor: Actor, event: Event, names: Sequence[str]) -> Outcome:
    """Send those that can go, and name the rest."""
    actor.require(*DISPATCHERS)
    require_open(event)
    assigned = len(assigned_now(event))
    units, message = _choose(names, room=MAX_UNITS_AN_EVENT - assigned)
    for unit in units:
        _assign(unit, event, Status.DISPATCHED)
    event.state, event.seen_at = State.DISPATCHED, event.seen_at or now()
    event.save()
    return Outcome(message, event)


@journalled
def open_on_view(*, actor: Actor, edit: Edit, names: Sequence[str]) -> Outcome:
    """A unit came upon something. It is at the scene already; any others are sent to join it."""
    event = fill_new_event(actor, edit)
    units, message = _choose(names, room=MAX_UNITS_AN_EVENT)
    for unit in units:
        require_command_of(actor, unit)
    event.kind, event.precedence = Kind.ON_VIEW, on_view_precedence(event)
    _open_for(actor, units[0], event, edit, Status.AT_SCENE)
    for unit in units[1:]:
        _assign(unit, event, Status.DISPATCHED)
    sound_if_critical(event)
    return Outcome(message + call_other_side(event), event)


@journalled
def report_sighting(*, actor: Actor, unit: Unit, edit: Edit) -> Outcome:
    """An on-view event for one unit, which is back in service if it was out."""
    require_command_of(actor, unit)
    require_unassigned(unit)
    if unit.status == Status.OUT:
        set_status(unit, Status.AVAILABLE)
    event = open_on_view(actor=actor, edit=edit, names=[unit.name]).subject
    return Outcome(f"{unit} ON VIEW, EVENT {event}", event)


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
    _open_for(actor, unit, event, edit, Status.AT_SCENE if code == TRAFFIC_STOP else Status.OUT)
    return Outcome(f"{unit} ON {code} {mir.name.upper()}, EVENT {event}", event)


@journalled
def reopen_with_history(*, actor: Actor, event: Event) -> Outcome:
    """Reopen an event. Consoles dropped its past assignments when it closed, so send them again."""
    outcome = reopen_event(actor=actor, event=event)
    for assignment in event.assignments.all():
        assignment.publish()
    return outcome


def _choose(names: Sequence[str], *, room: int) -> tuple[list[Unit], str]:
    ready = (unit for unit in units_named(list(names)) if unit.status != Status.OUT)
    free = {unit.name: unit for unit in ready if not unit.open_assignment}
    going = [name for name in names if name in free][:room]
    message = f"DISP: {' '.join(going) or 'NONE'}"
    if staying := [name for name in names if name not in going]:
        message += f" ERR: {' '.join(staying)}"
    if len(going) < len(free):
        message += f" (LIMIT OF {MAX_UNITS_AN_EVENT} UNITS)"
    return [free[name] for name in going] or refuse(message), message


def _open_for(actor: Actor, unit: Unit, event: Event, edit: Edit, status: Status) -> None:
    event.area, event.state = unit.area, State.DISPATCHED
    mark_seen(actor, event)
    if actor.role == Role.OFFICER:
        event.origin = unit.name
        if event.kind == Kind.ON_VIEW or event.type == TRAFFIC_STOP:
            event.alert = f"OPENED BY {unit}"
    save_new_event(actor, event, edit)
    _assign(unit, event, status)


def _assign(unit: Unit, event: Event, status: Status) -> None:
    unit.open_assignment = assignment = Assignment(
        event=event,
        unit=unit,
        unit_name=unit.name,
        dispatched_at=now(),
        arrived_at=None if status == Status.DISPATCHED else now(),
    )
    assignment.save()
    unit.status, unit.status_at, unit.overdue = status, now(), False
    unit.save()
