"""A big city's past, made by SQL: closed events, assignments, tours of duty, alarms and cases.

Import it where Django is set up, as `bench.reports.load` does in `cadweb shell`.
The same number always gives the same rows.
"""

from collections.abc import Mapping
from datetime import UTC, date, datetime, time, timedelta
from random import Random
from typing import Any
from zoneinfo import ZoneInfo

from django.db import connection, transaction
from django.db.models import Model

from addressing.imports.storing import copy_into
from agency import journal
from agency.actors import Actor
from agency.django_private import quoted
from agency.models import Area, JournalEntry, Role, Settings, User
from complaints.models import Counter, Event, Series
from demo.cases import load_cases
from dispatch.models import AlarmReceiver, AlarmSignal, AlarmSite, Assignment, Unit
from reports.calls import mirror

ZONE = ZoneInfo("America/Los_Angeles")
#: A year has 999,999 event numbers, so a million events need two.
FIRST, LAST = date(2024, 1, 1), date(2025, 12, 31)
AREAS, BEATS_AN_AREA, OPERATORS, ALARM_SITES = 5, 12, 60, 500
BEATS = AREAS * BEATS_AN_AREA
WATCH = timedelta(hours=8)
#: So a tenth of the events has a tenth of the tours, over the same days.
EVENTS_A_TOUR = 8
#: Far fewer than a real room writes, but reports read only the count for each user and hour.
EVENTS_AN_ENTRY = 5

