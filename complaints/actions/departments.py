"""Seeing that every department that a call needs has an open event for it.

Call these inside a journalled action, once the event is saved. Each returns the words to add to
the answer.
"""

from agency.codes.queries import types_coded
from agency.journal import now
from agency.models import AreaKind, Dept
from complaints.actions.combined import (
    IMMEDIATE,
    Need,
    area_for,
    can_combine,
    has_both_sides,
    open_other_side,
    opposite,
    reopen,
    side_name,
    tell_twin,
)
from complaints.actions.queues import enqueue, report_route, sound_if_critical
from complaints.form import Edit
from complaints.models import REPORTED, Event

SIDES: dict[str, set[Dept]] = {
    "": set(),
    Dept.POLICE: {Dept.POLICE},
    Dept.FIRE: {Dept.FIRE},
    Dept.COMBINED: {Dept.POLICE, Dept.FIRE},
}


def side_of(event: Event) -> Dept:
    """The department whose dispatcher has this event. The chief and the telephones serve both."""
    area = event.area
    if area.on_air and area.dept in (Dept.POLICE, Dept.FIRE) and not event.twin_id:
        return Dept(area.dept)
    if area.kind == AreaKind.RADIO and not area.dept and not event.twin_id:
        return Dept.POLICE
    return Dept.FIRE if event.is_fire else Dept.POLICE


def given_dept(event: Event, edit: Edit) -> str:
    """The DPT that the operator gave a new form, in its own field or in LOC. Empty if none."""
    given = edit.fields.get("DPT") or event.location["dept"] != Dept.POLICE
    return str(event.location["dept"]) if given else ""


def usual_dept(event: Event) -> str:
    kind = event.type_row or types_coded.first(event.type)
    return kind.dept if kind else ""


def need_of(event: Event) -> Need:
    """At the event's own precedence, or its type's if that is more urgent."""
    usual = next((kind.precedence for kind in types_coded(event.type)), IMMEDIATE)
    return Need(event.type, event.type_name, min(event.precedence, usual))


def notify_of_new(event: Event, edit: Edit) -> str:
    """A DPT is obeyed even if the call went to the other side's area. Without one, warn."""
    if event.twin_id:
        return ""
    if given := given_dept(event, edit):
        return notify(event, SIDES[given], None)
    return warn_by_type(event)


def notify_of_type(event: Event) -> str:
    """The event has a new type, and the operator did not say which departments it needs."""
    wanted = SIDES[usual_dept(event) or Dept.POLICE]
    if event.twin_id and opposite(event.dept) not in wanted:
        tell_twin(event, f"IS NOW {event.marked_type}")
    if event.unnotified:
        event.unnotified = ""
        event.save()
    return notify(event, wanted, None)


def follow_dept(event: Event, *, has_units: bool) -> str:
    """DPT was changed to the other side. Units that are on the event keep their side of it."""
    wanted = SIDES[event.dept] - {side_of(event)}
    if event.twin_id or event.dept == Dept.COMBINED or not wanted or not has_both_sides():
        return ""
    [side] = wanted
    if has_units or not (area := area_for(event, side)):
        return notify(event, wanted, None)
    came_from, event.held_for = event.area, ""
    enqueue(event, area)
    event.alert_to(f"PASSED FROM {came_from}")
    event.save()
    return f", ROUTED {report_route(event)}"


def notify(event: Event, wanted: set[Dept], need: Need | None) -> str:
    """Open the other side's event, or alert the one that it has, reopening it if it is closed.

    `need` says what that side is called for, if it is not the event's own type.
    """
    other = opposite(side_of(event))
    if other not in wanted:
        return ""
    if not can_combine(event):
        return _warn(event, wanted)
    need = need or need_of(event)
    if (twin := event.twin) is None:
        return open_other_side(event, other, need, now())
    was, closed = twin.precedence, not twin.is_open
    if closed:
        twin.twin = event
        reopen(twin)
        twin.type, twin.type_name, twin.precedence = need
        twin.touch("TYPE", "PREC")
        enqueue(twin, twin.area)
    elif need.precedence < was:
        twin.precedence = need.precedence
        twin.touch("PREC")
    twin.alert_to(f"{REPORTED} {need.type}")
    twin.save()
    if closed or twin.precedence < was:
        sound_if_critical(twin)
    told = f"REOPENED {report_route(twin)}" if closed else f"{twin} ALERTED"
    return f", {side_name(twin)} {told}"


def warn_by_type(event: Event) -> str:
    """Mark an event whose type calls for a department that does not have it."""
    return "" if event.twin_id else _warn(event, SIDES[usual_dept(event) or Dept.POLICE])


def _warn(event: Event, wanted: set[Dept]) -> str:
    missing = wanted - {side_of(event)} - ({Dept.POLICE} if event.location["city"] else set())
    if not missing or not has_both_sides():
        return ""
    [event.unnotified] = missing
    event.alert_to(event.warning)
    event.save()
    return f", {event.warning}"
