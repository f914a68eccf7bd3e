"""Faults of the geofile that would send a unit to the wrong place, or refuse a real address."""

import csv
import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, zip_longest
from typing import Any, NamedTuple

import numpy as np
import shapely

from addressing.imports.zones import shape_of
from addressing.models import Address, Segment, Zone
from addressing.rules.directory import KnownStreet
from addressing.rules.distances import METERS_PER_FOOT
from addressing.rules.geometry import distance, metres_a_degree
from addressing.rules.ranges import Range
from addressing.rules.towns import town_key
from addressing.verification.index import Index
from addressing.verification.lots import SAME_PLACE_M

#: Less than this holds no building, and is a wobble of the drawing.
SMALLEST_GAP_M2 = 100
#: A gap that opens to the outside is found if it is no wider than this.
WIDEST_CRACK_M = 20
_ZONE_NAMES = {"rd": "RD", "beat": "beat", "fire_box": "fire box", "fire_district": "fire district"}


class Finding(NamedTuple):
    """`street` and `segments` are the ids of the rows to correct."""

    where: str
    problem: str
    street: int | None = None
    segments: tuple[int, ...] = ()
    lat: float | None = None
    lon: float | None = None


class Side(NamedTuple):
    segment: Segment
    hand: str
    numbers: Range

    def __str__(self) -> str:
        return f"{self.hand} {self.numbers.first}-{self.numbers.last}"


def _streets() -> Iterator[tuple[str, KnownStreet, list[Side]]]:
    """As verification sees them, with the addresses that are filed under another name."""
    for code, names in sorted(Index(None).cities.items()):
        for street in dict.fromkeys(names.streets.values()):
            segments = Segment.objects.filter(street__in=street.ids).exclude(low=None)
            sides = [
                Side(segment, hand, Range(first, last))
                for segment in segments.order_by("low", "pk")
                for hand, first, last in (
                    ("left", segment.left_from, segment.left_to),
                    ("right", segment.right_from, segment.right_to),
                )
                if first is not None and last is not None
            ]
            yield street.name.label + (f" ({code})" if code else ""), street, sides


def _apart(street: KnownStreet, a: Side, b: Side) -> bool:
    """Whether they are in two towns or across a line of zero, and so may well share numbers."""
    if street.zero_line and bool(a.segment.zeros) != bool(b.segment.zeros):
        return True
    ours, theirs = (getattr(side.segment, side.hand) for side in (a, b))
    if (
        ours.get("town")
        and theirs.get("town")
        and town_key(ours["town"]) != town_key(theirs["town"])
    ):
        return True
    if not (ours.get("zip") and theirs.get("zip")) or ours["zip"] == theirs["zip"]:
        return False
    lines = a.segment.lines, b.segment.lines
    return not all(lines) or distance(lines[0][0][0], lines[1][0][0]) > SAME_PLACE_M


def overlapping_ranges() -> Iterator[Finding]:
    for label, street, sides in _streets():
        for a, b in combinations(sides, 2):
            low, high = max(a.numbers.low, b.numbers.low), min(a.numbers.high, b.numbers.high)
            if low > high or a.segment is b.segment or _apart(street, a, b):
                continue
            if any(a.numbers.holds(n) and b.numbers.holds(n) for n in (low, low + 1)):
                shared = low if low == high else f"{low} to {high}"
                problem = f"Two segments hold {shared}: {a} and {b}."
                yield Finding(label, problem, street.ids[0], (a.segment.pk, b.segment.pk))


def parity_clashes() -> Iterator[Finding]:
    for label, street, sides in _streets():
        for side, following in zip_longest(sides, sides[1:]):
            if side.numbers.mixed:
                problem = f"The range {side} has one odd end and one even."
            elif (
                following
                and following.segment is side.segment
                and not following.numbers.mixed
                and following.numbers.has_parity_of(side.numbers.first)
            ):
                parity = "odd" if side.numbers.first % 2 else "even"
                problem = f"Both sides are {parity}: {side} and {following}."
            else:
                continue
            yield Finding(label, problem, street.ids[0], (side.segment.pk,))


def addresses_outside() -> Iterator[Finding]:
    if not Segment.objects.exclude(low=None).exists():
        return
    for label, street, sides in _streets():
        on_file = Address.objects.filter(street__in=street.ids).order_by("number")
        for number in on_file.values_list("number", flat=True).distinct():
            where = f"{number} {label}"
            if not sides:
                yield Finding(where, "Its street has no ranges.", street.ids[0])
            elif not any(side.numbers.holds(number) for side in sides):
                nearest = min(
                    sides,
                    key=lambda s: (s.numbers.gap_to(number), not s.numbers.has_parity_of(number)),
                )
                problem = f"The nearest range is {nearest}."
                yield Finding(where, problem, street.ids[0], (nearest.segment.pk,))


def zone_gaps() -> Iterator[Finding]:
    layers: dict[tuple[int, ...], list[str]] = defaultdict(list)
    zones = list(Zone.objects.order_by("digest"))
    for name in _ZONE_NAMES:
        if members := tuple(at for at, zone in enumerate(zones) if name in zone.zones):
            layers[members].append(name)
    for members, names in layers.items():
        degrees = np.array([shape_of(zones[at]) for at in members])
        _, south, _, north = shapely.total_bounds(degrees)
        scale = np.array(metres_a_degree((south + north) / 2))
        shapes = shapely.make_valid(shapely.transform(degrees, scale.__mul__))
        tree = shapely.STRtree(shapes)
        for gap in _gaps(shapely.union_all(shapes)):
            around = tree.query(gap, predicate="dwithin", distance=1)
            if len(around) > 1:
                beside = sorted({zones[members[at]].zones[names[0]] for at in around})
                lon, lat = (shapely.get_coordinates(gap.representative_point())[0] / scale).tolist()
                missing = " or ".join(_ZONE_NAMES[name] for name in names)
                yield Finding(
                    f"Beside {_ZONE_NAMES[names[0]]} {', '.join(beside)}",
                    f"{gap.area / METERS_PER_FOOT**2:,.0f} square feet have no {missing}.",
                    lat=round(lat, 6),
                    lon=round(lon, 6),
                )


def _gaps(covered: Any) -> list[Any]:
    reach = WIDEST_CRACK_M / 2
    closed = covered.buffer(reach, join_style="mitre").buffer(-reach, join_style="mitre")
    filled = shapely.union_all(
        shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(closed)))
    )
    gaps = shapely.get_parts(filled.difference(covered))
    return sorted((gap for gap in gaps if gap.area >= SMALLEST_GAP_M2), key=lambda gap: -gap.area)


CHECKS: dict[str, Callable[[], Iterator[Finding]]] = {
    "Overlapping ranges": overlapping_ranges,
    "Parity clashes": parity_clashes,
    "Addresses outside every range": addresses_outside,
    "Gaps between zones": zone_gaps,
}


def as_csv(found: Mapping[str, list[Finding]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["check", "where", "problem", "lat", "lon"])
    for title, findings in found.items():
        writer.writerows(
            [title, _inert(f.where), _inert(f.problem), f.lat, f.lon] for f in findings
        )
    return text.getvalue()


def _inert(text: str) -> str:
    """A spreadsheet would take these for the start of a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
