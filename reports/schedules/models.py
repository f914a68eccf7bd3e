import calendar
from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from django.db import models

from agency.models import Tracked
from reports.building.periods import DAY, period_choices


class Every(models.TextChoices):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"


class Schedule(Tracked):
    """It holds a day and an hour, not a moment, so it follows the agency's clock and zone."""

    report = models.TextField()
    period = models.TextField(choices=period_choices)
    filters = models.JSONField(default=dict)
    options = models.JSONField(default=dict)
    every = models.CharField(max_length=5, choices=Every)
    #: Of the week, from Monday as 1, or of the month, where a short month uses its last.
    day = models.PositiveSmallIntegerField(default=1)
    hour = models.PositiveSmallIntegerField()
    next_day = models.DateField()
    made_by = models.TextField()

    class Meta:
        ordering = ("next_day", "hour", "id")

    def __str__(self) -> str:
        when = {
            "day": "Every day",
            "week": f"Every {calendar.day_name[(self.day - 1) % 7]}",
            "month": f"On day {self.day} of each month",
        }
        return f"{when[self.every]} at {self.hour:02}:00"

    def day_from(self, day: date) -> date:
        """The first of its days that is not before this one."""
        while not self._falls_on(day):
            day += DAY
        return day

    def due_at(self, zone: ZoneInfo) -> datetime:
        """An hour that the clocks skip is an hour later, and one that they repeat is the first."""
        return datetime.combine(self.next_day, time(self.hour), zone).astimezone(UTC)

    def advance(self) -> None:
        self.next_day = self.day_from(self.next_day + DAY)

    def _falls_on(self, day: date) -> bool:
        if self.every == Every.MONTH:
            return day.day == min(self.day, calendar.monthrange(day.year, day.month)[1])
        return self.every == Every.DAY or day.isoweekday() == self.day
