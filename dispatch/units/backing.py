"""Keeping the units that back another up headed for where it is."""

from collections.abc import Iterator, Sequence

from agency.journal import now
from agency.journal.record import Json, stamp
from complaints.models import Event
from dispatch.units.changes import tell
from dispatch.units.models import Unit
from dispatch.units.places import NOWHERE
from dispatch.units.queries import units_on


def redirect_backups(unit: Unit) -> None:
    """The unit has a new place, and those still on their way to it must go there."""
    for event, backups in _backups_of(unit):
        send_to(unit, backups, event)


def tell_backups_of_transport(unit: Unit) -> None:
    """They would find nobody there, and take that for trouble."""
    for event, backups in _backups_of(unit):
        for backup in backups:
            tell(backup, event, "backup", f"{unit} HAS LEFT FOR {unit.destination['text']}")
            backup.save()


def _backups_of(unit: Unit) -> Iterator[tuple[Event, list[Unit]]]:
    on = unit.open_assignment
    for event in {one for one in (on.event if on else None, unit.help_event) if one}:
        units = units_on(event.number)
        yield event, [one for one in units if one.destination.get("backing") == unit.name]


def send_to(unit: Unit, backups: Sequence[Unit], event: Event) -> str:
    """Returns the place, which is the event's unless the unit has one of its own."""
    # Its HELP event is at its fix if that is newer than its own word.
    by_fix = [one["source"] for one in unit.last_known[:1]] == ["fix"]
    own = None if by_fix and event.number == unit.help_event_id else unit.location
    place = own or {**NOWHERE, "at": stamp(now())}
    for backup in backups:
        head_for(backup, event, {**place, "backing": unit.name, "odometer": ""})
    return str(place["text"] or event.place)


def head_for(backup: Unit, event: Event, destination: Json) -> None:
    backup.destination = destination
    where = destination["text"] or event.place
    tell(backup, event, "backup", f"BACK UP {destination['backing']} AT {where}")
    backup.save()
