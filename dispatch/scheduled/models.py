from django.contrib.postgres.fields import ArrayField
from django.db import models

from agency.models import Tracked

PENDING = models.Q(ended_at=None)


class ScheduledCall(Tracked):
    """A form that waits for its time. It keeps enough to become an event whatever changes."""

    #: As it was typed, less its type.
    form = models.JSONField()
    type = models.CharField(max_length=12)
    type_name = models.CharField(max_length=60)
    hazard = models.BooleanField(default=False)
    precedence = models.PositiveSmallIntegerField()
    #: What the location came to when it was scheduled.
    place = models.TextField()
    verified = models.BooleanField(default=False)
    #: Where it would have gone then. A name and no key, so that the area can still be deleted.
    area = models.CharField(max_length=10)
    #: The operator named the area, so it does not follow the beat.
    area_named = models.BooleanField(default=False)

    due_at = models.DateTimeField()
    #: A repeating call's time on the agency's clock, and its days, with Monday as 0.
    clock = models.TimeField(null=True)
    weekdays = ArrayField(models.PositiveSmallIntegerField(), default=list)
    last_day = models.DateField(null=True)

    at = models.DateTimeField()
    author = models.CharField(max_length=10, blank=True)
    #: When it was canceled, or became an event for the last time.
    ended_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ("due_at", "id")
        indexes = (models.Index(fields=["due_at"], condition=PENDING, name="pending_calls"),)

    def __str__(self) -> str:
        return f"SCHEDULED CALL {self.pk}"
