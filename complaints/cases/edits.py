"""What is wrong with a case. A fault stops it being saved; a gap puts it on the edit list."""

from collections.abc import Iterator
from datetime import date

from complaints.cases import codes, counting
from complaints.cases.counting import AGAINST_PERSONS, HIERARCHY, LARCENIES, Facts


def faults(case: Facts, today: date) -> Iterator[tuple[str, str]]:
    """Yield each fault in a case, as the name of the field and a message."""
    if case.day > today:
        yield "day", "This is in the future."
    if case.clearance and not case.cleared_on:
        yield "cleared_on", "Give the date of the clearance."
    if case.cleared_on and not case.clearance:
        yield "clearance", "Say how it was cleared, or take out the date."
    if case.cleared_on and not case.day <= case.cleared_on <= today:
        yield "cleared_on", f"This must be from {case.day}, when it occurred, to today."
    if (case.premises or 1) > 1 and case.location_type != counting.RENTAL_STORAGE:
        yield "premises", "Units are counted only in rental storage, location 19."
    for part, rows in (("vehicles", case.vehicles), ("property", case.property)):
        for at, row in enumerate(rows, 1):
            found = row.get("recovered_on")
            if found and not case.day <= date.fromisoformat(found) <= today:
                yield part, f"Row {at}: a recovery must be from {case.day} to today."
    listed = [offence["code"] for offence in case.offences]
    for code in sorted({code for code in listed if listed.count(code) > 1}):
        yield "offences", f"{code} is listed twice. List it once, with each of its victims."
    must_link = len(listed) > 1 and any(code in AGAINST_PERSONS for code in listed)
    for at, person in enumerate(case.people, 1):
        if stray := [code for code in person.get("offences", ()) if code not in listed]:
            yield "people", f"Row {at}: {', '.join(stray)} is not among the case's offenses."
        elif must_link and person["role"] == "V" and not person.get("offences"):
            yield "people", f"Row {at}: say which of {', '.join(listed)} this is a victim of."


def gaps(case: Facts, classification: str) -> Iterator[str]:
    if not case.offences and codes.OFFENCE_OF_MIR.get(classification) in HIERARCHY:
        yield f"Classified {classification}, but it has no offense."
    if case.clearance == "U":
        return
    for offence in case.offences:
        code, name = offence["code"], codes.OFFENCES[offence["code"]]
        if code in AGAINST_PERSONS and not counting.victims(case, [code]):
            yield f"{name} has no victim."
        if code in ("120", "13A") and not offence.get("weapon"):
            yield f"{name} has no weapon."
        if code == "220" and offence["stage"] == "C" and not case.entry:
            yield "Burglary does not say whether entry was forced."
        if code in ("120", "220") and not case.location_type:
            yield f"{name} has no type of location."
    yield from _property_gaps(case)
    arrested = any(person["role"] == "A" for person in case.people)
    if case.clearance in ("A", "J") and not arrested:
        yield "Cleared by arrest, but it has no arrestee."
    elif arrested and case.clearance not in ("A", "J"):
        yield "It has an arrestee, but is not cleared by arrest."
    elif arrested and counting.only_juveniles(case) != (case.clearance == "J"):
        yield "The arrestees' ages do not fit the kind of clearance."


def _property_gaps(case: Facts) -> Iterator[str]:
    top, lost = counting.highest(case), counting.losses(case)
    if not top:
        return
    code, name, done = top["code"], codes.OFFENCES[top["code"]], top["stage"] == "C"
    vehicles = counting.stolen_vehicles(case)
    if code == "240" and done and not vehicles:
        yield "Vehicle theft has no stolen vehicle."
    elif code in ("120", *LARCENIES) and done and not lost:
        yield f"{name} is completed, but nothing was stolen."
    elif code in LARCENIES and vehicles:
        yield "A vehicle was stolen, but there is no completed vehicle theft."
    elif lost and all(offence["stage"] == "A" for offence in case.offences):
        yield f"{name} is only attempted, but something was stolen."
    elif lost and not counting.classes(case, code, 0):
        yield f"Stolen property is not counted under {name.lower()}. Was it a robbery?"
    if any(item.get("value") is None for item in lost):
        yield "Something stolen has no value."
