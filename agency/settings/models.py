from typing import TypedDict
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from agency.database.sql import compiled
from agency.journal.record import open_record
from agency.journal.tracked import Tracked

DIGITS = (MinValueValidator(1), MaxValueValidator(8))


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(f"{name} is not a time zone name such as America/Los_Angeles.")


class SettingsState(TypedDict):
    name: str
    time_zone: str
    demo: bool


class Settings(Tracked):
    """The agency's one row of settings."""

    id = models.SmallIntegerField(primary_key=True, default=1, editable=False)
    name = models.CharField("agency name", max_length=100, default="cadweb")
    time_zone = models.CharField(
        max_length=64,
        default="UTC",
        validators=[validate_time_zone],
        help_text="Clocks, reports and the year of event numbers follow this zone.",
    )
    demo = models.BooleanField(default=False, editable=False)
    min_number_digits = models.PositiveSmallIntegerField(
        "fewest digits in a house number", default=1, validators=DIGITS
    )
    max_number_digits = models.PositiveSmallIntegerField(
        "most digits in a house number", default=6, validators=DIGITS
    )
    queue_in_arrival_order = models.BooleanField(
        default=False, help_text="Q calls up the oldest event instead of the most urgent."
    )
    officers_take_calls = models.BooleanField(
        "officers may take waiting calls",
        default=False,
        db_default=False,
        help_text="From the car, without being dispatched. The dispatcher is told.",
    )
    silence_seconds = models.PositiveIntegerField(
        default=60,
        validators=[MinValueValidator(5)],
        help_text="A console silent for this long counts as having no operator.",
    )
    warning_seconds = models.PositiveIntegerField(
        default=120, help_text="Every position is warned when a radio area is vacant this long."
    )
    collapse_seconds = models.PositiveIntegerField(
        default=180, help_text="A radio area collapses when it is vacant this long."
    )

    live = True

    class Meta:
        verbose_name_plural = "settings"
        constraints = (models.CheckConstraint(condition=models.Q(id=1), name="one_settings_row"),)

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if (self.min_number_digits or 0) > (self.max_number_digits or 0):
            raise ValidationError("The fewest digits of a house number exceed the most.")
        if (self.warning_seconds or 0) > (self.collapse_seconds or 0):
            raise ValidationError("The warning must not come after the collapse.")

    @classmethod
    def current(cls) -> "Settings":
        return _stored.first() or cls()

    @classmethod
    def current_zone(cls) -> ZoneInfo:
        """Inside an action it costs no query."""
        record = open_record.get()
        return ZoneInfo(record.zone) if record and record.zone else cls.current().zone

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def journal_key(self) -> str:
        return "agency"

    def live_state(self) -> SettingsState:
        return {"name": self.name, "time_zone": self.time_zone, "demo": self.demo}


@compiled
def _stored() -> models.QuerySet[Settings]:
    return Settings.objects.all()
