"""The code tables. A code is retired, never deleted, so that old events stay readable."""

from django.contrib.postgres.fields import ArrayField
from django.core.validators import (
    MaxLengthValidator,
    MaxValueValidator,
    MinValueValidator,
    RegexValidator,
)
from django.db import models

from agency.journal.tracked import Tracked
from agency.people.models import Dept

MAX_QUESTIONS = 2000


class Code(Tracked):
    name = models.CharField(max_length=60)
    retired = models.BooleanField(
        default=False, help_text="A retired code stays on old events and is refused on new ones."
    )

    class Meta:
        abstract = True
        ordering = ("code",)

    def __str__(self) -> str:
        return f"{self.pk} {self.name}"


class EventType(Code):
    code = models.CharField(
        primary_key=True,
        max_length=12,
        validators=[
            RegexValidator(
                r"\A[A-Z0-9/-]+( [A-Z0-9/-]+)*\Z", "Use capital letters, digits and single spaces."
            )
        ],
    )
    mir_group = models.CharField("MIR group", max_length=3, blank=True)
    precedence = models.PositiveSmallIntegerField(
        default=3,
        validators=[MaxValueValidator(4)],
        help_text="0 critical, 1 urgent, 2 immediate, 3 prompt, 4 as available.",
    )
    hazard = models.BooleanField("always a hazard", default=False)
    dept = models.CharField(
        "usual DPT",
        max_length=1,
        choices=Dept,
        blank=True,
        help_text="A console fills an empty DPT with this, if the agency has a fire area.",
    )
    officers = models.PositiveSmallIntegerField(
        "officers needed",
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(20)],
        help_text="Units are recommended until this many officers are on the event.",
    )
    equipment = ArrayField(
        models.CharField(
            max_length=20,
            validators=[RegexValidator(r"\A[A-Z0-9-]+\Z", "Use capital letters and digits.")],
        ),
        verbose_name="equipment needed",
        default=list,
        blank=True,
        size=10,
        help_text="Words from the vehicle file, with commas between, such as K9,RIFLE.",
    )
    search_words = ArrayField(
        models.CharField(max_length=30),
        default=list,
        blank=True,
        size=20,
        help_text="Other words that find this type, with commas between, such as wreck,collision.",
    )
    questions = models.TextField(
        "questions and instructions",
        blank=True,
        default="",
        validators=[MaxLengthValidator(MAX_QUESTIONS)],
        help_text="Put each on its own line. The console shows them while the call is typed.",
    )

    journal_kind = "type"


class MirCode(Code):
    code = models.CharField(
        primary_key=True,
        max_length=3,
        validators=[RegexValidator(r"\A[0-9]{3}\Z", "Use 3 digits.")],
    )
    heading = models.BooleanField(
        "group heading", default=False, help_text="A heading cannot clear a unit."
    )

    journal_kind = "mir"

    class Meta(Code.Meta):
        verbose_name = "MIR code"


class Disposition(Code):
    code = models.CharField(
        primary_key=True,
        max_length=1,
        validators=[RegexValidator(r"\A[A-Z]\Z", "Use one capital letter.")],
    )
    issues_case = models.BooleanField("issues a case number", default=False)
