"""The demo's past: generated tours of duty and calls, played out so that their times agree."""

import math
from collections import Counter as Tally
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta
from random import Random
from typing import Any

from addressing.location import Location
from addressing.rules.geometry import distance
from addressing.verification import locate
from agency.actors import Actor
from agency.journal import note, writing
from agency.models import EventType, MirCode, Settings
from complaints.models import Counter, Event, Remark, Series
from demo.bulk import Rows, copy_rows
from demo.calls import FIRE_STORIES, RARE_STORIES, STORIES, Story
from demo.city import sample_locations
from demo.lists import GUIDE
from demo.staff import AREAS, FIRE_AREA
from dispatch.alarms.models import AlarmReceiver, AlarmSignal, AlarmSite
from dispatch.models import Assignment, Unit
from reports.calls import mirror

CALLS_A_DAY = 52
BY_HOUR = (7, 6, 5, 3, 2, 2, 3, 5, 7, 8, 9, 9, 10, 10, 10, 11, 12, 13, 13, 12, 12, 12, 11, 9)
BY_WEEKDAY = (0.95, 0.9, 0.92, 0.97, 1.13, 1.2, 0.98)
#: Each watch's starting hour, and how many cars it has in each area.
WATCHES = ((0, 2), (8, 3), (16, 4))
AREA_OF = {beat: name for name, _, _, beats in AREAS for beat in beats}
WRITERS = (("P1", "3863"), ("P2", "9004"), ("P3", "9005"))
STOP = Story("990", 0, "", ("460E", "460H", "460H", "460E", "460H", "460E", "460H", "190A"))
SIGHTING = Story("SUSP", 0, "", ("283G", "282K", "283G", "190A"))
MEAL = Story("931", 0, "", ("931",))
#: The mean seconds in the queue, by precedence.
QUEUED = {0: 12, 1: 25, 2: 70, 3: 200, 4: 500}
METRES_A_SECOND = 12


@dataclass
class Car:
    key: int
    name: str
    area: str
    beats: list[str]
    at: Location
    free: datetime


