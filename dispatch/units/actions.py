"""A unit's status, and who may command it."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.alerts.actions import raise_alert
from agency.errors import Denied, refuse
from agency.journal import Outcome, journalled, note, now
from agency.models import Role
from complaints.actions.hits import find_hits
from dispatch.units.backing import redirect_backups
from dispatch.units.holds import offer_held
from dispatch.units.models import Assignment, Unit
from dispatch.units.statuses import STATUSES, Status
from dispatch.units.whereabouts import arrive_at_destination, retrace

STATUS_WORDS = {status: row.answer for status, row in STATUSES.items() if row.reported}
ONLY_ON_AN_EVENT = tuple(status for status in STATUS_WORDS if not STATUSES[status].off_event)
ONLY_OFF_AN_EVENT = tuple(status for status in STATUS_WORDS if not STATUSES[status].on_event)


def require_command_of(actor: Actor, unit: Unit) -> None:
    """Any dispatcher commands any unit; an officer only the one that the officer is on duty in."""
    actor.require(*DISPATCHERS, Role.OFFICER)
    if actor.role == Role.OFFICER and actor.serial not in unit.officers:
        raise Denied(f"{unit} IS NOT YOUR UNIT")


def require_assigned(unit: Unit) -> Assignment:
    return unit.open_assignment or refuse(f"{unit} IS NOT ASSIGNED")


def require_unassigned(unit: Unit) -> None:
    if assignment := unit.open_assignment:
        refuse(f"{unit} IS ASSIGNED TO {assignment.event}: CLEAR OR FREE IT FIRST")


def require_movable(unit: Unit) -> None:
    """A command that moves units wholesale must not forget one that has somebody in the car."""
    if unit.trouble_at:
        refuse(f"{unit} IS IN TROUBLE: END ITS EMERGENCY FIRST WITH EO.{unit}")
    if unit.status == Status.TRANSPORTING:
        refuse(f"{unit} IS TRANSPORTING TO {unit.destination['text']}: TA.{unit} WHEN IT IS THERE")


@journalled
def report_status(*, actor: Actor, units: Sequence[Unit], status: Status) -> Outcome:
    """Set each unit's status, or none of them. A repeat keeps the first time."""
    event, offers = None, []
    moved: list[Unit] = []
    for unit in units:
        require_command_of(actor, unit)
        if status in ONLY_ON_AN_EVENT:
            require_assigned(unit)
        elif status in ONLY_OFF_AN_EVENT:
            require_unassigned(unit)
        if assignment := unit.open_assignment:
            _note_progress(unit, assignment, status)
            event = event or assignment.event
        moved += [unit] if "location" in unit.unsaved() else []
        back_in_service = status == Status.AVAILABLE != unit.status
        set_status(unit, status)
        offers += offer_held(unit) if back_in_service else []
    for unit in moved:
        redirect_backups(unit)
    return Outcome(f"{STATUS_WORDS[status]}: {' '.join(map(str, units))}", event, offers)


def _note_progress(unit: Unit, assignment: Assignment, status: Status) -> None:
    backing = unit.destination.get("backing")
    if status == Status.ENROUTE and not assignment.arrived_at:
        assignment.enroute_at = assignment.enroute_at or now()
    elif STATUSES[status].arrival:
        if backing:
            arrive_at_destination(unit, now())
        elif status == Status.AT_SCENE or not assignment.arrived_at:
            unit.location = {}
        assignment.arrived_at = assignment.arrived_at or now()
    if not (backing and status in (Status.ENROUTE, Status.STAGED)):
        unit.destination = {}
    assignment.save()


@journalled
def note_on_unit(*, actor: Actor, unit: Unit, text: str) -> Outcome:
    """For the history of a unit that is on no event. The lines tell of any hit in it."""
    note("unit", unit.name, told=text, about="note")
    hits = list(find_hits({"RE": text}).values())
    for line in hits:
        raise_alert(f"HIT IN A NOTE ON {unit}: {line}", police_only=True)
    return Outcome(f"NOTED ON {unit}, WHICH IS ON NO EVENT", lines=hits)


def set_status(unit: Unit, status: Status) -> None:
    if unit.status != status:
        unit.status, unit.status_at, unit.overdue = status, now(), False
    retrace(unit)
