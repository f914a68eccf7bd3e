from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from reports.building.catalog import Option, report
from reports.building.scope import FILTERS, Scope
from reports.building.wording import counted
from reports.crime.detail import detail
from reports.crime.lines import LINES, PART_ONE, parts
from reports.crime.offenses import (
    COUNTED,
    UNKNOWN,
    activity,
    margin,
    not_yet_entered,
    offences,
    ranked,
    tally,
    type_names,
)
from reports.documents.parts import STYLE, Column, DistrictMap, Document, Row, Table

TITLE = "Crime by district"
MOST_TYPES = 8
CHOICES = (*((name, LINES[key].name) for name, key in PART_ONE.items()), ("none", "None"))
Counts = Counter[tuple[Any, ...]]
By = Literal["rd", "beat"]


@report(
    "crime-by-district",
    TITLE,
    "Offenses and calls by reporting district and type, on a map, and one offense in detail.",
    group="Crime",
    options=(Option("offence", "Offense in detail", "burglary", CHOICES),),
)
def crime_by_district(scope: Scope) -> Document:
    days = (scope.first, scope.last)
    scope.progress("Counting calls")
    calls = activity(scope).filter(day__range=days)
    # Another system's history often has beats and no reporting districts.
    by: By = "beat" if calls.exists() and not calls.exclude(rd="").exists() else "rd"
    typed = tally(calls, by, "type")
    scope.progress("Counting offenses")
    lined = tally(offences(scope, "part-one").filter(day__range=days), f"case__{by}", "line")
    tables = [_offenses(by, lined), _calls(by, typed), _types(by, typed)]
    if key := PART_ONE.get(scope.options.get("offence", "burglary")):
        tables += detail(scope, key)
    summary = [
        f"{counted(counts.total(), noun)}."
        + (f" {FILTERS[by]} {top[0][0]} had the most: {top[0][1]:,}." if top else "")
        for noun, counts in (("Part I offense", lined), ("call", typed))
        for top in [[pair for pair in ranked(margin(counts, 0)) if pair[0]]]
    ]
    return Document(TITLE, tables, summary=[*summary, *not_yet_entered(scope)])


def _grid(by: By, counts: Counts, groups: Mapping[str, Sequence[str]], total: str) -> list[Row]:
    """One row for each district, the busiest first, and a column for each group of codes."""

    def cells(count: Mapping[str, int]) -> dict[str, int]:
        return {name: sum(count.get(code, 0) for code in codes) for name, codes in groups.items()}

    districts: dict[str, dict[str, int]] = {}
    for (district, code), count in counts.items():
        districts.setdefault(district, {})[code] = count
    rows: list[Row] = [
        {by: district or UNKNOWN, total: count, **cells(districts[district])}
        for district, count in ranked(margin(counts, 0))
    ]
    every = {by: "All", total: counts.total(), **cells(margin(counts, 1)), STYLE: "total"}
    return [*rows, every] if rows else []


def _map(title: str, by: By, counts: Counts, unit: str) -> list[DistrictMap]:
    values = {district: float(n) for district, n in margin(counts, 0).items() if district}
    return [DistrictMap(title, by, values, unit)] if values else []


def _offenses(by: By, counts: Counts) -> Table:
    groups = {name: parts(key) for name, key in PART_ONE.items()}
    names = {name: LINES[key].name for name, key in PART_ONE.items()}
    return Table(
        "offences",
        f"Part I offenses by {'RD' if by == 'rd' else by}",
        [
            Column(by, FILTERS[by]),
            Column("part_one", "Total", "count", 0.8),
            *(Column(n, text, "count", 1.2 if len(text) > 8 else 1) for n, text in names.items()),
        ],
        _grid(by, counts, groups, "part_one"),
        _map("Where the Part I offenses were", by, counts, "offenses"),
        COUNTED,
    )


def _calls(by: By, counts: Counts) -> Table:
    types = [code for code, _ in ranked(margin(counts, 1))]
    groups = {f"type_{code}": [code] for code in types[:MOST_TYPES]}
    return Table(
        "calls",
        f"Calls by {'RD' if by == 'rd' else by} and most common type",
        [
            Column(by, FILTERS[by]),
            Column("calls", "Calls", "count"),
            *(Column(key, code or UNKNOWN, "count") for key, [code] in groups.items()),
            Column("other", "Other", "count"),
        ],
        _grid(by, counts, groups | {"other": types[MOST_TYPES:]}, "calls"),
        _map("Where the calls were", by, counts, "calls"),
        "On-view events are included. Downtime and duplicates are not.",
    )


def _types(by: By, counts: Counts) -> Table:
    names = type_names()
    busiest = {code: (place, n) for (place, code), n in reversed(ranked(counts)) if place}
    rows = [
        {"type": code, "name": names.get(code, ""), "calls": count}
        | dict(zip(("busiest", "calls_there"), busiest.get(code, ("", None)), strict=True))
        for code, count in ranked(margin(counts, 1))
    ]
    columns = [
        Column("type", "Type", width=1.5),
        Column("name", "Name", width=2.5),
        Column("busiest", f"Busiest {'RD' if by == 'rd' else by}"),
        Column("calls_there", "Calls there", "count"),
        Column("calls", "All calls", "count"),
    ]
    return Table("types", "Calls by type", columns, rows)
