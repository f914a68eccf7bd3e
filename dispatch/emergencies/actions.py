"""The emergency button. The unit's row holds the alarm, so no reload or restart can lose it.

AK silences the alarm. The unit is in trouble until EO, or until it logs off.
"""

from datetime import datetime

from django.db.models import QuerySet

from agency.actors import DISPATCHERS, Actor
from agency.alerts.actions import raise_alert
from agency.database.sql import compiled
from agency.errors import refuse
from agency.journal import Outcome, journalled, note, now
from complaints.form import Edit
from complaints.models import Event, Kind
from complaints.queries import last_resort, open_events
from dispatch.avl.models import Fix
from dispatch.avl.queries import by_fix
from dispatch.emergencies import help
from dispatch.messages.actions import post
from dispatch.messages.models import MessageKind
from dispatch.units.actions import require_command_of
from dispatch.units.backing import redirect_backups
from dispatch.units.holds import offer_held
from dispatch.units.models import Status, Unit
from dispatch.units.places import Sighting
from dispatch.units.whereabouts import (
    are_near,
    described,
    is_at_its_event,
    last_known,
    own_location,
    retrace,
)

#: A unit in trouble has its fix put on the boards again once it is this much newer, or this far.
RENEW_SECONDS, RENEW_METRES = 30, 50


@journalled
def declare_emergency(*, actor: Actor, unit: Unit, fix: Sighting | None = None) -> Outcome:
    """Pressed again, it sounds again if it was silenced, and brings the place up to date."""
    require_command_of(actor, unit)
    sounding = unit.emergency_at
    unit.emergency_at, unit.trouble_at = sounding or now(), unit.trouble_at or now()
    retrace(unit, fix)
    if not sounding:
        raise_alert(f"EMERGENCY: {unit} {_whereabouts(unit)}")
        _note(unit, emergency=unit.name)
    event = _see_to_help(actor, unit)
    also = f", HELP EVENT {event}" if event else ""
    return Outcome(f"EMERGENCY SENT FOR {unit}{also}")


@journalled
def declare_emergency_in_no_unit(*, actor: Actor) -> Outcome:
    """An officer whom nobody has logged on is in no less danger."""
    area = last_resort(actor.dept) or refuse("NO AREA IS SET UP: USE THE RADIO")
    told = f"EMERGENCY OF OFFICER {actor.serial} ({actor.name.upper()}), WHO IS IN NO UNIT"
    raise_alert(told, topic=f"emergency:{actor.serial}")
    event = open_events().filter(type=help.HELP, taken_by=actor.serial).first()
    event = event or help.open_help_event(actor, area, actor.dept, None, told)
    return Outcome(f"EMERGENCY SENT AS EVENT {event}: GIVE YOUR PLACE BY RADIO")


@journalled
def acknowledge_emergency(*, actor: Actor, unit: Unit) -> Outcome:
    actor.require(*DISPATCHERS)
    if not unit.emergency_at:
        silenced = f"{unit} IS ACKNOWLEDGED ALREADY: EO.{unit} ENDS ITS EMERGENCY"
        refuse(silenced if unit.trouble_at else f"{unit} HAS NO EMERGENCY")
    unit.emergency_at = None
    unit.save()
    _note(unit, emergency_acknowledged=unit.name)
    _tell_car(actor, unit, "YOUR EMERGENCY IS ACKNOWLEDGED")
    return Outcome(f"ACKNOWLEDGED EMERGENCY OF {unit}, {_whereabouts(unit)}")


@journalled
def end_emergency(*, actor: Actor, unit: Unit) -> Outcome:
    actor.require(*DISPATCHERS)
    if not unit.trouble_at:
        refuse(f"{unit} HAS NO EMERGENCY")
    _note(unit, emergency_over=unit.name)
    event = unit.help_event
    unit.emergency_at, unit.trouble_at, unit.last_known, unit.help_event = None, None, [], None
    unit.save()
    _tell_car(actor, unit, "YOUR EMERGENCY IS MARKED AS OVER")
    also = help.cancel_help_event(event) if event else ""
    offers = offer_held(unit) if unit.status == Status.AVAILABLE else []
    return Outcome(f"EMERGENCY OF {unit} IS OVER{also}", lines=offers)


