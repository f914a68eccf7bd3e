"""Commands that send and read messages."""

from dataclasses import dataclass

from dispatch.language.grammar import (
    EVERYONE,
    KEY,
    Command,
    Fields,
    verb,
)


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


@verb("MS.to.text", "message to a unit, an area, UNITS, ROOM or ALL", EVERYONE, keeps=True)
def _send_message(fields: Fields) -> Command:
    to = fields.name("RECIPIENT", required=False)
    return SendMessage(to, fields.rest() or fields.wrong("TEXT MISSING"))


@verb("RM[.message]", "read the next message", EVERYONE, label="Read mark")
def _read_message(fields: Fields) -> Command:
    key = fields.matching("MESSAGE", KEY, required=False)
    return ReadMessage(int(key) if key else None)


@verb("ML", "messages sent and received, with their marks", EVERYONE)
def _message_log(fields: Fields) -> Command:
    return MessageLog()


@verb("RC.unit", "the unit requests radio contact", ("officer",), label="Radio contact")
def _request_contact(fields: Fields) -> Command:
    return Canned(fields.name("UNIT"), "contact")


@verb("OK.unit", "the unit acknowledges", ("officer",), label="Acknowledge")
def _acknowledge(fields: Fields) -> Command:
    return Canned(fields.name("UNIT"), "acknowledge")
