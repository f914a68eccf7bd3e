"""Commands about a unit in trouble, and about its own location."""

from dataclasses import dataclass

from dispatch.language.grammar import (
    DISPATCHERS,
    ON_THE_RADIO,
    Command,
    Fields,
    verb,
)


@dataclass(frozen=True)
class Emergency(Command):
    unit: str


@dataclass(frozen=True)
class AcknowledgeEmergency(Command):
    unit: str


@dataclass(frozen=True)
class EmergencyOver(Command):
    unit: str


@dataclass(frozen=True)
class BackUp(Command):
    unit: str
    backups: tuple[str, ...]


@dataclass(frozen=True)
class LocateUnit(Command):
    unit: str
    place: str


@verb(
    "EM[.unit]",
    "the unit has an emergency: alarm every radio position",
    ON_THE_RADIO,
    keeps=True,
    label="Emergency",
)
def _emergency(fields: Fields) -> Command:
    return Emergency(fields.name("UNIT", required=False))


@verb("AK.unit", "acknowledge a unit's emergency, and silence the alarm", DISPATCHERS)
def _acknowledge_emergency(fields: Fields) -> Command:
    return AcknowledgeEmergency(fields.name("UNIT"))


@verb("EO.unit", "the unit's emergency is over", DISPATCHERS)
def _emergency_over(fields: Fields) -> Command:
    return EmergencyOver(fields.name("UNIT"))


@verb("UL.unit.place", "where the unit is now, apart from its event", ON_THE_RADIO)
def _locate_unit(fields: Fields) -> Command:
    return LocateUnit(fields.name("UNIT"), fields.rest() or fields.wrong("PLACE MISSING"))


@verb("BU.unit.backup[.backup]", "send the others to back up the first unit", DISPATCHERS)
def _back_up(fields: Fields) -> Command:
    return BackUp(fields.name("UNIT"), fields.units())
