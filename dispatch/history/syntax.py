"""The command that asks about the past."""

from dataclasses import dataclass

from dispatch.language.grammar import OPERATORS, Command, Fields, verb


@dataclass(frozen=True)
class History(Command):
    about: str


@verb("HI.place, telephone number or unit", "list its events, open and closed", OPERATORS)
def _history(fields: Fields) -> Command:
    about = " ".join(fields.rest().upper().split())
    return History(about or fields.wrong("PLACE, NUMBER OR UNIT MISSING"))
