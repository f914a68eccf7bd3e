"""Commands about scheduled calls."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import time, timedelta

from dispatch.language.grammar import KEY, OPERATORS, Command, Fields, form_verb, verb
from dispatch.scheduled.times import OnTheClock

_ON_THE_CLOCK = re.compile(
    r"((?P<month>\d\d?)/(?P<day>\d\d?)(/(?P<year>(20)?\d\d))? +)?"
    r"(?P<hour>\d\d?(?=:)|\d\d):?(?P<minute>\d\d)",
    re.ASCII,
)


@dataclass(frozen=True)
class ListScheduled(Command):
    pass


@dataclass(frozen=True)
class Schedule(Command):
    when: timedelta | OnTheClock
    precedence: int | None
    area: str


@dataclass(frozen=True)
class CancelScheduled(Command):
    key: int


def _when(fields: Fields) -> timedelta | OnTheClock:
    text = fields.optional()
    if re.fullmatch(r"\+[0-9]{1,4}", text) and int(text):
        return timedelta(minutes=int(text))
    if found := _ON_THE_CLOCK.fullmatch(text):
        parts = {name: int(digits) for name, digits in found.groupdict().items() if digits}
        year = 2000 + parts["year"] % 100 if "year" in parts else None
        with suppress(ValueError):
            clock = time(parts["hour"], parts["minute"])
            return OnTheClock(clock, parts.get("month"), parts.get("day"), year)
    fields.wrong(f"TIME {text[:20]} IS NOT LIKE 08:00, +30 OR 12/21 08:00")


@form_verb(
    "SC[.time][.precedence][.area]",
    "schedule the form for 08:00, +30 or 12/21 08:00, or list the scheduled calls",
    OPERATORS,
)
def _schedule(fields: Fields) -> Command:
    if fields.finished:
        return ListScheduled()
    when, second = _when(fields), fields.optional()
    if second[:1].isalpha() and fields.finished:
        return Schedule(when, None, second)
    return Schedule(when, fields.precedence(second), fields.name("AREA", required=False))


@verb("SX.scheduled call", "cancel a scheduled call", OPERATORS)
def _cancel(fields: Fields) -> Command:
    return CancelScheduled(int(fields.matching("SCHEDULED CALL NUMBER", KEY)))
