"""Rearranging units and events. Each command is done whole or not at all."""

from collections.abc import Sequence

from agency.actors import DISPATCHERS, Actor
from agency.errors import refuse
from agency.journal import Outcome, journalled
from agency.models import Area, Dept
from complaints.actions.departments import side_of
from complaints.actions.editing import require_open, require_owner
from complaints.actions.queues import enqueue, report_route
from complaints.actions.timeline import tell_timeline
from complaints.models import Event, Kind
from dispatch.units.actions import require_movable, set_status
from dispatch.units.assigning import assign, dispatch_units
from dispatch.units.backing import head_for
from dispatch.units.clearing import clear_unit, is_downtime, leave_event, take_off
from dispatch.units.holds import offer_held
from dispatch.units.models import Ending, Status, Unit
from dispatch.units.queries import assignments_of, unit_named


@journalled
def pre_empt(*, actor: Actor, event: Event, names: Sequence[str]) -> Outcome:
    """An event that is left without units waits again with its first time, held for that unit."""
    actor.require(*DISPATCHERS)
    require_open(event)
    waiting = []
    for name in names:
        # Each is read in its turn, since two of them may share an event.
        require_movable(unit := unit_named(name))
        if (on := unit.open_assignment) is None:
            set_status(unit, Status.AVAILABLE)
            continue
        if on.event == event:
            refuse(f"{unit} IS ON {event} ALREADY")
        left = leave_event(actor, unit)
        tell_timeline(left, "unit", f"{unit} PRE-EMPTED FOR EVENT {event.number}")
        if left.needs_a_unit:
            left.held_for = unit.name
            left.save()
            waiting.append(f", {left} WAITS, HELD FOR {unit}")
    sent = dispatch_units(actor=actor, event=event, names=names)
    if " ERR: " in sent.message:
        refuse(sent.message, lines=sent.lines)
    return Outcome(sent.message + "".join(waiting), event)


@journalled
def exchange_units(*, actor: Actor, one: Unit, other: Unit) -> Outcome:
    """Each takes the other's event. If one is idle, the other becomes idle."""
    actor.require(*DISPATCHERS)
    jobs = {unit: unit.open_assignment for unit in (one, other)}
    for unit, on in jobs.items():
        require_movable(unit)
        if unit.status == Status.OUT or (on and is_downtime(on.event)):
            refuse(f"{unit} IS OUT OF SERVICE: PE TAKES A UNIT OFF ITS BREAK")
    if one.dept != other.dept:
        refuse(f"{one} AND {other} ARE OF DIFFERENT DEPARTMENTS")
    if len({on and on.event_id for on in jobs.values()}) < 2:
        refuse("NAME TWO UNITS THAT ARE ON DIFFERENT EVENTS, OR ONE THAT IS IDLE")
    bound = {unit: unit.destination for unit in jobs}
    for unit, on in jobs.items():
        if on:
            take_off(actor, unit, on, Ending.FREED)
    said, offers, shown = [], [], None
    for unit, relieved in ((one, other), (other, one)):
        if on := jobs[relieved]:
            assign(unit, shown := on.event, Status.DISPATCHED)
            if bound[relieved].get("backing") not in (None, "", unit.name):
                head_for(unit, on.event, bound[relieved])
            tell_timeline(on.event, "unit", f"{unit} TAKES THE PLACE OF {relieved}")
            if not actor.works(on.event.area):
                on.event.alert_to(f"{unit} TOOK THE PLACE OF {relieved}")
                on.event.save()
        else:
            offers += offer_held(unit)
        said.append(f"{unit} TO {on.event}" if on else f"{unit} AVAILABLE")
    return Outcome(f"EXCHANGED: {', '.join(said)}", shown, offers)


@journalled
def hold_event(*, actor: Actor, event: Event, unit: Unit | None) -> Outcome:
    """Hold it for the unit, or with none release it. Its timer runs on."""
    actor.require(*DISPATCHERS)
    require_open(event)
    if not event.needs_a_unit:
        refuse(f"EVENT {event} HAS UNITS: ONLY A QUEUED OR WAITING EVENT IS HELD")
    if unit is None and not event.held_for:
        refuse(f"EVENT {event} IS NOT HELD: USE H.{event}.UNIT")
    event.held_for = unit.name if unit else ""
    said = f"HELD FOR {unit}" if unit else "RELEASED"
    if not actor.works(event.area):
        event.alert_to(f"{said} BY {actor.position}")
    event.save()
    free = unit and unit.status == Status.AVAILABLE
    return Outcome(f"{event} {said}" + (", WHICH IS AVAILABLE NOW" if free else ""), event)


@journalled
def pass_event(*, actor: Actor, event: Event, area: Area) -> Outcome:
    """Its units stay on it, and stay logged on where they are."""
    actor.require(*DISPATCHERS)
    require_open(event)
    require_owner(actor, event)
    if area == event.area:
        refuse(f"EVENT {event} IS IN AREA {area} ALREADY")
    if not area.on_air:
        refuse(f"{area} IS A TELEPHONE POSITION: ROUTE A WAITING EVENT THERE WITH R")
    if area.dept in (Dept.POLICE, Dept.FIRE) and area.dept != side_of(event):
        refuse(f"AREA {area} IS THE OTHER DEPARTMENT'S: SET DPT TO CALL IT")
    came_from = event.area
    if event.needs_a_unit:
        enqueue(event, area)
    else:
        event.area = area
        event.alert_afresh()
    event.alert_to(f"PASSED FROM {came_from}")
    event.save()
    return Outcome(f"PASSED {report_route(event)}", event)


@journalled
def clear_event(
    *, actor: Actor, event: Event, mir: str = "", disposition: str = "", beat: str = ""
) -> Outcome:
    """The first unit dispatched is primary. With no code, all are backups to one that gave it."""
    actor.require(*DISPATCHERS)
    require_open(event)
    ever = assignments_of(event.number)
    present = {one.unit_name for one in ever if not one.ended_at}
    names = [name for name in dict.fromkeys(one.unit_name for one in ever) if name in present]
    if not names:
        refuse(f"EVENT {event} HAS NO UNITS: CLOSE IT WITH CA, DU OR IN")
    if not (mir or event.mir or is_downtime(event)):
        refuse(f"EVENT {event} NEEDS A MIR CODE AND DISPOSITION, AS IN CE.{event}.052C")
    if not (beat or event.beat or event.kind == Kind.ADMIN or event.is_fire):
        refuse(f"EVENT {event} NEEDS A BEAT TO CLOSE, AS IN CE.{event}.{mir}{disposition}.BEAT")
    offers: list[str] = []
    for name in names:
        require_movable(unit := unit_named(name))
        primary = name == names[0] and (mir or not event.mir)
        code = {"mir": mir, "disposition": disposition} if primary else {"disposition": "X"}
        cleared = clear_unit(actor=actor, unit=unit, beat=beat if name == names[0] else "", **code)
        event, offers = cleared.subject, [*offers, *cleared.lines]
    case = f", OCA {event.case_number}" if event.case_number else ""
    return Outcome(f"CLEARED: {' '.join(names)}{case}, {event} CLOSED", event, offers)


@journalled
def set_channel(*, actor: Actor, row: Unit | Event, channel: str) -> Outcome:
    actor.require(*DISPATCHERS)
    if isinstance(row, Event):
        require_open(row)
    row.channel = channel
    row.save()
    return Outcome(f"{row} IS ON CHANNEL {channel}" if channel else f"{row} HAS NO CHANNEL", row)
