"""Rows that lie far from the rest of the geofile, as when latitude and longitude are swapped.

The earth is cut into squares, so that a county's rows are judged by a few counts.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any, TypeVar

from addressing.imports.run import MAX_NAMED_ROWS, Job
from agency.database.sql import execute
from agency.errors import BadInput
from agency.tables import BadRow

Square = tuple[int, int]
T = TypeVar("T")

SQUARES_A_DEGREE = 4
#: Squares this many apart, or fewer, are one settled area.
_REACH = 2
#: No agency's land lies further than this from its main area.
_WIDEST = 10 * SQUARES_A_DEGREE
_AROUND_THE_EARTH = 360 * SQUARES_A_DEGREE
#: An American longitude, read as a latitude, is in Antarctica.
_SOUTHMOST = -60 * SQUARES_A_DEGREE

SEGMENTS = """
    SELECT (lines #>> '{0,0,0}')::float, (lines #>> '{0,0,1}')::float FROM addressing_segment
    UNION ALL
    SELECT (lines #>> '{-1,-1,0}')::float, (lines #>> '{-1,-1,1}')::float FROM addressing_segment
"""
ZONES = "SELECT (rings #>> '{0,0}')::float, (rings #>> '{0,1}')::float FROM addressing_zone"
ADDRESSES = "SELECT lon, lat FROM addressing_address"


def square_of(point: Sequence[float]) -> Square:
    return math.floor(point[0] * SQUARES_A_DEGREE), math.floor(point[1] * SQUARES_A_DEGREE)


def squares_on_file(*tables: str) -> set[Square]:
    """The grid squares that hold a point, in the first table that has any coordinates."""
    for points in tables:
        found = execute(
            f"""
            SELECT DISTINCT floor(x * {SQUARES_A_DEGREE})::int, floor(y * {SQUARES_A_DEGREE})::int
            FROM ({points}) AS point (x, y) WHERE x IS NOT NULL AND y >= -60
            """
        )
        if found:
            return {(x, y) for x, y in found}
    return set()


class Strays:
    """`hamlet` is the fewest rows that may stand by themselves, away from the main area."""

    def __init__(self, field: str, *, hamlet: int = 1) -> None:
        self._field, self._hamlet = field, hamlet
        self._counts: Counter[Square] = Counter()
        self._named: dict[Square, list[tuple[int, Sequence[float]]]] = defaultdict(list)

    def note(self, row: int, point: Sequence[float]) -> None:
        square = square_of(point)
        self._counts[square] += 1
        if self._counts[square] <= MAX_NAMED_ROWS:
            self._named[square].append((row, point))

    def refuse(self, job: Job[Any], on_file: set[Square], rows: int) -> set[Square]:
        """Stops the import, or returns the squares whose rows it is to skip."""
        if not (astray := self.astray(on_file)):
            return astray
        bad = sum(self._counts[square] for square in astray)
        named = sorted(one for square in astray for one in self._named[square])[:MAX_NAMED_ROWS]
        faults = [
            str(
                BadRow(
                    row,
                    self._field,
                    f"latitude {lat}, longitude {lon} is far from the rest "
                    "of the geofile. Check for swapped columns or a lost minus sign",
                )
            )
            for row, (lon, lat) in named
        ]
        if bad > len(faults):
            faults.append("There are more bad rows.")
        if bad == rows:
            raise BadInput("\n".join([*faults, "Nothing was changed. Fix the file."]))
        if not job.skip_bad_rows:
            advice = "Nothing was changed. Fix the file, or use --skip-bad-rows."
            raise BadInput("\n".join([*faults, advice]))
        job.report.counts["bad"] += bad
        job.report.warnings += faults
        return astray

    def astray(self, on_file: set[Square]) -> set[Square]:
        possible = [square for square in self._counts if square[1] >= _SOUTHMOST]
        areas = list(_areas([*possible, *on_file]))
        sizes = [sum(self._counts[square] for square in area) for area in areas]
        known = [area for area in areas if area & on_file]
        main = max(known, key=len) if known else areas[sizes.index(max(sizes))] if areas else set()
        middle = sorted(main)[len(main) // 2] if main else (0, 0)
        sound = [
            area
            for area, size in zip(areas, sizes, strict=True)
            if area is main
            or area & on_file
            or (size >= self._hamlet and any(_apart(s, middle) <= _WIDEST for s in area))
        ]
        return set(self._counts).difference(*sound)


def is_stray(point: Sequence[float], on_file: set[Square]) -> bool:
    """For a single point, which cannot be a hamlet."""
    lone = Strays("", hamlet=2)
    lone.note(0, point)
    return bool(lone.astray(on_file))


def without_strays(
    job: Job[T],
    field: str,
    on_file: set[Square],
    locate: Callable[[T], tuple[int, Sequence[float] | None]],
) -> list[tuple[int, T]]:
    """The rows of a file that fits in memory. `locate` gives a row's number and its point."""
    rows = [(digest, row, *locate(row)) for digest, row in job.rows]
    points = Strays(field)
    for _, _, number, point in rows:
        if point:
            points.note(number, point)
    astray = points.refuse(job, on_file, len(rows))
    return [(digest, row) for digest, row, _, at in rows if not (at and square_of(at) in astray)]


def _apart(a: Square, b: Square) -> int:
    east = abs(a[0] - b[0])
    return max(min(east, _AROUND_THE_EARTH - east), abs(a[1] - b[1]))


def _areas(squares: list[Square]) -> Iterator[set[Square]]:
    """Each set of squares that lie within reach of one another."""
    left = set(squares)
    steps = list(product(range(-_REACH, _REACH + 1), repeat=2))
    for start in squares:
        if start not in left:
            continue
        left.remove(start)
        area, edge = {start}, [start]
        while edge:
            x, y = edge.pop()
            reached = left.intersection((x + east, y + north) for east, north in steps)
            left -= reached
            area |= reached
            edge += reached
        yield area
