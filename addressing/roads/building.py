"""A program that turns the geofile's rows into the arrays of a `Network`. No Django here.

It reads a JSON row a line, and writes NumPy's npz format. Coordinates become meters east and
north of the city's middle.
"""

import os
import sys
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import orjson
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from addressing.roads import basemap
from addressing.roads.network import LONGEST_STEP_M, Array, cell_of
from addressing.rules.geometry import TOUCHING_M, metres_a_degree

#: Where the file gives no limit.
STREET_MPH, ARTERIAL_MPH = 25, 35
#: A file with more of its lines crossing unjoined than this was never split at its junctions.
#: In any other, such a crossing is a bridge.
UNSPLIT_SHARE = 0.1
#: Junctions in the smallest piece of network that is worth starting a route on.
SMALLEST_PIECE = 20
#: How far beside the centerline its beats are looked up.
ASIDE_M = 12


class Part(NamedTuple):
    """One line of a segment."""

    segment: int
    name: str
    arterial: bool
    one_way: str
    mph: int
    beats: tuple[str, str]


def build(rows: Iterable[bytes]) -> dict[str, Array]:
    parts, degrees, zones = _read(rows)
    corners = [*degrees, *(np.reshape(rings[0], (-1, 2)) for _, rings, _ in zones)]
    origin = np.median([points[0] for points in corners] or [(0, 0)], axis=0)
    scale = np.array(metres_a_degree(origin[1]))
    lines = np.array([shapely.linestrings((d - origin) * scale) for d in degrees], dtype=object)
    shapes = [
        (values, basemap.polygon([(np.reshape(r, (-1, 2)) - origin) * scale for r in rings]))
        for values, rings, _ in sorted(zones, key=lambda zone: -zone[2])
    ]
    arrays = _graph(parts, shapely.segmentize(lines, LONGEST_STEP_M))
    beats, arrays["beats"], middles = _beats(parts, arrays, shapes)
    facts = {"origin": origin.tolist(), "scale": scale.tolist()}
    centers = {b: middles[(arrays["beats"] == at).any(axis=1)] for at, b in enumerate(beats) if b}
    named = [(part.name, part.arterial) for part in parts]
    drawn = basemap.encode(facts, named, lines, shapes, centers)
    facts |= {"beats": beats, "neighbours": _neighbors(beats, arrays)}
    texts = {"map": drawn, "facts": orjson.dumps(facts)}
    return arrays | {name: np.frombuffer(text, np.uint8) for name, text in texts.items()}


def _read(rows: Iterable[bytes]) -> tuple[list[Part], list[Array], list[Any]]:
    parts, degrees, zones = [], [], []
    for kind, *row in map(orjson.loads, rows):
        if kind == "zone":
            zones.append(row)
            continue
        pk, name, lines, arterial, one_way, mph, left, right, city = row
        mph = mph or (ARTERIAL_MPH if arterial else STREET_MPH)
        beats = ("", "") if city else (left or "", right or "")
        for line in lines:
            if any(point != line[0] for point in line):
                parts.append(Part(pk, name, arterial, one_way, mph, beats))
                degrees.append(np.array(line, dtype=float)[:, :2])
    return parts, degrees, zones


def _meetings(lines: Array, vertices: Array) -> tuple[Array, Array]:
    """Each line that is met between its ends, and the point."""
    tree = shapely.STRtree(lines)
    ends = np.append(shapely.get_point(lines, 0), shapely.get_point(lines, -1))
    end, touched = tree.query(ends, "dwithin", TOUCHING_M)
    pairs = tree.query(lines, "crosses")
    pairs = pairs[:, pairs[0] < pairs[1]]
    points, pair = shapely.get_coordinates(shapely.intersection(*lines[pairs]), return_index=True)
    first, second = pairs[:, pair]
    if len(points):
        shared = KDTree(vertices).query(points, k=2)[0][:, 1] < 0.05
        if len({*first[~shared], *second[~shared]}) <= UNSPLIT_SHARE * len(lines):
            points, first, second = points[shared], first[shared], second[shared]
    crossed = shapely.points(points)
    return np.concatenate([touched, first, second]), np.concatenate([ends[end], crossed, crossed])


