"""Where one house number stands on a street, and when it stands in more places than one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from addressing.queries import AddressRow, Side
from addressing.rules.geometry import Point, along, clusters, distance, project
from addressing.rules.towns import other_town, same_locality

#: One number is two places if the geofile puts it further apart than this.
SAME_LOT_M = 100
#: How far a building's apartments, or its street, may be from it.
SAME_PLACE_M = 500
#: No street is this long, so a point this far from its own is a mistake.
ASTRAY_M = 500_000
#: How far from the centerline an address stands: enough to be clear of a boundary drawn along it.
SETBACK_M = 12
#: An address outside every range is put on a segment whose numbers come this close.
NEAR_NUMBERS = 30
_DISTRICTS = ("rd", "beat", "fire_box", "fire_district")


class Lot(NamedTuple):
    """Where a number is, before its districts are looked up."""

    point: Point | None
    side: Side | None
    fraction: float
    town: str
    zip: str
    rows: list[AddressRow]


def lot_on(side: Side, number: int) -> Lot:
    fraction = side.numbers.fraction(number) if side.numbers else 0.5
    point = along(side.lines, fraction, SETBACK_M * side.left) if side.lines else None
    return Lot(point, side, fraction, side.town, side.zip, [])


def same_lot(a: Lot, b: Lot) -> bool:
    if not same_locality(a, b):
        return False
    if a.point and b.point:
        return distance(a.point, b.point) <= SAME_LOT_M
    # With nothing drawn, only their districts can show that two ranges lie apart.
    ours, theirs = (lot.side.values if lot.side else {} for lot in (a, b))
    return all(ours[name] == theirs[name] for name in _DISTRICTS if name in ours and name in theirs)


def _together(lots: list[Lot]) -> list[list[Lot]]:
    return clusters(lots, lambda group, lot: all(same_lot(other, lot) for other in group))


def lots_in_range(sides: list[Side], number: int) -> list[Lot]:
    lots = [lot_on(side, number) for side in _holding(sides, number)]
    return [group[0] for group in _together(lots)]


def unclaimed(sides: list[Side], number: int, filed: list[Lot]) -> list[Side]:
    """The sides that hold the number somewhere other than at its addresses."""
    taken = [lot.side for lot in filed if lot.side]
    return [
        side
        for side in _holding(sides, number)
        if side not in taken
        and not any(same_lot(lot_on(own, number), lot_on(side, number)) for own in taken)
    ]


def _holding(sides: list[Side], number: int) -> list[Side]:
    """Where ranges overlap, one of the number's own parity comes before a mixed one."""
    found = [(s.numbers, s) for s in sides if s.numbers and s.numbers.holds(number)]
    found.sort(key=lambda pair: (pair[0].mixed, (pair[0].low - number) % 2))
    return [side for _, side in found]


def _nearly_holding(sides: list[Side], number: int) -> list[Side]:
    """The side whose numbers come closest, and its like wherever the numbering starts again."""
    gaps = sorted(
        (not side.numbers.has_parity_of(number), side.numbers.gap_to(number), at, side.numbers)
        for at, side in enumerate(sides)
        if side.numbers and side.numbers.gap_to(number) <= NEAR_NUMBERS
    )
    found: list[Side] = []
    for wrong_side, _, at, numbers in gaps:
        side = sides[at ^ 1]._replace(numbers=numbers) if wrong_side else sides[at]  # in pairs
        if all(
            other.lines is not side.lines
            and (other_town(other, side) or (other.numbers and other.numbers.overlaps(numbers)))
            for other in found
        ):
            found.append(side)
    return found


def lots_of(rows: list[AddressRow], sides: list[Side], number: int) -> list[Lot]:
    """One lot for each separate place that the rows of one address stand for."""
    drawn = [side.lines[0][0] for side in sides if side.lines]
    rows = [row._replace(lon=None, lat=None) if _astray(row, drawn) else row for row in rows]
    lots: list[Lot] = []
    for group in _buildings(rows, sides, number):
        first = group[0]
        town, zip_code = _locality(group)
        group.sort(key=lambda row: row.apt)
        bare = Lot(first.point, None, 0, town, zip_code, group)
        if first.point:
            side, fraction = _side_at(first.point, bare, sides, number)
            lots.append(bare._replace(side=side, fraction=fraction))
            continue
        placed = [lot_on(side, number) for side in _sides_for(bare, sides, number)]
        lots += [same[0]._replace(rows=group) for same in _together(placed)] or [bare]
    return lots


def _astray(row: AddressRow, drawn: list[Sequence[float]]) -> bool:
    point = row.point
    return bool(point and drawn and all(distance(start, point) > ASTRAY_M for start in drawn))


