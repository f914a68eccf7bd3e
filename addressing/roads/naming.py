"""From a point on the ground to words."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import F
from django.db.models.functions import Abs

from addressing.location import Location
from addressing.models import Address, Crossing, Segment
from addressing.roads.current import NotReady, current_network
from addressing.rules.distances import feet_or_miles
from addressing.rules.geometry import Point, distance, project
from addressing.verification import meanings

ON_THE_STREET_M = 40
#: A click this near a corner means the corner, even where a house is nearer.
AT_THE_CORNER_M = 20
FARTHEST_M = 300


class Nearby(NamedTuple):
    location: Location
    metres: float


def _segment_near(point: Point, patience: float) -> tuple[Segment | None, float]:
    if not (network := current_network(patience)):
        raise NotReady
    [snap] = network.snap([point])
    if snap is None:
        return None, 0
    key = int(network.arrays["segment"][snap.edge])
    return Segment.objects.select_related("street").filter(pk=key).first(), snap.away


def _corner_near(segment: Segment, point: Point) -> tuple[float, str] | None:
    corners = Crossing.objects.filter(street=segment.street_id)
    rows = corners.values_list("lon", "lat", "other__label")
    return min(((distance(point, (lon, lat)), name) for lon, lat, name in rows), default=None)


def in_words(point: Point) -> str:
    """As one would say it on the radio. Empty while the network is being built."""
    try:
        segment, away = _segment_near(point, patience=1)
    except NotReady:
        return ""
    if segment is None:
        return "OFF THE MAP"
    words = (
        f"ON {segment.street}"
        if away <= ON_THE_STREET_M
        else f"{feet_or_miles(away)} OFF {segment.street}"
    )
    if not (corner := _corner_near(segment, point)):
        return words
    meters, other = corner
    return (
        f"{words} AT {other}"
        if meters <= ON_THE_STREET_M
        else f"{words}, {feet_or_miles(meters)} FROM {other}"
    )


def nearest_location(point: Point, patience: float = 4) -> Nearby | None:
    """The nearest address or corner of the home city whose label verifies to that very place."""
    segment, _ = _segment_near(point, patience)
    if segment is None or segment.street.city:
        return None
    texts = [f"{number} {segment.street}" for number in set(_numbers_near(segment, point))]
    if corner := _corner_near(segment, point):
        texts.append(f"{segment.street} & {corner[1]}")
    found = [
        Nearby(place, distance(point, (place.lon, place.lat)))
        for text in sorted(texts)
        for place in meanings(text)
        if place.verified and place.lon is not None and place.lat is not None
    ]

    def rank(one: Nearby) -> tuple[bool, float]:
        return not (
            one.location.kind == "intersection" and one.metres <= AT_THE_CORNER_M
        ), one.metres

    return min((one for one in found if one.metres <= FARTHEST_M), key=rank, default=None)


def _numbers_near(segment: Segment, point: Point) -> Iterator[int]:
    """On both sides of the street: from the ranges, and from any address file."""
    _, fraction = project(segment.lines, point)
    filed = Address.objects.filter(street=segment.street_id)
    for first, last in (
        (segment.left_from, segment.left_to),
        (segment.right_from, segment.right_to),
    ):
        if first is None or last is None:
            continue
        number = first + 2 * round((last - first) * fraction / 2)
        if not segment.street.has_addresses:
            yield number
            continue
        side = filed.alias(odd=F("number") % 2).filter(odd=first % 2)
        yield from side.order_by(Abs(F("number") - number)).values_list("number", flat=True)[:1]
    located = filed.exclude(lon=None).exclude(lat=None).values_list("lon", "lat", "number")
    if nearest := min(located, key=lambda row: distance(point, row[:2]), default=None):  # type: ignore[arg-type]
        yield nearest[2]