def _graph(parts: list[Part], lines: Array) -> dict[str, Array]:
    """Lays the lines end to end on one tape, and cuts it into edges at the junctions."""
    vertices, owner = shapely.get_coordinates(lines, return_index=True)
    tape = np.cumsum(np.hypot(*np.diff(vertices, axis=0, prepend=0).T) + np.diff(owner, prepend=0))
    every = np.arange(len(lines))
    starts = tape[np.searchsorted(owner, every)]
    stops = tape[np.searchsorted(owner, every, "right") - 1]

    def point_at(marks: Array) -> Array:
        if not len(marks):
            return np.empty((0, 2))
        return np.column_stack([np.interp(marks, tape, axis) for axis in vertices.T])

    def stretches(marks: Array) -> tuple[Array, Array]:
        line = np.searchsorted(starts, marks, "right") - 1
        at = np.flatnonzero(line[:-1] == line[1:])
        return at, line[at]

    met, points = _meetings(lines, vertices)
    inner = starts[met] + shapely.line_locate_point(lines[met], points)
    inner = inner[(inner > starts[met] + 1) & (inner < stops[met] - 1)]
    cuts = np.unique(np.concatenate([starts, stops, inner.round(2)]))
    close = KDTree(point_at(cuts)).query_pairs(TOUCHING_M + 0.5, output_type="ndarray")
    nodes, node = _pieces(close, len(cuts), "weak")
    at, line = stretches(cuts)
    ends = np.column_stack([node[at], node[at + 1]])
    ways = np.array([(p.one_way != "TF", p.one_way != "FT") for p in parts], bool)
    ways = ways.reshape(-1, 2)[line]
    _, piece = _pieces(np.concatenate([ends[ways[:, 0]], ends[ways[:, 1], ::-1]]), nodes, "strong")
    sizes = np.bincount(piece)
    large = sizes[piece[ends[:, 0]]] >= min(SMALLEST_PIECE, sizes.max(initial=0))

    marks = np.union1d(tape, cuts)
    step, _ = stretches(marks)
    steps = np.hstack([point_at(marks[step]), point_at(marks[step + 1])])
    edge = np.searchsorted(cuts[at], marks[step], "right") - 1
    cells = cell_of((steps[:, :2] + steps[:, 2:]) / 2)
    order = np.argsort(cells, kind="stable")
    return {
        "ends": ends.astype(np.int32),
        "ways": ways,
        "length": cuts[at + 1] - cuts[at],
        "speed": np.array([part.mph * 0.44704 for part in parts], np.float32)[line],
        "segment": np.array([part.segment for part in parts], np.int64)[line],
        "line": line.astype(np.int32),
        "joined": large & (piece[ends[:, 0]] == piece[ends[:, 1]]),
        "steps": steps[order].astype(np.float32),
        "step_edge": edge[order].astype(np.int32),
        "step_offset": (marks[step] - cuts[at][edge])[order].astype(np.float32),
        "step_cell": cells[order],
    }


def _pieces(pairs: Array, count: int, connection: str) -> tuple[int, Array]:
    if not count:
        return 0, np.empty(0, int)
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    found, labels = connected_components(links, connection=connection)
    return found, labels


def _beats(
    parts: list[Part], arrays: dict[str, Array], shapes: list[tuple[dict[str, str], Any]]
) -> tuple[list[str], Array, Array]:
    """The beats' names, those left and right of each edge, and a point on each edge."""
    edge = arrays["step_edge"]
    by_distance = np.lexsort((abs(arrays["step_offset"] - arrays["length"][edge] / 2), edge))
    steps = arrays["steps"][by_distance[np.unique(edge[by_distance], return_index=True)[1]]]
    middles, ahead = (steps[:, :2] + steps[:, 2:]) / 2, steps[:, 2:] - steps[:, :2]
    left = ahead[:, ::-1] * (-ASIDE_M, ASIDE_M) / np.maximum(np.hypot(*ahead.T), 1e-6)[:, None]
    sides = np.array([part.beats for part in parts], object).reshape(-1, 2)[arrays["line"]].ravel()
    tree = shapely.STRtree(
        shapely.points(np.hstack([middles + left, middles - left]).reshape(-1, 2))
    )
    for values, shape in shapes:
        if values.get("beat"):
            sides[tree.query(shape, "contains")] = values["beat"]
    names, numbers = np.unique(sides.astype(str), return_inverse=True)
    return names.tolist(), numbers.reshape(-1, 2).astype(np.int32), middles


def _neighbors(beats: list[str], arrays: dict[str, Array]) -> dict[str, list[str]]:
    """Two beats are neighbors where their streets meet."""
    meeting: dict[int, set[str]] = defaultdict(set)
    found: dict[str, set[str]] = defaultdict(set)
    for ends, sides in zip(arrays["ends"].tolist(), arrays["beats"].tolist(), strict=True):
        for node in ends:
            meeting[node].update(beats[side] for side in sides if beats[side])
    for names in meeting.values():
        for name in names:
            found[name] |= names - {name}
    return {name: sorted(others) for name, others in found.items()}


if __name__ == "__main__":
    os.nice(5)
    np.savez(sys.stdout.buffer, allow_pickle=False, **build(sys.stdin.buffer))
