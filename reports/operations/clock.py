"""Time on duty and on calls, dealt out to the clock hours in which it was worked."""

import math
from collections.abc import Callable
from datetime import datetime
from typing import Generic

from django.utils import timezone

from reports.building.scope import Scope
from reports.operations.samples import Array, Key, Sample, measure
from reports.operations.sql import TOUR_OVERLAPS, of_tours
from reports.watches.models import Watch

HOUR = 3600


def span(start: str, end: str) -> dict[str, str]:
    """The values that `Clock.spread` needs. What is still open runs until now."""
    return {
        "start": f"date_part('epoch', {start})",
        "end": f"date_part('epoch', coalesce({end}, %(now)s))",
    }


def tours(scope: Scope, **by: str) -> Sample:
    source = f"dispatch_unit AS u WHERE {TOUR_OVERLAPS} AND {of_tours(scope)}"
    return measure(scope, source, by, span("u.logged_on_at", "u.logged_off_at"))


class Clock:
    """The period's real hours, so a day has 23 or 25 when the clocks change."""

    def __init__(self, scope: Scope) -> None:
        import numpy as np

        self.zero = scope.start.timestamp()
        end = min(scope.end, timezone.now()).timestamp()
        self.hours = [
            datetime.fromtimestamp(self.zero + at * HOUR, scope.zone)
            for at in range(math.ceil((end - self.zero) / HOUR))
        ]
        self.watches = Watch.by_hour()
        asked = scope.filters.get("watch", self.watches)
        self.wanted = np.array([self.watches[at.hour] in asked for at in self.hours], bool)

    def spread(self, spans: Sample) -> Array:
        """The hours worked in each hour. Other periods and watches are cut off."""
        return self.between(spans.values("start"), spans.values("end"))

    def between(self, starts: "Array | list[float]", ends: "Array | list[float]") -> Array:
        import numpy as np

        count = len(self.hours)

        def until(stamps: Array) -> Array:
            at = np.clip((stamps - self.zero) / HOUR, 0, count)
            whole = at.astype(int)
            later = len(at) - np.bincount(whole, minlength=count + 1).cumsum()
            hours: Array = later + np.bincount(whole, at - whole, minlength=count + 1)
            return hours[:count].astype(float)

        worked: Array = (until(np.maximum(starts, ends)) - until(np.asarray(starts))) * self.wanted
        return worked


class Buckets(Generic[Key]):
    """Adds up a clock's hours under the key of each, such as its weekday."""

    def __init__(self, clock: Clock, key: Callable[[datetime], Key]) -> None:
        import numpy as np

        self._keys: dict[Key, int] = {}
        places = [self._keys.setdefault(key(hour), len(self._keys)) for hour in clock.hours]
        self._places = np.array(places, int)

    def add(self, hours: Array) -> dict[Key, float]:
        import numpy as np

        return dict(zip(self._keys, np.bincount(self._places, hours).tolist(), strict=True))
