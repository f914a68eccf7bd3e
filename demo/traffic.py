"""Plays writers, dispatchers and cars, by sending the commands that people would.

It keeps no state of its own: each step reads the board and does what is due. So it can be stopped
and started at any moment, and a person can take over anything from it.
"""

from collections import Counter, defaultdict
from datetime import datetime, timedelta
from random import Random

from django.utils import timezone

from addressing.verification import locate
from agency.actors import Actor
from agency.areas.actions import release_areas
from agency.models import Area, AreaKind, Dept, Role, User
from complaints.models import Event, Kind, State
from complaints.queries import home_area, open_events
from demo.calls import BY_TYPE, make_up_call
from demo.city import sample_locations
from demo.driving import Driving
from demo.fire import raise_calls, work_fire
from demo.lists import SAMPLE_SEED
from demo.staff import STAND_INS
from dispatch import commands
from dispatch.messages.models import UNSETTLED
from dispatch.models import Assignment, Message, Status, Unit
from dispatch.units.queries import unit_summary

CALLS_A_SECOND = 1 / 18
FEWEST_CALLS = 7
#: A person who takes an area gets this long without a new call, and then at most this many waiting.
SETTLING_SECONDS = 120
MOST_WAITING = 3
READING_SECONDS, ANSWERING_SECONDS = 6, 20
#: The car of a person who signed in as its officer is left to them for this long.
OFFICERS_SECONDS = 3600
#: The least and most seconds that a car stays in a status.
USUAL_STAY = (30, 60)
STAYS = {
    Status.DISPATCHED: (3, 9),
    Status.ENROUTE: (20, 55),
    Status.STAGED: (10, 25),
    Status.AT_SCENE: (25, 70),
    Status.INVESTIGATING: (30, 90),
    Status.TO_STATION: (30, 60),
    Status.OUT: (120, 300),
}


def dismiss_stand_ins() -> None:
    for user in User.objects.filter(automated=True, pk__in=Area.objects.values("operator")):
        release_areas(actor=Actor.system("demo"), user=user)


