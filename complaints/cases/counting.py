"""The FBI's summary counting rules: what one case adds to which line of a return, on which day.

The figures are stored when a case is saved, so a change here needs `actions.recount` for old cases.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

Row = Mapping[str, Any]

RAPES = ("11A", "11B", "11C")
#: In the order that decides the nature of a case with several.
LARCENIES = ("23B", "23A", "23C", "23D", "23G", "23F", "23E", "23H")
SIMPLE_ASSAULTS = ("13B", "13C")
TRAFFICKING = ("64A", "64B")
HIERARCHY = ("09A", "09B", *RAPES, "120", "13A", "220", *LARCENIES, "240", *SIMPLE_ASSAULTS)
AGAINST_PERSONS = ("09A", "09B", *RAPES, "13A", *SIMPLE_ASSAULTS, *TRAFFICKING)
ADULT = 18

_WEAPON = dict.fromkeys(("11", "12", "13", "14", "15"), "a") | {"20": "b", "40": "d", "99": "d"}
_VEHICLE = dict.fromkeys(("PK", "VN", "TK", "BU", "RV"), "7b") | {"MC": "7c", "OT": "7c"}
_COMMERCIAL = ("03", "05", "08", "09", "12", "14", "17", "21", "24")
_ROBBED = {"13": 31, **dict.fromkeys(_COMMERCIAL, 32), "23": 33, "07": 34, "20": 35, "02": 36}
_NATURE = {"23A": 81, "23B": 82, "23C": 83, "23F": 84, "23G": 85, "23D": 87, "23E": 88, "23H": 89}
RESIDENCE, RENTAL_STORAGE = "20", "19"


@dataclass(frozen=True)
class Facts:
    """The part of a case that is counted. `models.Case` says what the rows hold."""

    day: date
    hour: int | None = None
    location_type: str = ""
    entry: str = ""
    premises: int | None = None
    clearance: str = ""
    cleared_on: date | None = None
    offences: Sequence[Row] = ()
    people: Sequence[Row] = ()
    vehicles: Sequence[Row] = ()
    property: Sequence[Row] = ()


class Figure(NamedTuple):
    """Actual offenses are those reported less those unfounded."""

    line: str
    day: date
    reported: int = 0
    unfounded: int = 0
    cleared: int = 0
    juvenile: int = 0
    stolen: int = 0
    recovered: int = 0


def figures(case: Facts) -> list[Figure]:
    found = list(_supplement(case))
    for line, count in _offenses(case).items():
        found += _reported(case, line, count)
        if case.cleared_on and case.clearance != "U":
            young = count if only_juveniles(case) else 0
            found.append(Figure(line, case.cleared_on, cleared=count, juvenile=young))
    return found


def highest(case: Facts) -> Row | None:
    """The one offense that the hierarchy keeps."""

    def rank(offence: Row) -> tuple[float, bool, int]:
        code, attempted = offence["code"], offence["stage"] == "A"
        if code == "240" and not attempted:
            return HIERARCHY.index(LARCENIES[0]) - 0.5, False, 0
        return HIERARCHY.index(_kin(code)[0]), attempted and code in RAPES, HIERARCHY.index(code)

    return min((one for one in case.offences if one["code"] in HIERARCHY), key=rank, default=None)


def victims(case: Facts, codes: Sequence[str]) -> set[int]:
    """The victims' indexes in `people`. A victim linked to no offense is a victim of each."""
    return {
        at
        for at, person in enumerate(case.people)
        if person["role"] == "V" and {*(person.get("offences") or codes)} & {*codes}
    }


def only_juveniles(case: Facts) -> bool:
    """Known ages decide. With none, the clerk's word does."""
    roles = ("A", "S") if case.clearance == "E" else ("A",)
    ages = [p["age"] for p in case.people if p["role"] in roles and p.get("age") is not None]
    return max(ages) < ADULT if ages else case.clearance == "J"


def stolen_vehicles(case: Facts) -> list[Row]:
    return [vehicle for vehicle in case.vehicles if vehicle["role"] == "S"]


def losses(case: Facts) -> list[Row]:
    return [*case.property, *({**one, "category": "04"} for one in stolen_vehicles(case))]


def _kin(code: str) -> Sequence[str]:
    return next((kin for kin in (RAPES, LARCENIES, SIMPLE_ASSAULTS) if code in kin), (code,))


