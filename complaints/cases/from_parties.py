"""An event's people and vehicles as the rows of a new case."""

import re
from datetime import date
from typing import Any

from complaints.parties.rows import Party, described, listed

MOST_PEOPLE, MOST_VEHICLES, LONGEST_SUSPECT, OLDEST = 99, 25, 2000, 120
ROLES = {"victim": "V", "suspect": "S", "caller": "I", "witness": "W"}
VEHICLE_ROLES = {"stolen": "S", "suspect": "U", "victim": "V"}
OTHER = "O"


def people(parties: list[Party], caller: str, day: date) -> list[dict[str, Any]]:
    """The form's caller comes last, unless somebody of that name is listed."""
    rows = [_person(one, day) for one in listed(parties, "P")]
    if caller and _words(caller) not in (_words(row.get("name", "")) for row in rows):
        rows.append({"role": "I", "name": caller})
    return rows[:MOST_PEOPLE]


def vehicles(parties: list[Party]) -> list[dict[str, Any]]:
    return [_vehicle(one) for one in listed(parties, "V")][:MOST_VEHICLES]


def suspects(parties: list[Party], quick_line: str) -> str:
    lines = [described(one) for one in listed(parties, "P") if one["role"] == "suspect"]
    return "\n".join(filter(None, [quick_line, *lines]))[:LONGEST_SUSPECT]


def _person(party: Party, day: date) -> dict[str, Any]:
    known = party["particulars"]
    age = int(known["age"]) if known.get("age", "").isdigit() else None
    if "born" in known:
        born = date.fromisoformat(known["born"])
        age = day.year - born.year - ((day.month, day.day) < (born.month, born.day))
    row = {"role": ROLES.get(party["role"], OTHER), "name": known.get("name")}
    return _filled(row | {"age": age if age is not None and 0 <= age <= OLDEST else None})


def _vehicle(party: Party) -> dict[str, Any]:
    known = party["particulars"]
    row = {
        "role": VEHICLE_ROLES.get(party["role"], OTHER),
        "year": int(known["year"]) if "year" in known else None,
        "make": f"{known.get('make', '')} {known.get('model', '')}".strip()[:30].strip(),
        "colour": known.get("color"),
        "plate": known.get("plate"),
    }
    return _filled(row)


def _filled(row: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in row.items() if value not in (None, "")}


def _words(name: str) -> set[str]:
    return set(re.findall(r"\w+", name.upper()))
