"""What a car knows of the rest of the room: other units' statuses, and the calls that wait.

It is read once for each socket. After that the journal's entries keep it current, with no query.
"""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, NamedTuple, TypedDict

from agency import journal
from agency.areas.queries import all_areas, natural_key
from agency.database.snapshots import one_instant
from agency.journal.record import Json, Stamp
from agency.models import Area, Dept
from complaints.models import Event, State
from complaints.queries import open_events
from dispatch.mobile.queries import CarView
from dispatch.units.queries import units_on_duty
from dispatch.units.statuses import Status

MOST_WAITING = 50
WAITING = (State.QUEUED, State.WAITING)


class OtherUnit(TypedDict):
    id: str
    area: str
    dept: str
    status: Annotated[str, Status]
    in_trouble: bool


class WaitingCall(TypedDict):
    """The where and the what, which is all that an officer gets of a call before being on it."""

    number: str
    area: str
    precedence: int
    type: str
    type_name: str
    hazard: bool
    place: str
    verified: bool
    routed_at: Stamp
    held_for: str | None


class Around(TypedDict):
    """The `around` frame of a car's socket."""

    type: Literal["around"]
    units: list[OtherUnit]
    waiting: list[WaitingCall]
    more_waiting: Annotated[int, "How many waiting calls were left out"]


class Waiting(NamedTuple):
    call: WaitingCall
    #: Whether it is the fire department's, if its area is a police one and if it is a fire one.
    is_fire: tuple[bool, ...]


#: By kind and key, the little of each row that a car may know. None is a row that has gone.
Glimpses = dict[tuple[str, str], Any]


def glimpses(rows: Iterable[Json]) -> Glimpses:
    return {
        (row["kind"], row["key"]): row["state"] and _GLIMPSE[row["kind"]](row["state"])
        for row in rows
        if row["kind"] in _GLIMPSE
    }


def _unit(state: Mapping[str, Any]) -> OtherUnit:
    return {
        "id": state["id"],
        "area": state["area"],
        "dept": state["dept"],
        "status": state["status"],
        "in_trouble": state["in_trouble"],
    }


def _event(state: Mapping[str, Any]) -> Waiting | None:
    if state["state"] not in WAITING:
        return None
    location = state["location"]
    event = Event(
        loc=state["form"]["LOC"], location=location, dept=state["dept"], twin_id=state["twin"]
    )
    call: WaitingCall = {
        "number": state["number"],
        "area": state["area"],
        "precedence": state["precedence"],
        "type": state["type"],
        "type_name": state["type_name"],
        "hazard": state["hazard"],
        "place": event.place,
        "verified": location.get("status") == "verified",
        "routed_at": state["routed_at"],
        "held_for": state["held_for"],
    }
    sides = []
    for dept in (Dept.POLICE, Dept.FIRE):
        event.area = Area(dept=dept)
        sides.append(event.is_fire)
    return Waiting(call, tuple(sides))


_GLIMPSE: dict[str, Any] = {"unit": _unit, "event": _event, "area": lambda state: state["dept"]}


class Surroundings:
    def __init__(self) -> None:
        with one_instant():
            self._seq = journal.head()[0]
            units = units_on_duty().values_list("name", "area", "dept", "status", "trouble_at")
            self._known: Glimpses = {
                ("unit", name): OtherUnit(
                    id=name, area=area, dept=dept, status=status, in_trouble=bool(trouble_at)
                )
                for name, area, dept, status, trouble_at in units
            }
            self._known |= {("area", area.name): area.dept for area in all_areas()}
            for event in open_events().filter(state__in=WAITING):
                self._known["event", event.number] = _event(event.live_state())

    def follow(self, seq: int, news: Glimpses) -> bool:
        """Apply one journal entry, and say whether it changed anything that a car may know."""
        changed = False
        for key, glimpse in news.items() if seq > self._seq else ():
            changed |= self._known.get(key) != glimpse
            if glimpse is None:
                self._known.pop(key, None)
            else:
                self._known[key] = glimpse
        return changed

    def seen_from(self, view: CarView) -> Around:
        """An officer who is in no unit gets nothing."""
        units: list[OtherUnit] = []
        calls: list[WaitingCall] = []
        if not (own := view["unit"]):
            return {"type": "around", "units": units, "waiting": calls, "more_waiting": 0}
        partners = view["event"]["units"] if view["event"] else []
        for (kind, key), one in self._known.items():
            if kind == "unit" and key != own["id"]:
                near = one["area"] == own["area"] or one["in_trouble"]
                if key in partners or (near and one["dept"] == own["dept"]):
                    units.append(one)
            elif kind == "event":
                area = one.call["area"]
                is_fire = one.is_fire[self._known.get(("area", area)) == Dept.FIRE]
                ours = area == own["area"] and is_fire == (own["dept"] == Dept.FIRE)
                if ours or one.call["held_for"] == own["id"]:
                    calls.append(one.call)
        units.sort(key=lambda unit: natural_key(unit["id"]))
        calls.sort(key=lambda c: (c["held_for"] != own["id"], c["precedence"], c["routed_at"]))
        more = len(calls[MOST_WAITING:])
        return Around(type="around", units=units, waiting=calls[:MOST_WAITING], more_waiting=more)
