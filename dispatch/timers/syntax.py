"""The command that checks an overdue unit or call."""

import re
from dataclasses import dataclass

from dispatch.language.grammar import (
    EVENT_NUMBER,
    OPERATORS,
    Command,
    Fields,
    event_number,
    verb,
)


@dataclass(frozen=True)
class Check(Command):
    name: str
    #: What the name means if no unit has it; empty if it cannot be an event's number.
    number: str


@verb("CK.unit or event", "check an overdue unit or call, and restart its timer", OPERATORS)
def _check(fields: Fields) -> Command:
    name = fields.name("UNIT OR EVENT")
    return Check(name, event_number(name) if re.fullmatch(EVENT_NUMBER, name) else "")
