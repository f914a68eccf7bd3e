"""The calls that are waiting for their time, and how they read."""

from datetime import datetime

from django.db.models import QuerySet

from agency.database.sql import compiled
from agency.models import Settings
from dispatch.reference.spelling import DAYS
from dispatch.scheduled.models import PENDING, ScheduledCall


def pending() -> QuerySet[ScheduledCall]:
    return ScheduledCall.objects.filter(PENDING)


@compiled
def due_by(moment: datetime) -> QuerySet[ScheduledCall]:
    return pending().filter(due_at__lte=moment)


def spoken(moment: datetime) -> str:
    """With its day, and with the zone's letters, which tell apart the hour that comes twice."""
    return f"{moment.astimezone(Settings.current_zone()):%a %m/%d/%Y %H:%M %Z}".upper()


def repetition(call: ScheduledCall) -> str:
    if not call.weekdays:
        return ""
    days = "DAY" if len(call.weekdays) == len(DAYS) else " ".join(DAYS[d] for d in call.weekdays)
    return f"EVERY {days}" + (f" THROUGH {call.last_day:%m/%d/%Y}" if call.last_day else "")


def line_of(call: ScheduledCall) -> str:
    place = call.place + ("" if call.verified else " (UNV)")
    what = f"{call.type}{'*' * call.hazard} {place} TO {call.area}"
    return f"{call.pk:>4}  {spoken(call.due_at)}  {what}  {repetition(call)}".rstrip()
