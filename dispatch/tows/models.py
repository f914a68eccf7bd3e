from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from agency.models import Tracked
from complaints.models import Event
from dispatch.tows.syntax import ANSWERS, STANDARD


class TowCompany(Tracked):
    name = models.CharField(max_length=100, unique=True)
    telephone = models.CharField(
        max_length=60, validators=[RegexValidator("[0-9]", "A telephone number has digits.")]
    )
    equipment = ArrayField(
        models.CharField(max_length=20),
        size=30,
        default=list,
        blank=True,
        help_text="Separated by spaces, such as HEAVY FLATBED. Each has a rotation of its own.",
    )
    standard = models.BooleanField("takes standard tows", default=True)
    notes = models.CharField(max_length=200, blank=True)
    retired = models.BooleanField(default=False, help_text="It is left out of every rotation.")

    class Meta:
        ordering = ("id",)
        verbose_name_plural = "tow companies"

    def __str__(self) -> str:
        return self.name.upper()

    def clean(self) -> None:
        if taken := [word for word in self.equipment or () if word in (*ANSWERS, STANDARD)]:
            raise ValidationError({"equipment": f"{taken[0]} means something else to TW."})

    @property
    def rotations(self) -> list[str]:
        return [STANDARD, *self.equipment] if self.standard else self.equipment


class TowAnswer(models.TextChoices):
    ACCEPTED = "accepted"
    DECLINED = "declined"
    NO_ANSWER = "no_answer", "No answer"
    OWNER = "owner", "Owner's choice"


class TowTurn(Tracked):
    """One company's turn. These rows are the rotation: no pointer can fall out of step."""

    event = models.ForeignKey(Event, models.PROTECT, related_name="+")
    company = models.ForeignKey(TowCompany, models.PROTECT, related_name="turns")
    rotation = models.CharField(max_length=20)
    at = models.DateTimeField()
    #: Empty until it is logged.
    answer = models.CharField(max_length=9, choices=TowAnswer, blank=True)
    answered_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ("id",)
        constraints = (
            models.UniqueConstraint(
                fields=["event", "rotation"], condition=models.Q(answer=""), name="one_open_turn"
            ),
        )

    def __str__(self) -> str:
        return f"{self.company} {self.company.telephone}"
