from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import fmean
from typing import Any

from django.db.models import F, Func, IntegerField, QuerySet, Value
from django.utils import timezone

from complaints.cases import codes
from reports.building.catalog import report
from reports.building.scope import Scope
from reports.building.wording import counted
from reports.crime import change
from reports.crime.lines import LINES, PART_ONE, parts
from reports.crime.offenses import (
    COUNTED,
    UNKNOWN,
    activity,
    not_yet_entered,
    offences,
    records_begin,
    tally,
    type_names,
)
from reports.documents.parts import STYLE, Bars, Column, Document, Row, Series, Table
from reports.watches.models import Watch

MOST_EARLIER, MOST_NAMED = 6, 5
COLUMNS = (
    Column("count", "This period", "count"),
    Column("previous", "Period before", "count"),
    Column("usual", "Earlier mean", "number"),
    Column("change", "Against mean", "percent"),
    Column("unusual", "Unusual", width=0.9),
)
#: Each value's count in each period, the latest first.
Counts = dict[str, list[int]]


@dataclass(frozen=True)
class Periods:
    """The one asked for and those before it. They are whole weeks apart, so weekdays match."""

    last: date
    days: int
    earlier: int = 0

    @property
    def step(self) -> int:
        return -(-self.days // 7) * 7

    def start(self, back: int) -> date:
        return self.last - timedelta(days=back * self.step + self.days - 1)

    def tally(self, found: QuerySet[Any], *columns: str) -> dict[tuple[Any, ...], int]:
        """Counts by the number of periods back, then by the columns."""
        ago = Func(
            Value(self.last),
            F("day"),
            template="(%(expressions)s)",
            arg_joiner=" - ",
            output_field=IntegerField(),
        )
        found = found.filter(day__range=(self.start(self.earlier), self.last))
        found = found.alias(into=ago % self.step).filter(into__lt=self.days)
        return tally(found.annotate(back=ago / self.step), "back", *columns)

    def by(
        self, counts: dict[tuple[Any, ...], int], at: int, name: Callable[[Any], str | None] = str
    ) -> Counts:
        found: Counts = defaultdict(lambda: [0] * (self.earlier + 1))
        for values, count in counts.items():
            found[name(values[at]) or UNKNOWN][values[0]] += count
        return found


def _periods(scope: Scope) -> Periods:
    """A day that is not over, or that is before the records begin, would look like a fall."""
    yesterday = timezone.localdate(timezone=scope.zone) - timedelta(days=1)
    last = max(min(scope.last, yesterday), scope.first)
    asked = Periods(last, (last - scope.first).days + 1)
    begun = records_begin() or scope.first
    fit = (scope.first - begun).days // asked.step
    return Periods(last, asked.days, min(max(fit, 0), MOST_EARLIER))


@report(
    "trends",
    "Trends",
    "Offenses and calls against earlier periods, with the unusual changes marked.",
    group="Crime",
)
def trends(scope: Scope) -> Document:
    periods, watches, types = _periods(scope), Watch.by_hour(), type_names()
    offence_of = {line: LINES[key].name for key in PART_ONE.values() for line in parts(key)}
    scope.progress("Counting offenses")
    crimes = offences(scope, "part-one")
    where = periods.tally(crimes, "line", "case__rd", "case__beat")
    how = periods.tally(crimes, "case__hour", "case__location_type", "case__method")
    scope.progress("Counting calls")
    calls = periods.tally(activity(scope), "rd", "beat")
    kinds = periods.tally(activity(scope), "type", "hour")

    def watch(hour: int | None) -> str:
        return "" if hour is None else watches[hour]

    def kind(code: str) -> str:
        return f"{types[code]} ({code})" if code and code in types else code

    by = periods.by
    cuts = [
        ("offences", "offence", "Offense", by(where, 1, offence_of.get)),
        ("offences", "beat", "Beat", by(where, 3)),
        ("offences", "rd", "RD", by(where, 2)),
        ("offences", "watch", "Watch", by(how, 1, watch)),
        ("offences", "location", "Type of location", by(how, 2, codes.LOCATIONS.get)),
        ("offences", "method", "Method", by(how, 3, codes.METHODS.get)),
        ("calls", "type", "Type", by(kinds, 1, kind)),
        ("calls", "beat", "Beat", by(calls, 2)),
        ("calls", "rd", "RD", by(calls, 1)),
        ("calls", "watch", "Watch", by(kinds, 2, watch)),
    ]
    totals = {
        name: by(counts, 0, lambda _: "all")["all"]
        for name, counts in (("Part I offenses", where), ("Calls", calls))
    }
    columns = [Column("what", "Counted", width=2.6), *COLUMNS]
    note = f"{change.RULE} {COUNTED}"
    tables = [Table("totals", "All offenses and calls", columns, _rows("what", totals), note=note)]
    charted = {"offence": "Part I offenses", "type": "Calls"} if periods.earlier else {}
    marked = [
        (-abs(change.deviations(now, past)), f"{name}, in all", now, past)
        for name, (now, *past) in totals.items()
        if change.unusual(now, past)
    ]
    for what, key, heading, counts in cuts:
        if counts.keys() - {UNKNOWN}:
            noun = "Calls" if what == "calls" else "Offenses"
            title = f"{noun} by {heading if key == 'rd' else heading.lower()}"
            title = "Part I offenses" if key == "offence" else title
            columns = [Column(key, heading, width=2.6), *COLUMNS]
            charts = [_chart(periods, charted[key], totals[charted[key]])] if key in charted else []
            tables.append(Table(f"{what}_by_{key}", title, columns, _rows(key, counts), charts))
            marked += [
                (-abs(change.deviations(now, past)), f"{title}, {name}", now, past)
                for name, (now, *past) in counts.items()
                if change.unusual(now, past)
            ]
    return Document("Trends", tables, summary=[*_summary(periods, marked), *not_yet_entered(scope)])


def _rows(key: str, counts: Counts) -> list[Row]:
    rows: list[Row] = []
    for name, (now, *past) in sorted(counts.items(), key=lambda pair: (-pair[1][0], pair[0])):
        usual = fmean(past) if past else None
        mark = ("Up" if now > fmean(past) else "Down") if change.unusual(now, past) else ""
        rows.append(
            {key: name, "count": now, "previous": past[0] if past else None, "usual": usual}
            | {"change": change.percent(now, usual), "unusual": mark}
            | ({STYLE: "marked"} if mark else {})
        )
    return sorted(rows, key=lambda row: not row["unusual"])


def _chart(periods: Periods, name: str, counts: list[int]) -> Bars:
    starts = [str(periods.start(back)) for back in range(periods.earlier, -1, -1)]
    return Bars(f"{name}, by each period's first day", starts, [Series(name, counts[::-1])])


def _summary(periods: Periods, marked: list[tuple[float, str, int, list[int]]]) -> list[str]:
    if not periods.earlier:
        return ["The records hold no whole earlier period of this length, so nothing is compared."]
    return [
        f"The {counted(periods.days, 'day')} to {periods.last}, against"
        f" {counted(periods.earlier, 'earlier period')} of the same length and weekdays:"
        f" {counted(len(marked), 'unusual change')}."
        + (" Among so many rows, a few can be marked by chance." if marked else ""),
        *(
            f"{name}: {now:,}, against a mean of {fmean(past):,.1f}."
            for _, name, now, past in sorted(marked)[:MOST_NAMED]
        ),
    ]
