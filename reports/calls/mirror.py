"""Keeps the reports' narrow copies of events, assignments and commands true to the journal.

It never takes the write lock. Whoever reads calls runs `refresh` first.
"""

from typing import Any

from django.db import connection, transaction

from agency import journal
from agency.database.statistics import analyze_tables
from agency.models import Settings
from complaints.actions.timeline import READING
from dispatch.emergencies.backup import back_up
from dispatch.moves.actions import exchange_units, pre_empt
from dispatch.units.assigning import TRAFFIC_STOP, dispatch_units, route_and_dispatch
from reports.calls.models import Mirror

MIRROR_LOCK = 0x636164_05

LOCAL = {
    "day": "({0} AT TIME ZONE %(zone)s)::date",
    "weekday": "extract(isodow FROM {0} AT TIME ZONE %(zone)s)",
    "hour": "extract(hour FROM {0} AT TIME ZONE %(zone)s)",
}
_FROM_EVENT = {
    "number": "e.number",
    "imported": "false",
    "received": "e.opened_at",
    "routed": "e.routed_at",
    "dispatched": "sent.dispatched",
    "arrived": "sent.arrived",
    "cleared": "e.closed_at",
    **{name: sql.format("e.opened_at") for name, sql in LOCAL.items()},
    "precedence": "e.precedence::text",
    "area": "e.area_id",
    "rd": "coalesce(e.location ->> 'rd', '')",
    "location": "CASE e.location ->> 'status' WHEN 'verified' THEN e.location ->> 'label'"
    " ELSE e.loc END",
    "first_unit": "coalesce(sent.first_unit, '')",
    "units": "sent.units",
    "unit_seconds": "sent.seconds",
    "unit_names": "coalesce(sent.names, '')",
    "second_side": "coalesce(e.twin_id < e.number, false)",
    **{
        name: f"e.{name}"
        for name in (
            *("kind", "closed_as", "dept", "type", "beat", "lat", "lon"),
            *("mir", "disposition", "case_number", "taken_by"),
        )
    },
}
_COPY = f"""
INSERT INTO reports_call ({", ".join(_FROM_EVENT)})
SELECT {", ".join(_FROM_EVENT.values())} FROM complaints_event AS e, LATERAL (
    SELECT min(dispatched_at) AS dispatched, min(arrived_at) AS arrived,
        (array_agg(unit_name ORDER BY id))[1] AS first_unit, count(DISTINCT unit_name) AS units,
        coalesce(sum(extract(epoch FROM ended_at - dispatched_at)), 0) AS seconds,
        string_agg(unit_name, ' ' ORDER BY id) AS names
    FROM dispatch_assignment WHERE event_id = e.number) AS sent
"""
#: What a row of `Call` was for its units. A dispatcher can give a stop a type that is no code.
WORK = f"""CASE WHEN kind = 'on_view' THEN 'on_view' WHEN kind <> 'admin' THEN 'call'
    WHEN type = '{TRAFFIC_STOP}' THEN 'stop' WHEN type ~ '^[0-9]+$' THEN 'downtime'
    ELSE 'on_view' END"""
