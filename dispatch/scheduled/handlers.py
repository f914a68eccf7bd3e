from agency.areas.queries import area_named
from agency.errors import refuse
from agency.journal import now
from agency.models import Settings
from dispatch.desk import Desk, Reply, handles, locate_form
from dispatch.scheduled.actions import cancel_scheduled, schedule_call
from dispatch.scheduled.queries import line_of, pending
from dispatch.scheduled.syntax import CancelScheduled, ListScheduled, Schedule
from dispatch.scheduled.times import next_moment


@handles(ListScheduled, writes=False)
def _list(desk: Desk, command: ListScheduled) -> Reply:
    lines = [line_of(call) for call in pending()]
    return Reply(f"SCHEDULED CALLS: {len(lines)}", show="lines" if lines else "", lines=lines)


@handles(Schedule, prepare=locate_form)
def _schedule(desk: Desk, command: Schedule) -> Reply:
    if desk.number:
        refuse(f"{desk.number[-4:]} IS AN EVENT ALREADY: SC SCHEDULES A NEW FORM")
    outcome = schedule_call(
        actor=desk.actor,
        edit=desk.edit,
        when=next_moment(command.when, now(), Settings.current_zone()),
        precedence=command.precedence,
        area=area_named(command.area) if command.area else None,
    )
    return Reply.of(outcome, show="form", saved=True)


@handles(CancelScheduled)
def _cancel(desk: Desk, command: CancelScheduled) -> Reply:
    return Reply.of(cancel_scheduled(actor=desk.actor, key=command.key))
