"""Into a queue, and out of it."""

from datetime import timedelta

from agency.actors import OPERATORS, Actor
from agency.errors import refuse
from agency.journal import Outcome, announce, journalled, now
from agency.models import Area, Dept, Settings
from complaints.actions.combined import call_other_side, require_own_side
from complaints.actions.departments import SIDES, notify, notify_of_new, notify_of_type, side_of
from complaints.actions.editing import (
    event_type,
    fill_new_event,
    require_open,
    require_owner,
    retyped,
    save_edit,
    save_new_event,
    with_type_coded,
)
from complaints.actions.queues import enqueue, report_route, sound_if_critical
from complaints.form import Edit
from complaints.models import ON_VIEW_PRECEDENCE, ClosedAs, Event, State
from complaints.queries import home_area, last_resort

#: An event that has been closed for longer is marked as old.
OLD = timedelta(days=1)


@journalled
def route_new_event(
    *, actor: Actor, edit: Edit, precedence: int | None = None, area: Area | None = None
) -> Outcome:
    """Number a new call and queue it. The type gives the precedence and the beat the area."""
    actor.require(*OPERATORS)
    event = fill_new_event(actor, edit)
    event.precedence = event_type(event.type).precedence if precedence is None else precedence
    if edit.handled:
        return _keep_for_its_card(actor, event, edit, area)
    return send_new_event(actor, event, edit, area or _area_of(event))


def _keep_for_its_card(actor: Actor, event: Event, edit: Edit, area: Area | None) -> Outcome:
    """Closed from the start, so nobody is sent twice. The late-entry page lists it."""
    home = area or home_area(event.beat, event.dept, event.location) or last_resort(event.dept)
    event.area = home or actor.areas[0]
    event.state, event.closed_as, event.closed_at = State.CLOSED, ClosedAs.HANDLED, event.routed_at
    save_new_event(actor, event, edit)
    told = f"{event} {event.marked_type} {event.place} WAS HANDLED BY HAND: ENTER ITS CARD"
    announce(told, areas=event.area.shown_at)
    return Outcome(f"RECORDED {event} AS HANDLED BY HAND", event)


def send_new_event(actor: Actor, event: Event, edit: Edit, area: Area) -> Outcome:
    enqueue(event, area)
    save_new_event(actor, event, edit)
    sound_if_critical(event)
    also = call_other_side(event) + notify_of_new(event, edit)
    return Outcome(f"ROUTED {report_route(event)}{also}", event)


@journalled
def reroute_event(
    *,
    actor: Actor,
    event: Event,
    edit: Edit,
    precedence: int | None = None,
    area: Area | None = None,
) -> Outcome:
    """Pass an event on. It keeps its precedence unless one is given or its type was changed.

    One that got units while it was at a telephone position goes back with them, and joins no queue.
    """
    actor.require(*OPERATORS)
    require_open(event)
    require_owner(actor, event)
    has_units = event.state == State.DISPATCHED
    if has_units and (event.area.on_air or (area and not area.on_air)):
        refuse(f"EVENT {event} HAS UNITS ASSIGNED: FREE THEM FIRST")
    edit = with_type_coded(event, edit)
    code = edit.fields.get("TYPE", event.type).rstrip("*")
    unrated = code != event.type or event.precedence == ON_VIEW_PRECEDENCE
    if precedence is None and unrated:
        precedence = event_type(code).precedence
    was, had_twin, before = event.precedence, event.twin_id, event.form
    had_it = {side_of(event)} if event.area.on_air else set()
    save_edit(actor, event, edit, precedence)
    if has_units:
        event.area = area or _area_of(event)
        event.alert_to_edit(
            actor, [name for name, text in event.form.items() if text != before[name]]
        )
        event.alert_to(f"ROUTED BACK BY {actor.position}")
    else:
        enqueue(event, area or _area_of(event))
    require_own_side(event, event.area)
    if had_it - {side_of(event)}:
        event.held_for = ""
    if event.unnotified == side_of(event):
        event.unnotified = ""
        event.alert_afresh()
    event.save()
    if event.precedence == was:
        sound_if_critical(event)
    also = f", COMBINED WITH {event.twin}" if event.twin_id and not had_twin else ""
    if retyped(event, edit, before):
        also += notify_of_type(event)
    elif not event.twin_id and (event.dept == Dept.FIRE or edit.fields.get("DPT")):
        # A department that passes a call on has heard of it, and does not get it back.
        also += notify(event, SIDES[event.dept] - had_it, None)
    return Outcome(f"ROUTED {report_route(event)}{also}", event)


@journalled
def call_up(*, actor: Actor, event: Event) -> Outcome:
    """Take an event off the queue and into the file."""
    require_open(event)
    require_owner(actor, event)
    if event.state == State.QUEUED:
        event.state = State.WAITING
    mark_seen(actor, event)
    event.save()
    return Outcome(f"EVENT {event}", event)


@journalled
def display_event(*, actor: Actor, event: Event) -> Outcome:
    mark_seen(actor, event)
    event.save()
    if event.closed_at and now() - event.closed_at > OLD:
        day = event.routed_at.astimezone(Settings.current_zone())
        return Outcome(f"EVENT {event.number} IS OLD, FROM {day:%Y-%m-%d}", event)
    return Outcome(f"EVENT {event if event.is_open else event.number}", event)


def mark_seen(actor: Actor, event: Event) -> None:
    """Its own operator has it on the screen. Anyone else's look changes nothing."""
    if event.is_open and actor.works(event.area):
        event.seen_at = event.seen_at or now()
        event.alert = ""


def _area_of(event: Event) -> Area:
    if area := home_area(event.beat, event.dept, event.location):
        return area
    if event.dept == Dept.FIRE or event.location["city"]:
        what, zone = "FIRE BOX", event.location["fire_box"]
    else:
        what, zone = "BEAT", event.beat
    cause = f"{what} {zone} IS IN NO AREA" if zone else f"NO {what}"
    refuse(f"{cause}: NAME THE AREA, AS IN R.PRECEDENCE.AREA")
