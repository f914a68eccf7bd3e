"""Which companies a run card calls for."""

import re
from dataclasses import dataclass

from agency.codes.queries import types_coded
from agency.codes.zeros import unpadded
from complaints.models import Event, Kind
from dispatch.fire.models import ALARMS, RunCard
from dispatch.units.models import Ending, Status, Unit
from dispatch.units.queries import assignments_of, units_named

#: The MIR group of the sick and injured, who need the nearest company and not a whole alarm.
CASUALTY = "330"


@dataclass(frozen=True)
class Turnout:
    #: The companies still to send, each with its reason.
    companies: list[tuple[Unit, str]]
    #: Those that cannot go, with nobody left on the card to stand in.
    lacking: list[str]

    @property
    def short(self) -> str:
        return f"SHORT OF {' '.join(self.lacking)}" if self.lacking else ""


def card_for(event: Event) -> RunCard | None:
    box = event.location.get("fire_box")
    if not (box and event.is_open and event.kind != Kind.ADMIN and event.is_fire):
        return None
    if event.alarm_level == 1 and any(t.mir_group == CASUALTY for t in types_coded(event.type)):
        return None
    return RunCard.objects.filter(box=unpadded(box)).first()


def turnout(event: Event) -> Turnout | None:
    """What the run card still calls for at the event's alarm level.

    None where no card applies. A company that has been and cleared is not called again.
    """
    if (card := card_for(event)) is None:
        return None
    alarm_of = {name: at for at, names in enumerate(card.alarms) for name in names}
    on_duty = {unit.name: unit for unit in units_named(list(alarm_of))}
    went = {
        a.unit_name
        for a in assignments_of(event.number)
        if a.ending not in (Ending.FREED, Ending.RELIEVED)
    }
    free = {n for n, u in on_duty.items() if u.status == Status.AVAILABLE and not u.trouble_at}
    ready = [name for name in alarm_of if name in free]
    called = [name for name, at in alarm_of.items() if at < event.alarm_level]
    spare = [name for name in ready if name not in called and name not in went]

    wanted = [name for name in called if name not in went]
    for extra in sorted(went.difference(called)):
        # It went in another's place: one of its own kind, or one that could not go.
        missing = [name for name in wanted if name not in ready]
        places = _alike(extra, missing + wanted) + (missing if extra in alarm_of else [])
        if places:
            wanted.remove(places[0])

    chosen, lacking = [], []
    for name in wanted:
        reason = f"{ALARMS[alarm_of[name]].upper()} ALARM, {card}"
        if name in ready:
            chosen.append((on_duty[name], reason))
        elif spare:
            spare.remove(stand_in := (_alike(name, spare) or spare)[0])
            chosen.append((on_duty[stand_in], f"{reason}, FOR {name} ({_why(on_duty.get(name))})"))
        else:
            lacking.append(name)
    return Turnout(chosen, lacking)


def _alike(name: str, others: list[str]) -> list[str]:
    """The letters of a call sign tell an engine from a ladder."""
    return [other for other in others if re.sub(r"\d", "", other) == re.sub(r"\d", "", name)]


def _why(unit: Unit | None) -> str:
    if unit is None:
        return "NOT ON"
    if unit.trouble_at:
        return "IN TROUBLE"
    return "OUT OF SERVICE" if unit.status == Status.OUT else "BUSY"
