from collections.abc import Collection

from django.core.validators import MaxValueValidator
from django.db import models

from agency.models import Tracked

USUAL = {0: "NIGHT", 8: "DAY", 16: "EVE"}


class Watch(Tracked):
    """A part of the day for reports. It lasts until the next one starts."""

    name = models.CharField(max_length=20, unique=True)
    starts = models.PositiveSmallIntegerField(
        "starting hour", unique=True, validators=[MaxValueValidator(23)], help_text="0 to 23."
    )

    class Meta:
        ordering = ("starts",)
        verbose_name_plural = "watches"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        self.name = self.name.upper()

    @classmethod
    def by_hour(cls) -> list[str]:
        """The watch of each hour from 0 to 23. An agency that has named none gets the usual."""
        starts = dict(cls.objects.values_list("starts", "name")) or USUAL
        begun = (
            max((at for at in starts if at <= hour), default=max(starts)) for hour in range(24)
        )
        return [starts[at] for at in begun]

    @classmethod
    def hours_of(cls, names: Collection[str]) -> list[int]:
        return [hour for hour, watch in enumerate(cls.by_hour()) if watch in names]
