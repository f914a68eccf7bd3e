from agency.areas.queries import area_named
from dispatch.desk import Desk, Reply, handles
from dispatch.moves import actions
from dispatch.moves.syntax import ClearEvent, Exchange, Hold, Pass, PreEmpt, SetChannel
from dispatch.units.handlers import unit_at, unit_or_event


@handles(PreEmpt)
def _pre_empt(desk: Desk, command: PreEmpt) -> Reply:
    event = desk.named_or_displayed(command.number)
    outcome = actions.pre_empt(actor=desk.actor, event=event, names=command.units)
    return Reply.of(outcome, show="event")


@handles(Exchange)
def _exchange(desk: Desk, command: Exchange) -> Reply:
    one, other = unit_at(desk, command.one), unit_at(desk, command.other)
    return Reply.of(actions.exchange_units(actor=desk.actor, one=one, other=other))


@handles(Hold)
def _hold(desk: Desk, command: Hold) -> Reply:
    event = desk.named_or_displayed(command.number)
    unit = unit_at(desk, command.unit) if command.unit else None
    return Reply.of(actions.hold_event(actor=desk.actor, event=event, unit=unit))


@handles(Pass)
def _pass(desk: Desk, command: Pass) -> Reply:
    event, area = desk.named_or_displayed(command.number), area_named(command.area)
    return Reply.of(actions.pass_event(actor=desk.actor, event=event, area=area))


@handles(ClearEvent)
def _clear_event(desk: Desk, command: ClearEvent) -> Reply:
    outcome = actions.clear_event(
        actor=desk.actor,
        event=desk.named_or_displayed(command.number),
        mir=command.mir,
        disposition=command.disposition,
        beat=command.beat,
    )
    return Reply.of(outcome)


@handles(SetChannel)
def _set_channel(desk: Desk, command: SetChannel) -> Reply:
    row = unit_or_event(desk, command.target)
    return Reply.of(actions.set_channel(actor=desk.actor, row=row, channel=command.channel))
