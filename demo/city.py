"""A fictional city's geofile. Every street, address and place in it is generated."""

import csv
from collections.abc import Iterator
from functools import cache
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

import shapely

from addressing.imports import import_file
from addressing.rules.geometry import Point, along, moved
from addressing.rules.names import parse_street
from agency.actors import Actor
from demo import street_plan as plan

SEED = 1971
FIRST_BOX = 41
_ORIGIN = (-118.04, 33.672)
_METERS_PER_MILE = 1609.344
_SETBACK_M = 22

Row = dict[str, Any]

# Address, use, and the place there, if it has a name.
_LANDMARKS = (
    (12345, "BEACH BLVD", "APARTMENTS", "HARBORLIGHT APARTMENTS"),
    (12301, "BEACH BLVD", "STORE", "POOL SUPPLY"),
    (13520, "BEACH BLVD", "HOSPITAL", "COMMUNITY HOSPITAL"),
    (14210, "BEACH BLVD", "RESTAURANT", "BURGER BARGE"),
    (5820, "TALLOW AVE", "RESTAURANT", "BURGER BARGE"),
    (6740, "TALLOW AVE", "MALL", "TIDEWATER MALL"),
    (7410, "GALLEY AVE", "SCHOOL", "HIGH SCHOOL"),
    (5330, "ESTUARY AVE", "SCHOOL", "ESTUARY ELEMENTARY SCHOOL"),
    (13260, "GOLDEN TERN ST", "LIBRARY", "CENTRAL LIBRARY"),
    (12480, "GANNET ST", "FIRE STATION", "FIRE STATION 1"),
    (7630, "ADOBE AVE", "FIRE STATION", "FIRE STATION 2"),
    (123, "MAIN ST", "BAR", "ANCHOR AND OAR"),
    (320, "MAIN ST", "BANK", "MARINERS BANK"),
    (602, "MAIN ST", "HOUSE", ""),
    (610, "MAIN ST", "HOUSE", ""),
    (610, "MAIN PL", "HOUSE", ""),
    (1000, "MAIN ST", "GOVERNMENT", "CITY HALL"),
    (1020, "MAIN ST", "GOVERNMENT", "POLICE STATION"),
    (210, "9TH ST", "HOUSE", ""),
    (7200, "N LAGOON DR", "HOUSE", ""),
    (7200, "S LAGOON DR", "HOUSE", ""),
)
_APARTMENTS = {(12345, "BEACH BLVD"): ("101", "102", "123A", "20D"), (602, "MAIN ST"): ("1/2",)}
_VACANT_LOT = (12347, "BEACH BLVD")
_ARTERIAL_USES = ("STORE", "STORE", "OFFICE", "RESTAURANT", "GAS STATION", "CHURCH", "APARTMENTS")


def load_city() -> None:
    with TemporaryDirectory() as folder:
        for number, (kind, rows) in enumerate(_files()):
            path = Path(folder, f"demo-{number}-{kind}.csv")
            with path.open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list({name: 0 for row in rows for name in row}))
                writer.writeheader()
                writer.writerows(rows)
            import_file(kind, path, actor=Actor.system("demo"))


def sample_locations(random: Random, count: int) -> list[str]:
    """Texts that verify in the home city: mostly addresses, some corners and places."""
    pools = random.choices(_samples(), weights=(80, 14, 6), k=count)
    return [random.choice(pool) for pool in pools]


@cache
def _samples() -> tuple[list[str], ...]:
    addresses = [
        f"{row['number']} {row['street']}" + (f" #{row['apt']}" if row.get("apt") else "")
        for row in dict(_files())["addresses"]
        if not row["city_code"]
    ]
    corners = [f"{a} & {b}" for a in plan.NORTH_SOUTH for b in plan.EAST_WEST]
    names = [name for *_, name in _LANDMARKS if name]
    return addresses, corners, [name for name in names if names.count(name) == 1]


@cache
def _files() -> list[tuple[str, list[Row]]]:
    random = Random(SEED)
    blocks = plan.blocks(random)
    lon, lat = to_degrees(0.75, 1.25)
    places: list[Row] = [
        *({"name": name, "number": n, "street": s} for n, s, _, name in _LANDMARKS if name),
        {"name": "THE PIER", "street": "MAIN ST", "cross": plan.COAST_HIGHWAY},
        {"name": "CENTRAL PARK", "lat": lat, "lon": lon},
    ]
    aliases = [{"alias": a, "street": plan.COAST_HIGHWAY} for a in ("PCH", "COAST HWY", "HWY 1")]
    return [
        ("streets", [_street(number, block) for number, block in enumerate(blocks, 1)]),
        ("addresses", [row for block in blocks for row in _addresses(block, random)]),
        ("zones", list(_police_districts())),
        ("zones", list(_fire_boxes())),
        ("places", places),
        ("aliases", aliases),
    ]


