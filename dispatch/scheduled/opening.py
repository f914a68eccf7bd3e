"""From a scheduled call to an event. Whatever has changed since, the call is not dropped."""

from dataclasses import replace
from datetime import datetime, timedelta

from django.db import InterfaceError, OperationalError
from django.utils import timezone

from agency.actors import Actor
from agency.alerts.actions import open_alerts, raise_alert, withdraw_alert
from agency.codes.queries import types_coded
from agency.errors import CadError, refuse
from agency.journal import Outcome, journalled, now, writing
from agency.models import Area, Settings
from complaints.actions.editing import fill_new_event
from complaints.actions.routing import send_new_event
from complaints.form import Edit
from complaints.models import Event
from complaints.queries import home_area, last_resort
from dispatch.scheduled.models import ScheduledCall
from dispatch.scheduled.queries import due_by, pending, spoken
from dispatch.scheduled.times import repeats

ORIGIN = "SCHEDULE"
#: Any later than this, and the dispatcher and the supervisor are told.
LATE = timedelta(minutes=5)
#: A backlog is spread over several ticks, so that commands and the other timers get their turn.
MOST_AT_ONCE = 10


def open_due_calls() -> None:
    """One call that fails keeps no other from opening, and is tried again at the next tick."""
    actor, failure, opened = Actor.system("timer"), None, 0
    for call in due_by(timezone.now()):
        try:
            edit = Edit.of(call.form)
            edit.locate({})
            open_scheduled(actor=actor, key=call.pk, due_at=call.due_at, edit=edit)
        except (OperationalError, InterfaceError):
            raise  # no fault of this call's
        except Exception as error:
            _report_failure(actor, call, error)
            failure = error
        else:
            if (opened := opened + 1) == MOST_AT_ONCE:
                break
    if failure:
        raise failure


@journalled
def open_scheduled(*, actor: Actor, key: int, due_at: datetime, edit: Edit) -> Outcome:
    """Its next time is saved with the event, so a second process finds nothing due at `due_at`."""
    call = pending().filter(pk=key, due_at=due_at).first()
    if call is None:
        return Outcome("")
    kind = types_coded.first(call.type)
    # Not through the form's TYPE, which refuses a type that has been retired.
    event = Event(type=call.type, type_name=call.type_name, precedence=call.precedence)
    event.hazard = call.hazard or bool(kind and kind.hazard)
    fill_new_event(actor, edit, blank=event)
    event.origin, event.taken_by = ORIGIN, call.author
    area, astray = _area_for(call, event)
    retired = "" if kind and not kind.retired else f"ITS TYPE {call.type} IS NO LONGER IN USE"
    troubles = list(filter(None, [_move_on(call), _moved(call, event), retired, astray]))
    by = f" BY {call.author}" if call.author else ""
    told = [f"{call} FOR {spoken(due_at)}, ENTERED {spoken(call.at)}{by}", *troubles, edit.remark]
    sent = send_new_event(actor, event, replace(edit, remark="; ".join(filter(None, told))), area)
    withdraw_alert(f"scheduled:{call.pk}")
    if troubles:
        raise_alert(f"{call} BECAME EVENT {event} IN {area}, BUT {'; '.join(troubles)}")
    return Outcome(f"{call}: {sent.message}", event)


def _move_on(call: ScheduledCall) -> str:
    """Give it its next time, or end it. However many times it missed, it makes one event."""
    late, missed, following = now() - call.due_at > LATE, 0, None
    if call.clock is not None:
        zone = Settings.current_zone()
        for moment in repeats(call.clock, call.weekdays, call.due_at, call.last_day, zone):
            if moment > now():
                following = moment
                break
            missed += 1
    if following:
        call.due_at = following
    else:
        call.ended_at = now()
    call.save()
    if missed:
        return f"IT IS LATE, AND STANDS FOR {missed + 1} TIMES THAT WERE MISSED"
    return "IT IS LATE" if late else ""


def _moved(call: ScheduledCall, event: Event) -> str:
    verified = event.location["status"] == "verified"
    if not call.verified or (verified and event.place == call.place):
        return ""
    change = f"NOW VERIFIES AS {event.place}" if verified else "NO LONGER VERIFIES"
    return f"ITS LOCATION WAS {call.place} AND {change}"


def _area_for(call: ScheduledCall, event: Event) -> tuple[Area, str]:
    """The area, and what is wrong if it is not the one that was meant."""
    first = Area.objects.filter(name=call.area).first()
    home = home_area(event.beat, event.dept, event.location)
    area = (first or home) if call.area_named else (home or first)
    area = area or last_resort(event.dept) or refuse("NO AREA IS SET UP TO TAKE IT")
    return area, "" if first or (home and not call.area_named) else f"AREA {call.area} IS GONE"


def _report_failure(actor: Actor, call: ScheduledCall, error: Exception) -> None:
    topic = f"scheduled:{call.pk}"
    if not open_alerts().filter(topic=topic).exists():
        cause = str(error) if isinstance(error, CadError) else "CADWEB FAILED"
        what = f"{call}, {call.type} AT {call.place}, IS DUE AND DID NOT OPEN: {cause}"
        with writing(actor, "scheduled_call_failed"):
            raise_alert(f"{what}. ROUTE IT BY HAND, THEN SEND SX.{call.pk}", topic=topic)
