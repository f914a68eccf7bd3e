"""Commands of the fire side."""

from dataclasses import dataclass

from dispatch.language.grammar import DISPATCHERS, Command, Fields, event_verb


@dataclass(frozen=True)
class AlarmLevel(Command):
    number: str
    level: int | None


@event_verb("AL[.event][.alarm]", "raise a fire to its next alarm, or to alarm 1 to 4", DISPATCHERS)
def _alarm_level(fields: Fields) -> Command:
    number, level = fields.event(required=False), fields.matching("ALARM", "[1-4]", required=False)
    return AlarmLevel(number, int(level) if level else None)
