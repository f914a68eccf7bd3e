from django.conf import settings
from django.db.models import QuerySet

from agency.database.sql import compiled
from agency.models import ServiceClock
from complaints.models import ClosedAs, Event
from dispatch.failure.models import RecordPulse


@compiled
def pulses() -> QuerySet[RecordPulse]:
    return RecordPulse.objects.all()


def is_late(pulse: RecordPulse, clock: float) -> bool:
    """By the service clock, so time when the server was down does not count."""
    return clock - pulse.clock > settings.FAILURE_RECORDS_SECONDS * 1.5 + 30


def records_are_late() -> bool:
    pulse = pulses.first()
    return pulse is not None and is_late(pulse, ServiceClock.read())


def awaiting_card() -> QuerySet[Event]:
    return Event.objects.filter(closed_as=ClosedAs.HANDLED).order_by("routed_at")
