"""Whether a point that was typed by hand can be where its row belongs."""

from addressing.imports import strays
from addressing.models import Address, Segment
from addressing.rules.geometry import Point, distance, project

#: Beyond this from everything else on its street, a point is more likely a slip than a deep lot.
FAR_METRES = 1000


def is_stray(point: Point) -> bool:
    """By the rule that an import holds a file's rows to."""
    on_file = strays.squares_on_file(strays.SEGMENTS, strays.ZONES, strays.ADDRESSES)
    return strays.is_stray(point, on_file)


def metres_from_street(point: Point, street_ids: tuple[int, ...], own: int | None) -> float | None:
    """None where nothing on the street has a position. `own` is an address to leave out."""
    lines = Segment.objects.filter(street__in=street_ids).values_list("lines", flat=True)
    houses = Address.objects.filter(street__in=street_ids).exclude(pk=own or 0)
    away = [project(line, point)[0] for line in lines if line]
    away += [
        distance((lon, lat), point)
        for lon, lat in houses.values_list("lon", "lat")
        if lon is not None and lat is not None
    ]
    return min(away, default=None)
