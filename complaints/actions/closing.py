"""Closing an event without a unit's clear, and opening a closed one again."""

from datetime import datetime

from agency.actors import OPERATORS, Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Role
from complaints.actions.combined import catch_up, share_with_twin, tell_twin
from complaints.actions.editing import (
    event_type,
    fill_new_event,
    require_open,
    require_owner,
    save_new_event,
    set_precedence,
    sound_if_critical,
    update_event,
    write_remark,
)
from complaints.actions.flags import search_lists
from complaints.form import CALLER_FIELDS, DESCRIPTION_FIELDS, MAX_FIELD, Edit
from complaints.models import ClosedAs, Event, Kind, Remark, State

AS_AVAILABLE = 4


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
    else:
        require_open(event)
        require_owner(actor, event)
        if event.state == State.DISPATCHED:
            refuse(f"EVENT {event} HAS UNITS ASSIGNED: FREE OR CLEAR THEM FIRST")
        update_event(actor=actor, event=event, edit=edit)
    if stays:
        _carry_over(actor, event, stays)
    close(event, closed_as)
    return Outcome(f"CLOSED {event} {closed_as.upper()}" + (f" OF {stays}" if stays else ""), event)


@journalled
def reopen_event(*, actor: Actor, event: Event) -> Outcome:
    actor.require(Role.SUPERVISOR)
    if event.is_open:
        refuse(f"EVENT {event} IS NOT CLOSED")
    event.state, event.closed_as, event.closed_at = State.WAITING, "", None
    event.duplicate_of, event.checked_at = None, now()
    catch_up(event)
    tell_twin(event, "REOPENED")
    search_lists(event)
    event.alert = f"REOPENED BY {actor.position}"
    event.save()
    sound_if_critical(event)
    for remark in event.remarks.all():
        remark.publish()
    return Outcome(f"REOPENED {event} IN {event.area}", event)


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
        if theirs[name].upper() not in ("", ours[name].upper()) and len(joined) <= MAX_FIELD:
            setattr(stays, name.lower(), joined)
            stays.touch(name)
    if duplicate.hazard and not stays.hazard:
        stays.hazard = True
        stays.touch("TYPE")
    set_precedence(stays, min(stays.precedence, duplicate.precedence))
    stays.touch()
    if not actor.works(stays.area):
        stays.alert_to(f"DUPLICATE {duplicate} ADDED")
    stays.save()
    share_with_twin(actor, stays)
