from dataclasses import replace

from agency.areas.queries import area_named
from agency.errors import Denied, refuse
from agency.journal import Outcome
from agency.models import Role, Settings
from complaints.actions.closing import close_event, reopen_event
from complaints.actions.editing import add_note, update_event
from complaints.actions.no_unit import take_telephone_report
from complaints.actions.routing import call_up, display_event, reroute_event, route_new_event
from complaints.actions.timeline import note_reading
from complaints.models import HIT, ClosedAs, Event
from complaints.queries import event_numbered, events_of_case, next_in_queue, recent_namesake
from dispatch.audience import Audience
from dispatch.desk import Desk, Reply, duplicates_of, handles, is_assigned, locate_form
from dispatch.events.syntax import (
    BlankForm,
    CallUp,
    Close,
    Display,
    DisplayByUnit,
    DisplayCase,
    Note,
    Reopen,
    Route,
    TakeReport,
    Update,
)
from dispatch.language.grammar import UnitOrEvent
from dispatch.messages.handlers import read_out
from dispatch.messages.models import Message
from dispatch.messages.queries import unread_by
from dispatch.units.actions import note_on_unit, require_assigned
from dispatch.units.handlers import unit_at, unit_or_event
from dispatch.units.models import Unit
from dispatch.units.queries import assignments_of, units_named


@handles(BlankForm, writes=False)
def _blank_form(desk: Desk, command: BlankForm) -> Reply:
    return Reply("NEW FORM", show="form")


@handles(Route, prepare=locate_form)
def _route(desk: Desk, command: Route) -> Reply:
    actor, edit, precedence = desk.actor, desk.edit, command.precedence
    area = area_named(command.area) if command.area else None
    if event := desk.displayed():
        outcome = reroute_event(
            actor=actor, event=event, edit=edit, precedence=precedence, area=area
        )
        return Reply.of(outcome, show="form", saved=True)
    outcome = route_new_event(actor=actor, edit=edit, precedence=precedence, area=area)
    return Reply.of(outcome, show="form", saved=True, duplicates=duplicates_of(outcome.subject))


@handles(CallUp)
def _call_up(desk: Desk, command: CallUp) -> Reply:
    event = desk.event(command.number) if command.number else next_in_queue(desk.actor.areas)
    in_arrival_order = not command.number and Settings.current().queue_in_arrival_order
    if (event is None or in_arrival_order) and (message := _next_message(desk, event)):
        return read_out(desk, message)
    if event is None:
        return Reply("QUEUE EMPTY")
    return Reply.of(call_up(actor=desk.actor, event=event), show="event")


def _next_message(desk: Desk, ahead_of: Event | None) -> Message | None:
    unread = unread_by(desk.actor)
    if ahead_of:
        return unread.filter(sent_at__lt=ahead_of.queued_at).order_by("id").first()
    return unread.first()


@handles(Display)
def _display(desk: Desk, command: Display) -> Reply:
    event = desk.event(command.number)
    reply = _show(desk, event)
    if desk.actor.role == Role.OFFICER or not (others := _namesakes(event)):
        return reply
    return replace(reply, message="; ".join([reply.message, *others]))


def _namesakes(event: Event) -> list[str]:
    """The other things that the operator may have meant by this event's number."""
    lines = []
    if not event.is_open and (recent := recent_namesake(event)):
        lines.append(f"{event} NOW MEANS EVENT {recent.number}")
    if others := [other.number for other in events_of_case(event.number) if other != event]:
        lines.append(f"CASE {event.number} IS ANOTHER CALL, EVENT {' '.join(others)}")
    return lines


@handles(DisplayCase)
def _display_case(desk: Desk, command: DisplayCase) -> Reply:
    numbers = [event.number for event in events_of_case(command.number)]
    events = [desk.event(number) for number in numbers] or refuse(f"NO CASE {command.number}")
    if len(events) > 1:
        return Reply(f"CASE {command.number}: {len(events)} EVENTS", show="events", events=events)
    reply = _show(desk, events[0])
    return replace(reply, message=f"CASE {command.number}: {reply.message}", events=events)


