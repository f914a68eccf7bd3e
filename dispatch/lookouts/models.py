from typing import TypedDict

from django.contrib.postgres.fields import ArrayField
from django.db import models

from agency.journal.record import Stamp, stamp
from agency.models import Tracked
from complaints.models import Event

POSTED = models.Q(ended_at=None)


class LookoutState(TypedDict):
    id: int
    text: str
    at: Stamp
    author: str
    expires_at: Stamp
    event: str | None
    photo: str | None
    police_only: bool


class LookoutPhoto(models.Model):
    """Apart from its lookout, so that neither a check nor the journal carries the bytes."""

    media_type = models.CharField(max_length=20)
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"PHOTOGRAPH {self.pk}"


class Lookout(Tracked):
    """Its text never changes, so every copy of it in a hit or a timeline stays true."""

    text = models.TextField()
    #: The plates that the text names, each with zeros for the letter O.
    plates = ArrayField(models.TextField(), default=list)
    at = models.DateTimeField()
    author = models.CharField(max_length=10, blank=True)
    expires_at = models.DateTimeField()
    event = models.ForeignKey(Event, models.PROTECT, null=True, related_name="+")
    photo = models.ForeignKey(LookoutPhoto, models.PROTECT, null=True, related_name="+")
    #: When it was canceled, or the timers found it expired.
    ended_at = models.DateTimeField(null=True)

    live = True
    restricted_fields = ("text", "plates")

    class Meta:
        ordering = ("-id",)
        indexes = (models.Index(fields=["expires_at"], condition=POSTED, name="posted_lookouts"),)

    def __str__(self) -> str:
        """Fit for the journal's open columns: it names nobody."""
        return f"LOOKOUT {self.pk}"

    @property
    def hit_key(self) -> str:
        """Its key among an event's hits."""
        return f"lookout-{self.pk}"

    @property
    def photo_url(self) -> str | None:
        # The query changes with the photograph, which tells a screen to fetch it again.
        return f"/api/v1/lookouts/{self.pk}/photo?v={self.photo_id}" if self.photo_id else None

    def live_state(self) -> LookoutState | None:
        if self.ended_at:
            return None
        return {
            "id": self.pk,
            "text": self.text,
            "at": stamp(self.at),
            "author": self.author,
            "expires_at": stamp(self.expires_at),
            "event": self.event_id,
            "photo": self.photo_url,
            "police_only": True,
        }
