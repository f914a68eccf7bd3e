"""The commands that only a car's terminal sends."""

from dataclasses import dataclass

from dispatch.language.grammar import (
    KEY,
    Command,
    Fields,
    verb,
)


@dataclass(frozen=True)
class SeenChanges(Command):
    unit: str
    latest: int


@dataclass(frozen=True)
class TakeCall(Command):
    number: str


@verb("TK.event", "take a waiting call", ("officer",), label="Take the call", sets_status=True)
def _take_call(fields: Fields) -> Command:
    return TakeCall(fields.event())


@verb(
    "SN.unit.change",
    "the unit has seen the changes to its job",
    ("officer",),
    keeps=True,
    label="Read mark",
)
def _seen_changes(fields: Fields) -> Command:
    return SeenChanges(fields.name("UNIT"), int(fields.matching("CHANGE", KEY)))
