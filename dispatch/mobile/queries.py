"""A car's own view: its unit, its event and its messages."""

from typing import Literal, TypedDict

from agency import journal
from agency.actors import Actor
from agency.database.snapshots import one_instant
from agency.journal.record import Json, Stamp
from agency.models import Settings
from agency.settings.models import SettingsState
from dispatch.events.queries import EventJson, event_in_full
from dispatch.lookouts.models import LookoutState
from dispatch.lookouts.queries import may_read, posted
from dispatch.messages.queries import MessageJson, in_full, log_of
from dispatch.units.changes import JobChange
from dispatch.units.models import UnitState
from dispatch.units.queries import as_crew_of, unit_of


class CarView(TypedDict):
    type: Literal["field"]
    seq: int
    settings: SettingsState
    unit: UnitState | None
    event: EventJson | None
    changes: list[JobChange]
    messages: list[MessageJson]
    lookouts: list[LookoutState]
    may_take_calls: bool


class FieldView(CarView):
    """The `field` frame of a car's socket."""

    now: Stamp


def field_view(actor: Actor) -> CarView:
    with one_instant():
        unit, settings = unit_of(actor.serial), Settings.current()
        actor = as_crew_of(actor, unit)
        assignment = unit.open_assignment if unit else None
        lookouts = posted() if may_read(actor, unit) else []
        return {
            "type": "field",
            "seq": journal.head()[0],
            "settings": settings.live_state(),
            "may_take_calls": settings.officers_take_calls,
            "unit": unit.live_state() if unit else None,
            "event": event_in_full(actor, assignment.event, with_lists=False)
            if assignment
            else None,
            "changes": unit.changes if unit else [],
            "messages": [in_full(message) for message in log_of(actor)],
            "lookouts": [state for lookout in lookouts if (state := lookout.live_state())],
        }


def interests(serial: str, view: CarView) -> set[str]:
    """The view is out of date once `touched` gives one of these."""
    keys = {f"serial:{serial}", "settings:agency", "lookouts"}
    keys |= {f"message:{message['id']}" for message in view["messages"]}
    if view["unit"]:
        keys.add(f"unit:{view['unit']['id']}")
    if view["event"]:
        keys.add(f"event:{view['event']['number']}")
    return keys


def touched(rows: list[Json]) -> set[str]:
    """Whom the rows of a journal entry may concern."""
    keys = set()
    for row in rows:
        state = row["state"] or {}
        keys.add(f"{row['kind']}:{row['key']}")
        keys |= {f"serial:{serial}" for serial in state.get("officers", ())}
        keys |= {f"unit:{state[name]}" for name in ("unit", "from", "to") if name in state}
        if row["kind"] == "lookout":
            keys.add("lookouts")
        if "event" in state:
            keys.add(f"event:{state['event']}")
    return keys
