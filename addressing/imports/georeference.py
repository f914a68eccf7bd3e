"""Says where each segment and corner lies from the nearest arterials: `2 W-BEACH N-SLATER`."""

from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from addressing.imports.columns import MAX_GEO
from addressing.rules.names import StreetName

#: Where a file classes no roads, this share of its streets, the longest, stand in for arterials.
LONGEST_SHARE = 0.05
AT_M = 15
_COMPASS = (("W", "E"), ("S", "N"))


def georeferences(
    lines: Any, names: list[StreetName], classed: list[bool], points: Any, on: Any
) -> list[str]:
    """One for each point, which is `on` the line of that index. Coordinates are in meters."""
    _, streets = np.unique([name.undirected for name in names], return_inverse=True)
    arterial = np.array(classed) if any(classed) else _longest(lines, streets)
    bounds = shapely.bounds(lines)
    runs_north = bounds[:, 3] - bounds[:, 1] > bounds[:, 2] - bounds[:, 0]
    bearings: list[list[tuple[int, str, str]]] = [[] for _ in points]
    for axis, runs_across in enumerate((runs_north, ~runs_north)):
        marks = np.flatnonzero(arterial & runs_across)
        # An arterial is placed only along its own length.
        asking = np.flatnonzero(~(arterial & runs_across)[on])
        if not (len(marks) and len(asking)):
            continue
        found, nearest = shapely.STRtree(lines[marks]).query_nearest(
            points[asking], all_matches=False
        )
        found, nearest = asking[found], marks[nearest]
        ways = shapely.shortest_line(lines[nearest], points[found])
        ends = shapely.get_coordinates(ways).reshape(-1, 2, 2)
        beyond = (ends[:, 1, axis] > ends[:, 0, axis]).tolist()
        lengths = shapely.length(ways)
        arrived = (lengths < AT_M).tolist()
        # Only the first bearing shows its blocks. A corner's own cross street is not one.
        counted = np.flatnonzero((lengths >= AT_M) & [not bearings[at] for at in found.tolist()])
        ends[counted, 1] -= (ends[counted, 1] - ends[counted, 0]) * (
            AT_M / 2 / lengths[counted, None]
        )
        crossing = shapely.STRtree(lines[runs_across]).query(
            shapely.linestrings(ends[counted]), predicate="intersects"
        )
        between = defaultdict(set)
        passed = streets[runs_across][crossing[1]].tolist()
        for way, street in zip(counted[crossing[0]].tolist(), passed, strict=True):
            between[way].add(street)
        for way, (at, mark) in enumerate(zip(found.tolist(), nearest.tolist(), strict=True)):
            both = {streets[on[at]], streets[mark]}
            if len(both) == 2:
                blocks = 0 if arrived[way] else len(between[way] - both) + 1
                bearings[at].append((blocks, _COMPASS[axis][beyond[way]], names[mark].core))
    return [_written(found) for found in bearings]


def _longest(lines: Any, streets: Any) -> Any:
    lengths = np.bincount(streets, weights=shapely.length(lines))
    wanted = max(4, int(len(lengths) * LONGEST_SHARE))
    return np.isin(streets, np.argsort(-lengths, kind="stable")[:wanted])


def _written(bearings: list[tuple[int, str, str]]) -> str:
    if not bearings:
        return ""
    if min(bearings)[0] == 0:
        return f"AT {min(bearings)[2]}"[:MAX_GEO].rstrip()
    if len(bearings) == 2 and bearings[0][2] == bearings[1][2]:
        bearings = bearings[:1]
    names = [name for _, _, name in bearings]
    while True:
        sides = [f"{side}-{name}" for (_, side, _), name in zip(bearings, names, strict=True)]
        text = f"{bearings[0][0]} {' '.join(sides)}"
        if len(text) <= MAX_GEO:
            return text
        longest = names.index(max(names, key=len))
        names[longest] = names[longest][:-1].rstrip(" -")
