"""Commands between the room and the cars: messages, emergencies, checks and alerts."""

import re
from dataclasses import dataclass

from dispatch.language.grammar import (
    DISPATCHERS,
    EVENT_NUMBER,
    EVERYONE,
    ON_THE_RADIO,
    OPERATORS,
    Command,
    Fields,
    event_number,
    verb,
)

KEY = "[0-9]{1,18}"


@dataclass(frozen=True)
class SendMessage(Command):
    to: str
    text: str


@dataclass(frozen=True)
class ReadMessage(Command):
    key: int | None


@dataclass(frozen=True)
class MessageLog(Command):
    pass


@dataclass(frozen=True)
class Canned(Command):
    unit: str
    kind: str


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
class LocateUnit(Command):
    unit: str
    place: str


@dataclass(frozen=True)
class SeenChanges(Command):
    unit: str
    latest: int


@dataclass(frozen=True)
class Check(Command):
    name: str
    #: What the name means if no unit has it; empty if it cannot be an event's number.
    number: str


@dataclass(frozen=True)
class AcknowledgeAlert(Command):
    key: int


@verb("MS.to.text", "message to a unit, an area, UNITS, ROOM or ALL", EVERYONE, keeps=True)
def _send_message(fields: Fields) -> Command:
    to = fields.name("RECIPIENT", required=False)
    return SendMessage(to, fields.rest() or fields.wrong("TEXT MISSING"))


@verb("RM[.message]", "read the next message", EVERYONE)
def _read_message(fields: Fields) -> Command:
    key = fields.matching("MESSAGE", KEY, required=False)
    return ReadMessage(int(key) if key else None)


@verb("ML", "messages sent and received, with their marks", EVERYONE)
def _message_log(fields: Fields) -> Command:
    return MessageLog()


@verb("RC.unit", "the unit requests radio contact", ("officer",))
def _request_contact(fields: Fields) -> Command:
    return Canned(fields.name("UNIT"), "contact")


@verb("OK.unit", "the unit acknowledges", ("officer",))
def _acknowledge(fields: Fields) -> Command:
    return Canned(fields.name("UNIT"), "acknowledge")


@verb(
    "EM[.unit]", "the unit has an emergency: alarm every radio position", ON_THE_RADIO, keeps=True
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


@verb("SN.unit.change", "the unit has seen the changes to its job", ("officer",), keeps=True)
def _seen_changes(fields: Fields) -> Command:
    return SeenChanges(fields.name("UNIT"), int(fields.matching("CHANGE", KEY)))


@verb("CK.unit or event", "check an overdue unit or call, and restart its timer", OPERATORS)
def _check(fields: Fields) -> Command:
    name = fields.name("UNIT OR EVENT")
    return Check(name, event_number(name) if re.fullmatch(EVENT_NUMBER, name) else "")


@verb("AA.alert", "acknowledge a supervisor's alert", ("supervisor",))
def _acknowledge_alert(fields: Fields) -> Command:
    return AcknowledgeAlert(int(fields.matching("ALERT", KEY)))
