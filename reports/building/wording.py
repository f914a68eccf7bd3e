"""Figures and codes as the reports and the planning tools say them."""

from collections.abc import Iterable, Mapping
from typing import Any
from zoneinfo import ZoneInfo

from django.utils import timezone

from agency.areas.queries import natural_key
from agency.models import Disposition, EventType, MirCode
from reports.building.scope import Scope
from reports.calls.models import Call
from reports.documents.parts import STYLE, Row

NONE = "(none)"
#: The most bars that a ranking's chart shows.
TOP = 15
POLICE = "Fire units are left out unless the Department filter asks for them."


def history_left_out(scope: Scope) -> list[str]:
    """For the summary of a report about units, if the period has imported calls."""
    count = Call.objects.filter(imported=True, day__range=(scope.first, scope.last)).count()
    said = f"Imported history names no units or officers, so its {counted(count, 'call')} in this"
    return [f"{said} period cannot be counted here."] if count else []


def from_history(imported: int, events: int) -> str:
    if imported == events:
        return "The figures come from imported history."
    return f"Imported history gave {imported:,} of the events."


def share(part: float | None, whole: float | None) -> float | None:
    return round(100 * part / whole, 1) if whole and part is not None else None


def hours(seconds: float | None) -> float | None:
    return None if seconds is None else round(seconds / 3600, 2)


def minutes(seconds: float | None) -> float | None:
    return None if seconds is None else seconds / 60


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def spoken(seconds: float) -> str:
    whole_minutes, rest = divmod(round(seconds), 60)
    if whole_minutes >= 60:
        return f"{whole_minutes // 60} h {whole_minutes % 60} min"
    return f"{whole_minutes} min {rest} s" if whole_minutes else f"{rest} s"


def natural(code: str) -> tuple[object, ...]:
    """A sort key that puts 9 before 10, and a missing code last."""
    return code in ("", NONE), natural_key(code)


def total(rows: Iterable[Row], *keys: str, **labels: Any) -> dict[str, Any]:
    """A row of sums. A column in which nothing is known has no sum."""
    known: Mapping[str, list[float]] = {key: [] for key in keys}
    for row in rows:
        for key in keys:
            known[key].extend(() if row[key] is None else (row[key],))
    sums = {key: round(sum(values), 2) if values else None for key, values in known.items()}
    return {**labels, **sums, STYLE: "total"}


def names(*tables: type[Disposition | EventType | MirCode]) -> dict[str, str]:
    return {
        code: name for table in tables for code, name in table.objects.values_list("pk", "name")
    }


def prepared(zone: ZoneInfo) -> dict[str, str]:
    """A document's last fact."""
    return {"Prepared": f"{timezone.localtime(timezone=zone):%Y-%m-%d %H:%M}, {zone.key} time"}
