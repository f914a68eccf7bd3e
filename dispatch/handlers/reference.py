from agency.queries import area_named
from dispatch.handlers.desk import Desk, Reply, handles
from dispatch.language.reference import LogOnWatch, LookUp
from dispatch.reference.actions import log_on_watch
from dispatch.reference.search import SEARCHES


@handles(LookUp, writes=False)
def _look_up(desk: Desk, command: LookUp) -> Reply:
    message, lines = SEARCHES[command.file](command.words)
    return Reply(message, show="lines" if lines else "", lines=lines)


@handles(LogOnWatch)
def _log_on_watch(desk: Desk, command: LogOnWatch) -> Reply:
    area = area_named(command.area) if command.area else None
    outcome = log_on_watch(actor=desk.actor, watch=command.watch, area=area, day=command.day)
    return Reply.of(outcome, show="lines", lines=outcome.subject)
