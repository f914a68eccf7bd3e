from dispatch.desk import Desk, Reply, handles
from dispatch.mobile.actions import mark_changes_seen
from dispatch.mobile.syntax import SeenChanges
from dispatch.units.handlers import unit_at


@handles(SeenChanges)
def _seen_changes(desk: Desk, command: SeenChanges) -> Reply:
    unit = unit_at(desk, command.unit)
    return Reply.of(mark_changes_seen(actor=desk.actor, unit=unit, latest=command.latest))
