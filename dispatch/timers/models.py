from django.core.validators import MaxValueValidator
from django.db import models

from agency.models import Tracked
from dispatch.units.statuses import LONGEST_STATUS, Status

WAITING = "waiting"


class TimeLimit(Tracked):
    """How long a unit may stay in a status, or a call wait for a unit, before it must be checked.

    A row with a type wins over one with a precedence, and that over one with neither.
    """

    status = models.CharField(
        max_length=LONGEST_STATUS, choices=[(WAITING, "A call waiting for a unit"), *Status.choices]
    )
    type = models.CharField(
        "event type",
        max_length=12,
        blank=True,
        help_text="A type, or an administrative code such as 990. Empty for any.",
    )
    precedence = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(9)], help_text="Empty for any."
    )
    minutes = models.PositiveSmallIntegerField(help_text="0 for no limit.")

    class Meta:
        ordering = ("status", "type", "precedence")
        constraints = (
            models.UniqueConstraint(
                fields=["status", "type", "precedence"],
                nulls_distinct=False,
                name="one_limit_a_case",
                violation_error_message="That case has a limit already.",
            ),
        )

    def __str__(self) -> str:
        return f"{self.status} {self.type} {self.minutes} min"

    def clean(self) -> None:
        self.type = self.type.upper()
