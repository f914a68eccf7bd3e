"""Entering a paper card after an outage, with its true times."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q

from agency.actors import DISPATCHERS, Actor
from agency.codes.queries import BACKUP, usable_disposition, usable_mir
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.journal.record import current
from agency.models import Area, Dept
from complaints.actions.closing import close
from complaints.actions.departments import warn_by_type
from complaints.actions.editing import (
    event_type,
    fill_new_event,
    require_owner,
    save_new_event,
    set_beat,
    write_remark,
)
from complaints.actions.flags import search_lists
from complaints.actions.hits import search_hot_list
from complaints.actions.numbering import issue_case_number, record_case_number
from complaints.actions.queues import enqueue, report_route, sound_if_critical
from complaints.form import Edit
from complaints.models import ClosedAs, Event, Kind, State
from complaints.queries import event_numbered, home_area
from dispatch.units.actions import require_unassigned
from dispatch.units.clearing import PAPER_CARD, clear_unit
from dispatch.units.models import Assignment, Ending, Status, Unit
from dispatch.units.queries import unit_named


@dataclass(frozen=True)
class Stint:
    """One unit's line on a card. With no clear time, it is still on the call."""

    unit: str
    dispatched_at: datetime
    arrived_at: datetime | None = None
    cleared_at: datetime | None = None
    officers: Sequence[str] = ()


@dataclass(frozen=True)
class Card:
    edit: Edit
    #: Empty for a call that is still open.
    closed_as: str
    #: The first is the primary unit.
    stints: Sequence[Stint] = ()
    mir: str = ""
    disposition: str = ""
    case_number: str = ""
    #: The event that the system has for this call already, if it has one.
    number: str = ""
    precedence: int | None = None
    area: Area | None = None
    on_view: bool = False


@journalled
def enter_card(*, actor: Actor, card: Card) -> Outcome:
    actor.require(*DISPATCHERS)
    _check(card)
    event = _known_event(actor, card) if card.number else _new_event(actor, card)
    if card.closed_as == ClosedAs.CLEARED and not (event.beat or event.is_fire):
        refuse("THE LOCATION GIVES NO BEAT: TYPE ONE", field="BEAT")
    event.late, event.mir, event.disposition = True, card.mir, card.disposition
    if card.mir and card.stints:
        event.primary_unit = card.stints[0].unit
    for stint in card.stints:
        _record(actor, event, stint, card, primary=stint is card.stints[0])
    said = [f"ENTERED {event.number}"]
    if card.case_number:
        said.append(record_case_number(actor=actor, event=event, number=card.case_number).message)
    elif card.mir and usable_disposition(card.disposition).issues_case:
        said.append(issue_case_number(actor=actor, event=event).message)
    if card.closed_as:
        cleared = (stint.cleared_at for stint in card.stints if stint.cleared_at)
        close(event, ClosedAs(card.closed_as), at=max(cleared, default=event.routed_at))
    else:
        said.append(_put_on_board(event, card))
    return Outcome(", ".join(said), event)


def _check(card: Card) -> None:
    if card.mir:
        usable_mir(card.mir)
        usable_disposition(card.disposition)
    if card.closed_as == ClosedAs.CLEARED and not card.mir:
        refuse("A CLEARED CALL NEEDS A MIR CODE AND DISPOSITION, AS IN 052C", field="code")
    if card.mir and card.closed_as != ClosedAs.CLEARED:
        refuse("ONLY A CLEARED CALL HAS A CODE", field="code")
    for stint in card.stints:
        if card.closed_as and not stint.cleared_at:
            refuse(f"{stint.unit} NEEDS ITS CLEAR TIME, UNLESS THE CALL IS STILL OPEN")
        for other in card.stints:
            again = other is not stint and other.unit == stint.unit
            if again and stint.dispatched_at <= other.dispatched_at < (stint.cleared_at or now()):
                refuse(f"{stint.unit} IS ON THE CARD TWICE AT THE SAME TIME")


