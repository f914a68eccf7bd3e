"""Calls that need no unit, which a records clerk or a call taker enters already closed."""

from agency.actors import OPERATORS, Actor
from agency.areas.queries import all_areas
from agency.codes.queries import usable_disposition, usable_mir
from agency.errors import refuse
from agency.journal import Outcome, journalled
from agency.models import Dept, Role
from complaints.actions.closing import AS_AVAILABLE, close
from complaints.actions.departments import need_of, usual_dept
from complaints.actions.editing import fill_new_event, require_owner, save_new_event, update_event
from complaints.actions.numbering import issue_case_number
from complaints.form import Edit
from complaints.models import ClosedAs, Event, Kind, State
from complaints.queries import home_area

URGENT = 1
WITH_FIRE = (Dept.FIRE, Dept.COMBINED)
TELEPHONE = "PHONE"
#: What kind of report it is. The event keeps this as its origin.
ORIGINS = {
    "COUNTER": "Counter report",
    TELEPHONE: "Telephone report",
    "MAIL": "Mail-in report",
    "LATE ACC": "Late accident report",
    "IMPOUND": "Impound",
    "REPO": "Repossession",
}


@journalled
def file_report(*, actor: Actor, origin: str, edit: Edit, mir: str, disposition: str) -> Outcome:
    """Number it like any call, and give it a case number if its disposition issues one."""
    actor.require(Role.RECORDS)
    return _file(actor, _numbered(actor, origin, edit), mir, disposition)


@journalled
def take_telephone_report(
    *, actor: Actor, event: Event | None, edit: Edit, mir: str, disposition: str
) -> Outcome:
    """File a new form, or a call that was kept at a telephone position to be called back."""
    actor.require(*OPERATORS)
    if event is None:
        event = _numbered(actor, TELEPHONE, edit)
    else:
        require_owner(actor, event)
        if event.state == State.DISPATCHED:
            refuse(f"EVENT {event} HAS UNITS ASSIGNED: FREE OR CLEAR THEM FIRST")
        update_event(actor=actor, event=event, edit=edit)
        _require_beat(event)
    if event.is_fire or event.form["DPT"] != Dept.POLICE or usual_dept(event) in WITH_FIRE:
        refuse("THIS CALL IS FOR FIRE TOO, SO IT IS NO TELEPHONE REPORT: ROUTE IT", field="TYPE")
    if event.hazard or need_of(event).precedence <= URGENT:
        refuse(f"{event.marked_type} IS TOO URGENT FOR A TELEPHONE REPORT: ROUTE IT", field="TYPE")
    if event.kind == Kind.CALL and not event.assignments.exists():
        event.kind = Kind.NO_UNIT
    return _file(actor, event, mir, disposition)


def _numbered(actor: Actor, origin: str, edit: Edit) -> Event:
    event = fill_new_event(actor, edit)
    _require_beat(event)
    area = home_area(event.beat, event.dept, event.location) or next(iter(all_areas()), None)
    event.area = area or refuse("NO AREA IS SET UP YET")
    event.kind, event.origin, event.precedence = Kind.NO_UNIT, origin, AS_AVAILABLE
    event.state = State.WAITING
    save_new_event(actor, event, edit)
    return event


def _require_beat(event: Event) -> None:
    if not event.beat and event.dept != Dept.FIRE:
        refuse("THE LOCATION GIVES NO BEAT: TYPE ONE", field="BEAT")


def _file(actor: Actor, event: Event, mir: str, disposition: str) -> Outcome:
    event.mir, event.disposition = usable_mir(mir).code, disposition
    said = [f"FILED EVENT {event.number}"]
    if usable_disposition(disposition).issues_case:
        said.append(issue_case_number(actor=actor, event=event).message)
    close(event, ClosedAs.CLEARED)
    return Outcome(", ".join(said), event)
