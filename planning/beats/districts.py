"""The reporting districts as the model's atoms: where each is, what it borders, and its beat."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from addressing.imports.zones import shape_of
from addressing.models import Address, Segment, Zone
from addressing.roads.building import ASIDE_M, STREET_MPH
from addressing.roads.current import BUILD_SECONDS, current_network
from addressing.rules.geometry import METRES_PER_DEGREE, along
from agency.errors import BadInput
from planning.catalog import Progress
from planning.maths.hypercube.levels import Array
from planning.maths.hypercube.search import pieces
from reports.building.wording import natural

MOST = 1500
#: Outlines this close are neighbors, if they run together for more than a corner.
GAP_M, CORNER_M = 5, 30
#: A call is in a district if it is this close to its outline, or else to its streets and addresses.
OUTLINE_M, POINTS_M = 30, 300
METRES_A_SECOND = STREET_MPH * 0.44704


@dataclass(frozen=True)
class Districts:
    names: list[str]
    #: Empty where the geofile gives none.
    beats: list[str]
    #: In meters: an outline, or the points that are known to be in it.
    shapes: Array
    #: Meters to a degree of longitude and of latitude.
    scale: Array
    outlined: bool

    def only(self, beats: Collection[str]) -> list[int]:
        return [at for at, beat in enumerate(self.beats) if beat in beats]

    def part(self, kept: list[int]) -> "Districts":
        names, beats = [self.names[at] for at in kept], [self.beats[at] for at in kept]
        return Districts(names, beats, self.shapes[kept], self.scale, self.outlined)

    def holding(self, degrees: Array) -> Array:
        """The district of each point, or -1."""
        parts, owner = shapely.get_parts(self.shapes, return_index=True)
        point, part = shapely.STRtree(parts).query_nearest(
            shapely.points(degrees * self.scale),
            OUTLINE_M if self.outlined else POINTS_M,
            all_matches=False,
        )
        found = np.full(len(degrees), -1)
        found[point] = owner[part]
        return found

    @property
    def centres(self) -> Array:
        return np.asarray(shapely.get_coordinates(shapely.point_on_surface(self.shapes)))

    def neighbours(self) -> list[list[int]]:
        """An island is joined to the district nearest to it."""
        near: list[list[int]] = [[] for _ in self.names]
        for one, other in self._sharing_borders() if self.outlined else self._facing():
            near[one].append(other)
            near[other].append(one)
        while len(groups := pieces(near, range(len(near)))) > 1:
            island = min(map(sorted, groups), key=len)
            rest = sorted(set(range(len(near))) - set(island))
            apart, nearest = KDTree(self.centres[rest]).query(self.centres[island])
            one, other = island[apart.argmin()], rest[nearest[apart.argmin()]]
            near[one].append(other)
            near[other].append(one)
        return [sorted(set(others)) for others in near]

    def _sharing_borders(self) -> Any:
        wider = shapely.buffer(self.shapes, GAP_M, quad_segs=2)
        pairs = shapely.STRtree(self.shapes).query(wider, "intersects")
        one, other = pairs = pairs[:, pairs[0] < pairs[1]]
        shared = shapely.area(shapely.intersection(wider[one], wider[other]))
        return pairs.T[shared > 2 * GAP_M * CORNER_M].tolist()

    def _facing(self) -> Any:
        """Two districts whose points face each other, with no third point between them."""
        points, owner = shapely.get_coordinates(self.shapes, return_index=True)
        lines = shapely.delaunay_triangles(shapely.multipoints(points), only_edges=True)
        ends, tree = shapely.get_coordinates(lines).reshape(-1, 2, 2), KDTree(points)
        half = np.hypot(*(ends[:, 0] - ends[:, 1]).T) / 2
        pairs = owner[tree.query(ends[tree.query(ends.mean(axis=1))[0] > half * 0.999])[1]]
        return np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0).tolist()

    def seconds(self, progress: Progress) -> tuple[Array, float]:
        """From each to each, and the share of those journeys that the streets gave."""
        centres, count = self.centres, len(self.names)
        seconds = np.full((count, count), np.nan)
        progress("Preparing the street network")
        if (network := current_network(patience=BUILD_SECONDS)) and len(network.ends):
            places = [(lon, lat) for lon, lat in (centres / self.scale).tolist()]
            for at, goal in enumerate(places):
                progress("Timing the drives between districts", at / count)
                seconds[:, at] = np.array(network.travel_times(places, goal), float)
        by_street = np.isfinite(seconds)
        blocks = np.abs(centres[:, None] - centres).sum(axis=2)
        seconds = np.where(by_street, seconds, blocks / METRES_A_SECOND)
        # Between two places in a square, the mean distance along a grid is two thirds of its side.
        areas = shapely.area(self.shapes if self.outlined else shapely.convex_hull(self.shapes))
        within = np.maximum(np.sqrt(areas), 100) * 2 / 3 / METRES_A_SECOND
        np.fill_diagonal(seconds, 0)
        return np.maximum(seconds, within), float(by_street.mean())


def load() -> Districts:
    zones = [
        (zone.zones, shape_of(zone))
        for zone in Zone.objects.filter(zones__has_any_keys=["rd", "beat"])
    ]
    zones = [(values, shape) for values, shape in zones if not shape.is_empty]
    outlined = any(values.get("rd") for values, _ in zones)
    parts: dict[str, list[Any]] = defaultdict(list)
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    points = [] if outlined and any(values.get("beat") for values, _ in zones) else _points()
    for values, shape in zones if outlined else points:
        if rd := values.get("rd"):
            parts[rd].append(shape)
    for values, shape in (*zones, *points):
        if values.get("rd") and values.get("beat"):
            votes[values["rd"]][values["beat"]] += shape.area or 1
    if not parts:
        raise BadInput(
            "The geofile has no reporting districts with a place on the map, so beats cannot be"
            " drawn. Import zones, streets or addresses that have an rd column."
        )
    names = sorted(parts, key=natural)
    shapes = np.array([shapely.union_all(parts[name]) for name in names], object)
    beats = [votes[name].most_common(1)[0][0] if votes[name] else "" for name in names]
    inside = shapely.STRtree(shapely.point_on_surface(shapes))
    for values, shape in sorted(zones, key=lambda zone: zone[1].area):
        for at in inside.query(shape, "intersects"):
            beats[at] = beats[at] or values.get("beat", "")
    latitude = np.median(shapely.bounds(shapes)[:, 1])
    scale = np.array([np.cos(np.radians(latitude)), 1]) * METRES_PER_DEGREE
    return Districts(
        names, beats, shapely.transform(shapes, lambda xy: xy * scale), scale, outlined
    )


def _points() -> list[tuple[dict[str, str], Any]]:
    """The home city's addresses and sides of streets that name their district."""
    homes = Address.objects.filter(street__city="", zones__has_key="rd", lon__isnull=False)
    found = [(z, (lon, lat)) for z, lon, lat in homes.values_list("zones", "lon", "lat").distinct()]
    streets = Segment.objects.filter(street__city="").exclude(lines=[])
    for lines, left, right in streets.values_list("lines", "left", "right").iterator():
        for values, aside in ((left, ASIDE_M), (right, -ASIDE_M)):
            if values.get("rd"):
                found += [(values, along(lines, share, aside)) for share in (0.1, 0.5, 0.9)]
    places = shapely.points(np.reshape([point for _, point in found], (-1, 2)))
    return [(values, place) for (values, _), place in zip(found, places, strict=True)]
