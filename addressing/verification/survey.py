"""Finds house numbers and hundred blocks on the ground."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import orjson

from addressing import queries
from addressing.queries import AddressRow, Side
from addressing.rules.directory import KnownStreet
from addressing.rules.geometry import Point, along, clusters, distance, project
from addressing.verification.index import City
from addressing.verification.spots import SAME_PLACE_M, Spot, cross_streets, told_apart, values_of

#: How far from the centerline an address stands: enough to be clear of a boundary drawn along it.
SETBACK_M = 12
#: An address outside every range is put on a segment whose numbers come this close.
NEAR_NUMBERS = 30


class Lot(NamedTuple):
    """Where a number is, before its districts are looked up."""

    point: Point | None
    side: Side | None
    fraction: float
    town: str
    zip: str
    rows: list[AddressRow]


class Survey:
    """Some streets around one hundred. Each query is made once, when first needed."""

    def __init__(self, city: City, streets: Iterable[KnownStreet], number: int) -> None:
        self.city = city
        self.streets = list(dict.fromkeys(streets))
        self.number = number
        self._addresses: dict[int, list[AddressRow]] = {}
        self._filed = [i for street in self.streets if street.has_addresses for i in street.ids]

    @cached_property
    def _all_sides(self) -> list[Side]:
        drawn = [i for street in self.streets if street.has_segments for i in street.ids]
        return queries.sides_near(drawn, self.number) if drawn else []

    @cached_property
    def _all_numbers(self) -> list[tuple[int, int]]:
        return queries.numbers_near(self._filed, self.number) if self._filed else []

    def _sides(self, street: KnownStreet) -> list[Side]:
        return [side for side in self._all_sides if side.street in street.ids]

    def _numbers(self, street: KnownStreet) -> list[int]:
        return sorted(number for own, number in self._all_numbers if own in street.ids)

    def _rows(self, street: KnownStreet, number: int) -> list[AddressRow]:
        if number not in self._addresses:
            self._addresses[number] = queries.addresses_at(self._filed, number)
        return [row for row in self._addresses[number] if row.street in street.ids]

    def addresses(self, street: KnownStreet, number: int) -> list[Spot]:
        if not street.has_addresses:
            return self.in_range(street, number)
        rows = self._rows(street, number)
        lots = _lots_of(rows, self._sides(street), number) if rows else []
        return told_apart([self._spot(street, number, lot) for lot in lots])

    def in_range(self, street: KnownStreet, number: int) -> list[Spot]:
        lots = [_lot_on(side, number) for side in _holding(self._sides(street), number)]
        return told_apart([self._spot(street, number, group[0]) for group in _together(lots)])

    def blocks(self, street: KnownStreet, hundred: int) -> list[Spot]:
        ends = [
            (side, max(side.numbers.low, hundred), min(side.numbers.high, hundred + 99))
            for side in self._sides(street)
            if side.numbers and side.numbers.low <= hundred + 99 and side.numbers.high >= hundred
        ]

        def adjoins(group: list[tuple[Side, int, int]], new: tuple[Side, int, int]) -> bool:
            lots = [_lot_on(new[0], number) for number in new[1:]]
            return any(
                _same_place(_lot_on(side, number), lot)
                for side, *numbers in reversed(group)
                for number in numbers
                for lot in lots
            )

        stretches = clusters(sorted(ends, key=lambda end: end[1]), adjoins)
        lots = [_lot_on(side, (low + high) // 2) for (side, low, high), *_ in stretches]
        if not lots and (filed := [n for n in self._numbers(street) if 0 <= n - hundred < 100]):
            lots = _lots_of(self._rows(street, filed[0]), self._sides(street), filed[0])
        label = f"{hundred} BLOCK {street.name.label}"
        site = f"block:{self.city.code}:{street.key}:{hundred}"
        spots = [self._spot(street, hundred, lot) for lot in lots]
        return told_apart(
            [
                replace(s, kind="block", label=label, site=site, values=s.values | {"use": ""})
                for s in spots
            ]
        )

    def neighbours(self, street: KnownStreet) -> list[int]:
        """The nearest numbers below and above that exist, on the same side if any do."""
        if street.has_addresses:
            numbers = set(self._numbers(street))
        else:
            ranges = [side.numbers for side in self._sides(street) if side.numbers]
            tries = (self.number - 1, self.number + 1)
            numbers = {n for r in ranges for n in (*tries, *r) if r.holds(n)}
        near = sorted(
            filter(self.city.allows, numbers),
            key=lambda n: (abs(n - self.number) + 10 * ((n - self.number) % 2), n),
        )
        below, above = [n for n in near if n < self.number], [n for n in near if n > self.number]
        return sorted(below[:1] + above[:1], key=near.index)

    def _spot(self, street: KnownStreet, number: int, lot: Lot) -> Spot:
        apartments: dict[str, dict[str, str]] = {}
        for row in reversed(lot.rows):
            own = orjson.loads(row.zones) | ({"use": row.use} if row.use else {})
            apartments[row.apt] = apartments.get(row.apt, {}) | own
        values = dict(lot.side.values) if lot.side else {}
        values |= self.city.index.zones_at(lot.point) if lot.point else {}
        values |= apartments[lot.rows[0].apt] if lot.rows else {}
        sides = [lot.side] if lot.side else []
        return Spot(
            kind="address" if lot.rows else "range",
            label=f"{number} {street.name.label}",
            site=address_site(self.city, street, number),
            point=lot.point,
            values=values,
            towns=tuple(dict.fromkeys(r.town for r in lot.rows if r.town))
            or values_of(sides, "town"),
            zips=tuple(dict.fromkeys(r.zip for r in lot.rows if r.zip)) or values_of(sides, "zip"),
            cross_streets=cross_streets(self.city, lot.side, lot.fraction) if lot.side else (),
            apartments=apartments,
        )


def address_site(city: City, street: KnownStreet, number: int) -> str:
    return f"address:{city.code}:{street.key}:{number}"


def _holding(sides: list[Side], number: int) -> list[Side]:
    """Where ranges overlap, one of the number's own parity comes before a mixed one."""
    found = [(s.numbers, s) for s in sides if s.numbers and s.numbers.holds(number)]
    found.sort(key=lambda pair: (pair[0].mixed, (pair[0].low - number) % 2))
    return [side for _, side in found]


