"""The reference files as the command line shows them. Every word asked for must be in a row."""

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple, TypeVar

from django.db.models import Model, Q, QuerySet

from agency.areas.queries import natural_key
from dispatch.reference.models import Listing, Person, RosterLine, Vehicle
from dispatch.reference.spelling import DAYS
from dispatch.units.queries import units_on_duty

MOST_ROWS = 100
Row = TypeVar("Row", bound=Model)


class Found(NamedTuple):
    message: str
    lines: list[str]


def personnel(words: Sequence[str]) -> Found:
    """Search the personnel file. People who are on duty come first."""
    riding = {serial: unit for unit in units_on_duty() for serial in unit.officers}
    columns = ("serial", "name", "division", "shift", "skills", "languages")
    people = sorted(
        _holding(Person.objects.all(), columns, words), key=lambda p: p.pk not in riding
    )
    rows = [
        (
            person.serial,
            person.name,
            f"{unit} {unit.get_status_display()}" if (unit := riding.get(person.pk)) else "",
            ", ".join([*person.languages, *person.skills]),
            f"{person.division} {person.shift}".strip(),
            " ".join(person.days_off),
        )
        for person in people
    ]
    title = f"PERSONNEL: {len(rows)}, {sum(p.pk in riding for p in people)} IN A UNIT NOW"
    return _table(title, ("SERIAL", "NAME", "IN UNIT", "LANGUAGES, SKILLS", "WORKS", "OFF"), rows)


def vehicles(words: Sequence[str]) -> Found:
    driven = {unit.car: unit.name for unit in units_on_duty()}
    columns = ("number", "condition", "fault", "plate", "equipment")
    cars = sorted(_holding(Vehicle.objects.all(), columns, words), key=lambda v: natural_key(v.pk))
    rows = [
        (car.pk, car.plate, driven.get(car.pk, ""), " ".join(car.equipment), car.trouble or "OK")
        for car in cars
    ]
    return _table(f"VEHICLES: {len(rows)}", ("CAR", "PLATE", "UNIT", "EQUIPMENT", "STATE"), rows)


def roster(words: Sequence[str]) -> Found:
    """Its values are short codes, so a word must be a whole one: area N is not in SUN."""
    rows = []
    for line in sorted(RosterLine.objects.all(), key=lambda o: (o.watch, natural_key(o.unit))):
        officers, beats, days = map(" ".join, (line.officers, line.beats, line.days))
        row = (line.watch, line.unit, line.area_id, officers, line.car, beats, days or "DAILY")
        if {*" ".join(row).split(), *(line.days or DAYS)} >= set(words):
            rows.append(row)
    headings = ("WATCH", "UNIT", "AREA", "OFFICERS", "CAR", "BEATS", "DAYS")
    return _table(f"ROSTER: {len(rows)}", headings, rows)


def directory(words: Sequence[str]) -> Found:
    columns = ("category", "name", "telephone", "notes")
    rows = list(_holding(Listing.objects.all(), columns, words).values_list(*columns))
    return _table(f"DIRECTORY: {len(rows)}", columns, rows)


def watches() -> list[str]:
    return sorted(set(RosterLine.objects.values_list("watch", flat=True)), key=natural_key)


def _holding(rows: QuerySet[Row], columns: Sequence[str], words: Sequence[str]) -> QuerySet[Row]:
    for word in words:
        rows = rows.filter(reduce(or_, (Q(**{f"{name}__icontains": word}) for name in columns)))
    return rows


def _table(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Found:
    if len(rows) > MOST_ROWS:
        title += f", FIRST {MOST_ROWS} SHOWN: ADD A WORD"
    shown = [headings, *rows[:MOST_ROWS]] if rows else []
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    return Found(title, ["  ".join(map(str.ljust, row, widths)).rstrip().upper() for row in shown])


SEARCHES = {search.__name__: search for search in (personnel, vehicles, roster, directory)}
