"""A unit as a summary shows it."""

from dispatch.units.models import Unit, UnitState


class UnitRow(UnitState):
    event: str | None
    type: str
    place: str


def unit_row(unit: Unit) -> UnitRow:
    event = unit.open_assignment.event if unit.open_assignment else None
    return {
        **unit.state(),
        "event": event.number if event else None,
        "type": event.marked_type if event else "",
        "place": event.place if event else "",
    }