def _offenses(case: Facts) -> dict[str, int]:
    """Return A's lines, and those that count in addition. "other" is any lesser offense."""
    top = highest(case)
    counts = _lines(case, top) if top else {}
    for code in (offence["code"] for offence in case.offences):
        if code == "200":
            counts["arson"] = 1
        elif code in TRAFFICKING:
            counts[code] = len(victims(case, [code])) or 1
    return counts or ({"other": 1} if case.offences else {})


def _lines(case: Facts, top: Row) -> dict[str, int]:
    code, attempted = top["code"], top["stage"] == "A"
    harmed = victims(case, _kin(code))
    weapon = _WEAPON.get(top.get("weapon", ""), "c")
    if code in RAPES and not attempted:
        done = [one["code"] for one in case.offences if one["stage"] == "C"]
        raped = victims(case, [one for one in done if one in RAPES])
        return {"2a": len(raped) or 1} | ({"2b": len(harmed - raped)} if harmed - raped else {})
    if code in AGAINST_PERSONS:
        lines = {"09A": "1a", "09B": "1b", "13A": f"4{weapon}", **dict.fromkeys(RAPES, "2b")}
        return {lines.get(code, "4e"): len(harmed) or 1}
    if code == "120":
        return {f"3{weapon}": 1}
    if code == "220":
        line = "5c" if attempted else "5a" if case.entry == "F" else "5b"
        return {line: (case.location_type == RENTAL_STORAGE and case.premises) or 1}
    if code == "240":
        taken = [_VEHICLE.get(one.get("style", ""), "7a") for one in stolen_vehicles(case)]
        return {"7a": 1} if attempted or not taken else {at: taken.count(at) for at in taken}
    return {"6": 1}


def _reported(case: Facts, line: str, count: int, stolen: int = 0) -> Iterator[Figure]:
    """An unfounded case is taken back on the day of the finding, so an issued month stands."""
    yield Figure(line, case.day, reported=count, stolen=stolen)
    if case.clearance == "U" and case.cleared_on:
        yield Figure(line, case.cleared_on, unfounded=count, stolen=-stolen)


def _supplement(case: Facts) -> Iterator[Figure]:
    """P lines are types of property, S offenses, N natures of larceny and V vehicles recovered."""
    for vehicle in case.vehicles:
        if vehicle["role"] == "F" and vehicle.get("recovered_on"):
            yield Figure("V93", date.fromisoformat(vehicle["recovered_on"]), recovered=1)
    top, lost = highest(case), losses(case)
    value = sum(item.get("value") or 0 for item in lost)
    if not top or not (lines := classes(case, top["code"], value)):
        return
    for line in lines:
        yield from _reported(case, line, sum(_lines(case, top).values()), value)
    for item in lost:
        line = f"P{item['category']}" if item["category"].isdigit() else "P11"
        yield from _reported(case, line, 0, item.get("value") or 0)
        if item.get("recovered_on") and case.clearance != "U":
            day = date.fromisoformat(item["recovered_on"])
            yield Figure(line, day, recovered=item.get("recovered") or 0)
            if line == "P04":
                yield Figure("V90", day, recovered=1)


def classes(case: Facts, code: str, value: int) -> list[str]:
    """The supplement's lines for the highest offense. Assault and manslaughter have none."""
    if code == "120":
        return [f"S{_ROBBED.get(case.location_type, 37)}"]
    if code == "220":
        light = 2 if case.hour is None else int(6 <= case.hour < 18)
        return [f"S{(51 if case.location_type == RESIDENCE else 54) + light}"]
    if code in LARCENIES:
        return [f"S{61 if value >= 200 else 62 if value >= 50 else 63}", f"N{_nature(case, code)}"]
    return {"09A": ["S12"], "240": ["S70"], **{rape: ["S20"] for rape in RAPES}}.get(code, [])


def _nature(case: Facts, code: str) -> int:
    dearest = max(case.property, key=lambda item: item.get("value") or 0, default={"category": ""})
    other = any(offence["code"] == "23H" for offence in case.offences)
    if other and dearest["category"] == "VP" and code in ("23F", "23E", "23H"):
        return 85
    return 86 if code == "23H" and dearest["category"] == "BI" else _NATURE[code]
