from contextlib import suppress
from dataclasses import dataclass

from addressing.verification.index import keep_current
from agency.errors import refuse
from agency.models import Role
from dispatch.avl.models import Fix
from dispatch.avl.queries import by_fix
from dispatch.desk import Desk, Reply, at_place, handles
from dispatch.emergencies.actions import (
    acknowledge_emergency,
    declare_emergency,
    declare_emergency_in_no_unit,
    end_emergency,
    locate_unit,
)
from dispatch.emergencies.backup import back_up
from dispatch.emergencies.syntax import (
    AcknowledgeEmergency,
    BackUp,
    Emergency,
    EmergencyOver,
    LocateUnit,
)
from dispatch.units.handlers import unit_at
from dispatch.units.models import Unit
from dispatch.units.places import Sighting
from dispatch.units.queries import unit_of


@dataclass(frozen=True)
class WithFix(Desk):
    """A desk, and the unit's fix as it was named before the write lock was taken."""

    fix: Sighting | None


def _named_or_own(desk: Desk, command: Emergency | BackUp) -> Unit | None:
    if not command.unit and desk.actor.role != Role.OFFICER:
        refuse("UNIT MISSING: USE EM.UNIT")
    return unit_at(desk, command.unit) if command.unit else unit_of(desk.actor.serial)


def _name_fix(desk: Desk, command: Emergency | BackUp) -> Desk:
    unit = _named_or_own(desk, command)
    # A HELP event's place is looked up under the write lock, where slow work is ended.
    with suppress(Exception):  # that lookup meets the same fault, logs it and keeps the alarm
        keep_current()
    fix = unit and Fix.objects.filter(unit=unit).first()
    return WithFix(desk.actor, desk.number, desk.edit, by_fix(fix) if fix else None)


@handles(Emergency, seated=False, prepare=_name_fix)
def _emergency(desk: Desk, command: Emergency) -> Reply:
    assert isinstance(desk, WithFix)
    if unit := _named_or_own(desk, command):
        return Reply.of(declare_emergency(actor=desk.actor, unit=unit, fix=desk.fix))
    return Reply.of(declare_emergency_in_no_unit(actor=desk.actor))


@handles(EmergencyOver)
def _emergency_over(desk: Desk, command: EmergencyOver) -> Reply:
    return Reply.of(end_emergency(actor=desk.actor, unit=unit_at(desk, command.unit)))


@handles(LocateUnit, prepare=lambda desk, command: at_place(desk, command.place))
def _locate_unit(desk: Desk, command: LocateUnit) -> Reply:
    unit = unit_at(desk, command.unit)
    return Reply.of(locate_unit(actor=desk.actor, unit=unit, edit=desk.edit))


@handles(AcknowledgeEmergency)
def _acknowledge_emergency(desk: Desk, command: AcknowledgeEmergency) -> Reply:
    unit = unit_at(desk, command.unit)
    return Reply.of(acknowledge_emergency(actor=desk.actor, unit=unit))


@handles(BackUp, prepare=_name_fix)
def _back_up(desk: Desk, command: BackUp) -> Reply:
    assert isinstance(desk, WithFix)
    unit = unit_at(desk, command.unit)
    return Reply.of(back_up(actor=desk.actor, unit=unit, names=command.backups, fix=desk.fix))
