"""The units of an event's department that could go to it, nearest first."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING, Literal

from django.db.models import QuerySet
from django.utils import timezone

from addressing.roads.current import current_network
from addressing.rules.distances import feet_or_miles
from addressing.rules.geometry import distance
from agency.areas.queries import natural_key
from agency.codes.zeros import unpadded
from agency.database.sql import compiled
from agency.models import Dept
from complaints.models import Event, Kind
from dispatch.avl.models import ROUGHEST_M, Fix
from dispatch.units.clearing import is_downtime
from dispatch.units.models import Assignment, Status, Unit
from dispatch.units.queries import units_on_duty
from dispatch.units.whereabouts import age_in_words

if TYPE_CHECKING:
    from addressing.roads.network import Network

Basis = Literal["run_card", "streets", "straight_line", "beat", "neighbour", "area", "other"]

#: What a unit with no fix is taken to need, so that it ranks among those that have one.
ASSUMED_SECONDS: dict[Basis, int] = {"beat": 240, "neighbour": 480, "area": 720, "other": 1200}
#: 25 miles an hour, on streets 1.4 times as long as the straight line.
STRAIGHT_M_A_SECOND = 8
URGENT = 1
AT_ITS_CALL = (Status.AT_SCENE, Status.INVESTIGATING)
#: Longitude and latitude, by the unit's key.
Points = dict[int, tuple[float, float]]


@dataclass(frozen=True)
class Candidate:
    unit: Unit
    basis: Basis
    reason: str
    #: Only where there is a fix to reckon from.
    seconds: float | None = None

    @property
    def rank(self) -> float:
        return ASSUMED_SECONDS[self.basis] if self.seconds is None else self.seconds


@compiled
def _available(dept: str) -> QuerySet[Unit]:
    return units_on_duty().filter(status=Status.AVAILABLE, trouble_at=None, dept=dept)


@compiled
def _fixes(units: list[int]) -> QuerySet[Fix]:
    return Fix.objects.filter(unit__any=units)


def ranked(event: Event) -> list[Candidate]:
    found = _nearest(event, _available(Dept.FIRE.value if event.is_fire else Dept.POLICE.value), {})
    # An urgent call goes to the nearest car, whatever was planned while it was less so.
    held = [one for one in found if one.unit.name == event.held_for and event.precedence > URGENT]
    offered = [replace(one, reason=f"HELD FOR IT, {one.reason}") for one in held]
    return offered + [one for one in found if one not in held]


def interruptible(event: Event) -> list[Candidate]:
    """For an urgent police call, the cars that are on a break or on a call that can wait."""
    if event.is_fire or event.precedence > URGENT:
        return []
    jobs = Assignment.objects.filter(
        ended_at=None, unit__dept=Dept.POLICE, unit__trouble_at=None, event__hazard=False
    ).exclude(unit__status__in=(Status.TRANSPORTING, Status.AT_DESTINATION))
    doing = {
        job.unit: job.event
        for job in jobs.filter(event__precedence__gt=URGENT).select_related("unit", "event")
        if job.event.kind != Kind.ADMIN or is_downtime(job.event)
    }
    scenes = {
        unit.pk: (on.lon, on.lat)
        for unit, on in doing.items()
        if unit.status in AT_ITS_CALL and not unit.location and on.lon and on.lat
    }
    words = {unit: f"ON {on} {on.type_name.upper()}" for unit, on in doing.items()}
    found = _nearest(event, doing, scenes)
    return [replace(one, reason=f"{one.reason}, {words[one.unit]}") for one in found]


def _nearest(event: Event, units: Collection[Unit], scenes: Points) -> list[Candidate]:
    """`scenes` says where some of them are, for want of a good fix."""
    fixes = {fix.unit_id: fix for fix in _fixes([unit.pk for unit in units])}
    network = current_network() if fixes or scenes or any(unit.beats for unit in units) else None
    scene, now = _Scene(event, network), timezone.now()
    doubts = {key: _doubt(fix, now) for key, fix in fixes.items()}
    points = scenes | {key: fix.point for key, fix in fixes.items() if not doubts[key]}
    found = scene.by_travel([(unit, points[unit.pk]) for unit in units if unit.pk in points])
    timed = {one.unit.pk for one in found}
    found += [scene.by_beat(u, doubts.get(u.pk, "NO FIX")) for u in units if u.pk not in timed]
    return sorted(found, key=lambda one: (one.rank, natural_key(one.unit.name)))


def _doubt(fix: Fix, now: datetime) -> str:
    if fix.stale(now):
        return f"FIX {age_in_words(fix.age(now))} OLD"
    rough = fix.accuracy and fix.accuracy > ROUGHEST_M
    return f"FIX ONLY WITHIN {feet_or_miles(fix.accuracy or 0)}" if rough else ""


def _minutes(seconds: float) -> str:
    return f"{max(seconds / 60, 0.1):.1f} MIN"


class _Scene:
    def __init__(self, event: Event, network: "Network | None") -> None:
        self.event, self.network = event, network
        table, own = network.neighbours if network else {}, unpadded(event.beat)
        self.neighbours = {
            unpadded(b) for beat in table if unpadded(beat) == own for b in table[beat]
        }

    def by_travel(self, located: list[tuple[Unit, tuple[float, float]]]) -> list[Candidate]:
        if not located or self.event.lon is None or self.event.lat is None:
            return []
        goal, points = (self.event.lon, self.event.lat), [point for _, point in located]
        times = self.network.travel_times(points, goal) if self.network else [None] * len(points)
        found = []
        for (unit, point), seconds in zip(located, times, strict=True):
            if seconds is not None:
                found.append(Candidate(unit, "streets", f"{_minutes(seconds)} BY STREET", seconds))
                continue
            seconds = distance(goal, point) / STRAIGHT_M_A_SECOND
            why = "NO ROUTE FOUND" if self.network else "STREETS NOT READY"
            reason = f"ABOUT {_minutes(seconds)} BY STRAIGHT LINE ({why})"
            found.append(Candidate(unit, "straight_line", reason, seconds))
        return found

    def by_beat(self, unit: Unit, doubt: str) -> Candidate:
        beat, why = self.event.beat, doubt or "EVENT NOT ON THE MAP"
        if beat and unpadded(beat) in map(unpadded, unit.beats):
            return Candidate(unit, "beat", f"CAR OF BEAT {beat} ({why})")
        if beat and (near := [own for own in unit.beats if unpadded(own) in self.neighbours]):
            return Candidate(unit, "neighbour", f"BEAT {near[0]}, NEXT TO {beat} ({why})")
        if unit.area_id == self.event.area_id:
            return Candidate(unit, "area", f"SAME AREA ({why})")
        return Candidate(unit, "other", f"FROM AREA {unit.area_id} ({why})")