@journalled
def locate_unit(*, actor: Actor, unit: Unit, edit: Edit) -> Outcome:
    """The edit's LOC becomes the unit's own location. Only a HELP event moves with it."""
    require_command_of(actor, unit)
    unit.location = location = own_location(edit.fields["LOC"], edit.locate({}), now())
    retrace(unit)
    redirect_backups(unit)
    if unit.trouble_at and unit.help_event is None:
        _see_to_help(actor, unit)
    doubt = "" if location["lat"] is not None else " (NOT ON THE MAP)"
    return Outcome(f"{unit} IS AT {location['text']}{doubt}")


@compiled
def _fixes_in_trouble() -> QuerySet[Fix]:
    return Fix.objects.filter(unit__trouble_at__isnull=False).select_related("unit")


def follow_fixes() -> None:
    """A timer. Fixes bypass the journal, but those of a unit in trouble go on every board."""
    for fix in _fixes_in_trouble():
        told = next((one for one in fix.unit.last_known if one["source"] == "fix"), None)
        newer = (fix.at - datetime.fromisoformat(told["at"])).total_seconds() if told else 0
        if told and told["loc"] and newer < 1:
            continue
        fresh = by_fix(fix)
        moved = not told or not are_near(told, fresh, RENEW_METRES)
        if moved or newer >= RENEW_SECONDS or (told and fresh["loc"] and not told["loc"]):
            record_fix_in_trouble(actor=Actor.system("timer"), key=fix.unit_id, fix=fresh)


@journalled
def record_fix_in_trouble(*, actor: Actor, key: int, fix: Sighting) -> Outcome:
    unit = Unit.objects.get(pk=key)
    if unit.trouble_at:
        unit.last_known = last_known(unit, fix)
        unit.save()
        event = unit.help_event
        # Only to give it its first real place. A chase would otherwise move it every few seconds.
        if event and not event.site and "LOC" not in event.field_versions:
            follow_with_help(unit)
    return Outcome(f"{unit} IS {fix['text']}")


def follow_with_help(unit: Unit) -> None:
    """The unit's likeliest place has changed, and its HELP event goes there too."""
    on = unit.open_assignment
    event = on.event if on and on.event_id == unit.help_event_id else unit.help_event
    if event and event.is_open:
        with help.whatever_happens():
            help.move_help_event(unit, event)


def _see_to_help(actor: Actor, unit: Unit) -> Event | None:
    """Open the unit's HELP event if it needs one. Returns the open one that it has."""
    on, event = unit.open_assignment, unit.help_event
    if event and event.is_open:
        return event
    if on and on.event.kind != Kind.ADMIN and is_at_its_event(unit):
        return None
    opened = None
    with help.whatever_happens():
        place = next(iter(unit.last_known), None)
        opened = help.open_help_event(actor, unit.area, unit.dept, place, help.story_of(unit))
    unit.help_event = opened
    unit.save()
    return opened


def _note(unit: Unit, **facts: str) -> None:
    on = unit.open_assignment
    for number in sorted({on.event_id if on else "", unit.help_event_id or ""} - {""}):
        note("event", number, **facts)


def _tell_car(actor: Actor, unit: Unit, text: str) -> None:
    kind = MessageKind.ACKNOWLEDGE
    post(to=unit, text=text, sender=actor.position, author=actor.serial, kind=kind)


def _whereabouts(unit: Unit) -> str:
    on = unit.open_assignment
    job = f"ON {on.event} {on.event.marked_type}" if on else "ON NO EVENT"
    return f"{job}, {described(unit.last_known[:2], now())}"
