from collections import Counter

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from agency.codes.zeros import unpadded
from agency.models import Tracked

ALARMS = ("first", "second", "third", "fourth")
#: As many as one event takes.
MAX_COMPANIES = 20
CALL_SIGN = RegexValidator(r"\A[A-Z0-9-]+\Z", "Use capital letters, digits and hyphens.")


def _companies(alarm: str, *, blank: bool = True) -> "ArrayField[list[str], list[str]]":
    name: models.CharField[str, str] = models.CharField(max_length=10, validators=[CALL_SIGN])
    return ArrayField(name, verbose_name=f"{alarm} alarm", default=list, blank=blank)


class RunCard(Tracked):
    """The companies that each alarm adds at one fire box, nearest first."""

    box = models.CharField("fire box", unique=True, max_length=20)
    first = _companies("first", blank=False)
    second = _companies("second")
    third = _companies("third")
    fourth = _companies("fourth")

    class Meta:
        ordering = ("box",)

    def __str__(self) -> str:
        return f"BOX {self.box}"

    def clean(self) -> None:
        self.box = unpadded(self.box)
        counts = Counter(name for alarm in self.alarms for name in alarm)
        if twice := [name for name, count in counts.items() if count > 1]:
            raise ValidationError(f"{' '.join(twice)} is on the card twice.")
        if len(counts) > MAX_COMPANIES:
            raise ValidationError(f"A card holds up to {MAX_COMPANIES} companies.")

    @property
    def alarms(self) -> list[list[str]]:
        return [getattr(self, alarm) for alarm in ALARMS]
