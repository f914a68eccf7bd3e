"""The period and the filters that a report is asked for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from reports.calls.models import Call
from reports.watches.models import Watch

#: Each filter's name and label. All but `watch` are columns of `Call`.
FILTERS = {
    "area": "Area",
    "beat": "Beat",
    "rd": "RD",
    "watch": "Watch",
    "type": "Type",
    "precedence": "Precedence",
    "dept": "Department",
}


@dataclass(frozen=True)
class Scope:
    #: Both days are included, and are the agency's.
    first: date
    last: date
    zone: ZoneInfo
    #: A call must have one of the values of each.
    filters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: The report's own, by the names that it declares.
    options: Mapping[str, str] = field(default_factory=dict)
    #: Call it between queries, with what is being done: a cancel takes effect there.
    progress: Callable[[str], None] = lambda stage: None

    @property
    def start(self) -> datetime:
        return datetime.combine(self.first, time(), self.zone)

    @property
    def end(self) -> datetime:
        """The first moment that is not included."""
        return datetime.combine(self.last + timedelta(days=1), time(), self.zone)

    def calls(self) -> QuerySet[Call]:
        return self.filtered(Call.objects.filter(day__range=(self.first, self.last)))

    def filtered(self, calls: QuerySet[Call]) -> QuerySet[Call]:
        """The filters alone, for a report that looks at other periods as well."""
        for name, values in self.filters.items():
            if name == "watch":
                calls = calls.filter(hour__in=Watch.hours_of(values))
            else:
                calls = calls.filter(**{f"{name}__in": values})
        return calls
