"""Queries over the narrow tables. Whatever a user typed goes in as a parameter."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from django.db import connection
from django.utils import timezone
from psycopg.postgres import types

from agency.django_private import server_side_cursor
from agency.models import Dept
from reports.building.scope import FILTERS, Scope
from reports.documents.listing import Listing
from reports.documents.parts import Row
from reports.watches.models import Watch

BATCH = 2000
MOMENT = types["timestamptz"].oid
#: For `reports_stint AS s` and `dispatch_unit AS u`: any part of it falls in the period.
STINT_OVERLAPS = "s.started < %(end)s AND (s.ended > %(start)s OR s.ended IS NULL)"
TOUR_OVERLAPS = (
    "u.logged_on_at < %(end)s AND (u.logged_off_at > %(start)s OR u.logged_off_at IS NULL)"
)


def seconds(start: str, end: str) -> str:
    """Null where either time is missing, or they are out of order."""
    return f"CASE WHEN {end} >= {start} THEN date_part('epoch', {end} - {start}) END"


#: A call that came with no time for the opening of its form has the two times alike.
HANDLING = f"nullif({seconds('received', 'routed')}, 0)"


def matching(scope: Scope, table: str, *, but: tuple[str, ...] = ()) -> str:
    """The filters, for `reports_call` or `reports_stint` under that alias."""
    tests = (
        f"{table}.{'hour' if name == 'watch' else name} = ANY(%({name})s)"
        for name in FILTERS
        if name in scope.filters and name not in but
    )
    return " AND ".join(tests) or "true"


def within(scope: Scope, table: str, *, but: tuple[str, ...] = ()) -> str:
    """The period and the filters."""
    return f"{table}.day BETWEEN %(first)s AND %(last)s AND {matching(scope, table, but=but)}"


def of_tours(scope: Scope) -> str:
    """The filters that a tour of duty, `dispatch_unit AS u`, can meet."""
    columns = {"area": "u.area_id", "dept": "u.dept"}
    tests = (f"{sql} = ANY(%({name})s)" for name, sql in columns.items() if name in scope.filters)
    return " AND ".join(tests) or "true"


def police_unless_asked(scope: Scope) -> Scope:
    return replace(scope, filters={"dept": (Dept.POLICE, Dept.COMBINED), **scope.filters})


def parameters(scope: Scope, more: Mapping[str, Any]) -> dict[str, Any]:
    values: dict[str, Any] = {name: list(given) for name, given in scope.filters.items()}
    if "watch" in values:
        values["watch"] = Watch.hours_of(values["watch"])
    days = {"first": scope.first, "last": scope.last, "start": scope.start, "end": scope.end}
    return {**values, **days, "now": timezone.now(), **more}


def fetch(scope: Scope, sql: str, **more: Any) -> list[dict[str, Any]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters(scope, more))
        return _named(scope, cursor, cursor.fetchall())


def listing(
    scope: Scope, sql: str, more: Mapping[str, Any], finish: Callable[[dict[str, Any]], Row]
) -> Listing:
    """A query's rows, through a cursor on the server."""

    def read() -> Iterator[Row]:
        values = parameters(scope, more)
        with server_side_cursor() as cursor:
            cursor.execute(sql, values)
            while batch := cursor.fetchmany(BATCH):
                yield from map(finish, _named(scope, cursor, batch))

    return Listing(read)


def _named(scope: Scope, cursor: Any, rows: list[tuple[Any, ...]]) -> list[dict[str, Any]]:
    columns, zone = cursor.description, scope.zone
    names = [column.name for column in columns]
    named = [dict(zip(names, row, strict=True)) for row in rows]
    for name in (column.name for column in columns if column.type_code == MOMENT):
        for row in named:
            row[name] = row[name] and row[name].astimezone(zone)
    return named
