"""Logging a whole watch on from the roster."""

from collections.abc import Collection

from agency.actors import DISPATCHERS, Actor
from agency.areas.queries import listed_beat, natural_key
from agency.errors import Refusal, refuse
from agency.journal import Outcome, journalled, now
from agency.models import Area, Dept, Settings
from dispatch.duty.actions import log_on_unit
from dispatch.duty.crews import change_crew
from dispatch.reference.models import Person, RosterLine
from dispatch.reference.queries import watches
from dispatch.reference.spelling import DAYS
from dispatch.units.actions import require_movable
from dispatch.units.models import Unit
from dispatch.units.queries import units_on_duty


@journalled
def log_on_watch(*, actor: Actor, watch: str, area: Area | None = None, day: str = "") -> Outcome:
    """Log on those that can go, and name the rest. The subject is a line for each unit."""
    actor.require(*DISPATCHERS)
    day = day or DAYS[now().astimezone(Settings.current().zone).weekday()]
    lines = _due(actor, watch, area, day)
    off = set(Person.objects.filter(days_off__contains=[day]).values_list("serial", flat=True))
    on_duty = list(units_on_duty())
    on = {unit.name: unit for unit in on_duty}
    riding = {serial: unit.name for unit in on_duty for serial in unit.officers}
    went: list[str] = []
    stayed: dict[str, str] = {}
    for line in lines:
        absent = _absent(line, off, riding)
        crew = [serial for serial in line.officers if serial not in absent]
        try:
            crew = crew or refuse(", ".join(absent.values()))
            outcome = _put_on(actor, line, crew, on.get(line.unit))
        except Refusal as cause:
            stayed[line.unit] = str(cause)
        else:
            riding = {serial: name for serial, name in riding.items() if name != line.unit}
            riding |= dict.fromkeys(crew, line.unit)
            went.append(", ".join([outcome.message, *absent.values()]))
    if not went:
        causes = "; ".join(
            f"{' '.join(unit for unit in stayed if stayed[unit] == why)} {why}"
            for why in dict.fromkeys(stayed.values())
        )
        refuse(f"WATCH {watch} {day}: NONE LOGGED ON: {causes}")
    message = f"WATCH {watch} {day}: {len(went)} LOGGED ON"
    if stayed:
        message += f" ERR: {' '.join(stayed)}"
    return Outcome(message, [*(f"{u} NOT LOGGED ON: {why}" for u, why in stayed.items()), *went])


def _put_on(actor: Actor, line: RosterLine, crew: list[str], unit: Unit | None) -> Outcome:
    """Log the line's unit on, or relieve the crew that is still in it."""
    beats = [listed_beat(beat) for beat in line.beats]
    if unit is None:
        return log_on_unit(
            actor=actor, name=line.unit, area=line.area, officers=crew, car=line.car, beats=beats
        )
    if set(crew) == set(unit.officers) or unit.area_id != line.area_id:
        refuse(f"ALREADY ON IN {unit.area_id}")
    require_movable(unit)
    return change_crew(actor=actor, unit=unit, officers=crew, car=line.car, beats=beats)


def _due(actor: Actor, watch: str, area: Area | None, day: str) -> list[RosterLine]:
    """One line a unit: the one with the fewest days, so a relief crew overrides the daily one."""
    lines = list(RosterLine.objects.filter(watch=watch).select_related("area"))
    if not lines:
        refuse(f"NO WATCH {watch}: THE ROSTER HAS {' '.join(watches()) or 'NONE'}")
    today = (line for line in lines if day in (line.days or DAYS))
    by_unit = {line.unit: line for line in sorted(today, key=lambda o: -len(o.days or DAYS))}
    due = sorted(by_unit.values(), key=lambda line: natural_key(line.unit))
    if area:
        due = [line for line in due if line.area == area]
    elif actor.dept in (Dept.POLICE, Dept.FIRE):
        due = [line for line in due if line.area.serves(actor.dept)]
    return due or refuse(f"WATCH {watch} HAS NO UNIT IN {area or 'YOUR DEPARTMENT'} ON {day}")


def _absent(line: RosterLine, off: Collection[str], riding: dict[str, str]) -> dict[str, str]:
    return {
        serial: f"{serial} IS IN {riding[serial]}"
        if serial in riding and serial not in off
        else f"{serial} HAS A DAY OFF"
        for serial in line.officers
        if riding.get(serial, line.unit) != line.unit or serial in off
    }
