from collections.abc import Callable, Iterator
from typing import Any

from django.db.models import QuerySet
from orjson import loads

from agency.django_private import server_side_cursor, sql_of
from complaints.cases import codes
from complaints.cases.models import Case
from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import counted
from reports.crime.offenses import cases, not_yet_entered, offence_names
from reports.documents.listing import Listing
from reports.documents.parts import LINKS, Column, Document, Row, Table

CASE = (
    Column("case", "Case"),
    Column("occurred", "Occurred", "date"),
    Column("offences", "Offenses", width=2.2),
)
PERSON = (
    Column("name", "Name", width=2.4),
    Column("role", "Role"),
    Column("age", "Age", "count", 0.5),
)
VEHICLE = (
    Column("vehicle", "Vehicle", width=2.4),
    Column("plate", "Plate"),
    Column("role", "Role", width=1.4),
)
#: The rows of one of the cases' lists. A name files under its letters without their accents.
_ROWS = r"""
SELECT number, day, offences, item FROM ({cases}) AS cases, jsonb_array_elements({part}) AS item
WHERE item ->> 'role' = ANY(%s) AND item ?| %s
ORDER BY upper(regexp_replace(normalize(item ->> %s, NFD), '[\u0300-\u036f]', '', 'g')) COLLATE "C",
    day, number
"""


@report(
    "name-index",
    "Name index",
    "Victims and informants with their cases, then suspects and vehicles.",
    group="Crime",
)
def name_index(scope: Scope) -> Document:
    found = cases(scope).filter(day__range=(scope.first, scope.last))

    def people(*roles: str) -> Listing:
        return _listing(found, "people", list(roles), ["name"], _person)

    def descriptions() -> Iterator[Row]:
        described = found.exclude(suspect="").order_by("day", "number")
        for *case, text in described.values_list("number", "day", "offences", "suspect").iterator():
            yield {"description": text, **_case(*case)}

    vehicles = _listing(found, "vehicles", list(codes.VEHICLE_ROLES), ["make", "plate"], _vehicle)
    tables = [
        Table("names", "Victims and informants", (*PERSON, *CASE), people("V", "I", "W")),
        Table("suspects", "Arrestees and named suspects", (*PERSON, *CASE), people("A", "S")),
        Table(
            "descriptions",
            "Suspect descriptions",
            (Column("description", "Description", width=3.9), *CASE),
            Listing(descriptions),
        ),
        Table("vehicles", "Vehicles", (*VEHICLE, *CASE), vehicles),
    ]
    summary = [
        f"From {counted(found.count(), 'case')}. Names come only from what a clerk has entered.",
        *not_yet_entered(scope),
    ]
    facts = {"Handling": "This index is for police use only. It names victims and juveniles."}
    return Document("Name index", tables, facts, summary)


def _listing(
    found: QuerySet[Case], part: str, roles: list[str], keys: list[str], shape: Callable[[Any], Row]
) -> Listing:
    """Rows in these roles that have one of the keys, in the order of the first."""

    def read() -> Iterator[Row]:
        if not found.exists():
            return
        sql, params = sql_of(found.values("number", "day", "offences", part))
        with server_side_cursor() as cursor:
            cursor.execute(_ROWS.format(cases=sql, part=part), [*params, roles, keys, keys[0]])
            while batch := cursor.fetchmany(2000):
                for number, day, offences, item in batch:
                    yield {**shape(loads(item)), **_case(number, day, loads(offences))}

    return Listing(read)


def _case(number: Any, day: Any, offences: Any) -> Row:
    linked = {LINKS: {"case": f"/cases/{number}"}}
    return {"case": number, "occurred": day, "offences": offence_names(offences), **linked}


def _person(person: Row) -> Row:
    return {"name": person["name"], "role": codes.ROLES[person["role"]], "age": person.get("age")}


def _vehicle(vehicle: Row) -> Row:
    style = codes.STYLES.get(vehicle.get("style", ""), "").upper()
    words = (vehicle.get("make"), style, vehicle.get("year"), vehicle.get("colour"))
    return {
        "vehicle": ", ".join(str(word) for word in words if word),
        "plate": vehicle.get("plate", ""),
        "role": codes.VEHICLE_ROLES[vehicle["role"]],
    }
