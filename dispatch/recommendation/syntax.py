"""Commands about recommendations."""

from dataclasses import dataclass

from dispatch.language.grammar import DISPATCHERS, Command, Fields, event_verb


@dataclass(frozen=True)
class Recommend(Command):
    number: str


@event_verb("REC[.event]", "the units to send, with reasons", DISPATCHERS)
def _recommend(fields: Fields) -> Command:
    return Recommend(fields.event(required=False))
