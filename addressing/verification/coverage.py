"""Which towns have supplied the addresses of a street."""

from functools import cached_property

from addressing import queries
from addressing.queries import AddressRow, Side
from addressing.rules.directory import KnownStreet
from addressing.rules.geometry import project
from addressing.rules.towns import town_key
from addressing.verification.lots import SAME_PLACE_M, lots_of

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
    def _localities(self) -> set[tuple[str, str]]:
        """The town and ZIP code, as the segments give them, of each side with an address."""
        sides = queries.sides_between(self._street.ids, *_EVERY_NUMBER)
        drawn = {town_key(side.town) for side in sides}
        found = {("", row.zip) for row in self._samples if row.zip}
        for row in self._samples:
            if row.town and town_key(row.town) in drawn:
                continue
            at = [n for n in range(0, len(sides), 2) if _near_number(sides[n : n + 2], row.number)]
            near = [side for n in at for side in sides[n : n + 2]]
            on = [lot.side for lot in lots_of([row], near, row.number) if lot.side]
            # One ZIP code under two names is one town.
            on += [side for side in near if row.zip and side.zip == row.zip and not row.point]
            found |= {(town_key(side.town), "" if side.town else side.zip) for side in on}
        return found

    def hides(self, side: Side, *, twin: bool) -> bool:
        """Whether a number on this side must be in the address file.

        `twin` says that the number is on file somewhere else. Where the side names no town or ZIP
        code, the numbering then starts again on it, unless addresses stand along it.
        """
        if side.town:
            town = town_key(side.town)
            return town in self._towns or (town, "") in self._localities
        if side.zip:
            return ("", side.zip) in self._localities
        return not (twin and side.lines) or any(
            not row.point or project(side.lines, row.point)[0] <= SAME_PLACE_M
            for row in self._samples
        )

    def in_block(self, hundred: int) -> list[AddressRow]:
        return [row for row in self._samples if 0 <= row.number - hundred < 100]


def _near_number(sides: list[Side], number: int) -> bool:
    return any(side.numbers and side.numbers.gap_to(number) <= queries.REACH for side in sides)
