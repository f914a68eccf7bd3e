from complaints.queries import event_numbered
from dispatch.desk import Desk, Reply, handles
from dispatch.mobile.actions import mark_changes_seen, take_call
from dispatch.mobile.syntax import SeenChanges, TakeCall
from dispatch.units.handlers import unit_at
from dispatch.units.queries import own_unit


@handles(SeenChanges)
def _seen_changes(desk: Desk, command: SeenChanges) -> Reply:
    unit = unit_at(desk, command.unit)
    return Reply.of(mark_changes_seen(actor=desk.actor, unit=unit, latest=command.latest))


@handles(TakeCall)
def _take_call(desk: Desk, command: TakeCall) -> Reply:
    unit, event = own_unit(desk.actor.serial), event_numbered(command.number)
    return Reply.of(take_call(actor=desk.actor, unit=unit, event=event))