_FROM_ASSIGNMENT = {
    "id": "a.id",
    "tour": "a.unit_id",
    "started": "a.dispatched_at",
    "arrived": "a.arrived_at",
    "ended": "a.ended_at",
    **{name: LOCAL[name].format("a.dispatched_at") for name in ("day", "hour")},
    "work": WORK,
    "role": """CASE WHEN a.ended_at IS NULL THEN 'open'
        WHEN a.ending IN ('freed', 'relieved') THEN 'freed'
        WHEN a.ending = 'cleared' AND row_number() OVER (PARTITION BY a.event_id
            ORDER BY a.ending <> 'cleared', a.ended_at DESC, a.id) = 1 THEN 'primary'
        ELSE 'backup' END""",
    "unit": "a.unit_name",
    "dept": "u.dept",
    "mir": "a.mir",
    "disposition": "a.disposition",
    **{name: f"c.{name}" for name in ("number", "type", "precedence", "area", "beat", "rd")},
}
_COPY_STINTS = f"""
INSERT INTO reports_stint ({", ".join(_FROM_ASSIGNMENT)})
SELECT {", ".join(_FROM_ASSIGNMENT.values())} FROM dispatch_assignment AS a
JOIN dispatch_unit AS u ON u.id = a.unit_id
JOIN reports_call AS c ON c.number = a.event_id AND NOT c.imported
"""
_STALE = (
    "DELETE FROM reports_call WHERE NOT imported AND number = ANY(%(numbers)s)",
    "DELETE FROM reports_stint WHERE id IN"
    " (SELECT id FROM dispatch_assignment WHERE event_id = ANY(%(numbers)s))",
)
_DISPATCHING = "', '".join(
    action.__name__
    for action in (dispatch_units, route_and_dispatch, pre_empt, exchange_units, back_up)
)
_COUNT_COMMANDS = f"""
INSERT INTO reports_commandcount AS was (day, hour, actor, commands, dispatches)
SELECT {LOCAL["day"].format("at")}, {LOCAL["hour"].format("at")}, actor, count(*),
    count(*) FILTER (WHERE action IN ('{_DISPATCHING}'))
FROM agency_journalentry WHERE seq > %(after)s AND seq <= %(seq)s AND action <> '{READING}'
GROUP BY 1, 2, 3
ON CONFLICT (day, hour, actor) DO UPDATE
SET commands = was.commands + excluded.commands, dispatches = was.dispatches + excluded.dispatches
"""
_CHANGED = """
SELECT DISTINCT substr(subject, 7) FROM agency_journalentry, unnest(subjects) AS subject
WHERE seq > %(after)s AND seq <= %(seq)s AND subject LIKE 'event:%%'
"""
_REZONE = "UPDATE reports_call SET " + ", ".join(
    f"{name} = {sql.format('received')}" for name, sql in LOCAL.items()
)


def refresh(*, whole: bool = False) -> None:
    """`whole` is for events that were loaded in bulk, of which the journal says nothing."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [MIRROR_LOCK])
        mirror, (seq, _) = Mirror.objects.first(), journal.head()
        zone = Settings.current().time_zone
        values: dict[str, Any] = {"zone": zone, "after": 0, "seq": seq}
        if mirror and mirror.time_zone != zone:
            # Imported calls are no copy, so they cannot be made again.
            cursor.execute(f"{_REZONE} WHERE imported", values)
        if whole or mirror is None or mirror.seq > seq or mirror.time_zone != zone:
            cursor.execute("SET LOCAL work_mem = '128MB'")
            cursor.execute("DELETE FROM reports_call WHERE NOT imported")
            cursor.execute("DELETE FROM reports_stint")
            cursor.execute("DELETE FROM reports_commandcount")
            cursor.execute(_COPY, values)
            analyze_tables("reports_call")
            cursor.execute(_COPY_STINTS, values)
            cursor.execute(_COUNT_COMMANDS, values)
            analyze_tables("reports_stint", "reports_commandcount")
        elif mirror.seq < seq:
            values["after"] = mirror.seq
            cursor.execute(_CHANGED, values)
            values["numbers"] = [number for (number,) in cursor.fetchall()]
            for stale in _STALE:
                cursor.execute(stale, values)
            cursor.execute(f"{_COPY} WHERE e.number = ANY(%(numbers)s)", values)
            cursor.execute(f"{_COPY_STINTS} WHERE a.event_id = ANY(%(numbers)s)", values)
            cursor.execute(_COUNT_COMMANDS, values)
        if mirror is None or (mirror.seq, mirror.time_zone) != (seq, zone):
            Mirror.objects.update_or_create(pk=1, defaults={"seq": seq, "time_zone": zone})
