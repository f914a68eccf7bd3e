"""The base map as a browser gets it. docs/map.md has the format. Only the builder imports this."""

import gzip
from collections import defaultdict
from functools import reduce
from typing import Any

import numpy as np
import orjson
import shapely

from addressing.roads.network import Array

DISTRICTS = ("beat", "rd", "fire_box", "fire_district")
TOLERANCE_M = 1.0


def polygon(rings: list[Array]) -> Any:
    """A ring inside another is a hole."""
    shapes = (shapely.make_valid(shapely.Polygon(ring)).buffer(0) for ring in rings)
    return reduce(shapely.symmetric_difference, shapes)


def encode(
    frame: dict[str, Any],
    streets: list[tuple[str, bool]],
    lines: Array,
    zones: list[tuple[dict[str, str], Any]],
    beat_points: dict[str, Array],
) -> bytes:
    """Gzipped JSON."""
    names = {name: at for at, name in enumerate(sorted({name for name, _ in streets}))}
    districts = {kind: _districts(kind, zones) for kind in DISTRICTS}
    outlined = {district["name"] for district in districts["beat"]}
    districts["beat"] += [
        {"name": name, "label": np.median(points, axis=0).round().tolist(), "rings": []}
        for name, points in beat_points.items()
        if name not in outlined
    ]
    everything = [*lines, *(shape for _, shape in zones if not shape.is_empty)]
    body = frame | {
        "bounds": shapely.total_bounds(everything).round().tolist() if everything else None,
        "names": list(names),
        "streets": sorted(
            [names[name], int(arterial), *_path(line)]
            for (name, arterial), line in zip(
                streets, shapely.simplify(lines, TOLERANCE_M), strict=True
            )
        ),
        "districts": districts,
    }
    return gzip.compress(orjson.dumps(body), 6)


def _path(line: Any) -> list[int]:
    """Whole meters: the first point, and then each move."""
    points = shapely.get_coordinates(line).round().astype(int)
    points[1:] -= points[:-1].copy()
    return list(points.ravel().tolist())


def _districts(kind: str, zones: list[tuple[dict[str, str], Any]]) -> list[dict[str, Any]]:
    pieces = defaultdict(list)
    for values, shape in zones:
        if values.get(kind) and not shape.is_empty:
            pieces[values[kind]].append(shape)
    found = []
    for name, shapes in sorted(pieces.items()):
        # Grown a little, so that no sliver shows between a beat's reporting districts.
        whole = shapely.union_all(shapely.buffer(shapes, TOLERANCE_M / 2, join_style="mitre"))
        rings = shapely.get_rings(shapely.get_parts(whole.simplify(TOLERANCE_M)))
        label = shapely.get_coordinates(whole.point_on_surface())[0].round().tolist()
        found.append({"name": name, "label": label, "rings": [_path(ring) for ring in rings]})
    return found
