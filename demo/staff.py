"""The demo's areas, accounts and units on duty. Every serial is made up."""

from django.contrib.auth.hashers import make_password

from agency.actors import Actor
from agency.areas.actions import save_area
from agency.journal import writing
from agency.models import Area, Dept, Role, User
from agency.people.actions import add_user
from agency.signin.sessions import DEMO_PASSWORD
from dispatch.duty.actions import log_on_unit

AREAS = (
    ("N", "radio", "P", ("01", "02", "03", "04")),
    ("S", "radio", "P", ("05", "06", "07", "08")),
    ("CD", "chief", "", ()),
    ("P1", "phone", "", ()),
    ("P2", "phone", "", ()),
    ("P3", "phone", "", ()),
)
ACCOUNTS = (
    ("writer", "3863", Role.COMPLAINT),
    ("dispatcher", "3060", Role.DISPATCHER),
    ("supervisor", "3010", Role.SUPERVISOR),
    ("officer", "2356", Role.OFFICER),
    ("clerk", "4120", Role.RECORDS),
    ("manager", "1002", Role.MANAGER),
    ("admin", "1001", Role.ADMIN),
)
FIRE_AREA = "F"
#: The traffic's operators, by the area that each one keeps.
STAND_INS = {
    "N": ("9001", Role.DISPATCHER),
    "S": ("9002", Role.DISPATCHER),
    "CD": ("9003", Role.DISPATCHER),
    FIRE_AREA: ("9006", Role.DISPATCHER),
    "P2": ("9004", Role.COMPLAINT),
    "P3": ("9005", Role.COMPLAINT),
}
#: By area. A star marks a car with two officers.
UNITS = {
    "N": ("2B3*", "2B4", "2B7", "2B10", "2N1", "2N2*", "2N5", "2U1", "2U3"),
    "S": ("3C1*", "3C2", "3C4", "3E2", "3E5*", "3G1", "3G3", "3T1"),
}
OFFICERS_UNIT = "2B3"


def load_staff(actor: Actor) -> None:
    password = make_password(DEMO_PASSWORD)
    with writing(actor, "load_demo"):
        for name, kind, dept, beats in AREAS:
            save_area(actor=actor, name=name, kind=kind, dept=dept, beats=beats)
        for username, serial, role in ACCOUNTS:
            user = User(username=username, serial=serial, role=role, demo=True, password=password)
            add_user(actor=actor, user=user)
        for name, (serial, role) in STAND_INS.items():
            add_automated(actor, serial, role, Dept.FIRE if name == FIRE_AREA else Dept.POLICE)
        _log_on_units(actor)


def add_automated(actor: Actor, serial: str, role: Role, dept: Dept = Dept.POLICE) -> str:
    user = User(username=f"auto-{serial}", serial=serial, role=role, demo=True, automated=True)
    user.dept = dept
    add_user(actor=actor, user=user)
    return serial


def _log_on_units(actor: Actor) -> None:
    serials = iter(range(5101, 6000, 7))
    person = User.objects.get(role=Role.OFFICER, automated=False).serial
    for area in Area.objects.filter(name__in=UNITS):
        for place, marked in enumerate(UNITS[area.name]):
            name = marked.rstrip("*")
            officers = [person] if name == OFFICERS_UNIT else []
            while len(officers) < (2 if marked.endswith("*") else 1):
                officers.append(add_automated(actor, str(next(serials)), Role.OFFICER))
            car = f"{name[0]}{place + 11}"
            beats = [area.beats[place % len(area.beats)]]
            log_on_unit(actor=actor, name=name, area=area, officers=officers, car=car, beats=beats)