@handles(DisplayByUnit)
def _display_by_unit(desk: Desk, command: DisplayByUnit) -> Reply:
    return _show(desk, require_assigned(unit_at(desk, command.unit)).event)


@handles(Update, prepare=locate_form)
def _update(desk: Desk, command: Update) -> Reply:
    event = desk.displayed() or refuse("NO EVENT IS DISPLAYED: ROUTE A NEW ONE WITH R")
    if desk.actor.role == Role.OFFICER and (desk.edit.fields or command.precedence is not None):
        raise Denied("AN OFFICER MAY ONLY ADD A REMARK")
    outcome = update_event(
        actor=desk.actor, event=event, edit=desk.edit, precedence=command.precedence
    )
    return Reply.of(outcome, show="event", saved=True)


@handles(Note)
def _note(desk: Desk, command: Note) -> Reply:
    if past := _officers_past_call(desk, command.target):
        # The answer has no event, because the call is no longer the car's to display.
        outcome = add_note(actor=desk.actor, event=past, text=command.text)
        return replace(with_hits(desk, outcome), event=None)
    about, text = unit_or_event(desk, command.target), command.text
    if isinstance(about, Unit):
        if about.open_assignment is None:
            outcome = note_on_unit(actor=desk.actor, unit=about, text=text)
            return with_hits(desk, outcome)
        # With several units on a call, the remark must say whose news it is.
        about, text = about.open_assignment.event, f"{about}: {text}"
    return with_hits(desk, add_note(actor=desk.actor, event=about, text=text))


def _officers_past_call(desk: Desk, target: UnitOrEvent) -> Event | None:
    """The event that is named, if the officer's unit was on it and has left."""
    if desk.actor.role != Role.OFFICER or not target.number or units_named([target.name]):
        return None
    event = event_numbered(target.number)
    theirs = event.assignments.filter(unit__officers__contains=[desk.actor.serial])
    return event if theirs.exists() and not is_assigned(desk.actor.serial, event) else None


def with_hits(desk: Desk, outcome: Outcome) -> Reply:
    lines = outcome.lines if Audience.of(desk.actor).police_text else [HIT][: len(outcome.lines)]
    return Reply.of(outcome, lines=lines, hit=bool(lines))


@handles(Close, prepare=locate_form)
def _close(desk: Desk, command: Close) -> Reply:
    event = desk.displayed()
    if event is None and not desk.edit.fields:
        refuse("NO EVENT IS DISPLAYED")
    outcome = close_event(
        actor=desk.actor,
        event=event,
        edit=desk.edit,
        closed_as=ClosedAs(command.closed_as),
        stays=desk.event(command.stays) if command.stays else None,
    )
    return Reply.of(outcome, show="event" if event else "form", saved=True)


@handles(TakeReport, prepare=locate_form)
def _take_report(desk: Desk, command: TakeReport) -> Reply:
    event = desk.displayed()
    outcome = take_telephone_report(actor=desk.actor, event=event, edit=desk.edit, **vars(command))
    return Reply.of(outcome, show="event", saved=True)


@handles(Reopen)
def _reopen(desk: Desk, command: Reopen) -> Reply:
    event = desk.named_or_displayed(command.number)
    closed_at = event.closed_at
    outcome = reopen_event(actor=desk.actor, event=event)
    last = ".".join(a.unit_name for a in assignments_of(event.number) if a.ended_at == closed_at)
    lines = [f"D..{last} SENDS BACK WHOEVER CLEARED LAST"] if last else []
    return Reply.of(outcome, show="event", lines=lines)


def _show(desk: Desk, event: Event) -> Reply:
    shown = display_event(actor=desk.actor, event=event)
    if not event.is_open:
        note_reading(desk.actor, event)
    return Reply.of(shown, show="event")
