from collections.abc import Sequence

from agency.errors import refuse
from agency.journal import Outcome, writing
from agency.models import Role
from complaints.actions.editing import update_event
from complaints.form import Edit
from complaints.models import Event
from dispatch.desk import Desk, Reply, at_place, duplicates_of, handles, locate_form
from dispatch.language.grammar import UnitOrEvent
from dispatch.units.actions import report_status, require_command_of
from dispatch.units.assigning import (
    dispatch_units,
    open_administrative,
    open_on_view,
    report_sighting,
    route_and_dispatch,
)
from dispatch.units.clearing import clear_unit, free_unit, give_case_number
from dispatch.units.models import Status, Unit
from dispatch.units.queries import unit_named, units_named
from dispatch.units.syntax import (
    Administrative,
    AtDestination,
    CaseNumber,
    Clear,
    Dispatch,
    Free,
    OnView,
    ReportStatus,
    RouteAndDispatch,
    Stage,
    Transport,
)
from dispatch.units.transport import end_transport, stage_unit, start_transport


def unit_at(desk: Desk, name: str) -> Unit:
    """The unit that a command names. An officer may name only the officer's own."""
    unit = unit_named(name)
    if desk.actor.role == Role.OFFICER:
        require_command_of(desk.actor, unit)
    return unit


def unit_or_event(desk: Desk, target: UnitOrEvent) -> Unit | Event:
    if not target.name or (target.number and not units_named([target.name])):
        return desk.named_or_displayed(target.number)
    return reporting_unit(desk, target.name)


def reporting_unit(desk: Desk, name: str) -> Unit:
    """A car's report that arrives late must not be taken for one about its next event."""
    unit = unit_at(desk, name)
    on = unit.open_assignment
    if desk.actor.role == Role.OFFICER and on and desk.number not in ("", on.event_id):
        refuse(f"THAT WAS FOR {desk.number[-4:]}, AND {unit} IS NOW ON {on.event}")
    return unit


@handles(Dispatch, prepare=locate_form)
def _dispatch(desk: Desk, command: Dispatch) -> Reply:
    if event := desk.event(command.number) if command.number else desk.displayed():
        return _send_to(desk, event, command.units)
    return _opened(open_on_view(actor=desk.actor, edit=desk.edit, names=command.units))


@handles(RouteAndDispatch, prepare=locate_form)
def _route_and_dispatch(desk: Desk, command: RouteAndDispatch) -> Reply:
    if event := desk.displayed():
        return _send_to(desk, event, command.units)
    return _opened(route_and_dispatch(actor=desk.actor, edit=desk.edit, names=command.units))


def _opened(outcome: Outcome) -> Reply:
    return Reply.of(outcome, show="event", saved=True, duplicates=duplicates_of(outcome.subject))


def _send_to(desk: Desk, event: Event, names: Sequence[str]) -> Reply:
    displayed = event.number == desk.number
    with writing(desk.actor, "dispatch_units"):
        edit = desk.edit if displayed else Edit()
        saved = update_event(actor=desk.actor, event=event, edit=edit, dispatching=True).message
        outcome = dispatch_units(actor=desk.actor, event=event, names=names)
    # What the edit told another department must not go unsaid.
    also = "".join(saved.partition(",")[1:])
    return Reply(outcome.message + also, event, "event", saved=displayed, lines=outcome.lines)


def _locate_sighting(desk: Desk, command: OnView) -> Desk:
    return at_place(desk, command.place, TYPE=command.type, DPT=unit_at(desk, command.unit).dept)


@handles(OnView, prepare=_locate_sighting)
def _on_view(desk: Desk, command: OnView) -> Reply:
    with writing(desk.actor, "open_on_view"):
        outcome = report_sighting(
            actor=desk.actor, unit=unit_at(desk, command.unit), edit=desk.edit
        )
    return Reply.of(outcome, duplicates=duplicates_of(outcome.subject))


@handles(Administrative, prepare=lambda desk, command: at_place(desk, command.place))
def _administrative(desk: Desk, command: Administrative) -> Reply:
    unit = unit_at(desk, command.unit)
    return Reply.of(
        open_administrative(actor=desk.actor, unit=unit, code=command.code, edit=desk.edit)
    )


@handles(ReportStatus)
def _report_status(desk: Desk, command: ReportStatus) -> Reply:
    units = [reporting_unit(desk, name) for name in command.units]
    return Reply.of(report_status(actor=desk.actor, units=units, status=Status(command.status)))


@handles(Stage, prepare=lambda desk, command: at_place(desk, command.place))
def _stage(desk: Desk, command: Stage) -> Reply:
    unit = reporting_unit(desk, command.unit)
    return Reply.of(stage_unit(actor=desk.actor, unit=unit, edit=desk.edit))


@handles(Transport, prepare=lambda desk, command: at_place(desk, command.place))
def _transport(desk: Desk, command: Transport) -> Reply:
    unit, odometer = reporting_unit(desk, command.unit), command.odometer
    return Reply.of(start_transport(actor=desk.actor, unit=unit, edit=desk.edit, odometer=odometer))


@handles(AtDestination)
def _at_destination(desk: Desk, command: AtDestination) -> Reply:
    unit = reporting_unit(desk, command.unit)
    return Reply.of(end_transport(actor=desk.actor, unit=unit, odometer=command.odometer))


@handles(Free)
def _free(desk: Desk, command: Free) -> Reply:
    return Reply.of(free_unit(actor=desk.actor, unit=unit_at(desk, command.unit)))


@handles(Clear)
def _clear(desk: Desk, command: Clear) -> Reply:
    outcome = clear_unit(
        actor=desk.actor,
        unit=reporting_unit(desk, command.unit),
        mir=command.mir,
        disposition=command.disposition,
        beat=command.beat,
    )
    return Reply.of(outcome)


@handles(CaseNumber)
def _case_number(desk: Desk, command: CaseNumber) -> Reply:
    unit = reporting_unit(desk, command.unit)
    return Reply.of(give_case_number(actor=desk.actor, unit=unit, number=command.number))
