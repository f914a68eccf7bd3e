from dispatch.desk import Desk, Reply, handles
from dispatch.timers.actions import check_event, check_unit
from dispatch.timers.syntax import Check
from dispatch.units.handlers import unit_at
from dispatch.units.queries import units_named


@handles(Check)
def _check(desk: Desk, command: Check) -> Reply:
    if command.number and not units_named([command.name]):
        return Reply.of(check_event(actor=desk.actor, event=desk.event(command.number)))
    return Reply.of(check_unit(actor=desk.actor, unit=unit_at(desk, command.name)))
