from dispatch.desk import Desk, Reply, handles
from dispatch.fire.actions import set_alarm_level
from dispatch.fire.syntax import AlarmLevel


@handles(AlarmLevel)
def _alarm_level(desk: Desk, command: AlarmLevel) -> Reply:
    event = desk.named_or_displayed(command.number)
    outcome = set_alarm_level(actor=desk.actor, event=event, level=command.level)
    return Reply.of(outcome, show="event")
