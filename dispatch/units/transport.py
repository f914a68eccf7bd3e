"""The statuses that come with a place: staged, transporting, and at the destination."""

from decimal import Decimal

from agency.actors import Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from complaints.actions.timeline import tell_timeline
from complaints.form import Edit
from dispatch.units.actions import report_status, require_assigned, require_command_of, set_status
from dispatch.units.backing import redirect_backups, tell_backups_of_transport
from dispatch.units.models import Unit
from dispatch.units.statuses import Status
from dispatch.units.whereabouts import arrive_at_destination, own_location


@journalled
def stage_unit(*, actor: Actor, unit: Unit, edit: Edit) -> Outcome:
    """The edit's LOC, if it has one, is where the unit waits. Staging is no arrival."""
    if typed := edit.fields.get("LOC"):
        unit.location = own_location(typed, edit.locate({}), now())
    staged = report_status(actor=actor, units=[unit], status=Status.STAGED)
    where = f" AT {unit.location['text']}" if typed else ""
    return Outcome(staged.message + where, staged.subject)


@journalled
def start_transport(*, actor: Actor, unit: Unit, edit: Edit, odometer: str = "") -> Outcome:
    """The edit's LOC is the destination. Given again on the way, it changes the destination."""
    require_command_of(actor, unit)
    if unit.open_assignment is None:
        refuse(f"{unit} IS ON NO EVENT: OPEN ONE FIRST, AS IN AD.{unit}.914.PLACE")
    event = unit.open_assignment.event
    if unit.status == Status.TRANSPORTING:
        odometer = odometer or unit.destination["odometer"]
    place = own_location(edit.fields["LOC"], edit.locate({}), now())
    unit.destination = {**place, "backing": "", "odometer": odometer}
    # It is leaving that place. Help that is on its way there still has no better one to go to.
    if not unit.trouble_at:
        unit.location = {}
    set_status(unit, Status.TRANSPORTING)
    tell_backups_of_transport(unit)
    told = f"{unit} TO {place['text']}" + (f", ODOMETER {odometer}" if odometer else "")
    tell_timeline(event, "transport", f"TRANSPORTING: {told}")
    return Outcome(f"TRANSPORTING: {told}", event)


@journalled
def end_transport(*, actor: Actor, unit: Unit, odometer: str = "") -> Outcome:
    """Given again at the destination, it corrects the odometer."""
    require_command_of(actor, unit)
    event = require_assigned(unit).event
    if unit.status not in (Status.TRANSPORTING, Status.AT_DESTINATION):
        refuse(f"{unit} IS NOT TRANSPORTING: START WITH TR.{unit}.PLACE")
    told, start = f"{unit} AT {unit.destination['text']}", unit.destination["odometer"]
    if odometer:
        told += f", ODOMETER {odometer}"
    if odometer and start:
        if (miles := Decimal(odometer) - Decimal(start)) < 0:
            refuse(f"ODOMETER {odometer} IS BELOW THE {start} THAT {unit} STARTED WITH")
        told += f" ({miles} MILES)"
    if unit.status == Status.TRANSPORTING:
        arrive_at_destination(unit, now())
        set_status(unit, Status.AT_DESTINATION)
        redirect_backups(unit)
    tell_timeline(event, "transport", f"AT DESTINATION: {told}")
    return Outcome(f"AT DESTINATION: {told}", event)
