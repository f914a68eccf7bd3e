"""Commands about recommendations."""

from dataclasses import dataclass

from dispatch.language.grammar import DISPATCHERS, Command, Fields, event_verb, verb

MOST_BEATS = 20


@dataclass(frozen=True)
class Recommend(Command):
    number: str


@dataclass(frozen=True)
class GiveBeats(Command):
    unit: str
    beats: tuple[str, ...]


@event_verb("REC[.event]", "the units to send, with reasons", DISPATCHERS)
def _recommend(fields: Fields) -> Command:
    return Recommend(fields.event(required=False))


@verb("BT.unit[.beat][.beat]", "give a unit its beats, or none", DISPATCHERS)
def _give_beats(fields: Fields) -> Command:
    unit, beats = fields.name("UNIT"), []
    while not fields.finished:
        beats.append(fields.matching("BEAT", ".{1,20}"))
    if len(beats) > MOST_BEATS:
        fields.wrong(f"AT MOST {MOST_BEATS} BEATS")
    return GiveBeats(unit, tuple(beats))
