"""Which towns have supplied the addresses of a street."""

from functools import cached_property

from addressing import queries
from addressing.queries import AddressRow, Side
from addressing.rules.directory import KnownStreet
from addressing.rules.geometry import Point, project
from addressing.rules.towns import town_key
from addressing.verification.lots import SAME_PLACE_M, Lot, lots_of

_EVERY_NUMBER = (0, 2**31 - 1)


class Coverage:
    """Read when a range holds a number that no address on it has, and kept with the index."""

    def __init__(self, street: KnownStreet) -> None:
        self._street = street

    @cached_property
    def _samples(self) -> list[AddressRow]:
        return queries.address_samples(self._street.ids) if self._street.has_addresses else []

    @cached_property
    def _towns(self) -> set[str]:
        return {town_key(row.town) for row in self._samples if row.town}

    @cached_property
    def _sides(self) -> list[Side]:
        return queries.sides_between(self._street.ids, *_EVERY_NUMBER)

    @cached_property
    def _lots(self) -> list[Lot]:
        """Where the addresses stand that name no town of the segments."""
        drawn = {town_key(side.town) for side in self._sides}
        segments = list(zip(self._sides[::2], self._sides[1::2], strict=True))
        lots = []
        for row in self._samples:
            if not row.town or town_key(row.town) not in drawn:
                near = [s for pair in segments if _near_number(pair, row.number) for s in pair]
                lots += lots_of([row], near, row.number)
        return lots

    @cached_property
    def _localities(self) -> set[tuple[str, str]]:
        """The town of each side with such an address, or its ZIP code if it has no town."""
        sides = [lot.side for lot in self._lots if lot.side]
        # One ZIP code under two names is one town.
        unplaced = {lot.zip for lot in self._lots if lot.zip and not lot.side}
        sides += [side for side in self._sides if side.zip in unplaced]
        found = {(town_key(side.town), "" if side.town else side.zip) for side in sides}
        return found | {("", row.zip) for row in self._samples if row.zip}

    def hides(self, side: Side, *, twin: bool) -> bool:
        """Whether a number on this side must be in the address file.

        `twin` says that the number is on file somewhere else. Where the side names no town or ZIP
        code, the numbering then starts again on it, unless addresses stand along it.
        """
        if side.town:
            town = town_key(side.town)
            return town in self._towns or (town, "") in self._localities
        if side.zip:
            # A town may have several ZIP codes, so a street that runs on into one stays covered.
            return ("", side.zip) in self._localities or (
                not twin and any(_beside(side, lot.point) for lot in self._lots)
            )
        return not (twin and side.lines) or any(
            not row.point or _beside(side, row.point) for row in self._samples
        )

    def in_block(self, hundred: int) -> list[AddressRow]:
        return [row for row in self._samples if 0 <= row.number - hundred < 100]


def _beside(side: Side, point: Point | None) -> bool:
    return bool(point and side.lines and project(side.lines, point)[0] <= SAME_PLACE_M)


def _near_number(sides: tuple[Side, Side], number: int) -> bool:
    return any(side.numbers and side.numbers.gap_to(number) <= queries.REACH for side in sides)
