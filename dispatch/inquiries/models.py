from django.db import models

from agency.models import Area, Tracked
from complaints.models import Event
from dispatch.units.models import Unit


class Subject(models.TextChoices):
    NAME = "name"
    VEHICLE = "vehicle"
    GUN = "gun"
    ARTICLE = "article"


class Result(models.TextChoices):
    """What became of the question to the state. Only the switch itself can give the last two."""

    PENDING = "pending"
    NOT_CHECKED = "not_checked"
    NO_ANSWER = "no_answer"
    NO_HIT = "no_hit"
    HIT = "hit"


class Inquiry(Tracked):
    """One record check. The row is what remembers, through a restart, that an answer is owed."""

    subject = models.CharField(max_length=7, choices=Subject)
    terms = models.JSONField()
    asked_by = models.CharField(max_length=10)
    #: The asker's position. An officer has none, and is answered in the unit.
    area = models.ForeignKey(Area, models.PROTECT, null=True, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    #: The event that the unit was on.
    event = models.ForeignKey(Event, models.PROTECT, null=True, related_name="inquiries")
    asked_at = models.DateTimeField()
    due_at = models.DateTimeField()
    local_hit = models.BooleanField(default=False)
    local_text = models.TextField()
    result = models.CharField(max_length=11, choices=Result, default=Result.PENDING)

    restricted_fields = ("terms", "local_text")

    class Meta:
        indexes = (
            models.Index(
                fields=["due_at"], condition=models.Q(result="pending"), name="pending_inquiries"
            ),
        )

    def __str__(self) -> str:
        """Fit for the journal's open columns: it names nobody."""
        return f"INQUIRY {self.pk}"

    def journal_subjects(self) -> list[str]:
        return [*super().journal_subjects(), *([f"event:{self.event_id}"] if self.event_id else [])]

    @property
    def asker(self) -> Area | Unit:
        asker = self.area or self.unit
        assert asker
        return asker

    @property
    def question(self) -> str:
        terms = self.terms
        if self.subject == Subject.NAME:
            born = f" BORN {terms['born']}" if terms["born"] else ""
            return f"NAME {terms['last']}, {terms['first']}{born}"
        if self.subject == Subject.VEHICLE:
            return f"PLATE {terms['plate']} {terms['state']}".strip()
        sort = terms.get("make") or terms.get("type") or ""
        return f"{self.subject.upper()} {terms['serial']} {sort}".strip()


class HotItem(Tracked):
    """A plate or a serial that this agency is looking for."""

    subject = models.CharField(max_length=7, choices=Subject)
    #: Letters and digits only.
    key = models.CharField(max_length=30)
    text = models.TextField()
    entered_by = models.CharField(max_length=10, blank=True)
    entered_at = models.DateTimeField()

    restricted_fields = ("key", "text")

    class Meta:
        ordering = ("-id",)
        constraints = (models.UniqueConstraint(fields=["subject", "key"], name="one_hot_item"),)

    def __str__(self) -> str:
        return f"HOT LIST ENTRY {self.pk}"
