"""Moves the demo's automated cars along the streets."""

from collections.abc import Iterable
from datetime import datetime
from functools import cache
from random import Random

import numpy as np

from addressing.roads.current import current_network
from addressing.roads.network import Network, Snap
from addressing.rules.geometry import Point
from addressing.verification import locate
from demo.city import to_degrees
from demo.fire import ENGINES, LADDERS
from dispatch.avl.actions import record_fixes
from dispatch.avl.queries import fixes_on_duty
from dispatch.mobile.route import goal_of
from dispatch.models import Fix, Status, Unit

LONGEST_STEP_SECONDS = 10
#: A demo call lasts a few minutes, so a car on its way covers this share of the rest each second.
HURRY = 0.08
ON_SCENE = (Status.AT_SCENE, Status.INVESTIGATING, Status.OUT)


class Driving:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.last: datetime | None = None
        self.revision = ""
        self.places: dict[int, Snap] = {}
        self.patrols: dict[int, Snap] = {}

    def step(self, units: Iterable[Unit], now: datetime) -> None:
        elapsed = min((now - (self.last or now)).total_seconds(), LONGEST_STEP_SECONDS)
        self.last = now
        if not (network := current_network(patience=0)) or not network.arrays["joined"].any():
            return
        if network.revision != self.revision:
            self.revision, self.places, self.patrols = network.revision, {}, {}
        fixes, moved = {fix.unit_id: fix for fix in fixes_on_duty()}, []
        for unit in units:
            fix = fixes.get(unit.pk)
            # A person's browser states its accuracy, and that car is the person's to move.
            if fix and fix.accuracy is not None and not fix.stale(now):
                continue
            self.places[unit.pk] = place = self._move(network, unit, fix, elapsed)
            lon, lat = point_of(network, place)
            moved.append(Fix(unit=unit, lat=lat, lon=lon, at=now))
        record_fixes(moved)

    def _move(self, network: Network, unit: Unit, fix: Fix | None, elapsed: float) -> Snap:
        errand = _errand(unit)
        goal = network.snap([errand], joined=True)[0] if errand else None
        here = self.places.get(unit.pk) or (fix and network.snap([fix.point], joined=True)[0])
        here = here or goal or self._somewhere(network, unit)
        if unit.status in ON_SCENE:
            return goal or here
        if goal:
            left = min(network.ways_out(here, goal))[0]
            return advance(network, here, goal, elapsed * max(2, left * HURRY))
        if self.patrols.get(unit.pk, here) == here:
            self.patrols[unit.pk] = self._somewhere(network, unit)
        return advance(network, here, self.patrols[unit.pk], elapsed)

    def _somewhere(self, network: Network, unit: Unit) -> Snap:
        beats = [at for at, beat in enumerate(network.beats) if beat in unit.beats]
        joined = network.arrays["joined"]
        own = joined & np.isin(network.arrays["beats"], beats).all(axis=1)
        edge = self.random.choice(np.flatnonzero(own if own.any() else joined).tolist())
        return Snap(edge, float(network.length[edge]) / 2, 0)


def _errand(unit: Unit) -> Point | None:
    event = unit.open_assignment.event if unit.open_assignment else None
    if event and unit.status != Status.TO_STATION:
        return goal_of(unit)
    if station := (ENGINES | LADDERS).get(unit.name):
        return to_degrees(*station)
    return _place("POLICE STATION") if event else None


@cache
def _place(name: str) -> Point | None:
    place = locate(name)
    return None if place.lon is None or place.lat is None else (place.lon, place.lat)


def advance(network: Network, here: Snap, goal: Snap, seconds: float) -> Snap:
    """Where a car is after so long on the fastest route."""
    remaining = network.seconds_to(goal)
    total, toward = min(network.ways_out(here, goal))
    if total <= seconds or not np.isfinite(total):
        return goal
    edge, offset = here.edge, here.offset
    while (needed := network.drive(edge, offset, toward)) < seconds:
        if (edge, toward) == (goal.edge, goal.offset):
            return goal
        seconds -= max(needed, 0.01)
        node = network.ends[edge, int(toward > 0)]
        turns = []
        for edge, end in np.argwhere(network.ends == node).tolist():
            length = float(network.length[edge])
            start, stop = (length, 0.0) if end else (0.0, length)
            onward = remaining[network.ends[edge, 1 - end]]
            turns.append((network.drive(edge, start, stop) + onward, edge, start, stop))
            if edge == goal.edge:
                turns.append((network.drive(edge, start, goal.offset), edge, start, goal.offset))
        _, edge, offset, toward = min(turns)
    return Snap(edge, offset + (toward - offset) * seconds / (needed or 1), 0)


def point_of(network: Network, place: Snap) -> Point:
    steps = np.flatnonzero(network.arrays["step_edge"] == place.edge)
    steps = steps[np.argsort(network.arrays["step_offset"][steps])]
    offsets = [*network.arrays["step_offset"][steps], network.length[place.edge]]
    ends = network.arrays["steps"][steps]
    points = np.vstack([ends[:, :2], ends[-1, 2:]])
    metres = np.array([np.interp(place.offset, offsets, axis) for axis in points.T])
    lon, lat = (metres / network.scale + network.origin).tolist()
    return lon, lat
