"""Sums of the cases' stored figures, the cases behind each, and those that are not ready."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.db.models import Exists, F, OuterRef, Q, QuerySet, Sum

from complaints.cases import queries
from complaints.cases.models import Case, Figure
from complaints.models import Event
from reports.building.scope import Scope
from reports.building.wording import counted
from reports.crime.lines import LINES, parts
from reports.documents.parts import LINKS, STYLE, Column, Row

#: Each figure of a line: its label, and what is added up.
MEASURES: dict[str, tuple[str, Any]] = {
    "reported": ("Reported", F("reported")),
    "unfounded": ("Unfounded", F("unfounded")),
    "actual": ("Actual", F("reported") - F("unfounded")),
    "cleared": ("Cleared", F("cleared")),
    "juvenile": ("Cleared, all under 18", F("juvenile")),
    "stolen": ("Stolen", F("stolen")),
    "recovered": ("Recovered", F("recovered")),
}
OFFENCE_MEASURES = ("reported", "unfounded", "actual", "cleared", "juvenile")
NOT_CERTIFIED = (
    "Offenses are counted by the FBI's summary rules. No state or federal program has certified"
    " this return."
)


class Sums:
    """Every line's figures over some days."""

    def __init__(self, first: date, last: date) -> None:
        self.first, self.last = first, last
        lines = Figure.objects.filter(day__range=(first, last)).values_list("line")
        found = lines.annotate(**{f"{n}_": Sum(m) for n, (_, m) in MEASURES.items()})
        self._lines = {line: dict(zip(MEASURES, sums, strict=True)) for line, *sums in found}

    def of(self, key: str, measure: str) -> int:
        return sum(int(self._lines[part][measure]) for part in parts(key) if part in self._lines)

    def link(self, key: str, measure: str) -> str:
        asked = {"line": key, "figure": measure, "first": self.first, "last": self.last}
        return f"/cases/behind?{urlencode(asked)}"

    def cells(self, *measures: str, prefix: str = "") -> dict[str, tuple["Sums", str]]:
        return {prefix + measure: (self, measure) for measure in measures}


def rows(
    keys: Iterable[str], cells: dict[str, tuple[Sums, str]], totals: Collection[str] | None = None
) -> list[Row]:
    """A row a line. Each figure but a zero links to its cases."""

    def row(key: str) -> Row:
        values = {column: sums.of(key, measure) for column, (sums, measure) in cells.items()}
        links = {c: sums.link(key, measure) for c, (sums, measure) in cells.items() if values[c]}
        total = bool(LINES[key].parts) if totals is None else key in totals
        number = key.lstrip("PSNV") if key[1:2].isdigit() or key[0].isdigit() else ""
        named = {"line": number, "name": LINES[key].name}
        return named | values | {LINKS: links} | ({STYLE: "total"} if total else {})

    return [row(key) for key in keys]


def offence_columns(*first: Column) -> Sequence[Column]:
    return [*first, *(Column(name, MEASURES[name][0], "count", 1.4) for name in OFFENCE_MEASURES)]


def behind(key: str, measure: str, first: date, last: date) -> QuerySet[Figure, Any]:
    """Each case that adds to a figure, with its `amount`."""
    figures = Figure.objects.filter(line__in=parts(key), day__range=(first, last))
    amounts = figures.values("case").annotate(amount=Sum(MEASURES[measure][1]))
    return amounts.exclude(amount=0).order_by("case")


def incomplete(scope: Scope) -> QuerySet[Case]:
    """Cases with gaps that occurred in the period, or add to one of its figures."""
    days = (scope.first, scope.last)
    counted = Exists(Figure.objects.filter(case=OuterRef("pk"), day__range=days))
    return Case.objects.exclude(gaps="").filter(Q(day__range=days) | counted).order_by("number")


def uncleared(scope: Scope) -> QuerySet[Event]:
    """The worklist's events of the period, one a case."""
    events = queries.waiting().filter(opened_at__gte=scope.start, opened_at__lt=scope.end)
    return events.order_by("case_number", "opened_at").distinct("case_number")


def standing(scope: Scope) -> str:
    gaps, waiting = incomplete(scope).count(), uncleared(scope).count()
    if not gaps + waiting:
        return "No case from this period is on the edit list."
    return (
        f"The edit list has {counted(gaps + waiting, 'case')} from {scope.first} to {scope.last}:"
        f" {gaps:,} incomplete, and {waiting:,} not yet entered by a clerk and so not counted."
    )


def dollars(amount: int) -> str:
    return f"{'-' if amount < 0 else ''}${abs(amount):,}"
