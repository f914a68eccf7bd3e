"""Address points. They stream through a scratch table, so a county's file needs little memory."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import orjson
from django.db import connection

from addressing.actions import changing_geofile
from addressing.imports import columns, strays
from addressing.imports.run import Job, Kind, register
from addressing.imports.storing import (
    StreetNames,
    analyze,
    copy_into,
    count,
    facts_of,
    settle_streets,
)
from addressing.models import BY_HAND, Address
from addressing.rules.geometry import Point
from addressing.rules.names import StreetName
from agency.database.statistics import analyze_tables
from agency.tables import Field, Row

FIELDS = (
    columns.NUMBER,
    columns.STREET,
    columns.PREFIX,
    columns.APT,
    Field("floor"),
    Field("room"),
    Field("town", False, "City | Post_Comm | Inc_Muni Municipality"),
    Field("zip", False, "Zip_Code Post_Code Postal_Code | Zip5"),
    *columns.POSITION,
    Field("use", False, "Place_Type"),
    columns.CITY_CODE,
    *columns.ZONE_FIELDS,
)
_STORED = ("digest", "number", "apt", "town", "zip", "lon", "lat", "use", "zones", "zeros")
_STORED_SQL = ", ".join(_STORED)

#: Fewer addresses than this, far from all the others, are taken for mistakes.
HAMLET = 5

_RETIRE = f"""
    DELETE FROM addressing_address old USING addressing_street street
    WHERE street.id = old.street_id AND street.city = ANY(%(cities)s) AND old.digest <> {BY_HAND}
      AND NOT EXISTS (SELECT FROM incoming WHERE incoming.digest = old.digest)
"""
# A row is another version of an old one if it stands on the same spot (0.0002 degrees is about
# 20 m). Otherwise its town, ZIP and leading zero must not say that it is another place, and it may
# have moved over 100 m only if it names the same town or ZIP, or the old point was nowhere near,
# or the file repeats other rows of that street and so is no second town's.
_SUPERSEDED = """
      AND EXISTS (
        SELECT FROM incoming new,
             LATERAL (SELECT greatest(abs(new.lon - old.lon), abs(new.lat - old.lat))) AS d (moved)
        WHERE (new.city, new.key) = (street.city, street.key)
          AND (new.number, new.apt) = (old.number, old.apt)
          AND (
            moved < 0.0002
            OR (
              (new.town = old.town OR '' IN (new.town, old.town))
              AND (new.zip = old.zip OR '' IN (new.zip, old.zip))
              AND (new.zeros = old.zeros OR NOT (street.zero_line OR coalesce(moved, 0) > 0.001))
              AND (
                moved IS NULL OR moved < 0.001 OR moved > 1
                OR new.town = nullif(old.town, '') OR new.zip = nullif(old.zip, '')
                OR old.street_id IN (
                  SELECT street_id FROM addressing_address JOIN incoming USING (digest)
                )
              )
            )
          )
      )
"""
_DROP_STRAYS = f"""
    DELETE FROM incoming USING unnest(%s::int[], %s::int[]) AS square (x, y)
    WHERE floor(lon * {strays.SQUARES_A_DEGREE}) = x AND floor(lat * {strays.SQUARES_A_DEGREE}) = y
"""
_NOTE_ZEROS = """
    UPDATE addressing_address old SET zeros = new.zeros FROM incoming new
    WHERE old.digest = new.digest AND old.zeros <> new.zeros
"""
_FOLLOW_RENAMES = """
    UPDATE incoming SET key = street.key
    FROM (SELECT city, key, unnest(renamed_keys) AS given FROM addressing_street) street
    WHERE (street.city, street.given) = (incoming.city, incoming.key)
"""
_ADD = f"""
    INSERT INTO addressing_address (street_id, {_STORED_SQL})
    SELECT street.id, {_STORED_SQL} FROM incoming JOIN addressing_street street USING (city, key)
    WHERE NOT EXISTS (SELECT FROM addressing_address old WHERE old.digest = incoming.digest)
    ORDER BY street.id, number
"""


class AddressRow(NamedTuple):
    city: str
    name: StreetName
    number: int
    apt: str
    town: str
    zip: str
    position: Point | None
    use: str
    zones: dict[str, str]
    zeros: int = 0
    row_number: int = 0

    def __repr__(self) -> str:
        return facts_of(self, zeros=self.zeros == 1 and not self.position)


def read(row: Row) -> AddressRow:
    return AddressRow(
        columns.city_of(row),
        columns.street_of(row),
        *columns.number_of(row),
        columns.plain_name(row.text("town")),
        columns.zip_of(row, "zip"),
        columns.position_of(row),
        row.code("use"),
        columns.zone_values(row),
        columns.zeros_of(row),
        row.number,
    )


def store(job: Job[AddressRow]) -> None:
    names = StreetNames(centerlines=False)
    points = strays.Strays("lat", hamlet=HAMLET)

    def incoming() -> Iterator[tuple[Any, ...]]:
        for digest, row in job.rows:
            names.add(row.city, row.name)
            if row.position:
                points.note(row.row_number, row.position)
            where = row.number, row.apt, row.town, row.zip, *(row.position or (None, None))
            own = orjson.dumps(row.zones).decode()
            yield row.city, row.name.key, digest, *where, row.use, own, row.zeros

    with changing_geofile(), connection.cursor() as cursor:
        cursor.execute(
            "CREATE TEMPORARY TABLE incoming AS "
            f"SELECT ''::text city, ''::text AS key, {_STORED_SQL} FROM addressing_address LIMIT 0"
        )
        copy_into("incoming", ("city", "key", *_STORED), incoming())
        cursor.execute("SELECT count(*) FROM incoming")
        [rows] = cursor.fetchone()
        tables = strays.SEGMENTS, strays.ZONES, *([] if job.replace else [strays.ADDRESSES])
        if astray := points.refuse(job, strays.squares_on_file(*tables), rows):
            cursor.execute(_DROP_STRAYS, [list(axis) for axis in zip(*astray, strict=True)])
            rows -= cursor.rowcount
        names.save()
        cursor.execute(_FOLLOW_RENAMES)
        analyze_tables("incoming", "addressing_street")
        cursor.execute(_RETIRE + ("" if job.replace else _SUPERSEDED), {"cities": names.cities})
        gone = cursor.rowcount
        # Counted before the new rows go in, while the planner's figures still fit the table.
        staying = (
            Address.objects.filter(street__city__in=names.cities).exclude(digest=BY_HAND).count()
        )
        cursor.execute(_NOTE_ZEROS)
        cursor.execute(_ADD)
        added = cursor.rowcount
        unchanged = rows - added
        cursor.execute("DROP TABLE incoming")
        count(job, added, unchanged, gone, kept=staying - unchanged)
        analyze(Address)
        settle_streets(job)


register(Kind("addresses", FIELDS, read, store, suits=lambda _, shape: shape in ("point", "")))
