"""The way from a car to where it is going."""

from typing import Annotated, TypedDict

from django.utils import timezone

from addressing.roads.current import current_network
from addressing.rules.geometry import Point
from dispatch.avl.models import ROUGHEST_M, Fix
from dispatch.units.models import Status, Unit
from dispatch.units.statuses import STATUSES


class MapPoint(TypedDict):
    lat: float
    lon: float


class CarRoute(TypedDict):
    start: MapPoint | None
    goal: MapPoint | None
    points: Annotated[list[list[float]], "Longitude and latitude, from the start to the goal"]
    seconds: int | None
    meters: int | None
    problem: Annotated[str, "Why a unit that is on its way has no route"]


def goal_of(unit: Unit) -> Point | None:
    """A destination that is not on the map never gives way to the event's address."""
    if unit.destination.get("text"):
        lon, lat = unit.destination["lon"], unit.destination["lat"]
    elif on := unit.open_assignment:
        lon, lat = on.event.lon, on.event.lat
    else:
        return None
    return None if lon is None or lat is None else (lon, lat)


def route_of(unit: Unit) -> CarRoute:
    fix, goal = Fix.objects.filter(unit=unit).first(), goal_of(unit)
    sure = fix and not fix.stale(timezone.now()) and (fix.accuracy or 0) <= ROUGHEST_M
    start = fix.point if fix and sure else None
    route = CarRoute(
        start=_named(start), goal=_named(goal), points=[], seconds=None, meters=None, problem=""
    )
    status = Status(unit.status)
    if not (STATUSES[status].on_the_way or status in (Status.STAGED, Status.TRANSPORTING)):
        return route
    if goal is None:
        route["problem"] = "THE PLACE IS NOT ON THE MAP"
    elif start is None:
        route["problem"] = "YOUR LOCATION IS NOT KNOWN"
    elif not (network := current_network()):
        route["problem"] = "THE STREETS ARE NOT READY"
    else:
        # It imports NumPy, which the web process does without until there is a network.
        from addressing.roads.driving import quickest_drive

        if drive := quickest_drive(network, start, goal):
            route["points"] = [list(point) for point in drive.points]
            route["seconds"], route["meters"] = round(drive.seconds), round(drive.meters)
        else:
            route["problem"] = "THE STREETS ON FILE DO NOT LEAD THERE"
    return route


def _named(point: Point | None) -> MapPoint | None:
    return {"lon": point[0], "lat": point[1]} if point else None
