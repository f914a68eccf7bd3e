"""Another system's calls for service. They go to the reports, and never near a board."""

from datetime import UTC, datetime, tzinfo
from typing import NamedTuple

from django.db import connection
from django.utils import timezone

from addressing.imports import Job, Kind, register
from addressing.imports.storing import analyze, copy_into
from agency.models import Role, Settings
from agency.tables import Field, Row
from reports.calls.mirror import LOCAL, MIRROR_LOCK
from reports.calls.models import Call

YES = frozenset({"Y", "YES", "T", "TRUE", "1", "ON VIEW", "ON-VIEW", "ONVIEW"})
NO = frozenset({"", "N", "NO", "F", "FALSE", "0"})
FIRST_YEAR, LAST_YEAR = 1950, 2200

FIELDS = (
    Field("number", True, "cad_number incident_num incident_number event_number call_number"),
    Field("received", True, "received_datetime received_time call_received | date_time call_time"),
    Field("dispatched", False, "dispatch_datetime dispatch_time time_dispatched"),
    Field("arrived", False, "onscene_datetime arrival_time arrived_time time_arrived on_scene"),
    Field("cleared", False, "close_datetime clear_time cleared_time time_cleared closed"),
    Field("type", False, "call_type call_type_final final_call_type | nature"),
    Field("precedence", False, "priority priority_final"),
    Field("beat"),
    Field("rd", False, "reporting_district"),
    Field(
        "location",
        False,
        "address block_address",
        together="address_number_primary address_dir_primary address_road_primary"
        " address_sfx_primary",
    ),
    Field("disposition"),
    Field("on_view"),
    Field("lat", False, "latitude"),
    Field("lon", False, "longitude lng"),
)


class Past(NamedTuple):
    number: str
    received: datetime
    dispatched: datetime | None
    arrived: datetime | None
    cleared: datetime | None
    kind: str
    type: str
    precedence: str
    beat: str
    rd: str
    location: str
    disposition: str
    lat: float | None
    lon: float | None


COLUMNS = Past._fields


def read(row: Row) -> Past:
    zone = timezone.get_current_timezone()
    number, received = row.code("number"), _moment(row, "received", zone)
    if not number or not received:
        raise row.bad("received" if number else "number", "is empty")
    if (on_view := row.code("on_view")) not in YES | NO:
        advice = f"translate it, as in --value on_view:{on_view}=N"
        raise row.bad("on_view", f"{on_view!r} is neither yes nor no: {advice}")
    lat, lon = row.decimal("lat"), row.decimal("lon")
    # Exports mark a withheld place with 0 or -1.
    known = lat not in (None, 0, -1) and lon not in (None, 0, -1)
    if known and lat and lon and not (abs(lat) <= 90 and abs(lon) <= 180):
        raise row.bad("lat", f"{lat:g}, {lon:g} is not a latitude and longitude")
    return Past(
        number,
        received,
        _moment(row, "dispatched", zone, after=received),
        _moment(row, "arrived", zone, after=received),
        _moment(row, "cleared", zone, after=received),
        "on_view" if on_view in YES else "call",
        row.code("type"),
        row.code("precedence"),
        row.code("beat"),
        row.code("rd"),
        row.text("location", 300),
        row.code("disposition"),
        lat if known else None,
        lon if known else None,
    )


def _moment(row: Row, name: str, zone: tzinfo, after: datetime | None = None) -> datetime | None:
    moment = row.moment(name, zone)
    if moment and not FIRST_YEAR <= moment.year <= LAST_YEAR:
        if after:
            return None  # databases write 1900 or 9999 for "none"
        raise row.bad(name, f"{row.text(name)!r} is not from {FIRST_YEAR} to {LAST_YEAR}")
    if moment and after and moment < after and row.moment(name, UTC) != moment:
        # On the night when the clocks go back, 01:05 may come after 01:50.
        return moment.astimezone(zone).replace(fold=1).astimezone(after.tzinfo)
    return moment


_BLANK = {
    **dict.fromkeys(("closed_as", "dept", "area", "mir", "case_number"), "''"),
    **dict.fromkeys(("taken_by", "first_unit"), "''"),
    "imported": "true",
    **{name: sql.format("received") for name, sql in LOCAL.items()},
}
_ADD = f"""
INSERT INTO reports_call ({", ".join([*COLUMNS, *_BLANK])})
SELECT {", ".join([*COLUMNS, *_BLANK.values()])} FROM history ORDER BY line
ON CONFLICT DO NOTHING
"""


def store(job: Job[Past]) -> None:
    zone = Settings.current().time_zone
    with connection.cursor() as cursor:
        shape = f"SELECT {', '.join(COLUMNS)} FROM reports_call WITH NO DATA"
        cursor.execute(f"CREATE TEMPORARY TABLE history AS {shape}")
        cursor.execute("ALTER TABLE history ADD line bigserial")
        # The rows are read during the COPY, when the settings cannot be asked for.
        with timezone.override(zone):
            copy_into("history", COLUMNS, (past for _, past in job.rows))
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [MIRROR_LOCK])
        if job.replace:
            job.report.counts["removed"] = Call.objects.filter(imported=True).delete()[0]
        cursor.execute(_ADD, {"zone": zone})
        added = cursor.rowcount
        cursor.execute(
            "SELECT count(*), count(*) FILTER (WHERE dispatched < received"
            " OR arrived < coalesce(dispatched, received)"
            " OR cleared < coalesce(arrived, dispatched, received)) FROM history"
        )
        total, disordered = cursor.fetchone()
        cursor.execute("DROP TABLE history")
    job.report.counts.update({"added": added, "already on file": total - added})
    if disordered:
        job.report.warnings.append(
            f"{disordered} rows have times out of order. Their negative intervals are not measured."
        )
    analyze(Call)


register(Kind("history", FIELDS, read, store, roles=(Role.ADMIN, Role.MANAGER)))
