"""The reads behind verification. They are SQL because they run at every keystroke."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import orjson

from addressing.rules.geometry import Lines, Point
from addressing.rules.ranges import Range
from agency.database.sql import execute

#: How far from a number's own hundred its neighbors are looked for.
REACH = 100


class AddressRow(NamedTuple):
    street: int
    number: int
    apt: str
    town: str
    zip: str
    lon: float | None
    lat: float | None
    use: str
    zones: str
    zeros: int = 0

    @property
    def point(self) -> Point | None:
        return None if self.lon is None or self.lat is None else (self.lon, self.lat)


class Side(NamedTuple):
    """One side of a segment. `left` is 1 for the left and -1 for the right."""

    street: int
    left: int
    numbers: Range | None
    values: dict[str, str]
    lines: Lines
    crossings: list[tuple[float, int]]
    zeros: int = 0

    @property
    def town(self) -> str:
        return self.values.get("town", "")

    @property
    def zip(self) -> str:
        return self.values.get("zip", "")


class CrossingRow(NamedTuple):
    street: int
    other: int
    point: Point
    sides: list[Side]


_SEGMENT = """
    s.street_id, s.left_from, s.left_to, s.right_from, s.right_to, s."left", s."right", s.lines,
    s.crossings, s.zeros
"""


def _rows(sql: str, *parameters: Any) -> list[Any]:
    return execute(sql, parameters)


def _sides(row: Any) -> list[Side]:
    street, left_from, left_to, right_from, right_to, left, right, lines, crossings = row[:9]
    zeros, geo = row[9:]
    shared = orjson.loads(lines), orjson.loads(crossings), zeros
    return [
        Side(
            street,
            hand,
            None if a is None else Range(a, b),
            {"geo": geo} | orjson.loads(v),
            *shared,
        )
        for hand, a, b, v in ((1, left_from, left_to, left), (-1, right_from, right_to, right))
    ]


def addresses_at(streets: Iterable[int], number: int) -> list[AddressRow]:
    """A building's own row comes before its apartments."""
    rows = _rows(
        """
        SELECT street_id, number, apt, town, zip, lon, lat, use, zones, zeros
        FROM addressing_address WHERE street_id = ANY(%s) AND number = %s
        ORDER BY apt, lon IS NULL, digest
        """,
        list(streets),
        number,
    )
    return list(map(AddressRow._make, rows))


def address_samples(streets: Iterable[int]) -> list[AddressRow]:
    """The lowest address of each hundred, town, ZIP code and square of about 200 m."""
    rows = _rows(
        """
        SELECT DISTINCT ON (number / 100, zeros, town, zip, round(lon * 500), round(lat * 500))
               street_id, number, apt, town, zip, lon, lat, use, zones, zeros
        FROM addressing_address WHERE street_id = ANY(%s)
        ORDER BY number / 100, zeros, town, zip, round(lon * 500), round(lat * 500), number, apt,
                 digest
        """,
        list(streets),
    )
    return sorted(map(AddressRow._make, rows), key=lambda row: row.number)


def numbers_near(streets: Iterable[int], number: int) -> list[tuple[int, int]]:
    """(street, number) for the addresses in and beside the number's hundred."""
    return _rows(
        """
        SELECT DISTINCT street_id, number FROM addressing_address
        WHERE street_id = ANY(%s) AND number BETWEEN %s AND %s
        """,
        list(streets),
        *_window(number),
    )


def sides_near(streets: Iterable[int], number: int) -> list[Side]:
    """The segments in and beside the number's hundred, lowest first, and those with no numbers."""
    return sides_between(streets, *_window(number))


def sides_between(streets: Iterable[int], low: int, high: int) -> list[Side]:
    rows = _rows(
        f"""
        SELECT {_SEGMENT}, s.derived_geo FROM addressing_segment s
        WHERE street_id = ANY(%s) AND (low IS NULL OR (high >= %s AND low <= %s))
        ORDER BY low, high, digest
        """,
        list(streets),
        low,
        high,
    )
    return [side for row in rows for side in _sides(row)]


def _window(number: int) -> tuple[int, int]:
    hundred = number // 100 * 100
    return hundred - REACH, hundred + 99 + REACH


def streets_with_number(streets: Iterable[int], number: int) -> set[int]:
    """Those with such an address, or a range around it in a town with none of their addresses."""
    ids = list(streets)
    rows = _rows(
        """
        SELECT street_id FROM addressing_address WHERE street_id = ANY(%s) AND number = %s
        UNION
        SELECT street_id FROM addressing_segment g JOIN addressing_street s ON s.id = street_id
        WHERE street_id = ANY(%s) AND %s BETWEEN low AND high AND (
            NOT s.has_addresses OR (g.left ? 'town' AND NOT EXISTS (
                SELECT FROM addressing_address a
                WHERE a.street_id = s.id AND a.town IN ('', g.left ->> 'town')
            ))
        )
        """,
        *(ids, number) * 2,
    )
    return {street for (street,) in rows}


def crossings_of(streets: Iterable[int], others: Iterable[int]) -> list[CrossingRow]:
    rows = _rows(
        f"""
        SELECT c.other_id, c.lon, c.lat, {_SEGMENT}, c.derived_geo
        FROM addressing_crossing c JOIN addressing_segment s ON s.id = c.segment_id
        WHERE c.street_id = ANY(%s) AND c.other_id = ANY(%s) ORDER BY c.lon, c.lat, s.low, s.digest
        """,
        list(streets),
        list(others),
    )
    return [CrossingRow(row[3], row[0], (row[1], row[2]), _sides(row[3:])) for row in rows]


def streets_meeting(streets: Iterable[int]) -> set[int]:
    rows = _rows(
        "SELECT DISTINCT other_id FROM addressing_crossing WHERE street_id = ANY(%s)", list(streets)
    )
    return {street for (street,) in rows}
