"""Commands that put units on duty, and show their records."""

from dataclasses import dataclass

from dispatch.language.grammar import (
    DISPATCHERS,
    EVERYONE,
    Command,
    Fields,
    verb,
)
from dispatch.reference import spelling


@dataclass(frozen=True)
class LogOnUnit(Command):
    unit: str
    area: str
    officers: tuple[str, ...]
    car: str
    comment: str


@dataclass(frozen=True)
class ChangeCrew(Command):
    unit: str
    officers: tuple[str, ...]


@dataclass(frozen=True)
class UnitRecord(Command):
    unit: str


@verb("LR.unit.area.serial[.serial][.car][.comment]", "log a unit on", DISPATCHERS)
def _log_on_unit(fields: Fields) -> Command:
    unit, area = fields.name("UNIT"), fields.name("AREA")
    officers = tuple(filter(None, (fields.serial(), fields.serial(required=False))))
    car = fields.matching("CAR", "[A-Z0-9 -]{1,20}", required=False)
    return LogOnUnit(unit, area, officers, car, fields.rest())


@verb("CR.unit.serial[.serial]", "change a unit's crew", DISPATCHERS)
def _change_crew(fields: Fields) -> Command:
    unit, first, second = fields.name("UNIT"), fields.serial(), fields.serial(required=False)
    return ChangeCrew(unit, (first, second) if second else (first,))


@verb("DR.unit", "a unit's record", EVERYONE)
def _unit_record(fields: Fields) -> Command:
    return UnitRecord(fields.name("UNIT"))


MOST_BEATS = 20


@dataclass(frozen=True)
class GiveBeats(Command):
    unit: str
    beats: tuple[str, ...]


@verb("BT.unit[.beat][.beat]", "give a unit its beats, or none", DISPATCHERS)
def _give_beats(fields: Fields) -> Command:
    unit, beats = fields.name("UNIT"), []
    while not fields.finished:
        beats.append(fields.matching("BEAT", ".{1,20}"))
    if len(beats) > MOST_BEATS:
        fields.wrong(f"AT MOST {MOST_BEATS} BEATS")
    return GiveBeats(unit, tuple(beats))


@dataclass(frozen=True)
class LogOnWatch(Command):
    watch: str
    area: str
    day: str


@verb("LW.watch[.area][.day]", "log a whole watch on from the roster", DISPATCHERS)
def _log_on_watch(fields: Fields) -> Command:
    watch, area, day = fields.name("WATCH"), fields.name("AREA", required=False), fields.optional()
    try:
        return LogOnWatch(watch, area, day and spelling.day(day))
    except ValueError:
        fields.wrong(f"DAY {day[:20]} IS NOT ONE OF {' '.join(spelling.DAYS)}")
