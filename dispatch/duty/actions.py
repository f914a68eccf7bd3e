"""Logging a unit on and off, and giving it beats."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.areas.queries import all_areas
from agency.codes.zeros import listed_as
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Area, Dept, User
from dispatch.avl.models import Fix
from dispatch.emergencies.actions import end_emergency
from dispatch.messages.models import UNSETTLED
from dispatch.reference.models import Person, Vehicle
from dispatch.units.actions import (
    require_unassigned,
)
from dispatch.units.holds import end_holds
from dispatch.units.models import Unit
from dispatch.units.queries import units_on_duty


@journalled
def log_on_unit(
    *,
    actor: Actor,
    name: str,
    area: Area,
    officers: Sequence[str],
    car: str = "",
    comment: str = "",
    beats: Sequence[str] = (),
    equipment: Sequence[str] = (),
) -> Outcome:
    actor.require(*DISPATCHERS)
    if not area.on_air:
        refuse(f"{area} IS A TELEPHONE POSITION AND HAS NO UNITS")
    if Area.objects.filter(name=name).exists():
        refuse(f"{name} IS THE NAME OF AN AREA")
    if already := units_on_duty().filter(name=name).first():
        refuse(f"{name} IS ALREADY LOGGED ON TO {already.area_id}")
    unit = Unit(
        name=name,
        area=area,
        dept=Dept.FIRE if area.dept == Dept.FIRE else Dept.POLICE,
        officers=list(officers),
        car=car,
        comment=comment,
        beats=list(beats),
        equipment=[word.upper() for word in equipment],
        status_at=now(),
        logged_on_at=now(),
        logged_on_by=actor.serial,
    )
    warnings = check_crew_and_car(unit)
    unit.save()
    return Outcome(", ".join([f"{unit} LOGGED ON TO {area}", *warnings]), unit)


def check_crew_and_car(unit: Unit) -> list[str]:
    """Hold a new tour against the reference files. Returns what its dispatcher should know."""
    officers, car = unit.officers, unit.car
    if twice := [serial for serial in officers if officers.count(serial) > 1]:
        refuse(f"SERIAL {twice[0]} IS GIVEN TWICE")
    elsewhere = units_on_duty().filter(officers__overlap=officers).exclude(name=unit.name)
    listed = set(User.objects.filter(serial__in=officers).values_list("serial", flat=True))
    listed |= set(Person.objects.filter(serial__in=officers).values_list("serial", flat=True))
    unit.unlisted = [serial for serial in officers if serial not in listed]
    if vehicle := Vehicle.objects.filter(number=car).first() if car else None:
        carried = (word.upper() for word in vehicle.equipment)
        unit.equipment = list(dict.fromkeys([*unit.equipment, *carried]))
    elif car:
        unit.unlisted.append(car)
    warnings = [f"NOT ON FILE: {' '.join(unit.unlisted)}"] if unit.unlisted else []
    if vehicle and vehicle.trouble:
        warnings.append(f"CAR {vehicle} IS {vehicle.trouble}")
    if names := " ".join(map(str, elsewhere)):
        warnings.append(f"OFFICER ALSO IN {names}")
    return warnings


@journalled
def log_off_unit(*, actor: Actor, unit: Unit) -> Outcome:
    actor.require(*DISPATCHERS)
    require_unassigned(unit)
    if unit.emergency_at:
        refuse(f"{unit} HAS AN EMERGENCY: ACKNOWLEDGE IT FIRST WITH AK.{unit}")
    also = f", {end_emergency(actor=actor, unit=unit).message}" if unit.trouble_at else ""
    for message in unit.messages.filter(UNSETTLED):
        message.lapsed = True
        message.save()
    if held := end_holds(unit):
        also += f", {' '.join(map(str, held))} NO LONGER HELD"
    Fix.objects.filter(unit=unit).delete()
    unit.logged_off_at = now()
    unit.save()
    return Outcome(f"LOGGED OFF {unit}{also}", unit)


@journalled
def give_beats(*, actor: Actor, unit: Unit, beats: Sequence[str]) -> Outcome:
    """In place of those that it had. A leading zero may be left out."""
    actor.require(*DISPATCHERS)
    known = [beat for area in all_areas() for beat in area.beats]
    found = (listed_as(beat, known) or refuse(f"NO AREA HAS BEAT {beat}") for beat in beats)
    unit.beats = list(dict.fromkeys(found))
    unit.save()
    return Outcome(f"{unit} BEATS: {' '.join(unit.beats) or 'NONE'}", unit)