def _locality(rows: Iterable[AddressRow]) -> tuple[str, str]:
    pairs = [(row.town, row.zip) for row in rows]
    town, zip_code = (next(filter(None, column), "") for column in zip(*pairs, strict=True))
    return town, zip_code


def _buildings(rows: list[AddressRow], sides: list[Side], number: int) -> list[list[AddressRow]]:
    """Each row joins the nearest building that it may belong to. One with a point leads each."""
    ranges = lots_in_range(sides, number) if len(rows) > 1 else []
    buildings: list[_Building] = []
    for row in sorted(rows, key=lambda row: (row.lon is None, row.apt)):
        new = _Building(row, _nearest(ranges, row.point))
        fitting = [building for building in buildings if building.takes(new)]
        if not fitting:
            buildings.append(new)
        elif row.point:
            min(fitting, key=new.distance_to).add(row)
        else:
            for building in fitting:
                building.add(row)
    return [building.rows for building in buildings]


def _nearest(ranges: list[Lot], point: Point | None) -> int:
    """Which of the stretches that hold a number the point is beside."""
    if not point or len(ranges) < 2:
        return 0
    lines = [lot.side.lines if lot.side else [] for lot in ranges]
    away = [(project(line, point)[0], at) for at, line in enumerate(lines) if line]
    return min(away, default=(0, 0))[1]


class _Building:
    def __init__(self, row: AddressRow, stretch: int) -> None:
        self.rows = [row]
        self.point, self.stretch = row.point, stretch
        self.town, self.zip = row.town, row.zip
        self.doors = {row.apt: row.point}

    def distance_to(self, other: "_Building") -> float:
        return distance(self.point, other.point) if self.point and other.point else 0

    def takes(self, new: "_Building") -> bool:
        if not same_locality(self, new):
            return False
        if not new.point:
            return True
        if door := self.doors.get(new.rows[0].apt):
            return distance(door, new.point) <= SAME_LOT_M
        return self.distance_to(new) <= (
            SAME_PLACE_M if self.stretch == new.stretch else SAME_LOT_M
        )

    def add(self, row: AddressRow) -> None:
        self.rows.append(row)
        self.town, self.zip = self.town or row.town, self.zip or row.zip
        self.doors.setdefault(row.apt, row.point)


def _sides_for(lot: Lot, sides: list[Side], number: int) -> list[Side]:
    """Those that an address may be on, by its number, town and ZIP code."""
    holding = _holding(sides, number)
    if agreeing := [side for side in holding if same_locality(side, lot)]:
        return agreeing
    nearly = _nearly_holding(sides, number)
    if agreeing := [side for side in nearly if same_locality(side, lot)]:
        return agreeing
    # A segment's ZIP is often out of date, unless the street has the address's own as well.
    if not lot.town and any(side.zip == lot.zip for side in sides):
        return []
    in_town = [side for side in holding if not other_town(side, lot)]
    return in_town or [side for side in nearly if not other_town(side, lot)]


def _side_at(point: Point, lot: Lot, sides: list[Side], number: int) -> tuple[Side | None, float]:
    """The segment of an address with coordinates: one with its number, else the nearest."""
    likely = _sides_for(lot, sides, number)
    if likely and not likely[0].lines:
        return (
            (likely[0], 0.5)
            if len(_together([lot_on(s, number) for s in likely])) == 1
            else (None, 0)
        )
    found = _beside(point, likely)
    if not found or found[0][0] > SAME_LOT_M:
        found = _further_off(point, lot, found, sides, number)
    return (found[0][2], min(found[0][1], 0.999)) if found else (None, 0)


Beside = tuple[float, float, Side]


def _beside(point: Point, sides: list[Side]) -> list[Beside]:
    """Meters from each side within reach, and the fraction along it, the nearest first."""
    found = [(*project(side.lines, point), side) for side in sides if side.lines]
    return sorted((one for one in found if one[0] <= SAME_PLACE_M), key=lambda one: one[0])


def _further_off(
    point: Point, lot: Lot, likely: list[Beside], sides: list[Side], number: int
) -> list[Beside]:
    """A deep lot keeps the segment with its number, unless that is across a town line."""
    # Files disagree on towns: one may give the post office's, and another the municipality.
    around = [
        (away, fraction, side)
        for away, fraction, side in _beside(point, sides)
        if away <= SAME_LOT_M or not other_town(side, lot) or (lot.zip and lot.zip == side.zip)
    ]
    nearest = [side for away, _, side in around if away == around[0][0]]
    holding = [one for one in around if one[2].numbers and one[2].numbers.holds(number)]
    own = [one for one in likely + holding if any(not other_town(one[2], s) for s in nearest)]
    return own or around
