"""Changing a unit's crew. A new tour of duty begins, so each crew keeps its own work."""

from collections.abc import Sequence
from copy import deepcopy

from agency.actors import DISPATCHERS, Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from complaints.actions.timeline import tell_timeline
from dispatch.avl.models import Fix
from dispatch.duty.actions import check_crew_and_car
from dispatch.inquiries.models import Inquiry, Result
from dispatch.messages.models import UNSETTLED
from dispatch.units.models import Assignment, Ending, Unit

#: What belongs to the call sign, whoever is in the car.
CARRIED_OVER = (
    *("name", "area_id", "dept", "car", "comment", "beats", "equipment", "channel", "status"),
    *("status_at", "overdue", "checked_at", "location", "destination", "changes"),
)


@journalled
def change_crew(
    *, actor: Actor, unit: Unit, officers: Sequence[str], car: str = "", beats: Sequence[str] = ()
) -> Outcome:
    """The unit keeps its status, its event, its holds and its unread messages."""
    actor.require(*DISPATCHERS)
    if unit.trouble_at:
        refuse(f"{unit} IS IN TROUBLE: END ITS EMERGENCY FIRST WITH EO.{unit}")
    if list(officers) == unit.officers and car in ("", unit.car):
        refuse(f"{unit} HAS THAT CREW ALREADY")
    relief = Unit(**{name: deepcopy(getattr(unit, name)) for name in CARRIED_OVER})
    relief.officers, relief.logged_on_at, relief.logged_on_by = list(officers), now(), actor.serial
    relief.beats = list(beats) or relief.beats
    if car not in ("", unit.car):
        relief.car, relief.equipment = car, []
    warnings = check_crew_and_car(relief)
    on = unit.open_assignment
    unit.logged_off_at = now()
    unit.save()
    relief.save()
    _hand_over(unit, relief)
    said = f"{unit} CREW {' '.join(unit.officers)} RELIEVED BY {' '.join(officers)}"
    if on:
        _take_over(on, relief)
        tell_timeline(on.event, "unit", said)
        said += f" ON {on.event}"
    return Outcome(", ".join([said, *warnings]), relief)


def _hand_over(unit: Unit, relief: Unit) -> None:
    fix = Fix.objects.filter(unit=unit)
    if relief.car == unit.car:
        fix.update(unit=relief)
    fix.delete()
    for message in unit.messages.filter(UNSETTLED):
        message.to_unit = relief
        message.save()
    for inquiry in Inquiry.objects.filter(unit=unit, result__in=(Result.PENDING, Result.NO_ANSWER)):
        inquiry.unit = relief
        inquiry.save()


def _take_over(on: Assignment, relief: Unit) -> None:
    on.ended_at, on.ending = now(), Ending.RELIEVED
    on.save()
    relief.open_assignment = taken = Assignment(
        event=on.event,
        unit=relief,
        unit_name=relief.name,
        dispatched_at=now(),
        enroute_at=on.enroute_at and now(),
        arrived_at=on.arrived_at and now(),
    )
    taken.save()
