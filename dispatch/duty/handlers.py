from agency.areas.queries import area_named
from dispatch.desk import Desk, Reply, handles
from dispatch.duty.actions import give_beats, log_on_unit
from dispatch.duty.crews import change_crew
from dispatch.duty.queries import unit_record
from dispatch.duty.syntax import ChangeCrew, GiveBeats, LogOnUnit, LogOnWatch, UnitRecord
from dispatch.duty.watches import log_on_watch
from dispatch.units.handlers import (
    unit_at,
)
from dispatch.units.rows import unit_row


@handles(LogOnUnit)
def _log_on_unit(desk: Desk, command: LogOnUnit) -> Reply:
    outcome = log_on_unit(
        actor=desk.actor,
        name=command.unit,
        area=area_named(command.area),
        officers=command.officers,
        car=command.car,
        comment=command.comment,
    )
    return Reply.of(outcome)


@handles(ChangeCrew)
def _change_crew(desk: Desk, command: ChangeCrew) -> Reply:
    unit = unit_at(desk, command.unit)
    return Reply.of(change_crew(actor=desk.actor, unit=unit, officers=command.officers))


@handles(UnitRecord, writes=False)
def _unit_record(desk: Desk, command: UnitRecord) -> Reply:
    unit = unit_at(desk, command.unit)
    lines = unit_record(unit)
    return Reply(lines[0], show="lines", lines=lines, units=[unit_row(unit)])


@handles(GiveBeats)
def _give_beats(desk: Desk, command: GiveBeats) -> Reply:
    return Reply.of(
        give_beats(actor=desk.actor, unit=unit_at(desk, command.unit), beats=command.beats)
    )


@handles(LogOnWatch)
def _log_on_watch(desk: Desk, command: LogOnWatch) -> Reply:
    area = area_named(command.area) if command.area else None
    outcome = log_on_watch(actor=desk.actor, watch=command.watch, area=area, day=command.day)
    return Reply.of(outcome, show="lines", lines=outcome.subject)
