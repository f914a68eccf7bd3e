"""The streets of the fictional city, drawn in miles east and north of its first crossroads."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product
from random import Random
from typing import Any

import shapely
from shapely import LineString, affinity
from shapely.ops import substring

MILES = 3
JOINT_POWERS = "FV"
COAST_HIGHWAY = "PELICAN COAST HWY"
RANGE_ONLY = "QUAYSIDE LN"
NORTH_SOUTH = (
    "BOLLARD ST", "SPINDRIFT ST", "GOLDEN TERN ST", "GANNET ST", "BEACH BLVD", "NEWHAVEN ST",
    "MARLIN ST",
)  # fmt: skip
EAST_WEST = (
    "ADOBE AVE", "YAWL AVE", "GALLEY AVE", "ESTUARY AVE", "TALLOW AVE", "SALTER AVE",
    "WINDLASS AVE",
)  # fmt: skip
_DOWNTOWN_AVENUES = ("WHARF", "OLEANDER", "ORCHARD", "PEPPER", "ALMOND", "PALMETTO", "CANNERY")
_NAMING_CASES = (
    "VISTA DEL MAR LN", "ST BRENDAN DR", RANGE_ONLY, "MAIN PL", "NORTH POINT DR", "OHARA LN",
    "HOOK AND LADDER WAY", "WEST ST", "MT LAUREL DR",
)  # fmt: skip
_FIRST_HALVES = "AMBER BRIAR CEDAR CORAL DUNE FOX HERON IVY LARK MAPLE OTTER QUAIL ROSE SAGE WILLOW"
_SECOND_HALVES = "BROOK CREST DALE FIELD GATE GLEN HURST MONT RIDGE SIDE STONE VALE WICK WOOD"
_BLOCK = 0.07

# The streets of a quarter section in tenths of a mile, each pattern turned at random.
_TRACTS: tuple[tuple[list[tuple[float, float]], ...], ...] = (
    (
        [(0, 1), (5, 1)],
        [(1, 1), (1, 4), (1.3, 4.3), (3.7, 4.3), (4, 4), (4, 1)],
        [(2, 0), (2, 3.5)],
        [(3, 1.9), (3, 5)],
        [(0, 2.7), (1, 2.7)],
    ),
    (
        [(0, 1.2), (5, 1.2)],
        [(0.9, 2.1), (4.2, 2.1)],
        [(0.9, 3), (5, 3)],
        [(0, 3.9), (4.2, 3.9)],
        [(1.8, 0), (1.8, 5)],
    ),
    (
        [(0, 2), (1.2, 2), (2, 2.2), (3, 2.8), (3.8, 3), (5, 3)],
        [(1, 0), (1, 4.2)],
        [(4, 0.8), (4, 5)],
        [(1, 3.6), (3.1, 3.6), (3.3, 3.8), (3.3, 4.3)],
        [(1.8, 1.3), (4, 1.3)],
    ),
)


@dataclass(frozen=True)
class Road:
    """Numbers start at `first` and rise along the line. `sides` says which have houses."""

    name: str
    line: Any
    first: int
    per_mile: float = 1000
    arterial: bool = False
    sides: str = "LR"
    city: str = ""


@dataclass(frozen=True)
class Block:
    """A road between two junctions, with even numbers from `low` to `high` on its right."""

    road: Road
    line: Any
    low: int
    high: int


def coast(x: float) -> float:
    return -0.45 - 0.35 * x


def _on_grid(name: str, line: Any, **features: Any) -> Road:
    """Numbered as the mile grid is: a thousand to the mile, rising east and south."""
    (x, y), (end_x, end_y) = line.coords[0], line.coords[-1]
    runs_east = abs(end_x - x) > abs(end_y - y)
    if (end_x < x) if runs_east else (end_y > y):
        line, x, y = line.reverse(), end_x, end_y
    first = 5000 + x * 1000 if runs_east else 12000 + (MILES - y) * 1000
    return Road(name, line, round(first), **features)


def _mile_grid() -> Iterator[Road]:
    far_side = MILES + 0.016
    for at, name in enumerate(NORTH_SOUTH):
        x, arterial = at / 2, at % 2 == 0
        south = 0 if x == 1.5 else coast(x)  # downtown has a grid of its own
        line = LineString([(x, far_side if arterial else MILES), (x, south)])
        yield _on_grid(name, line, arterial=arterial)
    for at, name in enumerate(EAST_WEST[:-1]):
        yield _on_grid(name, LineString([(0, at / 2), (MILES, at / 2)]), arterial=at % 2 == 0)
    for y, side in ((MILES, "R"), (far_side, "L")):
        yield _on_grid(EAST_WEST[-1], LineString([(0, y), (MILES, y)]), arterial=True, sides=side)
    frontage = [(0.55, 0), (0.57, -0.025), (0.93, -0.025), (0.95, 0)]
    yield _on_grid("ADOBE-FR", LineString(frontage), sides="R")
    shore = LineString([(x, coast(x)) for x in (-0.5, MILES + 0.2)])
    yield Road(COAST_HIGHWAY, shore, 16000, arterial=True)
    for x, name in ((-0.4, "9TH-CO"), (-0.25, "10TH-CO")):
        yield Road(name, LineString([(x, coast(x)), (x + 0.05, coast(x) + 0.15)]), 100)


def _downtown() -> Iterator[Road]:
    """Square to the shore, a hundred numbers to the block."""
    unit = (1 + 0.35**2) ** 0.5

    def at(across: float, inland: float) -> tuple[float, float]:
        x, y = across * 0.06 / unit, inland * _BLOCK / unit
        return 1.05 + x + 0.35 * y, coast(1.05) - 0.35 * x + y

    numbered = [f"{n} ST" for n in range(12, 0, -1)]
    depth = len(_DOWNTOWN_AVENUES)
    for across, name in enumerate([*numbered[:9], "MAIN ST", *numbered[9:]]):
        onward = [(1.8, -0.38), (2, -0.25)] if name == "MAIN ST" else []
        yield Road(name, LineString([at(across, 0), at(across, depth), *onward]), 100, 100 / _BLOCK)
    for inland, name in enumerate(_DOWNTOWN_AVENUES, 1):
        line = shapely.clip_by_rect(LineString([at(-9, inland), at(30, inland)]), 1, -9, 2, 9)
        yield Road(f"{name} AVE", line, 100, 100 / _BLOCK)


def _tracts(random: Random) -> Iterator[Road]:
    stems = ["".join(halves) for halves in product(_FIRST_HALVES.split(), _SECOND_HALVES.split())]
    random.shuffle(stems)
    quarters = [(x / 2, y / 2) for x in range(2 * MILES) for y in range(2 * MILES)]
    quarters += [(2, -0.5), (2.5, -0.5), (2.5, -1)]
    cases = dict(zip(random.sample(quarters, len(_NAMING_CASES)), _NAMING_CASES, strict=True))
    for x, y in quarters:
        turn = random.choice((0, 90, 180, 270))
        for at, points in enumerate(random.choice(_TRACTS)):
            line = affinity.rotate(LineString(points), turn, origin=(2.5, 2.5))
            line = affinity.affine_transform(line, (0.1, 0, 0, 0.1, x, y))
            kind = "CIR" if len(points) == 6 and at else random.choice(("LN", "DR", "LN", "WAY"))
            name = cases[x, y] if (x, y) in cases and not at else f"{stems.pop()} {kind}"
            # MAIN PL shares its numbers with MAIN ST, so that 610 MAIN is ambiguous.
            yield Road(name, line, 400) if name == "MAIN PL" else _on_grid(name, line)
    yield _on_grid("N LAGOON DR", LineString([(2, -0.65), (2.5, -0.65)]))
    yield _on_grid("S LAGOON DR", LineString([(2, -0.85), (2.5, -0.85)]))


def _neighbor() -> Iterator[Road]:
    """The city next door, whose fire calls are dispatched here. It has a MAIN ST too."""
    for at, name in enumerate(("FERN VALLEY RD", "MAIN ST", "FOUNDRY AVE")):
        line = LineString([(MILES, 2 + at / 4), (MILES + 0.75, 2 + at / 4)])
        yield Road(name, line, 100, arterial=not at, city=JOINT_POWERS)
    for at, name in enumerate(("BRACKEN ST", "MILLRACE ST", "TANNERY ST"), 1):
        line = LineString([(MILES + at / 4, 2), (MILES + at / 4, 2.5)])
        yield Road(name, line, 100, arterial=at == 2, city=JOINT_POWERS)


def blocks(random: Random) -> list[Block]:
    """Every road, cut at its junctions."""
    roads = [*_mile_grid(), *_downtown(), *_tracts(random), *_neighbor()]
    tree = shapely.STRtree([road.line for road in roads])
    found = []
    for road in roads:
        near = tree.geometries[tree.query(road.line, predicate="dwithin", distance=1e-6)]
        others = [line for line in near if line is not road.line]
        shared = shapely.get_coordinates(shapely.intersection(road.line, others))
        nearest = shapely.get_coordinates(shapely.shortest_line(road.line, others))
        cuts = road.line.project(shapely.points([*shared, *nearest]))
        marks = sorted({round(mark, 6) for mark in (0, road.line.length, *cuts)})
        for start, end in pairwise(marks):
            low, high = (round((road.first + at * road.per_mile) / 2) * 2 for at in (start, end))
            if end - start > 1e-5:
                found.append(Block(road, substring(road.line, start, end), low, max(low, high - 2)))
    return found
