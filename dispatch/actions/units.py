"""Units going on and off duty, and reporting their status."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.errors import Denied, refuse
from agency.journal import Outcome, journalled, now
from agency.models import Area, Dept, Role, User
from dispatch.models import Assignment, Fix, Person, Status, Unit, Vehicle
from dispatch.models.messages import UNSETTLED
from dispatch.queries import units_on_duty
from dispatch.whereabouts import last_known

STATUS_WORDS = {
    Status.AVAILABLE: "AVAILABLE",
    Status.ENROUTE: "ENROUTE",
    Status.AT_SCENE: "ARRIVED",
    Status.INVESTIGATING: "INVESTIGATING",
    Status.TO_STATION: "TO STATION",
    Status.OUT: "OUT OF SERVICE",
}
ONLY_ON_AN_EVENT = (Status.ENROUTE, Status.AT_SCENE, Status.INVESTIGATING)
ONLY_OFF_AN_EVENT = (Status.AVAILABLE, Status.OUT)


def require_command_of(actor: Actor, unit: Unit) -> None:
    """Any dispatcher commands any unit; an officer only the one that the officer is on duty in."""
    actor.require(*DISPATCHERS, Role.OFFICER)
    if actor.role == Role.OFFICER and actor.serial not in unit.officers:
        raise Denied(f"{unit} IS NOT YOUR UNIT")


def require_assigned(unit: Unit) -> Assignment:
    return unit.open_assignment or refuse(f"{unit} IS NOT ASSIGNED")


def require_unassigned(unit: Unit) -> None:
    if assignment := unit.open_assignment:
        refuse(f"{unit} IS ASSIGNED TO {assignment.event}: CLEAR OR FREE IT FIRST")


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
    if twice := [serial for serial in officers if officers.count(serial) > 1]:
        refuse(f"SERIAL {twice[0]} IS GIVEN TWICE")
    if already := units_on_duty().filter(name=name).first():
        refuse(f"{name} IS ALREADY LOGGED ON TO {already.area_id}")
    elsewhere = list(units_on_duty().filter(officers__overlap=list(officers)))
    listed = set(User.objects.filter(serial__in=officers).values_list("serial", flat=True))
    listed |= set(Person.objects.filter(serial__in=officers).values_list("serial", flat=True))
    unlisted = [serial for serial in officers if serial not in listed]
    if vehicle := Vehicle.objects.filter(number=car).first() if car else None:
        equipment = [*equipment, *(word for word in vehicle.equipment if word not in equipment)]
    elif car:
        unlisted.append(car)
    unit = Unit(
        name=name,
        area=area,
        dept=Dept.FIRE if area.dept == Dept.FIRE else Dept.POLICE,
        officers=list(officers),
        car=car,
        comment=comment,
        beats=list(beats),
        equipment=[word.upper() for word in equipment],
        unlisted=unlisted,
        status_at=now(),
        logged_on_at=now(),
        logged_on_by=actor.serial,
    )
    unit.save()
    notes = [f"{unit} LOGGED ON TO {area}"]
    if unit.unlisted:
        notes.append(f"NOT ON FILE: {' '.join(unit.unlisted)}")
    if vehicle and vehicle.trouble:
        notes.append(f"CAR {vehicle} IS {vehicle.trouble}")
    if elsewhere:
        notes.append(f"OFFICER ALSO IN {' '.join(map(str, elsewhere))}")
    return Outcome(", ".join(notes), unit)


@journalled
def log_off_unit(*, actor: Actor, unit: Unit) -> Outcome:
    actor.require(*DISPATCHERS)
    require_unassigned(unit)
    if unit.emergency_at:
        refuse(f"{unit} HAS AN EMERGENCY: ACKNOWLEDGE IT FIRST WITH AK.{unit}")
    if unit.trouble_at:
        refuse(f"{unit} IS IN TROUBLE: END ITS EMERGENCY FIRST WITH EO.{unit}")
    for message in unit.messages.filter(UNSETTLED):
        message.lapsed = True
        message.save()
    Fix.objects.filter(unit=unit).delete()
    unit.logged_off_at = now()
    unit.save()
    return Outcome(f"LOGGED OFF {unit}", unit)


@journalled
def report_status(*, actor: Actor, units: Sequence[Unit], status: Status) -> Outcome:
    """Set each unit's status, or none of them. A repeat keeps the first time."""
    event = None
    for unit in units:
        require_command_of(actor, unit)
        if status in ONLY_ON_AN_EVENT:
            require_assigned(unit)
        elif status in ONLY_OFF_AN_EVENT:
            require_unassigned(unit)
        if assignment := unit.open_assignment:
            if status == Status.ENROUTE and not assignment.arrived_at:
                assignment.enroute_at = assignment.enroute_at or now()
            elif status in (Status.AT_SCENE, Status.INVESTIGATING):
                if status == Status.AT_SCENE or not assignment.arrived_at:
                    unit.location = {}
                assignment.arrived_at = assignment.arrived_at or now()
            assignment.save()
            event = event or assignment.event
        set_status(unit, status)
    return Outcome(f"{STATUS_WORDS[status]}: {' '.join(map(str, units))}", event)


def set_status(unit: Unit, status: Status) -> None:
    if unit.status != status:
        unit.status, unit.status_at, unit.overdue = status, now(), False
    if unit.trouble_at:
        unit.last_known = last_known(unit)
    unit.save()