class Traffic:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.driving = Driving(Random(SAMPLE_SEED))
        self.locations = sample_locations(Random(SAMPLE_SEED), 400)
        self.players = {user.serial: user for user in User.objects.filter(automated=True)}

    def step(self) -> None:
        self.now = timezone.now()
        self.areas = {area.name: area for area in Area.objects.select_related("operator")}
        for name, (serial, _) in STAND_INS.items():
            if name in self.areas and self.areas[name].operator is None:
                self.send(serial, f"LT.{serial}.{name}")
        lately = self.now - timedelta(seconds=OFFICERS_SECONDS)
        people = User.objects.filter(role=Role.OFFICER, automated=False, last_login__gt=lately)
        self.in_cars = set(people.values_list("serial", flat=True))
        events = list(open_events().order_by("precedence", "number"))
        units = unit_summary(self.areas.values())
        self.take_call(events)
        if writers := self.playing(AreaKind.PHONE):
            raise_calls(self.send, writers[0], self.random, self.locations, self.now)
        self.dispatch(events, units)
        self.drive(units)
        # A person's device is nowhere near the city, so that car is moved along its route too.
        moving = (u for u in units if self.driver_of(u) or self.in_cars.intersection(u.officers))
        self.driving.step(moving, self.now)
        self.attend(events, units)

    def send(self, serial: str, line: str, event: str = "", **form: str) -> None:
        """A refusal means that a person got there first, and the next step sees the new board."""
        commands.run(
            Actor.of(self.players[serial]), commands.Submission(line, event=event, form=form)
        )

    def take_call(self, events: list[Event]) -> None:
        writers = self.playing(AreaKind.PHONE)
        calls = [event for event in events if event.kind == Kind.CALL]
        if not writers or (len(calls) >= FEWEST_CALLS and self.random.random() > CALLS_A_SECOND):
            return
        writer = self.random.choice(writers)
        for event in calls:
            story = BY_TYPE.get(event.type)
            if story and event.taken_by in self.players and not event.parties:
                for line in story.parties:
                    self.send(writer, line.format(event.number))
            due = story and story.update and event.taken_by in self.players and event.seen_at
            if story and due and self.random.random() < 0.1 and event.remarks.count() == 1:
                self.send(writer, f"N.{event.number}.{story.update}")
        form = make_up_call(self.random, self.random.choice(self.locations))
        area = home_area(locate(form["LOC"]).beat, "P")
        waiting = Counter(event.area_id for event in calls if event.state != State.DISPATCHED)
        if area is None or waiting[area.name] >= MOST_WAITING:
            return
        if self.player_of(area.name) or self.since(area.held_since) > SETTLING_SECONDS:
            self.send(writer, "R", **form)

    def dispatch(self, events: list[Event], units: list[Unit]) -> None:
        free = defaultdict(list)
        for unit in self.random.sample(units, len(units)):
            if unit.status == Status.AVAILABLE and self.driver_of(unit):
                free[unit.area_id].append(unit.name)
        for unit in units:
            # Last in its list, a person's car is the first to be sent.
            if unit.status == Status.AVAILABLE and self.in_cars.intersection(unit.officers):
                free[unit.area_id].append(unit.name)
        for event in events:
            player = self.player_of(event.area_id)
            age = self.since(event.queued_at)
            if player is None or not self.areas[event.area_id].on_air:
                continue
            if event.state == State.QUEUED and age > 2:
                self.send(player, f"Q.{event.number}")
            elif event.alert and self.random.random() < 0.3:
                self.send(player, f"EN.{event.number}")
            elif event.dept == Dept.FIRE:
                if event.kind == Kind.CALL and event.state != State.QUEUED:
                    work_fire(self.send, player, event, units, self.now)
            elif event.state == State.WAITING and age > 4 + 5 * event.precedence:
                story, cars = BY_TYPE.get(event.type), free[event.area_id]
                # Some cars are always left for whoever takes the area next.
                going = [cars.pop() for _ in range(story.units if story else 1) if len(cars) > 2]
                if going:
                    self.send(player, ".".join(["D", event.number, *going]))
                elif not event.held_for:
                    self.make_do(player, event, units)
        for unit in units:
            player, on, cars = (
                self.player_of(unit.area_id),
                unit.open_assignment,
                free[unit.area_id],
            )
            stopped = on and on.event.type == "990" and self.driver_of(unit)
            if player and stopped and len(cars) > 2 and self.random.random() < 0.02:
                self.send(player, f"BU.{unit}.{cars.pop()}")

    def make_do(self, player: str, event: Event, units: list[Unit]) -> None:
        """With no car to spare, an urgent call takes one from a minor call. Any other waits."""
        for unit in units:
            on = unit.open_assignment
            if on and unit.area_id == event.area_id and self.driver_of(unit):
                urgent = event.precedence <= 1 and on.event.precedence >= 3
                self.send(player, f"{'PE' if urgent else 'H'}.{event.number}.{unit}")
                return

    def drive(self, units: list[Unit]) -> None:
        for unit in units:
            driver, assignment = self.driver_of(unit), unit.open_assignment
            if driver is None:
                continue
            if assignment is None:
                if unit.status == Status.AVAILABLE and self.player_of(unit.area_id):
                    self.patrol(driver, unit)
                continue
            event = assignment.event
            # A call that a person took, in an area that a person holds, is that person's to work.
            if event.taken_by not in self.players and not self.player_of(event.area_id):
                continue
            chance = Random(f"{assignment.pk} {unit.status}")
            if self.since(unit.status_at) > chance.uniform(
                *STAYS.get(Status(unit.status), USUAL_STAY)
            ):
                self.send(driver, next_report(unit, assignment, chance))

    def attend(self, events: list[Event], units: list[Unit]) -> None:
        """What a dispatcher answers: emergencies, timers and messages."""
        for unit in units:
            if player := self.player_of(unit.area_id):
                # Not at once, so that a newcomer sees the alarm.
                if unit.emergency_at and self.since(unit.emergency_at) > ANSWERING_SECONDS:
                    self.send(player, f"AK.{unit}")
                elif unit.trouble_at and self.since(unit.trouble_at) > 6 * ANSWERING_SECONDS:
                    self.send(player, f"EO.{unit}")
                if unit.overdue:
                    self.send(player, f"CK.{unit}")
        for event in events:
            if event.overdue and (player := self.player_of(event.area_id)):
                self.send(player, f"CK.{event.number}")
        for message in Message.objects.filter(UNSETTLED).select_related("to_unit"):
            car = message.to_unit
            reader = self.driver_of(car) if car else self.player_of(message.recipient)
            if reader and self.since(message.sent_at) > READING_SECONDS:
                self.send(reader, f"RM.{message.pk}")

    def patrol(self, driver: str, unit: Unit) -> None:
        roll = self.random.random()
        if roll < 1 / 1500:
            self.send(driver, f"AD.{unit}.{self.random.choice(('931', '932', '933', '934'))}")
        elif roll < 3 / 1500 and unit.dept != Dept.FIRE:
            corners = [text for text in self.locations if "&" in text] or self.locations
            self.send(driver, f"AD.{unit}.990.{self.random.choice(corners)}")

    def playing(self, kind: AreaKind) -> list[str]:
        held = (area.operator for area in self.areas.values() if area.kind == kind)
        return [user.serial for user in held if user and user.automated]

    def player_of(self, name: str) -> str | None:
        """The automated operator who works an area, unless a person does."""
        area = self.areas[name]
        workers = [self.areas[n].operator for n in area.covered_by or [name]]
        if all(user and user.automated for user in workers):
            return next(user.serial for user in workers if user)
        return None

    def driver_of(self, unit: Unit) -> str | None:
        if self.in_cars.intersection(unit.officers):
            return None
        crew = (self.players.get(serial) for serial in unit.officers)
        return next((user.serial for user in crew if user and user.role == Role.OFFICER), None)

    def since(self, moment: datetime | None) -> float:
        return (self.now - moment).total_seconds() if moment else float("inf")


def next_report(unit: Unit, assignment: Assignment, chance: Random) -> str:
    event = assignment.event
    if event.kind == Kind.ADMIN:
        return f"C.{unit}.{chance.choice(('460H', '460E'))}" if event.type == "990" else f"C.{unit}"
    if unit.status == Status.DISPATCHED:
        return f"E.{unit}"
    if unit.status == Status.ENROUTE and event.hazard:
        return f"SG.{unit}"
    if unit.status in (Status.ENROUTE, Status.STAGED):
        return f"A.{unit}"
    odometer = 40_000 + assignment.pk % 9000
    if unit.status == Status.TRANSPORTING:
        return f"TA.{unit}.{odometer + chance.randint(1, 6)}"
    if event.mir:
        return f"C.{unit}.X"
    if unit.status == Status.AT_SCENE and chance.random() < 0.5:
        return f"I.{unit}"
    story = BY_TYPE.get(event.type)
    if event.dept == Dept.FIRE:
        return f"C.{unit}.{story.fire_ending if story else '741K'}"
    code = Random(event.number).choice(story.endings) if story else "390K"
    if code.endswith("A") and unit.status != Status.AT_DESTINATION:
        return f"TR.{unit}.COUNTY JAIL.{odometer}"
    return f"C.{unit}.{code}" + ("" if event.beat else ".01")
