"""The demo's fire department and alarm sites, and the traffic that they make. All generated."""

from collections.abc import Callable
from datetime import datetime, timedelta
from itertools import count
from random import Random

from django.db.models import Max

from agency.actors import Actor
from agency.areas.actions import save_area
from agency.journal import writing
from agency.models import Dept, Role, User
from agency.people.actions import add_user
from complaints.models import Event, Kind, State
from demo.calls import FIRE_STORIES, make_up_call
from demo.city import fire_box_corners
from demo.staff import FIRE_AREA, add_automated
from dispatch.alarms.actions import add_receiver, receive
from dispatch.alarms.models import AlarmReceiver, AlarmSignal, AlarmSite
from dispatch.duty.actions import log_on_unit
from dispatch.fire.models import ALARMS, RunCard
from dispatch.fire.queries import turnout
from dispatch.language.grammar import MAX_UNITS
from dispatch.models import Status, Unit

ACCOUNT = "fire"
#: Each company's station, in miles east and north on the street plan.
ENGINES = {
    "E1": (0.5, 0.8), "E2": (2.5, 0.8), "E3": (0.5, 2.5),
    "E4": (2.5, 2.5), "E5": (1.5, 1.6), "E6": (1.8, -0.6),
}  # fmt: skip
LADDERS = {"L1": (0.5, 0.8), "L4": (2.5, 2.5), "L6": (1.8, -0.6)}
JOINT_POWERS_BOX = {"71": (3.3, 1.5)}
SITES = (
    ("1001", "MARINERS BANK", "ALAR S", "P", "HOLD-UP ALARM. STAY OUT OF SIGHT OF THE FRONT DOORS"),
    ("1002", "TIDEWATER MALL", "ALAR A", "P", "THE GUARD MEETS UNITS AT THE LOADING DOCK"),
    ("1003", "CENTRAL LIBRARY", "ALAR F", "F", "PANEL IN THE LOBBY. KEY BOX LEFT OF THE DOOR"),
    ("1004", "POOL SUPPLY", "ALAR F", "C", "CHLORINE IS STORED AT THE REAR. APPROACH UPWIND"),
    ("1005", "HIGH SCHOOL", "ALAR A", "P", "THE CARETAKER HAS KEYS: 555-0117"),
)
#: The least time between one fire and the next, and between alarms.
LULL = timedelta(minutes=4)
SECOND_ALARM_AFTER = timedelta(seconds=40)

#: Sends a line as the user of that serial, on that event, with that form.
Send = Callable[..., None]


def load_fire(actor: Actor) -> None:
    """Call it after `load_staff`, whose accounts have the password to share."""
    password = User.objects.filter(demo=True, automated=False)[0].password
    with writing(actor, "load_demo"):
        districts = ("81", "82", "83", "84", "85")
        saved = save_area(actor=actor, name=FIRE_AREA, kind="radio", dept="F", beats=districts)
        user = User(username=ACCOUNT, serial="6020", role=Role.DISPATCHER, dept=Dept.FIRE)
        user.demo, user.password = True, password
        add_user(actor=actor, user=user)
        for serial, name in zip(count(6101, 7), ENGINES | LADDERS):
            crew = [add_automated(actor, str(serial), Role.OFFICER, Dept.FIRE)]
            log_on_unit(actor=actor, name=name, area=saved.subject, officers=crew)
        for box, corner in (fire_box_corners() | JOINT_POWERS_BOX).items():
            _run_card(box, corner).save()
        for number, name, kind, dept, advice in SITES:
            site = AlarmSite(number=number, name=name, address=name, type_id=kind, dept=dept)
            site.advice = advice
            site.save()
        # Its token is thrown away: only the traffic signals through it.
        add_receiver(actor=actor, receiver=AlarmReceiver(name="Demo receiver"))


def _run_card(box: str, corner: tuple[float, float]) -> RunCard:
    def nearest(stations: dict[str, tuple[float, float]]) -> list[str]:
        x, y = corner[0] + 0.5, corner[1] + 0.5
        return sorted(stations, key=lambda n: abs(stations[n][0] - x) + abs(stations[n][1] - y))

    e, ladder = nearest(ENGINES), nearest(LADDERS)
    alarms = ([*e[:2], ladder[0]], [*e[2:4], ladder[1]], [e[4], ladder[2]], [e[5]])
    return RunCard(box=box, **dict(zip(ALARMS, alarms, strict=True)))


def raise_calls(send: Send, writer: str, random: Random, places: list[str], now: datetime) -> None:
    """After a lull, as at the start, a fire and an alarm each come within seconds."""
    if random.random() > 0.25:
        return
    fires = Event.objects.filter(type__in=[story.type for story in FIRE_STORIES], kind=Kind.CALL)
    receiver = AlarmReceiver.objects.filter(revoked_at=None).first()
    sites = list(AlarmSite.objects.filter(retired=False))
    if not fires.filter(routed_at__gt=now - LULL).exists():
        if fires.filter(closed_at=None).count() < 4:
            send(writer, "R", **make_up_call(random, random.choice(places), FIRE_STORIES))
    elif receiver and sites:
        last = AlarmSignal.objects.aggregate(at=Max("at"))["at"]
        if last is None or now - last > LULL:
            receive(receiver, random.choice(sites).number)


def work_fire(send: Send, player: str, event: Event, units: list[Unit], now: datetime) -> None:
    """Send what the card calls for. Every other structure fire goes to a second alarm."""
    spreading = event.type == "FIRE S" and Random(event.number).random() < 0.5
    if event.state == State.DISPATCHED and (event.alarm_level == 1 or event.mir):
        if spreading and not event.mir and now - event.routed_at > SECOND_ALARM_AFTER:
            send(player, f"AL.{event.number}")
        return
    card = turnout(event)
    going = [unit for unit, _ in card.companies] if card else []
    if not going and event.state == State.WAITING:
        going = [u for u in units if u.dept == Dept.FIRE and u.status == Status.AVAILABLE][:1]
    if going:
        send(player, ".".join(["D", event.number, *map(str, going[:MAX_UNITS])]))
