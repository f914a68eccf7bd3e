"""The separate stretches of a street that lie in one hundred."""

import math
from itertools import groupby, product
from typing import NamedTuple

from addressing.queries import AddressRow, Side
from addressing.rules.geometry import distance
from addressing.rules.ranges import Range
from addressing.rules.towns import other_town, same_locality
from addressing.verification.lots import (
    SAME_LOT_M,
    SAME_PLACE_M,
    Lot,
    lot_on,
    lots_of,
    same_lot,
)


class _Part(NamedTuple):
    """The numbers of one side that are in the hundred."""

    side: Side
    whole: Range
    numbers: Range

    @property
    def ends(self) -> list[Lot]:
        return [lot_on(self.side, number) for number in self.numbers]


def stretches_of(hundred: int, sides: list[Side], samples: list[AddressRow]) -> list[Lot]:
    """A lot on each. Addresses stand for a stretch that no segment covers."""
    parts = [
        _Part(side, whole, Range(max(whole.low, hundred), min(whole.high, hundred + 99)))
        for side in sides
        if (whole := side.numbers) and whole.overlaps(Range(hundred, hundred + 99))
    ]
    # The two sides of a segment share one list of lines.
    segments = [list(own) for _, own in groupby(parts, key=lambda part: id(part.side.lines))]
    stretches: list[list[_Part]] = []
    for segment in sorted(segments, key=lambda own: min(part.numbers.low for part in own)):
        gaps = [_gap(stretch, segment) for stretch in stretches]
        if min(gaps, default=math.inf) <= SAME_PLACE_M:
            stretches[gaps.index(min(gaps))] += segment
        else:
            stretches.append(segment)
    firsts = (min(stretch, key=lambda part: part.numbers.low) for stretch in stretches)
    lots = [lot_on(part.side, sum(part.numbers) // 2) for part in firsts]
    known = [end for part in parts for end in part.ends] if samples else []
    for sample in samples:
        for lot in lots_of([sample], sides, sample.number):
            if not (parts and lot.side):
                if not any(_gap_between(lot, other) <= SAME_PLACE_M for other in known):
                    lots.append(lot)
                known.append(lot)
    return lots


def _gap(stretch: list[_Part], segment: list[_Part]) -> float:
    """Meters between them, or infinity where they put one number in two places."""
    pairs = list(product(stretch, segment))
    if any(_start_again(*pair) for pair in pairs):
        return math.inf
    return min(_gap_between(*ends) for a, b in pairs for ends in product(a.ends, b.ends))


def _start_again(a: _Part, b: _Part) -> bool:
    low, high = max(a.numbers.low, b.numbers.low), min(a.numbers.high, b.numbers.high)
    shared = [n for n in range(low, high + 1) if a.whole.holds(n) and b.whole.holds(n)]
    # Many files end one range on the number that starts the next.
    return len(shared) > 1 and not any(
        same_lot(lot_on(a.side, n), lot_on(b.side, n)) for n in (shared[0], shared[-1])
    )


def _gap_between(a: Lot, b: Lot) -> float:
    if not (a.point and b.point):
        return 0 if same_locality(a, b) else math.inf
    metres = distance(a.point, b.point)
    return math.inf if other_town(a, b) and metres > SAME_LOT_M else metres
