from datetime import datetime

from django.db import models

from dispatch.units.models import Unit

#: A car can be half a mile away by then.
FRESH_SECONDS = 60
#: A fix from a cell tower or an Internet address says less than the beat does.
ROUGHEST_M = 250


class Fix(models.Model):
    """Where a unit last was. It bypasses the journal and the write lock, and no trail is kept."""

    unit = models.OneToOneField(Unit, models.CASCADE, primary_key=True, related_name="fix")
    lat = models.FloatField()
    lon = models.FloatField()
    at = models.DateTimeField()
    #: Meters, degrees clockwise from north, and meters a second, as a browser gives them.
    accuracy = models.FloatField(null=True)
    heading = models.FloatField(null=True)
    speed = models.FloatField(null=True)

    def __str__(self) -> str:
        return f"{self.lat:.5f}, {self.lon:.5f}"

    @property
    def point(self) -> tuple[float, float]:
        return self.lon, self.lat

    def age(self, now: datetime) -> float:
        return max((now - self.at).total_seconds(), 0)

    def stale(self, now: datetime) -> bool:
        return self.age(now) > FRESH_SECONDS
