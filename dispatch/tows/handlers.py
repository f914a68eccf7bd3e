from complaints.models import Event
from dispatch.desk import Desk, Reply, handles
from dispatch.language.grammar import UnitOrEvent
from dispatch.tows.actions import log_tow, next_tow
from dispatch.tows.models import TowAnswer
from dispatch.tows.syntax import LogTow, NextTow
from dispatch.units.actions import require_assigned
from dispatch.units.handlers import unit_or_event


def _event(desk: Desk, target: UnitOrEvent) -> Event:
    named = unit_or_event(desk, target)
    return named if isinstance(named, Event) else require_assigned(named).event


@handles(NextTow)
def _next(desk: Desk, command: NextTow) -> Reply:
    event = _event(desk, command.target)
    return Reply.of(next_tow(actor=desk.actor, event=event, rotation=command.rotation))


@handles(LogTow)
def _log(desk: Desk, command: LogTow) -> Reply:
    event, answer = _event(desk, command.target), TowAnswer(command.answer)
    return Reply.of(log_tow(actor=desk.actor, event=event, answer=answer, note=command.note))