def _new_event(actor: Actor, card: Card) -> Event:
    event = fill_new_event(actor, card.edit)
    same = Event.objects.filter(routed_at=event.routed_at, type=event.type, dept=event.dept)
    same = same.filter(site=event.site) if event.site else same.filter(loc__iexact=event.loc)
    for other in same:
        if other.place.upper() == event.place.upper():
            refuse(f"THIS CARD IS ENTERED ALREADY, AS {other.number}")
    usual = event_type(event.type).precedence
    event.precedence = usual if card.precedence is None else card.precedence
    event.kind = Kind.ON_VIEW if card.on_view else Kind.CALL
    area = card.area or home_area(event.beat, event.dept, event.location)
    event.area = area or refuse("THE LOCATION GIVES NO AREA: CHOOSE ONE", field="area")
    event.state = State.WAITING
    save_new_event(actor, event, card.edit)
    return event


def _known_event(actor: Actor, card: Card) -> Event:
    event = event_numbered(card.number)
    if event.needs_a_unit:
        require_owner(actor, event)
    elif event.closed_as != ClosedAs.HANDLED:
        refuse(f"EVENT {event.number} IS {event.state.upper()}, AND TAKES NO CARD")
    if beat := card.edit.fields.get("BEAT"):
        set_beat(event, beat)
        event.touch("BEAT")
    if card.edit.remark:
        write_remark(actor, event, card.edit.remark)
    return event


def _record(actor: Actor, event: Event, stint: Stint, card: Card, *, primary: bool) -> None:
    unit = _past_tour(actor, event, stint) if stint.cleared_at else _take_off_hold(actor, stint)
    assignment = Assignment(
        event=event,
        unit=unit,
        unit_name=unit.name,
        dispatched_at=stint.dispatched_at,
        arrived_at=stint.arrived_at,
        ended_at=stint.cleared_at,
    )
    if card.mir and primary:
        assignment.ending = Ending.CLEARED
        assignment.mir, assignment.disposition = card.mir, card.disposition
    elif card.mir:
        assignment.ending, assignment.disposition = Ending.BACKUP, BACKUP
    elif stint.cleared_at:
        assignment.ending = Ending.FREED
    assignment.save()


def _past_tour(actor: Actor, event: Event, stint: Stint) -> Unit:
    """The tour that the unit was on then. One that was never logged on gets one for this call."""
    at = stint.dispatched_at
    tours = Unit.objects.filter(name=stint.unit, logged_on_at__lte=at)
    tour = tours.filter(Q(logged_off_at=None) | Q(logged_off_at__gt=at)).order_by("id").first()
    if tour and set(stint.officers) <= set(tour.officers):
        return tour
    if not stint.officers:
        refuse(f"{stint.unit} WAS NOT LOGGED ON THEN: GIVE ITS OFFICER'S SERIAL")
    unit = Unit(
        name=stint.unit,
        area=event.area,
        dept=Dept.FIRE if event.is_fire else Dept.POLICE,
        officers=list(stint.officers),
        comment="LATE ENTRY",
        status_at=at,
        logged_on_at=at,
        logged_on_by=actor.serial,
        logged_off_at=stint.cleared_at,
    )
    rows = dict(current().rows)
    unit.save()
    # Sent out, this ended tour would take today's unit of the same name off every board.
    current().rows = rows
    return unit


def _take_off_hold(actor: Actor, stint: Stint) -> Unit:
    unit = unit_named(stint.unit)
    held = unit.open_assignment
    if held and (held.event.kind, held.event.type) == (Kind.ADMIN, PAPER_CARD):
        clear_unit(actor=actor, unit=unit)
    require_unassigned(unit)
    unit.status = Status.AT_SCENE if stint.arrived_at else Status.DISPATCHED
    unit.status_at, unit.overdue = stint.arrived_at or stint.dispatched_at, False
    unit.save()
    return unit


def _put_on_board(event: Event, card: Card) -> str:
    event.closed_as, event.closed_at = "", None
    search_lists(event)
    search_hot_list(event)
    if working := [stint.unit for stint in card.stints if not stint.cleared_at]:
        event.state = State.DISPATCHED
        said = f"OPEN IN {event.area} WITH {' '.join(working)}"
    else:
        enqueue(event, event.area)
        said = f"ROUTED {report_route(event)}"
    event.save()
    sound_if_critical(event)
    for remark in event.remarks.all():
        remark.publish()
    return said + warn_by_type(event)