class Past:
    def __init__(self, random: Random, now: datetime) -> None:
        self.random, self.now, self.zone = random, now, Settings.current().zone
        found = (locate(text) for text in sample_locations(random, 700))
        self.places = [p for p in found if p.beat in AREA_OF and p.label not in GUIDE]
        self.weights = [1 / (rank + 25) for rank in range(len(self.places))]
        self.types = {kind.code: kind for kind in EventType.objects.all()}
        self.names = dict(MirCode.objects.values_list("code", "name"))
        self.sites = [(s, locate(s.address)) for s in AlarmSite.objects.filter(dept="P")]
        self.receiver = AlarmReceiver.objects.get()
        self.duty = list(Unit.objects.order_by("pk"))
        self.last_on: dict[str, float] = {}
        self.last_key = self.duty[-1].pk
        self.serials: Tally[tuple[Series, int]] = Tally()
        self.rows: Rows = {kind: [] for kind in (Unit, Event, Assignment, Remark, AlarmSignal)}

    def play_watch(self, start: datetime, size: int, rate: float) -> None:
        # A watch is by the wall clock, so it is an hour short or long when the clocks change.
        begin, end = start.astimezone(UTC), (start + timedelta(hours=8)).astimezone(UTC)
        cars = [car for area in ("N", "S", FIRE_AREA) for car in self.crew(area, size, begin)]
        due = sorted(self.happenings(begin, end, cars, rate), key=lambda one: one[0])
        for at, story, car in due:
            if at < self.now - timedelta(hours=2):
                self.play(at, story, car, cars)
        for car, row in zip(cars, self.rows[Unit][-len(cars) :], strict=True):
            row["logged_off_at"] = row["status_at"] = min(max(end, car.free), self.now)

    def crew(self, area: str, size: int, begin: datetime) -> Iterator[Car]:
        units = [unit for unit in self.duty if unit.area_id == area]
        beats = [beat for beat, name in AREA_OF.items() if name == area]
        size = 2 if area == FIRE_AREA else size + (self.random.random() < 0.15)
        # Those who have rested longest, so that a crew seldom works two watches in a day.
        units.sort(key=lambda unit: (self.last_on.get(unit.name, 0), self.random.random()))
        for place, unit in enumerate(self.random.sample(units[:size], size)):
            self.last_on[unit.name] = begin.timestamp()
            self.last_key += 1
            own = beats[place::size]
            near = [p for p in self.places if p.beat in own] or self.places
            self.rows[Unit].append(
                {"id": self.last_key, "name": unit.name, "area_id": area, "dept": unit.dept}
                | {"officers": unit.officers, "car": unit.car, "beats": own}
                | {"logged_on_at": begin, "logged_on_by": "9001"}
            )
            yield Car(self.last_key, unit.name, area, own, self.random.choice(near), begin)

    def happenings(
        self, begin: datetime, end: datetime, cars: list[Car], rate: float
    ) -> Iterator[tuple[datetime, Story, Car | None]]:
        random, stories = self.random, (*STORIES, *RARE_STORIES, *FIRE_STORIES[1:])
        weights = [story.weight for story in stories]
        peak = rate * max(BY_HOUR) / sum(BY_HOUR)
        at = begin
        while (at := at + timedelta(hours=random.expovariate(peak))) < end:
            if random.random() < BY_HOUR[at.astimezone(self.zone).hour] / max(BY_HOUR):
                yield at, random.choices(stories, weights)[0], None
        for car in cars:
            for story, chance in ((MEAL, 0.6), (STOP, 0.4), (SIGHTING, 0.12)) if car.beats else ():
                if random.random() < chance:
                    yield begin + (end - begin) * random.uniform(0.2, 0.8), story, car

    def play(self, at: datetime, story: Story, own: Car | None, cars: list[Car]) -> None:
        if own and own.free > at:
            return
        random, code = self.random, story.type.rstrip("*")
        place = own.at if own else random.choices(self.places, self.weights)[0]
        site = None
        if code == "ALAR A" and random.random() < 0.5:
            site, place = random.choices(self.sites, range(len(self.sites), 0, -1))[0]
        kind = "on_view" if story is SIGHTING else "admin" if own else "call"
        fire = story.form.get("DPT") == "F"
        routed = at if own or site else at + self.seconds(45, 0.4)
        origin, taken_by = ("ALARM", "") if site else random.choice(WRITERS)
        event: dict[str, Any] = {
            "number": self.number(Series.EVENT, at),
            "state": "closed",
            "kind": kind,
            "precedence": {"admin": 9, "on_view": 8}.get(kind) or self.types[code].precedence,
            "area_id": FIRE_AREA if fire else own.area if own else AREA_OF[place.beat],
            "dept": "F" if fire else "P",
            "type": code,
            "type_name": self.names[code] if kind == "admin" else self.types[code].name,
            "hazard": story.type.endswith("*"),
            "origin": own.name if own else origin,
            "taken_by": "" if own else taken_by,
            "opened_at": at,
            "routed_at": routed,
            "seen_at": routed,
        }
        if story is not MEAL:
            event |= {"loc": place.label, "location": place.as_json(), "site": place.site}
            event |= {"beat": place.beat, "lat": place.lat, "lon": place.lon}
        if not own:
            event |= {name.lower(): text for name, text in story.form.items() if name != "DPT"}
            if not site:
                event |= {"nam": f"CALLER {random.randint(10, 999)}"}
                event |= {"phn": f"555-01{random.randint(0, 99):02}"}
            remark = {"event_id": event["number"], "at": routed, "text": story.remark}
            self.rows[Remark].append(remark | {"position": origin, "author": taken_by})
        if site:
            signal = {"at": at, "receiver_id": self.receiver.pk, "number": site.number}
            self.rows[AlarmSignal].append(
                signal | {"site_id": site.pk, "event_id": event["number"]}
            )
        if not own and not site and random.random() < 0.06:
            ending = random.choice(("cancelled", "information"))
            event |= {"closed_as": ending, "closed_at": routed + self.seconds(240)}
        else:
            able = [car for car in cars if (car.area == FIRE_AREA) == fire]
            self.respond(event, story, place, [own] if own else able, sent=not own)
        self.rows[Event].append(event)

    def respond(
        self, event: dict[str, Any], story: Story, place: Location, cars: list[Car], *, sent: bool
    ) -> None:
        random, ready = self.random, event["routed_at"]
        if sent:
            ready += self.seconds(QUEUED[event["precedence"]], 0.7)
        code = story.fire_ending if event["dept"] == "F" else random.choice(story.endings)
        wanted = story.units + (sent and random.random() < 0.12)
        # Whoever can go soonest, and among those the beat's own car.
        cars = sorted(
            cars,
            key=lambda c: (
                max(c.free, ready),
                place.beat not in c.beats,
                c.area != event["area_id"],
            ),
        )
        going = [cars[0], *(car for car in cars[1:wanted] if car.free <= ready)]
        minutes = 30 if story is MEAL else {"A": 70, "B": 35, "C": 32}.get(code[3:], 11)
        stay = self.seconds(60 * minutes, 0.15 if story is MEAL else 0.45)
        for car in going:
            first, dispatched = car is going[0], max(car.free, ready)
            metres = 1.3 * distance(*((at.lon or 0, at.lat or 0) for at in (car.at, place)))
            haste = 0.55 if event["precedence"] < 2 else 1
            drive = (
                self.seconds(20 + haste * metres / METRES_A_SECOND, 0.3) if sent else timedelta()
            )
            ended = min(dispatched + drive + (stay if first else stay / 2), self.now)
            self.rows[Assignment].append(
                {"event_id": event["number"], "unit_id": car.key, "unit_name": car.name}
                | {"dispatched_at": dispatched, "ended_at": ended}
                | {"enroute_at": dispatched + drive / 8 if sent else None}
                # Now and then nobody keys the arrival, as in any real room.
                | {"arrived_at": dispatched + drive if random.random() > 0.02 else None}
                | {"ending": "cleared" if first else "backup", "mir": code[:3] if first else ""}
                | {"disposition": code[3:] if first else "X"}
            )
            car.free = ended
            if place.beat in car.beats:
                car.at = place
        event |= {"closed_as": "cleared", "closed_at": max(car.free for car in going)}
        event |= {"mir": code[:3], "disposition": code[3:], "primary_unit": going[0].name}
        if code[3:] in ("A", "B", "C"):
            event["case_number"] = self.number(Series.CASE, event["routed_at"])

    def seconds(self, median: float, spread: float = 0.5) -> timedelta:
        return timedelta(seconds=round(self.random.lognormvariate(math.log(median), spread)))

    def number(self, series: Series, at: datetime) -> str:
        year = at.astimezone(self.zone).year
        self.serials[series, year] += 1
        return f"{year % 100:02}-{self.serials[series, year]:06}"


def load_history(actor: Actor, random: Random, days: int) -> None:
    """Generate past events for a demo that has its units and no events yet."""
    with writing(actor, "load_demo", lengthy=True) as record:
        past = Past(random, record.now)
        today = record.now.astimezone(past.zone).date()
        for back in range(days, -1, -1):
            day = today - timedelta(days=back)
            season = 1 + 0.12 * math.cos((day.timetuple().tm_yday - 205) / 365 * math.tau)
            rate = CALLS_A_DAY * season * BY_WEEKDAY[day.weekday()] * (1 - back / 9000)
            for hour, size in WATCHES:
                if (start := datetime.combine(day, time(hour), past.zone)) < record.now:
                    past.play_watch(start, size, rate)
        copy_rows(past.rows)
        for (series, year), last in past.serials.items():
            Counter.objects.create(series=series, year=year, last=last)
        note("import", "demo history", events=len(past.rows[Event]))
        mirror.refresh(whole=True)
