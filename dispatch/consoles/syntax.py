"""Commands about the operator's own position: logging on and off, summaries and help."""

from dataclasses import dataclass
from typing import Literal

from dispatch.language.grammar import (
    EVERYONE,
    KEY,
    OPERATORS,
    Command,
    Fields,
    Key,
    verb,
)

Subject = Literal["events", "units"]
SUMMARY_KEYS = (Key.EVENTS, Key.UNITS)


@dataclass(frozen=True)
class LogOn(Command):
    serial: str
    area: str


@dataclass(frozen=True)
class LogOff(Command):
    name: str


@dataclass(frozen=True)
class Summary(Command):
    subject: Subject
    area: str


@dataclass(frozen=True)
class NextPage(Command):
    subject: Subject | None


@dataclass(frozen=True)
class Help(Command):
    pass


@verb("LT.serial.area", "log on to an area", OPERATORS)
def _log_on(fields: Fields) -> Command:
    return LogOn(fields.serial(), fields.name("AREA"))


@verb("LO.area or unit", "log off an area or a unit", OPERATORS, aliases=("L",))
def _log_off(fields: Fields) -> Command:
    return LogOff(fields.name("AREA OR UNIT"))


@verb("S[.area]", "summary, with the EV-SUM or UN-SUM key", OPERATORS, keys=SUMMARY_KEYS)
def _summary(fields: Fields) -> Command:
    return Summary(_subject(fields.key) or "events", fields.name("AREA", required=False))


@verb("ES[.area]", "event summary", OPERATORS, keys=(Key.EVENTS,))
def _event_summary(fields: Fields) -> Command:
    return Summary("events", fields.name("AREA", required=False))


@verb("US[.area]", "unit summary", OPERATORS, keys=(Key.UNITS,))
def _unit_summary(fields: Fields) -> Command:
    return Summary("units", fields.name("AREA", required=False))


@verb("P", "next page of the summary", OPERATORS, keys=SUMMARY_KEYS)
def _next_page(fields: Fields) -> Command:
    return NextPage(_subject(fields.key))


@verb("?", "list the commands", EVERYONE)
def _help(fields: Fields) -> Command:
    return Help()


def _subject(key: Key) -> Subject | None:
    subjects: dict[Key, Subject] = {Key.EVENTS: "events", Key.UNITS: "units"}
    return subjects.get(key)


@dataclass(frozen=True)
class AcknowledgeAlert(Command):
    key: int


@verb("AA.alert", "acknowledge a supervisor's alert", ("supervisor",))
def _acknowledge_alert(fields: Fields) -> Command:
    return AcknowledgeAlert(int(fields.matching("ALERT", KEY)))