def _nearly_holding(sides: list[Side], number: int) -> list[Side]:
    gaps = [
        (not side.numbers.has_parity_of(number), side.numbers.gap_to(number), at)
        for at, side in enumerate(sides)
        if side.numbers and side.numbers.gap_to(number) <= NEAR_NUMBERS
    ]
    if not gaps:
        return []
    wrong_side, _, at = min(gaps)
    opposite = sides[at ^ 1]  # sides come in pairs
    return [opposite._replace(numbers=sides[at].numbers) if wrong_side else sides[at]]


def _lot_on(side: Side, number: int, rows: Iterable[AddressRow] = ()) -> Lot:
    fraction = side.numbers.fraction(number) if side.numbers else 0.5
    point = along(side.lines, fraction, SETBACK_M * side.left) if side.lines else None
    town, zip_code = side.values.get("town", ""), side.values.get("zip", "")
    return Lot(point, side, fraction, town, zip_code, list(rows))


def _agree(a: Lot | AddressRow, b: Lot | AddressRow) -> bool:
    return not any(x and y and x != y for x, y in ((a.town, b.town), (a.zip, b.zip)))


def _same_place(a: Lot | AddressRow, b: Lot | AddressRow) -> bool:
    here, there = a.point, b.point
    return distance(here, there) <= SAME_PLACE_M if here and there else _agree(a, b)


def _together(lots: list[Lot]) -> list[list[Lot]]:
    return clusters(lots, lambda group, lot: _same_place(group[0], lot))


def _lots_of(rows: list[AddressRow], sides: list[Side], number: int) -> list[Lot]:
    """One lot for each separate place that the rows of one address stand for."""
    lots: list[Lot] = []
    located_first = sorted(rows, key=lambda row: row.lon is None)
    holding = _holding(sides, number)
    for group in clusters(located_first, lambda group, row: _same_place(group[0], row)):
        first = group[0]
        group.sort(key=lambda row: row.apt)
        if point := first.point:
            side, fraction = _side_at(point, holding or _nearly_holding(sides, number), sides)
            lots.append(Lot(point, side, fraction, first.town, first.zip, group))
            continue
        placed = [
            _lot_on(side, number, group) for side in holding or _nearly_holding(sides, number)
        ]
        agreeing = [lot for lot in placed if _agree(lot, first)]
        # A segment's ZIP is often out of date, but its town is not.
        same_town = [lot for lot in placed if not first.town or lot.town in ("", first.town)]
        lots += agreeing or same_town or [Lot(None, None, 0, first.town, first.zip, group)]
    return [
        group[0]._replace(rows=list(dict.fromkeys(row for lot in group for row in lot.rows)))
        for group in _together(lots)
    ]


def _side_at(point: Point, likely: list[Side], sides: list[Side]) -> tuple[Side | None, float]:
    """The segment of an address with coordinates: one with its number, else the nearest."""
    if likely and not likely[0].lines:
        return likely[0], 0.5
    for choices in (likely, sides):
        found = [(project(side.lines, point), side) for side in choices if side.lines]
        if near := [pair for pair in found if pair[0][0] <= SAME_PLACE_M]:
            (_, fraction), side = min(near, key=lambda pair: pair[0][0])
            return side, min(fraction, 0.999)
    return None, 0
