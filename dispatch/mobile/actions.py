"""What an officer does on the terminal itself."""

from agency.actors import Actor
from agency.errors import refuse
from agency.journal import Outcome, announce, journalled, now
from agency.models import Dept, Settings
from complaints.actions.timeline import tell_timeline
from complaints.models import Event, State
from dispatch.units.actions import report_status, require_command_of, require_unassigned
from dispatch.units.assigning import assign
from dispatch.units.models import Status, Unit


@journalled
def mark_changes_seen(*, actor: Actor, unit: Unit, latest: int) -> Outcome:
    """The officer has seen the change with this id, and those before it."""
    require_command_of(actor, unit)
    unit.changes = [one for one in unit.changes if one["id"] > latest]
    unit.save()
    return Outcome(f"{unit} HAS SEEN THE CHANGES")


@journalled
def take_call(*, actor: Actor, unit: Unit, event: Event) -> Outcome:
    """The unit puts itself on a waiting call, and is en route. The dispatcher is told."""
    require_command_of(actor, unit)
    if not Settings.current().officers_take_calls:
        refuse("THIS AGENCY DOES NOT LET OFFICERS TAKE CALLS: ASK THE DISPATCHER")
    _require_free(unit)
    _require_on_offer(event, unit)
    assign(unit, event, Status.DISPATCHED)
    event.state, event.seen_at = State.DISPATCHED, event.seen_at or now()
    event.alert_to(f"TAKEN BY {unit}")
    event.save()
    report_status(actor=actor, units=[unit], status=Status.ENROUTE)
    tell_timeline(event, "unit", f"{unit} TOOK THE CALL FROM THE CAR")
    # It may leave the queue before the dispatcher has seen it, and may need more than one car.
    announce(f"{unit} TOOK {event} {event.marked_type}", areas=event.area.shown_at, alert=True)
    return Outcome(f"{unit} TOOK {event} AND IS EN ROUTE", event)


def _require_free(unit: Unit) -> None:
    if unit.trouble_at:
        refuse(f"{unit} IS IN TROUBLE: THE DISPATCHER MUST END THE EMERGENCY FIRST")
    require_unassigned(unit)
    if unit.status == Status.OUT:
        refuse(f"{unit} IS OUT OF SERVICE: REPORT AVAILABLE FIRST")


def _require_on_offer(event: Event, unit: Unit) -> None:
    if event.area_id != unit.area_id and event.held_for != unit.name:
        refuse(f"{event} IS NOT WAITING IN AREA {unit.area_id}")
    if event.is_fire != (unit.dept == Dept.FIRE):
        refuse(f"{event} IS ANOTHER DEPARTMENT'S CALL")
    if not event.is_open:
        refuse(f"{event} IS CLOSED: YOU ARE NOT ON IT")
    if not event.needs_a_unit:
        refuse(f"ANOTHER UNIT ALREADY HAS {event}: YOU ARE NOT ON IT")
    if event.held_for not in ("", unit.name):
        refuse(f"{event} IS HELD FOR {event.held_for}: ASK THE DISPATCHER")
