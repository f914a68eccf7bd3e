"""Commands that rearrange units and events."""

from dataclasses import dataclass

from dispatch.language.grammar import (
    DISPATCHERS,
    Command,
    Fields,
    UnitOrEvent,
    event_verb,
    verb,
)


@dataclass(frozen=True)
class PreEmpt(Command):
    number: str
    units: tuple[str, ...]


@dataclass(frozen=True)
class Exchange(Command):
    one: str
    other: str


@dataclass(frozen=True)
class Hold(Command):
    number: str
    unit: str


@dataclass(frozen=True)
class Pass(Command):
    number: str
    area: str


@dataclass(frozen=True)
class ClearEvent(Command):
    number: str
    mir: str
    disposition: str
    beat: str


@dataclass(frozen=True)
class SetChannel(Command):
    target: UnitOrEvent
    channel: str


@event_verb("PE.[event].unit[.unit]", "take units off what they are on, and send them", DISPATCHERS)
def _pre_empt(fields: Fields) -> Command:
    return PreEmpt(fields.event(required=False), fields.units())


@verb("X.unit.unit", "each unit takes the other's event", DISPATCHERS)
def _exchange(fields: Fields) -> Command:
    return Exchange(fields.name("UNIT"), fields.name("UNIT"))


@event_verb("H.[event][.unit]", "hold a waiting event for a unit, or release it", DISPATCHERS)
def _hold(fields: Fields) -> Command:
    return Hold(fields.event(required=False), fields.name("UNIT", required=False))


@event_verb("PA.[event].area", "pass an event to another area, with its units", DISPATCHERS)
def _pass(fields: Fields) -> Command:
    return Pass(fields.event(required=False), fields.name("AREA"))


@event_verb("CE.[event][.MIR and disposition][.beat]", "clear every unit and close", DISPATCHERS)
def _clear_event(fields: Fields) -> Command:
    number = fields.event(required=False)
    code = fields.matching("MIR AND DISPOSITION", "[0-9]{3} ?[A-Z]", required=False)
    return ClearEvent(number, code[:-1].strip(), code[-1:], fields.optional())


@event_verb("CH.[unit or event][.channel]", "set a radio channel, or remove it", DISPATCHERS)
def _set_channel(fields: Fields) -> Command:
    target = fields.unit_or_event(required=False)
    return SetChannel(target, fields.matching("CHANNEL", "[A-Z0-9 /-]{1,20}", required=False))