# Of 100 events, 70 are calls, 12 on view, 8 traffic stops and 10 meals.
_DRAFT = """
CREATE TEMPORARY TABLE draft ON COMMIT DROP AS
WITH types AS (
    SELECT row_number() OVER (ORDER BY md5(t.code)) - 1 AS place, t.code, t.name, t.precedence,
        (SELECT min(code) FROM agency_mircode WHERE code >= t.mir_group AND NOT heading) AS mir
    FROM agency_eventtype AS t),
drawn AS (
    SELECT n, %(start)s + (n + random()) / %(events)s * %(length)s AS opened, random() AS sort,
        floor(random() ^ 2 * (SELECT count(*) FROM types)) AS place,
        floor(random() ^ 1.3 * %(beats)s)::int AS beat, floor(random() * 5)::int AS rd,
        random() AS ending, random() AS crew, random() AS help,
        interval '20 s' * (1 - 2 * ln(1 - random())) AS handling,
        interval '40 s' * -ln(1 - random()) AS delay,
        interval '90 s' * (1 - 2 * ln(1 - random())) AS travel,
        interval '5 min' * (1 - 4 * ln(1 - random())) AS stay
    FROM generate_series(0, %(events)s - 1) AS n)
SELECT n, to_char(opened AT TIME ZONE %(zone)s, 'YY-') || lpad((row_number() OVER (
        PARTITION BY date_part('year', opened AT TIME ZONE %(zone)s) ORDER BY n))::text, 6, '0')
        AS number,
    CASE WHEN sort < .7 THEN 'call' WHEN sort < .82 THEN 'on_view' ELSE 'admin' END AS kind,
    coalesce(admin, code) AS type, CASE WHEN admin IS NULL THEN name ELSE admin END AS name,
    CASE WHEN sort < .7 THEN precedence WHEN sort < .82 THEN 8 ELSE 9 END AS precedence,
    beat, rd, opened, routed, sent, arrived, arrived + stay AS closed, help,
    CASE WHEN sort < .03 THEN 'cancelled' WHEN sort < .05 THEN 'duplicate' ELSE 'cleared' END
        AS closed_as,
    CASE WHEN sort < .05 THEN '' WHEN admin = '990' THEN '460' ELSE coalesce(admin, mir) END AS mir,
    CASE WHEN sort < .05 OR admin = '931' THEN '' WHEN admin = '990' THEN 'E'
        ELSE substr('KKKCCHHIIRREGABP', 1 + floor(ending ^ 1.5 * 15.1)::int, 1) END AS disposition,
    least(floor(date_part('epoch', sent - %(start)s) / %(watch_s)s)::int, %(watches)s - 1) AS watch,
    (beat + CASE WHEN crew < .6 THEN 0 ELSE floor(crew * 1000)::int END) %% %(cars)s AS car,
    100 + n * 7919::bigint %% 9900 || ' ' || (ARRAY['KELP AVE', 'DUNE ST', 'TERN WAY', 'REEF RD'])[
        1 + rd %% 4] AS label
FROM drawn JOIN types USING (place),
    LATERAL (SELECT CASE WHEN sort >= .9 THEN '931' WHEN sort >= .82 THEN '990' END AS admin,
        opened + handling * (sort < .7)::int AS routed) AS a,
    LATERAL (SELECT routed + delay * (1 + precedence ^ 2) * (sort < .7)::int AS sent) AS b,
    LATERAL (SELECT sent + travel * (sort < .7)::int AS arrived) AS c
"""
_CASE = "disposition IN ('A', 'B', 'C')"
_EVENTS = {
    **{name: name for name in ("number", "kind", "type", "precedence", "closed_as", "mir")},
    "disposition": "disposition",
    "state": "'closed'",
    "type_name": "name",
    "area_id": "'A' || 1 + beat / %(beats_an_area)s",
    "beat": "(101 + beat)::text",
    "loc": "label",
    "site": "label",
    "location": "jsonb_build_object('status', 'verified', 'kind', 'address', 'label', label,"
    " 'beat', (101 + beat)::text, 'rd', (101 + beat)::text || rd, 'flags', '--------')",
    "taken_by": "(7000 + n %% %(operators)s)::text",
    "opened_at": "opened",
    "routed_at": "routed",
    "seen_at": "routed",
    "closed_at": "closed",
    "primary_unit": "CASE closed_as WHEN 'cleared' THEN watch %% 3 + 1 || 'A' || car ELSE '' END",
    "case_number": f"CASE WHEN {_CASE} THEN number ELSE '' END",
}
_TOURS = {
    "id": "1 + watch * %(cars)s + car",
    "name": "watch %% 3 + 1 || 'A' || car",
    "area_id": "'A' || 1 + car %% %(beats)s / %(beats_an_area)s",
    "officers": "(ARRAY[(1000 + (watch %% 3 * 500 + car + watch / 9 %% 2 * 250))::text,"
    " (3000 + watch %% 3 * 500 + car)::text])[1 : 1 + (car %% 4 = 0)::int]",
    "beats": "ARRAY(SELECT (101 + b)::text FROM generate_series(car, %(beats)s - 1, %(cars)s) b)",
    "logged_on_at": "%(start)s + watch * %(watch)s",
    "logged_off_at": "%(start)s + (watch + 1) * %(watch)s",
    "status_at": "%(start)s + (watch + 1) * %(watch)s",
}
_ASSIGNMENTS = {
    "event_id": "number",
    "unit_id": "1 + watch * %(cars)s + (car + place) %% %(cars)s",
    "unit_name": "watch %% 3 + 1 || 'A' || (car + place) %% %(cars)s",
    "dispatched_at": "sent",
    "arrived_at": "CASE WHEN n %% 50 > 0 THEN arrived END",
    "ended_at": "closed - (closed - arrived) * least(place, 1) / 2",
    "ending": "CASE place WHEN 0 THEN 'cleared' ELSE 'backup' END",
    "mir": "CASE place WHEN 0 THEN mir ELSE '' END",
    "disposition": "CASE place WHEN 0 THEN disposition ELSE 'X' END",
}
_SENT = """draft, generate_series(0, 2) AS place WHERE closed_as = 'cleared'
    AND (place = 0 OR kind <> 'admin' AND help < .45 ^ place) ORDER BY n, place"""
_SITE = "1 + floor(help ^ 2 * %(sites)s)::int"
_SIGNALS = {
    "receiver_id": "%(receiver)s",
    "at": "opened",
    "event_id": "number",
    "number": f"({_SITE})::text",
    "site_id": _SITE,
}


