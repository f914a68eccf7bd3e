from typing import Annotated, TypedDict

from django.db import models

from agency.journal.record import Stamp, stamp
from agency.models import Area, Tracked
from dispatch.units.models import Unit

UNSETTLED = models.Q(read_at=None, lapsed=False)


class MessageKind(models.TextChoices):
    TEXT = "text"
    CONTACT = "contact", "Request for radio contact"
    ACKNOWLEDGE = "acknowledge", "Acknowledgment"
    ANSWER = "answer", "Answer to an inquiry"


MessageState = TypedDict(
    "MessageState",
    {
        "id": int,
        "kind": Annotated[str, MessageKind],
        "from": str,
        "author": str,
        "to": str,
        "to_all": bool,
        "urgent": bool,
        "hit": str,
        "police_only": bool,
        "sent_at": Stamp,
        "delivered_at": Stamp | None,
    },
)


class Message(Tracked):
    """Text for one position or one unit. A message to all is a row for each of them.

    Consoles are told that it exists. Its text goes only to the two ends.
    """

    kind = models.CharField(max_length=11, choices=MessageKind, default=MessageKind.TEXT)
    text = models.TextField()
    #: An area, a unit, or a source such as the state's switch.
    sender = models.CharField(max_length=10)
    author = models.CharField(max_length=10, blank=True)
    from_unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    recipient = models.CharField(max_length=10)
    to_area = models.ForeignKey(Area, models.PROTECT, null=True, related_name="messages")
    to_unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="messages")
    to_all = models.BooleanField(default=False)
    urgent = models.BooleanField(default=False)
    #: It holds list text, so no complaint writer and no fire user may read it.
    police_only = models.BooleanField(default=False)
    sent_at = models.DateTimeField(db_index=True)
    delivered_at = models.DateTimeField(null=True)
    read_at = models.DateTimeField(null=True)
    read_by = models.CharField(max_length=10, blank=True)
    #: Its unit logged off without reading it.
    lapsed = models.BooleanField(default=False)

    live = True
    restricted_fields = ("text",)

    class Meta:
        ordering = ("id",)
        indexes = (models.Index(fields=["id"], condition=UNSETTLED, name="unread_messages"),)
        constraints = (
            models.CheckConstraint(
                condition=models.Q(to_area=None) ^ models.Q(to_unit=None), name="one_recipient"
            ),
        )

    def __str__(self) -> str:
        return f"MESSAGE {self.pk}"

    def live_state(self) -> MessageState | None:
        return None if self.read_at or self.lapsed else self.envelope()

    @property
    def is_hit(self) -> bool:
        return self.urgent and self.kind == MessageKind.ANSWER

    def envelope(self) -> MessageState:
        return {
            "id": self.pk,
            "kind": self.kind,
            "from": self.sender,
            "author": self.author,
            "to": self.recipient,
            "to_all": self.to_all,
            "urgent": self.urgent,
            # The first line names the plate or the person. Only police get this envelope.
            "hit": self.text.partition("\n")[0] if self.is_hit else "",
            "police_only": self.police_only,
            "sent_at": stamp(self.sent_at),
            "delivered_at": stamp(self.delivered_at),
        }
