"""The reference files. Units copy what they need at log-on, so any row here may be deleted."""

from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from agency.models import Area, Tracked
from agency.people.models import SERIAL

_SERIAL = RegexValidator(rf"\A{SERIAL}\Z", "Use up to ten digits or capital letters.")
_NAME = RegexValidator(r"\A[A-Z0-9-]+\Z", "Use capital letters, digits and hyphens.")
_CAR = RegexValidator(r"\A[A-Z0-9 -]+\Z", "Use capital letters, digits, spaces and hyphens.")
_DAYS = "Such as SAT SUN, or MON-FRI."


def _words(length: int, help_text: str) -> Any:
    word = models.CharField(max_length=length)
    return ArrayField(word, size=30, default=list, blank=True, help_text=help_text)


class Person(Tracked):
    serial = models.CharField(primary_key=True, max_length=10, validators=[_SERIAL])
    name = models.CharField(max_length=100)
    division = models.CharField(max_length=40, blank=True)
    shift = models.CharField(max_length=40, blank=True)
    days_off = _words(3, _DAYS)
    skills = _words(40, "Separated by commas.")
    languages = _words(40, "Separated by commas.")

    class Meta:
        ordering = ("serial",)
        verbose_name_plural = "personnel"

    def __str__(self) -> str:
        return f"{self.serial} {self.name}"


class Condition(models.TextChoices):
    OK = "ok", "In order"
    FAULTY = "faulty", "Faulty but usable"
    OUT = "out", "Out of order"


class Vehicle(Tracked):
    number = models.CharField(primary_key=True, max_length=20, validators=[_CAR])
    condition = models.CharField(max_length=6, choices=Condition, default=Condition.OK)
    fault = models.CharField(max_length=200, blank=True)
    plate = models.CharField(max_length=20, blank=True)
    equipment = _words(20, "Separated by spaces, such as K9 RIFLE. Its unit gets them at log-on.")

    class Meta:
        ordering = ("number",)

    def __str__(self) -> str:
        return self.number

    @property
    def trouble(self) -> str:
        """What a dispatcher should know before it is driven, or nothing."""
        state = {Condition.OUT.value: "OUT OF ORDER", Condition.FAULTY.value: "FAULTY"}
        words = state.get(self.condition, "FAULTY" if self.fault else "")
        return f"{words} ({self.fault.upper()})" if self.fault else words


class RosterLine(Tracked):
    """One unit of one watch. A unit with other crews on other days has a line for each."""

    watch = models.CharField(max_length=10, validators=[_NAME], help_text="Such as DAY or 2.")
    unit = models.CharField(max_length=10, validators=[_NAME])
    area = models.ForeignKey(Area, models.PROTECT, related_name="+")
    officers = ArrayField(
        models.CharField(max_length=10, validators=[_SERIAL]),
        size=8,
        help_text="Serials, separated by spaces.",
    )
    car = models.CharField(max_length=20, blank=True, validators=[_CAR])
    beats = _words(20, "Separated by spaces.")
    days = _words(3, f"{_DAYS} Empty means every day.")

    class Meta:
        ordering = ("watch", "unit", "id")
        verbose_name_plural = "duty roster"
        constraints = (
            models.UniqueConstraint(fields=["watch", "unit", "days"], name="one_roster_line"),
        )

    def __str__(self) -> str:
        return " ".join([self.watch, self.unit, *self.days])

    def clean(self) -> None:
        if Area.objects.filter(name=self.area_id, kind="phone").exists():
            raise ValidationError({"area": "A telephone position has no units."})


class Listing(Tracked):
    category = models.CharField(max_length=40, blank=True, help_text="Such as TOW or INTERPRETER.")
    name = models.CharField(max_length=100)
    telephone = models.CharField(
        max_length=60, validators=[RegexValidator("[0-9]", "A telephone number has digits.")]
    )
    notes = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ("category", "name")
        verbose_name = "telephone listing"
        verbose_name_plural = "telephone directory"
        constraints = (models.UniqueConstraint(fields=["category", "name"], name="one_listing"),)

    def __str__(self) -> str:
        return self.name