def load_history(events: int) -> None:
    """Cars are drawn at random, so one may be on two events at once. No row is left open."""
    if Event.objects.exists() or Unit.objects.exists():
        raise RuntimeError("The installation must have no events or units")
    start = datetime.combine(FIRST, time(), ZONE)
    length = timedelta(days=(LAST - FIRST).days + 1)
    watches = length // WATCH
    values: dict[str, Any] = {
        "events": events,
        "start": start,
        "length": length,
        "zone": ZONE.key,
        "watch": WATCH,
        "watch_s": WATCH.total_seconds(),
        "watches": watches,
        "beats": BEATS,
        "beats_an_area": BEATS_AN_AREA,
        "operators": OPERATORS,
        "cars": max(3, round(events / EVENTS_A_TOUR / watches)),
        "sites": ALARM_SITES,
        "receiver": _set_up().pk,
    }
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL work_mem = '256MB'; SET LOCAL maintenance_work_mem = '256MB'")
        cursor.execute("SET LOCAL max_parallel_workers_per_gather = 0; SELECT setseed(0.5)")
        cursor.execute(_DRAFT, values)
        tours = "generate_series(0, %(watches)s - 1) watch, generate_series(0, %(cars)s - 1) car"
        _insert(Unit, _TOURS, tours, values)
        cursor.execute("SELECT setval('dispatch_unit_id_seq', max(id)) FROM dispatch_unit")
        _insert(Event, _EVENTS, "draft ORDER BY n", values)
        _insert(Assignment, _ASSIGNMENTS, _SENT, values)
        alarms = "draft WHERE kind = 'call' AND type ^@ 'ALAR' AND n %% 2 = 0"
        _insert(AlarmSignal, _SIGNALS, alarms, values)
        cursor.execute("SELECT left(number, 2), max(right(number, 6)) FROM draft GROUP BY 1")
        Counter.objects.bulk_create(
            Counter(series=series, year=2000 + int(year), last=int(last))
            for year, last in cursor.fetchall()
            for series in Series
        )
        _write_journal(events // EVENTS_AN_ENTRY, start, length)
        cursor.execute("ANALYZE")
    mirror.refresh(whole=True)
    load_cases(Random(5))
    with connection.cursor() as cursor:
        # As autovacuum would have done long ago, in a city that took two years over it.
        cursor.execute("VACUUM ANALYZE")


def _set_up() -> AlarmReceiver:
    with journal.writing(Actor.system("bench"), "load_history"):
        settings = Settings.current()
        settings.time_zone = ZONE.key
        settings.save()
        for at in range(AREAS):
            beats = [str(101 + at * BEATS_AN_AREA + beat) for beat in range(BEATS_AN_AREA)]
            Area.objects.create(name=f"A{at + 1}", kind="radio", dept="P", beats=beats)
        for serial in range(7000, 7000 + OPERATORS):
            User.objects.create(username=f"op{serial}", serial=str(serial), role=Role.DISPATCHER)
        AlarmSite.objects.bulk_create(
            AlarmSite(number=n, name=f"STORE {n}", address=f"{n} KELP AVE", type_id="ALAR A")
            for n in map(str, range(1, ALARM_SITES + 1))
        )
        return AlarmReceiver.objects.create(name="Bench", digest="no token has this")


def _insert(model: type[Model], given: Mapping[str, str], source: str, values: Any) -> None:
    """Other columns get their defaults. Indexes and keys are made afterward, which is faster."""
    rest = [f for f in model._meta.concrete_fields if f.attname not in given and not f.primary_key]
    defaults = {f"_{f.attname}": f.get_db_prep_save(f.get_default(), connection) for f in rest}
    columns = {**given, **{f.attname: f"%(_{f.attname})s::{f.db_type(connection)}" for f in rest}}
    table = model._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 'DROP INDEX ' || indexrelid::regclass, pg_get_indexdef(indexrelid)"
            " FROM pg_index WHERE indrelid = %(table)s::regclass AND NOT indisunique UNION ALL"
            " SELECT change || ' DROP CONSTRAINT ' || quote_ident(conname),"
            " change || ' ADD CONSTRAINT ' || quote_ident(conname) || ' '"
            " || pg_get_constraintdef(oid)"
            " FROM pg_constraint, concat('ALTER TABLE ', %(table)s) AS change"
            " WHERE conrelid = %(table)s::regclass AND contype = 'f'",
            {"table": table},
        )
        later = cursor.fetchall()
        for drop, _ in later:
            cursor.execute(drop)
        names = ", ".join(map(quoted, columns))
        select = f"SELECT {', '.join(columns.values())} FROM {source}"
        cursor.execute(f"INSERT INTO {table} ({names}) {select}", values | defaults)
        for _, make in later:
            cursor.execute(make)


def _write_journal(entries: int, start: datetime, length: timedelta) -> None:
    """Properly chained, but with no changes in them."""
    first, previous = journal.head()
    body = '{"changes":[],"rows":[],"notices":[]}'
    entry, random = JournalEntry(body=body, hash=previous), Random(5)
    columns = [field.attname for field in JournalEntry._meta.concrete_fields]

    def chained(at: int) -> list[Any]:
        entry.seq, entry.previous_hash = first + at + 1, entry.hash
        entry.at = start.astimezone(UTC) + length * (at / entries)
        entry.actor = f"op{7000 + (entry.at.hour // 8 * 20 + random.randrange(10)) % OPERATORS}"
        entry.action = random.choice(("route_new_event", "dispatch_units", "clear_unit"))
        entry.hash = entry.digest()
        return [getattr(entry, column) for column in columns]

    copy_into(JournalEntry._meta.db_table, columns, map(chained, range(entries)))
