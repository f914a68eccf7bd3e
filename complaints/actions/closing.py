"""Closing an event without a unit's clear, and opening a closed one again."""

from datetime import datetime, timedelta

from agency.actors import DISPATCHERS, OPERATORS, Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Dept, Role
from complaints.actions.combined import can_combine, reopen, share_with_twin, tell_twin
from complaints.actions.departments import SIDES, given_dept, need_of, notify, side_of, usual_dept
from complaints.actions.editing import (
    event_type,
    fill_new_event,
    require_open,
    require_owner,
    save_new_event,
    set_precedence,
    update_event,
    write_remark,
)
from complaints.actions.hits import add_hits
from complaints.actions.queues import sound_if_critical
from complaints.fields import FORM_FIELDS
from complaints.form import CALLER_FIELDS, DESCRIPTION_FIELDS, Edit
from complaints.models import REPORTED, ClosedAs, Event, Kind, Remark, State
from complaints.parties.actions import carry_parties
from complaints.queries import event_numbered, possible_duplicates

AS_AVAILABLE = 4
UNDO = timedelta(minutes=15)


def close(event: Event, closed_as: ClosedAs, *, at: datetime | None = None) -> None:
    event.state, event.closed_as, event.alert = State.CLOSED, closed_as, ""
    event.closed_at = at or now()
    event.save()
    stays = f" OF {event.duplicate_of}" if event.twin_id and event.duplicate_of else ""
    tell_twin(event, f"CLOSED {closed_as.upper()}{stays}")


@journalled
def close_event(
    *,
    actor: Actor,
    event: Event | None,
    edit: Edit,
    closed_as: ClosedAs,
    stays: Event | None = None,
) -> Outcome:
    """Close as cancelled, duplicate or information. A new form is numbered first, and so kept."""
    actor.require(*OPERATORS)
    if event is None:
        event = fill_new_event(actor, edit)
        event.area, event.state, event.precedence = actor.areas[0], State.WAITING, AS_AVAILABLE
        if stays:
            # The second caller may know worse than the first.
            event.precedence = event_type(event.type).precedence
        save_new_event(actor, event, edit)
        wanted = SIDES[given_dept(event, edit) or usual_dept(event) or Dept.POLICE]
    else:
        require_open(event)
        require_owner(actor, event)
        if event.state == State.DISPATCHED:
            refuse(f"EVENT {event} HAS UNITS ASSIGNED: FREE OR CLEAR THEM FIRST")
        update_event(actor=actor, event=event, edit=edit)
        # An open twin goes on by itself, so only this event's own side needs a new home.
        wanted = {side_of(event)} | SIDES[event.unnotified]
    also = ""
    if stays:
        _carry_over(actor, event, stays)
        also = f" OF {stays}{_carry_need_over(event, stays, wanted)}"
    elif closed_as == ClosedAs.DUPLICATE:
        also = _check_that_each_side_knows(event, wanted)
    close(event, closed_as)
    return Outcome(f"CLOSED {event} {closed_as.upper()}{also}", event)


@journalled
def reopen_event(*, actor: Actor, event: Event) -> Outcome:
    """A supervisor reopens any event. Its own dispatcher may undo a recent close."""
    actor.require(*DISPATCHERS)
    if event.closed_at is None:
        refuse(f"EVENT {event} IS NOT CLOSED")
    if not actor.has_role(Role.SUPERVISOR):
        if not actor.works(event.area):
            refuse(f"EVENT {event} BELONGS TO AREA {event.area}: ASK THERE, OR A SUPERVISOR")
        if now() - event.closed_at > UNDO:
            refuse(f"EVENT {event} CLOSED OVER {UNDO.seconds // 60} MINUTES AGO: ASK A SUPERVISOR")
    reopen(event)
    tell_twin(event, "REOPENED")
    event.alert_to(f"REOPENED BY {actor.position}")
    event.save()
    sound_if_critical(event)
    return Outcome(f"REOPENED {event} IN {event.area}", event)


