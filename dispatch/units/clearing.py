"""Taking units off events. The last one to clear closes the event."""

from agency.actors import DISPATCHERS, Actor
from agency.codes.queries import BACKUP, usable_disposition, usable_mir
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from complaints.actions.closing import close
from complaints.actions.editing import set_beat
from complaints.actions.numbering import issue_case_number, record_case_number
from complaints.models import ClosedAs, Event, Kind, State
from dispatch.units.actions import require_assigned, require_command_of, set_status
from dispatch.units.assigning import TRAFFIC_STOP
from dispatch.units.changes import TAKEN_OFF, forget, tell
from dispatch.units.holds import offer_held
from dispatch.units.models import Assignment, Ending, Status, Unit
from dispatch.units.queries import assigned_now

PAPER_CARD = "997"


@journalled
def free_unit(*, actor: Actor, unit: Unit) -> Outcome:
    """Take a unit off its event with no disposition. An event left without units waits again."""
    actor.require(*DISPATCHERS)
    event = leave_event(actor, unit)
    waits = f", {event} IS WAITING" if event.needs_a_unit else ""
    return Outcome(f"FREED: {unit}{waits}", event, offer_held(unit))


def leave_event(actor: Actor, unit: Unit) -> Event:
    """Free a unit, and return the event that it was on."""
    assignment = require_assigned(unit)
    event = assignment.event
    if _is_last(assignment):
        # A meal or a court date needs no other unit to be sent to it.
        if is_downtime(event) and event.type != PAPER_CARD:
            close(event, ClosedAs.CANCELLED)
        else:
            event.state = State.WAITING
            if not actor.works(event.area):
                event.alert_to(f"{unit} FREED BY {actor.position}")
            event.save()
    take_off(actor, unit, assignment, Ending.FREED)
    return event


@journalled
def clear_unit(
    *, actor: Actor, unit: Unit, mir: str = "", disposition: str = "", beat: str = ""
) -> Outcome:
    """Clear with a MIR code and disposition, as backup with X, or from downtime with neither."""
    require_command_of(actor, unit)
    assignment = require_assigned(unit)
    event, last = assignment.event, _is_last(assignment)
    if beat:
        set_beat(event, beat)
        event.touch("BEAT")
    issues_case = False
    if mir:
        usable_mir(mir)
        issues_case = usable_disposition(disposition).issues_case
    elif disposition == BACKUP:
        if last and not event.mir:
            refuse(f"{unit} IS THE LAST UNIT AND NOBODY GAVE A MIR CODE")
    elif is_downtime(event):
        mir = event.type
    else:
        refuse(f"{unit} NEEDS A MIR CODE AND DISPOSITION, AS IN C.{unit}.052C")
    if last and not event.beat and event.kind != Kind.ADMIN and not event.is_fire:
        refuse(f"EVENT {event} NEEDS A BEAT TO CLOSE, AS IN C.{unit}.{mir}{disposition}.BEAT")

    assignment.mir, assignment.disposition = mir, disposition
    take_off(actor, unit, assignment, Ending.CLEARED if mir else Ending.BACKUP)
    if mir:
        event.mir, event.disposition, event.primary_unit = mir, disposition, unit.name
    said = [f"CLEARED: {unit}"]
    if issues_case:
        said.append(issue_case_number(actor=actor, event=event).message)
    if last:
        close(event, ClosedAs.CLEARED)
        said.append(f"{event} CLOSED")
    event.save()
    return Outcome(", ".join(said), event, offer_held(unit))


@journalled
def give_case_number(*, actor: Actor, unit: Unit, number: str = "") -> Outcome:
    require_command_of(actor, unit)
    event = require_assigned(unit).event
    if number:
        outcome = record_case_number(actor=actor, event=event, number=number)
    else:
        outcome = issue_case_number(actor=actor, event=event)
    return Outcome(f"{unit} ASSIGNED {outcome.message}", event)


def _is_last(assignment: Assignment) -> bool:
    return assigned_now(assignment.event) == [assignment]


def is_downtime(event: Event) -> bool:
    return event.kind == Kind.ADMIN and event.type != TRAFFIC_STOP and event.type.isdecimal()


def take_off(actor: Actor, unit: Unit, assignment: Assignment, ending: Ending) -> None:
    """End the assignment and make the unit available. The caller sees to the event."""
    assignment.ended_at, assignment.ending = now(), ending
    assignment.save()
    event, freed = assignment.event, ending == Ending.FREED
    forget(unit, event)
    if actor.serial not in unit.officers and (freed or not assignment.arrived_at):
        told = f"CANCELLED: YOU ARE OFF {event} {event.marked_type} {event.place}"
        tell(unit, event, TAKEN_OFF, told.strip())
    if not freed:
        unit.location = {}
    unit.open_assignment, unit.destination = None, {}
    set_status(unit, Status.AVAILABLE)
