"""A unit's status, and who may command it."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.errors import Denied, refuse
from agency.journal import Outcome, journalled, now
from agency.models import Role
from dispatch.units.models import Assignment, Unit
from dispatch.units.statuses import STATUSES, Status
from dispatch.units.whereabouts import retrace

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


@journalled
def report_status(*, actor: Actor, units: Sequence[Unit], status: Status) -> Outcome:
    """Set each unit's status, or none of them. A repeat keeps the first time."""
    event = None
    for unit in units:
        require_command_of(actor, unit)
        if status in ONLY_ON_AN_EVENT:
            require_assigned(unit)
        elif status in ONLY_OFF_AN_EVENT:
            require_unassigned(unit)
        if assignment := unit.open_assignment:
            if status == Status.ENROUTE and not assignment.arrived_at:
                assignment.enroute_at = assignment.enroute_at or now()
            elif STATUSES[status].arrival:
                if status == Status.AT_SCENE or not assignment.arrived_at:
                    unit.location = {}
                assignment.arrived_at = assignment.arrived_at or now()
            assignment.save()
            event = event or assignment.event
        set_status(unit, status)
    return Outcome(f"{STATUS_WORDS[status]}: {' '.join(map(str, units))}", event)


def set_status(unit: Unit, status: Status) -> None:
    if unit.status != status:
        unit.status, unit.status_at, unit.overdue = status, now(), False
    retrace(unit)
