"""Finds house numbers and hundred blocks on the ground."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

import orjson

from addressing import queries
from addressing.queries import AddressRow, Side
from addressing.rules.directory import KnownStreet
from addressing.verification.index import City
from addressing.verification.lots import NEAR_NUMBERS as NEAR_NUMBERS
from addressing.verification.lots import SETBACK_M as SETBACK_M
from addressing.verification.lots import Lot as Lot
from addressing.verification.lots import lots_in_range, lots_of, unclaimed
from addressing.verification.spots import Spot, cross_streets, told_apart, values_of, with_twins
from addressing.verification.stretches import stretches_of

Numbered = TypeVar("Numbered", Side, AddressRow)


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
        """A town's addresses hide its own ranges, and leave those of other towns."""
        if not street.has_addresses:
            return self.in_range(street, number)
        coverage = self.city.index.coverage(street)

        def find(zeros: int | None) -> list[Lot]:
            sides = _of_kind(self._sides(street), zeros)
            filed = lots_of(_of_kind(self._rows(street, number), zeros), sides, number)
            others = unclaimed(sides, number, filed)
            shown = [side for side in others if not coverage.hides(side, twin=bool(filed))]
            return filed + lots_in_range(shown, number)

        return self._spots(street, number, find)

    def in_range(self, street: KnownStreet, number: int) -> list[Spot]:
        sides = self._sides(street)
        return self._spots(
            street, number, lambda zeros: lots_in_range(_of_kind(sides, zeros), number)
        )

    def blocks(self, street: KnownStreet, hundred: int) -> list[Spot]:
        def find(zeros: int | None) -> list[Lot]:
            samples = self.city.index.coverage(street).in_block(hundred)
            sides = _of_kind(self._sides(street), zeros)
            return stretches_of(hundred, sides, _of_kind(samples, zeros))

        return self._spots(street, hundred, find, block=True)

    def _spots(
        self,
        street: KnownStreet,
        number: int,
        find: Callable[[int | None], list[Lot]],
        *,
        block: bool = False,
    ) -> list[Spot]:
        """0140 and 140 differ only after the `@`, so what was filed under 140 is found at both."""
        kinds = {zeros: find(zeros) for zeros in ((0, 1) if street.zero_line else (None,))}
        spots = []
        for zeros, lots in kinds.items():
            written = f"0{number}" if zeros else str(number)
            label, site = f"{written} {street.name.label}", address_site(self.city, street, number)
            if block:
                label = f"{written} BLOCK {street.name.label}"
                site = f"block:{self.city.code}:{street.key}:{number}"
            if kinds.get(1):
                site += f"@{written}"
            found = [self._spot(street, lot, label, site, zeros) for lot in lots]
            if block:
                found = [replace(s, kind="block", values=s.values | {"use": ""}) for s in found]
            spots += told_apart(found)
        return with_twins(spots)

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

    def _spot(
        self, street: KnownStreet, lot: Lot, label: str, site: str, zeros: int | None
    ) -> Spot:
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
            label=label,
            site=site,
            point=lot.point,
            values=values,
            towns=tuple(dict.fromkeys(r.town for r in lot.rows if r.town))
            or values_of(sides, "town"),
            zips=tuple(dict.fromkeys(r.zip for r in lot.rows if r.zip)) or values_of(sides, "zip"),
            cross_streets=cross_streets(self.city, lot.side, lot.fraction) if lot.side else (),
            apartments=apartments,
            doors={row.apt: row.point for row in reversed(lot.rows) if row.apt and row.point},
            zones_at=self.city.index.zones_at,
            streets=(street,),
            zeros=zeros,
        )


def address_site(city: City, street: KnownStreet, number: int) -> str:
    return f"address:{city.code}:{street.key}:{number}"


def _of_kind(found: list[Numbered], zeros: int | None) -> list[Numbered]:
    return found if zeros is None else [one for one in found if bool(one.zeros) == bool(zeros)]