def _carry_need_over(duplicate: Event, stays: Event, wanted: set[Dept]) -> str:
    """A department that the duplicate called for gets its side of the event that stays."""
    if stays.location["city"] and not duplicate.location["city"] and Dept.POLICE in wanted:
        refuse(f"EVENT {stays} IS IN ANOTHER CITY, AND OUR POLICE WOULD NOT HEAR: ROUTE THIS CALL")
    return notify(stays, wanted, need_of(duplicate))


def _check_that_each_side_knows(event: Event, wanted: set[Dept]) -> str:
    """A duplicate of nothing in particular must not be the only word that a department had."""
    if not can_combine(event):
        return ""
    near = [event_numbered(n) for n in possible_duplicates(event.location, event.loc, event.number)]
    missing = wanted - {side_of(other) for other in near}
    if near and missing:
        name = min(missing).label.upper()
        refuse(f"{name} HAS NO EVENT HERE: NAME THE ONE THAT STAYS, AS IN DU.{near[0]}")
    return ", FIRE NOT NOTIFIED" if Dept.FIRE in missing and event.area.dept != Dept.FIRE else ""


def _carry_over(actor: Actor, duplicate: Event, stays: Event) -> None:
    """Nothing that the second caller said is lost, and nothing that the first said is replaced."""
    if stays.pk == duplicate.pk:
        refuse(f"EVENT {stays} CANNOT DUPLICATE ITSELF")
    if stays.pk == duplicate.twin_id:
        refuse(f"EVENT {stays} IS THE OTHER SIDE OF THIS COMBINED CALL, NOT A DUPLICATE")
    if stays.kind == Kind.ADMIN:
        refuse(f"EVENT {stays} IS ADMINISTRATIVE")
    require_open(stays)
    duplicate.duplicate_of = stays
    theirs, ours = duplicate.form, stays.form
    told = [
        f"{name} {theirs[name]}" for name in (*CALLER_FIELDS, *DESCRIPTION_FIELDS) if theirs[name]
    ]
    heading = f"DUPLICATE {duplicate} {duplicate.marked_type} AT {duplicate.loc}"
    write_remark(actor, stays, "; ".join([heading, *told]))
    # The duplicate's twin may have brought the same remarks already.
    brought = {(r.at, r.text.partition(": ")[2]) for r in stays.remarks.all()}
    for remark in duplicate.remarks.all():
        if (remark.at, remark.text) in brought:
            continue
        text = f"FROM {duplicate}: {remark.text}"
        Remark(
            event=stays, at=remark.at, position=remark.position, author=remark.author, text=text
        ).save()

    # One caller's name must never stand beside another's telephone number.
    has_caller = any(ours[name] for name in CALLER_FIELDS)
    for name in DESCRIPTION_FIELDS if has_caller else (*DESCRIPTION_FIELDS, *CALLER_FIELDS):
        joined = " / ".join(filter(None, (ours[name], theirs[name])))
        fits = len(joined) <= FORM_FIELDS[name].limit
        if fits and theirs[name].upper() not in ("", ours[name].upper()):
            setattr(stays, name.lower(), joined)
            stays.touch(name)
    if duplicate.hazard and not stays.hazard:
        stays.hazard = True
        stays.touch("TYPE")
    set_precedence(stays, min(stays.precedence, duplicate.precedence))
    if side_of(stays) == side_of(duplicate):
        stays.held_for = stays.held_for or duplicate.held_for
    stays.touch()
    add_hits(stays, duplicate.hits)
    carry_parties(duplicate, stays)
    if not actor.works(stays.area):
        if duplicate.type != stays.type:
            stays.alert_to(f"{REPORTED} {duplicate.type}")
        stays.alert_to(f"DUPLICATE {duplicate} ADDED")
    stays.save()
    share_with_twin(actor, stays)
