from typing import Annotated, TypedDict

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from agency.journal.tracked import Tracked
from agency.people.models import Dept, User


class AreaKind(models.TextChoices):
    RADIO = "radio", "Radio area"
    CHIEF = "chief", "Chief dispatcher"
    PHONE = "phone", "Telephone position"


class Vacancy(models.TextChoices):
    NONE = "", "None"
    WARNED = "warned"
    COLLAPSED = "collapsed"


class Operator(TypedDict):
    username: str
    serial: str
    automated: bool


class AreaState(TypedDict):
    name: str
    kind: Annotated[str, AreaKind]
    dept: str
    beats: list[str]
    operator: Operator | None
    staffed: bool
    vacancy: Annotated[str, Vacancy]
    covered_by: list[str]


class Area(Tracked):
    """A named position with a queue and a file, and whoever sits at it now."""

    name = models.CharField(
        primary_key=True,
        max_length=10,
        validators=[RegexValidator(r"\A[A-Z0-9-]+\Z", "Use capital letters, digits and hyphens.")],
    )
    kind = models.CharField(max_length=5, choices=AreaKind)
    dept = models.CharField("department", max_length=1, choices=Dept, blank=True)
    beats = ArrayField(models.CharField(max_length=20), default=list, blank=True)
    alternate = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Acts for this area while nobody holds it. The default is the chief dispatcher.",
    )

    operator = models.ForeignKey(User, models.PROTECT, null=True, editable=False, related_name="+")
    held_since = models.DateTimeField(null=True, editable=False)
    #: On the service clock. Null for a log-on through the API, which holds until log-off.
    heard_at = models.FloatField(null=True, editable=False)
    silent = models.BooleanField(default=False, editable=False)
    #: On the service clock. Null while staffed, and for an area that nobody has held yet.
    vacant_since = models.FloatField(null=True, editable=False)
    vacancy = models.CharField(max_length=9, choices=Vacancy, default="", editable=False)
    covered_by = ArrayField(models.CharField(max_length=10), default=list, editable=False)

    live = True

    class Meta:
        ordering = ("name",)

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.beats and self.kind != AreaKind.RADIO:
            raise ValidationError({"beats": "Only a radio area has beats."})
        if self.alternate and self.alternate.name == self.name:
            raise ValidationError({"alternate": "An area cannot be its own alternate."})
        if self.alternate and self.on_air and not self.alternate.on_air:
            raise ValidationError({"alternate": "A telephone position cannot dispatch units."})

    @property
    def staffed(self) -> bool:
        return self.operator_id is not None and not self.silent

    @property
    def on_air(self) -> bool:
        return self.kind != AreaKind.PHONE

    @property
    def shown_at(self) -> list[str]:
        """The positions that get its events: itself, and any that stand in for it."""
        return [self.name, *self.covered_by]

    def serves(self, dept: str) -> bool:
        """A combined call is led from the police side."""
        wanted = Dept.POLICE if dept == Dept.COMBINED else dept
        return self.dept in ("", Dept.COMBINED, wanted)

    def live_state(self) -> AreaState:
        who = self.operator
        return {
            "name": self.name,
            "kind": self.kind,
            "dept": self.dept,
            "beats": self.beats,
            "operator": Operator(username=who.username, serial=who.serial, automated=who.automated)
            if who
            else None,
            "staffed": self.staffed,
            "vacancy": self.vacancy,
            "covered_by": self.covered_by,
        }


class ServiceClock(models.Model):
    """Counts the seconds that the service has been up, so an outage never runs an area's timer."""

    seconds = models.FloatField(default=0)
    ticked_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.seconds:.0f} s"

    @classmethod
    def read(cls) -> float:
        return cls.objects.values_list("seconds", flat=True).first() or 0.0
