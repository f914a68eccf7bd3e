"""Scheduling a call, and canceling it."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from agency.actors import OPERATORS, Actor
from agency.alerts.actions import withdraw_alert
from agency.errors import refuse
from agency.journal import Outcome, journalled, now
from agency.models import Area, Settings
from complaints.actions.editing import event_type, fill_new_event
from complaints.form import Edit
from complaints.queries import home_area
from dispatch.scheduled.models import ScheduledCall
from dispatch.scheduled.queries import line_of, pending
from dispatch.scheduled.times import moment_of, repeats

FURTHEST = timedelta(days=366)
MOST_PENDING = 500


@dataclass(frozen=True)
class Weekly:
    clock: time
    #: Monday is 0.
    weekdays: Collection[int]
    first_day: date
    last_day: date | None = None


@journalled
def schedule_call(
    *,
    actor: Actor,
    edit: Edit,
    when: datetime | Weekly,
    precedence: int | None = None,
    area: Area | None = None,
) -> Outcome:
    """Whatever `R` would refuse is refused now, while somebody is there to mend it."""
    actor.require(*OPERATORS)
    if pending().count() >= MOST_PENDING:
        refuse(f"{MOST_PENDING} CALLS ARE SCHEDULED, WHICH IS THE LIMIT: CANCEL ONE WITH SX")
    event = fill_new_event(actor, edit)
    home = area or home_area(event.beat, event.dept, event.location)
    if home is None:
        refuse("ITS LOCATION GIVES NO AREA: NAME ONE, AS IN SC.08:00.N", field="LOC")
    call = ScheduledCall(
        form={name: text for name, text in edit.texts.items() if text and name != "TYPE"},
        type=event.type,
        type_name=event.type_name,
        hazard=event.hazard,
        precedence=event_type(event.type).precedence if precedence is None else precedence,
        place=event.place,
        verified=event.location["status"] == "verified",
        area=home.name,
        area_named=area is not None,
        due_at=_first_of(when) if isinstance(when, Weekly) else when,
        at=now(),
        author=actor.serial,
    )
    if isinstance(when, Weekly):
        call.clock, call.last_day = when.clock, when.last_day
        call.weekdays = sorted(set(when.weekdays))
    if not now() < call.due_at <= now() + FURTHEST:
        refuse(f"ITS TIME MUST BE IN THE NEXT {FURTHEST.days} DAYS")
    call.save()
    wait = _in_words(call.due_at - now())
    return Outcome(f"{call} IS DUE IN {wait}", call, [line_of(call)])


@journalled
def cancel_scheduled(*, actor: Actor, key: int) -> Outcome:
    actor.require(*OPERATORS)
    call = pending().filter(pk=key).first()
    if call is None:
        refuse(f"NO SCHEDULED CALL {key} IS WAITING: IF ITS TIME HAS COME, CANCEL ITS EVENT")
    call.ended_at = now()
    call.save()
    withdraw_alert(f"scheduled:{call.pk}")
    return Outcome(f"CANCELED {call}", call, [line_of(call)])


def _first_of(weekly: Weekly) -> datetime:
    zone = Settings.current_zone()
    eve = moment_of(weekly.first_day, time(), zone) - timedelta(seconds=1)
    moments = repeats(weekly.clock, weekly.weekdays, max(eve, now()), weekly.last_day, zone)
    return next(moments, None) or refuse("NONE OF ITS DAYS COMES BY ITS LAST DAY")


def _in_words(wait: timedelta) -> str:
    """A time that has just passed means tomorrow, and this is what shows it."""
    hours, minutes = divmod(round(wait.total_seconds() / 60), 60)
    if hours >= 48:
        return f"{round(hours / 24)} DAYS"
    return f"{hours} H {minutes} MIN" if hours else f"{minutes} MIN"
