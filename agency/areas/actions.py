"""Who sits where, and who stands in for an empty chair."""

from collections.abc import Iterable

from agency.actors import DISPATCHERS, OPERATORS, Actor
from agency.alerts.actions import withdraw_alert
from agency.areas.models import Area, AreaKind, ServiceClock, Vacancy
from agency.areas.queries import cover_for
from agency.errors import refuse
from agency.journal import Outcome, announce, journalled, now
from agency.people.models import Role, User
from agency.web.validation import validate


@journalled
def save_area(
    *, actor: Actor, name: str, kind: str, dept: str = "", beats: Iterable[str] = ()
) -> Outcome:
    """Add an area or update it in place, leaving its operator seated."""
    actor.require(Role.ADMIN)
    name = name.strip().upper()
    area = Area.objects.filter(name=name).first() or Area(name=name)
    area.kind, area.dept = kind.strip().lower(), dept.strip().upper()
    area.beats = list(dict.fromkeys(beat.strip().upper() for beat in beats))
    validate(area)
    area.save()
    settle_cover()
    return Outcome(f"SAVED AREA {area}", area)


@journalled
def log_on(*, actor: Actor, serial: str, area: Area) -> Outcome:
    actor.require(*(DISPATCHERS if area.on_air else OPERATORS))
    if serial != actor.serial:
        refuse(f"SERIAL {serial} IS NOT YOURS")
    message = f"LOGGED ON {area}"
    holder = area.operator
    if holder and holder != actor.user and not holder.automated:
        if area.staffed and not actor.has_role(Role.SUPERVISOR):
            refuse(f"AREA {area} IS HELD BY {holder.serial}")
        message += f", TAKEN FROM {holder.serial}"
        announce(f"{actor.serial} TOOK AREA {area} FROM {holder.serial}", alert=True)
    if holder != actor.user:
        area.operator, area.held_since = actor.user, now()
    area.heard_at = ServiceClock.read() if actor.at_console else None
    mark_staffed(area)
    return Outcome(message, area)


@journalled
def log_off(*, actor: Actor, area: Area) -> Outcome:
    actor.require(*OPERATORS)
    holder = area.operator or refuse(f"NOBODY IS LOGGED ON TO {area}")
    if holder != actor.user:
        if not actor.has_role(Role.SUPERVISOR):
            refuse(f"AREA {area} IS HELD BY {holder.serial}")
        announce(f"{actor.serial} LOGGED {holder.serial} OFF AREA {area}", alert=True)
    _vacate(area)
    return Outcome(f"LOGGED OFF {area}", area)


@journalled
def release_areas(*, actor: Actor, user: User) -> Outcome:
    """Log a user off every area, at sign-out or when the user's rights change."""
    held = list(Area.objects.filter(operator=user))
    for area in held:
        _vacate(area)
    return Outcome(" ".join(["LOGGED OFF", *map(str, held)]) if held else "")


def mark_staffed(area: Area) -> None:
    if area.vacancy == Vacancy.COLLAPSED:
        withdraw_alert(f"collapse:{area}")
    area.silent, area.vacant_since, area.vacancy = False, None, Vacancy.NONE
    area.save()
    settle_cover()


def mark_silent(area: Area, clock: float) -> None:
    area.silent, area.vacant_since = True, clock
    area.save()
    settle_cover()
    announce(f"THE CONSOLE OF AREA {area} HAS GONE SILENT", alert=area.kind == AreaKind.RADIO)


def settle_cover() -> None:
    """Bring every area's stand-ins up to date. Call it after any change of areas or staffing."""
    areas = {area.name: area for area in Area.objects.select_related("operator")}
    for area in areas.values():
        area.covered_by = cover_for(area, areas)
        area.save()


def _vacate(area: Area) -> None:
    if area.staffed:
        area.vacant_since = ServiceClock.read()
    area.operator, area.held_since, area.heard_at, area.silent = None, None, None, False
    area.save()
    settle_cover()