def to_degrees(x: float, y: float) -> Point:
    lon, lat = moved(_ORIGIN, x * _METERS_PER_MILE, y * _METERS_PER_MILE)
    return round(lon, 6), round(lat, 6)


def _points(shape: Any) -> list[Point]:
    return [
        to_degrees(round(x, 5), round(y, 5)) for x, y in shapely.get_coordinates(shape).tolist()
    ]


def _street(number: int, block: plan.Block) -> Row:
    road = block.road
    row: Row = {"street": road.name, "segment": number, "city_code": road.city}
    if "L" in road.sides:
        row |= {"left_from": block.low + 1, "left_to": block.high + 1}
    if "R" in road.sides:
        row |= {"right_from": block.low, "right_to": block.high}
    if road.city:
        row |= {"rd": 701, "fire_box": 71, "fire_district": 85}
    geometry = shapely.LineString(_points(block.line)).wkt
    return row | {"road_class": "ARTERIAL" if road.arterial else "LOCAL", "geometry": geometry}


def _addresses(block: plan.Block, random: Random) -> Iterator[Row]:
    road, street = block.road, parse_street(block.road.name).label
    if street == plan.RANGE_ONLY:
        return
    uses = {}
    for side in road.sides:
        number = block.low + (side == "L") + 2 * random.randint(1, 6)
        while number < block.high:
            uses[number] = random.choice(_ARTERIAL_USES) if road.arterial else "HOUSE"
            number += 2 * random.randint(10, 26)
    for number, name, use, _ in _LANDMARKS:
        if name == street and not road.city and block.low <= number <= block.high + 1:
            uses[number] = use
    line = [_points(block.line)]
    for number, use in uses.items():
        if (number, street) == _VACANT_LOT:
            continue
        fraction = (number - block.low + 1) / (block.high - block.low + 3)
        lon, lat = along(line, fraction, _SETBACK_M if number % 2 else -_SETBACK_M)
        row = {"number": number, "street": street, "city_code": road.city, "use": use}
        row |= {"lat": round(lat, 6), "lon": round(lon, 6)}
        apartments = map(str, range(1, random.randint(4, 9))) if use == "APARTMENTS" else ()
        yield row
        yield from (row | {"apt": apt} for apt in _APARTMENTS.get((number, street), apartments))


def _cells(size: float) -> Iterator[tuple[float, float, str]]:
    """The squares of a grid over the city, from the north-west: their corner and outline."""
    west, east, north = -0.55, plan.MILES + 0.05, plan.MILES + 0.05
    limits = shapely.Polygon(
        [
            *((x, plan.coast(x) - 0.08) for x in (west, east + 0.2)),
            *(
                (east + 0.2, -1.3),
                (east, -1.3),
                (east, north),
                (-0.05, north),
                (-0.05, -0.05),
                (west, -0.05),
            ),
        ]
    )
    steps = round(plan.MILES / size)
    for y in (row * size for row in range(steps - 1, round(-2 / size) - 1, -1)):
        for x in (column * size for column in range(steps)):
            right, top = (9 if edge + size == plan.MILES else edge + size for edge in (x, y))
            cell = shapely.box(x or -9, y, right, top).intersection(limits)
            if cell.area:
                yield x, y, shapely.Polygon(_points(cell)).wkt


def _police_districts() -> Iterator[Row]:
    """Beats 01 to 04 lie north of ESTUARY AVE, and 05 to 08 south of it."""
    districts = count(101)
    for x, y, outline in _cells(0.5):
        band = sum(y < edge for edge in (2.5, 1.5, 0.5))
        beat = 1 + 2 * band + (x >= (2 if band == 3 else 1.5))
        yield {"rd": next(districts), "beat": f"{beat:02}", "geometry": outline}


def fire_box_corners() -> dict[str, Point]:
    """Each box's southwest corner, in miles on the street plan."""
    return {str(box): (x, y) for box, (x, y, _) in enumerate(_cells(1), FIRST_BOX)}


def _fire_boxes() -> Iterator[Row]:
    for box, (x, y, outline) in enumerate(_cells(1), FIRST_BOX):
        yield {"fire_box": box, "fire_district": 81 + 2 * (y < 1) + (x >= 2), "geometry": outline}
