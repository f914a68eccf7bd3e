from typing import TypedDict

from django.db import models

from agency.journal.record import Stamp, stamp
from agency.journal.tracked import Tracked


class AlertState(TypedDict):
    id: int
    at: Stamp
    text: str
    police_only: bool


class Alert(Tracked):
    """Something that a supervisor must know of. It stays on their screens until one has seen it."""

    at = models.DateTimeField()
    text = models.TextField()
    #: While an alert is open, another with its topic adds nothing.
    topic = models.TextField(blank=True)
    police_only = models.BooleanField(default=False)
    ended_at = models.DateTimeField(null=True)
    #: The supervisor's serial. Empty where the cause went away by itself.
    ended_by = models.CharField(max_length=10, blank=True)

    live = True
    restricted_fields = ("text",)

    class Meta:
        ordering = ("id",)
        indexes = (
            models.Index(fields=["topic"], condition=models.Q(ended_at=None), name="open_alerts"),
        )

    def __str__(self) -> str:
        return f"ALERT {self.pk}"

    def live_state(self) -> AlertState | None:
        if self.ended_at:
            return None
        return {
            "id": self.pk,
            "at": stamp(self.at),
            "text": self.text,
            "police_only": self.police_only,
        }
