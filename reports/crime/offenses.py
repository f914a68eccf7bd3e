"""Offenses and calls under a report's filters, for the crime reports."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any, cast

from django.db.models import Count, QuerySet, Sum

from agency.models import Dept, EventType, MirCode
from complaints.cases import codes
from complaints.cases.models import Case, Figure
from complaints.models import ClosedAs, Kind
from reports.building.scope import Scope
from reports.building.wording import counted, names
from reports.calls.models import Call
from reports.crime.lines import parts
from reports.crime.returns import uncleared
from reports.documents.parts import Row

UNKNOWN = "Not given"
COUNTED = (
    "Offenses are counted as on Return A, by the day that they occurred, without unfounded cases."
)


def cases(scope: Scope) -> QuerySet[Case]:
    """Of any day. A case has the columns that the filters name, and is always the police's."""
    filters = dict(scope.filters)
    if Dept.POLICE not in filters.pop("dept", (Dept.POLICE,)):
        return Case.objects.none()
    every: Any = Case.objects.all()
    return cast(QuerySet[Case], replace(scope, filters=filters).filtered(every))


def figures(scope: Scope, *keys: str) -> QuerySet[Figure]:
    """Of any day: these lines' figures of the cases that were not unfounded."""
    found = Figure.objects.filter(line__in=parts(*keys)).exclude(case__clearance="U")
    return found.filter(case__in=cases(scope)) if scope.filters else found


def offences(scope: Scope, *keys: str) -> QuerySet[Figure]:
    return figures(scope, *keys).filter(reported__gt=0)


def activity(scope: Scope) -> QuerySet[Call]:
    """Of any day: calls and on-view work, without downtime and duplicates."""
    calls = Call.objects.exclude(kind=Kind.ADMIN).exclude(closed_as=ClosedAs.DUPLICATE)
    return scope.filtered(calls)


def records_begin() -> date | None:
    return Call.objects.order_by("day").values_list("day", flat=True).first()


def tally(found: QuerySet[Any], *columns: str) -> Counter[tuple[Any, ...]]:
    """How many offenses or calls have each combination of values."""
    amount = Sum("reported") if found.model is Figure else Count("*")
    groups = found.values_list(*columns).annotate(amount=amount).order_by()
    return Counter({tuple(values): count for *values, count in groups})


def margin(counts: Mapping[tuple[Any, ...], int], at: int) -> Counter[Any]:
    sums: Counter[Any] = Counter()
    for values, count in counts.items():
        sums[values[at]] += count
    return sums


def ranked(counts: Mapping[Any, int]) -> list[tuple[Any, int]]:
    return sorted(counts.items(), key=lambda pair: (-pair[1], str(pair[0])))


def type_names() -> dict[str, str]:
    """An on-view event's type may be a MIR code. Another system's types have no names."""
    return names(MirCode, EventType) | {"": UNKNOWN}


def offence_names(listed: Iterable[Row]) -> str:
    return ", ".join(
        codes.OFFENCES[one["code"]] + (" (attempted)" if one["stage"] == "A" else "")
        for one in listed
    )


def not_yet_entered(scope: Scope) -> list[str]:
    """A warning for the summary, if the worklist holds cases of the period."""
    if waiting := uncleared(scope).count():
        return [f"The offense counts leave out {counted(waiting, 'case')} waiting for a clerk."]
    return []
