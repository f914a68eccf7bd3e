"""The streets as a graph: the nearest street to a point, and the time to drive between two.

An edge runs from one junction to the next. Its straight steps are sorted by the cell of a grid.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import IO, Any, NamedTuple

import numpy as np
import orjson
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from addressing.rules.geometry import Point

Array = NDArray[Any]

CELL_M = 200
LONGEST_STEP_M = 100
#: How many cells around a point are searched: first few, and if need be about a kilometer.
REACHES = (1, 5)
_ROW = 1 << 20
#: A car at a corner is not on the one-way street that begins there.
CORNER_M = 20
OFF_STREET_M_A_SECOND = 4
LONGEST_DRIVE_SECONDS = 3600


def cell_of(points: Array) -> Array:
    cells = np.floor(points / CELL_M).astype(np.int64)
    return np.asarray(cells[:, 1] * _ROW + cells[:, 0])


class Snap(NamedTuple):
    """The nearest place on a street: meters along its edge, and meters away from it."""

    edge: int
    offset: float
    away: float


class Network:
    def __init__(self, revision: str, file: IO[bytes]) -> None:
        self.revision = revision
        with np.load(file) as stored:
            self.arrays: dict[str, Array] = dict(stored)
        facts = orjson.loads(self.arrays.pop("facts").tobytes())
        #: Gzipped JSON.
        self.basemap = self.arrays.pop("map").tobytes()
        self.origin, self.scale = np.array(facts["origin"]), np.array(facts["scale"])
        self.beats: list[str] = facts["beats"]
        self.neighbours: dict[str, list[str]] = facts["neighbours"]
        self.ends, self.ways = self.arrays["ends"], self.arrays["ways"]
        self.length, self.speed = self.arrays["length"], self.arrays["speed"]
        self._backwards = self._reversed_graph()
        # A console, and each car on its way, asks about the same place every few seconds.
        self.seconds_to = lru_cache(64)(self._seconds_to)

    def _reversed_graph(self) -> Any:
        along, against = self.ways.T
        arcs = np.concatenate([self.ends[along, ::-1], self.ends[against]])
        seconds = self.length / self.speed
        seconds = np.concatenate([seconds[along], seconds[against]])
        # A sparse matrix would add up two streets between the same corners: keep the faster.
        order = np.argsort(seconds)
        nodes = int(self.ends.max(initial=0)) + 1
        keys = arcs[order, 0].astype(np.int64) * nodes + arcs[order, 1]
        kept = order[np.unique(keys, return_index=True)[1]]
        return csr_array((seconds[kept], tuple(arcs[kept].T)), shape=(nodes, nodes))

    def snap(self, points: Sequence[Point], *, joined: bool = False) -> list[Snap | None]:
        """None where no street is near. `joined` passes over scraps that no route can use."""
        metres = (np.array(points, dtype=float).reshape(-1, 2) - self.origin) * self.scale
        found: list[Snap | None] = [None] * len(points)
        for reach in REACHES:
            if left := [at for at, snap in enumerate(found) if snap is None]:
                for at, snap in self._nearest(metres[left], reach, joined):
                    found[left[at]] = snap
        return found

    def _nearest(self, metres: Array, reach: int, joined: bool) -> list[tuple[int, Snap]]:
        cells, edges = self.arrays["step_cell"], self.arrays["step_edge"]
        rows = (cell_of(metres)[:, None] + np.arange(-reach, reach + 1) * _ROW).ravel()
        first = np.searchsorted(cells, rows - reach)
        counts = np.searchsorted(cells, rows + reach, "right") - first
        step = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        asker = np.repeat(np.arange(len(rows)) // (2 * reach + 1), counts)
        x, y, east, north = np.take(self.arrays["steps"], step, axis=0).T
        east, north, x, y = east - x, north - y, metres[asker, 0] - x, metres[asker, 1] - y
        square = np.maximum(east**2 + north**2, 1e-9)
        share = np.clip((x * east + y * north) / square, 0, 1)
        away = np.sqrt((x - share * east) ** 2 + (y - share * north) ** 2)
        if joined:
            away[~self.arrays["joined"][edges[step]]] = math.inf
        bounds = np.searchsorted(asker, np.arange(len(metres) + 1)).tolist()
        found = []
        for at, (low, high) in enumerate(pairwise(bounds)):
            best = low + away[low:high].argmin() if high > low else None
            # Beyond this, a nearer step might lie in a cell that was not searched.
            if best is not None and away[best] <= reach * CELL_M - LONGEST_STEP_M / 2:
                offset = self.arrays["step_offset"][step[best]] + share[best] * square[best] ** 0.5
                found.append((at, Snap(int(edges[step[best]]), float(offset), float(away[best]))))
        return found

    def drive(self, edge: int, start: float, stop: float) -> float:
        """Seconds between two offsets of one edge."""
        if abs(stop - start) > CORNER_M and not self.ways[edge, int(stop < start)]:
            return math.inf
        return abs(stop - start) / float(self.speed[edge])

    def _seconds_to(self, goal: Snap) -> Array:
        """The driving time to the goal from every junction."""
        both = dijkstra(self._backwards, indices=self.ends[goal.edge], limit=LONGEST_DRIVE_SECONDS)
        last = [[self.drive(goal.edge, end, goal.offset)] for end in (0, self.length[goal.edge])]
        return np.asarray((both + last).min(axis=0), np.float32)

    def ways_out(self, start: Snap, goal: Snap) -> list[tuple[float, float]]:
        """The seconds to the goal by each end of the start's edge, or straight along it.

        Each comes with the offset to make for.
        """
        seconds, edge = self.seconds_to(goal), start.edge
        onward = [float(seconds[node]) for node in self.ends[edge]]
        ways = list(zip(onward, (0, float(self.length[edge])), strict=True))
        if edge == goal.edge:
            ways.append((0, goal.offset))
        return [(rest + self.drive(edge, start.offset, to), to) for rest, to in ways]

    def travel_times(self, starts: Sequence[Point], goal: Point) -> list[float | None]:
        """Seconds at the speed limits. None where the streets give no route within an hour."""
        end, *snaps = self.snap([goal, *starts], joined=True)
        times = [
            min(self.ways_out(snap, end))[0] + snap.away / OFF_STREET_M_A_SECOND
            if snap and end
            else math.inf
            for snap in snaps
        ]
        return [seconds if math.isfinite(seconds) else None for seconds in times]
