"""Calls that need no unit, which a records clerk enters already closed."""

from agency.actors import Actor
from agency.areas.queries import all_areas
from agency.codes.queries import usable_disposition, usable_mir
from agency.errors import refuse
from agency.journal import Outcome, journalled
from agency.models import Dept, Role
from complaints.actions.closing import AS_AVAILABLE, close
from complaints.actions.editing import fill_new_event, save_new_event
from complaints.actions.numbering import issue_case_number
from complaints.form import Edit
from complaints.models import ClosedAs, Kind, State
from complaints.queries import home_area

#: What kind of report it is. The event keeps this as its origin.
ORIGINS = {
    "COUNTER": "Counter report",
    "MAIL": "Mail-in report",
    "LATE ACC": "Late accident report",
    "IMPOUND": "Impound",
    "REPO": "Repossession",
}


@journalled
def file_report(*, actor: Actor, origin: str, edit: Edit, mir: str, disposition: str) -> Outcome:
    """Number it like any call, and give it a case number if its disposition issues one."""
    actor.require(Role.RECORDS)
    event = fill_new_event(actor, edit)
    if not event.beat and event.dept != Dept.FIRE:
        refuse("THE LOCATION GIVES NO BEAT: TYPE ONE", field="BEAT")
    area = home_area(event.beat, event.dept, event.location) or next(iter(all_areas()), None)
    event.area = area or refuse("NO AREA IS SET UP YET")
    event.kind, event.origin, event.precedence = Kind.NO_UNIT, origin, AS_AVAILABLE
    event.state, event.mir, event.disposition = State.WAITING, usable_mir(mir).code, disposition
    save_new_event(actor, event, edit)
    said = [f"FILED EVENT {event.number}"]
    if usable_disposition(disposition).issues_case:
        said.append(issue_case_number(actor=actor, event=event).message)
    close(event, ClosedAs.CLEARED)
    return Outcome(", ".join(said), event)
